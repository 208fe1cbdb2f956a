"""Blocks of dated values on one index: the frequency, the order, and dates that repeat."""

from collections import Counter

import numpy as np
import pandas as pd

from ... import periods
from ...errors import DataError
from ...inputs import Array, distinct
from . import limits
from .dates import KINDS
from .layout import Block
from .options import AmbiguousFileError, NoTableError, Reading, counted, listed, quoted
from .sheet import Ints

_WEEKDAYS = ("THU", "FRI", "SAT", "SUN", "MON", "TUE", "WED")  # day 0, 1 January 1970, was a Thursday
_SHORTEST_STEP = {"Y": 300, "Q": 80, "M": 25, "W": 6}


def frame(blocks: list[Block], reading: Reading) -> pd.DataFrame:
    blocks, kind = _one_kind(blocks, reading)
    freq = _frequency(blocks, kind, reading)
    ordinals = [_ordinals(block.days, freq) for block in blocks]
    every = _sorted_unique(ordinals)
    index = pd.PeriodIndex.from_ordinals(every, freq=freq, name="date")
    if (np.diff(ordinals[0]) < 0).any() and len(blocks[0].series_names) == 1:
        reading.note("The rows were put in order of date, oldest first.")
    # Each entry: a series' positions in the index, and its values there.
    columns: dict[str, list[tuple[Ints, Array]]] = {}
    taken: dict[str, set[int]] = {}
    for block, own in zip(blocks, ordinals, strict=True):
        limits.check_cells(len(index), len(columns) + len(block.series_names) * len(block.names))
        for name, positions, values in _series(block, np.searchsorted(every, own), index, reading):
            if len(blocks) > 1:
                name = _continued(name, block.title, positions[~np.isnan(values)], taken, reading)
            columns.setdefault(name, []).append((positions, values))
    table = np.full((len(columns), len(index)), np.nan)
    for row, parts in zip(table, columns.values(), strict=True):
        for positions, values in parts:
            row[positions] = np.where(np.isnan(values), row[positions], values)
    return _trimmed(pd.DataFrame(table.T, index, list(columns), copy=False), reading)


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
    counts: Counter[int] = Counter()
    for block in blocks:
        counts.update(block.kinds[~np.isnan(block.values).all(axis=1)].tolist())
    if not counts:
        raise NoTableError
    asked = periods.DATED.index(reading.frequency) if reading.frequency in periods.DATED else None
    most = max(counts.values())
    kind = min(kind for kind, count in counts.items() if count >= min(2, most) and 10 * count >= most)
    if asked is not None and asked in counts:
        kind = asked
    elif asked is not None and asked < kind:
        raise DataError(f"The dates are {periods.DATED[kind]}, not {reading.frequency}. Change the frequency.")
    if kind == KINDS.index("D") and len(counts) > 1 and _fill_in(blocks, max(counts)):
        return blocks, KINDS[max(counts)]
    if others := [counted(count, f"{periods.DATED[other]} row") for other, count in counts.items() if other != kind]:
        reading.note(f"The file mixes frequencies. Left out: {', '.join(others)}. Choose the frequency to read those.")
    kept = [block.rows(block.kinds == kind) for block in blocks]
    return [block for block in kept if len(block.days)], KINDS[kind]


def _fill_in(blocks: list[Block], lowest: int) -> bool:
    """Whether full dates and months are one series in two spellings, as when a spreadsheet reformats some cells."""
    days = np.concatenate([block.days for block in blocks])
    kinds = np.concatenate([block.kinds for block in blocks])
    ordinals = _ordinals(days, KINDS[lowest])
    return len(np.unique(ordinals)) == len(np.unique(days * len(KINDS) + kinds))


def _sorted_unique(parts: list[Ints]) -> Ints:
    """Several times faster than ``np.unique`` on long columns of dates."""
    return np.sort(pd.unique(np.concatenate(parts)))


def _ordinals(days: Ints, freq: str) -> Ints:
    return pd.PeriodIndex.from_ordinals(days, freq="D").asfreq(freq).asi8


def _frequency(blocks: list[Block], kind: str, reading: Reading) -> str:
    """The lowest frequency that the spacing suggests and that keeps the dates of each series apart."""
    dated, offset = [], 0
    for block in blocks:
        dated.append((block.series + offset) * 2**24 + block.days + 2**23)
        offset += len(block.series_names)
    series, days = np.divmod(_sorted_unique(dated), 2**24)
    days -= 2**23
    same = np.diff(series) == 0
    steps = np.diff(days)[same]

    def clashes(freq: str) -> int:
        return int((np.diff(_ordinals(days, freq))[same] == 0).sum())

    def weeks() -> str:
        """Weeks end on the usual weekday, or just after it if holidays move some dates forward."""
        usual = int(np.bincount(days % 7).argmax())
        return min((f"W-{_WEEKDAYS[(usual + shift) % 7]}" for shift in range(7)), key=clashes)

    if reading.frequency:
        code = KINDS[periods.DATED.index(reading.frequency)]
        return weeks() if code == "W" else code
    if len(steps) >= (1 if kind == "D" else 3):
        for code in reversed(KINDS[KINDS.index(kind) + 1 :]):
            if np.median(steps) < _SHORTEST_STEP[code] or (kind != "D" and steps.min() < _SHORTEST_STEP[code]):
                continue
            freq = weeks() if code == "W" else code
            # A stray extra date is a repeat for the user to settle, not a sign of a higher frequency.
            if clashes(freq) <= (len(steps) > 5):
                reading.note(f"The dates were read as {periods.DATED[KINDS.index(code)]}, from their spacing.")
                return freq
    return weeks() if kind == "W" else kind


def _series(block: Block, positions: Ints, index: pd.PeriodIndex, reading: Reading) -> list[tuple[str, Ints, Array]]:
    """Each series of a block: its name, and its positions (without repeats) and values."""
    names = distinct([f"{key} {name}".strip() or "Value" for key in block.series_names for name in block.names])
    width = len(block.names)
    slots, values = block.series * len(index) + positions, block.values
    if not (np.diff(slots) > 0).all():
        grouped = pd.DataFrame(values).groupby(slots)
        low, high = grouped.min(), grouped.max()
        conflicts = np.argwhere((low < high).to_numpy())
        if len(conflicts) and not reading.duplicates:
            row, column = conflicts[0]
            key, position = divmod(int(low.index[row]), len(index))
            raise AmbiguousFileError(
                f"The date {periods.label(index[position])} repeats with different values of "
                f"{quoted(names[key * width + column])} ({low.iat[row, column]:.12g} and "
                f"{high.iat[row, column]:.12g}). Choose which to keep, or correct the file.",
                "duplicates",
            )
        if repeats := len(slots) - len(low):
            how = f"the {reading.duplicates} of their values was kept" if len(conflicts) else "no values disagree"
            reading.note(f"Merged {counted(repeats, 'row')} with a repeated date; {how}.")
        merged = grouped.agg(reading.duplicates) if len(conflicts) else low
        slots, values = merged.index.to_numpy(), merged.to_numpy()
    bounds = np.searchsorted(slots, np.arange(len(block.series_names) + 1) * len(index))
    result = []
    for key in range(len(block.series_names)):
        rows = slice(bounds[key], bounds[key + 1])
        own = slots[rows] % len(index)
        result += [(names[key * width + column], own, values[rows, column]) for column in range(width)]
    return result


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
    if len(holes := periods.breaks(data.index)):
        before, after = (periods.label(data.index[holes[0] + step]) for step in (0, 1))
        reading.note(f"The dates have {counted(len(holes), 'gap')}, the first between {before} and {after}.")
    return data
