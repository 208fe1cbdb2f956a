"""Draws from the posterior of a pair's long-run covariance matrix. No Markov chain is needed.

The cosine transforms are Z = E G′, where the two columns of E are independent and each has a covariance from the prior.
With the prior |det G|⁻², and row i of G⁻¹ written as r(i) (cos φ(i), sin φ(i)), the lengths r integrate out.
"""

import numpy as np

from .._inputs import Array
from ._prior import prior


def draw_covariances(transforms: Array, draws: int, seed: int) -> Array:
    """(draws, 2, 2) matrices, from (q, 2) transforms of full rank."""
    q, rng = len(transforms), np.random.default_rng(seed)
    kinds, (white, back) = prior(q), _whitened(transforms)
    count = max(90, 3 * q)
    angles = np.pi * (np.arange(count) + 0.5) / count
    directions = np.column_stack([np.cos(angles), np.sin(angles)])
    moments = white.T @ kinds.inverses @ white
    squares = (directions[:, :, None] * directions[:, None]).reshape(-1, 4) @ moments.reshape(-1, 4).T
    logs = kinds.log_weights - q / 2 * np.log(squares)
    weights = np.exp(logs - logs.max()).clip(1e-150)
    by_angle = weights.sum(axis=1)
    joint = np.abs(np.sin(np.subtract.outer(angles, angles))) ** (q - 2) * np.outer(by_angle, by_angle)

    # Evenly spread quantiles give the pairs of angles less noise than independent draws would.
    quantiles = (np.arange(draws) + rng.random(draws)) / draws
    rows = np.array(np.divmod(np.searchsorted(joint.cumsum(), quantiles * joint.sum() * (1 - 1e-12)), count))
    # Each angle's row of probabilities sums to 1, so one search serves them all.
    ladder = (weights / by_angle[:, None]).cumsum()
    kind = np.searchsorted(ladder, rows + rng.random(rows.shape)) - rows * weights.shape[1]
    kind = kind.clip(0, weights.shape[1] - 1)
    variances = kinds.traces[kind] * squares[rows, kind] / rng.chisquare(q, rows.shape)
    # Column i of G is perpendicular to the other row of its inverse.
    columns = np.column_stack([-np.sin(angles), np.cos(angles)]) @ back
    first, second = columns[rows[::-1]] * np.sqrt(variances)[..., None]
    determinants = np.sin(angles[rows[0]] - angles[rows[1]]) ** 2
    return (first[:, :, None] * first[:, None] + second[:, :, None] * second[:, None]) / determinants[:, None, None]


def _whitened(transforms: Array) -> tuple[Array, Array]:
    """W and B with W B = Z. W is the same for any order, sign or unit of the series, and so the draws are too."""
    roots = np.sqrt(np.arange(1, len(transforms) + 1))[:, None]
    white = np.linalg.qr(transforms * roots).Q / roots
    white = white @ np.linalg.eigh(white.T @ white).eigenvectors
    white *= np.sign(white[np.abs(white).argmax(axis=0), [0, 1]])
    return white, (white * roots**2).T @ transforms
