"""From a sheet with dates to blocks of named, dated values: wide, long, year-by-month, turned or stacked."""

import re
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from ..._inputs import Array
from ..._inputs.arrays import Ints
from ..._inputs.parsing import vocabulary
from ..._inputs.parsing.dates import KINDS
from ..._inputs.parsing.options import FREQUENCY_NAMES, AmbiguousFileError, NoTableError, Reading, listed, quoted
from ..._inputs.parsing.vocabulary import says
from . import axis as axes
from . import fiscal, headers, keys, margins, numbers
from .axis import HEAD_ROWS, Axis
from .sheet import Cells, Sheet, texts

_SIDE_BY_SIDE = "Tables side by side were each read with their own dates."


@dataclass(frozen=True)
class Block:
    """Rows of `values` (rows, names), each with a date (`kinds`, `days`, `clocks`) and a position in `series_names`.

    `typos`, if there are any, has the shape of `values` and the text of the mistyped cells.
    """

    kinds: Ints
    days: Ints
    series: Ints
    series_names: list[str]
    names: list[str]
    values: Array
    title: str = ""
    clocks: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.int64))
    typos: np.ndarray | None = None

    def __post_init__(self) -> None:
        if not len(self.clocks):
            object.__setattr__(self, "clocks", np.zeros_like(self.days))

    def rows(self, keep: np.ndarray) -> "Block":
        if keep.all():
            return self
        fields = ("kinds", "days", "clocks", "series", "values", "typos")
        return replace(self, **{name: own[keep] for name in fields if (own := getattr(self, name)) is not None})


@dataclass(frozen=True)
class _Header:
    """The sheet's `row` that gave each column's name, and the lines `above` it."""

    row: int | None
    names: list[str]
    above: Cells


def blocks(sheet: Sheet, axis: Axis, turned: bool, reading: Reading) -> list[Block]:
    """Every table on the sheet. `turned` says that the dates run along a row."""
    result: list[Block] = []
    if not turned and (before := _table_before(sheet.cells, axis, reading)):
        reading.note(_SIDE_BY_SIDE)
        cells, edge = sheet.cells.copy(), min(axis.columns)
        result += blocks(replace(sheet, cells=sheet.cells[:, :edge]), *before, reading)
        cells[:, :edge] = ""
        sheet = replace(sheet, cells=cells)
    following: tuple[Axis, bool] | None = axis, turned
    while following:
        axis, turned = following
        if axis.dates.doubt:
            raise axis.dates.doubt
        if turned:
            reading.note("Dates run across the columns, so each row was read as a series.")
            sheet = replace(sheet, cells=sheet.cells.T, widths=np.zeros(sheet.cells.shape[1], dtype=np.int64))
        reading.notes.extend(axis.dates.notes)
        edge, following = (sheet.cells.shape[1], None) if turned else _next_table(sheet.cells, axis, reading)
        if following:
            reading.note(_SIDE_BY_SIDE)
        result += _stacked(replace(sheet, cells=sheet.cells[:, :edge]), axis, turned, reading)
        sheet = replace(sheet, cells=sheet.cells[:, edge:])
    return result


def _table_before(cells: Cells, axis: Axis, reading: Reading) -> tuple[Axis, bool] | None:
    """A table to the left of the best dates that has its own, and whether it is turned."""
    edge = min(axis.columns)
    if edge < 2 or not (_has_numbers(cells, axis, 1, edge) and _has_numbers(cells, axis, max(axis.columns) + 1, None)):
        return None
    other, turned = axes.find(cells[:, :edge], reading)
    if other and _once_each(other) and (turned or min(other.columns) == 0):
        spaced = not any(cells[:, edge - 1].tolist())
        if spaced or (not turned and other.heading and _disagree(axis, other)):
            return other, turned
    return None


def _next_table(cells: Cells, axis: Axis, reading: Reading) -> tuple[int, tuple[Axis, bool] | None]:
    """Where the next table to the right starts, with its axis counted from there and whether it is turned."""
    own, first = axis.columns[0], int(np.argmax(axis.dates.found))
    sample, above = texts(cells[first]), texts(cells[first - 1]) if first else [""] * cells.shape[1]
    for column in range(max(axis.columns) + 2, cells.shape[1] - 1):
        heading = above[column]
        twin = bool(heading) and heading == above[own] and bool(axis.heading)
        worded = numbers.parse(sample[column]).kind == numbers.TEXT
        blank = not (sample[column - 1] or above[column - 1])
        spaced = blank and not any(cells[:, column - 1].tolist()) and any(cells[: first + 50, column].tolist())
        if not (twin or worded or spaced or says(vocabulary.YEAR, heading)):
            continue
        if (other := axes.in_column(cells[:, column:], 0, reading)) and _once_each(other):
            if worded and not other.dates.bare:
                sure = not heading or bool(other.heading) or not sample[column - 1]
            else:
                sure = (spaced or _disagree(axis, other)) and (says(vocabulary.SURELY_TIME, heading) or not heading)
            found = (other, False) if (twin or sure) and _has_numbers(cells, other, column + 1, column + 3) else None
        else:
            across = axes.along_row(cells[:, column:], reading) if worded or not sample[column] else None
            found = (across, True) if across else None
        if found and _has_numbers(cells, axis, max(axis.columns) + 1, column):
            return column, found
    return cells.shape[1], None


