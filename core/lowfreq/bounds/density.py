"""The density of the maximal invariant of (Y, X) (Theorem 1).

The invariant is the span of Y together with the span of (Y, X). Densities are relative to the uniform distribution
over such spans, which Σ = I gives, so they depend on the data only through the invariant.
"""

import math

import numpy as np
import numpy.typing as npt

from ..._inputs import Array, require_whole
from ...errors import DataError
from .moments import determinant_moment, product_moment, scalar_moment, simulated_moment
from .problem import MAX_DRAWS, MAX_Q, SHAPES


class Invariant:
    """The distribution of the maximal invariant when vec(Y, X) ~ N(0, covariance).

    A sample is an array (r + k, q, N): for each of N draws, the orthonormalised columns of (Y, X).
    """

    def __init__(self, covariance: Array, r: int, k: int) -> None:
        self.r, self.k, self.q = r, k, len(covariance) // (r + k)
        self.factor = np.linalg.cholesky(covariance)
        inverse = np.linalg.inv(self.factor)
        self.precision = (inverse.T @ inverse).reshape(r + k, self.q, r + k, self.q).transpose(0, 2, 1, 3).copy()
        uniform = _uniform_moment(r, self.q - r) + _uniform_moment(k, self.q - r - k)
        self.constant = -float(np.log(self.factor.diagonal()).sum()) - uniform

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        values = self.factor @ rng.standard_normal((len(self.factor), count))
        return orthonormalise(values.reshape(self.r + self.k, self.q, count))

    def log_density(self, sample: Array, shocks: Array | None = None) -> Array:
        """One value a draw. With `shocks` the moment is integrated by Monte Carlo."""
        r, k, q = self.r, self.k, self.q
        covariance, log_determinant = _invert(self._omega_precision(sample), r * k)
        if shocks is not None:
            moment = simulated_moment(covariance, r, k, q, shocks)
        elif r == k:
            moment = product_moment(covariance, q - 1, q - 2)
        elif r == 1:
            moment = determinant_moment(covariance, q - 1, q - 3)
        else:
            moment = determinant_moment(np.roll(covariance, 1, axis=(0, 1)), q - 3, q - 2)
        return self.constant - log_determinant / 2 + moment

    def _omega_precision(self, sample: Array) -> Array:
        """The quadratic form in (ω_YX, ω_Y, ω_X) of appendix A.1. Its determinant joins the theorem's last two."""
        ys, xs = range(self.r), range(self.r, self.r + self.k)
        # Each ω is the weight of one column of the sample in one column of the transformed (Y, X).
        pairs = ((xs, ys), (ys, ys), (xs, xs))
        entries = [(target, source) for targets, sources in pairs for target in targets for source in sources]
        form = np.empty((len(entries), len(entries), sample.shape[-1]))
        for i, (target, source) in enumerate(entries):
            products = {other: self.precision[other, target] @ sample[source] for other in {t for t, _ in entries[i:]}}
            for j, (other, column) in enumerate(entries[i:], i):
                form[i, j] = form[j, i] = np.einsum("in,in->n", products[other], sample[column])
        return form


def orthonormalise(values: Array) -> Array:
    """Gram-Schmidt on the columns of each draw, in place. It is one of the transformations that tests ignore."""
    for i, column in enumerate(values):
        for earlier in values[:i]:
            column -= earlier * np.einsum("in,in->n", earlier, column)
        column /= np.sqrt(np.einsum("in,in->n", column, column))
    return values


def invariant_log_density(
    Y: npt.ArrayLike, X: npt.ArrayLike, covariance: npt.ArrayLike, *, moment_draws: int | None = None, seed: int = 0
) -> float:
    """The log density of the maximal invariant (Theorem 1), at one pair of cosine transforms.

    The theorem's moment has a closed form for r = k = 1. For (r, k) = (1, 2) and (2, 1) it is a one-dimensional
    quadrature.

    Parameters
    ----------
    Y : array_like
        The transforms of the error-correction terms, (q, r).
    X : array_like
        The transforms of the trends, (q, k).
    covariance : array_like
        The covariance of vec(Y, X), which is normal with mean 0.
    moment_draws : int, optional
        If given, the paper's Monte Carlo integral with this many draws replaces the quadrature.
    seed : int
        The seed of the draws.

    Returns
    -------
    float

    Examples
    --------
    >>> from longrunlab import core
    >>> Y, X = [[1], [0], [2], [1]], [[3], [1], [0], [1]]
    >>> null = core.lowfreq.bounds.closest_null(7, 0.5, q=4)
    >>> round(core.lowfreq.bounds.invariant_log_density(Y, X, null.covariance))
    1
    """
    left, right, sigma = _columns("Y", Y), _columns("X", X), _columns("covariance", covariance)
    (q, r), k = left.shape, right.shape[1]
    if (r, k) not in SHAPES or len(right) != q:
        raise DataError(f"Y and X need equal rows and at most 3 columns in all, not {left.shape} and {right.shape}.")
    require_whole("q, the number of rows,", q, r + k + 2, MAX_Q)
    if sigma.shape != ((r + k) * q,) * 2 or np.abs(sigma - sigma.T).max() > 1e-9 * np.abs(sigma).max():
        raise DataError(f"covariance must be a symmetric matrix with {(r + k) * q} rows, one for each of vec(Y, X).")
    data = np.hstack([left, right])
    data = data / np.maximum(np.abs(data).max(axis=0), np.finfo(float).tiny)
    if np.linalg.svd(data, compute_uv=False)[-1] < 1e-10:
        raise DataError("The columns of Y and X are collinear. Remove one of them.")
    shocks = None
    if moment_draws is not None:
        shape = require_whole("moment_draws", moment_draws, 1, MAX_DRAWS), r * r + k * k
        shocks = np.random.default_rng(require_whole("seed", seed, 0)).standard_normal(shape)
    try:
        law = Invariant(sigma / (np.abs(sigma).max() or 1), r, k)
        return float(law.log_density(orthonormalise(data.T[..., None].copy()), shocks)[0])
    except np.linalg.LinAlgError:
        raise DataError("covariance must be positive definite. Check how it was built.") from None


def _columns(name: str, values: npt.ArrayLike) -> Array:
    try:
        array = np.asarray(values)
    except ValueError:
        array = np.empty(0)
    if array.dtype.kind not in "iuf" or array.ndim not in (1, 2) or not array.size or not np.isfinite(array).all():
        raise DataError(f"{name} must be a vector or matrix of finite numbers.")
    return array.astype(float).reshape(len(array), -1)


def _uniform_moment(size: int, power: int) -> float:
    """ln E |det W|^power for a standard normal W, whose determinant is a product of χ(1), ..., χ(size)."""
    chis = (power / 2 * math.log(2) + math.lgamma((i + power) / 2) - math.lgamma(i / 2) for i in range(2, size + 1))
    return scalar_moment(power) + sum(chis)


def _invert(form: Array, skip: int) -> tuple[Array, Array]:
    """The inverse without its first `skip` rows and columns, and the log determinant. (m, m, N), positive definite."""
    log_determinant = np.zeros(form.shape[-1])
    for _ in range(skip):
        log_determinant += np.log(form[0, 0])
        form = form[1:, 1:] - form[1:, :1] * (form[:1, 1:] / form[0, 0])
    for i in range(len(form)):
        pivot, row = form[i, i].copy(), form[i] / form[i, i]
        log_determinant += np.log(pivot)
        form -= form[:, i : i + 1] * row
        form[i] = form[:, i] = row
        form[i, i] = -1 / pivot
    return -form, log_determinant
