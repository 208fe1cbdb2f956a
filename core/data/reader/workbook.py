"""Excel workbooks as sheets. Their extent is checked first, since the library expands a sheet to a full rectangle."""

import datetime
import io
import math
import re
import struct
from collections.abc import Iterator
from contextlib import contextmanager

from ...errors import DataError
from . import limits
from .sheet import TYPED, Sheet, from_rows

DAMAGED = "The file is damaged, protected by a password, or no workbook. Open it and save the table as CSV or xlsx."

_CELL = re.compile(rb"""<(?:\w+:)?c\s(?:[^<>]*?\s)?r\s*=\s*["']([A-Za-z]+)(\d+)["'][^<>]*(?<!/)>(?!</)""")
_ROW = re.compile(rb"""<(?:\w+:)?row\s(?:[^<>]*?\s)?r\s*=\s*["'](\d+)["'][^<>]*(?<!/)>""")
_SHARED = re.compile(rb"""\st=["']s["'][^<>]{0,200}>\s*<(?:\w+:)?v>(\d{1,9})<""")
# The DIMENSIONS record of an xls sheet: first row, rows, first column, columns.
_DIMENSIONS = re.compile(rb"\x00\x02\x0e\x00(..\x00\x00..[\x00\x01]\x00.\x00.[\x00\x01])\x00\x00", re.DOTALL)
_SMALL_AREA = 1_000_000
_SMALLEST_CELL = 6  # bytes


def check_xml(parts: dict[str, bytes]) -> None:
    """Refuse an xlsx file whose filled cells reach too far, or repeat long texts beyond the size limit."""
    sheets = [part for part in parts.values() if b"sheetData" in part]
    if sum(map(_area, sheets)) > limits.MAX_CELLS:
        raise DataError("The sheets together are too large. Copy the one that you need to a new workbook.")
    shared = b"".join(part for name, part in parts.items() if name.lower().endswith("sharedstrings.xml"))
    limits.check_rows(shared.count(b"si>") // 20)  # two tags a text, and no more texts than cells
    lengths = [len(text) for text in re.split(rb"</(?:\w+:)?si>", shared)]
    if max(lengths) > 1_000:
        used = (int(match[1]) for sheet in sheets for match in _SHARED.finditer(sheet))
        limits.check_bytes(sum(lengths[number] for number in used if number < len(lengths)), " once unpacked")


def _area(part: bytes) -> int:
    letters, rows, filled = set(), 0, 0
    for match in _CELL.finditer(part):
        letters.add(match[1])
        rows = max(rows, int(match[2][:12]))
        filled += 1
    columns = max(map(_column_number, letters), default=0)
    if not filled:  # cells may go without addresses, and then follow one another
        rows = max([part.count(b"row>") // 2, *(int(match[1][:12]) for match in _ROW.finditer(part))])
        limits.check_rows(rows)
        columns = max(len(re.findall(rb"[<:]c[ />]", row)) for row in part.split(b"row>"))
        filled = part.count(b"c>")
    _check_extent(rows, columns, filled)
    return rows * columns


def check_binary(raw: bytes) -> None:
    """Refuse an xls file whose sheets say that they reach too far."""
    for match in _DIMENSIONS.finditer(raw):
        _, rows, _, columns = struct.unpack("<IIHH", match[1])
        _check_extent(rows, columns, len(raw) // _SMALLEST_CELL)


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(letters[:6].upper()[::-1]))


def _check_extent(rows: int, columns: int, filled: int) -> None:
    if rows * columns > max(_SMALL_AREA, 20 * filled):
        raise DataError(
            f"A sheet reaches to row {rows:,} and column {columns:,} but is nearly empty, which is over the limit. "
            "Delete the far-away cells, or copy the table to a new workbook."
        )
    limits.check_shape(rows, columns)


class Workbook:
    def __init__(self, raw: bytes, unpacked_size: int) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        with _guarded():
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(raw))
        self._most_cells = unpacked_size // _SMALLEST_CELL
        sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.names = tuple(sheet.name for sheet in sheets)
        self.visible = tuple(sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible)

    def sheet(self, name: str) -> Sheet:
        with _guarded():
            sheet = self._book.get_sheet_by_name(name)
        # An xls sheet may reach further than its DIMENSIONS record says.
        _check_extent(sheet.total_height, sheet.total_width, self._most_cells)
        with _guarded():
            rows = sheet.to_python(skip_empty_area=False)
        return from_rows([_text(value) for value in row] for row in rows)


@contextmanager
def _guarded() -> Iterator[None]:
    try:
        yield
    except BaseException as error:
        # A panic in the library's Rust code derives from BaseException, and its class cannot be imported.
        if isinstance(error, Exception) or type(error).__name__ == "PanicException":
            raise DataError(DAMAGED) from None
        raise


def _text(value: object) -> str:
    if isinstance(value, float):
        return TYPED + repr(value).removesuffix(".0") if math.isfinite(value) else "#NUM!"
    if isinstance(value, datetime.datetime) and value.time() != datetime.time():
        return value.isoformat(" ", "seconds")
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    return str(value).strip()