def _has_numbers(cells: Cells, axis: Axis, start: int, end: int | None) -> bool:
    first = int(np.argmax(axis.dates.found))
    part = cells[first : first + 50, start:end]
    return bool(part.size and (numbers.scan(part).kinds >= numbers.WHOLE).any())


def _once_each(axis: Axis) -> bool:
    return bool(axis.distinct > max(1, 0.9 * axis.dates.found.sum()))


def _disagree(one: Axis, other: Axis) -> bool:
    """Whether two columns of dates drift apart by over a year, as a release date or a fiscal year would not."""
    gaps = (one.dates.days - other.dates.days)[one.dates.found & other.dates.found]
    return bool(len(gaps) and np.ptp(gaps) > 400)


def _stacked(sheet: Sheet, axis: Axis, turned: bool, reading: Reading) -> list[Block]:
    scanned = numbers.scan(sheet.cells, skip=axis.columns)
    sections = margins.sections(scanned, axis, turned)
    if not sections:
        raise NoTableError("The file has dates but no numbers beside them. Check the separator, or add the series.")
    result, top, headed = [], 0, set()
    header = None
    for rows in sections:
        if scanned.numeric(rows).any():
            top = max(top, rows[0] - HEAD_ROWS)
            header = _header(sheet, scanned, axis, rows, top, header, turned)
            result.append(_block(sheet, scanned, axis, rows, header, turned, reading))
            headed.add(header.row)
        top = rows[-1] + 1
    if not result:
        raise NoTableError
    margins.account(scanned, axis, sections, headed, turned, reading)
    return result


def _header(
    sheet: Sheet, scanned: numbers.Numbers, axis: Axis, rows: Ints, top: int, previous: _Header | None, turned: bool
) -> _Header:
    """The header between row `top` and a table's `rows`. A table without one shares that of the `previous` table."""
    head, numeric = sheet.cells[top : rows[0]], np.flatnonzero(scanned.numeric(rows))
    if turned:
        return _Header(None, headers.row_names(head, numeric), head)
    row = headers.heading_row(head, axis.columns, numeric)
    if row is None:
        return replace(previous, above=head) if previous else _Header(None, [""] * head.shape[1], head)
    margins.check_widths(sheet, scanned, top + row, rows)
    return _Header(top + row, headers.column_names(head, row, numeric), head[:row])


