"""How often the verdict is right and wrong, as the Markdown tables of docs/verdict.md.

Run ``python -m scripts.verdict_accuracy``. With ``--fred-md FILE``, a monthly FRED-MD file from the St. Louis Fed, it
also tries real series. It exits with status 1 if a design misses its requirement.
"""

import argparse
import itertools
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import get_args

import numpy as np
import pandas as pd

from core._inputs import Array
from core.classic.cointegration import engle_granger
from core.judgement import Answer, verdict
from core.simulate.processes import autoregression, nonlinear_trend
from core.simulate.runner import replicate

ANSWERS = get_args(Answer)
Rng = np.random.Generator
N = 200
TIME = np.arange(N)[:, None]
RATES = ("FEDFUNDS", "CP3Mx", "TB3MS", "TB6MS", "GS1", "GS5", "GS10", "AAA", "BAA")


@dataclass(frozen=True)
class Design:
    """`draw` gives (n, series) data. The share of the answer `counted` must lie in [low, high] percent, if given."""

    draw: Callable[[Rng], Array]
    counted: Answer = "together"
    low: float = 0
    high: float = 100

    @property
    def requirement(self) -> str:
        if self.low or self.high < 100:
            return f"{self.counted} " + (f"≥ {self.low:g}" if self.low else f"≤ {self.high:g}")
        return ""


def walks(rng: Rng, n: int = N, k: int = 2, drift: float = 0, scale: Array | float = 1) -> Array:
    return (drift + scale * rng.standard_normal((n, k))).cumsum(axis=0)


def noise(rng: Rng, root: float, n: int = N, k: int = 1) -> Array:
    """A stationary AR(1) whose shocks have a variance of 1."""
    return autoregression(rng.standard_normal((n + 100, k)), root)[100:]


def tied(rng: Rng, root: float, n: int = N, drift: float = 0, curve: Callable[[Array], Array] = np.asarray) -> Array:
    x = walks(rng, n, 1, drift)
    return np.hstack([curve(x) + noise(rng, root, n), x])


def shifts(rng: Rng, *dates: float, height: float = 6, root: float = 0.5) -> Array:
    return noise(rng, root, k=2) + height * np.column_stack([nonlinear_trend("level shift", N, at) for at in dates])


def seasons(rng: Rng, length: int) -> Array:
    return 3 * rng.standard_normal((length, 2))[TIME.ravel() % length]


def evolving_seasons(rng: Rng) -> Array:
    """Each month's effect is an AR(1) from year to year."""
    return autoregression(rng.standard_normal((40, 12, 2)), 0.9).reshape(-1, 2)[-N:]


def moving_average_walks(rng: Rng, weight: float, drift: float = 0) -> Array:
    shocks = rng.standard_normal((N + 1, 2))
    return (drift + shocks[1:] + weight * shocks[:-1]).cumsum(axis=0)


def s_shape(x: Array) -> Array:
    return 10 * np.tanh(2 * (x - x.mean()) / x.std())


unrelated = partial(Design, high=8)
REQUIRED = {
    "Independent walks": unrelated(walks),
    "The same with a drift of 0.3": unrelated(partial(walks, drift=0.3)),
    "The same with a drift of 1": unrelated(partial(walks, drift=1)),
    "Four walks, n = 100": unrelated(partial(walks, n=100, k=4)),
    "Two walks, n = 50": unrelated(partial(walks, n=50)),
    "Walks with quarterly seasons": unrelated(lambda rng: walks(rng) + seasons(rng, 4)),
    "Walks with monthly seasons": unrelated(lambda rng: walks(rng) + seasons(rng, 12)),
    "Walks whose volatility falls 3:1": unrelated(partial(walks, scale=np.where(TIME < 0.3 * N, 3, 1))),
    "A stationary AR(0.5) and a walk": unrelated(lambda rng: np.hstack([noise(rng, 0.5), walks(rng, k=1)])),
    "A stationary AR(0.9) and a walk": unrelated(lambda rng: np.hstack([noise(rng, 0.9), walks(rng, k=1)])),
    "A trend-stationary series and a walk": unrelated(
        lambda rng: np.hstack([0.1 * TIME + noise(rng, 0.5), walks(rng, k=1)])
    ),
    "The same, and the walk drifts": unrelated(
        lambda rng: np.hstack([0.1 * TIME + noise(rng, 0.5), walks(rng, k=1, drift=0.5)])
    ),
    "Two stationary AR(0.5)": Design(partial(noise, root=0.5, k=2), "no-trend", low=95),
    "Two stationary AR(0.9)": Design(partial(noise, root=0.9, k=2), "no-trend", low=95),
    "Level shifts at different dates": Design(lambda rng: shifts(rng, 0.3, 0.7), "apart", low=90),
    "Cointegrated, AR(0.5) error": Design(partial(tied, root=0.5), low=85),
    "The same with a drift of 1, n = 124": Design(partial(tied, root=0.5, n=124, drift=1), low=72),
    "A shared level shift": Design(lambda rng: shifts(rng, 0.5, 0.5), low=85),
    "Cointegrated, AR(0.9) error": Design(partial(tied, root=0.9), "apart", high=8),
}
FURTHER = {
    "Six walks, n = 60": Design(partial(walks, n=60, k=6)),
    "Walks with closely correlated steps": Design(lambda rng: walks(rng) @ [[1, 0], [3, 1]]),
    "Walks whose steps are AR(0.8)": Design(lambda rng: noise(rng, 0.8, k=2).cumsum(axis=0)),
    "Walks whose steps are MA(−0.6)": Design(partial(moving_average_walks, weight=-0.6)),
    "Drifting walks whose steps are MA(−0.8)": Design(partial(moving_average_walks, weight=-0.8, drift=0.1)),
    "Walks with evolving seasons": Design(lambda rng: walks(rng) + evolving_seasons(rng)),
    "Walks with a turbulent middle": Design(partial(walks, scale=np.where(abs(TIME / N - 0.5) < 0.1, 4, 1))),
    "Exponentials of walks": Design(lambda rng: np.exp(0.1 * walks(rng))),
    "Independent I(2) series": Design(lambda rng: walks(rng).cumsum(axis=0)),
    "Two trend-stationary series": Design(lambda rng: 0.1 * TIME + noise(rng, 0.5, k=2)),
    "A persistent trend-stationary series (0.8) and a drifting walk": Design(
        lambda rng: np.hstack([0.2 * TIME + noise(rng, 0.8), walks(rng, k=1, drift=0.5)])
    ),
    "A small shared level shift": Design(lambda rng: shifts(rng, 0.5, 0.5, height=3, root=0)),
    "Cointegrated, with loud white noise": Design(lambda rng: walks(rng, k=1) + rng.normal(0, [3, 0], (N, 2))),
    "Cointegrated in logs, and growing": Design(lambda rng: np.exp(0.02 * tied(rng, 0.5, drift=0.5))),
    "An S-shaped relation": Design(partial(tied, root=0.5, curve=s_shape)),
    "A walk, then a cointegrated pair": Design(lambda rng: np.hstack([walks(rng, k=1), tied(rng, 0.5)])),
    "The same with an AR(0.9) error": Design(lambda rng: np.hstack([walks(rng, k=1), tied(rng, 0.9)])),
}
#: The rows' positions seed them, so a new design goes last.
HARD = {
    "No tie: the gap is a small walk under AR(0.5) noise": Design(
        lambda rng: tied(rng, 0.5) + walks(rng, scale=np.array([0.44, 0]))
    ),
}


