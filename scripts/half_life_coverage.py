"""How often the half-life's 90% interval covers the truth: python -m scripts.half_life_coverage

The first series is the sum of the others plus an AR(1) error, so a gap halves in ln ½ / ln ρ periods.
docs/error-correction.md reports the results.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.signal import lfilter

from core._inputs import Array
from core.classic.trace import Trend
from core.correction import error_correction
from core.simulate.runner import replicate

SEED, DRAWS, BURN_IN = 1999, 400, 200
ROOTS = (0.5, 0.9, 0.97)


@dataclass(frozen=True)
class Design:
    """`correlation` is that of the error's shocks with the last series'. With `rank` 2 the second has its own gap."""

    length: int = 200
    series: int = 2
    lags: int | None = None
    trend: Trend = "c"
    drift: float = 0
    correlation: float = 0
    rank: int = 1
    assumed: bool = True


DESIGNS = {
    "2 series, n = 60": Design(60),
    "2 series, n = 200": Design(),
    "2 series, n = 800": Design(800),
    "4 series": Design(series=4),
    "4 lags": Design(lags=4),
    "Drift of 0.5": Design(drift=0.5),
    "Shocks correlated at -0.7": Design(correlation=-0.7),
    "Restricted trend": Design(trend="rt"),
    "3 series, rank 2": Design(series=3, rank=2),
    "Rank tested, n = 200": Design(assumed=False),
    "Rank tested, n = 800": Design(800, assumed=False),
}


def sample(design: Design, root: float, rng: np.random.Generator) -> Array:
    shocks = rng.standard_normal((design.length + BURN_IN, design.series))
    z = (shocks + design.drift).cumsum(axis=0)
    if design.rank == 2:
        z[:, 1] = z[:, -1] + lfilter([1], [1, -0.7], shocks[:, 1])
    mixed = design.correlation * shocks[:, -1] + np.sqrt(1 - design.correlation**2) * shocks[:, 0]
    z[:, 0] = z[:, design.rank :].sum(axis=1) + lfilter([1], [1, -root], mixed)
    return z[BURN_IN:]


def intervals(design: Design, root: float, rng: np.random.Generator, count: int) -> Array:
    """One a row. Where the rank is tested, samples are drawn until the test finds the relation."""
    found: list[tuple[float, float]] = []
    while len(found) < count:
        rank = design.rank if design.assumed else None
        result = error_correction(sample(design, root, rng), lags=design.lags, trend=design.trend, rank=rank)
        if result.half_life_interval:
            found.append(result.half_life_interval)
    return np.array(found)


def main() -> None:
    print("Coverage in % (and % of intervals with no upper end) for ρ =", *ROOTS)
    for name, design in DESIGNS.items():
        cells = []
        for root in ROOTS:
            low, high = replicate(partial(intervals, design, root), DRAWS, seed=SEED).T
            truth = np.log(0.5) / np.log(root)
            cells.append(f"{100 * np.mean((low <= truth) & (truth <= high)):.0f} ({100 * np.isinf(high).mean():.0f})")
        print("|", " | ".join([name, *cells]), "|", flush=True)


if __name__ == "__main__":
    main()
