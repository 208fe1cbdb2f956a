"""Tables of time series from files as people save them. docs/file-formats.md lists the rules.

Bytes become sheets of text cells (`containers`, `text`, `workbook`, `stata`, `parquet`, `gretl`), a sheet gives up its
dates (`axis`, `dates`), numbers (`numbers`) and names (`headers`, `keys`) in `layout`, and `timeline` puts the result
on one index. `readings` checks that result, and falls back on a plainer reading.
"""

from ..._inputs.parsing.options import OPTIONS, AmbiguousFileError, Typo
from .limits import MAX_BYTES, MAX_CELLS, MAX_COLUMNS, MAX_ROWS
from .read import read_table
from .table import Table

__all__ = [
    "MAX_BYTES",
    "MAX_CELLS",
    "MAX_COLUMNS",
    "MAX_ROWS",
    "OPTIONS",
    "AmbiguousFileError",
    "Table",
    "Typo",
    "read_table",
]
