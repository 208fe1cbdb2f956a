"""The expectation in Theorem 1, E |det ω_Y|^(q-r) |det ω_X|^(q-r-k), for many Gaussian ω at once.

Covariances are stacked on the last axis, and every function returns logarithms.
"""

import math

import numpy as np

from ..._inputs import Array

#: ω'Fω is the determinant of the 2 × 2 matrix whose entries are ω.
_DETERMINANT = np.array([[0, 0, 0, 1], [0, 0, -1, 0], [0, -1, 0, 0], [1, 0, 0, 0]]) / 2
_STEP = 0.2
_NODES = _STEP * np.arange(26)


def scalar_moment(a: int) -> float:
    """E |x|^a for a standard normal x."""
    return a / 2 * math.log(2) + math.lgamma((a + 1) / 2) - math.log(math.pi) / 2


def product_moment(covariance: Array, a: int, b: int) -> Array:
    """E |x|^a |y|^b, in Nabeya's (1951) closed form. (2, 2, N) -> (N,).

    It is proportional to σx^a σy^b ₂F₁(-a/2, -b/2; ½; ρ²), a polynomial in ρ² because a or b is even.
    """
    terms = np.arange((a if a % 2 == 0 else b) // 2)
    weights = np.cumprod(np.append(1, (terms - a / 2) * (terms - b / 2) / ((terms + 0.5) * (terms + 1))))
    x, y = covariance[0, 0], covariance[1, 1]
    series = np.polyval(weights[::-1], covariance[0, 1] ** 2 / (x * y))
    return scalar_moment(a) + scalar_moment(b) + a / 2 * np.log(x) + b / 2 * np.log(y) + np.log(series)


def determinant_moment(covariance: Array, a: int, b: int) -> Array:
    """E |x|^a |det W|^b, where x comes first and the 2 × 2 matrix W second, by quadrature. (5, 5, N) -> (N,).

    det W is a quadratic form, with eigenvalues λ, and μ given x. So M(t) = E |x|^a exp(t det W) is
    E |x|^a × Π (1 - 2tλ)^(-(a+1)/2) (1 - 2tμ)^(a/2), and the part of the moment where det W > 0 is
    b!/2πi ∫ M(t) t^(-b-1) dt along a vertical line. The other part follows by changing the signs.
    """
    stacked = np.moveaxis(covariance, -1, 0)
    factor = np.linalg.cholesky(stacked)
    roots = np.linalg.cholesky(stacked[:, 1:, 1:]), factor[:, 1:, 1:]
    eigenvalues = np.hstack([np.linalg.eigvalsh(root.mT @ _DETERMINANT @ root) for root in roots]).T.copy()
    powers = np.repeat([(a + 1) / 2, -a / 2], 4)
    parts = (_positive_part(sign * 2 * eigenvalues, powers, b) for sign in (1, -1))
    return scalar_moment(a) + a * np.log(factor[:, 0, 0]) + np.logaddexp(*parts)


def simulated_moment(covariance: Array, r: int, k: int, q: int, shocks: Array) -> Array:
    """The paper's Monte Carlo integral, with the same `shocks` (draws, r² + k²) for every covariance. -> (N,)."""
    size, degree = r * r + k * k, r * (q - r) + k * (q - r - k)
    # The integrand is homogeneous, so the radius is integrated exactly and only the direction is drawn.
    radial = degree / 2 * math.log(2) + math.lgamma((size + degree) / 2) - math.lgamma(size / 2)
    directions = shocks / np.linalg.norm(shocks, axis=1, keepdims=True)
    moments = []
    for factor in np.linalg.cholesky(np.moveaxis(covariance, -1, 0)):
        omega = directions @ factor.T
        logs = (q - r) * np.linalg.slogdet(omega[:, : r * r].reshape(-1, r, r)).logabsdet
        logs += (q - r - k) * np.linalg.slogdet(omega[:, r * r :].reshape(-1, k, k)).logabsdet
        moments.append(logs.max() + np.log(np.exp(logs - logs.max()).mean()))
    return radial + np.array(moments)


def _positive_part(weights: Array, powers: Array, b: int) -> Array:
    """b!/2πi ∫ Π (1 - t weights)^-powers t^(-b-1) dt, on the line through the saddle point. (8, N) -> (N,)."""
    largest = weights.max(axis=0)
    weights = weights / largest
    # Any line between 0 and 1 gives the same integral, so a rough saddle point will do.
    low, high = np.zeros_like(largest), np.ones_like(largest)
    for _ in range(9):
        c = (low + high) / 2
        slopes = weights / (1 - c * weights)
        rising = powers @ slopes > (b + 1) / c
        low, high = np.where(rising, low, c), np.where(rising, c, high)
    slopes, all_powers = np.vstack([slopes, -1 / c]), np.append(powers, b + 1)
    width = 1 / np.sqrt(all_powers @ slopes**2)
    slopes *= width
    # With Im t = width × sinh(u), the trapezoid rule converges geometrically.
    total = np.full_like(largest, 0.5)
    for u in _NODES[1:]:
        scaled = math.sinh(u) * slopes
        total += math.cosh(u) * np.exp(all_powers @ np.log1p(scaled**2) / -2) * np.cos(all_powers @ np.arctan(scaled))
    peak = -powers @ np.log1p(-c * weights) - (b + 1) * np.log(c)
    return math.lgamma(b + 1) + b * np.log(largest) + peak + np.log(total * width * _STEP / np.pi)
