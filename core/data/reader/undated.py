"""A sheet without dates: its rows are numbered."""

import re

import numpy as np
import pandas as pd

from ..._inputs import periods
from ..._inputs.arrays import Ints
from ..._inputs.parsing import stamps, vocabulary
from ..._inputs.parsing.options import NoTableError, Reading, Typo, UnreadDatesError, listed, quoted
from ..._inputs.parsing.vocabulary import says
from ...errors import DataError
from ...text import counted
from . import headers, limits, margins, numbers
from .axis import HEAD_ROWS
from .sheet import Sheet, texts

_REMEDY = "or set the frequency to undated to use the rows in the file's order, which must be oldest first."
#: A year, a number that ends in a part of the year (H30.1, 108M12), the sign for a year, or a word and a short year.
_DATE_LIKE = re.compile(
    r"(?<![\d.])(?:1[3-9]|2[0-5])\d\d(?:\d\d){0,2}(?!\d)|\d[-./MQ]\d\d?\b|\d ?[年년]|(?:[^\W\d]{3}|\.)[-'/]\d\d$"
)


def is_numbered(sheet: Sheet) -> bool:
    """Whether the first heading is "row", with no heading for dates beside it."""
    first = texts(sheet.cells[0]) if len(sheet.cells) else [""]
    return first[0] == "row" and not any(says(vocabulary.TIME, text) for text in first[1:])


def frame(sheet: Sheet, reading: Reading) -> pd.DataFrame:
    scanned = numbers.scan(sheet.cells)
    rows = _data_rows(sheet, scanned)
    numeric = np.flatnonzero(scanned.numeric(rows))
    if not len(numeric):
        raise NoTableError
    top = max(0, rows[0] - HEAD_ROWS)
    head = sheet.cells[top : rows[0]]
    row = len(head) - 1 if len(head) == 1 else 0 if sheet.headed and not top else headers.heading_row(head, (), numeric)
    names = headers.column_names(head, row, numeric)
    if row is not None:
        margins.check_widths(sheet, scanned, top + row, rows)
    if not reading.frequency and sheet.start is None:
        _ask_about_dates(sheet, scanned, names, rows)
    counter = scanned.values[rows, 0]
    counts = len(numeric) > 1 and says(vocabulary.COUNTER, names[0]) and (np.diff(counter) == 1).all()
    values = numeric[1:] if counts and numeric[0] == 0 and (names[0] or counter[0] in (0, 1)) else numeric
    table = numbers.settle(scanned, rows, values, sheet.separator, reading)
    margins.blank_codes(table, sheet.cells, reading, sheet.comments)
    if unused := [names[column] for column in np.setdiff1d(np.arange(len(names)), values) if names[column]]:
        reading.note(f"Columns left out, as they hold no series: {listed(unused, 8)}.")
    if skipped := int(scanned.kinds.any(axis=1).sum()) - len(rows) - (row is not None):
        reading.note(f"Skipped {counted(skipped, 'row')} of titles, totals or footnotes.")
    if empty := int((~scanned.kinds[rows[0] : rows[-1]].any(axis=1)).sum()):
        reading.note(f"Skipped {counted(empty, 'empty row')}. If a row stands for a missing value, write NA in it.")
    columns = headers.told_apart([names[column] or f"Column {column + 1}" for column in values], reading)
    if sheet.start is not None and reading.frequency != "undated":
        index = pd.period_range(sheet.start, periods=len(rows), name="date")
        if index[-1].year > 9999:
            raise DataError("The rows run past the year 9999 from the start date given. Set the frequency to undated.")
        reading.note(f"The dates count on from {periods.label(sheet.start)}, which the file gives as its start.")
    else:
        index = pd.RangeIndex(1, len(rows) + 1, name="row")
        reading.note("No dates were read: the rows are numbered from 1, in the file's order.")
    if (typos := scanned.typos(rows, values)) is not None:
        places = np.argwhere(typos)[: limits.MOST_TYPOS].tolist()
        reading.typos.extend(Typo(columns[column], index[row], typos[row, column]) for row, column in places)
    return pd.DataFrame(table, index, columns)


