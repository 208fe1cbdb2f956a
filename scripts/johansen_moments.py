"""Simulate the mean and variance of the rank tests' limits: python -m scripts.johansen_moments

The trace statistic's limit is tr[∫dW F' (∫F F')⁻¹ ∫F dW'], where F is W and any restricted term, net of the free
terms. The other test's is that matrix's largest eigenvalue. With a free constant and drift, time replaces one component
of W. A free trend is taken to leave the series without a quadratic one.
A walk of T steps understates the moments by a term in 1/T, which is removed by comparing T with T/2 on the same paths.
"""

import json
from functools import partial

import numpy as np

from core._inputs import Array
from core.classic.cointegration import JOHANSEN_MOMENTS, MAX_SERIES
from core.classic.trace import POWERS
from core.simulate.runner import replicate

SEED, DRAWS, STEPS = 1991, 50_000, 1000
SERIES = range(1, MAX_SERIES + 1)
#: Each limit law, and its case of deterministic terms.
LAWS = {"drift": "c", "no drift": "c", "n": "n", "rc": "rc", "rt": "rt", "ct": "ct"}


def fine_and_coarse(law: str, rng: np.random.Generator, count: int) -> Array:
    shocks = rng.standard_normal((count, MAX_SERIES, STEPS))
    paired = (shocks[..., ::2] + shocks[..., 1::2]) / np.sqrt(2)
    return np.stack([traces(shocks, law), traces(paired, law)], axis=1)


def traces(shocks: Array, law: str) -> Array:
    """One row a draw, one column for each number of common trends: the traces, then the largest eigenvalues."""
    free, restricted = POWERS[LAWS[law]]
    time = np.linspace(0, 1, shocks.shape[2])
    walks = np.cumsum(shocks, axis=2) - shocks
    if law == "drift":
        walks[:, 0] = time
    terms = time ** np.array([*free, *restricted])[:, None]
    levels = np.concatenate([np.broadcast_to(terms, (len(walks), *terms.shape)), walks], axis=1)
    # The inverse Cholesky factor is lower triangular: each row is net of those above it, so the free terms drop out
    # and a leading block is the answer for fewer trends.
    scores = np.linalg.solve(np.linalg.cholesky(levels @ levels.mT), levels @ shocks.mT)
    squares = [np.linalg.svdvals(scores[:, len(free) : len(terms) + k, :k]) ** 2 for k in SERIES]
    return np.column_stack([*(each.sum(axis=1) for each in squares), *(each[:, 0] for each in squares)])


def main() -> None:
    table: dict[str, object] = {"seed": SEED, "draws": DRAWS, "steps": STEPS}
    for law in LAWS:
        draws = replicate(partial(fine_and_coarse, law), DRAWS, seed=SEED)
        fine, coarse = np.stack([draws.mean(axis=0), draws.var(axis=0)], axis=2)
        for name, moments in zip((law, f"largest, {law}"), np.split(2 * fine - coarse, 2), strict=True):
            table[name] = dict(zip(SERIES, moments.round(3).tolist(), strict=True))
    JOHANSEN_MOMENTS.write_text(json.dumps(table) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
