"""A series together with where it came from."""

from dataclasses import dataclass

import pandas as pd


@dataclass(frozen=True)
class Sourced:
    """Floats on a ``PeriodIndex`` (or row numbers), with what a reader needs to cite them.

    `name` is short enough for a chart. `origin` and `as_of` are shown wherever the series is used. `warnings` are
    things the user must see, such as that an older copy stands in for FRED. `snapshot` is the month of the
    bundled snapshot that it is from, if any. A combination of two series has them as its `parts`. `assumed` is
    what the reader assumed about its file, and `typos` has the date and a clause for each cell that is no number.
    """

    series: pd.Series
    name: str
    title: str
    units: str
    origin: str
    as_of: str
    warnings: tuple[str, ...] = ()
    assumed: tuple[str, ...] = ()
    typos: tuple[tuple[object, str], ...] = ()
    snapshot: str = ""
    parts: tuple["Sourced", ...] = ()
