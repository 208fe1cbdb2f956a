"""ADF, Phillips-Perron and KPSS tests of each series, with a plain reading.

The numbers equal `arch`'s. Its ADF and Phillips-Perron classes are not called, because they swap the warning filters,
which is not safe among threads.
"""

from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from .._inputs import Array, Data, checks
from ..errors import DataError
from ..results import Result
from .cointegration import READING
from .dickey_fuller import adf
from .trace import Regression, triangle

UNIT_ROOT, STATIONARY, MIXED = "unit root", "stationary", "mixed"
MAX_LAGS = 24


@dataclass(frozen=True, eq=False)
class Pretests(Result):
    """One row a series: three statistics, their p-values, and a "Reading" at 5%."""

    table: pd.DataFrame
    _figure = "classic.pretest_pvalues"

    @property
    def implication(self) -> str:
        """What the readings mean for a test that cannot tell co-trending from cointegration."""
        readings = set(self.table["Reading"])
        if readings == {UNIT_ROOT}:
            return (
                "Every series looks like a unit-root process, so read a co-trending vector as a cointegrating one. "
                "Large breaks can mimic a unit root, so a common nonlinear trend is not ruled out."
            )
        if readings == {STATIONARY}:
            return "Every series looks stationary already, so there may be no trend to share."
        if MIXED in readings:
            return (
                "The tests disagree, as they tend to when a series is stationary around a nonlinear trend. That is "
                "circumstantial evidence for co-trending; cointegration remains possible."
            )
        return (
            "Some series look stationary and others like unit-root processes. A stationary series is a co-trending "
            "vector by itself, so the rank overstates how many relations there are between the series."
        )

    def _brief(self) -> str:
        return ", ".join(f"{name}: {reading}" for name, reading in self.table["Reading"].items())

    def summary(self) -> str:
        """The table and its implication as text."""
        return f"{self.table.to_string()}\n{self.implication}"


def pretests(z: Data, *, trend: Literal["c", "ct"] = "c") -> Pretests:
    """ADF (lags by AIC) and Phillips-Perron test a unit root; KPSS tests stationarity.

    Parameters
    ----------
    z : DataFrame, Series or array
        The series, one a column.
    trend : {"c", "ct"}
        A constant, or a constant and a linear trend.

    Returns
    -------
    Pretests

    Examples
    --------
    >>> from longrunlab import core
    >>> core.pretests(core.load("GDP")).table["Reading"].tolist()
    ['unit root']
    """
    from arch.unitroot.unitroot import mackinnonp
    from arch.utility.exceptions import InfeasibleTestException

    with READING:
        frame = checks.as_frame(z)
        columns = {name: frame[[name]] for name in frame.columns}
    checks.require_choice("trend", trend, ("c", "ct"))
    checks.require_length(frame, 20, "a unit-root test")
    most = _most_lags(len(frame))
    rows = []
    for name, values in zip(columns, checks.standardise(frame.to_numpy()).T, strict=True):
        checks.require_independent(columns[name], "ct")
        try:
            stats = adf(values, lags=_aic_lags(values, trend, most), trend=trend).stat, _phillips_perron(values, trend)
            numbers = [value for stat in stats for value in (stat, mackinnonp(stat, regression=trend))]
            numbers += _kpss(values, trend)[::2]
        except (InfeasibleTestException, ValueError, ArithmeticError) as error:
            raise DataError(f"{name} is too regular for a unit-root test. Remove it or change the sample.") from error
        adf_p, pp_p, kpss_p = numbers[1::2]
        votes = [adf_p >= 0.05, pp_p >= 0.05, kpss_p < 0.05]
        rows.append([*numbers, UNIT_ROOT if all(votes) else MIXED if any(votes) else STATIONARY])
    headings = ["ADF", "ADF p-value", "Phillips-Perron", "PP p-value", "KPSS", "KPSS p-value", "Reading"]
    return Pretests(pd.DataFrame(rows, frame.columns.rename("Series"), headings))


def _kpss(values: Array, trend: Literal["c", "ct"]) -> tuple[float, int, float]:
    """The statistic, its lags and its p-value."""
    from arch.unitroot import KPSS
    from arch.utility.exceptions import InfeasibleTestException

    # The automatic bandwidth fails or explodes for the changes of a stationary series, whose long-run variance is 0.
    with suppress(InfeasibleTestException):
        test = KPSS(values, trend=trend)
        if np.isfinite(test.stat) and test.lags <= len(values) / 4:
            return test.stat, test.lags, test.pvalue
    test = KPSS(values, trend=trend, lags=min(_bandwidth(len(values)), len(values) // 4))
    return test.stat, test.lags, test.pvalue


def _most_lags(length: int) -> int:
    return min(MAX_LAGS, length // 5, int(12 * (length / 100) ** 0.25))


def _bandwidth(length: int) -> int:
    return int(np.ceil(12 * (length / 100) ** 0.25))


def _aic_lags(values: Array, trend: str, most: int) -> int:
    free, lagged, level, change = Regression(values[:, None], most, trend).blocks()
    parts = triangle(np.hstack([free, level, *lagged, change]))[free.shape[1] + 1 :, -1]
    squares = np.cumsum(parts[::-1] ** 2)[::-1]
    return int(np.argmin(len(change) * np.log(squares) + 2 * np.arange(most + 1)))


def _phillips_perron(values: Array, trend: str) -> float:
    """The Zt statistic, with a Bartlett kernel over 12 (n / 100)^¼ lags."""
    from arch.covariance.kernel import Bartlett

    free, _, level, change = Regression(values[:, None], 0, trend).blocks()
    basis = np.linalg.qr(free).Q
    level, change = ((part - basis @ (basis.T @ part))[:, 0] for part in (level, change))
    slope = level @ change / (level @ level)
    resid = change - slope * level
    long_run = np.asarray(Bartlett(resid, bandwidth=_bandwidth(len(values)), center=False).cov.long_run).item()
    length, variance = len(resid), np.mean(resid**2)
    correction = length * (long_run - variance) / 2
    dof = length - free.shape[1] - 1
    return float((level @ change * np.sqrt(dof / length) - correction) / np.sqrt(long_run * (level @ level)))
