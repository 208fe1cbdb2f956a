"""Comments at the top of a text file, and the start date that JMulTi's files give in place of a date column."""

import re

import pandas as pd

from ..._inputs.parsing import stamps
from . import numbers

_BLOCK = re.compile(r"^[ \t]*+/\*.*?\*/", re.DOTALL | re.MULTILINE)
_MARK = re.compile(r"(?:#+|%+|//+|!+|\*+(?= |$))")
_START = re.compile(r"^[ \t]*+< ?([12]\d{3}[ .:]?[QMH]?\d{0,2}) ?>[ \t,;]*$", re.IGNORECASE | re.MULTILINE)
#: Comments are sought in this many characters.
_REACH = 100_000


def strip(text: str) -> tuple[str, str, pd.Period | None]:
    """The text with its opening comments blanked, so that lines keep their numbers; those comments; the start date."""
    head, said, start, last = text[:_REACH], [], None, None

    def blanked(block: re.Match[str]) -> str:
        said.append(block[0])
        return "\n" * block[0].count("\n")

    closed, end, rest = head.rpartition("*/")
    head = _BLOCK.sub(blanked, closed + end) + rest
    if declared := _START.search(head):
        start, head = _period(declared[1]), head[: declared.start()] + head[declared.end() :]
    lines = head.split("\n")
    for row, line in enumerate(map(str.strip, lines)):
        if _MARK.match(line):
            said.append(line)
            last, lines[row] = (row, line) if re.search(r"\w", line) else last, ""
        elif line:
            if last and (header := _as_header(last[1], line)):
                lines[last[0]] = header
            break
    return ("\n".join(lines) + text[_REACH:] if said or start else text), "\n".join(said), start


def _as_header(comment: str, below: str) -> str:
    """The last comment, if it has a name for each field of the line below it: ``# year gdp``, or ``% change,GDP``."""
    bare = _MARK.sub("", comment, 1).strip()
    for mark in "\t;|,":
        if mark in below and mark in comment.rstrip(mark) and comment.count(mark) == below.count(mark):
            is_name = comment[0] in "%*" or bare.startswith(mark) or bare.startswith("of ")
            return comment if is_name else bare if _has_number(below.split(mark)) else ""
    return bare if len(bare.split()) == len(below.split()) and _has_number(below.split()) else ""


def _has_number(cells: list[str]) -> bool:
    return any(numbers.parse(cell.strip(' "')).kind >= numbers.WHOLE for cell in cells[:50])


def _period(text: str) -> pd.Period | None:
    """``1980 Q1``, ``1980 M1`` or ``1980``. ``1980.1`` is a quarter and ``1980.01`` a month."""
    stamp = stamps.parse(text.replace(".", ":"))
    if stamp is None or stamp.form == "number":
        return pd.Period(text, "Y") if len(text) == 4 else None
    form = stamp.form if stamp.form != "pair" else "Q" if stamp.c == 1 and stamp.b <= 4 else "M"
    freq, months = {"M": ("M", 1), "Q": ("Q", 3), "H": ("6M", 6)}.get(form, ("Y", 12))
    month = (max(stamp.b, 1) - 1) * months + 1
    return pd.Period(year=stamp.a, month=month, freq="M").asfreq(freq) if month <= 12 else None
