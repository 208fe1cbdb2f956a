"""The limit law of the statistics: the largest eigenvalue of ∫ W W' for an r-variate (detrended) Brownian bridge W.

For r = 1 the tail probability is exact. For r > 1 it is read from quantiles.json, made by scripts/cotrend_quantiles.py.
"""

import json
from functools import cache, lru_cache
from pathlib import Path
from typing import Literal

import numpy as np

from .._inputs import Array, require_between, require_choice, require_whole

Trend = Literal["c", "ct"]

TABLE = Path(__file__).with_name("quantiles.json")
MAX_RANK = 12

#: Below this the r = 1 distribution function is under 1e-15, and the series for its tail converges slowly.
_NEGLIGIBLE = 0.002


def frequencies(trend: Trend, count: int) -> Array:
    """u(1) < u(2) < ... such that ∫ W² = Σ χ²(1) / u(j)²: jπ, or when detrended 2jπ and the roots of tan(u/2) = u/2."""
    j = np.arange(1.0, count + 1)
    if trend == "c":
        return np.pi * j
    half = np.pi * (j + 0.5)
    for _ in range(20):
        half = np.pi * j + np.arctan(half)
    return np.sort(np.concatenate([2 * np.pi * j, 2 * half]))[:count]


def pvalue(statistic: float, r: int, trend: Trend = "c") -> float:
    """The limiting probability of a larger statistic when there are r co-trending vectors.

    Parameters
    ----------
    statistic : float
        A value of the statistic.
    r : int
        The number of co-trending vectors under the null, from 1 to 12.
    trend : {"c", "ct"}
        Whether the series are demeaned, or have a linear trend removed too.

    Returns
    -------
    float

    Examples
    --------
    >>> from longrunlab import core
    >>> round(core.cotrending.pvalue(0.461, 1), 2)
    0.05
    """
    require_choice("trend", trend, ("c", "ct"))
    if require_whole("r", r, 1, MAX_RANK) == 1:
        exponents, weights = _smirnov(trend)
        return 1.0 if statistic < _NEGLIGIBLE else float(np.clip(weights @ np.exp(-exponents * statistic), 0, 1))
    quantiles, log_odds = _table(trend, r)
    if statistic > quantiles[-1]:
        # Beyond the table the tail falls at the rate that the largest weight sets.
        odds = log_odds[-1] - (statistic - quantiles[-1]) * frequencies(trend, 1)[0] ** 2 / 2
    else:
        odds = np.interp(statistic, quantiles, log_odds)
    return float(np.exp(odds) / (1 + np.exp(odds)))


@lru_cache(maxsize=512)
def critical_value(r: int, size: float = 0.05, trend: Trend = "c") -> float:
    """The statistic at which `pvalue` equals `size`.

    Parameters
    ----------
    r : int
        The number of co-trending vectors under the null, from 1 to 12.
    size : float
        How often the test may reject a true null: 0.05 is a 5% test.
    trend : {"c", "ct"}
        Whether the series are demeaned, or have a linear trend removed too.

    Returns
    -------
    float

    Examples
    --------
    >>> from longrunlab import core
    >>> round(core.cotrending.critical_value(1, 0.05), 3)
    0.461
    """
    require_between("size", size, 0, 1)
    low, high = 0.0, 200.0
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if pvalue(middle, r, trend) > size else (low, middle)
    return low


@cache
def _smirnov(trend: Trend, intervals: int = 32, nodes: int = 48) -> tuple[Array, Array]:
    """Smirnov's formula as a sum of exponentials.

    P(Q > x) = (2/π) Σ (-1)^(k+1) ∫ exp(-u²x/2) / (u √-D(u)) du, over (u(2k-1), u(2k)), where D is the Fredholm
    determinant of W's covariance. Gauss-Chebyshev nodes absorb the square-root singularities at both ends.
    """
    roots = frequencies(trend, 2 * intervals)
    low, high = roots[::2, None], roots[1::2, None]
    u = (low + high) / 2 + (high - low) / 2 * np.cos(np.pi * (np.arange(nodes) + 0.5) / nodes)
    determinant = np.sin(u) / u if trend == "c" else 12 * (2 - u * np.sin(u) - 2 * np.cos(u)) / u**4
    signs = (-1.0) ** np.arange(intervals)[:, None]
    weights = signs * 2 / nodes * np.sqrt((u - low) * (high - u) / -determinant) / u
    return (u**2 / 2).ravel(), weights.ravel()


@cache
def _table(trend: Trend, r: int) -> tuple[Array, Array]:
    stored = json.loads(TABLE.read_text(encoding="utf-8"))
    return np.array(stored[trend][str(r)]), np.array(stored["upper_tail_log_odds"])
