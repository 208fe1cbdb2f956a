"""From a selection to one frame: lower the frequency, transform, join, cut the sample, deal with gaps."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from .._inputs import distinct, names, periods, require_choice
from ..errors import DataError, GapError
from . import calendar, snapshot, transforms
from ._mending import set_aside, without_seasons
from .selection import FREQUENCIES, GAP_RULES, SEASON_RULES, Pick, Selection
from .source import Sourced

_M1_IDS = {"M1", "M1SL", "M1NS", "WM1NS", "M1REAL", "M1V"}


@dataclass(frozen=True)
class Dataset:
    """An aligned frame without gaps, and its provenance. `sources` and `units` follow the columns."""

    frame: pd.DataFrame
    sources: tuple[Sourced, ...]
    units: tuple[str, ...]
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    def source_table(self) -> pd.DataFrame:
        rows = [(source.title, source.units, source.origin, source.as_of) for source in self.sources]
        index = pd.Index(self.frame.columns, name="Series")
        return pd.DataFrame(rows, index, ["Title", "Units before transform", "Source", "As of"])

    def credit(self) -> str:
        """Each source and its date, once."""
        grouped: dict[tuple[str, str], list[str]] = {}
        for name, source in zip(self.frame.columns, self.sources, strict=True):
            grouped.setdefault((source.origin, source.as_of), []).append(name)
        return " ".join(f"{', '.join(group)}: {origin} ({as_of})." for (origin, as_of), group in grouped.items())


@dataclass(frozen=True)
class Joined:
    """The transformed series over their common span, before the sample is cut. Gaps are NaN."""

    frame: pd.DataFrame
    sources: tuple[Sourced, ...]
    levels: tuple[pd.Series, ...]
    faults: tuple[pd.Series, ...]
    filled: tuple[pd.Index, ...]
    notes: tuple[str, ...]


def assemble(selection: Selection, resolve: Callable[[str], Sourced] = snapshot.sourced) -> Dataset:
    """The data that a selection describes. `resolve` fetches one reference."""
    return cut(join(selection, resolve), selection)


def join(selection: Selection, resolve: Callable[[str], Sourced] = snapshot.sourced) -> Joined:
    """Everything but the sample."""
    require_choice("aggregate", selection.aggregate, calendar.AGGREGATES)
    require_choice("gaps", selection.gaps, GAP_RULES)
    require_choice("frequency", selection.frequency, ("", *FREQUENCIES))
    require_choice("seasons", selection.seasons, SEASON_RULES)
    if not selection.picks:
        raise DataError("No series is chosen. Pick at least one.")
    sources = _told_apart(selection.picks, [resolve(pick.ref) for pick in selection.picks])
    mended = [set_aside(each, pick.ref, selection.missing) for pick, each in zip(selection.picks, sources, strict=True)]
    sources = tuple(source for source, _ in mended)
    levels = [calendar.regular(source.series.rename(source.name)) for source in sources]
    filled = tuple(level.index[level.isna() & (selection.gaps == "interpolate")] for level in levels)
    if selection.gaps == "interpolate":
        levels = [calendar.interpolate(level) for level in levels]
    closures = [note for level in levels for note in _closures(level)]
    levels, notes = _common_frequency(levels, selection.aggregate, selection.frequency)
    notes += [*closures, *(note for _, said in mended for note in said)]
    levels = _common_days(levels, notes)
    results = [transforms.apply(level, pick.transform) for level, pick in zip(levels, selection.picks, strict=True)]
    labels = distinct([_label(pick, source) for pick, source in zip(selection.picks, sources, strict=True)])
    frame = pd.concat([values for values, _ in results], axis=1, keys=labels, sort=True)
    spans = [values.dropna().index.union(faults.index) for values, faults in results]
    if any(span.empty for span in spans) or max(span[0] for span in spans) > min(span[-1] for span in spans):
        covered = "; ".join(f"{level.name} covers {periods.span(level.index)}" for level in levels)
        raise DataError(f"No date has a value for {names(frame)} ({covered}). Choose longer or overlapping series.")
    frame = frame.loc[max(span[0] for span in spans) : min(span[-1] for span in spans)]
    return Joined(frame, sources, tuple(levels), tuple(faults for _, faults in results), filled, tuple(notes))


def cut(joined: Joined, selection: Selection) -> Dataset:
    """The sample of a joined frame. A gap in it is an error unless the selection says what to do."""
    whole = joined.frame.index
    start = periods.parse_bound(selection.start, whole, "start") if selection.start else whole[0]
    end = periods.parse_bound(selection.end, whole, "end") if selection.end else whole[-1]
    frame = joined.frame.loc[start:end]
    if frame.empty:
        raise DataError(
            f"The sample {periods.label(start)} to {periods.label(end)} is empty: {names(frame)} can be used "
            f"over {periods.span(whole)}. Choose a sample within that span."
        )
    for pick, level, faults in zip(selection.picks, joined.levels, joined.faults, strict=True):
        if len(faults) and len(inside := faults.loc[frame.index[0] : frame.index[-1]]):
            raise transforms.refusal(level, pick.transform, int(inside.iloc[0]))
    warnings = [warning for source in joined.sources for warning in source.warnings]
    complete = frame.notna().all(axis=1).to_numpy()
    if not complete.all():
        gap = _describe_gap(frame, joined, int(np.argmin(complete)))
        if selection.gaps != "longest" or not complete.any():
            raise GapError(f"{gap} Interpolate it, or use the longest unbroken stretch.")
        frame = frame.iloc[calendar.longest_stretch(complete)]
        warnings.append(f"{gap} Only the longest unbroken stretch is used: {periods.span(frame.index)}.")
    for source, dates in zip(joined.sources, joined.filled, strict=True):
        if len(dates):
            shown = ", ".join(periods.label(date) for date in dates[:3]) + (", ..." if len(dates) > 3 else "")
            count = f"{len(dates)} missing value{'s' * (len(dates) > 1)}"
            warnings.append(f"{source.name}: {count} interpolated linearly ({shown}).")
    warnings += _definition_breaks(selection, frame.index)
    pairs = zip(selection.picks, joined.sources, strict=True)
    units = tuple(transforms.transformed_units(source.units, pick.transform) for pick, source in pairs)
    frame, notes = without_seasons(frame) if selection.seasons == "remove" else (frame, [])
    return Dataset(frame, joined.sources, units, (*joined.notes, *notes), tuple(dict.fromkeys(warnings)))


def _told_apart(picks: tuple[Pick, ...], sources: list[Sourced]) -> tuple[Sourced, ...]:
    """Different series with one name get their references added, as in ``CPI (CPIAUCSL)`` and ``CPI (CPIAUCNS)``."""
    result = []
    for pick, source in zip(picks, sources, strict=True):
        if len({other.ref for other, twin in zip(picks, sources, strict=True) if twin.name == source.name}) > 1:
            tag = pick.ref.removeprefix("file:").partition("#")[0].replace("fred:", "FRED ").replace("@", " as of ")
            tag = " ".join(word for word in tag.split() if word != source.name)
            source = replace(source, name=f"{source.name} ({tag})" if tag else source.name)
        result.append(source)
    return tuple(result)


def _label(pick: Pick, source: Sourced) -> str:
    return pick.label or transforms.transformed_name(source.name, pick.transform)


def _common_frequency(levels: list[pd.Series], how: str, wanted: str) -> tuple[list[pd.Series], list[str]]:
    kinds = [periods.frequency(level.index) for level in levels]
    if "undated" in kinds:
        undated = levels[kinds.index("undated")].name
        if wanted:
            raise DataError(
                f"{undated} has no dates, so it cannot be made {wanted}. Add a date column, or choose no frequency."
            )
        if len(set(kinds)) > 1:
            raise DataError(f"{undated} has no dates, so it cannot be matched to dated series. Add a date column.")
        return levels, []
    target = _target(levels, wanted)
    lowest = periods.frequency(target)
    result, notes = [], []
    for level, kind in zip(levels, kinds, strict=True):
        if kind != lowest:
            level, dropped = calendar.lower(level, target[0], how)
            left_out = f"; {dropped} incomplete period{'s' * (dropped > 1)} at its ends left out" if dropped else ""
            notes.append(f"{level.name}: {kind} values turned {lowest} by their {how}{left_out}.")
        elif not (matched := periods.convert(level.index, target[0])).equals(level.index):
            level = level.set_axis(matched)
            notes.append(f"{level.name}: its {kind} periods end on other days, and are matched by their last day.")
        result.append(level)
    return result, notes


def _target(levels: list[pd.Series], wanted: str) -> pd.PeriodIndex:
    """Periods of the calendar that all the series move to."""
    slowest = max(levels, key=lambda level: periods.length(level.index))
    kind = periods.frequency(slowest.index)
    if wanted in ("", kind):
        return slowest.index
    code = {"weekly": "W-FRI", "monthly": "M", "quarterly": "Q", "annual": "Y"}[wanted]
    if wanted == "weekly" and any(periods.every_day(level.index) for level in levels):
        code = "W-SUN"
    target = slowest.index[:1].asfreq(code)
    if periods.length(target) < periods.length(slowest.index):
        raise DataError(
            f"{slowest.name} is {kind}, so it cannot be made {wanted}: a frequency can only be lowered. "
            "Change the frequency, or choose another series."
        )
    return target


def _common_days(levels: list[pd.Series], notes: list[str]) -> list[pd.Series]:
    """Drop the days on which another series' market is closed, so that differences span the same days."""
    if periods.frequency(levels[0].index) != "daily":
        return levels
    result = []
    for level in levels:
        days = level.index.asi8
        keep = np.ones(len(days), dtype=bool)
        for other in (other.index.asi8 for other in levels):
            keep &= np.isin(days, other) | (days < other[0]) | (days > other[-1])
        if not keep.any():
            raise DataError(f"{level.name} shares no day with the other series. Choose series with common dates.")
        if not keep.all():
            notes.append(f"{level.name}: {np.sum(~keep):,} days left out on which another series has no value.")
        result.append(calendar.regular(level[keep]))
    if not all(periods.every_day(level.index) for level in levels):
        notes.append(f"Daily data: pauses of up to {periods.LONGEST_CLOSURE_DAYS} days count as weekends and holidays.")
    return result


