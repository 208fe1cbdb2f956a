"""Cells as numbers: decimal and thousands marks, signs, units, flags and the many ways to write "missing"."""

import re
from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..._inputs import Array
from ..._inputs.arrays import Ints, Mask
from ..._inputs.parsing.options import DECIMALS, AmbiguousFileError, Reading, listed, quoted
from ..._inputs.parsing.vocabulary import MISSING
from ...errors import DataError
from ...text import counted
from .sheet import CHUNK, TYPED, Cells

# What a cell is. From WHOLE on it is a number. POINT and COMMA show their decimal mark; the two that end in _OPEN,
# 1.234 and 1,234, may be thousands.
BLANK, ABSENT, TEXT, WHOLE, POINT, COMMA, POINT_OPEN, COMMA_OPEN = range(8)

#: Not any letters, since "SITC 0.1" and "Table 1.2" are labels.
_CURRENCY = (
    r"(?:[A-Z]{0,2}[$£¥฿₠-⃀元円원]|(?:Rs|Rp|RM|Re|Tk|[KTU][Ss]hs?|S?Fr|[Kk]r|Kč|Ft|zł|lei|TL|руб|грн|лв)\.?"
    r"|R(?= \d+[.,])|S/\.?|USD|EUR|GBP|CHF|JPY|CNY|RMB|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|RON|RUB|UAH|TRY|BRL|MXN"
    r"|ARS|CLP|COP|ZAR|NGN|KES|GHS|EGP|SAR|AED|ILS|PKR|BDT|LKR|NPR|IDR|MYR|PHP|THB|VND|SGD|HKD|TWD|KRW)"
)
_DRESSED = re.compile(
    rf"(?:[pre] ?|['*])?(?P<open>{_CURRENCY}? ?\()?(?P<sign>[-+]? ?{_CURRENCY}? ?[-+▲]?) ?"
    r"(?P<body>[0-9](?:[0-9.,]|[ '](?=[0-9]{3}(?![0-9])))*|[.,][0-9]+)(?P<power>[eED][-+]?[0-9]{1,3})?"
    rf" ?(?:[%‰]|{_CURRENCY})?(?(open)\)%?)(?P<minus>-)?(?P<scale> ?(?:[kKMB]|bn|mn))?"
    r"(?P<flag>(?: ?(?:[*†‡#!¹²³⁴⁵⁶⁷⁸⁹⁰⁾⁽ᵖʳᵉ]++|\(\w{1,4}\)|\[[\w ,]{1,12}\]"
    r"|[bcdefnprsuvz]{1,3}|[ACDEFPR])| [0-9][)/]){0,4})"
)
_GROUPED = {
    mark: re.compile(
        rf"(?:[0-9]*|[1-9][0-9]{{0,2}}(?:[{group} '][0-9]{{2,3}})*[{group} '][0-9]{{3}})(?:[{mark}][0-9]*)?"
    )
    for mark, group in (".,", ",.")
}
_PLAIN = str.maketrans("−–‑‒－\u00a0\u202f\u2009’０１２３４５６７８９．，％", "-----   '0123456789.,%")
_SCALES = {"k": 3, "K": 3, "M": 6, "mn": 6, "B": 9, "bn": 9}
_MARK, _BRACKET, _SCALE = 1, 2, 3
_REMARKS = {
    _MARK: "Units, flags and footnote marks beside numbers were ignored, as in {}.",
    _BRACKET: "Numbers in brackets, such as {}, were read as negative.",
    _SCALE: "K, M and B after a number, as in {}, were read as thousands, millions and billions.",
}


class Number(NamedTuple):
    """An open number has the value that it takes if its mark is the decimal one."""

    kind: int
    value: float = np.nan
    remark: int = 0


