"""The long-run correlation's time against sample size, beside one Engle-Granger test of statsmodels."""

from functools import partial

import numpy as np
from statsmodels.tsa.stattools import coint

from core.covariability import long_run_correlation

from .lowfreq import best_time


def main() -> None:
    print("| n | Unrelated | Closely related | statsmodels' coint | Ratio |\n|---|---|---|---|---|")
    for n in (400, 4000, 40_000):
        data = np.random.default_rng(0).standard_normal((n, 2)).cumsum(axis=0)
        # A small p-value is summed and not drawn, which takes longer.
        apart, close = (best_time(partial(long_run_correlation, z), 20) for z in (data, data @ [[1, 3], [0, 1]]))
        peer = best_time(partial(coint, *data.T), 20 if n < 1000 else 1)
        print(f"| {n:,} | {apart:.1f} ms | {close:.1f} ms | {peer:.1f} ms | {close / peer:.2f} |", flush=True)


if __name__ == "__main__":
    main()
