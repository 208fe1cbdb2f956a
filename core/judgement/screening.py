"""What one series is like on its own: stationary, close to a line, seasonal, or of shifting volatility."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from .._inputs import Array, periods, standardise
from ..classic.dickey_fuller import adf
from ..errors import DataError
from ..lowfreq import lfst
from ..simulate.lookalikes import grows_exponentially

#: A shorter series is too short for any of these checks to say yes.
MIN_OBSERVATIONS = 30
#: Large-sample critical values: 5% for the larger of the forward and reverse ADF statistics (Leybourne 1995), and 1%
#: and 5% for the ADF statistic with a linear trend.
ADF_MAX_5, ADF_TREND_1, ADF_TREND_5 = -2.42, -3.96, -3.41
_REVERSAL = -0.3
_SEASONS = {"monthly": (12,), "quarterly": (4,), "undated": (4, 12)}
#: The share of the changes' variance that a seasonal pattern must have, and the ratio of standard deviations.
_SEASONAL_SHARE, _VOLATILITY_RATIO = 0.15, 2.0


@dataclass(frozen=True, eq=False)
class Prepared:
    """(series, n) `values`, in logs where `logs` says so, less a fixed pattern where `seasons` has a cycle's length."""

    values: Array
    logs: tuple[bool, ...]
    seasons: tuple[int, ...]

    @property
    def raw(self) -> Array:
        """The values with the logarithms undone."""
        return np.array([np.exp(row) if log else row for row, log in zip(self.values, self.logs, strict=True)])


def prepare(frame: pd.DataFrame) -> Prepared:
    """Take logs of the series that grow exponentially, and remove seasonal patterns."""
    given = frame.to_numpy().T
    # A series that does not even double is so nearly a linear function of its logarithm that logs change nothing.
    logs = tuple(bool(row.max() / 2 > row.min()) and grows_exponentially(row) for row in given)
    rows = [np.log(row) if log else row for row, log in zip(given, logs, strict=True)]
    seasons = tuple(season_of(row, frame.index) for row in rows)
    return Prepared(np.array(list(map(without_season, rows, seasons))), logs, seasons)


def is_stationary(values: Array) -> bool:
    """Whether a unit root is rejected at 5%, and LFST finds no slow movement at 1%. A level shift fails the second."""
    if len(values) < MIN_OBSERVATIONS:
        return False
    lags = int(4 * (len(values) / 100) ** 0.25)
    larger = max(_adf(values, lags, "c"), _adf(values[::-1], lags, "c"))
    # A series that follows its own past exactly has no ADF statistic, and is left to LFST.
    reverts = larger < ADF_MAX_5 or larger == math.inf
    try:
        return reverts and lfst(values, q=12).pvalue > 0.01
    except DataError:  # It has no slow movement at all.
        return True


def hugs_a_line(values: Array, critical_value: float = ADF_TREND_1) -> bool:
    """Whether a unit root is rejected in favour of fluctuations around a straight line."""
    return len(values) >= MIN_OBSERVATIONS and _adf(values, 2, "ct") < critical_value


def is_noisy(values: Array) -> bool:
    """Whether much of each change is undone in the next period, as when noise lies on a smooth trend."""
    changes = standardise(np.diff(values / np.abs(values).max()))
    return bool(np.mean(changes[1:] * changes[:-1]) < _REVERSAL)


def jump_of(values: Array) -> int | None:
    """The row at which the series jumps, if it is stationary noise around one level shift; else None."""
    z, n = standardise(values), len(values)
    rows = np.arange(1, n)
    explained = z.cumsum()[:-1] ** 2 / (rows * (n - rows))
    at, lag = int(explained.argmax()), max(n // 25, 2)
    # Over a long lag, stationary noise changes with twice its own variance. Any further trend raises the ratio.
    noise_only = 1 - explained[at] < 0.6 * np.var(z[lag:] - z[:-lag])
    return at + 1 if noise_only and explained[at] > np.corrcoef(z, np.arange(n))[0, 1] ** 2 else None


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


def volatility_shift(values: Array) -> tuple[int, float] | None:
    """The row at which the typical size of the changes shifts, and the size after ÷ the size before; or None.

    The split lies in the middle 70% of the sample. The largest 2% of the changes are capped, so that a few outliers
    or a level shift do not count.
    """
    changes = np.diff(values / np.abs(values).max())
    n = len(changes)
    sizes = np.abs(changes - np.median(changes))
    if n < MIN_OBSERVATIONS or (cap := np.quantile(sizes, 0.98)) < 1e-12:
        return None
    totals = np.maximum(np.minimum(sizes, cap), 1e-3 * cap).cumsum()
    rows = np.arange(int(0.15 * n), int(0.85 * n))
    before, after = totals[rows - 1] / rows, (totals[-1] - totals[rows - 1]) / (n - rows)
    # Twice the log likelihood ratio of two Laplace scales against one.
    gain = 2 * (n * np.log(totals[-1] / n) - rows * np.log(before) - (n - rows) * np.log(after))
    best = int(gain.argmax())
    ratio = float(after[best] / before[best])
    return (int(rows[best]), ratio) if gain[best] > 12 and max(ratio, 1 / ratio) >= _VOLATILITY_RATIO else None


def _seasonal_means(changes: Array, length: int) -> Array:
    """Each change's seasonal mean, less the mean over the seasons."""
    season = np.arange(len(changes)) % length
    means = np.bincount(season, changes) / np.bincount(season)
    return (means - means.mean())[season]


def _adf(values: Array, lags: int, trend: str) -> float:
    """The statistic, or +∞ for a series too regular to have one."""
    try:
        return adf(values, lags=lags, trend=trend).stat  # type: ignore[arg-type]
    except DataError:
        return math.inf
