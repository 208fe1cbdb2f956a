"""Finding a column again in a new version of its file."""

import re

import numpy as np
import pandas as pd


def successor(column: str, before: pd.DataFrame | None, after: pd.DataFrame) -> str | None:
    """The column of `after` that evidently is `column`, or None.

    That is the one of the same name; or else the one new column with the same values, or with the same name but for
    case and punctuation. Position is no evidence: another series may have taken the place.

    Parameters
    ----------
    column : str
        The name that was chosen.
    before, after : pandas.DataFrame
        The file's earlier version, if there is one, and its new one.

    Examples
    --------
    >>> before = pd.DataFrame({"p": [1.0, 2.0, 4.0], "d": [3.0, 1.0, 2.0]})
    >>> successor("d", before, before.rename(columns={"d": "Dividend"}))
    'Dividend'
    """
    if column in after:
        return column
    new = [name for name in after if before is None or name not in before]
    by_value = [name for name in new if before is not None and column in before and _agree(before[column], after[name])]
    found = by_value or [name for name in new if _letters(name) == _letters(column)]
    return found[0] if len(found) == 1 else None


def _letters(name: str) -> str:
    return re.sub(r"[\s_.-]+", "", name.casefold())


def _agree(old: pd.Series, new: pd.Series) -> bool:
    """Whether nine in ten of the values on common dates are equal, which leaves room for a revised end."""
    if old.index.dtype != new.index.dtype:
        return False
    old, new = old.dropna().align(new.dropna(), join="inner")
    return len(old) >= 3 and np.isclose(old, new, rtol=1e-6, atol=0).mean() >= 0.9
