"""Tables laid out with spaces. Where the columns line up, a blank stays in its own column."""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator

import numpy as np

from ..._inputs.parsing.options import Reading
from ...errors import DataError
from . import limits

_WORD = re.compile(r'"[^"]*"|\S+')
_NUMERIC = re.compile(r'(?<!\S)["(]?[-+−$]?\.?\d\S*')
_LONGEST_LINE = 20 * limits.MAX_COLUMNS


def rows(lines: list[str], reading: Reading) -> Iterator[list[str]]:
    lines = [line.expandtabs().rstrip() for line in lines]
    limits.check_shape(len(lines), max(len(line.split(maxsplit=limits.MAX_COLUMNS)) for line in lines))
    if max(map(len, lines)) > _LONGEST_LINE:
        raise DataError("The file has a line far too long for a table. Save the table as CSV or xlsx.")
    is_data = [_is_data(line) for line in lines]
    data = [line for line, flag in zip(lines, is_data, strict=True) if flag]
    counts = Counter(len(_WORD.findall(line)) for line in data)
    width = counts.most_common(1)[0][0] if counts else 0
    edges = _edges(data)
    if edges is None and len(counts) > 1:
        reading.note("Some lines have fewer values than others and the columns do not line up: check the last columns.")
    for line, flag in zip(lines, is_data, strict=True):
        words = [word.strip('"') for word in _WORD.findall(line)]
        phrases = re.split(r"\s{2,}", line.strip()) if not flag else words
        full = width if edges is None else len(edges) + 1
        if len(words) == full or len(phrases) == full:
            yield words if len(words) == full else phrases
        elif edges is not None and "  " in data[0] + line:
            yield _by_position(line, edges)
        else:
            yield ["", *words] if not flag and len(words) == width - 1 else words


def _is_data(line: str) -> bool:
    count = len(_NUMERIC.findall(line))
    return count > 1 and 2 * count >= len(line.split())


def _edges(data: list[str]) -> list[float] | None:
    """The middles of the gutters that run through every line; None if numbers are left with no gutter between."""
    if not data:
        return None
    used = np.zeros(max(map(len, data)) + 1, dtype=bool)
    for line in data:
        used[: len(line)] |= np.frombuffer(line.encode("utf-32-le", "replace"), dtype=np.uint32) != ord(" ")
    bounds = np.flatnonzero(np.diff(used, prepend=False))
    edges = ((bounds[1:-1:2] + bounds[2::2]) / 2).tolist()
    for line in data:
        columns = [bisect_right(edges, match.start()) for match in _NUMERIC.finditer(line)]
        if len(set(columns)) < len(columns):
            return None
    return edges


def _by_position(line: str, edges: list[float]) -> list[str]:
    cells = [""] * (len(edges) + 1)
    for match in _WORD.finditer(line):
        column = bisect_right(edges, (match.start() + match.end()) / 2)
        cells[column] = f"{cells[column]} {match[0]}".strip(' "')
    return cells
