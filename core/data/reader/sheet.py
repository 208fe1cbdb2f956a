"""A rectangle of text cells: what every file format is turned into."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from ..._inputs.arrays import Ints
from . import limits

Cells: TypeAlias = np.ndarray[Any, Any]

#: Cells are stripped, so a leading space is free to mark a workbook's true numbers, whose decimal mark is a point.
TYPED = " "
#: Cells handled at a time, which bounds temporary arrays and Python strings.
CHUNK = 20_000


@dataclass(frozen=True)
class Sheet:
    """`cells` is (rows, columns). `widths` counts each row's fields in a text file, before padding.

    `headed` says that the first row is known to hold the names. `comments` stood above the table, and may have given
    the date at which its rows `start`.
    """

    cells: Cells
    widths: Ints
    separator: str | None = None
    headed: bool = False
    comments: str = ""
    start: pd.Period | None = None


def as_cells(texts: Any) -> Cells:
    return np.array(texts, dtype=np.dtypes.StringDType())


def from_rows(rows: Iterable[list[str]], separator: str | None = None, expected: int = 0) -> Sheet:
    """Pad rows of stripped cells to a rectangle, refusing it as soon as it, or its `expected` rows, are too large."""
    blocks, pending, widths = [], [], []
    widest = 1
    for row in rows:
        widths.append(len(row))
        if len(row) > widest:
            while row and not row[-1]:
                row.pop()
            widest = max(widest, len(row))
            limits.check_shape(max(len(widths), expected), widest)
        pending.append(row)
        if len(pending) * widest >= CHUNK:
            limits.check_shape(len(widths), widest)
            blocks.append(_padded(pending, widest))
            pending = []
    limits.check_shape(len(widths), widest)
    if pending:
        blocks.append(_padded(pending, widest))
    cells = np.empty((len(widths), widest), dtype=np.dtypes.StringDType())
    end = len(cells)
    while blocks:
        block = blocks.pop()
        cells[end - len(block) : end, : block.shape[1]] = block
        end -= len(block)
    return Sheet(cells, np.array(widths, dtype=np.int64), separator)


def _padded(rows: list[list[str]], width: int) -> Cells:
    return as_cells([row if len(row) == width else row + [""] * (width - len(row)) for row in rows])


def texts(cells: Cells) -> list[str]:
    """One row or column as plain strings."""
    return [cell.lstrip(TYPED) for cell in cells.tolist()]


def filled_down(column: list[str]) -> list[str]:
    """Each blank replaced by the text before it, as merged cells mean."""
    last = ""
    return [last := text or last for text in column]
