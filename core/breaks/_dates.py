"""The date up to which a relation is fitted: reading it, and which dates leave enough rows on both sides."""

import datetime

import numpy as np
import pandas as pd

from .._inputs import periods
from ..errors import DataError

LEAST_EARLIER, EARLIER_EACH, LEAST_LATER = 24, 8, 4


def allowed_rows(frame: pd.DataFrame) -> range:
    """The rows that may be the last of the earlier stretch."""
    return range(max(LEAST_EARLIER, EARLIER_EACH * frame.shape[1]) - 1, len(frame) - LEAST_LATER)


def last_row(index: pd.Index, date: object, allowed: range) -> int:
    """The row of `date`, or an error that names the dates allowed."""
    row = row_up_to(index, date)
    if row is not None and row in allowed:
        return row
    if row is None:
        fault = f"The date '{str(date)[:40]}' cannot be read"
    elif not 0 <= row < len(index):
        fault = f"The date {date} lies outside the sample, {periods.span(index)}"
    else:
        fault = f"The date {date} leaves too few observations {'before' if row < allowed.start else 'after'} it"
    raise DataError(f"{fault}. Choose one from {periods.span(index[allowed.start : allowed.stop])}.")


def row_up_to(index: pd.Index, date: object) -> int | None:
    """The last row up to the end of `date`: −1 before the sample, its length after it, and None for no date."""
    try:
        bound = _bound(index, date)
        if not index.is_monotonic_increasing:
            return list(index).index(bound)
        return len(index) if bound > index[-1] else int(index.searchsorted(bound, side="right")) - 1
    except (TypeError, ValueError):
        return None


def _bound(index: pd.Index, date: object) -> object:
    if isinstance(index, pd.PeriodIndex):
        if isinstance(date, datetime.date | np.datetime64):
            date = pd.Timestamp(date).date()
        if isinstance(date, pd.Period):
            date = date.end_time.date()
        # 1980.5 could be May or mid-year.
        if isinstance(date, float | np.floating) or "." in str(date):
            raise ValueError(date)
        # The quarters of a fiscal year are spelt like those of the calendar.
        if periods.frequency(index) == "quarterly" and "Q" in str(date).upper() and index.freq.n == 1:
            return pd.Period(str(date), index.freqstr)
        return periods.parse_bound(str(date), index, "end")
    if isinstance(index, pd.DatetimeIndex):
        return pd.Timestamp(str(date))
    if isinstance(date, str) and pd.api.types.is_numeric_dtype(index.dtype):
        date = float(date.removeprefix("row "))
    if date != date or isinstance(date, bool):
        raise ValueError(date)
    return date.removeprefix("row ") if isinstance(date, str) else date
