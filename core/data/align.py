"""From a selection to one frame: lower the frequency, transform, join, cut the sample, deal with gaps."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from .._inputs import distinct, names, periods, require_choice
from ..errors import DataError, GapError
from ..text import counted
from . import _combination, _derived, calendar, snapshot, transforms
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
class _Remark:
    """What must be said if a sample needs one value of the series in `column`: a note, or else an error."""

    column: int
    date: object
    text: str
    fatal: bool = False


@dataclass(frozen=True)
class Joined:
    """The transformed series over their common span, before the sample is cut. Gaps are NaN."""

    frame: pd.DataFrame
    sources: tuple[Sourced, ...]
    levels: tuple[pd.Series, ...]
    faults: tuple[pd.Series, ...]
    filled: tuple[pd.Index, ...]
    notes: tuple[str, ...]
    remarks: tuple[_Remark, ...] = ()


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
    fetched = [_fetch(column, selection, resolve) for column in range(len(selection.picks))]
    sources = _told_apart(selection.picks, [source for source, _, _ in fetched])
    mended = [set_aside(each, pick.ref, selection.missing) for pick, each in zip(selection.picks, sources, strict=True)]
    sources = tuple(source for source, _ in mended)
    levels = [calendar.regular(source.series.rename(source.name)) for source in sources]
    filled = tuple(level.index[level.isna() & (selection.gaps == "interpolate")] for level in levels)
    if selection.gaps == "interpolate":
        levels = [calendar.interpolate(level) for level in levels]
    closures = [note for level in levels for note in _closures(level)]
    levels, notes = _common_frequency(levels, selection.aggregate, selection.frequency)
    notes += [*closures, *(note for _, said in mended for note in said)]
    notes += [note for _, said, _ in fetched for note in said]
    levels = _common_days(levels, notes)
    results = [transforms.apply(level, pick.transform) for level, pick in zip(levels, selection.picks, strict=True)]
    labels = distinct([_label(pick, source) for pick, source in zip(selection.picks, sources, strict=True)])
    frame = pd.concat([values for values, _ in results], axis=1, keys=labels, sort=True)
    spans = [values.dropna().index.union(faults.index) for values, faults in results]
    if any(span.empty for span in spans) or max(span[0] for span in spans) > min(span[-1] for span in spans):
        covered = "; ".join(f"{level.name} covers {periods.span(level.index)}" for level in levels)
        raise DataError(f"No date has a value for {names(frame)} ({covered}). Choose longer or overlapping series.")
    frame = frame.loc[max(span[0] for span in spans) : min(span[-1] for span in spans)]
    for pick, level, span in zip(selection.picks, levels, spans, strict=True):
        # Bundled series and downloads differ in span as a rule. Someone's own file may do so by mistake.
        if any(ref.startswith("file:") for ref in pick.refs) and (unused := int(np.sum(~span.isin(frame.index)))):
            shared = f"the span that all the series share, {periods.span(frame.index)}"
            notes.append(f"{level.name}: {unused:,} of its {len(span):,} rows left out, outside {shared}.")
    remarks = tuple(remark for _, _, found in fetched for remark in found)
    all_faults = tuple(faults for _, faults in results)
    return Joined(frame, sources, tuple(levels), all_faults, filled, tuple(dict.fromkeys(notes)), remarks)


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
    remarks = [remark for remark in joined.remarks if _needs(frame.index, remark, joined, selection)]
    if fatal := [remark.text for remark in remarks if remark.fatal]:
        raise DataError(fatal[0])
    for pick, level, faults in zip(selection.picks, joined.levels, joined.faults, strict=True):
        if len(faults) and len(inside := faults.loc[frame.index[0] : frame.index[-1]]):
            raise transforms.refusal(level, pick.transform, int(inside.iloc[0]))
    warnings = [warning for source in joined.sources for warning in source.warnings]
    complete = frame.notna().all(axis=1).to_numpy()
    if not complete.all():
        gap, mistyped = _describe_gap(frame, joined, int(np.argmin(complete)))
        if selection.gaps != "longest" or not complete.any():
            remedy = "Correct the file" if mistyped else "Interpolate it, or use the longest unbroken stretch"
            raise GapError(f"{gap} {remedy}.")
        frame = frame.iloc[calendar.longest_stretch(complete)]
        warnings.append(f"{gap} Only the longest unbroken stretch is used: {periods.span(frame.index)}.")
    warnings += [*_interpolations(joined), *_mixed_snapshots(joined), *_definition_breaks(selection, frame.index)]
    frame, notes = without_seasons(frame) if selection.seasons == "remove" else (frame, [])
    notes = [*joined.notes, *dict.fromkeys(remark.text for remark in remarks), *notes]
    return Dataset(frame, joined.sources, _units(joined, selection), tuple(notes), tuple(dict.fromkeys(warnings)))


def _fetch(
    column: int, selection: Selection, resolve: Callable[[str], Sourced]
) -> tuple[Sourced, tuple[str, ...], list[_Remark]]:
    """One pick's series before its transform, with the notes and remarks on how it came about."""
    pick = selection.picks[column]
    if combination := _combination.of(pick.ref):
        return _combined(column, combination.operator, replace(selection, picks=pick.parts, frequency=""), resolve)
    later = selection.snapshot != snapshot.FIRST and snapshot.is_bundled(pick.ref.upper())
    source = resolve(f"{pick.ref}@{selection.snapshot}" if later else pick.ref)
    if not source.snapshot or selection.gaps == "longest" or not source.series.hasnans:
        return source, (), []
    # A snapshot's few gaps are known to be single months, so they are not worth a question.
    remarks = [
        _Remark(column, date, f"{source.name} was not published for {periods.label(date)}, which is interpolated.")
        for date in source.series.index[source.series.isna()]
    ]
    return replace(source, series=calendar.interpolate(source.series)), (), remarks


