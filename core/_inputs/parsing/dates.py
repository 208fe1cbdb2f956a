"""A column of cells as dates. The column as a whole settles day-month order, centuries and ``1959:1``."""

import datetime
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from ...caching import cached_property
from .. import periods
from ..arrays import Ints, Mask
from . import clocks, numeric_dates
from .options import FREQUENCY_NAMES, OPTIONS, AmbiguousFileError, Reading, quoted
from .stamps import Stamp, parse_all

#: The frequency that a cell's spelling shows, highest first. Positions are the codes in `Dates.kinds`; -1 is no date.
KINDS = "".join(FREQUENCY_NAMES)
#: Titles and metadata may fill this many rows above a table.
HEAD_ROWS = 120
#: The rows at which a column is tried before the whole is read.
SAMPLE = HEAD_ROWS + 80
_ORDERS = {"mdy": [2, 0, 1], "dmy": [2, 1, 0], "ymd": [0, 1, 2]}


@dataclass(frozen=True)
class Dates:
    """For each cell, its kind, a day in its period (days since 1970) and its time of day (`clocks`, in seconds).

    `bare` says that the cells are plain numbers, which may not be dates at all. `doubt` is to be raised if the
    column is used.
    """

    kinds: Ints
    days: Ints
    bare: bool = False
    notes: list[str] = field(default_factory=list)
    doubt: AmbiguousFileError | None = None
    clocks: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.int64))

    def __post_init__(self) -> None:
        if not len(self.clocks):
            object.__setattr__(self, "clocks", np.zeros_like(self.days))

    @property
    def found(self) -> Mask:
        return self.kinds >= 0


@dataclass(frozen=True)
class Axis:
    """The dates of a sheet's rows. `labels` are the cells that they were read from, in `columns`.

    `numeric` says that the first of those columns could be a series instead. `guessed` is a cell of a column that was
    taken for months or quarters without a heading that says so.
    """

    columns: tuple[int, ...]
    labels: list[str]
    dates: Dates
    heading: str
    numeric: bool = False
    guessed: str = ""

    @cached_property
    def distinct(self) -> int:
        return len(pd.unique(self.dates.days[self.dates.found]))

    @property
    def yearly(self) -> bool:
        return bool((self.dates.kinds[self.dates.found] == KINDS.index("Y")).all())


def read_dates(column: list[str], reading: Reading, named: bool = False) -> Dates:
    """`named` says that the column's heading announces dates."""
    cells, seconds, zones = clocks.split(pa.array(column, pa.string()))
    dates = _read_days(cells, reading, named, zones)
    seconds += dates.clocks
    days, rows = dates.days, np.flatnonzero(dates.kinds == KINDS.index("D"))
    if zones <= {"utc"} and len(early := rows[periods.before_midnight(days[rows], seconds[rows], bool(zones))]):
        days[early] += 1
        seconds[early] = 0
        dates.notes.append(
            f"Times such as {quoted(column[early[0]])} were read as a local midnight held in UTC, "
            "and so as the next day."
        )
    return replace(dates, clocks=seconds)


