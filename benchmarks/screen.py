"""A screen's CPU time beside a loop of statsmodels' `coint` over the same pairs, and its growth with their number.

It exits with status 1 if the screen of 120 is the slower, or if the time or the memory for each series grows by half.
"""

import sys
import time
import tracemalloc
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd
from statsmodels.tsa.stattools import coint

import core

ROWS = 720


def panel(count: int) -> pd.DataFrame:
    """Monthly series, half of them growing exponentially and a tenth of them related to the first."""
    steps = np.random.default_rng(0).standard_normal((ROWS, count + 1))
    steps[:, 10::10] += 2 * steps[:, :1]
    values = steps.cumsum(axis=0)
    values[:, ::2] = np.exp(0.005 * (values[:, ::2] + 0.5 * np.arange(ROWS)[:, None]))
    return pd.DataFrame(values, pd.period_range("1960-01", periods=ROWS, freq="M"))


def coint_loop(data: pd.DataFrame, **options: object) -> None:
    target, *others = data.to_numpy().T
    for other in others:
        coint(target, other, **options)


def seconds(call: Callable[[], object], runs: int) -> float:
    times = []
    for _ in range(runs):
        start = time.process_time()
        call()
        times.append(time.process_time() - start)
    return min(times)


def megabytes(call: Callable[[], object]) -> float:
    """The most that a call holds at once, beyond its input."""
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def main() -> None:
    data = panel(120)
    peer, fixed = (seconds(partial(coint_loop, data, **given), 3) for given in ({}, {"maxlag": 2, "autolag": None}))
    print(f"120 calls of coint: {peer:.2f} s with its defaults, {fixed:.2f} s with two fixed lags.\n")
    print("| Series | Time | Ratio to coint's defaults | Memory |\n|---|---|---|---|")
    each = {}
    for count in (120, 500, 2000):
        call = partial(core.screen, panel(count), 0)
        ours, memory = seconds(call, 3 if count == 120 else 1), megabytes(call)
        each[count] = np.array([ours, memory]) / count
        print(f"| {count:,} | {ours:.2f} s | {ours / count / (peer / 120):.2f} | {memory:.1f} MB |", flush=True)
    sys.exit(bool(120 * each[120][0] > peer or (each[2000] > 1.5 * each[120]).any()))


if __name__ == "__main__":
    main()
