"""The combination of some series that LFST finds most stable, and whether a test of it can reject at all."""

import numpy as np

from .._cosines import cosine_transform
from .._inputs import Array, require_whole
from ..geometry.design import Design
from ..results import as_level
from .cosines import MAX_Q, require_low_frequencies
from .exact import checked_b, lfst_critical_value, local_level_variances

#: A weight on the standardised left-hand series below this share of the largest weight is rounding error.
_NO_WEIGHT = 1e-10


def most_favourable(problem: Design, q: int, b: float) -> Array:
    """The weights on (y, x) with the smallest LFST, as one row. The weight of y is 1, or 0 if y is left out."""
    transform = cosine_transform(problem.columns, q)
    require_low_frequencies(problem.frame, transform)
    # LFST is a ratio of quadratic forms in the weights, so no weight has to be fixed before minimising it.
    basis, triangle = np.linalg.qr(transform)
    weights = np.linalg.solve(triangle, least_direction(basis, b))
    weights[np.abs(weights) < _NO_WEIGHT * np.abs(weights).max()] = 0
    vector = np.append(weights[-1], problem.axes @ weights[:-1])
    return (vector / vector[np.flatnonzero(vector)[0]] + 0.0)[np.newaxis]


def least_direction(basis: Array, b: float) -> Array:
    """The unit combination of orthonormal cosine transforms with the smallest LFST. (q, k) -> (k,)."""
    return np.linalg.eigh(basis.T / local_level_variances(len(basis), b) @ basis).eigenvectors[:, -1]


def can_reject(k: int, q: int, level: float = 0.95, b: float | None = None) -> bool:
    """Whether any data could make ``lfst(y, x, beta="estimate")`` reject.

    Some combination of k series always has no variation along the first k - 1 cosines, so the smallest LFST is at
    most 1 + (b/kπ)². If the critical value is above that, the test never rejects and every confidence set has a point.

    Parameters
    ----------
    k : int
        The number of series, the left-hand one included.
    q : int
        The number of cosines.
    level : float
        The confidence level: 0.95 is a 5% test.
    b : float, optional
        The alternative that the test is tuned to; 10 by default.

    Returns
    -------
    bool

    Examples
    --------
    >>> from longrunlab import core
    >>> core.lowfreq.can_reject(2, 12), core.lowfreq.can_reject(4, 12)
    (True, False)
    """
    k, q, b = require_whole("k", k, 1), require_whole("q", q, 2, MAX_Q), checked_b(b)
    critical = lfst_critical_value(q=q, b=b, size=1 - as_level(level))
    return k < q and bool(local_level_variances(k, b)[-1] > critical)
