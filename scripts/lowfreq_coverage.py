"""Measure the coverage of the 95% LFST and DOLS sets, as reported in docs/mueller-watson.md.

Run from the repository's root: ``python -m scripts.lowfreq_coverage``.
"""

from functools import partial

import numpy as np
from scipy.signal import lfilter

from core._inputs import Array
from core.classic.dols import dols
from core.lowfreq import lfst_confidence_set
from core.simulate.runner import replicate

ROWS, REPLICATIONS, CORRELATION = 200, 4_000, 0.9
#: The autoregressive polynomials of the trend and of the error-correction term.
DESIGNS = {
    "I(1)": ([1, -1], [1]),
    "Local to unity, root 1 - 10/T": ([1, -(1 - 10 / ROWS)], [1]),
    "I(2)": ([1, -2, 1], [1]),
    "I(1), AR(1) error with 0.5": ([1, -1], [1, -0.5]),
    "I(1), AR(1) error with 0.9": ([1, -1], [1, -0.9]),
}


def covers(rng: np.random.Generator, count: int, *, name: str) -> Array:
    """Whether each set holds the true coefficient, and whether the LFST set is bounded. (count, 3)."""
    trend, error = DESIGNS[name]
    outcomes = []
    for shock, other in rng.standard_normal((count, 2, ROWS)):
        x = lfilter([1], trend, shock)
        y = x + lfilter([1], error, CORRELATION * shock + np.sqrt(1 - CORRELATION**2) * other)
        robust, usual = lfst_confidence_set(y, x), dols(y, x, i2=1 if name == "I(2)" else None).confidence_set()
        outcomes.append((robust.contains(1), usual.contains(1), robust.bounded))
    return np.array(outcomes, dtype=float)


def main() -> None:
    print("| Trend | LFST covers | DOLS covers | LFST set is bounded |\n|---|---|---|---|")
    for name in DESIGNS:
        shares = replicate(partial(covers, name=name), REPLICATIONS).mean(axis=0)
        print(f"| {name} | " + " | ".join(f"{share:.1%}" for share in shares) + " |", flush=True)


if __name__ == "__main__":
    main()
