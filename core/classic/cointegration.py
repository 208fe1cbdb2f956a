"""The Engle-Granger, Phillips-Ouliaris and Johansen tests of no cointegration, from statsmodels and `arch`."""

import json
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from .. import inputs, text
from ..errors import DataError
from ..inputs import Array, Data

#: MacKinnon's p-values reach this far.
MAX_SERIES = 6
JOHANSEN_MOMENTS = Path(__file__).with_name("johansen_moments.json")


@dataclass(frozen=True)
class CointegrationTest:
    method: str
    stat: float
    pvalue: float
    detail: str
    null_hypothesis = "The series are not cointegrated."

    def summary(self) -> str:
        result = f"Statistic {text.number(self.stat)}, {text.p_equals(self.pvalue)}"
        return f"{self.method} ({self.detail})\nNull: {self.null_hypothesis}\n{result}"


def engle_granger(z: Data, *, lags: int = 4) -> CointegrationTest:
    """The ADF test of the residual from regressing the first series on a constant and the others."""
    from statsmodels.tsa.stattools import coint

    with _checked(z, lags, "Engle-Granger") as values:
        stat, pvalue, _ = coint(values[:, 0], values[:, 1:], maxlag=lags, autolag=None)
        return _result("Engle-Granger", stat, pvalue, f"constant, {lags} lags")


def phillips_ouliaris(z: Data) -> CointegrationTest:
    """The Zt test of the same residual, with a Bartlett kernel and an automatic bandwidth."""
    from arch.unitroot.cointegration import phillips_ouliaris as peer

    with _checked(z, 0, "Phillips-Ouliaris") as values:
        result = peer(values[:, 0], values[:, 1:], trend="c", test_type="zt")
        return _result("Phillips-Ouliaris", result.stat, result.pvalue, "Zt, constant, automatic bandwidth")


def johansen(z: Data, *, lags: int = 4) -> CointegrationTest:
    """The trace test of rank 0, with an unrestricted constant and `lags` lagged differences.

    The limit law depends on whether the series drift. They are taken to if a mean change is significant at 1%.
    """
    from statsmodels.tsa.vector_ar.vecm import coint_johansen

    with _checked(z, inputs.require_whole("lags", lags, 1), "Johansen") as values:
        stat = float(np.real(coint_johansen(values, 0, lags).trace_stat[0]))
        changes = np.diff(values, axis=0)
        drift = bool((np.abs(changes.mean(axis=0)) * np.sqrt(len(changes)) > 2.576 * changes.std(axis=0)).any())
        detail = f"trace, constant, {lags} lags, {'with' if drift else 'no'} drift"
        return _result("Johansen", stat, johansen_pvalue(stat, values.shape[1], drift), detail)


def johansen_pvalue(stat: float, series: int, drift: bool) -> float:
    """The tail of a gamma law with the limit's mean and variance, from scripts/johansen_moments.py."""
    from scipy.special import gammaincc

    mean, variance = _moments()["drift" if drift else "no drift"][str(series)]
    return float(gammaincc(mean**2 / variance, stat * mean / variance))


@cache
def _moments() -> dict[str, dict[str, list[float]]]:
    return json.loads(JOHANSEN_MOMENTS.read_text(encoding="utf-8"))


@contextmanager
def _checked(z: Data, lags: int, method: str) -> Iterator[Array]:
    """Standardised values; a failure inside the library becomes a `DataError`."""
    frame: pd.DataFrame = inputs.as_frame(z)
    count = frame.shape[1]
    if not 2 <= count <= MAX_SERIES:
        raise DataError(f"The {method} test takes 2 to {MAX_SERIES} series, not {count}. Add or remove some.")
    needed = (count + 1) * (inputs.require_whole("lags", lags, 0) + 1) + 20
    inputs.require_length(frame, needed, f"the {method} test", "fewer lags" if lags else "")
    inputs.require_independent(frame)
    try:
        with warnings.catch_warnings(action="ignore"):
            yield inputs.standardise(frame.to_numpy())
    except (ValueError, ArithmeticError) as error:
        raise DataError(
            f"{inputs.names(frame)} are too regular or too nearly collinear for the {method} test. Remove a series."
        ) from error


def _result(method: str, stat: float, pvalue: float, detail: str) -> CointegrationTest:
    if not np.isfinite([stat, pvalue]).all():
        raise ArithmeticError("no finite statistic")
    return CointegrationTest(method, float(stat), float(pvalue), detail)
