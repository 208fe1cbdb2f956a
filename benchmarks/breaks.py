"""The time of the two tests of a break beside the verdict's on the same data, and their memory by sample size."""

import time
import tracemalloc
from collections.abc import Callable
from functools import partial

import numpy as np

from core._inputs import Array
from core.breaks import find_break, relation_held
from core.judgement import verdict


def cpu_seconds(call: Callable[[], object], runs: int) -> float:
    def once() -> float:
        start = time.process_time()
        call()
        return time.process_time() - start

    return min(once() for _ in range(runs))


def peak_megabytes(call: Callable[[], object]) -> float:
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def whole_search(data: Array) -> str:
    """The summary includes Gregory and Hansen's statistics."""
    return find_break(data).summary()


def main() -> None:
    print("| n | Series | Verdict | relation_held ÷ verdict | find_break ÷ verdict | Their memory |")
    print("|---" * 6 + "|")
    for n, count in ((100, 2), (400, 2), (400, 6), (4000, 2), (40_000, 2)):
        rng = np.random.default_rng(0)
        data = rng.standard_normal((n, count)).cumsum(axis=0)
        # A tie is the verdict's quickest answer for series that wander.
        data[:, 0] = data[:, 1:].sum(axis=1) + rng.standard_normal(n)
        runs = 4 if n < 1000 else 1
        peer = cpu_seconds(partial(verdict, data), runs)
        calls: list[Callable[[], object]] = [partial(relation_held, data, n // 2), partial(whole_search, data)]
        ratios = " | ".join(f"{cpu_seconds(call, runs) / peer:.2f}" for call in calls)
        memory = " and ".join(f"{peak_megabytes(call):.1f}" for call in calls)
        print(f"| {n:,} | {count} | {peer:.2f} s | {ratios} | {memory} MB |", flush=True)


if __name__ == "__main__":
    main()
