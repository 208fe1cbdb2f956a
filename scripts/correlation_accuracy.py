"""How often the long-run correlation's interval covers the truth, as the Markdown tables of docs/correlation.md.

Run ``python -m scripts.correlation_accuracy``. With ``--fred-md FILE``, a monthly FRED-MD file from the St. Louis Fed,
it also tries real series. It exits with status 1 if a design misses its requirement.
"""

import argparse
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from core._cosines import cosine_transform
from core._inputs import Array
from core.covariability._estimate import every_pair
from core.simulate.runner import replicate
from scripts.verdict_accuracy import Rng, noise, read_fred_md, real_designs, tied, walks

N, Q = 240, 12
TIME = np.arange(N)[:, None]
#: Series that belong together by definition or by plain economics. The list was fixed before any result was seen.
RELATED = (
    "CPIAUCSL PCEPI, CPIAUCSL CPIULFSL, CPIAUCSL WPSFD49207, WPSFD49207 WPSID61, CPIAUCSL CES0600000008, "
    "CES2000000008 CES3000000008, RPI DPCERA3M086SBEA, RPI W875RX1, INDPRO IPMANSICS, INDPRO IPFINAL, INDPRO MANEMP, "
    "PAYEMS CE16OV, CLF16OV CE16OV, PAYEMS SRVPRD, MANEMP DMANEMP, HOUST PERMIT, UNRATE UEMP15OV, GS10 TB3MS, "
    "GS10 BAA, AAA BAA, FEDFUNDS TB3MS, GS1 TB6MS, GS5 GS10, CMRMTSPLx INDPRO"
)


@dataclass(frozen=True)
class Design:
    """`draw` gives an (n, 2) sample. Its 90% interval must cover at least `least` percent of the time."""

    draw: Callable[[Rng], Array]
    least: float
    independent: bool = True


def correlated(pair: Array, correlation: float) -> Array:
    return pair @ np.array([[1, correlation], [0, np.sqrt(1 - correlation**2)]])


two_walks = partial(walks, n=N)
related = partial(Design, least=86, independent=False)
DESIGNS = {
    "White noise": Design(partial(noise, root=0, n=N, k=2), 87),
    "AR(0.9)": Design(partial(noise, root=0.9, n=N, k=2), 87),
    "AR(0.97)": Design(partial(noise, root=0.97, n=N, k=2), 87),
    "Walks": Design(two_walks, 87),
    "Drifting walks": Design(partial(two_walks, drift=0.5), 87),
    "I(2)": Design(lambda rng: two_walks(rng).cumsum(axis=0), 87),
    "A walk beside an AR(0.5)": Design(lambda rng: np.hstack([two_walks(rng, k=1), noise(rng, 0.5, N)]), 87),
    "AR(0.5), shocks correlated 0.6": related(lambda rng: correlated(noise(rng, 0.5, N, 2), 0.6)),
    "Walks, steps correlated 0.6": related(lambda rng: correlated(two_walks(rng), 0.6)),
    "Walks, steps correlated 0.9": related(lambda rng: correlated(two_walks(rng), 0.9)),
    "Cointegrated, AR(0.5) gap": related(partial(tied, root=0.5, n=N)),
    "Cointegrated, AR(0.9) gap": related(partial(tied, root=0.9, n=N)),
    "Walks with a weak drift": Design(partial(two_walks, drift=0.1), 80),
    "Trend-stationary": Design(lambda rng: 0.1 * TIME + noise(rng, 0.5, N, 2), 80),
    "A tight tie with drift": related(partial(tied, root=0.5, n=N, drift=0.5), least=80),
    "Walks whose volatility falls 3:1": Design(partial(two_walks, scale=np.where(TIME < 0.3 * N, 3, 1)), 80),
}


def truth(design: Design, changes: bool, draws: int = 4000) -> float:
    """The population correlation of the projections, from their moments over many samples."""
    if design.independent:
        return 0.0
    rng = np.random.default_rng(0)
    samples = np.hstack([design.draw(rng) for _ in range(draws)])
    transforms = cosine_transform(np.diff(samples, axis=0) if changes else samples, Q).reshape(Q, draws, 2)
    moments = np.einsum("jdv,jdw->vw", transforms, transforms)
    return float(moments[0, 1] / np.sqrt(moments[0, 0] * moments[1, 1]))


def results(draw: Callable[[Rng], Array], rng: Rng, count: int) -> Array:
    """(count, 4): the interval's ends, the p-value and whether changes were taken."""
    frames = (pd.DataFrame(draw(rng), columns=["y", "x"]) for _ in range(count))
    found = [every_pair(frame, q=Q, seed=int(rng.integers(2**31))).first for frame in frames]
    return np.array([[*each.interval, each.pvalue, each.changes] for each in found])


def measure(design: Design, draws: int, seed: tuple[int, ...], moments: int = 4000) -> tuple[float, float, float]:
    """The true correlation in the usual case, and the percentages of intervals that cover it and of p-values ≤ 0.05."""
    low, high, pvalues, changes = replicate(partial(results, design.draw), draws, seed=seed).T
    true = np.where(changes, truth(design, True, moments), truth(design, False, moments))
    return float(np.median(true)), 100 * np.mean((low <= true) & (true <= high)), 100 * np.mean(pvalues <= 0.05)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--draws", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--fred-md", type=Path, metavar="FILE")
    options = parser.parse_args()
    missed = False
    print("| Design | Truth | Covered | Required | p ≤ 0.05 |\n|---|---|---|---|---|")
    for row, (name, design) in enumerate(DESIGNS.items()):
        true, covered, found = measure(design, options.draws, (options.seed, row))
        missed |= covered < design.least or (name == "Walks, steps correlated 0.9" and found < 90)
        print(f"| {name} | {true:.2f} | {covered:.1f} | {design.least} | {found:.1f} |", flush=True)
    if options.fred_md:
        for name, real in real_designs(options.fred_md)[0].items():
            _, covered, found = measure(Design(real.draw, 0), options.draws, (options.seed, len(DESIGNS)))
            missed |= found > 7
            print(f"| {name} | 0.00 | {covered:.1f} | | {found:.1f} |")
        data = read_fred_md(options.fred_md)[1].loc["1960":"2019"]
        pairs = {pair: every_pair(data[pair.split()]).first for pair in RELATED.split(", ")}
        unshown = [f"{pair}: {each.size}" for pair, each in pairs.items() if each.pvalue > 0.05]
        print(f"\nOf {len(pairs)} related pairs, these have p > 0.05: {'; '.join(unshown)}")
    sys.exit(bool(missed))


if __name__ == "__main__":
    main()
