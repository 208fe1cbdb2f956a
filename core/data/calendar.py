"""One series on a regular calendar: marking gaps, filling them, and moving to a lower frequency."""

import numpy as np
import pandas as pd

from .._inputs import periods
from ..errors import DataError

AGGREGATES = ("mean", "last", "sum")


def regular(series: pd.Series) -> pd.Series:
    """The series from its first value to its last, with NaN for each absent period.

    On a trading calendar, weekends and holidays have no row; only the weekdays of a longer pause get NaN.
    """
    observed = series.dropna()
    if observed.empty:
        raise DataError(f"{series.name} has no values. Choose another series.")
    index = observed.index
    if not isinstance(index, pd.PeriodIndex):
        return series.loc[index[0] : index[-1]]
    holes = periods.breaks(index, strict=True)
    if not len(holes):
        return observed
    ordinals, step = index.asi8, index.freq.n
    absent = np.concatenate([np.arange(ordinals[i] + step, ordinals[i + 1], step) for i in holes])
    if periods.frequency(index) == "daily" and not periods.every_day(index):
        absent = absent[np.isin(absent % 7, ordinals % 7)]
    return observed.reindex(pd.PeriodIndex.from_ordinals(np.union1d(ordinals, absent), freq=index.freq))


def interpolate(series: pd.Series) -> pd.Series:
    """Straight lines across the gaps of a `regular` series."""
    return series.interpolate(limit_area="inside")


def lower(series: pd.Series, freq: periods.Calendar, how: str) -> tuple[pd.Series, int]:
    """A `regular` series at a lower frequency, and the number of incomplete periods left out at its ends.

    A period that holds a gap becomes a gap. A week counts in the period in which it ends.
    """
    index = series.index
    groups = periods.convert(index, freq)
    grouped = series.groupby(groups)
    result = grouped.agg(how).where(grouped.count() == grouped.size())
    first_complete = _is_edge(index, groups[0], -1)
    last_complete = _is_edge(index, groups[-1], 1)
    kept = result.iloc[int(not first_complete) : len(result) - int(not last_complete)]
    if kept.dropna().empty:
        raise DataError(
            f"{series.name} does not cover one whole {periods.frequency(groups)} period. Choose a longer series."
        )
    return regular(kept), len(result) - len(kept)


def _is_edge(index: pd.PeriodIndex, group: pd.Period, direction: int) -> bool:
    """Whether the next observation beyond this end of the index would fall outside `group`."""
    beyond = index[0 if direction < 0 else -1] + direction
    if periods.frequency(index) == "daily" and not periods.every_day(index):
        open_days = set(np.unique(index.asi8 % 7))
        while beyond.ordinal % 7 not in open_days or _is_new_year(beyond):
            beyond += direction
    return bool(periods.convert(pd.PeriodIndex([beyond]), group)[0] != group)


def _is_new_year(day: pd.Period) -> bool:
    """1 January, or the Monday that replaces it: the one holiday that nearly every market shares."""
    return bool(day.month == 1 and (day.day == 1 or (day.day == 2 and day.weekday == 0)))


def longest_stretch(complete: np.ndarray) -> slice:
    """The longest run of True; the latest, if several tie."""
    edges = np.flatnonzero(np.diff(np.concatenate([[0], complete.astype(int), [0]])))
    starts, stops = edges[::2], edges[1::2]
    best = len(starts) - 1 - int(np.argmax((stops - starts)[::-1]))
    return slice(starts[best], stops[best])
