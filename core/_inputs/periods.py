"""Frequencies and dates: what an index means, and where it has holes."""

import re
from typing import Literal, TypeAlias

import numpy as np
import pandas as pd

from ..errors import DataError

#: One of `DATED`, "fortnightly", "half-yearly", another multiple such as "5-yearly", or "undated".
Frequency: TypeAlias = str
#: A frequency, or one of its periods. Only a period says in which weeks the fortnights start.
Calendar: TypeAlias = pd.offsets.BaseOffset | pd.Period

#: Highest frequency first.
DATED: tuple[Frequency, ...] = ("daily", "weekly", "monthly", "quarterly", "annual")
_BY_CODE = dict(zip("DWMQY", DATED, strict=True))
_MULTIPLES = {"2W": "fortnightly", "6M": "half-yearly", "2Q": "half-yearly"}
_DAYS = {"D": 1.0, "W": 7.0, "M": 365.25 / 12, "Q": 365.25 / 4, "Y": 365.25}
_WEEKDAYS = ("THU", "FRI", "SAT", "SUN", "MON", "TUE", "WED")  # day 0, 1 January 1970, was a Thursday
_HOUR = 3600

#: From one trading day to the next may be this many days, as over the Lunar New Year; a longer pause is a gap.
LONGEST_CLOSURE_DAYS = 13


def frequency(index: pd.Index) -> Frequency:
    """The frequency of a ``PeriodIndex``; any other index counts rows and is "undated"."""
    return _name(index.freqstr) if isinstance(index, pd.PeriodIndex) else "undated"


def _name(freqstr: str) -> Frequency:
    code = freqstr.partition("-")[0]
    if code[:-1].isdigit() and code[-1] in "WMQY":
        return _MULTIPLES.get(code, f"{code[:-1]}-{_BY_CODE[code[-1]].replace('annual', 'yearly')}")
    return _BY_CODE.get(code, "undated")


def length(index: pd.PeriodIndex) -> float:
    """The mean length in days of a dated index's periods, by which frequencies are ranked."""
    return index.freq.n * _DAYS[index.freqstr.partition("-")[0][-1]]


def periods_per_year(index: pd.Index) -> float | None:
    """Observations a year, or None without dates. Daily data are counted, since trading calendars differ."""
    kind = frequency(index)
    if kind == "daily":
        return len(index) * 365.25 / (index.asi8[-1] - index.asi8[0] + 1)
    return None if kind == "undated" else 365.25 / length(index) * index.freq.n / _step(index)


def _step(index: pd.PeriodIndex) -> int:
    """How far apart the ordinals should be. Evenly spaced periods, such as every second quarter, set their own step."""
    ordinals = index.asi8
    if len(ordinals) > 3 and (first := ordinals[1] - ordinals[0]) > 1 and (np.diff(ordinals) == first).all():
        return int(first)
    return index.freq.n


def label(stamp: object) -> str:
    """One index value as users write it: ``1959Q1``, ``1959H1``, ``1959-01``, ``1959-01-02`` or ``row 7``."""
    if isinstance(stamp, pd.Period):
        if "W-" in stamp.freqstr:
            return str(stamp.asfreq("D", how="end"))
        if stamp.freqstr == "6M" and stamp.month in (1, 7):
            return f"{stamp.year}H{stamp.month // 6 + 1}"
        return str(stamp)
    if isinstance(stamp, pd.Timestamp):
        return str(stamp.date())
    return f"row {stamp}"


def labels(index: pd.Index) -> list[str]:
    """`label` for a whole index, quickly."""
    if isinstance(index, pd.PeriodIndex) and index.freq.n == 1:
        return (index.asfreq("D") if frequency(index) == "weekly" else index).astype(str).tolist()
    return [label(stamp) for stamp in index]


def span(index: pd.Index) -> str:
    """First and last observation, as in ``1954-07 to 1994-12``."""
    return f"{label(index[0])} to {label(index[-1])}"


def convert(index: pd.PeriodIndex, calendar: Calendar) -> pd.PeriodIndex:
    """For each period, the one of `calendar` in which it ends."""
    freq, phase = (calendar.freq, calendar.ordinal) if isinstance(calendar, pd.Period) else (calendar, 0)
    ordinals = index.asfreq(freq.base, how="end").asi8
    return pd.PeriodIndex.from_ordinals(ordinals - (ordinals - phase) % freq.n, freq=freq, name=index.name)


def to_periods(index: pd.DatetimeIndex) -> pd.Index:
    """Periods for time stamps, judged by their spacing.

    Stamps finer than a day, or twice a month, fit no period and are returned as they are.
    """
    if index.hasnans:
        raise DataError("A date is missing (NaT) from the index. Fill it in, or drop its row.")
    days, clocks = np.divmod(index.tz_localize(None).to_numpy().astype("datetime64[s]").astype(np.int64), 24 * _HOUR)
    days = days + before_midnight(days, clocks, str(index.tz).upper() in ("UTC", "ETC/UTC", "GMT", "TZUTC()"))
    steps = np.abs(np.diff(days))
    if not len(steps) or steps.min() == 0 or twice_monthly(np.sort(days)):
        return index
    daily = pd.PeriodIndex.from_ordinals(days, freq="D", name=index.name)
    if calendar := multiple(np.unique(days)):
        return convert(daily, calendar)
    shortest, typical = steps.min(), np.median(steps)
    for code, fits in (("Y", shortest > 300), ("Q", shortest > 80), ("M", shortest > 24)):
        if fits and (periods := daily.asfreq(code)).is_unique:
            return periods
    if typical >= 7:
        moves, code = week_moves(days)
        if (periods := (daily + moves[days % 7]).asfreq(code)).is_unique:
            return periods
    return daily


