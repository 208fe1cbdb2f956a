"""The kinds of persistence that each of the two independent parts of a pair may have, and their prior weights."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from .._inputs import Array

#: Covariances that have no closed form are those of a series of this length.
_ROWS = 400


@dataclass(frozen=True, eq=False)
class Prior:
    """Covariance matrices of the q cosine transforms, each with determinant 1: inverses, traces and log weights.

    The diagonal ones come first, and only the diagonals of their inverses are kept.
    """

    precisions: Array
    inverses: Array
    traces: Array
    log_weights: Array

    def moments(self, z: Array) -> Array:
        """(kind, 2, 2): Z′ Σ⁻¹ Z of (q, 2) transforms."""
        return np.concatenate([(z.T * self.precisions[:, None]) @ z, z.T @ self.inverses @ z])


@lru_cache(maxsize=64)
def prior(q: int) -> Prior:
    """Most of the weight is on spectra ((πj)² + c²)^(−d), under which the transforms are independent.

    They are not independent for the changes of a stationary series, which its two ends dominate, nor under a drift too
    weak to be noticed, nor when volatility shifts. Without those kinds the intervals are too narrow there.
    """
    frequencies = np.pi * np.arange(1, q + 1)
    families = [
        (0.7 * weight, [np.diag((frequencies**2 + c**2) ** -d) for d in np.linspace(-0.8, 1.4, 23)])
        for c, weight in ((0, 0.6), (3, 0.2), (10, 0.2))
    ]
    diagonal = sum(len(members) for _, members in families)
    time = (np.arange(_ROWS) + 0.5) / _ROWS
    cosines = np.cos(np.outer(frequencies, time))
    # The weights that the transforms put on a series' levels when its changes are transformed, and the other way round.
    on_levels, on_changes = np.diff(cosines, prepend=0, append=0), cosines[:, ::-1].cumsum(axis=1)[:, ::-1]
    distance = np.abs(np.subtract.outer(*[np.linspace(0, 1, _ROWS + 1)] * 2))
    families.append((0.1, [on_levels @ np.exp(-c * distance) @ on_levels.T for c in (10, 30, 100, 300)]))
    line = np.outer(*[on_changes.sum(axis=1)] * 2) / _ROWS
    families.append((0.05, [on_changes @ on_changes.T + size**2 * line for size in (2, 4)]))
    shifts = [np.where(time < date, ratio, 1) for date in (0.3, 0.5, 0.7) for ratio in (9, 1 / 9)]
    families.append((0.15, [(basis * shift) @ basis.T for basis in (cosines, on_changes) for shift in shifts]))

    matrices = np.array([matrix for _, members in families for matrix in members])
    matrices /= np.exp(np.linalg.slogdet(matrices)[1] / q)[:, None, None]
    weights = [weight / len(members) for weight, members in families for _ in members]
    variances = matrices.diagonal(axis1=1, axis2=2)
    return Prior(1 / variances[:diagonal], np.linalg.inv(matrices[diagonal:]), variances.sum(axis=1), np.log(weights))
