"""Draws from the posterior of a pair's long-run covariance matrix. No Markov chain is needed.

The cosine transforms are Z = E G′, where the two columns of E are independent and each has a covariance from the prior.
With the prior |det G|⁻², and row i of G⁻¹ written as r(i) (cos φ(i), sin φ(i)), the lengths r integrate out.
"""

from typing import NamedTuple

import numpy as np

from .._inputs import Array
from ._prior import prior

#: Log variances are spread over a grid whose step is this many standard deviations of the log of an F(q, q) variable.
_STEP = 0.2


class _Grid(NamedTuple):
    """The posterior over a grid of angles. Given its angle and kind, a part's variance is its scale ÷ χ²(q)."""

    angles: Array
    #: (angles, angles), not normalised.
    joint: Array
    #: (angles, kinds): each kind's probability given the angle, and its scale.
    kinds: Array
    scales: Array
    #: (angles, 2). Column i of G is perpendicular to the other row of its inverse.
    columns: Array


def draw_covariances(transforms: Array, draws: int, seed: int) -> Array:
    """(draws, 2, 2) matrices, from (q, 2) transforms of full rank."""
    q, rng = len(transforms), np.random.default_rng(seed)
    angles, joint, kinds, scales, columns = _grid(transforms)
    # Evenly spread quantiles give the pairs of angles less noise than independent draws would.
    quantiles = (np.arange(draws) + rng.random(draws)) / draws
    rows = np.array(np.divmod(np.searchsorted(joint.cumsum(), quantiles * joint.sum() * (1 - 1e-12)), len(angles)))
    # Each angle's row of probabilities sums to 1, so one search serves them all.
    kind = np.searchsorted(kinds.cumsum(), rows + rng.random(rows.shape)) - rows * kinds.shape[1]
    variances = scales[rows, kind.clip(0, kinds.shape[1] - 1)] / rng.chisquare(q, rows.shape)
    first, second = columns[rows[::-1]] * np.sqrt(variances)[..., None]
    determinants = np.sin(angles[rows[0]] - angles[rows[1]]) ** 2
    return (first[:, :, None] * first[:, None] + second[:, :, None] * second[:, None]) / determinants[:, None, None]


def rarer_sign_probability(transforms: Array) -> float:
    """The posterior probability of the covariance's less likely sign. It is a sum, so it reaches where no draw does.

    With w the product of a column's entries, the covariance has the sign of v₁w₂ + v₂w₁. Where the two w differ in
    sign, the larger v ÷ |w| decides, and the ratio of the two is a known multiple of an F(q, q) variable.
    """
    from scipy.special import fdtr

    q, (angles, joint, kinds, scales, columns) = len(transforms), _grid(transforms)
    products, step = columns.prod(axis=1), _STEP * 2 / np.sqrt(q)
    logs = np.log(scales / np.abs(products).clip(1e-30)[:, None])
    below, share = np.divmod((logs - logs.min()) / step, 1)
    size = int(below.max()) + 2
    cells = (below.astype(int) + size * np.arange(len(angles))[:, None]).ravel()
    parts = [(kinds * (1 - share)).ravel(), (kinds * share).ravel()]
    masses = np.bincount(np.append(cells, cells + 1), np.concatenate(parts), size * len(angles)).reshape(-1, size)
    lags = np.subtract.outer(np.arange(size), np.arange(size))
    exceeds = fdtr(q, q, np.exp(step * np.arange(1 - size, size)))[lags + size - 1]

    def weight(own: np.ndarray) -> float:
        others_larger = masses[~own] @ exceeds @ masses[own].T
        return float(joint[own][:, own].sum() + 2 * np.sum(joint[~own][:, own] * others_larger))

    return min(weight(products > 0), weight(products <= 0)) / float(joint.sum())


def _grid(transforms: Array) -> _Grid:
    q = len(transforms)
    kinds, (white, back) = prior(q), _whitened(transforms)
    count = max(90, 3 * q)
    angles = np.pi * (np.arange(count) + 0.5) / count
    directions = np.column_stack([np.cos(angles), np.sin(angles)])
    moments = kinds.moments(white)
    squares = (directions[:, :, None] * directions[:, None]).reshape(-1, 4) @ moments.reshape(-1, 4).T
    logs = kinds.log_weights - q / 2 * np.log(squares)
    weights = np.exp(logs - logs.max()).clip(1e-150)
    by_angle = weights.sum(axis=1)
    joint = np.abs(np.sin(np.subtract.outer(angles, angles))) ** (q - 2) * np.outer(by_angle, by_angle)
    columns = np.column_stack([-np.sin(angles), np.cos(angles)]) @ back
    return _Grid(angles, joint, weights / by_angle[:, None], kinds.traces * squares, columns)


def _whitened(transforms: Array) -> tuple[Array, Array]:
    """W and B with W B = Z. W is the same for any order, sign or unit of the series, and so the draws are too."""
    roots = np.sqrt(np.arange(1, len(transforms) + 1))[:, None]
    white = np.linalg.qr(transforms * roots).Q / roots
    white = white @ np.linalg.eigh(white.T @ white).eigenvectors
    white *= np.sign(white[np.abs(white).argmax(axis=0), [0, 1]])
    return white, (white * roots**2).T @ transforms
