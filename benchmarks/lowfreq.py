"""The exact LFST p-value against a 50,000-draw simulation, and the cost of the page's first view.

Run from the repository's root: ``python -m benchmarks.lowfreq``.
"""

import itertools
import time
from collections.abc import Callable

import numpy as np

from core.classic.dols import dols
from core.examples import example_frame
from core.figures.lowfreq import sets_figure, term_figure
from core.lowfreq import lfst, lfst_confidence_set, lfst_pvalue

DRAWS, TARGET = 50_000, 5


def best_time(work: Callable[[], object], repeats: int = 15) -> float:
    """The least CPU time of several runs, in milliseconds."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return 1000 * min(times)


def simulated_pvalue(stat: float, q: int) -> float:
    """The peer: the same probability from vectorised draws."""
    weights = 1 - stat / (1 + (10 / (np.pi * np.arange(1, q + 1))) ** 2)
    return float(np.mean(np.random.default_rng(0).standard_normal((DRAWS, q)) ** 2 @ weights > 0))


def pvalue_ratio(stat: float, q: int) -> float:
    exact, peer = best_time(lambda: lfst_pvalue(stat, q=q)), best_time(lambda: simulated_pvalue(stat, q), 5)
    print(
        f"q = {q}: exact {lfst_pvalue(stat, q=q):.4f} in {exact:.2f} ms, simulated {simulated_pvalue(stat, q):.4f} "
        f"in {peer:.1f} ms: {peer / exact:.0f} times faster (target: {TARGET})"
    )
    return peer / exact


def main() -> None:
    ratios = [pvalue_ratio(stat, q) for stat, q in ((3.0, 6), (1.63, 12), (1.05, 200))]
    frame = example_frame("corporations")
    y, x = frame.iloc[:, 0], frame.iloc[:, 1:]
    # A new b each time, so that no critical value or null distribution comes from a cache.
    fresh = (10 + step / 1000 for step in itertools.count())

    def first_view() -> None:
        b = next(fresh)
        region = lfst_confidence_set(y, x, b=b, constraints="b2 = -b3")
        term_figure(lfst(y, x, beta="1, 1, -1", b=b))
        sets_figure(region, dols(y, x, i2=1, constraints="b2 = -b3").confidence_set(), beta="1, 1, -1")
        region.describe(beta="1, 1, -1")

    print(f"Test, both sets and two figures for the corporations: {best_time(first_view):.1f} ms")
    two = best_time(lambda: lfst(y, x, beta="1, -1, -1, 1; 0, 0, 1, -1", b=next(fresh)))
    print(f"Simulated p-value for two vectors: {two:.1f} ms")
    raise SystemExit(min(ratios) < TARGET)


if __name__ == "__main__":
    main()
