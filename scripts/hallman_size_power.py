"""Size and power of the bootstrap test, as the Markdown tables of docs/hallman.md.

Run ``python -m scripts.hallman_size_power size`` (or ``power``). Each cell gives the 5% bootstrap test's rejection rate
in percent, with that of the paper's rule in brackets.
"""

import argparse
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from scipy.signal import lfilter

from core._inputs import Array
from core.additive import transformed_cointegration
from core.simulate.runner import replicate


@dataclass(frozen=True)
class Design:
    """y = beta Σ x + u. Each x is a walk. So is u, unless `root` < 1 makes it a stationary AR(1) without drift.

    A walk's changes are ARMA(1, 1) with unit variance, plus `drift`. With `growth`, a series w becomes exp(growth w).
    """

    drift: float = 0.0
    beta: float = 3.0
    ar: float = 0.0
    ma: float = 0.0
    growth: float = 0.0
    root: float = 1.0
    regressors: int = 1
    n: int = 124

    def draw(self, rng: np.random.Generator) -> tuple[Array, Array]:
        burn_in = 50
        shocks = rng.normal(size=(1 + self.regressors, self.n + burn_in))
        deviation = np.sqrt(1 + (self.ar + self.ma) ** 2 / (1 - self.ar**2))
        changes = lfilter([1, self.ma], [1, -self.ar], shocks)[:, burn_in:] / deviation
        walks = np.cumsum(self.drift + changes, axis=1)
        error = walks[0] if self.root == 1 else lfilter([1], [1, -self.root], shocks[0])[burn_in:]
        y, x = self.beta * walks[1:].sum(axis=0) + error, walks[1:].T
        return (np.exp(self.growth * y), np.exp(self.growth * x)) if self.growth else (y, x)


SIZE = {
    "Drift 0": Design(),
    "Drift 0.3": Design(0.3),
    "Drift 1": Design(1),
    "Independent walks, drift 0.3": Design(0.3, beta=0),
    "AR(1) changes (0.6), drift 0": Design(ar=0.6),
    "AR(1) changes (0.6), drift 1": Design(1, ar=0.6),
    "MA(1) changes (−0.5), drift 0.3": Design(0.3, ma=-0.5),
    "Exponential, drift 0.3": Design(0.3, growth=0.02),
    "Exponential, AR(1) changes (0.6), drift 1": Design(1, ar=0.6, growth=0.01),
    "Three regressors, drift 0.3": Design(0.3, regressors=3),
    "400 observations, drift 0.3": Design(0.3, n=400),
}
POWER = {
    "Drift 0": Design(root=0.5),
    "Drift 0.3": Design(0.3, root=0.5),
    "Drift 1": Design(1, root=0.5),
    "Exponential, drift 0.3": Design(0.3, growth=0.02, root=0.5),
    "Slow error (0.9), drift 0": Design(root=0.9),
    "400 observations, drift 0.3": Design(0.3, root=0.5, n=400),
}
TABLES = {"size": SIZE, "power": POWER}
FITS: dict[str, dict[str, Any]] = {
    "ACE": {"method": "ace"},
    "ACE, monotone": {"method": "ace", "monotone": True},
    "AVAS": {"method": "avas"},
    "AVAS, monotone": {"method": "avas", "monotone": True},
    "ACE, window 30": {"method": "ace", "window": 30},
}


def verdicts(design: Design, replications: int, rng: np.random.Generator, count: int) -> Array:
    """(count, fit, 2): whether the bootstrap and the paper's rule reject. NaN where the paper has no rule."""
    out = []
    for _ in range(count):
        y, x = design.draw(rng)
        seed = int(rng.integers(2**32))
        tests = [transformed_cointegration(y, x, replications=replications, seed=seed, **fit) for fit in FITS.values()]
        out.append([(test.rejects(), test.paper.rejects) for test in tests])
    return np.array(out, dtype=float)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name, default in {"samples": 1000, "replications": 99, "seed": 0, "jobs": 1}.items():
        parser.add_argument(f"--{name}", type=int, default=default)
    parser.add_argument("table", choices=TABLES)
    options = parser.parse_args()
    print(f"| {options.table.title()} | {' | '.join(FITS)} |\n{'|---' * (1 + len(FITS))}|")
    for row, (label, design) in enumerate(TABLES[options.table].items()):
        draw = partial(verdicts, design, options.replications)
        seed = options.seed, list(TABLES).index(options.table), row
        rates = 100 * replicate(draw, options.samples, seed=seed, jobs=options.jobs).mean(axis=0)
        cells = [f"{ours:.1f}" + ("" if np.isnan(paper) else f" ({paper:.0f})") for ours, paper in rates]
        print(f"| {label} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
