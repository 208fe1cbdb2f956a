"""Blocks of dated values on one index: the frequency, the order, and dates that repeat."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np
import pandas as pd

from ..._inputs import Array, distinct, periods
from ..._inputs.arrays import Ints
from ..._inputs.parsing.dates import KINDS
from ..._inputs.parsing.options import FREQUENCY_NAMES, AmbiguousFileError, NoTableError, Reading, Typo, listed, quoted
from ...errors import DataError
from ...text import counted
from . import headers, limits
from .layout import Block

_NAMES = tuple(FREQUENCY_NAMES.values())
_NOUNS = {"daily": "day", "weekly": "week", "monthly": "month", "quarterly": "quarter", "annual": "year"}
_SHORTEST_STEP = {"Y": 300, "Q": 80, "M": 25, "W": 6}


def frame(blocks: list[Block], reading: Reading) -> pd.DataFrame:
    blocks, kind = _one_kind(blocks, reading)
    calendar, moves = _calendar(blocks, kind, reading)
    ordinals = [_ordinals(block.days + moves[block.days % 7], calendar) for block in blocks]
    every = _sorted_unique(ordinals)
    index = pd.PeriodIndex.from_ordinals(every, freq=calendar.freq, name="date")
    lines = Counter(line for block in blocks for line in set(block.title.splitlines()))
    if (np.diff(ordinals[0]) < 0).any() and len(blocks[0].series_names) == 1:
        reading.note("The rows were put in order of date, oldest first.")
    # Each entry: a series' positions in the index, and its values there.
    columns: dict[str, list[tuple[Ints, Array]]] = {}
    taken: dict[str, set[int]] = {}
    for block, own in zip(blocks, ordinals, strict=True):
        limits.check_cells(len(index), len(columns) + len(block.series_names) * len(block.names))
        names, places = [], np.searchsorted(every, own)
        for name, positions, values in _series(block, places, index, reading):
            if len(blocks) > 1:
                name = _continued(name, _title(block, lines), positions[~np.isnan(values)], taken, reading)
            columns.setdefault(name, []).append((positions, values))
            names.append(name)
        if block.typos is not None:
            for row, column in np.argwhere(block.typos)[: limits.MOST_TYPOS].tolist():
                name = names[block.series[row] * len(block.names) + column]
                reading.typos.append(Typo(name, index[places[row]], block.typos[row, column]))
    table = np.full((len(columns), len(index)), np.nan)
    for row, parts in zip(table, columns.values(), strict=True):
        for positions, values in parts:
            row[positions] = np.where(np.isnan(values), row[positions], values)
    return _trimmed(pd.DataFrame(table.T, index, list(columns), copy=False), reading)


def _title(block: Block, lines: Counter[str]) -> str:
    """The line above a table that best tells it from the others. `lines` counts the tables above which each stands."""

    def rank(line: str) -> tuple[int, bool, bool]:
        return lines[line], not line.endswith(":"), bool(re.match(r"(?i)where\b|notes?\b|source|in |\(", line))

    return min(reversed(block.title.splitlines()), key=rank, default="").rstrip(": ")


def _continued(name: str, title: str, positions: Ints, taken: dict[str, set[int]], reading: Reading) -> str:
    """A later table continues a series of the same name, unless their dates overlap."""
    dates = set(positions.tolist())
    if not dates.isdisjoint(taken.get(name, ())):
        reading.note("Several tables use the same names and dates, so the later series were renamed.")
        name = distinct([*taken, f"{name} ({title})" if title else name])[-1]
    taken.setdefault(name, set()).update(dates)
    return name


def _one_kind(blocks: list[Block], reading: Reading) -> tuple[list[Block], str]:
    """Where annual, quarterly and monthly rows are stacked: those asked for, or else the most frequent."""
    if len({int(block.kinds.min()) for block in blocks}) > 1:
        blocks = [_by_spacing(block, reading) for block in blocks]
    counts: Counter[int] = Counter()
    for block in blocks:
        counts.update(block.kinds[~np.isnan(block.values).all(axis=1)].tolist())
    if not counts:
        raise NoTableError
    asked = _NAMES.index(reading.frequency) if reading.frequency in _NAMES else None
    most = max(counts.values())
    kind = min(kind for kind, count in counts.items() if count >= min(2, most) and 10 * count >= most)
    if asked is not None and asked in counts:
        kind = asked
    elif asked is not None and asked < kind:
        raise DataError(f"The dates are {_NAMES[kind]}, not {reading.frequency}. Change the frequency.")
    if kind == KINDS.index("D") and len(counts) > 1 and _fill_in(blocks, max(counts)):
        return blocks, KINDS[max(counts)]
    kept = [own for block in blocks if len((own := block.rows(block.kinds == kind)).days)]
    names = {name for block in kept for name in _names(block)}
    # A table of other series at a lower frequency stays, since `Table.series` gives each series its own.
    for block in blocks if asked is None and KINDS[kind] != "W" else ():
        if block.kinds.min() == block.kinds.max() > kind and names.isdisjoint(_names(block)):
            kept.append(block)
            counts[int(block.kinds[0])] -= int((~np.isnan(block.values).all(axis=1)).sum())
            reading.note(f"Among {_NAMES[kind]} series, these are {_NAMES[block.kinds[0]]}: {listed(_names(block))}.")
    if others := [counted(count, f"{_NAMES[other]} row") for other, count in (+counts).items() if other != kind]:
        reading.note(f"The file mixes frequencies. Left out: {', '.join(others)}. Choose the frequency to read those.")
    return kept, KINDS[kind]


def _by_spacing(block: Block, reading: Reading) -> Block:
    """A table whose days lie months, quarters or years apart, as one of those periods."""
    if block.kinds.any() or len(block.days) < 3:
        return block
    calendar = _calendar([block], "D", replace(reading.again(), frequency=None))[0]
    if (code := calendar.freqstr.partition("-")[0]) not in ("M", "Q", "Y"):
        return block
    starts = pd.PeriodIndex.from_ordinals(_ordinals(block.days, calendar), freq=calendar.freq).asfreq("D", "start")
    return replace(block, kinds=np.full_like(block.kinds, KINDS.index(code)), days=starts.asi8)


def _fill_in(blocks: list[Block], lowest: int) -> bool:
    """Whether full dates and months are one series in two spellings, as when a spreadsheet reformats some cells."""
    days = np.concatenate([block.days for block in blocks])
    kinds = np.concatenate([block.kinds for block in blocks])
    ordinals = _ordinals(days, _period(KINDS[lowest]))
    return len(np.unique(ordinals)) == len(np.unique(days * len(KINDS) + kinds))


def _sorted_unique(parts: list[Ints]) -> Ints:
    """Several times faster than ``np.unique`` on long columns of dates."""
    return np.sort(pd.unique(np.concatenate(parts)))


def _period(code: str) -> pd.Period:
    return pd.Period(ordinal=0, freq="6M" if code == "H" else code)


def _ordinals(days: Ints, calendar: pd.Period) -> Ints:
    return periods.convert(pd.PeriodIndex.from_ordinals(days, freq="D"), calendar).asi8


def _calendar(blocks: list[Block], kind: str, reading: Reading) -> tuple[pd.Period, Ints]:
    """A period of the lowest frequency that the spacing suggests and that keeps the dates of each series apart.

    With it comes the number of days by which a date on each weekday moves, to the end of its week.
    """
    dated, offset = [], 0
    for block in blocks:
        dated.append((block.series + offset) * 2**24 + block.days + 2**23)
        offset += len(block.series_names)
    series, days = np.divmod(_sorted_unique(dated), 2**24)
    days -= 2**23
    same = np.diff(series) == 0
    steps = np.diff(days)[same]

    def on(code: str) -> tuple[pd.Period, Ints]:
        moves = np.zeros(7, dtype=np.int64)
        if code == "W" and len(steps) and np.median(steps) < 5:  # days, to be merged into weeks
            code = "W-FRI" if np.is_busday(days.astype("datetime64[D]")).all() else "W-SUN"
        elif code == "W":
            moves, code = periods.week_moves(days, same)
        return _period(code), moves

    def noted(calendar: pd.Period, moves: Ints) -> tuple[pd.Period, Ints]:
        reading.note(f"The dates were read as {periods.frequency(pd.PeriodIndex([calendar]))}, from their spacing.")
        return calendar, moves

    if reading.frequency:
        return on(KINDS[_NAMES.index(reading.frequency)])
    every = _sorted_unique([days])
    if kind == "D" and periods.twice_monthly(every):
        return on("M")
    if kind != "H" and (multiple := periods.multiple(every)):
        return noted(multiple, on("D")[1])
    if len(steps) >= (1 if kind == "D" else 3):
        for code, shortest in _SHORTEST_STEP.items():
            lower = KINDS.index(code) > KINDS.index(kind)
            if not lower or np.median(steps) < shortest or (kind != "D" and steps.min() < shortest):
                continue
            calendar, moves = on(code)
            # A stray extra date is a repeat for the user to settle, not a sign of a higher frequency.
            if (np.diff(_ordinals(days + moves[days % 7], calendar))[same] == 0).sum() <= (len(steps) > 5):
                return noted(calendar, moves)
    return on(kind)


def _names(block: Block) -> list[str]:
    return [
        f"{key} {name}".strip() or "Value" for key in map(headers.clean, block.series_names) for name in block.names
    ]


def _series(block: Block, positions: Ints, index: pd.PeriodIndex, reading: Reading) -> list[tuple[str, Ints, Array]]:
    """Each series of a block: its name, and its positions (without repeats) and values."""
    names = headers.told_apart(_names(block), reading)
    width = len(block.names)
    slots, values = block.series * len(index) + positions, block.values
    if not (np.diff(slots) > 0).all():
        slots, values = _merged(block, slots, names, index, reading)
    bounds = np.searchsorted(slots, np.arange(len(block.series_names) + 1) * len(index))
    result = []
    for key in range(len(block.series_names)):
        rows = slice(bounds[key], bounds[key + 1])
        own = slots[rows] % len(index)
        result += [(names[key * width + column], own, values[rows, column]) for column in range(width)]
    return result


def _merged(block: Block, slots: Ints, names: list[str], index: pd.PeriodIndex, reading: Reading) -> tuple[Ints, Array]:
    """The sorted slots (series and date) with one row of values each. "First" and "last" go by time, then by row."""
    order = np.lexsort((block.clocks, block.days, slots))
    slots, moments = slots[order], (block.days * 2**20 + block.clocks)[order]
    repeats = np.diff(slots) == 0
    if not repeats.any():
        return slots, block.values[order]
    grouped = pd.DataFrame(block.values[order]).groupby(slots)
    low, high = grouped.min(), grouped.max()
    conflicts = np.argwhere((low < high).to_numpy())
    # Rows that differ in their time or day are no mistake, but data of a higher frequency.
    finer = (repeats & (np.diff(moments) != 0)).sum() > len(low) / 3
    period = _NOUNS.get(periods.frequency(index), "period")
    if len(conflicts) and not reading.duplicates:
        if finer:
            raise AmbiguousFileError(
                f"The file has several rows a {period}, and a series needs one. "
                f"Choose whether to take each {period}'s mean or its last value.",
                "duplicates",
                {"mean": f"Take each {period}'s mean", "last": f"Take each {period}'s last value"},
            )
        row, column = conflicts[0]
        key, position = divmod(int(low.index[row]), len(index))
        raise AmbiguousFileError(
            f"The date {periods.label(index[position])} repeats with different values of "
            f"{quoted(names[key * len(block.names) + column])} ({low.iat[row, column]:.12g} and "
            f"{high.iat[row, column]:.12g}). Choose which to keep, or correct the file.",
            "duplicates",
        )
    if finer and len(conflicts):
        taken = "mean" if reading.duplicates == "mean" else f"{reading.duplicates} value"
        reading.note(f"Each {period}'s {taken} was taken, from {counted(len(slots), 'row')}.")
    else:
        how = f"the {reading.duplicates} of their values was kept" if len(conflicts) else "no values disagree"
        reading.note(f"Merged {counted(int(repeats.sum()), 'row')} with a repeated date; {how}.")
    merged = grouped.agg(reading.duplicates) if len(conflicts) else low
    return merged.index.to_numpy(), merged.to_numpy()


def _trimmed(data: pd.DataFrame, reading: Reading) -> pd.DataFrame:
    """Without empty series, and without the empty dates before the first value and after the last."""
    seen = data.notna().to_numpy()
    if not seen.any(axis=0).all():
        empty = data.columns[~seen.any(axis=0)]
        reading.note(f"Left out, with no {periods.frequency(data.index)} values: {listed(empty)}.")
        data = data.drop(columns=empty)
    rows = np.flatnonzero(seen.any(axis=1))
    if dropped := len(data) - (rows[-1] - rows[0] + 1):
        reading.note(f"Left out {counted(dropped, 'date')} with no values at the start or end.")
    data = data.iloc[rows[0] : rows[-1] + 1]
    if len(holes := periods.breaks(data.index, strict=True)):
        before, after = (periods.label(data.index[holes[0] + step]) for step in (0, 1))
        reading.note(f"The dates have {counted(len(holes), 'gap')}, the first between {before} and {after}.")
    return data
