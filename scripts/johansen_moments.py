"""Simulate the mean and variance of the trace statistic's limit: python -m scripts.johansen_moments

The limit is tr[∫dW F' (∫F F')⁻¹ ∫F dW'], where F is W demeaned. With drift, time replaces one component of F.
A walk of T steps understates the moments by a term in 1/T, which is removed by comparing T with T/2 on the same paths.
"""

import json
from functools import partial

import numpy as np

from core.classic.cointegration import JOHANSEN_MOMENTS, MAX_SERIES
from core.inputs import Array
from core.simulate.runner import replicate

SEED, DRAWS, STEPS = 1991, 50_000, 1000
SERIES = range(2, MAX_SERIES + 1)


def fine_and_coarse(drift: bool, rng: np.random.Generator, count: int) -> Array:
    shocks = rng.standard_normal((count, MAX_SERIES, STEPS))
    paired = (shocks[..., ::2] + shocks[..., 1::2]) / np.sqrt(2)
    return np.stack([traces(shocks, drift), traces(paired, drift)], axis=1)


def traces(shocks: Array, drift: bool) -> Array:
    """One row a draw, one column for each number of series."""
    levels = np.cumsum(shocks, axis=2) - shocks
    if drift:
        levels[:, 0] = np.arange(shocks.shape[2])
    levels -= levels.mean(axis=2, keepdims=True)
    # The inverse Cholesky factor is lower triangular, so a leading block is the answer for fewer series.
    scores = np.linalg.solve(np.linalg.cholesky(levels @ levels.mT), levels @ shocks.mT)
    return np.column_stack([np.sum(scores[:, :k, :k] ** 2, axis=(1, 2)) for k in SERIES])


def main() -> None:
    table: dict[str, object] = {"seed": SEED, "draws": DRAWS, "steps": STEPS}
    for name, drift in (("drift", True), ("no drift", False)):
        draws = replicate(partial(fine_and_coarse, drift), DRAWS, seed=SEED)
        fine, coarse = np.stack([draws.mean(axis=0), draws.var(axis=0)], axis=2)
        table[name] = dict(zip(SERIES, (2 * fine - coarse).round(3).tolist(), strict=True))
    JOHANSEN_MOMENTS.write_text(json.dumps(table) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
