"""Frequencies and dates: what an index means, and where it has holes."""

from typing import Literal

import numpy as np
import pandas as pd

from .errors import DataError

Frequency = Literal["daily", "weekly", "monthly", "quarterly", "annual", "undated"]

#: Highest frequency first.
DATED: tuple[Frequency, ...] = ("daily", "weekly", "monthly", "quarterly", "annual")
_BY_CODE: dict[str, Frequency] = dict(zip("DWMQY", DATED, strict=True))
_PER_YEAR = {"weekly": 365.25 / 7, "monthly": 12.0, "quarterly": 4.0, "annual": 1.0}

#: A trading calendar may skip this many days for a weekend plus holidays; a longer pause is a gap.
LONGEST_CLOSURE_DAYS = 7


def frequency(index: pd.Index) -> Frequency:
    """The frequency of a ``PeriodIndex``; any other index counts rows and is "undated"."""
    if not isinstance(index, pd.PeriodIndex):
        return "undated"
    return _BY_CODE.get(index.freqstr.partition("-")[0], "undated")


def periods_per_year(index: pd.Index) -> float | None:
    """Observations a year, or None without dates. Daily data are counted, since trading calendars differ."""
    kind = frequency(index)
    if kind == "daily":
        return len(index) * 365.25 / (index.asi8[-1] - index.asi8[0] + 1)
    return _PER_YEAR.get(kind)


def label(stamp: object) -> str:
    """One index value as users write it: ``1959Q1``, ``1959-01``, ``1959-01-02`` or ``row 7``."""
    if isinstance(stamp, pd.Period):
        return str(stamp).split("/")[-1]
    if isinstance(stamp, pd.Timestamp):
        return str(stamp.date())
    return f"row {stamp}"


def labels(index: pd.Index) -> list[str]:
    """`label` for a whole index, quickly."""
    if isinstance(index, pd.PeriodIndex):
        return (index.asfreq("D") if frequency(index) == "weekly" else index).astype(str).tolist()
    return [label(stamp) for stamp in index]


def span(index: pd.Index) -> str:
    """First and last observation, as in ``1954-07 to 1994-12``."""
    return f"{label(index[0])} to {label(index[-1])}"


def to_periods(index: pd.DatetimeIndex) -> pd.Index:
    """Periods for time stamps, judged by their spacing. Stamps finer than a day are returned as they are."""
    days = index.tz_localize(None).to_numpy().astype("datetime64[D]").astype(np.int64)
    steps = np.abs(np.diff(days))
    if not len(steps) or steps.min() == 0:
        return index
    shortest = steps.min()
    typical = np.median(steps)
    weekly = "W-" + index[-1].day_name()[:3].upper()
    for code, fits in (("Y", shortest > 300), ("Q", shortest > 80), ("M", shortest > 24), (weekly, typical >= 7)):
        if fits and (periods := index.tz_localize(None).to_period(code)).is_unique:
            return periods
    return index.tz_localize(None).to_period("D")


def breaks(index: pd.Index) -> np.ndarray:
    """Positions i such that observations are absent between ``index[i]`` and ``index[i + 1]``.

    Weekends and holidays are no gap in daily data, unless the series is otherwise observed seven days a week.
    """
    kind = frequency(index)
    if kind == "undated":
        return np.empty(0, dtype=int)
    longest = LONGEST_CLOSURE_DAYS if kind == "daily" and not every_day(index) else 1
    return np.flatnonzero(np.diff(index.asi8) > longest)


def every_day(index: pd.PeriodIndex) -> bool:
    """Whether a daily index covers all seven days of the week about equally."""
    counts = np.bincount(index.asi8 % 7, minlength=7)
    return bool(counts.min() > 0.5 * counts.max())


def parse_bound(text: str, index: pd.Index, side: Literal["start", "end"]) -> pd.Period | int:
    """A typed sample bound at the index's frequency: ``1960`` starts in its first period and ends in its last."""
    try:
        if not isinstance(index, pd.PeriodIndex):
            return int(text.removeprefix("row "))
        period = pd.Period(text.strip())
        if not isinstance(period, pd.Period) or not text.strip()[:4].isdigit():
            raise ValueError(text)
        return period.asfreq(index.freq, how=side)
    except (ValueError, OverflowError):
        form = "a date such as 1960, 1960Q1 or 1960-01" if isinstance(index, pd.PeriodIndex) else "a row number"
        raise DataError(f"The sample's {side} '{text}' cannot be read. Give {form}.") from None
