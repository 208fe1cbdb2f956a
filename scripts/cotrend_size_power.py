"""Size and power of the 5% co-trending test for r = 1: python -m scripts.cotrend_size_power

Two series have trends three noise standard deviations high. They share one, or (for power) have theirs at 30% and 70%
of the sample.
"""

from functools import partial
from itertools import product

import numpy as np

from core._inputs import Array
from core.cotrending import cotrend, restriction_test, simulated_null
from core.simulate.processes import TREND_SHAPES, autoregression, nonlinear_trend
from core.simulate.runner import replicate

COLUMNS = ("Size", "Power", "Size, simulated null", "Power, simulated null", "Size, test of H")


def rejections(shape: str, nobs: int, root: float, rng: np.random.Generator, count: int) -> Array:
    """One row a draw, in the order of `COLUMNS`."""
    early, late = (3 * nonlinear_trend(shape, nobs, at) for at in (0.3, 0.7))
    rows = []
    for _ in range(count):
        noise = autoregression(rng.standard_normal((nobs, 2)), root) * np.sqrt(1 - root**2)
        shared, separate = (cotrend(np.column_stack([early, other]) + noise) for other in (early, late))
        seed = int(rng.integers(2**32))
        simulated = [simulated_null(result, replications=99, seed=seed).pvalues[0] for result in (shared, separate)]
        rows.append([shared.pvalues[0], separate.pvalues[0], *simulated, restriction_test(shared, [1, -1]).pvalue])
    return (np.array(rows) <= 0.05).astype(float)


def main() -> None:
    print("| Trend | n | Noise AR(1) | " + " | ".join(COLUMNS) + " |\n" + "|---" * 8 + "|")
    for shape, (nobs, root) in product(TREND_SHAPES, [(200, 0), (500, 0), (2000, 0), (500, 0.5), (500, 0.9)]):
        rates = replicate(partial(rejections, shape, nobs, root), 1000, seed=1).mean(axis=0)
        print(f"| {shape} | {nobs} | {root} | " + " | ".join(f"{rate:.1%}" for rate in rates) + " |")


if __name__ == "__main__":
    main()
