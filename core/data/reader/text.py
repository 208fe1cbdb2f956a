"""Text as a sheet: finding the separator, and splitting at it."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from ..._inputs.parsing import stamps, vocabulary
from ..._inputs.parsing.options import OPTIONS, SEPARATORS, NoTableError, Reading
from ...errors import DataError
from . import aligned, comments, limits, numbers
from .sheet import Sheet, from_rows

_LINE = re.compile(r"[^\n]*\n|[^\n]+")
_HINT = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)


def split(text: str, reading: Reading) -> Sheet:
    separator = reading.separator
    if hint := _HINT.match(text):
        separator = separator or next((name for name, mark in SEPARATORS.items() if mark == hint[1]), None)
        text = text[hint.end() - 1 :]
    text, said, start = comments.strip(text)
    return replace(_table(text, separator, reading), comments=said, start=start)


def _table(text: str, separator: str | None, reading: Reading) -> Sheet:
    lines = text.count("\n")
    if limits.MAX_ROWS < lines <= 2 * limits.MAX_ROWS and "\n\n" in text:
        # Some exports end every line twice; empty lines do not count against the limit.
        text = re.sub(r"\n\n+", "\n", text)
        lines = text.count("\n")
    limits.check_rows(lines)
    sample = [line[:2000] for line in islice(filter(str.strip, _lines(text)), 300)]
    if len(sample) > 1 and all(re.fullmatch(r'"(?:[^"]|"")*[,;\t](?:[^"]|"")*"\s*', line) for line in sample):
        # Whole lines in quotes: a CSV file that a spreadsheet opened in one column and saved again.
        text = "\n".join(line.strip()[1:-1].replace('""', '"') for line in _lines(text))
        sample = [line[:2000] for line in islice(_lines(text), 300)]
    if not sample:
        raise NoTableError
    separator = separator or _detect(sample, _dividing_mark(text))
    if separator is None:
        return from_rows([line.strip().strip('"')] for line in _lines(text))
    if separator != "comma" and not reading.separator:
        reading.note(f"Separator: {OPTIONS['separator'][1][separator].lower()}.")
    if separator == "space":
        return from_rows(aligned.rows(text.rstrip().split("\n"), reading), separator, lines)
    return _with_row_names(from_rows(_records(text, SEPARATORS[separator]), separator, lines))


def _lines(text: str) -> Iterator[str]:
    return (match[0] for match in _LINE.finditer(text))


def _records(text: str, mark: str) -> Iterator[list[str]]:
    reader = csv.reader((_narrow(line, mark) for line in _lines(text)), delimiter=mark, skipinitialspace=True)
    swallowed = re.compile(rf'\n"?\d[^\n{mark}]{{0,20}}[{mark}]"?-?\d')
    formulas = '="' in text
    line = 0
    try:
        for record in reader:
            if reader.line_num > line + 1 and any(swallowed.search(cell) for cell in record):
                raise csv.Error
            line = reader.line_num
            if formulas:  # ="1959-01" keeps a spreadsheet from reformatting the cell
                record = [re.sub(r'^="(.*)"$', r"\1", cell) for cell in record]
            yield list(map(str.strip, record))
    except csv.Error:
        raise DataError(f"Line {line + 1} has a quotation mark that is never closed, or a huge cell. Fix it.") from None


def _narrow(line: str, mark: str) -> str:
    """Refuse a line with far too many fields before it is split."""
    if len(line) > limits.MAX_COLUMNS:
        limits.check_shape(1, line.count(mark))
    return line


def _dividing_mark(text: str) -> str | None:
    """The mark that cuts nearly every line into the same number of fields, and stands between words in the first."""
    lines = [re.sub(r'"[^"]*"', "a", line) for line in islice(filter(str.strip, _lines(text[:2_000_000])), 40)]
    for mark in "\t;|,":
        count, times = Counter(line.count(mark) for line in lines).most_common(1)[0] if lines else (0, 0)
        if count and times >= 0.8 * len(lines):
            first = next(line for line in lines if line.count(mark) == count)
            if re.search(rf"[{mark}][^\W\d]", first):
                return mark
    return None


def _detect(sample: list[str], dividing: str | None) -> str | None:
    """The separator that turns most of the text into dates and numbers; None for a single column."""
    sample = sample[:: max(1, len(sample) // 40)]
    if all(re.fullmatch(r"[-−]?[\d.]+,\d+|[^,;\t|]*", line.strip()) for line in sample) and "," not in sample[0]:
        lone = sum(numbers.parse(line.strip()).kind >= numbers.WHOLE for line in sample)
        if lone >= max(1, len(sample) / 2) and not any(re.search(r"\d \d", line) for line in sample):
            return None
    scores = {name: _score(sample, mark) for name, mark in SEPARATORS.items()}
    # A mark that divides the header and every other line alike outweighs the spaces within their cells.
    counts = ({line.count(mark) for line in sample} for mark in ",;\t|")
    regular = not re.search(r"(?<!\w)\d", sample[0]) and any(len(count) == 1 and 0 not in count for count in counts)
    scores["space"] *= 0.2 if regular else 0.8
    if dividing and _score(sample, dividing):  # however many numbers its prose holds
        scores["space"] = 0
    best = max(scores, key=lambda name: scores[name])
    return best if scores[best] else "comma"


def _score(sample: list[str], mark: str) -> float:
    total = 0
    for line in sample:
        cells = line.split() if mark == " " else next(csv.reader([line], delimiter=mark, skipinitialspace=True), [])
        for cell in islice(filter(None, cells), 30) if len(cells) > 1 else ():
            cell = cell.strip()
            if not cell.endswith(",") and (numbers.parse(cell).kind >= numbers.WHOLE or stamps.may_be_date(cell)):
                total += len(cell) + 1
    return total


def _with_row_names(sheet: Sheet) -> Sheet:
    """R writes no heading above its row names, which leaves the first line one field short."""
    widths, cells = sheet.widths[sheet.widths > 0], sheet.cells
    short = len(widths) > 2 and sheet.widths[0] == cells.shape[1] - 1 and (widths[1:] == cells.shape[1]).all()
    if short and (cells[1:3, 0].tolist() == ["1", "2"] or (widths[0] > 1 and _names_only(sheet))):
        cells[0] = ["", *cells[0, :-1].tolist()]
        sheet.widths[0] += 1
    return sheet


def _names_only(sheet: Sheet) -> bool:
    """Whether the first line heads the values alone, and the extra field is no unquoted decimal comma."""
    dated = vocabulary.says(vocabulary.TIME, sheet.cells[0, 0])
    return not dated and (sheet.separator != "comma" or "." in "".join(sheet.cells[1, 1:].tolist()))