def _read_days(cells: pa.Array, reading: Reading, named: bool, zones: set[str]) -> Dates:
    iso = np.asarray(pc.match_substring_regex(cells, "^[1-9][0-9]{3}-[0-9]{2}-[0-9]{2}$"))
    if 2 * iso.sum() <= len(cells):
        return _read_each(cells.to_pylist(), reading, named, zones)
    # Long files are mostly ISO days, which need no look at each cell.
    rest = _read_each(cells.filter(~iso).to_pylist(), reading, True, zones)
    packed = np.asarray(pc.replace_substring(cells.filter(iso), "-", "").cast(pa.int64()))
    kinds, days = np.empty((2, len(cells)), dtype=np.int64)
    days[iso], valid = _to_days(np.column_stack([packed // 10_000, packed // 100 % 100, packed % 100]))
    kinds[iso] = np.where(valid, KINDS.index("D"), -1)
    kinds[~iso], days[~iso] = rest.kinds, rest.days
    return Dates(kinds, days, False, rest.notes, rest.doubt)


def _read_each(column: list[str], reading: Reading, named: bool, zones: set[str]) -> Dates:
    """`zones` gains that of Unix time."""
    known = parse_all(column)
    stamps = [known[text] for text in column]
    notes: list[str] = []
    numbers = [row for row, stamp in enumerate(stamps) if stamp and stamp.form == "number"]
    spelled = sum(stamp is not None for stamp in stamps) - len(numbers)
    while numbers and len(column[numbers[-1]]) < 3:  # the numbers of footnotes
        numbers.pop()
    read = numeric_dates.interpret([column[row] for row in numbers], named or spelled > len(numbers), notes)
    for row, stamp in zip(numbers, read, strict=True):
        stamps[row] = stamp
    seconds = np.zeros(len(column), dtype=np.int64)
    seconds[numbers] = [stamp.clock if stamp else 0 for stamp in read]
    zones.update(stamp.mark for stamp in read[:1] if stamp and stamp.mark)
    _settle_pairs(stamps, column, reading, notes)
    _carry_years(stamps)
    forms = np.array([stamp.form if stamp else "-" for stamp in stamps], dtype="U6")
    parts = np.array([stamp[1:4] if stamp else (0, 0, 0) for stamp in stamps], dtype=np.int64).reshape(-1, 3)
    doubt = None
    if len(rows := np.flatnonzero(forms == "triple")):
        marks = {stamp.mark for stamp in stamps if stamp and stamp.form == "triple"}
        order, doubt = _settle_order(parts[rows], marks, [column[row] for row in rows], reading, notes)
        if len(rows) == 1 and rows[0] == np.argmax(forms != "-") and np.isin(forms, list(KINDS[2:])).sum() > 3:
            # A day above a column of months or years dates the file, and is nothing to report or ask about.
            doubt, notes = None, [note for note in notes if quoted(column[rows[0]]) not in note]
        parts[rows], forms[rows] = parts[rows][:, _ORDERS[order]], "D"
    kinds = np.select([forms == kind for kind in KINDS], range(len(KINDS)), -1)
    if len(rows := np.flatnonzero((kinds >= 0) & (parts[:, 0] < 100))):
        parts[rows, 0] = _noted(_full_years(parts[rows, 0]), notes)
    parts[:, 1] = np.select([forms == "Y", forms == "H", forms == "Q"], [0, 6, 3], 1) * (parts[:, 1] - 1) + 1
    parts[kinds >= KINDS.index("M"), 2] = 1
    days, valid = _to_days(parts)
    return Dates(np.where(valid, kinds, -1), days, len(numbers) > spelled, notes, doubt, seconds)


def with_centuries(column: list[str], notes: list[str]) -> list[str]:
    """A column of years, with four digits if it has two. One that starts at 10 or below only counts the years."""
    short = [int(text) for text in column if text.isdecimal() and len(text) < 9]
    if not short or max(short) > 99 or short[0] <= 10:
        return column
    years = iter(_noted(_full_years(np.array(short)), notes).tolist())
    return [str(next(years)) if text.isdecimal() and len(text) < 9 else text for text in column]


def _noted(years: Ints, notes: list[str]) -> Ints:
    notes.append(f"Two-digit years were read as {years.min()} to {years.max()}.")
    return years


def _to_days(parts: Ints) -> tuple[Ints, Mask]:
    """Days since 1970 for (year, month, day) rows, and which of them exist."""
    year, month, day = parts.T
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + (day - 1)
    return days.astype(np.int64), (month >= 1) & (month <= 12) & (days.astype("datetime64[M]") == months)


def _carry_years(stamps: list[Stamp | None]) -> None:
    """A lone part of a year belongs to the last year written above it, or to the next after a turn of the year."""
    last = None
    for row, stamp in enumerate(stamps):
        if stamp and stamp.form in ("m", "q", "h") and last:
            form = stamp.form.upper()
            end = {"M": 12, "Q": 4, "H": 2}[form]
            turns = {(end, 1): 1} | ({(1, end): -1} if end > 2 else {})
            turn = turns.get((last.b, stamp.b), 0) if last.form == form else 0
            stamps[row] = last = Stamp(form, last.a + turn, stamp.b)
        elif stamp and stamp.form in ("Y", "H", "Q", "M"):
            last = stamp


def _settle_pairs(stamps: list[Stamp | None], column: list[str], reading: Reading, notes: list[str]) -> None:
    """``1959:04`` is a month, a quarter if no year goes past 4, and ``1959-60`` is a year."""
    pairs = {row: stamp for row, stamp in enumerate(stamps) if stamp and stamp.form == "pair"}
    if not pairs:
        return
    example = quoted(column[next(iter(pairs))])
    every = set(pairs.values())
    if all(pair.b == (pair.a + 1) % 100 for pair in every) and (len(every) > 1 or min(every).b > 12):
        notes.append(f"Split years such as {example} were dated by their first year.")
        form = "Y"
    else:
        iso = all(pair.mark == "-" and pair.c == 2 for pair in every)
        short = max(pair.b for pair in every) == 4 and len({pair.a for pair in every}) > 1 and not iso
        asked = reading.frequency == "quarterly" and max(pair.b for pair in every) <= 4 and not iso
        form = "Q" if (short and reading.frequency != "monthly") or asked else "M"
        if not iso:
            notes.append(f"Dates such as {example} were read as {'quarters' if form == 'Q' else 'months'}.")
    for row, pair in pairs.items():
        stamps[row] = None if pair.c == 4 and form != "Y" else Stamp(form, pair.a, pair.b)


def _full_years(short: Ints) -> Ints:
    """Centuries for two-digit years: a run starts in the past and may reach ten years ahead, or cross 99 to 00."""
    today = datetime.date.today().year
    steps = (np.diff(short) + 50) % 100 - 50
    if len(steps) and np.abs(steps).max() > 10:
        return today + 1 - (today + 1 - short) % 100
    years = short[0] + np.concatenate([[0], np.cumsum(steps)])
    crosses = years.min() // 100 != years.max() // 100
    latest = min(today - years.min(), today + (50 if crosses else 10) - years.max())
    return years + latest // 100 * 100


def _settle_order(
    parts: Ints, marks: set[str], column: list[str], reading: Reading, notes: list[str]
) -> tuple[str, AmbiguousFileError | None]:
    """The order under which most dates exist; among several, the one that leaves far fewer holes in the calendar."""
    if reading.date_order:
        return reading.date_order, None
    readings = {}
    for order, positions in _ORDERS.items():
        ordered = parts[:, positions]
        short = ordered[:, 0] < 100
        if short.any():
            ordered[short, 0] = _full_years(ordered[short, 0])
        readings[order] = _to_days(ordered)
    most = max(valid.sum() for _, valid in readings.values())
    cover = {order: _coverage(days[valid]) for order, (days, valid) in readings.items() if valid.sum() == most}
    left = [order for order in cover if cover[order] > 0.5 * max(cover.values())]
    if len(left) > 1 and marks != {"-"}:
        left = [order for order in left if order != "ymd"]
    if "dmy" in left and marks == {"."}:
        left = ["dmy"]
    differ = np.flatnonzero(np.any([readings[order][0] != readings[left[0]][0] for order in left], axis=0))
    labels = OPTIONS["date_order"][1]
    if not len(differ) or not most:
        notes.append(f"Dates such as {quoted(column[-1])} were read as {labels[left[0]].lower()}.")
        return left[0], None
    meanings = {order: f"{pd.Period(ordinal=readings[order][0][differ[0]], freq='D')}" for order in left}
    message = f"The date {quoted(column[differ[0]])} may be {' or '.join(meanings.values())}. Choose the date order."
    return left[0], AmbiguousFileError(message, "date_order", {order: labels[order] for order in left})


def _coverage(days: Ints) -> float:
    """The share of the span that the dates fill, at their usual spacing."""
    steps = np.diff(np.unique(days))
    return min(1.0, float(np.quantile(steps, 0.25, method="lower") / steps.mean())) if len(steps) else 1.0
