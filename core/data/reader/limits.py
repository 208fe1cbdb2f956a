"""How large a file may be. Each check runs before the memory that it guards is spent."""

from ...errors import DataError

MAX_BYTES = 50 * 2**20
#: For the XML of a workbook and the columns of a Parquet file, which are several times the size of the same CSV file.
MAX_UNPACKED = 300 * 2**20
MAX_CELLS = 25_000_000
#: A row or a column costs time of its own, so a narrower or shorter table counts as this wide and this long.
_LEAST_COLUMNS, _LEAST_ROWS = 10, 250
#: What the limit on cells allows at most.
MAX_ROWS = MAX_CELLS // _LEAST_COLUMNS
MAX_COLUMNS = MAX_CELLS // _LEAST_ROWS
#: Titles, headers and footnotes do not count.
SPARE_ROWS = 100
#: No more mistyped cells of one table are listed.
MOST_TYPOS = 1_000

_REMEDY = "Keep only the series and dates that you need."


def check_bytes(size: int, state: str = "", limit: int = MAX_BYTES) -> None:
    if size > limit:
        raise DataError(f"The file is larger than the limit of {limit >> 20} MB{state}. {_REMEDY}")


def check_unpacked(size: int) -> None:
    check_bytes(size, " once unpacked", MAX_UNPACKED)


def check_rows(rows: int) -> None:
    check_shape(rows, 1)


def check_shape(rows: int, columns: int) -> None:
    """For a whole sheet, with its titles and footnotes."""
    check_cells(rows - SPARE_ROWS, columns)


def check_cells(rows: int, columns: int) -> None:
    """`rows` and `columns` are as many as have been seen so far."""
    if max(rows, _LEAST_ROWS) * max(columns, _LEAST_COLUMNS) <= MAX_CELLS:
        return
    size = f"{rows:,} rows by {columns:,} columns"
    if columns < _LEAST_COLUMNS:
        size = f"{rows:,} rows, each counted as {_LEAST_COLUMNS} cells"
    elif rows < _LEAST_ROWS:
        size = f"{columns:,} columns, each counted as {_LEAST_ROWS} cells"
    raise DataError(f"The table is over the limit of {MAX_CELLS:,} cells: it has at least {size}. {_REMEDY}")
