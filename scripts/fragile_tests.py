"""How seasons and shifts in volatility distort each 5% test, as the Markdown table of docs/verdict.md.

Run ``python -m scripts.fragile_tests``. Every null is true: the tests of no cointegration get independent walks, and
the other two get a cointegrated pair. The last row says how often the profile sees the feature.
"""

import argparse
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from core import additive, cotrending, lowfreq
from core._inputs import Array
from core._profile.changes import volatility_shift
from core._profile.seasons import season_of
from core.classic import cointegration
from core.simulate.runner import replicate

from .verdict_accuracy import TIME, N, Rng, seasons

#: Each column's seasonal length, and the scale of its shocks.
COLUMNS: dict[str, tuple[int, Array | float]] = {
    "Neither": (0, 1),
    "Quarterly seasons": (4, 1),
    "Monthly seasons": (12, 1),
    "Volatility falls 3:1": (0, np.where(TIME < 0.3 * N, 3, 1)),
    "Volatility rises 1:3": (0, np.where(TIME < 0.7 * N, 1, 3)),
}
ON_WALKS: dict[str, Callable[[Array], float]] = {
    "Engle-Granger": lambda z: cointegration.engle_granger(z).pvalue,
    "Phillips-Ouliaris": lambda z: cointegration.phillips_ouliaris(z).pvalue,
    "Johansen": lambda z: cointegration.johansen(z).pvalue,
    "Hallman's bootstrap": lambda z: additive.transformed_cointegration(z[:, 0], z[:, 1], replications=39).pvalue,
}
ON_TIED: dict[str, Callable[[Array], float]] = {
    "LFST": lambda z: lowfreq.lfst(z[:, 0] - z[:, 1]).pvalue,
    "Bierens, simulated": lambda z: cotrending.simulated_null(cotrending.cotrend(z), replications=99).pvalues[0],
}


def rejections(length: int, scale: Array | float, rng: Rng, count: int) -> Array:
    rows = []
    for _ in range(count):
        shocks, pattern = scale * rng.standard_normal((N, 2)), seasons(rng, length) if length else 0
        walks = shocks.cumsum(axis=0) + pattern
        tied = shocks[:, 1:].cumsum(axis=0) + shocks * [1, 0] + pattern
        pvalues = [test(walks) for test in ON_WALKS.values()] + [test(tied) for test in ON_TIED.values()]
        warned = any(season_of(row, pd.RangeIndex(N)) or volatility_shift(row) for row in walks.T)
        rows.append([*(pvalue <= 0.05 for pvalue in pvalues), warned])
    return np.array(rows, dtype=float)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name, default in {"draws": 500, "seed": 0, "jobs": 1}.items():
        parser.add_argument(f"--{name}", type=int, default=default)
    options = parser.parse_args()
    rates = [
        100 * replicate(partial(rejections, *column), options.draws, seed=options.seed, jobs=options.jobs).mean(axis=0)
        for column in COLUMNS.values()
    ]
    print(f"| Test | {' | '.join(COLUMNS)} |\n{'|---' * (1 + len(COLUMNS))}|")
    for name, row in zip([*ON_WALKS, *ON_TIED, "The profile sees it"], np.transpose(rates), strict=True):
        print(f"| {name} | {' | '.join(f'{rate:.0f}' for rate in row)} |")


if __name__ == "__main__":
    main()