def parse(text: str) -> Number:
    if len(text) > 64:
        return Number(TEXT)
    if MISSING.fullmatch(text):
        return Number(ABSENT if text else BLANK)
    match = _DRESSED.fullmatch(text.translate(_PLAIN))
    if not match:
        return Number(TEXT)
    body = match["body"]
    point, comma = (bool(_GROUPED[mark].fullmatch(body)) for mark in ".,")
    if point and comma:
        kind = POINT_OPEN if "." in body else COMMA_OPEN if "," in body else WHOLE
        if kind != WHOLE and (match["power"] or " " in body or "'" in body):
            kind = POINT if kind == POINT_OPEN else COMMA
    elif point or comma:
        kind = POINT if point else COMMA
    else:
        return Number(TEXT)
    digits = re.sub("[. ']" if kind in (COMMA, COMMA_OPEN) else "[, ']", "", body).replace(",", ".")
    scale = _SCALES.get((match["scale"] or "").strip(), 0)
    value = float(f"{digits}e{int((match['power'] or 'e0')[1:]) + scale}")
    negative = match["open"] or match["minus"] or "-" in match["sign"] or "▲" in match["sign"]
    if not np.isfinite(value):
        return Number(TEXT)
    dressed = text.translate(_PLAIN).lstrip("+-") != body + (match["power"] or "")
    remark = _SCALE if scale else _BRACKET if match["open"] else _MARK if dressed else 0
    return Number(kind, -value if negative else value, remark)


@dataclass(frozen=True)
class Numbers:
    """`kinds`, `values` and `remarks` have the shape of `cells`. A remark is a key of `_REMARKS`, or 0."""

    cells: Cells
    kinds: np.ndarray
    values: Array
    remarks: np.ndarray

    def numeric(self, rows: np.ndarray) -> Mask:
        """The columns that hold a series in these rows."""
        kinds = self.kinds[rows]
        numbers, words = (kinds >= WHOLE).sum(axis=0), (kinds == TEXT).sum(axis=0)
        result = (numbers > 0) & (numbers >= words)
        for column in np.flatnonzero((numbers > 0) & (words > 0)):
            cells = self.cells[rows, column]
            if result[column]:  # codes such as 3M and 10Y look like numbers in part
                result[column] = not all(cell[-1].isalpha() for cell in cells[kinds[:, column] >= WHOLE].tolist())
            else:  # one phrase for "missing" may outnumber the values
                result[column] = numbers[column] > 2 and len(set(cells[kinds[:, column] == TEXT].tolist())) == 1
        return result

    def typos(self, rows: np.ndarray, columns: np.ndarray) -> np.ndarray | None:
        """These rows and columns with None for each cell but those that have a digit and are no number, if any."""
        words = np.argwhere(self.kinds[np.ix_(rows, columns)] == TEXT)
        cells = self.cells[rows[words[:, 0]], columns[words[:, 1]]].tolist()
        mistyped = np.array([bool(re.search(r"\d", cell)) for cell in cells])
        if not mistyped.any():
            return None
        result = np.full((len(rows), len(columns)), None)
        result[tuple(words[mistyped].T)] = np.array(cells, dtype=object)[mistyped]
        return result


