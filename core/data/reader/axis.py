"""Where a sheet keeps its dates: in one column, in several (year, month, day), or along a row."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...caching import cached_property
from . import stamps, vocabulary
from .dates import KINDS, Dates, read_dates, with_centuries
from .options import Reading
from .sheet import Cells, filled_down, texts
from .vocabulary import says

#: Titles and metadata may fill this many rows above a table.
HEAD_ROWS = 120
_SAMPLE = HEAD_ROWS + 80
_NUMERIC_DATE = re.compile(r"[12]\d{3}(?:[.,]\d+)?|\d{5}(?:\.0+)?|[12]\d{5}(?:\d\d)?|[01]\d\.[12]\d{3}")


@dataclass(frozen=True)
class Axis:
    """The dates of a sheet's rows. `labels` are the cells that they were read from, in `columns`."""

    columns: tuple[int, ...]
    labels: list[str]
    dates: Dates
    heading: str

    @cached_property
    def distinct(self) -> int:
        return len(pd.unique(self.dates.days[self.dates.found]))


def find(cells: Cells, reading: Reading) -> tuple[Axis | None, bool]:
    """The dates, and whether they run across the sheet, in which case the axis is that of ``cells.T``."""
    down = _best(cells, reading, cells.shape[1])
    first = int(np.argmax((cells[:_SAMPLE] != "").sum(axis=0) > 1))
    if down and down.distinct > 1 and (down.heading or (first in down.columns and down.distinct > 2)):
        return down, False
    across = _best(cells.T, reading, HEAD_ROWS)
    if across and across.distinct >= max(2, down.distinct if down else 0) and _heads_table(cells, across):
        return across, True
    return (down if down and (down.distinct > 1 or down.heading) else None), False


def _heads_table(cells: Cells, across: Axis) -> bool:
    """Dates along a row stand above the numbers; a row of values that look like years does not."""
    above = cells[: min(across.columns), across.dates.found]
    return not across.dates.bare or not any(np.strings.isdigit(np.strings.strip(row, " -.")).all() for row in above)


def _best(cells: Cells, reading: Reading, reach: int) -> Axis | None:
    """Among the first `reach` columns, those headed "date" or standing first win, then the one with most dates."""
    found: list[Axis] = []
    for column in range(min(reach, cells.shape[1])):
        if axis := in_column(cells, column, reading):
            found.append(axis)
            if (axis.heading and axis.distinct > 1 and not _yearly(axis)) or len(found) == 6:
                break
    return max(found, key=_merit, default=None)


def _merit(axis: Axis) -> tuple[bool, int, bool]:
    headed = bool(axis.heading)
    plain = headed or (axis.columns[0] == 0 and not axis.dates.bare and axis.distinct > 2)
    return plain and axis.distinct > 1, axis.distinct, headed


def in_column(cells: Cells, column: int, reading: Reading) -> Axis | None:
    """The dates that start from this column, if it holds any. A sample is tried before the whole."""
    sample = texts(cells[:_SAMPLE, column])
    heading = _heading(sample, texts(cells[:HEAD_ROWS, 0]))
    if not heading and not (_promising(sample) and read_dates(sample, reading).found.any()):
        return None
    labels = texts(cells[:, column])
    notes: list[str] = []
    if says(vocabulary.YEAR, heading):
        labels = with_centuries(labels, notes)
    dates = read_dates(labels, reading, named=bool(heading))
    dates.notes.extend(notes)
    if not dates.found.any():
        return None
    axis = Axis((column,), labels, dates, heading)
    if _yearly(axis):
        axis = _with_parts(cells, axis, reading)
    if axis.dates.bare and not _credible(axis):
        return None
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
        stamp = stamps.parse(text)
        if stamp and (stamp.form != "number" or _NUMERIC_DATE.fullmatch(text)):
            return True
    return False


def _yearly(axis: Axis) -> bool:
    return bool((axis.dates.kinds[axis.dates.found] == KINDS.index("Y")).all())


def _credible(axis: Axis) -> bool:
    """Plain numbers are dates under a heading that says so, or if they step through the calendar."""
    numbers = [label for label in axis.labels if label.isdigit()]
    if len(numbers) > 2 and numbers[0] in ("0", "1") and numbers[1] == str(int(numbers[0]) + 1):
        return False
    if axis.heading:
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


def _with_parts(cells: Cells, years: Axis, reading: Reading) -> Axis:
    """Years joined with a column of months or quarters, and one of days, where the sheet has them."""
    own = years.columns[0]
    start = int(np.argmax(years.dates.found))
    nearest = sorted(range(max(0, own - 12), min(cells.shape[1], own + 13)), key=lambda other: abs(other - own - 0.1))
    headings = {other: texts(cells[max(0, start - 3) : start, other]) for other in nearest[1:]}
    for other, above in headings.items():
        prefix = _part_prefix(texts(cells[start : start + _SAMPLE, other]), above, years, abs(other - own) == 1)
        if prefix is None:
            continue
        year = filled_down(
            [text if found or text else "" for text, found in zip(years.labels, years.dates.found, strict=True)]
        )
        parts = [text.removesuffix(".0") for text in texts(cells[:, other])]
        labels = [
            f"{filled.removesuffix('.0')} {prefix if part.isdigit() else ''}{part}" if part and row >= start else label
            for row, (filled, label, part) in enumerate(zip(year, years.labels, parts, strict=True))
        ]
        used: tuple[int, ...] = (own, other)
        for third, above in headings.items():
            if third != other and any(says(vocabulary.DAY, text) for text in above):
                days = texts(cells[:, third])
                if days[start].isdigit():
                    labels = [f"{label} {day}".strip() for label, day in zip(labels, days, strict=True)]
                    used += (third,)
                    break
        dates = read_dates(labels, reading, named=True)
        if dates.found.any():
            return Axis(used, labels, replace(dates, notes=years.dates.notes + dates.notes), years.heading)
    return years


def _part_prefix(sample: list[str], above: list[str], years: Axis, adjacent: bool) -> str | None:
    """What turns this column's cells into months or quarters ("" if they are already); None if they are neither."""
    filled = [text.removesuffix(".0") for text in sample if text]
    if not filled:
        return None
    spelled = [stamp for text in filled if (stamp := stamps.parse(text)) and stamp.form in ("m", "q")]
    if len(spelled) >= 0.6 * len(filled) and (len(set(spelled)) > 1 or adjacent):
        return ""
    numbers = np.array([int(text) for text in filled if text.isdecimal() and len(text) < 3])
    if len(numbers) < 0.6 * len(filled) or numbers.min() < 1 or numbers.max() > 53:
        return None
    if any(vocabulary.folded(text) in ("week", "wk") for text in above):
        return "W"
    for pattern, prefix, most in ((vocabulary.MONTH, "M", 13), (vocabulary.QUARTER, "Q", 4)):
        if numbers.max() <= most and any(says(pattern, text) for text in above):
            return prefix
    # Without a heading that says so, the numbers must count through the year, and the years repeat.
    cycles = (
        len(numbers) > 3 and np.mean(np.abs(np.diff(numbers)) == 1) > 0.6 and years.distinct <= len(years.labels) / 2
    )
    announced = any(says(vocabulary.TIME, text) for text in above)
    if not (cycles and (adjacent or announced)) or (any(above) and not announced and len(above[-1]) > 1):
        return None
    return {4: "Q", 12: "M", 13: "M"}.get(int(numbers.max()))
