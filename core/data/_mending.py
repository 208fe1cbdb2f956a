"""The two repairs that a selection can ask for: setting single values aside, and removing seasonal patterns."""

from dataclasses import replace

import numpy as np
import pandas as pd

from .. import text
from .._inputs import periods
from .._profile import profile
from ..errors import DataError
from .source import Sourced


def missing_entry(ref: str, date: object) -> str:
    """How `Selection.missing` names one value."""
    return f"{periods.label(date)}|{ref}"


def set_aside(source: Sourced, ref: str, missing: tuple[str, ...]) -> tuple[Sourced, list[str]]:
    """The series with a straight line across each value named in `missing`, and a note on each. An end is dropped."""
    dates = [date for date, _, named in (entry.partition("|") for entry in missing) if named == ref]
    if not dates:
        return source, []
    series = source.series.dropna()
    labels = pd.Index(periods.labels(series.index))
    if absent := [date for date in dates if date not in labels]:
        raise DataError(f"{source.name} has no value at '{absent[0][:40]}' to treat as missing. Check the date.")
    chosen = labels.isin(dates)
    mended = series.mask(chosen).interpolate(limit_area="inside")
    notes = [
        f"{source.name}: {text.number(series.iloc[row], 5)} at {labels[row]} is treated as missing, and "
        + ("left out." if np.isnan(mended.iloc[row]) else "interpolated.")
        for row in np.flatnonzero(chosen)
    ]
    return replace(source, series=mended.reindex(source.series.index)), notes


def without_seasons(frame: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """A frame without gaps, less the pattern of each seasonal series, and a note that names those."""
    facts = profile(frame)
    if not (seasonal := [each.name for each in facts if each.season]):
        return frame, []
    adjusted = pd.DataFrame({each.name: each.adjusted for each in facts}, frame.index)
    return adjusted, [f"A fixed seasonal pattern was removed from {text.listed(seasonal)}."]