def answers(design: Design, replications: int, rng: Rng, count: int) -> Array:
    """(count, answer): which answer each draw got."""
    found = [verdict(design.draw(rng), replications=replications, seed=int(rng.integers(2**31))) for _ in range(count)]
    return np.array([[result.answer == answer for answer in ANSWERS] for result in found], dtype=float)


def shares(design: Design, draws: int, replications: int, seed: tuple[int, ...], jobs: int = 1) -> pd.Series:
    """The percentage of draws with each answer."""
    found = replicate(partial(answers, design, replications), draws, seed=seed, jobs=jobs)
    return pd.Series(100 * found.mean(axis=0), ANSWERS)


def read_fred_md(path: Path) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The series as they are, and with logs where the file's own codes call for them."""
    table = pd.read_csv(path, index_col=0)
    codes, data = table.iloc[0], table.iloc[1:].dropna(how="all")
    data.index = pd.to_datetime(data.index).to_period("M")
    return data, data.apply(lambda series: np.log(series) if codes[series.name] in (4, 5, 6) else series)


def real_designs(path: Path) -> tuple[dict[str, Design], pd.DataFrame]:
    """Designs that pair a series over 1960 to 1989 with one over 1990 to 2019; and the interest rates."""
    data, logged = read_fred_md(path)

    def apart(frame: pd.DataFrame) -> Design:
        eras = [frame.loc[first:last].dropna(axis=1).to_numpy() for first, last in (("1960", "1989"), ("1990", "2019"))]
        return Design(lambda rng: np.column_stack([rng.choice(era, axis=1) for era in eras]), high=7)

    name = "Two real series thirty years apart"
    return {name: apart(logged), f"{name}, no logs taken": apart(data)}, data.loc["1960":"2019", list(RATES)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name, default in {"draws": 1000, "replications": 99, "seed": 1, "jobs": 1}.items():
        parser.add_argument(f"--{name}", type=int, default=default)
    parser.add_argument("--fred-md", type=Path, metavar="FILE")
    parser.add_argument("--only", default="", metavar="TEXT", help="only the designs whose names hold this text")
    options = parser.parse_args()
    real, rates = real_designs(options.fred_md) if options.fred_md else ({}, pd.DataFrame())
    missed = False
    print(f"| Design | {' | '.join(ANSWERS)} | Required |\n{'|---' * (len(ANSWERS) + 2)}|")
    for row, (name, design) in enumerate((REQUIRED | FURTHER | real | HARD).items()):
        if options.only in name:
            found = shares(design, options.draws, options.replications, (options.seed, row), options.jobs)
            met = design.low <= found[design.counted] <= design.high
            missed |= not met
            cells = " | ".join(f"{share:.1f}" for share in found)
            print(f"| {name} | {cells} | {design.requirement}{'' if met else ' (missed)'} |", flush=True)
    pairs = [rates[list(pair)] for pair in itertools.combinations(rates.columns[::-1], 2)]
    results = {", ".join(pair): verdict(pair) for pair in pairs if engle_granger(pair).pvalue <= 0.05}
    if results:
        others = [f"{name} (p = {found.pvalue:.2f})" for name, found in results.items() if found.answer != "together"]
        print(
            f"\nOf {len(results)} pairs of rates that Engle-Granger finds, these are not together: {'; '.join(others)}"
        )
    sys.exit(missed)


if __name__ == "__main__":
    main()
