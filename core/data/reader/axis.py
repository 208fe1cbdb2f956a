"""Where a sheet keeps its dates: in one column, in several (year, month, day), or along a row."""

import re

import numpy as np

from ..._inputs.parsing import stamps, vocabulary
from ..._inputs.parsing.dates import HEAD_ROWS, KINDS, SAMPLE, Axis, read_dates, with_centuries
from ..._inputs.parsing.options import Reading
from ..._inputs.parsing.vocabulary import says
from . import numbers, parts
from .sheet import Cells, texts

__all__ = ["HEAD_ROWS", "Axis", "along_row", "find", "in_column", "is_early_year"]

#: Dates are sought in this many columns.
_REACH = 2_000
_NUMERIC_DATE = re.compile(r"[12]\d{3}(?:[.,]\d+)?|\d{5}(?:\.0+)?|[12]\d{5}(?:\d\d)?|[01]\d\.[12]\d{3}")


def find(cells: Cells, reading: Reading) -> tuple[Axis | None, bool]:
    """The dates, and whether they run across the sheet, in which case the axis is that of ``cells.T``."""
    down = _best(cells, reading, _REACH)
    first = int(np.argmax((cells[:SAMPLE] != "").sum(axis=0) > 1))
    if down and down.distinct > 1 and (down.heading or (first in down.columns and down.distinct > 2)):
        return down, False
    across = _best(cells.T, reading, HEAD_ROWS)
    if across and across.distinct >= max(2, down.distinct if down else 0) and _heads_table(cells, across):
        return across, True
    return (down if down and (down.distinct > 1 or down.heading) else None), False


def along_row(cells: Cells, reading: Reading) -> Axis | None:
    """The dates that head a table whose first column labels its rows, such as years above a column of months."""
    for row in range(min(len(cells), HEAD_ROWS)):
        if len(line := texts(cells[row, 1:3])) == 2 and all(line) and _promising(line):
            across = in_column(cells[:HEAD_ROWS].T, row, reading)
            return across if across and across.distinct > 1 and _heads_table(cells, across) else None
        if any(numbers.parse(text).kind >= numbers.WHOLE for text in line):
            break
    return None


def _heads_table(cells: Cells, across: Axis) -> bool:
    """Whether dates along a row head the table, and are no values that look like years or names such as d1982."""
    found = across.dates.found
    if not found.all():
        beside = numbers.scan(cells[max(across.columns) + 1 :][:20, ~found])
        if (beside.values % 1 > 0).any(axis=0).sum() >= across.distinct:
            return False
    if not across.dates.bare:
        return True
    above = cells[: min(across.columns), found]
    named = len(above) > 0 and len(set(above[-1].tolist()) - {""}) == found.sum()
    if named or (found.all() and across.distinct < 3):
        return False
    return not any(np.strings.isdigit(np.strings.strip(row, " -.")).all() for row in above)


def _best(cells: Cells, reading: Reading, reach: int) -> Axis | None:
    """Among the first `reach` columns, those headed "date" or standing first win, then the one with most dates."""
    found: list[Axis] = []
    for column in range(min(reach, cells.shape[1])):
        if axis := in_column(cells, column, reading):
            found.append(axis)
            if (axis.heading and axis.distinct > 1 and not axis.yearly) or len(found) == 6:
                break
    return max(found, key=_merit, default=None)


def _merit(axis: Axis) -> tuple[bool, int, bool]:
    headed = bool(axis.heading)
    plain = headed or (axis.columns[0] == 0 and not axis.dates.bare and axis.distinct > 2)
    return plain and axis.distinct > 1, axis.distinct, headed