def _closures(level: pd.Series) -> list[str]:
    """A note on the pauses of more than a week that were taken for holidays, since they may be missing data instead."""
    if periods.frequency(level.index) != "daily" or not len(long := np.flatnonzero(np.diff(level.index.asi8) > 7)):
        return []
    before, after = (periods.label(level.index[long[0] + step]) for step in (0, 1))
    more = f", and {len(long) - 1:,} more of over a week" if len(long) > 1 else ""
    return [f"{level.name}: taken for a market closure, the pause between {before} and {after}{more}."]


def _describe_gap(frame: pd.DataFrame, joined: Joined, row: int) -> str:
    column = int(np.argmax(frame.iloc[row].isna().to_numpy()))
    level, date = joined.levels[column], frame.index[row]
    # A transform can carry a gap forward, so name the last date at which the series itself has none.
    holes = level.index[level.isna() & (level.index <= date)]
    count = int(frame.iloc[:, column].isna().sum())
    more = f" ({count} observations of the sample are affected)" if count > 1 else ""
    return f"{level.name} has no value at {periods.label(holes[-1] if len(holes) else date)}{more}."


def _definition_breaks(selection: Selection, index: pd.Index) -> list[str]:
    ids = {pick.ref.removeprefix("fred:").split("@")[0].split("#")[-1].upper() for pick in selection.picks}
    if not ids & _M1_IDS or not isinstance(index, pd.PeriodIndex):
        return []
    # A change is taken from an earlier value, so the break reaches samples that start shortly after it.
    reach = max(12 if pick.transform == "yoy" else int("diff" in pick.transform) for pick in selection.picks)
    may_2020 = pd.Period("2020-05", "M")
    if index[0].asfreq("M", "start") - reach < may_2020 <= index[-1].asfreq("M", "end"):
        return [
            "The sample crosses May 2020, when M1 was redefined to include savings deposits and roughly tripled. "
            "End the sample in April 2020 or earlier."
        ]
    return []
