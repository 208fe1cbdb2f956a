"""Time and peak memory of read_table as files grow, beside pandas.read_csv: ``python -m benchmarks.reader``.

The target is linear growth: ten times the rows or columns may cost at most 15 times the time and the memory.
"""

import io
import time
import tracemalloc
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from core.data.reader import read_table

TARGET = 15.0
#: Layout, then (rows, columns) at one size and at ten times that size.
CASES = (
    ("wide", (20_000, 20), (200_000, 20)),
    ("wide", (2_000, 199), (2_000, 1_999)),
    ("decimal comma", (20_000, 5), (200_000, 5)),
    ("long", (200, 100), (200, 1_000)),
)


def make(layout: str, rows: int, columns: int) -> tuple[bytes, Callable[[], object]]:
    """A file, and the pandas calls that read it when they are told its layout."""
    index = pd.period_range("1700-01-01", periods=rows, freq="D", name="date")
    frame = pd.DataFrame(np.random.default_rng(0).normal(100, 10, (rows, columns)).round(4), index).add_prefix("s")
    if layout == "long":
        raw = frame.reset_index().melt("date").to_csv(index=False).encode()
        return raw, lambda: pd.read_csv(io.BytesIO(raw), parse_dates=["date"]).pivot(index="date", columns="variable")
    sep, decimal = ";," if layout == "decimal comma" else ",."
    raw = frame.to_csv(sep=sep, decimal=decimal).encode()
    return raw, lambda: pd.read_csv(io.BytesIO(raw), sep=sep, decimal=decimal, index_col=0, parse_dates=True)


def measure(call: Callable[[], object]) -> tuple[float, float]:
    """The best of two CPU times in seconds, and the peak of traced memory in MB."""
    times = []
    for _ in range(2):
        start = time.process_time()
        call()
        times.append(time.process_time() - start)
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return min(times), peak / 2**20


def main() -> None:
    for layout, *sizes in CASES:
        costs = []
        for rows, columns in sizes:
            raw, peer = make(layout, rows, columns)
            (seconds, peak), (peer_seconds, peer_peak) = measure(partial(read_table, raw)), measure(peer)
            costs.append((seconds, peak))
            print(
                f"{layout:>13} {rows:>7,} x {columns:<5,} {len(raw) / 2**20:5.1f} MB: {seconds:5.2f} s "
                f"({seconds / peer_seconds:.1f} x pandas), peak {peak:4.0f} MB ({peak / peer_peak:.1f} x pandas)"
            )
        slower, larger = np.divide(costs[1], costs[0])
        verdict = "met" if max(slower, larger) <= TARGET else "MISSED"
        print(f"{'':>13} growth: time x {slower:.1f}, memory x {larger:.1f}; target at most {TARGET:g}: {verdict}")


if __name__ == "__main__":
    main()
