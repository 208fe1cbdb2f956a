"""The Hankel-SVD realisation of one sample, at any number of lags K and state dimension n."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Literal, NamedTuple

import numpy as np

from .._inputs import Array
from .riccati import innovation_form
from .system import Roots, System, roots, roots_text

#: The range of K and n that searches and heat maps cover by default.
MAX_LAGS, MAX_ORDER = 12, 8

_RANK_TOLERANCE = 1e-12
_STABLE = 1 - 1e-10

Cause = Literal["rank", "short", "unstable", "riccati"]


@dataclass(frozen=True, eq=False)
class Failure:
    """Why one K and n give no model. A and C are kept when they exist ("unstable" and "riccati"); B and Δ never do."""

    cause: Cause
    reason: str
    A: Array | None = None
    C: Array | None = None

    @property
    def eigenvalues(self) -> Roots:
        """The eigenvalues of the rejected A, largest modulus first; empty if there is no A."""
        return np.empty(0, complex) if self.A is None else roots(self.A)


class _Factors(NamedTuple):
    matrix: Array
    shifted: Array
    left: Array
    singular: Array
    right: Array


class Hankel:
    """Autocovariances ``Λ(k) = Σ y(t+k) y(t)' / T`` of demeaned data (T × p), and the models that they imply.

    With `drop_last` the sums leave out the last observation, which still counts in the mean and in T.
    An instance remembers its decompositions, so that a search over K and n repeats no work. It lives for one call.
    """

    def __init__(self, values: Array, standardise: bool = False, drop_last: bool = False) -> None:
        self.drop_last = bool(drop_last)
        self.mean = values.mean(axis=0)
        self.centred = values - self.mean
        spread = self.centred.std(axis=0)
        spread[spread == 0] = 1.0
        # The work is done at unit scale. `_unit` restores the singular values' own scale.
        self._unit = 1.0 if standardise else float(spread.max())
        self._scale = spread if standardise else np.full_like(spread, self._unit)
        self._scaled = self.centred / self._scale
        self._covariances: list[Array] = []
        self._factors: dict[int, _Factors] = {}

    def singular_values(self, lags: int) -> Array:
        """The Kp singular values of the Hankel matrix, largest first."""
        return self._decompose(lags).singular * self._unit**2

    def directions(self, lags: int) -> Array:
        """The right singular vectors (Kp × Kp, in columns): weights on the scaled present and past."""
        return self._decompose(lags).right

    def solve(self, lags: int, order: int) -> System | Failure:
        """With ``H ≈ UΣV'``: ``A = Σ^-½ U' H_shift V Σ^-½``, ``C = H[:p] V Σ^-½``, ``M = Σ^-½ U' H[:, :p]``."""
        length, count = self.centred.shape
        if length < 2 * lags + 2:
            return Failure("short", f"K = {lags} needs at least {2 * lags + 2} observations, and there are {length}")
        factors = self._decompose(lags)
        rank = int((factors.singular > _RANK_TOLERANCE * max(factors.singular[0], 1e-3)).sum())
        if order > rank:
            return Failure("rank", f"the Hankel matrix has rank {rank}, and n cannot exceed that")
        weights = factors.singular[:order] ** -0.5
        # A state's sign is arbitrary: each is turned so that the first series loads on it positively.
        weights = np.where(factors.matrix[0] @ factors.right[:, :order] < 0, -weights, weights)
        left, right = (factors.left[:, :order] * weights).T, factors.right[:, :order] * weights
        A, C, M = left @ factors.shifted @ right, factors.matrix[:count] @ right, left @ factors.matrix[:, :count]
        scale = self._scale[:, None]
        if abs((eigenvalues := roots(A))[0]) >= _STABLE:
            largest = roots_text(eigenvalues[:1])
            reason = f"the model is unstable, since the eigenvalue {largest} is not inside the unit circle"
            return Failure("unstable", reason, A, scale * C)
        if (system := innovation_form(A, C, M, self._covariance(0))) is None:
            reason = (
                "the Riccati equation has no valid solution, because the fitted autocovariances imply a variance "
                "that is not positive at some frequency"
            )
            return Failure("riccati", reason, A, scale * C)
        return System(A, system.B / scale.T, scale * C, scale * system.innovation_cov * scale.T)

    def working(self, lags: int, order: int) -> Iterator[tuple[int, System]]:
        """Each K and model that works, nearest to these settings first, by ``|ΔK| + |Δn|``.

        Ties keep n if they can, and then prefer the smaller model.
        """
        cells = product(range(1, max(lags, MAX_LAGS) + 1), range(1, max(order, MAX_ORDER) + 1))
        ranked = sorted((abs(k - lags) + abs(n - order), abs(n - order), n, k) for k, n in cells)
        for *_, n, k in ranked:
            if isinstance(system := self.solve(k, n), System):
                yield k, system

    def _covariance(self, lag: int) -> Array:
        values = self._scaled[:-1] if self.drop_last else self._scaled
        for k in range(len(self._covariances), lag + 1):
            self._covariances.append(values[k:].T @ values[: max(len(values) - k, 0)] / len(self._scaled))
        return self._covariances[lag]

    def _decompose(self, lags: int) -> _Factors:
        if lags not in self._factors:
            blocks = np.array([self._covariance(k) for k in range(1, 2 * lags + 1)])
            position, size = np.add.outer(np.arange(lags), np.arange(lags)), lags * len(self.mean)
            matrix, shifted = (blocks[position + step].swapaxes(1, 2).reshape(size, size) for step in (0, 1))
            left, singular, right = np.linalg.svd(matrix)
            self._factors[lags] = _Factors(matrix, shifted, left, singular, right.T)
        return self._factors[lags]
