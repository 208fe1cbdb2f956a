"""The entry point: from a file to a Table, through the right sheet."""

import os
from typing import BinaryIO

import numpy as np
import pandas as pd

from ..._inputs.parsing.options import NoTableError, Reading, UnreadDatesError, checked, listed, quoted
from ...errors import DataError
from ...text import counted
from . import containers, limits, readings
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
    fiscal_year: str | None = None,
) -> Table:
    """Read the time series in a CSV, TSV, text, Excel, Stata, Parquet or gretl file, recognised by its content.

    The layout, dates and number format are detected; an option overrules what would be detected.

    Parameters
    ----------
    source : str, path, bytes or binary file
        The file, which may be in a zip or gzip archive.
    name : str, optional
        What error messages call the file. The default is the name in its path.
    sheet : str, optional
        A sheet of a workbook, or a file in a zip archive. The default is the dated one with most numbers.
    encoding : str, optional
        Any text encoding that Python knows.
    separator : {"comma", "semicolon", "tab", "pipe", "space"}, optional
        What separates the fields of a text file.
    decimal : {"point", "comma"}, optional
        The decimal mark.
    date_order : {"dmy", "mdy", "ymd"}, optional
        The order of day, month and year in dates such as 01/02/03.
    duplicates : {"first", "last", "mean"}, optional
        What to keep where several rows fall in one period, as hourly rows do in a day.
    frequency : {"daily", "weekly", "monthly", "quarterly", "half-yearly", "annual", "undated"}, optional
        Which rows to read if the file mixes frequencies, and otherwise the periods to which its dates belong.
    fiscal_year : {"end", "start", "calendar"}, optional
        Whether a year such as 2016, with months from October to September, ends or starts in 2016.

    Returns
    -------
    Table
        The series in `data`, and in `notes` what was assumed or left out.

    Raises
    ------
    AmbiguousFileError
        If the file has several readings. Pass one of the error's `choices` as the keyword named by its `option`.
    DataError
        If the file cannot be read, or is over the size limits.

    Examples
    --------
    >>> from longrunlab import core
    >>> table = core.read_table(b"Quartal;Preis\\n2020Q1;1.234,5\\n2020Q2;1.240,0")
    >>> table
    <Table: 1 series, quarterly, 2020Q1 to 2020Q2 (2 rows): 'Preis'>
    >>> table.series("Preis").tolist()
    [1234.5, 1240.0]
    """
    reading = Reading(
        encoding,
        checked("separator", separator),
        checked("decimal", decimal),
        checked("date_order", date_order),
        checked("duplicates", duplicates),
        checked("frequency", frequency),
        fiscal_year=checked("fiscal_year", fiscal_year),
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
    opened, failures, cells = [], [], 0
    for name in [wanted] if wanted is not None and book.names else book.likely:
        reading = options.again()
        opened.append((name, book.open(name, reading), reading))
        # Compressed files in an archive may each be within the limit, and together far beyond it.
        if (cells := cells + opened[-1][1].cells.size) > limits.MAX_CELLS and len(opened) > 1:
            raise DataError(f"The sheets together are over the limit of {limits.MAX_CELLS:,} cells. Keep only one.")
    if len(opened) > 1:
        opened.sort(key=lambda entry: -_count_numbers(entry[1]))
    found: list[Table] = []
    questions: list[UnreadDatesError] = []
    for name, sheet, reading in opened:
        try:
            data = readings.best(sheet, reading)
        except NoTableError as error:
            failures.append(error)
            continue
        except UnreadDatesError as error:  # asked only if no other sheet has dates
            questions.append(error)
            continue
        except DataError:
            if found or questions:
                continue
            raise
        if len(book.names) > 1 and wanted is None:
            others = listed(other for other in book.names if other != name)
            reading.notes.insert(0, f"Read the sheet {quoted(name)}, not {others}.")
        if typos := tuple(reading.typos):
            more = f", and neither are {counted(len(typos) - 1, 'other cell')}" if len(typos) > 2 else ""
            named = "; ".join(map(str, typos[: 1 if more else 2]))
            reading.note(f"{named}{more}. Correct the file, or such a value stays missing.")
        found.append(Table(data, tuple(dict.fromkeys(reading.notes)), book.names, name or None, typos))
        if isinstance(data.index, pd.PeriodIndex):
            return found[-1]
    if questions:
        raise questions[0]
    if found:
        return found[0]
    raise failures[0] if failures else NoTableError()


def _count_numbers(sheet: Sheet) -> int:
    return int(np.strings.isdigit(np.strings.replace(np.strings.strip(sheet.cells, " -"), ".", "")).sum())
