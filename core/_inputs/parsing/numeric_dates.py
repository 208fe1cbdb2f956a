"""Dates written as plain numbers: 1959, 195901, 19590131, 1871.1, 1959.25, Excel's day counts and Unix time."""

import datetime
import re

import numpy as np

from ..arrays import Array
from .options import quoted
from .stamps import Stamp

_MONTH_FIRST = re.compile(r"(?:0?[1-9]|1[0-2])\.(?:1[6-9]|20)\d\d")
_EXCEL_ZERO = datetime.date(1899, 12, 30).toordinal()
_UNIX_ZERO = datetime.date(1970, 1, 1).toordinal()


def interpret(column: list[str], named: bool, notes: list[str]) -> list[Stamp | None]:
    """A stamp for each number, or None for all if they are no dates. `named`: dates are expected here."""
    if not column:
        return []
    column = [text.replace(",", ".") for text in column]
    if all(_MONTH_FIRST.fullmatch(text) for text in column) and (
        named or len({text[-4:] for text in column}) < len(column) / 2
    ):
        return [Stamp("M", int(text[-4:]), int(text[:-5])) for text in column]
    values = np.array(column, dtype=float).round(6)
    # Several times of one day count as that day.
    timed = named and values.min() > 10_000 and values.max() < 80_000
    steps = np.diff(np.unique(values // 1 if timed else values))
    step = float(np.median(steps)) if len(steps) else 0.0
    low, high = (1000, 9999) if named else (1200, 2200)
    yearly = (values >= low) & (values < high + 1)
    if _mostly(yearly) and 0 < step < 0.95:
        return _with_fractions(column, values, yearly, step, notes)
    if _count_days(values, steps, step, named):
        notes.append(f"Numbers such as {quoted(column[0])} were read as Excel dates.")
        return [_day(_EXCEL_ZERO, value) for value in values.tolist()]
    packed = [_packed(int(value), low, high) if value.is_integer() else None for value in values.tolist()]
    if _mostly(np.array([stamp is not None for stamp in packed])):
        return packed
    for unit in (86_400, 86_400_000):
        days = values / unit
        if named and days.min() > -40_000 and 2_000 < days.max() < 50_000:
            notes.append(f"Numbers such as {quoted(column[0])} were read as Unix time, in UTC.")
            return [_day(_UNIX_ZERO, day, "utc") for day in days.tolist()]
    return [None] * len(column)


def _mostly(mask: np.ndarray) -> bool:
    return bool(mask.mean() >= 0.75)


def _day(zero: int, days: float, zone: str = "") -> Stamp:
    date = datetime.date.fromordinal(zero + int(days // 1))
    return Stamp("D", date.year, date.month, date.day, zone, round(days % 1 * 86_400))


def _packed(value: int, low: int, high: int) -> Stamp | None:
    if low <= value <= high:
        return Stamp("Y", value)
    if 1200 <= value // 10 <= 2200 and 1 <= value % 10 <= 4:
        return Stamp("Q", value // 10, value % 10)
    if low <= value // 100 <= high and 1 <= value % 100 <= 12:
        return Stamp("pair", value // 100, value % 100, 2)
    if low <= value // 10_000 <= high and 1 <= value // 100 % 100 <= 12:
        return Stamp("D", value // 10_000, value // 100 % 100, value % 100)
    return None


def _count_days(values: Array, steps: Array, step: float, named: bool) -> bool:
    """Whether the numbers step like Excel's dates: by months, quarters or years, or by days from 1927 on."""
    if not len(steps) or values.min() < -80_000 or values.max() > 110_000:
        return False
    for shortest, longest in ((28, 31), (89, 92), (365, 366)):
        if _mostly((steps >= shortest) & (steps <= longest)) and (named or len(set(steps)) > 1):
            return True
    quarters = _mostly(np.isin(values % 10, (1, 2, 3, 4)))
    daily = len(steps) > 9 and 20_000 < values.max() < 55_000 and (_mostly(steps == 1) or _mostly(steps == 7))
    return bool(values.max() > 10_000 and not (quarters and step == 1) and (daily or (named and values.min() > 366)))


def _with_fractions(
    column: list[str], values: Array, yearly: np.ndarray, step: float, notes: list[str]
) -> list[Stamp | None]:
    years = values.astype(int)
    fraction = (values - years).round(6)
    hundredths = (fraction * 100).round(4)
    written = np.array([int(text.partition(".")[2][:3] or 0) for text in column])
    if np.isin(hundredths[yearly], (10, 20, 30, 40)).all():
        form, parts, meaning = "Q", hundredths // 10, "year.quarter"
    elif np.isin(hundredths[yearly], range(1, 13)).all():
        form, parts, meaning = "M", hundredths, "year.month, in which .1 is October"
    elif np.isin(written[yearly], range(1, 13)).all() and 9 in written:
        # A spreadsheet turns 1959.10 into 1959.1: only its neighbours tell October from January.
        around = np.stack([np.roll(written, 1), np.roll(written, -1)])
        october = (written == 1) & np.isin(around, (9, 11)).any(axis=0) & (around != 2).all(axis=0)
        form, parts, meaning = "M", np.where(october, 10, written), "year.month"
    elif abs(step - 1 / 4) < 0.01 or abs(step - 1 / 12) < 0.01:
        form, count = ("Q", 4) if step > 0.2 else ("M", 12)
        parts, meaning = np.floor(fraction * count + 0.25) + 1, "fractions of a year"
    else:
        return [None] * len(column)
    notes.append(f"Dates such as {quoted(column[min(1, len(column) - 1)])} were read as {meaning}.")
    rows = zip(years.tolist(), parts.tolist(), yearly.tolist(), strict=True)
    return [Stamp(form, year, int(part)) if fits else None for year, part, fits in rows]
