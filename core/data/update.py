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
    return [pick for pick in selection.picks if any(map(snapshot.is_bundled, pick.refs))]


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
    ids = [ref for ref in selection.refs if snapshot.is_bundled(ref)]
    if absent := [_name(ref) for ref in ids if ref.startswith("SP_")]:
        raise DataError(f"FRED does not carry the bundled {' or '.join(absent)}. Upload a longer series instead.")
    downloads = {f"fred:{ref}": catalog.client().series(ref) for ref in ids}
    for source in downloads.values():
        if source.origin.endswith("bundled snapshot"):
            raise DataError(" ".join(source.warnings))
    catalog.keep(downloads)
    named = tuple(_named(pick) if pick.ref in ids else pick for pick in selection.picks)
    updated = replace(selection, picks=named, end="").moved({ref: f"fred:{ref}" for ref in ids})
    try:
        data = assemble(updated, catalog.resolve)
    except GapError:
        updated = replace(updated, gaps="interpolate")
        data = assemble(updated, catalog.resolve)
    return updated, f"Updated from FRED, revisions included. The sample is {periods.span(data.frame.index)}."


def refresh(selection: Selection, catalog: Catalog) -> str:
    """Ask FRED again for a selection's downloads, and return a sentence that says so.

    All are replaced or none is: an older copy never takes the place of a loaded one. A `DataError` gives the reason.

    Parameters
    ----------
    selection : Selection
    catalog : Catalog
        Fetches the downloads, and keeps them.

    Examples
    --------
    >>> refresh(Selection((Pick("GDP"),)), Catalog())
    'None of these series is from FRED, so there is nothing to refresh.'
    """
    downloads = {ref: catalog.ask(ref, refresh=True) for ref in selection.refs if ref.startswith("fred:")}
    if not downloads:
        return "None of these series is from FRED, so there is nothing to refresh."
    for source in downloads.values():
        if source.warnings:
            raise DataError(source.warnings[0].partition(", so ")[0] + ".")
    catalog.keep(downloads)
    return "Refreshed from FRED, revisions included."


def _name(ref: str) -> str:
    return snapshot.manifest(snapshot.LATEST)[ref]["name"]


def _named(pick: Pick) -> Pick:
    return replace(pick, label=pick.label or transformed_name(_name(pick.ref), pick.transform))


def from_fred(pick: Pick, vintage: str = "") -> Pick:
    """A bundled series as a download. That is named by its id, so the pick carries the readable name."""
    ref = f"fred:{pick.ref}@{vintage}" if vintage else f"fred:{pick.ref}"
    return replace(_named(pick), ref=ref)
