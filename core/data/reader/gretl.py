"""gretl's XML data files (.gdt) as sheets, with a date column made from the file's start and frequency."""

import datetime
import re
from dataclasses import dataclass, field, replace
from itertools import chain
from xml.parsers import expat

import numpy as np
import pandas as pd

from ..._inputs import periods
from ..._inputs.parsing.options import Reading
from ..._inputs.parsing.vocabulary import TIME, says
from ...errors import DataError
from . import limits
from .sheet import TYPED, Sheet, from_rows

GRETL = re.compile(rb"(?:\xef\xbb\xbf)?\s*(?:<[?!][^<]*+)*?<(?:!DOCTYPE )?gretldata\b")
_DAMAGED = "The gretl file is damaged. Open it in gretl and export it as CSV."
_DEEPEST = 8
_FINITE = re.compile(r"[-+]?(?:\d{1,40}\.?\d{0,40}|\.\d{1,40})(?:[eE](?:-\d{1,3}|\+?[01]?\d{1,2}))?", re.ASCII)


@dataclass
class _File:
    """What the parser has seen. `attributes` holds those of the last element of each kind."""

    attributes: dict[str, dict[str, str]] = field(default_factory=dict)
    names: list[str] = field(default_factory=list)
    rows: list[str] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)
    strings: dict[str, list[str]] = field(default_factory=dict)
    text: list[str] = field(default_factory=list)
    depth: int = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.depth += 1
        self.attributes[tag] = attributes
        self.text.clear()
        if self.depth > _DEEPEST or len(self.attributes) > 100:
            raise DataError(_DAMAGED)
        if tag == "variable" and attributes.get("role") != "scalar":
            self.names.append(attributes.get("name", ""))
        declared = int(attributes.get("count", 0)) if tag == "observations" else 0
        limits.check_shape(max(declared, len(self.rows)), len(self.names))

    def end(self, tag: str) -> None:
        self.depth -= 1
        if tag == "obs":
            self.rows.append("".join(self.text))
            self.labels.append(self.attributes[tag].get("label", "").strip())
        elif tag == "valstrings":
            words = re.findall(r'"((?:[^"\\]|\\.)*+)"', "".join(self.text))
            self.strings[self.attributes[tag].get("owner", "")] = [word[:200].strip() for word in words]


def sheet(raw: bytes, reading: Reading) -> Sheet:
    try:
        file = _parse(raw, reading.encoding)
        root, count = file.attributes["gretldata"], len(file.rows)
        if root.get("binary", "false") != "false":
            raise DataError("The gretl file keeps its numbers in a second, binary file. Save it as .gdt or CSV.")
        if count != int(file.attributes["observations"].get("count", count)):
            raise DataError(_DAMAGED)
        margins = _margins(file, root, reading)
        body = ([*(column[row] for column in margins.values()), *_values(file, row)] for row in range(count))
        return replace(from_rows(chain([[*margins, *file.names]], body)), headed=True)
    except DataError:
        raise
    except (expat.ExpatError, LookupError, ValueError, ArithmeticError):
        raise DataError(_DAMAGED) from None


def _parse(raw: bytes, encoding: str | None) -> _File:
    def refuse_definitions(name: str, system: str | None, public: str | None, internal: bool) -> None:
        # Entities and default attributes can blow a small file up without bound. gretl never writes any.
        if internal:
            raise DataError("The file defines XML entities of its own, which gretl files never do. Export it as CSV.")

    declared = re.match(rb"""[^>]*encoding=["']([\w-]+)""", raw[:200])
    try:
        text = raw.decode(encoding or (declared[1].decode() if declared else "utf-8"))
    except UnicodeDecodeError:  # early versions wrote Latin-1 without saying so
        text = raw.decode("latin-1")
    file, parser = _File(), expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = refuse_definitions
    parser.StartElementHandler, parser.EndElementHandler = file.start, file.end
    parser.CharacterDataHandler = file.text.append
    parser.Parse(text.lstrip("\ufeff \r\n"), True)
    return file


def _values(file: _File, row: int) -> list[str]:
    cells = file.rows[row].split(maxsplit=len(file.names))
    if len(cells) != len(file.names):
        raise DataError(f"Observation {row + 1} does not have one value for each of the {len(file.names)} variables.")
    missing = file.attributes["observations"].get("missval")
    result = []
    for name, cell in zip(file.names, cells, strict=True):
        if cell == missing or not _FINITE.fullmatch(cell):
            result.append("NA" if cell == missing else cell)
        else:
            result.append(file.strings[name][int(float(cell)) - 1] if name in file.strings else TYPED + cell)
    return result


def _margins(file: _File, root: dict[str, str], reading: Reading) -> dict[str, list[str]]:
    """The columns that say when each row was observed and, in a panel, of which unit."""
    count, kind, frequency = len(file.rows), root.get("type"), root.get("frequency", "1")
    if kind == "time-series":
        if all(re.match(r"\d{4}[-/]\d\d[-/]\d\d", label) for label in file.labels):
            return {"date": file.labels}
        if dates := _dates(root.get("startobs", ""), frequency, count):
            return {"date": dates}
    if kind == "stacked-time-series":
        panel, length = file.attributes.get("panel-info", {}), int(frequency)
        if count % length or "skip-padding" in panel:
            return {}
        dates = _dates(panel.get("time-start", ""), panel.get("time-frequency", ""), length)
        units = (
            {}
            if panel.get("group-names") in file.strings
            else {"id": [f"unit {row // length + 1}" for row in range(count)]}
        )
        if not dates and not any(says(TIME, name) for name in file.names):
            reading.note(f"The file is a panel: {count // length:,} units of {length:,} rows each follow one another.")
        return units | ({"date": dates * (count // length)} if dates else {})
    return {"label": file.labels} if any(file.labels) else {}


def _dates(start: str, frequency: str, count: int) -> list[str]:
    """Labels from `start` on; none if the file only numbers its observations."""
    frequency = frequency.removeprefix("special:")
    by_day = frequency in ("5", "6", "7", "52")
    if by_day and re.fullmatch(r"[5-9]\d{5}", start):  # a panel counts its days from the year 1
        start = datetime.date.fromordinal(int(start)).isoformat()
    if by_day and re.fullmatch(r"\d{4}[-/]\d\d[-/]\d\d", start):
        first, steps = np.datetime64(start.replace("/", "-")), np.arange(count)
        if frequency == "52":
            return (first + 7 * steps).astype(str).tolist()
        return np.busday_offset(first, steps, weekmask=("1" * int(frequency)).ljust(7, "0")).astype(str).tolist()
    found = re.fullmatch(r"([12]\d{3})(?:[:.](\d\d?))?", start)
    code = {"1": "Y", "2": "6M", "4": "Q", "12": "M", "10": "10Y"}.get(frequency)
    if not (found and code):
        return []
    part = int(found[2] or 1)
    if code == "M" and start.endswith(".1"):  # 1970.10, written as a number
        part = 10
    first = pd.Period(f"{found[1]}-01", "M").asfreq(code, how="start") + (part - 1)
    return periods.labels(pd.period_range(first, periods=count))
