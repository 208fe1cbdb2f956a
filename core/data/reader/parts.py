"""Dates spread over several columns: a year with its month, quarter or half, a day, and a time of day."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from ..._inputs.parsing import clocks, stamps, vocabulary
from ..._inputs.parsing.dates import SAMPLE, Axis, read_dates
from ..._inputs.parsing.options import AmbiguousFileError, Reading
from ..._inputs.parsing.vocabulary import says
from . import fiscal
from .sheet import Cells, filled_down, texts

_PER_YEAR = {"m": 12, "q": 4, "h": 2}
_TIME_OF_DAY = re.compile(clocks.TIME_OF_DAY, re.IGNORECASE)


def _neighbours(cells: Cells, axis: Axis, start: int) -> dict[int, list[str]]:
    """The columns around the dates, nearest first, each with the cells above the table."""
    own = axis.columns[0]
    nearest = sorted(range(max(0, own - 12), min(cells.shape[1], own + 13)), key=lambda other: abs(other - own - 0.1))
    return {other: texts(cells[max(0, start - 3) : start, other]) for other in nearest if other not in axis.columns}


def with_months(cells: Cells, years: Axis, reading: Reading) -> Axis:
    """Years joined with a column of months, quarters or halves, and one of days, where the sheet has them."""
    own, start = years.columns[0], int(np.argmax(years.dates.found))
    headings = _neighbours(cells, years, start)
    for other, above in headings.items():
        announced = any(says(vocabulary.TIME, text) for text in above)
        if "parts" in reading.barred and not announced:
            continue
        between = (text for column in range(own + 1, other) for text in headings[column])
        if any(says(vocabulary.YEAR, text) for text in between):  # the months of the next table
            continue
        prefix = _prefix(texts(cells[start : start + SAMPLE, other]), above, years, abs(other - own) == 1)
        if prefix is None:
            continue
        parts = [text.removesuffix(".0") for text in texts(cells[:, other])]
        parts = [""] * start + [prefix + part if part.isdigit() else part for part in parts[start:]]
        notes: list[str] = []
        doubt = None
        try:
            year = _calendar_years(years, parts, reading, notes)
        except AmbiguousFileError as question:
            year, doubt = _written(years), question
        if year is None:
            continue
        labels = [
            f"{filled.removesuffix('.0')} {part}" if part and filled else label
            for filled, label, part in zip(year, years.labels, parts, strict=True)
        ]
        used: tuple[int, ...] = (own, other)
        for third, over in headings.items():
            if third != other and any(says(vocabulary.DAY, text) for text in over):
                days = texts(cells[:, third])
                if days[start].isdigit():
                    labels = [f"{label} {day}".strip() for label, day in zip(labels, days, strict=True)]
                    used += (third,)
                    break
        dates = read_dates(labels, reading, named=True)
        if dates.found.any():
            earlier = [note for note in years.dates.notes if not note.startswith("Split years")]
            dates = replace(dates, notes=earlier + notes + dates.notes, doubt=doubt or dates.doubt)
            return replace(years, columns=used, labels=labels, dates=dates, guessed="" if announced else parts[start])
    return years


def _calendar_years(years: Axis, parts: list[str], reading: Reading, notes: list[str]) -> list[str] | None:
    """Each row's year as text, moved to the calendar if it is fiscal. None if its months cannot be placed."""
    known = stamps.parse_all(parts)
    forms = {stamp.form for stamp in known.values() if stamp}
    form = next((form for form in _PER_YEAR if form in forms), "")
    count = _PER_YEAR.get(form, 0)
    number = {
        text: stamp.b if stamp and stamp.form == form and stamp.b <= count else 0 for text, stamp in known.items()
    }
    numbers = np.array([number[text] for text in parts])
    written, found = _written(years), years.dates.found
    label = years.labels[int(np.argmax(found))]
    split, rows = fiscal.is_split(label), numbers > 0
    year = years.dates.days.astype("datetime64[D]").astype("datetime64[Y]").astype(np.int64) + 1970
    year = pd.Series(year).where(found).ffill().fillna(0).to_numpy(np.int64, copy=True)
    first = fiscal.first_part(year[rows], numbers[rows], count, split) if count > 2 and rows.any() else 1
    if first > 1:
        moves, note = fiscal.shifts(numbers[rows], first, count, label, reading)
        year[rows] += moves
        notes.extend(filter(None, [note]))
    elif not split:
        return written
    elif form in ("q", "h"):
        notes.append(fiscal.unplaced(label))
    else:
        return None
    return [str(value) if text else "" for value, text in zip(year.tolist(), written, strict=True)]