def _block(
    sheet: Sheet, scanned: numbers.Numbers, axis: Axis, rows: Ints, header: _Header, turned: bool, reading: Reading
) -> Block:
    """One table: its columns sorted into keys, values and the rest."""
    headings, numeric = header.names, np.flatnonzero(scanned.numeric(rows))
    kinds, days, clocks = axis.dates.kinds[rows], axis.dates.days[rows], axis.dates.clocks[rows]
    spare = {c for c in numeric.tolist() if not turned and _is_spare(headings[c], scanned.values[rows, c], days)}
    values = [column for column in numeric.tolist() if column not in spare] or numeric.tolist()
    rest = np.setdiff1d(np.arange(len(headings)), [*numeric, *axis.columns])
    worded = (scanned.kinds[np.ix_(rows, rest)] > numbers.BLANK).any(axis=0)
    when, others = days * len(KINDS) + kinds, [] if "keys" in reading.barred else rest[worded].tolist()
    key_columns, series, series_names = keys.find(scanned, rows, when, headings, values, others, bool(np.ptp(clocks)))
    if key_columns:
        _report_keys([headings[column] or f"column {column + 1}" for column in key_columns], when, kinds, reading)
    values = [column for column in values if column not in key_columns]
    if worded.any() or any(says(vocabulary.IDENTIFIER, headings[column]) for column in values):
        spare.update(keys.attributes(scanned, rows, series, headings, values))
        values = [column for column in values if column not in spare]
    if not values:
        raise NoTableError
    names = [headings[column] or f"Column {column + 1}" for column in values]
    if header.row is not None and (nameless := [f"Column {column + 1}" for column in values if not headings[column]]):
        reading.note(f"Numbers without a heading were named by their position: {listed(nameless)}.")
    foldable = (kinds == KINDS.index("Y")).all() and "months" not in reading.barred
    if within := headers.periods_of_year(names) if foldable else None:
        reading.guesses["months"] = f"Reading {listed(names[position] for position in within[1])} as one series"
        lost = [column for position, column in enumerate(values) if position not in within[1]]
        if len(strangers := [headings[c] for c in lost if not says(vocabulary.TOTAL, headings[c])]) >= len(within[1]):
            reading.swallowed.extend(strangers)
        spare.update(lost)
        values = [values[position] for position in within[1]]
    unused = [c for c in sorted({*spare, *rest.tolist()} - {*values, *key_columns}) if headings[c]]
    if unused and not turned:
        reading.note(f"Columns left out, as they hold no series: {listed((headings[c] for c in unused), 8)}.")
    table = numbers.settle(scanned, rows, np.array(values), sheet.separator, reading)
    margins.blank_codes(table, sheet.cells.T if turned else sheet.cells, reading, sheet.comments)
    if len(values) == 1 and key_columns and not within:
        names = [""]
    typos = scanned.typos(rows, np.array(values))
    block = Block(kinds, days, series, series_names, names, table, margins.title(header.above), clocks, typos)
    if within:
        parts, name = np.array(list(within[1].values())), margins.series_name(header.above)
        block = _unfolded(block, within[0], parts, name, axis.labels[rows[0]], reading)
    return block


def _report_keys(headings: list[str], when: Ints, kinds: Ints, reading: Reading) -> None:
    """Note the columns that sort rows into series. One that is headed like a part of the date needs consent."""
    unread = [heading for heading in headings if says(vocabulary.PART_OF_YEAR, heading)]
    if unread and kinds.min() >= KINDS.index("M") and not reading.frequency:
        raise AmbiguousFileError(
            f"The column {quoted(unread[0])} looks like a part of the date, but cannot be placed in the calendar. "
            "Write dates like 1959-01 or 1959Q1, or choose what to do.",
            "frequency",
            {
                FREQUENCY_NAMES[KINDS[kinds.min()]]: "Make a series for each of its values",
                "undated": "Keep the rows in order, without dates",
            },
        )
    reading.note(f"Long layout: the rows were sorted into series by {listed(headings)}.")
    if len(pd.unique(when)) == len(when):
        reading.guesses["keys"] = f"Sorting the rows into series by {listed(headings)}"


def _is_spare(heading: str, values: Array, days: Ints) -> bool:
    """Whether a numeric column only counts the rows, or repeats a part of the date."""
    if re.fullmatch(r"|Unnamed: 0|index|obs|row|#|(?:s\.? ?)?n[or]\.?", heading, re.IGNORECASE):
        return bool(values[0] in (0, 1) and (np.diff(values) == 1).all())
    if not says(vocabulary.TIME, heading):
        return False
    dates = days.astype("datetime64[D]")
    months = dates.astype("datetime64[M]")
    count = months.astype(np.int64)
    parts = (count // 12 + 1970, count % 12 + 1, count % 12 // 3 + 1, (dates - months).astype(np.int64) + 1)
    return any((values == part).all() for part in parts)


def _unfolded(block: Block, kind: str, parts: Ints, name: str, year: str, reading: Reading) -> Block:
    """A year in each row and a month or quarter in each column, as one series. `year` is one as written."""
    reading.note(f"A table of years by {'months' if kind == 'M' else 'quarters'} was read as one series.")
    count = 12 if kind == "M" else 4
    offsets = (parts - 1) * (12 // count)
    if (first := fiscal.first_part(np.zeros_like(parts), parts, count, split=False)) > 1:
        moves, note = fiscal.shifts(parts, first, count, year, reading)
        offsets += 12 * moves
        reading.notes.extend(filter(None, [note]))
    elif fiscal.is_split(year):
        reading.note(fiscal.unplaced(year))
    months = block.days.astype("datetime64[D]").astype("datetime64[M]")[:, None] + offsets
    days = months.ravel().astype("datetime64[D]").astype(np.int64)
    return replace(
        block,
        kinds=np.full(len(days), KINDS.index(kind)),
        days=days,
        clocks=np.zeros_like(days),
        series=np.repeat(block.series, len(parts)),
        names=["" if any(block.series_names) else name],
        values=block.values.reshape(-1, 1),
        typos=None if block.typos is None else block.typos.reshape(-1, 1),
    )
