"""The augmented Dickey-Fuller statistic and its version on ranks (Hallman 1990, section IV).

`arch` computes the same ADF statistic. This one exists because it is needed at every slider move, where importing
`arch` would hold the first view for seconds.
"""

from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal

import numpy as np
import pandas as pd

from .._inputs import Array, Data, as_series, require_choice, require_length, require_whole
from .._profile.unit_roots import adf_statistic
from ..errors import DataError
from ..results import HypothesisTest
from ..simulate.runner import replicate
from ..text import counted, p_equals

Trend = Literal["n", "c", "ct"]
_TERMS = {"n": "no constant", "c": "a constant", "ct": "a constant and a trend"}


@dataclass(frozen=True)
class DickeyFuller(HypothesisTest):
    """The t statistic of ρ in Δz(t) = ρ z(t-1) + Σ γ(i) Δz(t-i) + deterministic terms + e(t)."""

    _figure = "results.dickey_fuller_figure"

    stat: float
    lags: int
    trend: Trend
    nobs: int
    name: str
    on_ranks: bool = False
    #: What was tested: the series, or its ranks.
    series: pd.Series | None = field(default=None, compare=False)

    @property
    def null_hypothesis(self) -> str:
        if self.on_ranks:
            return "The series is a rising transform of a random walk without drift."
        return "The series has a unit root."

    @property
    def pvalue(self) -> float:
        """MacKinnon's p-value, or for ranks a simulated one. It holds for an observed series, not a fitted residual."""
        if self.on_ranks:
            draws = _rank_null(self.nobs + self.lags + 1, self.lags, self.trend)
            return (1 + int(np.sum(draws <= self.stat))) / (1 + len(draws))
        from statsmodels.tsa.adfvalues import mackinnonp

        return float(mackinnonp(self.stat, regression=self.trend))

    def summary(self) -> str:
        source = "simulated" if self.on_ranks else "MacKinnon"
        warning = " A drift alone can cause that." if self.on_ranks and self.rejects else ""
        return (
            f"{'Rank ADF' if self.on_ranks else 'ADF'} test of {self.name}, {counted(self.lags, 'lag')}, "
            f"{_TERMS[self.trend]}, {self.nobs} observations\nNull: {self.null_hypothesis}\n"
            f"Statistic: {self.stat:.3f}, {p_equals(self.pvalue)} ({source})\n{self._decision()}{warning}"
        )


def adf(z: Data, *, lags: int = 4, trend: Trend = "c") -> DickeyFuller:
    """The augmented Dickey-Fuller test of a unit root, with a fixed number of lagged differences.

    Rejecting is evidence that the series reverts to its mean or trend. The p-value does not hold for a fitted residual.

    Parameters
    ----------
    z : array_like or Series
        One series, oldest first.
    lags : int
        The number of lagged differences.
    trend : {"n", "c", "ct"}
        The deterministic terms: none, a constant, or a constant and a linear trend.

    Returns
    -------
    DickeyFuller

    Examples
    --------
    >>> from longrunlab import core
    >>> core.adf(core.load("UNRATE").loc["1960":"2019"], lags=12)
    <DickeyFuller: stat=-2.873, pvalue=0.04856, nobs=707>
    """
    return _test(as_series(z), lags, trend, on_ranks=False)


def rank_adf(z: Data, *, lags: int = 4, trend: Trend = "c") -> DickeyFuller:
    """The ADF test on the ranks of a series, which no rising transform changes. Ties share their mean rank.

    The p-value comes from 1,999 seeded Gaussian walks of the same length (399 beyond 2,000 observations). They have no
    drift, and the p-value does not hold for a series that drifts, or for a fitted residual.

    Parameters
    ----------
    z : array_like or Series
        One series, oldest first.
    lags : int
        The number of lagged differences.
    trend : {"n", "c", "ct"}
        The deterministic terms: none, a constant, or a constant and a linear trend.

    Returns
    -------
    DickeyFuller

    Examples
    --------
    >>> from longrunlab import core
    >>> rate = core.load("GS10")
    >>> core.rank_adf(rate).stat == core.rank_adf(rate**2).stat
    True
    """
    series = as_series(z)
    steps = np.diff(series.to_numpy())
    if (steps > 0).all() or (steps < 0).all():
        raise DataError(
            f"{series.name} {'rises' if steps[0] > 0 else 'falls'} in every period, so its ranks are a straight line "
            "and it has no rank ADF statistic. Use the ADF statistic instead."
        )
    return _test(series.rank(), lags, trend, on_ranks=True)


def durbin_watson(resid: Data) -> float:
    """Σ (Δe)² / Σ e²: near 2 for white noise, near 0 for a random walk.

    Parameters
    ----------
    resid : array_like or Series
        The residuals e.

    Returns
    -------
    float

    Examples
    --------
    >>> from longrunlab import core
    >>> round(core.classic.durbin_watson([1, -1, 1, -1]), 6)
    3.0
    """
    values = as_series(resid, "residual").to_numpy()
    values = values / np.abs(values).max()
    return float(np.sum(np.diff(values) ** 2) / np.sum(values**2))


def _test(series: pd.Series, lags: int, trend: Trend, *, on_ranks: bool) -> DickeyFuller:
    lags = require_whole("lags", lags, 0)
    require_choice("trend", trend, tuple(_TERMS))
    require_length(series, 2 * lags + 8, f"an ADF test with {lags} lags", "fewer lags")
    stat = adf_statistic(series.to_numpy(), lags, trend)
    if not np.isfinite(stat):
        raise DataError(
            f"{'The rank of ' if on_ranks else ''}{series.name} follows its own past exactly, so it has no ADF "
            "statistic. Use fewer lags or another series."
        )
    return DickeyFuller(stat, lags, trend, len(series) - lags - 1, str(series.name), on_ranks, series)


@lru_cache(maxsize=16)
def _rank_null(length: int, lags: int, trend: Trend) -> Array:
    """The rank statistic of Gaussian random walks. Its distribution shifts with the length, so no one table serves."""

    def draw(rng: np.random.Generator, count: int) -> Array:
        ranks = rng.standard_normal((count, length)).cumsum(axis=1).argsort().argsort() + 1.0
        return np.array([adf_statistic(row, lags, trend) for row in ranks])

    draws = replicate(draw, 1999 if length <= 2000 else 399, batch=20)
    return draws[np.isfinite(draws)]
