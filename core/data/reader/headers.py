"""The series' names, from the rows above the numbers."""

import re
from bisect import bisect_right
from collections import Counter

import numpy as np

from ..._inputs.parsing import stamps, vocabulary
from ..._inputs.parsing.options import Reading, listed
from ..._inputs.parsing.vocabulary import says
from . import numbers
from .sheet import Cells, filled_down, texts


def heading_row(head: Cells, label_columns: tuple[int, ...], values: np.ndarray) -> int | None:
    """Which row of `head` names the columns `values`. The `label_columns` hold the dates."""
    row = _likely_row(head, label_columns, values)
    if row is None:
        return None

    def heads_dates(line: int) -> bool:
        return any(says(vocabulary.TIME, label) for label in texts(head[line, list(label_columns)]))

    # Statistics Canada puts the heading of the dates on a row of its own, between the names and their units.
    below_heading = row > 0 and heads_dates(row - 1) and not any(texts(head[row - 1, values]))
    if not below_heading and not _holds_units(head[row, values], heads_dates(row)):
        return row
    for above in range(row - 1, max(row - 4, -1), -1):
        names = [text for text in texts(head[above, values]) if numbers.parse(text).kind == numbers.TEXT]
        metadata = any(says(vocabulary.METADATA_ROW, label) for label in texts(head[above, list(label_columns)]))
        if 2 * len(names) > len(values) and not metadata and not _holds_units(head[above, values], announced=True):
            return above
    return row


def _holds_units(cells: Cells, announced: bool) -> bool:
    """Whether a row gives units. In the row that also heads the dates, "Index" or "USD" may well be a name."""
    filled = [text[:80] for text in texts(cells) if text]
    sure = [bool(vocabulary.UNIT.fullmatch(text)) for text in filled]
    maybe = [says(vocabulary.MAYBE_UNIT, text) for text in filled]
    units = sum(map(max, sure, maybe))
    return 3 * units >= 2 * len(filled) > 0 and (any(sure) or not announced)


def _likely_row(head: Cells, label_columns: tuple[int, ...], values: np.ndarray) -> int | None:
    labels = [[text for text in texts(row[list(label_columns)]) if text] for row in head]
    names = [[text for text in texts(row[values]) if text] for row in head]
    named = [row for row in range(len(head)) if names[row]]
    most = max((len(names[row]) for row in named), default=0)
    full = [row for row in named if 2 * len(names[row]) > most]
    announced = [row for row in full if any(says(vocabulary.TIME, label) for label in labels[row])]
    if announced:
        return announced[-1]
    plain = [row for row in full if not any(says(vocabulary.METADATA_ROW, label) for label in labels[row])]
    worded = [row for row in plain if any(numbers.parse(name).kind < numbers.WHOLE for name in names[row])]
    if not worded:
        undated = [row for row in plain if not any(char.isdigit() for label in labels[row] for char in label)]
        return undated[-1] if undated and label_columns else None
    if not label_columns and len(names[worded[-1]]) == len(values):
        return worded[-1]
    start = worded[-1]
    while start and (start - 1 in named or (len(head) - start > 2 and named[0] < start)):
        start -= 1
    block = [row for row in worded if row >= start]
    titled = [row for row in worded if any(says(vocabulary.NAME_ROW, label) for label in labels[row])]
    if titled and len(head) - start > 3 and not labels[block[0]]:
        return block[0]
    if titled and (labels[worded[-1]] or titled[0] >= start):
        return titled[0]
    # A long block lists attributes under the names. In a short one, the row that also heads the dates is the header.
    labelled = [row for row in block if labels[row]]
    if len(head) - start > 3 or not labelled or (label_columns and labels[-1] and not names[-1]):
        return max(block, key=lambda row: (len(names[row]), not labels[row]))
    return labelled[-1]


def column_names(head: Cells, row: int | None, values: np.ndarray) -> list[str]:
    """A name for every column. Where those of the columns `values` repeat, neighbouring header rows complete them."""
    if row is None:
        return [""] * head.shape[1]
    names = texts(head[row])
    own = [names[column] for column in values]
    if len(set(own)) < len(own) or not all(own):
        stack = [names]
        for line in map(texts, head[:row][::-1]):
            if spread := _spread(line, names, values):
                stack.insert(0, spread)
            elif any(line):
                break
        if len(stack) == 1:
            below = [texts(line) for line in head[row + 1 :] if any(line.tolist())][:1]
            stack += [line for line in below if len({line[column] for column in values}) > 1]
        for column in values:
            names[column] = " ".join(filter(None, (line[column] for line in stack)))
    return [clean(name) for name in names]


