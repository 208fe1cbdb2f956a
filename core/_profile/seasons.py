"""A series' seasonal pattern."""

import math

import numpy as np
import pandas as pd

from .._inputs import Array, periods, standardise
from .unit_roots import MIN_OBSERVATIONS

_SEASONS = {"monthly": (12,), "quarterly": (4,), "undated": (4, 12)}
#: The share of the changes' variance that a seasonal pattern must have.
_SEASONAL_SHARE = 0.15


def season_of(values: Array, index: pd.Index) -> int:
    """The length of the series' seasonal cycle, or 0. Undated rows are tried as quarters and as months."""
    changes = np.diff(values / np.abs(values).max())
    n = len(changes)
    if n < MIN_OBSERVATIONS or np.ptp(changes) < 1e-12:
        return 0
    changes, shares = standardise(changes), {0: 0.0}
    for length in _SEASONS.get(periods.frequency(index), ()):
        fixed = float(np.mean(_seasonal_means(changes, length) ** 2))
        # A pattern that evolves shows as a peak in the autocorrelations, above those of the neighbouring lags.
        before, at, after = (float(changes[lag:] @ changes[:-lag]) / n for lag in range(length - 1, length + 2))
        peak = at - max(before, after, 0)
        # Chance gives n × fixed a χ² law. These limits are beyond its 99.99% point, and four standard errors.
        beyond_chance = n * fixed > length + 8.5 * math.sqrt(length), peak > 4 / math.sqrt(n)
        shares[length] = max((fixed - (length - 1) / n) * beyond_chance[0], peak / 2 * beyond_chance[1])
    # Twelve seasons also fit a quarterly pattern, so the longer cycle must do clearly better.
    best = max(shares, key=lambda length: shares[length] * (0.8 if length == 12 else 1))
    return best if shares[best] >= _SEASONAL_SHARE else 0


def without_season(values: Array, length: int) -> Array:
    """The series less a fixed seasonal pattern, estimated from its changes. A pure pattern is left as it is."""
    if not length:
        return values
    pattern = np.append(0, _seasonal_means(np.diff(values), length).cumsum())
    adjusted = values - pattern + pattern.mean()
    return adjusted if np.ptp(adjusted) > 1e-9 * np.ptp(values) else values


def _seasonal_means(changes: Array, length: int) -> Array:
    """Each change's seasonal mean, less the mean over the seasons."""
    season = np.arange(len(changes)) % length
    means = np.bincount(season, changes) / np.bincount(season)
    return (means - means.mean())[season]
