"""ADF, Phillips-Perron and KPSS tests of each series (from `arch`), with a plain reading."""

import warnings
from dataclasses import dataclass
from typing import Literal

import pandas as pd

from .. import inputs
from ..errors import DataError
from ..inputs import Data

UNIT_ROOT, STATIONARY, MIXED = "unit root", "stationary", "mixed"
MAX_LAGS = 24


@dataclass(frozen=True, eq=False)
class Pretests:
    """One row a series: three statistics, their p-values, and a "Reading" at 5%."""

    table: pd.DataFrame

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

    def summary(self) -> str:
        return f"{self.table.to_string()}\n{self.implication}"


def pretests(z: Data, *, trend: Literal["c", "ct"] = "c") -> Pretests:
    """ADF (lags by AIC) and Phillips-Perron test a unit root; KPSS tests stationarity."""
    from arch.unitroot import ADF, KPSS, PhillipsPerron
    from arch.utility.exceptions import InfeasibleTestException

    frame = inputs.as_frame(z)
    inputs.require_choice("trend", trend, ("c", "ct"))
    inputs.require_length(frame, 20, "a unit-root test")
    most = min(MAX_LAGS, len(frame) // 5, int(12 * (len(frame) / 100) ** 0.25))
    rows = []
    for name, values in zip(frame.columns, inputs.standardise(frame.to_numpy()).T, strict=True):
        inputs.require_independent(frame[[name]], "ct")
        try:
            with warnings.catch_warnings(action="ignore"):
                tests = ADF(values, trend=trend, max_lags=most), PhillipsPerron(values, trend=trend)
                numbers = [value for test in (*tests, KPSS(values, trend=trend)) for value in (test.stat, test.pvalue)]
        except (InfeasibleTestException, ValueError) as error:
            raise DataError(f"{name} is too regular for a unit-root test. Remove it or change the sample.") from error
        adf_p, pp_p, kpss_p = numbers[1::2]
        votes = [adf_p >= 0.05, pp_p >= 0.05, kpss_p < 0.05]
        rows.append([*numbers, UNIT_ROOT if all(votes) else MIXED if any(votes) else STATIONARY])
    columns = ["ADF", "ADF p-value", "Phillips-Perron", "PP p-value", "KPSS", "KPSS p-value", "Reading"]
    return Pretests(pd.DataFrame(rows, frame.columns.rename("Series"), columns))