def _spread(line: list[str], below: list[str], values: np.ndarray) -> list[str] | None:
    """A heading anywhere over a group of columns applies to them all. Groups show by starting with the same name."""
    starts = [column for column in values.tolist() if below[column] == below[values[0]]]
    # The first heading may stand over an empty column before its group.
    left = starts[0] - (starts[0] > 1 and not below[starts[0] - 1])
    headings = list(filter(None, line[left : values[-1] + 1]))
    if len(headings) == len(starts) > 1 and below[values[0]]:
        return [headings[max(0, bisect_right(starts, column) - 1)] for column in range(len(line))]
    under = [below[column] for column in values if line[column]]
    if len(under) < 2:
        return None
    return filled_down(line) if len(set(under)) == 1 and line[values[0]] else line


def row_names(head: Cells, values: np.ndarray) -> list[str]:
    """Names for a table that was turned: the fewest label columns that tell its rows apart, words before codes."""
    lines = [texts(line) for line in head]
    lines = [line for line in lines if any(line[column] for column in values)]
    lines.sort(key=lambda line: all(line[column].replace(".", "").isdigit() or not line[column] for column in values))
    names, count = [""] * head.shape[1], 1
    for position, line in enumerate(lines):
        if position + 1 < len(lines) and line[values[0]] and all(lines[position + 1][column] for column in values):
            line = filled_down(line)
        own = [line[column] for column in values]
        if count > 1 and 10 * count >= 9 * len(values):
            # Nearly all are told apart already, so only the repeats get longer.
            seen, repeats = np.unique([names[column] for column in values], return_counts=True)
            repeated = set(seen[repeats > 1].tolist())
            line = [text if name in repeated else "" for name, text in zip(names, line, strict=True)]
        longer = [f"{name} {text}".strip() for name, text in zip(names, line, strict=True)]
        if (more := len({longer[column] for column in values})) > count and any(own):
            names, count = longer, more
    return [clean(name) for name in (lines[0] if count == 1 and lines else names)]


def clean(name: str) -> str:
    """One line, without the apostrophe that keeps a spreadsheet from running a name as a formula."""
    return re.sub(r"^'(?=[=+\-@])", "", re.sub(r"\s*\n\s*", " ", name))


def told_apart(names: list[str], reading: Reading) -> list[str]:
    """The names with their repeats numbered, as in ``a``, ``a (2)``, and a note if there were any."""
    counts, taken, result = Counter[str](), set(names), []
    for name in names:
        counts[name] += 1
        while counts[name] > 1 and f"{name} ({counts[name]})" in taken:
            counts[name] += 1
        result.append(name if counts[name] == 1 else f"{name} ({counts[name]})")
    if renamed := [new for new, old in zip(result, names, strict=True) if new != old]:
        reading.note(f"Series with the same name were numbered in the file's order: {listed(renamed)}.")
    return result


def periods_of_year(names: list[str]) -> tuple[str, dict[int, int]] | None:
    """If the headings are the months or quarters of a year: "M" or "Q", and the number of each such column."""
    if not 3 <= len(names) <= 100:
        return None
    known = stamps.parse_all(names)
    if stamps.are_codes({name: stamp for name, stamp in known.items() if stamp}):
        return None
    for form, count in (("m", 12), ("q", 4)):
        found: dict[int, int] = {}
        for column, stamp in enumerate(map(known.get, names)):
            if stamp and stamp.form == form and 1 <= stamp.b <= count:
                found.setdefault(stamp.b, column)
        if len(found) >= (4 if form == "q" else min(6, max(3, len(names) - 1))):
            return form.upper(), {column: number for number, column in found.items()}
    if [name.lstrip("0") for name in names[:12]] == [str(month) for month in range(1, 13)] and len(names) < 15:
        return "M", {column: column + 1 for column in range(12)}
    return None
