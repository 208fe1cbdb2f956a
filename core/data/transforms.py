"""Level, log, difference, log difference and year-on-year percent."""

from typing import Literal

import numpy as np
import pandas as pd

from .._inputs import periods, require_choice
from ..errors import DataError

Transform = Literal["level", "log", "diff", "logdiff", "yoy"]

LABELS: dict[str, str] = {
    "level": "Level",
    "log": "Log",
    "diff": "Difference",
    "logdiff": "Log difference",
    "yoy": "Year-on-year %",
}
_NAMES = {"level": "{}", "log": "log {}", "diff": "Δ {}", "logdiff": "Δ log {}", "yoy": "{} (% on year)"}
_UNITS = {"level": "{}", "log": "log", "diff": "change", "logdiff": "log change", "yoy": "% on a year earlier"}


def transformed_name(name: str, transform: str) -> str:
    return _NAMES[transform].format(name)


def plain_name(label: str, transform: str) -> str:
    """The name from which `transformed_name` made a label, or nothing if it made no such label.

    Parameters
    ----------
    label, transform : str

    Examples
    --------
    >>> plain_name("log real wage", "log"), plain_name("CPI inflation", "yoy")
    ('real wage', '')
    """
    before, after = _NAMES[transform].split("{}")
    return label[len(before) : len(label) - len(after)] if label.startswith(before) and label.endswith(after) else ""


def transformed_units(units: str, transform: str) -> str:
    return _UNITS[transform].format(units)


def apply(series: pd.Series, transform: str) -> tuple[pd.Series, pd.Series]:
    """The transformed series, and for each date that it cannot have, the date of the value at fault.

    `series` has a row for every period, with NaN in gaps. A value that cannot be transformed (a log of zero) gives NaN
    and is reported instead of raised, since it matters only if the sample includes it.
    """
    require_choice("transform", transform, tuple(LABELS))
    values, here = series.to_numpy(float), np.arange(len(series))
    before = _year_earlier(series) if transform == "yoy" else here - 1
    culprit = np.full(len(values), -1)
    if transform in ("log", "logdiff"):
        culprit = np.where(values <= 0, here, -1)
        values = np.log(np.where(values > 0, values, np.nan))
    if transform in ("diff", "logdiff", "yoy"):
        earlier = np.where(before >= 0, values[before], np.nan)
        if transform == "yoy":
            culprit = np.where(earlier <= 0, before, -1)
            values = 100 * (values / np.where(earlier > 0, earlier, np.nan) - 1)
        else:
            culprit = np.where(before >= 0, np.maximum(culprit, culprit[before]), -1)
            values = values - earlier
    faulty = culprit >= 0
    return pd.Series(values, series.index, name=series.name), pd.Series(culprit[faulty], series.index[faulty])


def refusal(series: pd.Series, transform: str, position: int) -> DataError:
    """The error for a value that `apply` reported."""
    what = "a percentage change from it has no meaning" if transform == "yoy" else "it has no logarithm"
    return DataError(
        f"{series.name} is {series.iloc[position]:g} at {periods.label(series.index[position])}, so {what}. "
        "Use its level or difference, or a sample in which it is positive."
    )


def earliest_row(series: pd.Series, transform: str, row: int) -> int:
    """The first row from which the transformed value in `row` is made.

    Parameters
    ----------
    series : pandas.Series
    transform : str
    row : int

    Examples
    --------
    >>> earliest_row(pd.Series([1.0, 2.0, 4.0]), "diff", 2)
    1
    """
    return max(int(_year_earlier(series)[row]) if transform == "yoy" else row - int("diff" in transform), 0)


def _year_earlier(series: pd.Series) -> np.ndarray:
    """Each row's position a year earlier, or a negative number. Daily data use the last day on or before it."""
    kind = periods.frequency(series.index)
    if kind == "undated":
        raise DataError(f"{series.name} has no dates, so it has no year-on-year change. Use a difference instead.")
    if kind != "daily":
        if (lag := round(365.25 / periods.length(series.index))) == 0:
            raise DataError(f"{series.name} is {kind}, so it has no year-on-year change. Use a difference instead.")
        return np.arange(len(series)) - lag
    target = (series.index.to_timestamp() - pd.DateOffset(years=1)).to_period("D")
    return np.searchsorted(series.index.asi8, target.asi8, side="right") - 1