def scan(cells: Cells, skip: tuple[int, ...] = ()) -> Numbers:
    """Classify every cell outside the columns `skip`. Plain decimals take a vectorised path."""
    kinds = np.zeros(cells.shape, dtype=np.int8)
    values = np.full(cells.shape, np.nan)
    remarks = np.zeros(cells.shape, dtype=np.int8)
    width = cells.shape[1]
    wanted = ~np.isin(np.arange(width), skip)
    for start in range(0, len(cells), step := max(1, CHUNK // width)):
        flat = cells[start : start + step].ravel().tolist()
        kind, value = kinds[start : start + step].ravel(), values[start : start + step].ravel()
        rest = _scan_plain(flat, np.tile(wanted, len(flat) // width), kind, value)
        cells_left = [flat[position] for position in rest.tolist()]
        known = {text: parse(text) if text[0] != TYPED else Number(WHOLE, float(text)) for text in set(cells_left)}
        kind[rest] = [known[text].kind for text in cells_left]
        value[rest] = [known[text].value for text in cells_left]
        remarks[start : start + step].ravel()[rest] = [known[text].remark for text in cells_left]
    return Numbers(cells, kinds, values, remarks)


def _scan_plain(flat: list[str], wanted: Mask, kind: np.ndarray, value: Array) -> Ints:
    """Fill in the cells that are digits with at most a minus sign and one mark. Returns the other filled cells."""
    cells = pa.array(flat, pa.string())
    plain = np.asarray(pc.match_substring_regex(cells, r"^ ?-?[0-9]{1,30}([.,][0-9]{1,30})?$")) & wanted
    numbers = cells.filter(plain)
    length, point, comma = (
        np.asarray(found)
        for found in (pc.binary_length(numbers), pc.find_substring(numbers, "."), pc.find_substring(numbers, ","))
    )
    if (comma >= 0).any():
        numbers = pc.replace_substring(numbers, ",", ".")
    value[plain] = floats = np.asarray(pc.ascii_ltrim(numbers, TYPED).cast(pa.float64()))
    is_open = (length - np.maximum(point, comma) == 4) & (np.abs(floats) >= 1) & (np.abs(floats) < 1000)
    typed = np.asarray(pc.starts_with(numbers, TYPED))
    kind[plain] = np.select([(point >= 0) & ~typed, comma >= 0], [POINT + 2 * is_open, COMMA + 2 * is_open], WHOLE)
    return np.flatnonzero(wanted & ~plain & (np.asarray(pc.binary_length(cells)) > 0))


def settle(numbers: Numbers, rows: np.ndarray, columns: np.ndarray, separator: str | None, reading: Reading) -> Array:
    """The values of these rows and columns, once the decimal mark is known, with notes on what was made of them."""
    kinds, values = numbers.kinds[np.ix_(rows, columns)], numbers.values[np.ix_(rows, columns)]

    def cells_where(mask: Mask, most: int = 1) -> list[str]:
        row, column = np.unravel_index(np.flatnonzero(mask)[:most], mask.shape)
        return [numbers.cells[i, j] for i, j in zip(rows[row], columns[column], strict=True)]

    points, commas = (kinds == POINT).sum(axis=0), (kinds == COMMA).sum(axis=0)
    if reading.decimal:
        if wrong := cells_where(kinds == (COMMA if reading.decimal == "point" else POINT)):
            raise DataError(
                f"{quoted(wrong[0])} is no number with a decimal {reading.decimal}. Change the decimal mark."
            )
        usual = reading.decimal
    elif points.any() or commas.any():
        usual = "comma" if commas.sum() > points.sum() else "point"
    else:
        usual = _without_evidence(kinds, values, cells_where(kinds >= POINT_OPEN), separator, reading)
    by_comma = np.where(points == commas, usual == "comma", commas > points)
    thousands = kinds == np.where(by_comma, POINT_OPEN, COMMA_OPEN)
    # Three decimals at most were read, so rounding restores the exact whole number.
    values[thousands] = np.round(values[thousands] * 1000)
    if example := cells_where((kinds == COMMA) | ((kinds == COMMA_OPEN) & by_comma)):
        reading.note(f"{quoted(example[0])} and the like were read with a decimal comma.")
    if example := cells_where(thousands):
        reading.note(f"{quoted(example[0])} was read as {values[thousands][0]:.0f}, with a thousands mark.")
    if points.any() and commas.any():
        reading.note("The file mixes decimal points and decimal commas. Check the values.")
    if marks := cells_where(kinds == ABSENT, 500):
        common = [mark for mark, _ in Counter(marks).most_common()]
        reading.note(f"Read as missing: {listed(common)} ({counted(int((kinds == ABSENT).sum()), 'cell')}).")
    words = cells_where(kinds == TEXT, 50)
    if not all(re.search(r"\d", word) for word in words):  # typos get a note with their column and date
        reading.note(f"Not numbers, so left missing: {listed(words)} ({counted(int((kinds == TEXT).sum()), 'cell')}).")
    remarks = numbers.remarks[np.ix_(rows, columns)]
    for remark, sentence in _REMARKS.items():
        if example := cells_where(remarks == remark):
            reading.note(sentence.format(quoted(example[0])))
    return values


def _without_evidence(
    kinds: np.ndarray, values: Array, example: list[str], separator: str | None, reading: Reading
) -> str:
    """The decimal mark when every number with a mark is like 1.234 or 1,234."""
    if not example:
        return "point"
    seen = "comma" if "," in example[0] else "point"
    other = "point" if seen == "comma" else "comma"
    # 987 beside 1,012: a column that grows past a thousand.
    is_open, size = kinds >= POINT_OPEN, np.abs(values)
    below = ((kinds == WHOLE) & (size >= 100) & (size < 1000)).any(axis=0)
    grows = (below & (is_open & (size < 10)).any(axis=0)).any()
    mixed = (kinds == POINT_OPEN).any() and (kinds == COMMA_OPEN).any()
    if seen == "point" and separator == "comma":
        return "point"
    if grows and not mixed:
        return other
    if not mixed and (seen == "comma") == (separator == "semicolon"):
        reading.note(f"{quoted(example[0])} was read with a decimal {seen}, not a thousands mark.")
        return seen
    raise AmbiguousFileError(
        f"In {quoted(example[0])}, the '{DECIMALS[seen]}' may mark decimals or thousands. Choose the decimal mark.",
        "decimal",
    )
