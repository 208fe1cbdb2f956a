"""The entry point: from a file to a Table, through the right sheet."""

import os
from dataclasses import replace
from typing import BinaryIO

import numpy as np
import pandas as pd

from ...errors import DataError
from . import axis, containers, layout, timeline, undated
from .options import NoTableError, Reading, checked, listed, quoted
from .sheet import Sheet
from .table import Table


def read_table(
    source: str | os.PathLike[str] | bytes | BinaryIO,
    *,
    name: str = "",
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    duplicates: str | None = None,
    frequency: str | None = None,
) -> Table:
    """Read the series in a CSV, TSV, text, xlsx or xls file, recognised by its content.

    `name` is what error messages call the file. Options left at None are detected; `OPTIONS` lists their values, and
    `encoding` may be any that Python knows. Raises `AmbiguousFileError` where the user must choose, and `DataError`
    for a file that cannot be read.
    """
    reading = Reading(
        encoding,
        checked("separator", separator),
        checked("decimal", decimal),
        checked("date_order", date_order),
        checked("duplicates", duplicates),
        checked("frequency", frequency),
    )
    if not name and isinstance(source, str | os.PathLike):
        name = os.path.basename(source)
    try:
        return _from_book(containers.open_book(containers.load(source)), sheet, reading)
    except DataError as error:
        if name:
            error.args = (f"{name}: {error}",)
        raise


def _from_book(book: containers.Book, wanted: str | None, options: Reading) -> Table:
    """The sheet asked for; otherwise the one with most numbers, with dated ones first."""
    if wanted is not None and book.names and wanted not in book.names:
        raise DataError(f"There is no sheet {wanted!r}. Choose one of {listed(book.names, 12)}.")
    opened = []
    for name in [wanted] if wanted is not None and book.names else book.likely:
        reading = replace(options, notes=[])
        opened.append((name, book.open(name, reading), reading))
    if len(opened) > 1:
        opened.sort(key=lambda entry: -_count_numbers(entry[1]))
    found: list[Table] = []
    failures = []
    for name, sheet, reading in opened:
        try:
            data = _from_sheet(sheet, reading)
        except NoTableError as error:
            failures.append(error)
            continue
        except DataError:
            if found:
                continue
            raise
        if len(book.names) > 1 and wanted is None:
            others = listed(other for other in book.names if other != name)
            reading.notes.insert(0, f"Read the sheet {quoted(name)}, not {others}.")
        found.append(Table(data, tuple(dict.fromkeys(reading.notes)), book.names, name or None))
        if isinstance(data.index, pd.PeriodIndex):
            return found[-1]
    if found:
        return found[0]
    raise failures[0] if failures else NoTableError()


def _count_numbers(sheet: Sheet) -> int:
    return int(np.strings.isdigit(np.strings.replace(np.strings.strip(sheet.cells, " -"), ".", "")).sum())


def _from_sheet(sheet: Sheet, reading: Reading) -> pd.DataFrame:
    if not sheet.cells.size:
        raise NoTableError
    if reading.frequency != "undated" and not undated.is_numbered(sheet):
        found, turned = axis.find(sheet.cells, reading)
        if found:
            return timeline.frame(layout.blocks(sheet, found, turned, reading), reading)
    return undated.frame(sheet, reading)