def in_column(cells: Cells, column: int, reading: Reading) -> Axis | None:
    """The dates that start from this column, if it holds any. A sample is tried before the whole."""
    sample = texts(cells[:SAMPLE, column])
    heading = _heading(sample, texts(cells[:HEAD_ROWS, 0]))
    if not heading and not (_promising(sample) and read_dates(sample, reading).found.any()):
        return None
    labels = texts(cells[:, column])
    notes: list[str] = []
    readable = labels
    if says(vocabulary.YEAR, heading):
        labels = with_centuries(labels, notes)
        readable = ["" if is_early_year(label) else label for label in labels]
    dates = read_dates(readable, reading, named=bool(heading))
    dates.notes.extend(notes)
    if not dates.found.any():
        return None
    numeric = all(numbers.parse(labels[row]).kind >= numbers.WHOLE for row in np.flatnonzero(dates.found)[-20:])
    axis = Axis((column,), labels, dates, heading, numeric)
    if numeric and not says(vocabulary.SURELY_TIME, heading):
        if "numbers" in reading.barred:
            return None
        # Values between 1000 and 9999 look like years, even in brackets, beside quarters, or under a heading "Q".
        trusted = len(heading) > 2 and heading.lower() != "data"
        if axis.yearly and not (_credible(axis, trusted) and (trusted or reading.frequency or _usual_years(axis))):
            return None
    if axis.yearly:
        axis = parts.with_months(cells, axis, reading)
    if axis.dates.bare and not _credible(axis, trusted=bool(heading)):
        return None
    if (axis.dates.kinds == KINDS.index("D")).any():
        axis = parts.with_clock(cells, axis)
    # A stray date or two, in a title or among the metadata, make no axis.
    rows = np.flatnonzero(axis.dates.found)
    others = sum(bool(label) for label in axis.labels[rows[0] : rows[-1] + 1]) - len(rows)
    return axis if heading or others <= len(rows) else None


def _heading(sample: list[str], margin: list[str]) -> str:
    """The column's heading, if it announces dates. "Month" in a row labelled "Frequency" is no heading."""
    for row, text in enumerate(sample[:HEAD_ROWS]):
        if text[:1].isdigit() and row + 1 < len(sample) and sample[row + 1][:1].isdigit():
            break
        if text and says(vocabulary.TIME, text) and not says(vocabulary.ATTRIBUTE, margin[row]):
            return text
    return ""


def _promising(sample: list[str]) -> bool:
    """A quick look at a few cells, which turns away nearly every column of values."""
    filled = [text for text in sample if text]
    for text in filled[:: max(1, len(filled) // 6)]:
        if _NUMERIC_DATE.fullmatch(text) if stamps.NUMBER.fullmatch(text) else stamps.may_be_date(text):
            return True
    return False


def is_early_year(label: str) -> bool:
    """Whether a cell in a column of years is one before 1000, which no other spelling of a date allows."""
    return bool(re.fullmatch(r"(?:\d{1,3}|-\d{1,6})(?:\.0)?", label))


def _usual_years(axis: Axis) -> bool:
    """Under another name, or beyond the first column, years must reach modern times in steps of 1, 5 or 10."""
    first = int(np.argmax(axis.dates.found))
    if axis.columns[0] == 0 and not (first and axis.labels[first - 1]):
        return True
    years = np.unique(axis.dates.days[axis.dates.found].astype("datetime64[D]").astype("datetime64[Y]").astype(int))
    return bool(years[-1] + 1970 >= 1800 and (len(years) < 2 or np.diff(years).min() in (1, 5, 10)))


def _credible(axis: Axis, trusted: bool) -> bool:
    """Plain numbers are dates under a `trusted` heading, or if they step through the calendar."""
    whole = [label for label in axis.labels if label.isdecimal()]
    if len(whole) > 2 and whole[0] in ("0", "1") and whole[1] == str(int(whole[0]) + 1):
        return False
    if trusted or (axis.yearly and axis.distinct == 1 and len(whole) > 1):
        return True
    kinds = axis.dates.kinds[axis.dates.found]
    kind = np.bincount(kinds).argmax()
    days = axis.dates.days[axis.dates.kinds == kind]
    steps = np.diff(days)
    steps = steps[steps != 0]
    if len(steps) < (1 if axis.columns[0] == 0 or kind == KINDS.index("Y") else 2):
        return False
    usual = np.median(steps)
    longest = 366 * (10 if axis.columns[0] == 0 and len(steps) > 2 and np.ptp(steps) < 3 else 1)
    return bool(0 < abs(usual) <= longest and np.mean(np.abs(steps - usual) <= min(3, abs(usual) / 2)) >= 0.7)