def _data_rows(sheet: Sheet, scanned: numbers.Numbers) -> Ints:
    """From the first row that is mostly numbers to the last, without empty rows, repeated headers and totals."""
    any_number = np.flatnonzero((scanned.kinds >= numbers.WHOLE).any(axis=1))
    if not len(any_number):
        raise NoTableError
    numeric = scanned.numeric(any_number)
    kinds = scanned.kinds[:, numeric]
    count, words = (kinds >= numbers.WHOLE).sum(axis=1), (kinds == numbers.TEXT).sum(axis=1)
    is_data = count > words
    if sheet.headed or is_numbered(sheet):
        is_data[0] = False
    elif _is_header(scanned, first := int(np.argmax(is_data))):
        is_data[first] = False
    if not is_data.any():
        raise NoTableError
    for row in np.flatnonzero(is_data & (scanned.kinds[:, 0] == numbers.TEXT))[-5:]:
        is_data[row] = not says(vocabulary.TOTAL, sheet.cells[row, 0])
    found = np.flatnonzero(is_data)
    if len(found) < 2:
        raise NoTableError
    # Rows of NA before the first number count too, but a header such as "x" or "y" only looks like one.
    start = found[0]
    plain = (kinds[start - 1] >= numbers.WHOLE) & (scanned.remarks[start - 1, numeric] == 0)
    if start > 1 and plain.any() and words[start - 2] == numeric.sum():  # below the header, a row with a bad cell
        start -= 1
    while start > 1 and not (words[start - 1] or count[start - 1]) and kinds[start - 2 : start].any(axis=1).all():
        if len({cell for cell in sheet.cells[start - 1].tolist() if len(cell) == 1 and cell.isalpha()}) > 1:
            break
        start -= 1
    rows = np.arange(start, found[-1] + 1)
    rows = rows[(scanned.kinds if is_numbered(sheet) else kinds)[rows].any(axis=1)]
    if start:
        repeats = [row for row in rows[count[rows] == 0] if (sheet.cells[row] == sheet.cells[start - 1]).all()]
        rows = np.setdiff1d(rows, repeats)
    return rows


def _is_header(scanned: numbers.Numbers, row: int) -> bool:
    """Whether the first row of numbers is a header all the same: a word above a number, or names like r5 and 3M."""
    kinds, remarks = scanned.kinds[row : row + 4], scanned.remarks[row : row + 4]
    if len(kinds) < 2:
        return False
    opens = not scanned.kinds[:row].any()
    if opens and ((kinds[0] == numbers.TEXT) & (kinds[1] >= numbers.WHOLE)).any():
        return True
    lettered = np.array([any(map(str.isalpha, cell)) for cell in scanned.cells[row].tolist()])
    coded = lettered & (remarks[0] > 0) & ~remarks[1:].any(axis=0)
    return bool(coded.any() and (opens or (coded | (kinds[0] < numbers.WHOLE)).all()))


def _ask_about_dates(sheet: Sheet, scanned: numbers.Numbers, names: list[str], rows: Ints) -> None:
    """Dates in an unknown spelling or layout must not pass for no dates."""
    numeric, sample = scanned.numeric(rows), rows[:: max(1, len(rows) // 50)]
    for column, name in enumerate(names):
        announced = says(vocabulary.TIME, name)
        if numeric[column]:
            values = scanned.values[rows, column]
            packed = says(vocabulary.PART_OF_YEAR, name) and len(name) > 3 and values[0] > 999
            dated = announced and (packed or says(vocabulary.SURELY_TIME, name)) and (np.diff(values) != 1).any()
        else:
            dated = _look_like_dates(texts(sheet.cells[sample, column]), announced)
        if dated:
            row = next(row for row in rows if sheet.cells[row, column])
            raise UnreadDatesError(
                f"Row {row + 1}: {quoted(sheet.cells[row, column])} under {quoted(name or f'column {column + 1}')} "
                f"cannot be read as a date. Write dates like 1959-01-31, 1959-01 or 1959Q1, {_REMEDY}"
            )
    ask_about_header(sheet, rows[0] + 3)  # a header can be taken for one of the first rows


def ask_about_header(sheet: Sheet, end: int) -> None:
    """Likewise for dates across the columns, in one of the rows before `end`."""
    for row in np.flatnonzero((sheet.cells[:end] != "").sum(axis=1) > 5)[:HEAD_ROWS]:
        words = [text for text in texts(sheet.cells[row, :100]) if numbers.parse(text).kind == numbers.TEXT]
        wide = sheet.cells.shape[1] > len(sheet.cells) and _look_like_dates(words, announced=False)
        if len(words) > 5 and (wide or headers.periods_of_year(words)):
            raise UnreadDatesError(
                f"Row {row + 1} has dates across the columns ({listed(words[1:], 3)}) that cannot be placed in the "
                f"calendar, as in a grid of days by months. Give each date a row, written like 1959-01-31, {_REMEDY}"
            )


def _look_like_dates(cells: list[str], announced: bool) -> bool:
    """Whether most cells differ and hold a year, or any digit under a heading for dates. Lone quarters are labels."""
    filled = list(filter(None, cells))
    if announced:
        parts = [stamp for stamp in stamps.parse_all(filled[:1]).values() if stamp and stamp.form in ("m", "q", "h")]
        return any(re.search(r"\d", cell) for cell in filled[:3]) and not parts
    dated = [cell for cell in filled if len(cell) <= 48 and _DATE_LIKE.search(cell)]
    return len(set(dated)) > 2 and len(dated) >= 0.6 * len(filled)
