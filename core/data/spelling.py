"""Series as people type them, on the command line or in `dataset`: ``log:GDP``, ``fred:DGS10``, ``prices.csv#oil``."""

import os
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from .._inputs import distinct
from ..errors import DataError, warn
from . import _combination
from .align import assemble
from .catalog import Catalog, file_ref
from .selection import Pick, Selection
from .snapshot import date_of, is_bundled, manifest
from .transforms import LABELS

if TYPE_CHECKING:
    from .reader import Table


def read_picks(spellings: Iterable[str], catalog: Catalog, read: Callable[[str], "Table"]) -> tuple[Pick, ...]:
    """The series that the spellings name. Each file is opened once, by `read`, and added to the catalogue.

    An id that the catalogue's snapshot lacks is taken to be FRED's.
    """
    speller = _Speller(catalog, read)
    return tuple(pick for text in spellings for pick in speller.picks(text))


@dataclass
class _Speller:
    catalog: Catalog
    read: Callable[[str], "Table"]
    #: Each path's name in the catalogue.
    names: dict[str, str] = field(default_factory=dict)

    def picks(self, text: str) -> list[Pick]:
        transform, name = _combination.term(text)
        # What a file or a column is called comes first, since any sign can be part of its name.
        if refs := self._in_file(name):
            return [Pick(ref, transform) for ref in refs]
        if found := _combination.parse(text, self._part):
            return [Pick(found[1].ref, found[0])]
        words = re.findall(r"\w+", name)
        if re.fullmatch(r"[\w\s:()]*([-+*/][\w\s:()]*)+", name) and any(map(is_bundled, words)):
            raise DataError(
                f"'{text}' cannot be read. Combine exactly two series by -, +, / or *, as in 'GS10 - TB3MS'."
            )
        if name.startswith(("fred:", "sim:")):
            return [Pick(name, transform)]
        if re.fullmatch(r"\w+", name):
            return [Pick(self._id(name), transform)]
        if re.fullmatch(r"\w{2,}:[\w:@]+", name):
            raise DataError(f"'{name}' cannot be read. A series takes one of these transforms: {', '.join(LABELS)}.")
        # Reading it, or resolving the reference, says what is wrong with the file or the column.
        path, _, column = name.partition("#")
        file = self._open(path)
        return [Pick(file_ref(file, each), transform) for each in ([column] if column else self._columns(file))]

    def _part(self, text: str) -> str | None:
        """The one series that a side of a combination names."""
        name = _combination.unquoted(text) or text
        if refs := self._in_file(name):
            return refs[0] if len(refs) == 1 else None
        if _combination.named(name) != name:
            return None
        if ":" in name:
            return name
        # Otherwise a mistyped path such as data/prices would be asked of FRED.
        return self._id(name) if name.isupper() or is_bundled(name.upper()) else None

    def _id(self, name: str) -> str:
        return name.upper() if name.upper() in manifest(self.catalog.snapshot) else f"fred:{name}"

    def _in_file(self, name: str) -> list[str]:
        path, _, column = (name, "", "") if os.path.isfile(name) else name.partition("#")
        if name.startswith("fred:") or not os.path.isfile(path):
            return []
        file = self._open(path)
        return [file_ref(file, each) for each in self._columns(file) if column in ("", each)]

    def _columns(self, file: str) -> pd.Index:
        return self.catalog.files[file].data.columns

    def _open(self, path: str) -> str:
        if path not in self.names:
            self.names[path] = distinct([*self.names.values(), Path(path).name.replace("#", "_")])[-1]
            self.catalog.files[self.names[path]] = self.read(path)
        return self.names[path]


def dataset(
    *series: str | os.PathLike[str],
    start: str | int | None = None,
    end: str | int | None = None,
    frequency: str | None = None,
    aggregate: str = "mean",
    gaps: str = "refuse",
    read_options: Mapping[str, Any] | None = None,
    snapshot: str | None = None,
) -> pd.DataFrame:
    """Series from the snapshot, FRED or files, transformed and aligned on their common dates.

    Parameters
    ----------
    *series : str or path
        As on the command line: a bundled id, ``fred:ID``, ``fred:ID@VINTAGE``, ``FILE`` (all its columns) or
        ``FILE#COLUMN``. An id that is not bundled is fetched from FRED. Each may follow a transform: ``log:``,
        ``diff:``, ``logdiff:`` or ``yoy:``. Two series combine by ``-``, ``+``, ``/`` or ``*``, as in
        ``GS10 - TB3MS``, ``TB3MS - yoy:CPIAUCSL`` or ``log:(COMPNFB / IPDNBS)``.
    start, end : str or int, optional
        The sample's first and last date, such as 1970, "1970Q1" or "1970-01". By default, as far as all series reach.
    frequency : {"weekly", "monthly", "quarterly", "annual"}, optional
        The frequency to lower every series to. By default, that of the slowest series.
    aggregate : {"mean", "last", "sum"}
        How a frequency is lowered.
    gaps : {"refuse", "interpolate", "longest"}
        What to do at a missing value: raise `GapError`, fill it linearly, or keep the longest unbroken stretch.
        A snapshot's October 2025, for which the CPI and unemployment were never published, is filled with a note.
    read_options : dict, optional
        Arguments of `read_table` for the files, such as ``{"date_order": "dmy"}``.
    snapshot : {"2022-10", "2026-10", "latest"}, optional
        The snapshot that all bundled series come from. By default, that of October 2022.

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
    >>> core.dataset("GS10 - TB3MS", snapshot="latest").columns[0]
    '(10-year Treasury yield − 3-month T-bill rate)'
    """
    for each in series:
        if not isinstance(each, str | os.PathLike) or not str(each).strip():
            found = repr(each) if isinstance(each, str) else f"a {type(each).__name__}"
            raise DataError(
                f"Name each series in an argument of its own, as in dataset('log:GDP', 'GS10'), not {found}."
            )
    catalog = Catalog(snapshot=date_of(snapshot))

    def read(path: str) -> "Table":
        from .reader import read_table

        return read_table(path, **(read_options or {}))

    picks = read_picks([os.fspath(each) for each in series], catalog, read)
    first, last = ("" if bound is None else str(bound) for bound in (start, end))
    selection = Selection(picks, first, last, aggregate, gaps, frequency or "", snapshot=catalog.snapshot)
    data = assemble(selection, catalog.resolve)
    for message in data.warnings:
        warn(message)
    read_notes = [f"{name}: {note}" for name, table in catalog.files.items() for note in table.notes]
    data.frame.attrs.update(source=data.credit(), notes=(*read_notes, *data.notes))
    return data.frame
