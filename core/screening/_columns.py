"""The candidates in what a caller passes: a frame, an array, a file's table, or series with dates of their own."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._inputs import Data, distinct, periods
from .._inputs.checks import _to_floats
from .._inputs.dating import dated_index, holds_dates, require_time_order
from .._inputs.frames import is_numbered, to_pandas
from ..data.catalog import file_ref
from ..data.reader import Table
from ..data.selection import Pick, Selection
from ..data.source import Sourced
from ..errors import DataError, GapError
from ._candidates import Candidates, unknown


def from_data(z: Data, target: object) -> Candidates:
    columns = _columns(z)
    names = distinct([str(label) for label, _ in columns])
    chosen = _target_name(target, names)
    if len(names) < 2:
        raise DataError(f"A screen needs other series beside {chosen}. Add some.")
    sources, unread = {}, {}
    for name, (_, column) in zip(names, columns, strict=True):
        try:
            sources[name] = Sourced(_own_frequency(column, name), name, name, "", "", "")
        except DataError as error:
            if name == chosen:
                raise
            unread[name] = str(error)
    picks = {name: Pick(file_ref("z", name)) for name in sources}
    by_ref = {picks[name].ref: source for name, source in sources.items()}
    selection = Selection((picks.pop(chosen),))
    return Candidates(selection, picks, by_ref, unread)


def _target_name(target: object, names: list[str]) -> str:
    if isinstance(target, pd.Series | pd.DataFrame | np.ndarray | list):
        raise DataError("target must be the name of one of z's series. Add the series to z, and pass its name.")
    if str(target) in names:
        return str(target)
    if isinstance(target, int | np.integer) and not isinstance(target, bool) and 0 <= target < len(names):
        return names[target]
    raise DataError(unknown(target, names))


def _columns(z: Any) -> list[tuple[object, pd.Series]]:
    if isinstance(z, Mapping) and z and all(isinstance(each, pd.Series) for each in z.values()):
        columns = [(label, each.set_axis(_calendar(each.index, str(label)))) for label, each in z.items()]
        if all(isinstance(each.index, pd.PeriodIndex) for _, each in columns):
            return columns
    data = to_pandas(z.data if isinstance(z, Table) else z, "z")
    frame = data if isinstance(data, pd.DataFrame) else _to_floats(data, "z")
    # Left as a column, dates would go unchecked, and a year would be screened like any series.
    dated = [label for label, column in frame.items() if holds_dates(column)] if is_numbered(frame) else []
    if dated:
        frame = frame.set_index(dated[0])
    return list(frame.set_axis(_calendar(frame.index, "z")).items())


def _calendar(index: pd.Index, subject: str) -> pd.Index:
    """Periods in order, of which some may be absent; or else row numbers."""
    if len(index) < 2:
        raise DataError(f"{subject} has {len(index)} observations. Choose a longer sample.")
    index = dated_index(index, subject)
    try:
        require_time_order(index, subject)
    except GapError:
        if not isinstance(index, pd.PeriodIndex):
            raise
        return index
    # No row is absent, but periods can be evenly spaced, as when every third month has one.
    if isinstance(index, pd.PeriodIndex) and len(periods.breaks(index, strict=True)):
        index = periods.to_periods(index.to_timestamp(how="end"))
    if isinstance(index, pd.PeriodIndex) and not len(periods.breaks(index, strict=True)):
        return index
    counts_rows = pd.api.types.is_integer_dtype(index) and bool((np.diff(index) == 1).all())
    return index if counts_rows else pd.RangeIndex(len(index))


def _own_frequency(column: pd.Series, name: str) -> pd.Series:
    if column.dtype == np.float64 and not np.isnan(column.to_numpy()).any():
        return column
    return Table(_to_floats(column.rename(name), name)).series(name)
