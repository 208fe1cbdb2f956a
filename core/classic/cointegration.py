"""The Engle-Granger, Phillips-Ouliaris and Johansen tests of no cointegration.

The statistics equal those of statsmodels and `arch`, whose tables give the first two p-values. Their test functions are
not called: statsmodels gives up on a tight fit, and `arch` swaps the warning filters, which is not safe among threads.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from .. import text
from .._inputs import Array, Data, checks
from ..errors import DataError
from ..results import HypothesisTest
from . import trace
from .dickey_fuller import adf

#: MacKinnon's p-values reach this far.
MAX_SERIES = 6
JOHANSEN_MOMENTS = trace.MOMENTS
#: pandas swaps the warning filters while it looks up a frame's types, so threads take turns at that.
READING = threading.Lock()


@dataclass(frozen=True)
class CointegrationTest(HypothesisTest):
    """A test of no cointegration. `detail` gives its settings in words, and `lags` those used, if it has any.

    `gap` is the combination of the series that the test found most stable, standardised.
    """

    method: str
    stat: float
    pvalue: float
    detail: str
    nobs: int = 0
    lags: int | None = None
    gap: pd.Series | None = field(default=None, compare=False)
    null_hypothesis = "The series are not cointegrated."
    _figure = "classic.tested_gap"

    def summary(self) -> str:
        """The test as text."""
        result = f"Statistic {text.number(self.stat)}, {text.p_equals(self.pvalue)}"
        return f"{self.method} ({self.detail})\nNull: {self.null_hypothesis}\n{result}"


def engle_granger(z: Data, *, lags: int | None = 4) -> CointegrationTest:
    """The ADF test of the residual from regressing the first series on a constant and the others.

    Parameters
    ----------
    z : DataFrame or array
        Two to six series, one a column.
    lags : int or None
        Lagged differences, from 0. None chooses them for the series' VAR, by Hannan and Quinn's criterion.

    Returns
    -------
    CointegrationTest
        The p-value is MacKinnon's. With 0, 1 or automatic lags it is corrected for the sample's length and for drift.

    Examples
    --------
    >>> from longrunlab import core
    >>> rates = core.dataset("GS10", "TB3MS")
    >>> core.engle_granger(rates, lags=None).rejects_at(0.05)
    True
    """
    from statsmodels.tsa.adfvalues import mackinnonp

    with checked(z, lags, "the Engle-Granger test") as frame:
        gap, count = _residual(frame), frame.shape[1]
        system = trace.Regression(checks.standardise(frame.to_numpy()), 0)
        # Lags chosen on the residual alone would favour those that happen to make it look stationary.
        used = system.with_chosen_lags().lags if lags is None else int(lags)
        try:
            test = adf(gap, lags=used, trend="n")
        except DataError as error:
            raise ArithmeticError from error
        # Two or more fixed lags make the test cautious in short samples by themselves.
        scale = _short_sample_scale(count, test.nobs, system.drift) if lags is None or lags < 2 else 1
        pvalue = mackinnonp(test.stat * scale, "c", count)
        detail = f"constant, {lags_in_words(used, lags is None)}"
        return _result("Engle-Granger", test.stat, pvalue, detail, test.nobs, used, pd.Series(gap, frame.index))


def phillips_ouliaris(z: Data) -> CointegrationTest:
    """The Zt test of the same residual, with a Bartlett kernel and an automatic bandwidth.

    Parameters
    ----------
    z : DataFrame or array
        Two to six series, one a column.

    Returns
    -------
    CointegrationTest
        The p-value is from `arch`.

    Examples
    --------
    >>> from longrunlab import core
    >>> rates = core.dataset("GS10", "TB3MS")
    >>> core.phillips_ouliaris(rates).rejects_at(0.05)
    True
    """
    from arch.covariance.kernel import Bartlett
    from arch.unitroot._phillips_ouliaris import phillips_ouliaris_pval

    with checked(z, 0, "the Phillips-Ouliaris test") as frame:
        gap, length = _residual(frame), len(frame)
        trace.triangle(np.column_stack([gap[:-1], gap[1:]]))
        squares = gap[:-1] @ gap[:-1]
        root = gap[:-1] @ gap[1:] / squares
        covariance = Bartlett(gap[1:] - root * gap[:-1], center=False).cov
        bias = (length - 1) * np.asarray(covariance.one_sided_strict).item() / squares
        stat = (root - 1 - bias) / np.sqrt((length - 1) / length * np.asarray(covariance.long_run).item() / squares)
        pvalue = phillips_ouliaris_pval(stat, "zt", "c", frame.shape[1])
        detail = "Zt, constant, automatic bandwidth"
        return _result("Phillips-Ouliaris", stat, pvalue, detail, length - 1, None, pd.Series(gap, frame.index))


def johansen(z: Data, *, lags: int | None = 4) -> CointegrationTest:
    """The trace test of rank 0, with an unrestricted constant.

    The limit law depends on whether the series drift. They are taken to if a mean change is significant at 1%.

    Parameters
    ----------
    z : DataFrame or array
        Two to six series, one a column.
    lags : int or None
        Lagged differences, from 0. None chooses them for the series' VAR, by Hannan and Quinn's criterion.

    Returns
    -------
    CointegrationTest
        The statistic is as other programs print it. The p-value has Reinsel and Ahn's small-sample correction.

    Examples
    --------
    >>> from longrunlab import core
    >>> rates = core.dataset("GS10", "TB3MS")
    >>> core.johansen(rates, lags=None).rejects_at(0.05)
    True
    """
    with checked(z, lags, "the Johansen test") as frame:
        model = trace.Regression(checks.standardise(frame.to_numpy()), int(lags or 0))
        model = model.with_chosen_lags() if lags is None else model
        detail = f"trace, constant, {lags_in_words(model.lags, lags is None)}, {'with' if model.drift else 'no'} drift"
        vector = model.canonical[1][:, 0]
        gap = pd.Series(checks.standardise(model.values @ vector * np.copysign(1, vector[0])), frame.index)
        return _result("Johansen", model.trace[0], model.pvalues[0], detail, model.nobs, model.lags, gap)


def johansen_pvalue(stat: float, series: int, drift: bool) -> float:
    """The p-value of a trace statistic in the limit, with an unrestricted constant and no small-sample correction.

    Parameters
    ----------
    stat : float
        The trace statistic.
    series : int
        The number of series less the rank under the null, from 1 to 6.
    drift : bool
        Whether the series drift.

    Examples
    --------
    >>> from longrunlab import core
    >>> round(core.classic.cointegration.johansen_pvalue(15.49, 2, drift=True), 2)
    0.05
    """
    return trace.limit_pvalue(stat, series, "drift" if drift else "no drift")


def lags_in_words(lags: int, automatic: bool) -> str:
    """``1 lag``, or ``3 lags chosen by Hannan-Quinn``."""
    return f"{text.counted(lags, 'lag')}{' chosen by Hannan-Quinn' * automatic}"


@contextmanager
def checked(
    z: Data, lags: int | None, purpose: str, seasons: int = 1, *, fewest_series: int = 2
) -> Iterator[pd.DataFrame]:
    """The series, if they suit `purpose`. A singular design inside the block becomes a `DataError`."""
    with READING:
        frame = checks.as_frame(z)
    count = frame.shape[1]
    if not fewest_series <= count <= MAX_SERIES:
        raise DataError(
            f"T{purpose[1:]} takes {fewest_series} to {MAX_SERIES} series, not {count}. Add or remove some."
        )
    fewest = 1 if lags is None else checks.require_whole("lags", lags, 0)
    remedy = ("0 lags" if fewest == 1 else "fewer lags") * (len(frame) >= trace.needed(count, 0, seasons))
    checks.require_length(frame, trace.needed(count, fewest, seasons), purpose, remedy)
    checks.require_independent(frame)
    _require_no_lagged_copy(frame)
    with singular(frame, purpose):
        yield frame


@contextmanager
def singular(frame: pd.DataFrame, purpose: str) -> Iterator[None]:
    """A singular design inside the block becomes a `DataError`."""
    try:
        with np.errstate(divide="raise", invalid="raise", over="raise"):
            yield
    except (ArithmeticError, np.linalg.LinAlgError) as error:
        if frame.shape[1] == 1:
            raise DataError(f"{checks.names(frame)} follows exactly from its past. Choose another series.") from error
        raise DataError(
            f"{checks.names(frame)} are too regular or too nearly collinear for {purpose}: some combination of them "
            "follows exactly from their past. Remove a series."
        ) from error


def _require_no_lagged_copy(frame: pd.DataFrame) -> None:
    values = checks.standardise(frame.to_numpy())
    for shift in range(1, min(trace.MAX_LAGS, len(values) // 4) + 1):
        late, early = (part - part.mean(axis=0) for part in (values[shift:], values[:-shift]))
        sizes = np.outer(np.sum(late**2, axis=0), np.sum(early**2, axis=0))
        copies = (late.T @ early) ** 2 > (1 - 1e-13) * sizes + 1e-13
        np.fill_diagonal(copies, False)
        if copies.any():
            copy, original = frame.columns[np.argwhere(copies)[0]]
            raise DataError(
                f"{copy} is {original} lagged by {text.counted(shift, 'period')}, so the design is singular and "
                "there is nothing to test. Remove one of them."
            )


def _short_sample_scale(count: int, nobs: int, drift: bool) -> float:
    """The limit's 5% value over MacKinnon's for this length. Drift turns one regressor into a trend."""
    from statsmodels.tsa.adfvalues import mackinnoncrit

    return mackinnoncrit(count, "c")[1] / mackinnoncrit(count - drift, "ct" if drift else "c", nobs)[1]


def _residual(frame: pd.DataFrame) -> Array:
    """The standardised residual of the first series on a constant and the others."""
    values = checks.standardise(frame.to_numpy())
    basis = np.linalg.qr(values[:, 1:]).Q
    return checks.standardise(values[:, 0] - basis @ (basis.T @ values[:, 0]))


def _result(
    method: str, stat: float, pvalue: float, detail: str, nobs: int, lags: int | None, gap: pd.Series
) -> CointegrationTest:
    if not np.isfinite([stat, pvalue]).all():
        raise ArithmeticError("no finite statistic")
    return CointegrationTest(method, float(stat), float(pvalue), detail, nobs, lags, gap)
