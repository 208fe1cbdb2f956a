"""The co-trending test at growing n, beside statsmodels' KPSS test of each series: python -m benchmarks.cotrending"""

import timeit
import warnings
from functools import partial

import numpy as np
from statsmodels.tsa.stattools import kpss

from core._inputs import Array
from core.cotrending import cotrend


def kpss_of_each(z: Array) -> None:
    for column in z.T:
        kpss(column, nlags=int(len(z) ** 0.5))


def main() -> None:
    warnings.simplefilter("ignore")
    for n in (1_000, 10_000, 100_000, 1_000_000):
        z = np.random.default_rng(0).standard_normal((n, 5))
        ours, peer = (min(timeit.repeat(partial(run, z), number=1, repeat=3)) for run in (cotrend, kpss_of_each))
        print(f"n = {n:>9,}, k = 5: {1000 * ours:7.1f} ms, {1e9 * ours / n:5.0f} ns a row, {ours / peer:.2f} × KPSS")
    print("Target: under 200 ms at n = 100,000.")


if __name__ == "__main__":
    main()
