"""How a gap closes: the model's path from a gap of 1 in the first relation, with all else at rest."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from .._inputs import Array

#: A gap that overshoots is taken to have fallen to this, so that its logarithm exists.
_CLOSED = 1e-3
#: The rate of decay is measured over whole years of quarters or months.
_STRETCH = 48


def steps(vectors: Array, coefficients: Array) -> Iterator[tuple[Array, Array]]:
    """Period by period from the first, the gap that is left and the series' changes, for a stack of models.

    `vectors` is (series, rank). Each model's `coefficients` are [α, Γ1, Γ2, ...], one row a series.
    """
    rank = vectors.shape[1]
    state = np.zeros((len(coefficients), coefficients.shape[2]))
    state[:, 0] = 1
    while True:
        changes = np.einsum("mij,mj->mi", coefficients, state)
        moved = np.hstack([state[:, :rank] + changes @ vectors, changes, state[:, rank:]])
        # An explosive model must not overflow.
        state = np.clip(moved[:, : state.shape[1]], -1e100, 1e100)
        yield state[:, 0], changes


def largest_root(vectors: Array, coefficients: Array) -> float:
    """The largest modulus among one model's roots, other than the unit roots that its rank imposes."""
    rank, size = vectors.shape[1], coefficients.shape[1]
    identity = np.eye(size)
    transition = np.vstack([identity[:rank] + vectors.T @ coefficients, coefficients, identity[rank:]])[:size]
    return float(np.abs(np.linalg.eigvals(transition)).max())


def half_lives(vectors: Array, coefficients: Array, horizon: int) -> Array:
    """When each model's gap first falls to one half; infinite if it never does.

    Between periods, and beyond `horizon`, the gap is taken to decay geometrically, so an AR(1) gives ln ½ / ln ρ.
    """
    result = np.full(len(coefficients), np.inf)
    path = [np.ones(len(coefficients))]
    for period, (gap, _) in enumerate(islice(steps(vectors, coefficients), horizon)):
        crossed = np.isinf(result) & (gap <= 0.5)
        before = path[-1][crossed]
        result[crossed] = period + np.log(2 * before) / np.log(before / np.maximum(gap[crossed], _CLOSED))
        if np.isfinite(result).all():
            return result
        path.append(gap)
    earlier, last = path[-1 - _STRETCH], path[-1]
    falling = np.isinf(result) & (last < earlier * (1 - 1e-9))
    result[falling] = horizon + _STRETCH * np.log(2 * last[falling]) / np.log(earlier[falling] / last[falling])
    return result
