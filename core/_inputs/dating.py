"""The dates in an index, however they are written, and the check that they run forward without gaps.

Rows are never reordered: a difference or lag taken before the call would still have the wrong sign or direction.
"""

import numpy as np
import pandas as pd

from ..errors import DataError, GapError
from . import periods

GAP_REMEDY = "Interpolate it, or use the longest unbroken stretch."
_DATE_TYPES = ("date", "datetime", "datetime64", "period")
_DATE_NAMES = ("date", "year", "time", "period", "month", "quarter", "yyyymm", "yyyymmdd")
_FIRST_YEAR, _LAST_YEAR = 1500, 2200
_ROW_NUMBERS = " If the index only numbers the rows, drop it with reset_index(drop=True)."


def dated_index(index: pd.Index, subject: str) -> pd.Index:
    """Periods for time stamps, date objects or dates in text. Any other index is returned as it is."""
    if isinstance(index, pd.RangeIndex | pd.MultiIndex):
        return index
    dates = _as_dates(index, subject)
    if dates is None:
        return index
    if dates.hasnans:
        raise DataError(f"Row {dates.isna().argmax()} of {subject} has no date. Give it one, or remove the row.")
    return periods.to_periods(dates) if isinstance(dates, pd.DatetimeIndex) else dates


def require_time_order(index: pd.Index, subject: str) -> None:
    """Refuse an index from `dated_index` that runs backward, repeats a date or skips one."""
    if isinstance(index, pd.MultiIndex):
        for level in range(index.nlevels):
            dates = dated_index(index.get_level_values(level), subject)
            _require_rising(dates if _is_time(dates) else _numeric_dates(dates), subject, strictly=False)
    elif _is_time(index):
        _require_rising(index, subject, strictly=True)
        if len(holes := periods.breaks(index)):
            _refuse_gap(subject, *(periods.label(index[holes[0] + step]) for step in (0, 1)))
    elif (numbers := _numeric_dates(index)) is not None:
        _require_rising(numbers, subject, strictly=False)
        steps = np.diff(numbers)
        if numbers[-1] < _LAST_YEAR and steps.min() == 1 and steps.max() > 1:
            _refuse_gap(subject, *(f"{numbers[np.argmax(steps > 1) + step]:.0f}" for step in (0, 1)))


def holds_dates(column: pd.Series) -> bool:
    """Whether a column is of dates. Numbers count only if they look like dates and the column is named so."""
    values = pd.Index(column)
    named = str(column.name).strip().lower() in _DATE_NAMES
    return (named and _numeric_dates(values) is not None) or _as_dates(values, str(column.name)) is not None


def _is_time(index: pd.Index) -> bool:
    return isinstance(index, pd.PeriodIndex | pd.DatetimeIndex | pd.TimedeltaIndex)


def _as_dates(index: pd.Index, subject: str) -> pd.Index | None:
    if isinstance(index, pd.PeriodIndex | pd.DatetimeIndex):
        return index
    if pd.api.types.is_numeric_dtype(index.dtype):
        return None
    values = index.astype(object)
    kind = pd.api.types.infer_dtype(values)
    if kind not in _DATE_TYPES:
        return _from_text(values, subject) if kind in ("string", "mixed", "mixed-integer") else None
    try:
        return pd.PeriodIndex(values) if kind == "period" else pd.DatetimeIndex(values)
    except (TypeError, ValueError):
        raise DataError(f"The dates of {subject} mix frequencies or time zones. Convert them to one.") from None


def _from_text(index: pd.Index, subject: str) -> pd.DatetimeIndex | None:
    # The parser needs pyarrow's compute functions, which are slow to import.
    from .parsing.dates import read_dates
    from .parsing.options import Reading

    texts = [str(text).strip() for text in index]
    if _numbers(index) is not None:
        return None
    dates = read_dates(texts, Reading())
    if 2 * dates.found.sum() <= len(texts):
        return None
    remedy = "Convert them with pd.to_datetime and a format."
    if not dates.found.all():
        raise DataError(f"Among the dates of {subject}, {texts[dates.found.argmin()]!r} is none. Correct or remove it.")
    if dates.doubt:
        raise DataError(f"The dates of {subject} do not show which number is the day and which the month. {remedy}")
    stamps = pd.DatetimeIndex(dates.days.astype("datetime64[D]"), name=index.name)
    if stamps.is_unique or not index.is_unique:
        return stamps
    # Labels that differ on one day hold a time of day.
    clocks = pd.Series(texts).str.extract(r"(?i)(?<![\d:+-])(\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m)?)")[0]
    times = pd.DatetimeIndex(pd.to_datetime(clocks, format="mixed", errors="coerce"))
    return stamps if times.hasnans else (stamps + (times - times.normalize())).rename(index.name)


def _numbers(index: pd.Index) -> np.ndarray | None:
    try:
        return None if index.dtype.kind in "mM" else index.to_numpy(float, na_value=np.nan)
    except (TypeError, ValueError):
        return None


def _numeric_dates(index: pd.Index) -> pd.Index | None:
    """The labels' whole parts, if all are dates such as 1959, 1959.25, 195901 or 19590131, or Unix times."""
    if isinstance(index, pd.RangeIndex) and index.start == 0:
        return None
    numbers = _numbers(index)
    if numbers is None or not len(numbers):
        return None
    low, high = numbers.min(), numbers.max()
    years = any(low >= _FIRST_YEAR * unit and high < _LAST_YEAR * unit for unit in (1, 10, 100, 10_000))
    # The fraction is dropped because 1959.10, for October, is less than 1959.9.
    return pd.Index(np.floor(numbers)) if years or high > 1e8 else None


def _require_rising(dates: pd.Index | None, subject: str, *, strictly: bool) -> None:
    if dates is None or (dates.is_monotonic_increasing and (dates.is_unique or not strictly)):
        return
    doubt = "" if _is_time(dates) else _ROW_NUMBERS
    if dates.is_monotonic_decreasing and dates[0] != dates[-1]:
        raise DataError(
            f"The dates of {subject} are out of order: they run newest first. Reverse the rows, as with data[::-1], "
            f"before taking any difference or lag.{doubt}"
        )
    row = int(np.argmax(dates[1:] <= dates[:-1] if strictly else dates[1:] < dates[:-1]))
    before, after = (periods.label(date) if _is_time(dates) else f"{date:.0f}" for date in dates[row : row + 2])
    raise DataError(
        f"The dates of {subject} repeat or are out of order: {after} follows {before}. "
        f"Sort them as dates, oldest first.{doubt}"
    )


def _refuse_gap(subject: str, before: str, after: str) -> None:
    raise GapError(f"{subject}: no observations between {before} and {after}. {GAP_REMEDY}")