def _combined(
    column: int, operator: str, parts: Selection, resolve: Callable[[str], Sourced]
) -> tuple[Sourced, tuple[str, ...], list[_Remark]]:
    pair = join(replace(parts, missing=()), resolve)
    source = _derived.combine(pair.frame, operator, pair.sources, _units(pair, parts))
    refused = _derived.zero_divisors(pair.frame, operator)
    for pick, level, faults in zip(parts.picks, pair.levels, pair.faults, strict=True):
        for date, position in faults[faults.index.isin(pair.frame.index)].items():
            refused[date] = str(transforms.refusal(level, pick.transform, int(position)))
    remarks = [replace(remark, column=column) for remark in pair.remarks]
    remarks += [_Remark(column, date, text, fatal=True) for date, text in refused.items()]
    series = source.series
    if refused:
        if series.isna().all():
            raise DataError(next(iter(refused.values())))
        # A neighbour holds the place, lest the date pass for a gap and be filled. `cut` refuses any sample with it.
        series = series.mask(series.index.isin(list(refused)), series.ffill().bfill())
    return replace(source, series=series, warnings=(*source.warnings, *_interpolations(pair))), pair.notes, remarks


def _needs(sample: pd.Index, remark: _Remark, joined: Joined, selection: Selection) -> bool:
    """Whether the value enters the sample, be it through a mean or as the earlier end of a change."""
    level, transform = joined.levels[remark.column], selection.picks[remark.column].transform
    first = transforms.earliest_row(level, transform, int(level.index.searchsorted(sample[0])))
    return bool(level.index[first] <= _within(remark.date, sample) <= sample[-1])


def _units(joined: Joined, selection: Selection) -> tuple[str, ...]:
    pairs = zip(selection.picks, joined.sources, strict=True)
    return tuple(transforms.transformed_units(source.units, pick.transform) for pick, source in pairs)


def _interpolations(joined: Joined) -> list[str]:
    warnings = []
    for source, dates in zip(joined.sources, joined.filled, strict=True):
        if len(dates):
            shown = ", ".join(periods.label(date) for date in dates[:3]) + (", ..." if len(dates) > 3 else "")
            typos = "".join(f" {clause}." for date, clause in source.typos[:3] if _within(date, dates) in dates)
            count = counted(len(dates), "missing value")
            warnings.append(f"{source.name}: {count} interpolated linearly ({shown}).{typos}")
    return warnings


def _mixed_snapshots(joined: Joined) -> list[str]:
    dates = {part.snapshot for source in joined.sources for part in source.parts or [source]} - {""}
    if len(dates) < 2:
        return []
    return [
        f"These series come from the snapshots of {' and '.join(sorted(dates))}. Real series and indices were rebased "
        "between them, so their levels are not comparable."
    ]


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


def _describe_gap(frame: pd.DataFrame, joined: Joined, row: int) -> tuple[str, bool]:
    """What is missing in a row, and whether that is because a cell was mistyped."""
    column = int(np.argmax(frame.iloc[row].isna().to_numpy()))
    level, date = joined.levels[column], frame.index[row]
    # A transform can carry a gap forward, so name the last date at which the series itself has none.
    holes = level.index[level.isna() & (level.index <= date)]
    count = int(frame.iloc[:, column].isna().sum())
    more = f" ({count} observations of the sample are affected)" if count > 1 else ""
    hole = holes[-1] if len(holes) else date
    for typed_at, clause in joined.sources[column].typos:
        if _within(typed_at, level.index) == hole:
            return f"{clause}.", True
    return f"{level.name} has no value at {periods.label(hole)}{more}.", False


def _within(date: object, index: pd.Index) -> object:
    """The period of the index's calendar that holds a date."""
    return periods.convert(pd.PeriodIndex([date]), index[0])[0] if isinstance(date, pd.Period) else date


def _definition_breaks(selection: Selection, index: pd.Index) -> list[str]:
    ids = {ref.removeprefix("fred:").split("@")[0].split("#")[-1].upper() for ref in selection.refs}
    if not ids & _M1_IDS or not isinstance(index, pd.PeriodIndex):
        return []
    # A change is taken from an earlier value, so the break reaches samples that start shortly after it.
    used = {each.transform for pick in selection.picks for each in (pick, *pick.parts)}
    reach = max(12 if transform == "yoy" else int("diff" in transform) for transform in used)
    may_2020 = pd.Period("2020-05", "M")
    if index[0].asfreq("M", "start") - reach < may_2020 <= index[-1].asfreq("M", "end"):
        return [
            "The sample crosses May 2020, when M1 was redefined to include savings deposits and roughly tripled. "
            "End the sample in April 2020 or earlier."
        ]
    return []
