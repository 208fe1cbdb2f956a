"""The verdict's time against sample size, beside a loop of statsmodels' Engle-Granger test over as many samples."""

from functools import partial

import numpy as np
from statsmodels.tsa.stattools import coint

from core._inputs import Array
from core.judgement import verdict

from .lowfreq import best_time


def undecided(n: int, noise: float) -> Array:
    """Walks that take the slowest path. Noise on top calls for the second kind of look-alike too."""
    for seed in range(100):
        rng = np.random.default_rng(seed)
        data = rng.standard_normal((n, 2)).cumsum(axis=0) + noise * rng.standard_normal((n, 2))
        if verdict(data, replications=99).answer == "undecided":
            return data
    raise RuntimeError("No undecided sample was found.")


def main() -> None:
    print("| n | Verdict | Noisy series | 499 Engle-Granger tests | Ratio |\n|---|---|---|---|---|")
    for n in (400, 4000, 40_000):
        data, runs = undecided(n, 0), 5 if n < 10_000 else 1
        ours, noisy = (best_time(partial(verdict, values), runs) / 1000 for values in (data, undecided(n, 2)))
        peer = 0.499 * best_time(partial(coint, data[:, 0], data[:, 1], maxlag=2, autolag=None), 5)
        print(f"| {n:,} | {ours:.2f} s | {noisy:.2f} s | {peer:.2f} s | {ours / peer:.2f} |", flush=True)


if __name__ == "__main__":
    main()
