"""What surrounds and interrupts the numbers: titles, repeated headers, totals, footnotes and faulty rows."""

import re

import numpy as np
import pandas as pd

from ..._inputs import Array
from ..._inputs.arrays import Ints
from ..._inputs.parsing import vocabulary
from ..._inputs.parsing.options import Reading, listed, quoted
from ..._inputs.parsing.vocabulary import says
from ...errors import DataError
from ...text import counted
from .axis import Axis, is_early_year
from .numbers import BLANK, TEXT, WHOLE, Numbers
from .sheet import Cells, Sheet, texts

_MOST_TABLES = 5_000
_CODES = (-99.99, -999.0, -999.9, -999.99, -9999.0, -99999.0)


def sections(numbers: Numbers, axis: Axis, turned: bool) -> list[Ints]:
    """The dated rows, cut wherever a new header, or a title over dates that start again, begins another table."""
    dated = axis.dates.found.copy()
    has_number = (numbers.kinds >= WHOLE).any(axis=1)
    if not (dated & has_number).any():
        return []
    # A date in the title block has no numbers beside it, and the header follows it.
    first = int(np.argmax(dated & has_number))
    has_text = (numbers.kinds == TEXT).any(axis=1)
    if not turned and len(above := np.flatnonzero(has_text[:first] & ~dated[:first])):
        dated[: above[-1]] = False
    rows = np.flatnonzero(dated)
    if turned:
        return [rows]
    numeric = numbers.numeric(rows)
    days = axis.dates.days[rows]
    # Where the dates turn back to some that were seen before.
    steps = np.sign(np.diff(days, prepend=days[0]))
    restarts = pd.Index(days).duplicated() & (steps * np.sign(steps.sum()) < 0)
    cuts = []
    for gap in np.flatnonzero(np.diff(rows) > 1).tolist():
        between = slice(rows[gap] + 1, rows[gap + 1])
        words = (numbers.kinds[between] == TEXT)[:, numeric].sum(axis=1)
        below = (numbers.kinds[rows[gap + 1]] > BLANK)[numeric].sum()
        headed = (2 * words > max(below, 1)).any()
        labels = [label for label in axis.labels[between] if label and not is_early_year(label)]
        titled = any(not says(vocabulary.TOTAL, label) for label in labels)
        if (headed and len(words) > 1) or ((headed or titled) and restarts[gap + 1]):
            cuts.append(gap + 1)
    if len(cuts) >= _MOST_TABLES:
        raise DataError(f"The file stacks more than {_MOST_TABLES:,} tables. Keep only those that you need.")
    return np.split(rows, cuts)


def account(
    numbers: Numbers, axis: Axis, tables: list[Ints], headers: set[int | None], turned: bool, reading: Reading
) -> None:
    """Note every row that was left out. One with numbers and a date that cannot be read is an error."""
    rows = np.concatenate(tables)
    left_out = np.ones(len(axis.labels), dtype=bool)
    left_out[[*rows.tolist(), *(row for row in headers if row is not None)]] = False
    inside = np.zeros(len(left_out), dtype=bool)
    for table in tables:
        inside[table[0] : table[-1]] = True
    has_number = (numbers.kinds >= WHOLE) @ numbers.numeric(rows)
    shapes = {_shape(axis.labels[row]) for row in (rows[0], rows[-1])}
    unit = "column" if turned else "row"
    undated, early, remarks = [], [], 0
    header = min((row for row in headers if row is not None), default=-1)
    reading.kept.append(len(rows))
    for row in np.flatnonzero(left_out).tolist():
        label = axis.labels[row]
        if has_number[row] and row > header and _is_early(axis, row):
            early.append(label)
        elif has_number[row]:
            looks_dated = re.search(r"\d", label) and (inside[row] or _shape(label) in shapes)
            summary = says(vocabulary.TOTAL, label) or (says(vocabulary.SPAN, label) and _shape(label) not in shapes)
            if looks_dated and not summary:
                raise DataError(
                    f"{unit.capitalize()} {row + 1}: {quoted(label)} cannot be read as a date. "
                    f"Correct it{' or the date order' if reading.date_order else ''}, or delete the {unit}."
                )
            if row > rows[0] or (label and not turned):
                undated.append(label or f"{unit} {row + 1}")
            if not summary and (row > rows[0] or (row > header and not turned and not label[:1].isalpha())):
                reading.dropped.append(label or f"{unit} {row + 1}")
        elif label or numbers.kinds[row].any():
            remarks += 1
    if undated:
        reading.note(f"Left out {counted(len(undated), unit)} with numbers but no date: {listed(undated)}.")
    if early:
        reading.note(f"Left out {counted(len(early), unit)} with a year before 1000: {listed(early)}.")
    if remarks and not turned:
        reading.note(f"Skipped {counted(remarks, 'row')} of titles, descriptions or footnotes.")


def _is_early(axis: Axis, row: int) -> bool:
    """Whether the row's year is before 1000, and is no slip such as 199 between 1989 and 1991."""
    if not (is_early_year(axis.labels[row]) and says(vocabulary.YEAR, axis.heading)):
        return False
    around = [int(label) for label in axis.labels[max(row - 1, 0) : row + 2 : 2] if re.fullmatch(r"\d{4}", label)]
    return len(around) < 2 or abs(around[0] - around[1]) != 2


def _shape(label: str) -> str:
    return re.sub(r"[^\W\d]+", "a", re.sub(r"\d", "9", label))


def check_widths(sheet: Sheet, numbers: Numbers, header: int, rows: Ints) -> None:
    """Numbers beyond the header's last field mean that a separator fell inside a value."""
    width = sheet.widths[header]
    if sheet.separator in (None, "space") or not width:
        return
    if len(long := rows[(numbers.kinds[rows, width:] >= WHOLE).any(axis=1)]):
        raise DataError(
            f"Row {long[0] + 1} has {sheet.widths[long[0]]} fields but the header has {width}. "
            f"Put numbers that contain a {sheet.separator} in quotes, or give every column a name."
        )


def blank_codes(values: Array, cells: Cells, reading: Reading, comments: str = "") -> None:
    """Codes such as -99.99 become NaN if the file's preamble says that they mean "missing"; else they get a note."""
    if not np.nanmin(values, initial=0) <= max(_CODES):
        return
    lines = [*comments.split("\n"), *(" ".join(texts(row[:20])) for row in cells[:40])]
    said = " ".join(line for line in lines if "missing" in line.lower())
    declared = {float(code) for code in re.findall(r"-9{2,}(?:\.9+)?", said)}
    for code in sorted({*declared, *_CODES}):
        if count := int((found := values == code).sum()):
            if code in declared:
                values[found] = np.nan
                reading.note(f"{code:g} was read as missing, as the file says.")
            else:
                reading.note(
                    f"{code:g} ({counted(count, 'cell')}) was kept as a number. If it means missing, delete it."
                )


def title(head: Cells) -> str:
    """The last paragraph above a header."""
    lines = "\n".join(" ".join(filter(None, texts(row[:20]))) for row in head[-12:])
    return lines.strip().rpartition("\n\n")[2]


def series_name(head: Cells) -> str:
    """A name for a table whose columns are months: the one that its metadata give, if any."""
    for row in head:
        label, *rest = texts(row[:2])
        if any(rest) and says(vocabulary.NAME_ROW, label):
            return rest[0]
    return "Value"
