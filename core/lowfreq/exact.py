"""The exact distribution of LFST for one vector.

With d(j) = 1 / (1 + b²/(πj)²), the event LFST > c is Σ (1 - c d(j)) Y(j)² > 0, a weighted sum of χ²(1) variables.
Imhof's integral gives its probability as ½ plus a correction, which loses every digit in the tails. The same
inversion integral is taken here along the line through its saddle point, which keeps the relative error small.
"""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np

from .._inputs import Array, require_between, require_whole
from .cosines import MAX_Q


def checked_b(b: float | None, r: int = 1) -> float:
    """The alternative at which the test is optimal; the paper's 10/√r unless given."""
    return 10 / math.sqrt(r) if b is None else require_between("b", b, 0.001, 100_000)


def local_level_variances(q: int, b: float) -> Array:
    """The diagonal of I + b²D: the variances of the q transforms of noise plus a random walk of relative size b."""
    return 1 + (b / (np.pi * np.arange(1, q + 1))) ** 2


def lfst_pvalue(stat: float, *, q: int = 12, b: float | None = None) -> float:
    """P(LFST > `stat`) under the null, for r = 1.

    Parameters
    ----------
    stat : float
        A value of the statistic.
    q : int
        The number of cosines. Cycles of 2 × span / q and longer are used.
    b : float, optional
        The alternative that the test is tuned to; 10 by default.

    Returns
    -------
    float

    Examples
    --------
    >>> from longrunlab import core
    >>> round(core.lowfreq.lfst_pvalue(2.0, q=12), 3)
    0.046
    """
    variances = local_level_variances(require_whole("q", q, 2, MAX_Q), checked_b(b))
    return probability_positive(1 - require_between("stat", stat, -math.inf, math.inf) / variances)


def lfst_critical_value(*, q: int = 12, b: float | None = None, size: float = 0.05) -> float:
    """The value that LFST exceeds with probability `size` under the null, for r = 1.

    Parameters
    ----------
    q : int
        The number of cosines. Cycles of 2 × span / q and longer are used.
    b : float, optional
        The alternative that the test is tuned to; 10 by default.
    size : float
        How often the test may reject a true null: 0.05 is a 5% test.

    Returns
    -------
    float

    Examples
    --------
    >>> from longrunlab import core
    >>> round(core.lowfreq.lfst_critical_value(q=12), 2)
    1.98
    """
    return _critical_value(require_whole("q", q, 2, MAX_Q), checked_b(b), require_between("size", size, 0, 1))


def lfst_power(B: float, *, q: int = 12, b: float | None = None, size: float = 0.05) -> float:
    """The rejection probability for r = 1 when the error-correction term holds B/T times an I(1) trend.

    It depends neither on the sign of B nor on the correlation R between the trend and the noise.

    Parameters
    ----------
    B : float
        The size of the trend left in the term.
    q : int
        The number of cosines. Cycles of 2 × span / q and longer are used.
    b : float, optional
        The alternative that the test is tuned to; 10 by default.
    size : float
        How often the test may reject a true null: 0.05 is a 5% test.

    Returns
    -------
    float

    Examples
    --------
    >>> from longrunlab import core
    >>> round(core.lowfreq.lfst_power(14), 2)
    0.63
    """
    critical = lfst_critical_value(q=q, b=b, size=size)
    truth = local_level_variances(int(q), require_between("B", B, -1e100, 1e100))
    return probability_positive((1 - critical / local_level_variances(int(q), checked_b(b))) * truth)


def probability_positive(weights: Array) -> float:
    """P(Σ weights(j) χ²(1) > 0) for independent terms, to about ten significant digits in either tail."""
    odds = _log_odds(weights)
    return 1 / (1 + math.exp(-odds)) if odds > 0 else math.exp(odds) / (1 + math.exp(odds))


def _log_odds(weights: Array) -> float:
    sign = -1 if weights.sum() > 0 else 1
    if (sign * weights).max() <= 0:
        return -sign * math.inf
    tail = _log_tail(sign * weights)
    return sign * (tail - math.log1p(-math.exp(tail)))


def _log_tail(weights: Array) -> float:
    """log of (1/π) ∫ Re[M(s)/s] dt over s = c + it, t > 0, where M(s) = Π (1 - s w(j))^-½ and w has maximum 1."""
    w = weights / weights.max()
    c = _saddle_point(w)
    slopes = w / (1 - c * w)
    width = 1 / math.sqrt(slopes @ slopes / 2 + 1 / c**2)
    # 1/s is the same kind of factor as those of M, with the power -1 for -½.
    slopes = np.append(slopes, -1 / c) * width
    powers = np.append(np.full(len(w), 0.5), 1.0)

    def envelope(u: Array) -> Array:
        return np.cosh(u) * np.exp(-0.5 * np.log1p(np.outer(np.sinh(u), slopes) ** 2) @ powers)

    def total(u: Array) -> float:
        return float(envelope(u) @ np.cos(np.arctan(np.outer(np.sinh(u), slopes)) @ powers))

    # With t = width × sinh(u) the trapezoid rule converges geometrically: halving the step squares the error.
    reach = np.arange(2.0, 80.0, 2.0)
    end = reach[np.argmax(envelope(reach) < 1e-14)]
    step = 0.125
    integral = step * (0.5 + total(np.arange(step, end, step)))
    for _ in range(8):
        previous, integral = integral, (integral + step * total(np.arange(step / 2, end, step))) / 2
        step /= 2
        if abs(integral - previous) < 1e-10 * integral:
            break
    return math.log(integral * width / (math.pi * c)) - 0.5 * float(np.log1p(-c * w).sum())


def _saddle_point(w: Array) -> float:
    """Where M(s)/s is least on (0, 1). Any point gives the same integral, so a rough one will do."""
    low, high, c = 0.0, 1.0, 0.5
    for _ in range(60):
        slopes = w / (1 - c * w)
        gradient, curvature = slopes.sum() / 2 - 1 / c, slopes @ slopes / 2 + 1 / c**2
        if gradient**2 < 0.01 * curvature:
            break
        low, high = (low, c) if gradient > 0 else (c, high)
        newton = c - gradient / curvature
        c = newton if low < newton < high else (low + high) / 2
    return c


@lru_cache(maxsize=4096)
def _critical_value(q: int, b: float, size: float) -> float:
    variances = local_level_variances(q, b)
    target = math.log(size) - math.log1p(-size)

    # LFST lies between the extreme variances, and its log odds are nearly linear in the logit of its position there.
    def value(logit: float) -> float:
        return float(variances[-1] + (variances[0] - variances[-1]) / (1 + math.exp(-logit)))

    return value(_falling_root(lambda logit: _log_odds(1 - value(logit) / variances) - target, -40.0, 40.0))


def _falling_root(function: Callable[[float], float], low: float, high: float) -> float:
    """Secant steps kept inside a bracket. Importing scipy.optimize would cost more than a page's whole first view."""
    point, last, last_value = -1.0, math.nan, math.nan
    for _ in range(100):
        value = function(point)
        if abs(value) < 1e-12 or high - low < 1e-13:
            break
        low, high = (point, high) if value > 0 else (low, point)
        slope = (value - last_value) / (point - last)
        guess = point - value / (slope if -math.inf < slope < 0 else -3.0)
        last, last_value, point = point, value, guess if low < guess < high else (low + high) / 2
    return point
