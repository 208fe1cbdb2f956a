"""Bringing bundled series up to date from FRED."""

from dataclasses import replace

from .._inputs import periods
from ..errors import DataError, GapError
from . import snapshot
from .align import assemble
from .catalog import Catalog
from .selection import Pick, Selection
from .transforms import transformed_name


def bundled(selection: Selection) -> list[Pick]:
    """The chosen series that come from the snapshot.

    Parameters
    ----------
    selection : Selection

    Examples
    --------
    >>> [pick.ref for pick in bundled(Selection((Pick("GDP"), Pick("fred:GS1"))))]
    ['GDP']
    """
    return [pick for pick in selection.picks if pick.ref in snapshot.manifest()]


def up_to_date(selection: Selection, catalog: Catalog) -> tuple[Selection, str]:
    """The selection with FRED's series in place of the bundled ones and no end date, and a sentence that says so.

    A gap, such as October 2025 in the CPI and the unemployment rate, is interpolated unless the selection has a rule
    of its own; the data set then carries a warning that names it. All series are updated or none is: a `DataError`
    gives the reason.

    Parameters
    ----------
    selection : Selection
        The series, some of them bundled.
    catalog : Catalog
        Fetches the downloads, and keeps them.

    Examples
    --------
    >>> selection, sentence = up_to_date(Selection((Pick("UNRATE"),)), Catalog())  # doctest: +SKIP
    """
    if absent := [_name(pick) for pick in bundled(selection) if pick.ref.startswith("SP_")]:
        raise DataError(f"FRED does not carry the bundled {' or '.join(absent)}. Upload a longer series instead.")
    downloads = {f"fred:{pick.ref}": catalog.client().series(pick.ref) for pick in bundled(selection)}
    for source in downloads.values():
        if source.origin.endswith("bundled snapshot"):
            raise DataError(" ".join(source.warnings))
    catalog.keep(downloads)
    picks = {
        live.ref: live for live in (from_fred(pick) if pick in bundled(selection) else pick for pick in selection.picks)
    }
    updated = replace(selection, picks=tuple(picks.values()), end="")
    try:
        data = assemble(updated, catalog.resolve)
    except GapError:
        updated = replace(updated, gaps="interpolate")
        data = assemble(updated, catalog.resolve)
    return updated, f"Updated from FRED, revisions included. The sample is {periods.span(data.frame.index)}."


def _name(pick: Pick) -> str:
    return snapshot.manifest()[pick.ref]["name"]


def from_fred(pick: Pick, vintage: str = "") -> Pick:
    """A bundled series as a download. That is named by its id, so the pick carries the readable name."""
    ref = f"fred:{pick.ref}@{vintage}" if vintage else f"fred:{pick.ref}"
    return Pick(ref, pick.transform, pick.label or transformed_name(_name(pick), pick.transform))
