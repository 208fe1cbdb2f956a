"""Series as people type them, on the command line or in `dataset`: ``log:GDP``, ``fred:DGS10``, ``prices.csv#oil``."""

import os
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from .._inputs import distinct
from ..errors import DataError, warn
from . import snapshot
from .align import assemble
from .catalog import Catalog, file_ref
from .selection import Pick, Selection
from .transforms import LABELS

if TYPE_CHECKING:
    from .reader import Table


def read_picks(spellings: Iterable[str], catalog: Catalog, read: Callable[[str], "Table"]) -> tuple[Pick, ...]:
    """The series that the spellings name. Each file is opened once, by `read`, and added to the catalogue."""
    picks, names = [], dict[str, str]()
    for pick in map(Pick.parse, spellings):
        path, _, column = (pick.ref, "", "") if Path(pick.ref).is_file() else pick.ref.partition("#")
        if pick.ref.startswith(("fred:", "sim:")):
            picks.append(pick)
        elif re.fullmatch(r"\w+", pick.ref) and not Path(path).is_file():
            bundled = pick.ref.upper() in snapshot.manifest()
            picks.append(replace(pick, ref=pick.ref.upper() if bundled else f"fred:{pick.ref}"))
        elif re.fullmatch(r"\w{2,}:[\w:@]+", pick.ref) and not Path(path).is_file():
            raise DataError(
                f"'{pick.ref}' cannot be read. A series takes one of these transforms: {', '.join(LABELS)}."
            )
        else:
            if path not in names:
                names[path] = distinct([*names.values(), Path(path).name.replace("#", "_")])[-1]
                catalog.files[names[path]] = read(path)
            columns = [column] if column else catalog.files[names[path]].data.columns
            picks += [replace(pick, ref=file_ref(names[path], name)) for name in columns]
    return tuple(picks)


def dataset(
    *series: str | os.PathLike[str],
    start: str | int | None = None,
    end: str | int | None = None,
    frequency: str | None = None,
    aggregate: str = "mean",
    gaps: str = "refuse",
    read_options: Mapping[str, Any] | None = None,
) -> pd.DataFrame:
    """Series from the snapshot, FRED or files, transformed and aligned on their common dates.

    Parameters
    ----------
    *series : str or path
        As on the command line: a bundled id, ``fred:ID``, ``fred:ID@VINTAGE``, ``FILE`` (all its columns) or
        ``FILE#COLUMN``. An id that is not bundled is fetched from FRED. Each may follow a transform: ``log:``,
        ``diff:``, ``logdiff:`` or ``yoy:``.
    start, end : str or int, optional
        The sample's first and last date, such as 1970, "1970Q1" or "1970-01". By default, as far as all series reach.
    frequency : {"weekly", "monthly", "quarterly", "annual"}, optional
        The frequency to lower every series to. By default, that of the slowest series.
    aggregate : {"mean", "last", "sum"}
        How a frequency is lowered.
    gaps : {"refuse", "interpolate", "longest"}
        What to do at a missing value: raise `GapError`, fill it linearly, or keep the longest unbroken stretch.
    read_options : dict, optional
        Arguments of `read_table` for the files, such as ``{"date_order": "dmy"}``.

    Returns
    -------
    pandas.DataFrame
        A column per series, without gaps. ``attrs["source"]`` gives each series' source and date, and
        ``attrs["notes"]`` what was assumed in reading and aligning them.

    Warns
    -----
    UserWarning
        If values were interpolated, the sample was cut at a gap, or it spans a change of definition.

    Examples
    --------
    >>> from longrunlab import core
    >>> data = core.dataset("log:GDP", "FEDFUNDS", start="1970", end="1999")
    >>> data.shape, str(data.index[0])
    ((120, 2), '1970Q1')
    """
    for each in series:
        if not isinstance(each, str | os.PathLike) or not str(each).strip():
            found = repr(each) if isinstance(each, str) else f"a {type(each).__name__}"
            raise DataError(
                f"Name each series in an argument of its own, as in dataset('log:GDP', 'GS10'), not {found}."
            )
    catalog = Catalog()

    def read(path: str) -> "Table":
        from .reader import read_table

        return read_table(path, **(read_options or {}))

    picks = read_picks([os.fspath(each) for each in series], catalog, read)
    first, last = ("" if bound is None else str(bound) for bound in (start, end))
    data = assemble(Selection(picks, first, last, aggregate, gaps, frequency or ""), catalog.resolve)
    for message in data.warnings:
        warn(message)
    read_notes = [f"{name}: {note}" for name, table in catalog.files.items() for note in table.notes]
    data.frame.attrs.update(source=data.credit(), notes=(*read_notes, *data.notes))
    return data.frame