def week_moves(days: np.ndarray, same: np.ndarray | bool = True) -> tuple[np.ndarray, str]:
    """How to put weekly days on one weekday, one to a week, moving them least: ``days + moves[days % 7]``.

    Also gives the weekly frequency. Series change weekday or avoid holidays, so a day may move back or forward.
    `same` says which neighbours belong to one series.
    """
    weekdays, steps = days % 7, np.diff(days)
    counts, close = np.bincount(weekdays, minlength=7), np.flatnonzero(same & (np.abs(steps) < 7))

    def cost(choice: tuple[np.ndarray, str]) -> tuple[int, int]:
        moves = choice[0]
        clashes = steps[close] + moves[weekdays[close + 1]] == moves[weekdays[close]]
        return int(clashes.sum()), int(counts @ np.abs(moves))

    choices = (((end - np.arange(7) + back) % 7 - back, f"W-{_WEEKDAYS[end]}") for back in range(7) for end in range(7))
    return min(choices, key=cost)


def multiple(days: np.ndarray) -> pd.Period | None:
    """A period of the calendar that sorted days keep to, if it steps by several weeks, months or years.

    Fortnights end on the days, half-years are those of the calendar, and runs of years start with the years given.
    """
    steps = np.diff(days)
    if len(steps) < 3 or (typical := float(np.quantile(steps, 0.5, method="lower"))) < 14:
        return None
    # The first Fridays of the months are often four weeks apart, but never six times in a row.
    if typical in (14, 21) or (typical == 28 and len(steps) > 5):
        # If a holiday delays some dates, the periods end on a later weekday than the usual one.
        usual = int(np.bincount(days % 7).argmax())
        count, codes = int(typical) // 7, [f"W-{_WEEKDAYS[(usual + delay) % 7]}" for delay in range(4)]
    elif (count := round(typical / _DAYS["M"])) in (2, 4, 6):
        codes = ["M"]
    elif (count := round(typical / _DAYS["Y"])) > 1:
        codes = ["Y"]
    else:
        return None
    for code in codes:
        ordinals = pd.PeriodIndex.from_ordinals(days, freq="D").asfreq(code).asi8
        if (apart := np.diff(ordinals)).all() and not (apart % count).any():
            first = {"M": 0, "Y": ordinals[0]}.get(code, ordinals[0] - count + 1)
            return pd.Period(ordinal=first, freq=f"{count}{code}")
    return None


def twice_monthly(days: np.ndarray) -> bool:
    """Whether sorted days fall twice in every month, like the 1st and 15th, and not every fourteen days."""
    steps = np.diff(days)
    if len(steps) < 5 or steps.min() < 10 or steps.max() > 20 or np.mean(steps == 14) > 0.7:
        return False
    return bool((np.diff(days.astype("datetime64[D]").astype("datetime64[M]").astype(np.int64)[::2]) == 1).all())


def before_midnight(days: np.ndarray, clocks: np.ndarray, utc: bool) -> np.ndarray:
    """Which stamps are a local midnight held in UTC, and so belong to the next day. `clocks` are seconds of the day.

    The stamps must share one time of day, give or take summer time. Closing times do too, so more evidence is needed:
    the hours of Western Europe, or next days that are all month starts or turn Sundays into Mondays.
    """
    late = clocks >= 10 * _HOUR
    if not late.any():
        return late
    hours = np.unique(np.where(clocks == 0, 24 * _HOUR, clocks)) / _HOUR
    if hours[0] < 10 or np.ptp(hours) > 1 or (hours % 0.25).any():
        return np.zeros_like(late)
    if hours.tolist() in ([22, 23], [23, 24]):
        return late
    moved = (days + late).astype("datetime64[D]")
    weekdays = np.is_busday(moved).all() and not np.is_busday(moved - 1).all()
    month_starts = (moved == moved.astype("datetime64[M]")).all()
    return late & ((np.ptp(hours) == 1 or (utc and hours[0] > 12)) and (weekdays or month_starts))


def breaks(index: pd.Index, *, strict: bool = False) -> np.ndarray:
    """Positions i such that observations are absent between ``index[i]`` and ``index[i + 1]``.

    Weekends and holidays are no gap in daily data, unless the series is otherwise observed seven days a week.
    Nor are the periods between evenly spaced ones, unless `strict`.
    """
    kind = frequency(index)
    if kind == "undated":
        return np.empty(0, dtype=int)
    longest = index.freq.n if strict else _step(index)
    if kind == "daily" and not every_day(index):
        longest = max(longest, LONGEST_CLOSURE_DAYS)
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
        half = re.fullmatch(r"(\d{4})-?[Hh]([12])", text.strip())
        period = pd.Period(f"{half[1]}-{6 * int(half[2]) - 5:02}", "6M") if half else pd.Period(text.strip())
        if not isinstance(period, pd.Period) or not text.strip()[:4].isdigit():
            raise ValueError(text)
        return convert(pd.PeriodIndex([period.asfreq(index.freq.base, how=side)]), index[0])[0]
    except (ValueError, OverflowError):
        form = "a date such as 1960, 1960Q1 or 1960-01" if isinstance(index, pd.PeriodIndex) else "a row number"
        raise DataError(f"The sample's {side} '{text}' cannot be read. Give {form}.") from None
