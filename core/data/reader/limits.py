"""How large a file may be. Each check runs before the memory that it guards is spent."""

from ...errors import DataError

MAX_BYTES = 50 * 2**20
MAX_ROWS = 200_000
MAX_COLUMNS = 2_000
#: A full table within MAX_BYTES has no more cells than this, so only sparse ones exceed it.
MAX_CELLS = MAX_BYTES // 2
#: Titles, headers and footnotes do not count towards MAX_ROWS.
SPARE_ROWS = 100

_REMEDY = "Keep only the series and dates that you need."


def check_bytes(size: int, state: str = "") -> None:
    if size > MAX_BYTES:
        raise DataError(f"The file is larger than the limit of {MAX_BYTES >> 20} MB{state}. {_REMEDY}")


def check_rows(rows: int) -> None:
    if rows > MAX_ROWS:
        raise DataError(f"The table has more than the limit of {MAX_ROWS:,} rows. {_REMEDY}")


def check_shape(rows: int, columns: int) -> None:
    """For a whole sheet, with its titles and footnotes."""
    check_rows(rows - SPARE_ROWS)
    if columns > MAX_COLUMNS:
        raise DataError(f"The table has more than the limit of {MAX_COLUMNS:,} columns. {_REMEDY}")
    check_cells(rows, columns)


def check_cells(rows: int, columns: int) -> None:
    if rows * columns > MAX_CELLS:
        raise DataError(f"The table would spread over {rows:,} rows and {columns:,} columns: too large. {_REMEDY}")
