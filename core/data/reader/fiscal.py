"""Years that do not start in January: in which calendar year each of their months falls."""

import re

import numpy as np
import pandas as pd

from ..._inputs.arrays import Ints
from ..._inputs.parsing.options import AmbiguousFileError, Reading, quoted

_SPLIT = re.compile(r"\d{4} ?[-–/] ?\d\d")


def is_split(label: str) -> bool:
    """Whether a year is written like 2015-16."""
    return bool(_SPLIT.search(label))


def first_part(years: Ints, parts: Ints, count: int, split: bool) -> int:
    """The month (`count` 12) or quarter (4) with which the year starts, judged by the order of the rows."""
    years, parts = np.divmod(pd.unique(years * 16 + parts), 16)
    steps = np.diff(parts) % count
    usual = int(np.bincount(steps).argmax()) if len(steps) else 0
    forward = usual in (1, count // 4)
    if not forward and count - usual not in (1, count // 4):
        return 1
    follows, new_year = steps == usual, np.diff(years) != 0
    wraps = follows & ((np.diff(parts) < 0) == forward)
    if (wraps & new_year).any() or not (wraps.any() or split):
        return 1
    starts = set((parts[1:] if forward else parts[:-1])[follows & new_year].tolist())
    if not new_year.any() and follows.all():
        starts = {int(parts[0 if forward else -1])}
    return starts.pop() if len(starts) == 1 else 1


def shifts(parts: Ints, first: int, count: int, label: str, reading: Reading) -> tuple[Ints, str]:
    """What to add to the year of each part, and a note. `label` is a year as written; a single number is ambiguous."""
    start = f"month {first}" if count == 12 else f"quarter {first}"
    named = "start" if is_split(label) else reading.fiscal_year
    if named is None:
        raise AmbiguousFileError(
            f"The years run from {start}, like fiscal years. Choose whether {quoted(label)} is the calendar year in "
            "which such a year starts or ends.",
            "fiscal_year",
        )
    if named == "calendar":
        return np.zeros_like(parts), ""
    note = f"Years such as {quoted(label)} were read as fiscal years, with {start} in the earlier calendar year."
    return (parts < first).astype(np.int64) - (named == "end"), note


def unplaced(label: str) -> str:
    """The note for the quarters of a split year that are numbered from its own start, which the file does not give."""
    return (
        f"The periods of fiscal years such as {quoted(label)} keep their own numbers and are dated by the first year, "
        "so they may not line up with calendar dates in other files."
    )