def _written(years: Axis) -> list[str]:
    """The year that stands in each row or above it; empty at and below a cell that is no year."""
    readable = {label for label, found in zip(years.labels, years.dates.found.tolist(), strict=True) if found}
    return [label if label in readable else "" for label in filled_down(years.labels)]


def _prefix(sample: list[str], above: list[str], years: Axis, adjacent: bool) -> str | None:
    """What turns this column's cells into parts of a year ("" if they are already); None if they are none."""
    filled = [text.removesuffix(".0") for text in sample if text]
    if not filled:
        return None
    announced = any(says(vocabulary.TIME, text) for text in above)
    spelled = {text: stamp for text, stamp in stamps.parse_all(filled).items() if stamp and stamp.form in _PER_YEAR}
    if sum(text in spelled for text in filled) >= 0.6 * len(filled) and (len(set(spelled.values())) > 1 or adjacent):
        halves = all(stamp.form == "h" for stamp in spelled.values())
        codes = halves or stamps.are_codes(spelled) or any(says(vocabulary.CATEGORY, text) for text in above)
        return None if codes and any(above) and not announced else ""
    numbers = np.array([int(text) for text in filled if text.isdecimal() and len(text) < 3])
    if len(numbers) < 0.6 * len(filled) or numbers.min() < 1 or numbers.max() > 53:
        return None
    if any(vocabulary.folded(text) in ("week", "wk") for text in above):
        return "W"
    for pattern, prefix, most in ((vocabulary.MONTH, "M", 13), (vocabulary.QUARTER, "Q", 4), (vocabulary.HALF, "H", 2)):
        if numbers.max() <= most and any(says(pattern, text) for text in above):
            return prefix
    # Without a heading that says so, the numbers must count through the year, and the years repeat.
    cycles = (
        len(numbers) > 3 and np.mean(np.abs(np.diff(numbers)) == 1) > 0.6 and years.distinct <= len(years.labels) / 2
    )
    if not (cycles and (adjacent or announced)) or (any(above) and not announced and len(above[-1]) > 1):
        return None
    return {4: "Q", 12: "M", 13: "M"}.get(int(numbers.max()))


def with_clock(cells: Cells, days: Axis) -> Axis:
    """Days that repeat, joined with a column of times or hours where the sheet has one."""
    found = days.dates.found
    if days.distinct > 0.8 * found.sum() or days.dates.clocks.any():
        return days
    start = int(np.argmax(found))
    for other, above in _neighbours(cells, days, start).items():
        sample = [text for text in texts(cells[start : start + 20, other]) if text]
        if len(set(sample)) > 1 and all(_TIME_OF_DAY.match(text) for text in sample):
            seconds = clocks.alone([text.partition(" - ")[0] for text in texts(cells[:, other])])
        elif sample and all(map(str.isdecimal, sample)) and any(says(vocabulary.HOUR, text) for text in above):
            seconds = np.array([3600 * int(text[:4]) if text.isdecimal() else 0 for text in texts(cells[:, other])])
        else:
            continue
        return replace(days, columns=(*days.columns, other), dates=replace(days.dates, clocks=seconds))
    return days
