"""The bundled, read-only copies of public series. A snapshot never changes, and is named by its month."""

import json
from functools import cache
from pathlib import Path

import pandas as pd

from ..errors import DataError
from .source import Sourced

FOLDER = Path(__file__).resolve().parents[2] / "data_cache"
SNAPSHOTS = ("2022-10", "2026-10")
#: Calls and links that name no snapshot get the first, so that no saved result changes.
FIRST, LATEST = SNAPSHOTS[0], SNAPSHOTS[-1]


def date_of(snapshot: str | None) -> str:
    """A snapshot's month.

    Parameters
    ----------
    snapshot : str or None
        One of `SNAPSHOTS`, "latest", or None for the first.

    Examples
    --------
    >>> date_of(None), date_of("latest") == LATEST
    ('2022-10', True)
    """
    if snapshot not in (None, "", "latest", *SNAPSHOTS):
        raise DataError(f"snapshot must be one of {', '.join(SNAPSHOTS)}, latest, not '{str(snapshot)[:40]}'.")
    return LATEST if snapshot == "latest" else snapshot or FIRST


@cache
def manifest(snapshot: str | None = None) -> dict[str, dict[str, str]]:
    """Each bundled id's name, title, units, frequency, agency, as-of date, origin of the copy, corrections and span."""
    date = date_of(snapshot)
    own = json.loads((_folder(date) / "manifest.json").read_text(encoding="utf-8"))
    if date == FIRST:
        return own
    # The stock series ended in 1993, so one copy serves every snapshot.
    closed = {key: facts for key, facts in manifest().items() if facts["as_of"] != FIRST}
    return dict(sorted((closed | own).items()))


def is_bundled(ref: str) -> bool:
    """Whether any snapshot has this id.

    Parameters
    ----------
    ref : str

    Examples
    --------
    >>> is_bundled("PAYEMS"), is_bundled("fred:PAYEMS")
    (True, False)
    """
    return ref in manifest(LATEST)


def load(series_id: str, *, snapshot: str | None = None) -> pd.Series:
    """A series from a bundled snapshot. It needs no key or network.

    Parameters
    ----------
    series_id : str
        Its id, in any case, such as "FEDFUNDS". An unknown id raises a `DataError` that lists them all.
    snapshot : {"2022-10", "2026-10", "latest"}, optional
        By default, that of October 2022.

    Returns
    -------
    Series
        A copy, on a monthly or quarterly ``PeriodIndex``. A value that was never published, such as the CPI of
        October 2025, is NaN; `dataset` interpolates it.

    Examples
    --------
    >>> from longrunlab import core
    >>> float(core.load("FEDFUNDS")["1981-06"])
    19.1
    >>> str(core.load("FEDFUNDS", snapshot="2026-10").index[-1])
    '2026-09'
    """
    key, date = str(series_id).strip().upper(), date_of(snapshot)
    if key not in manifest(date):
        if is_bundled(key):
            raise DataError(f"'{series_id}' is not in the bundled snapshot of {date}. Choose the snapshot {LATEST}.")
        raise DataError(f"'{series_id}' is not in the bundled snapshot. Choose one of {', '.join(manifest(date))}.")
    return _read(key, date).copy()


def sourced(series_id: str) -> Sourced:
    """A bundled series with its source and date. ``ID@2026-10`` names a later snapshot."""
    key, _, date = series_id.partition("@")
    series = load(key, snapshot=date)
    facts = manifest(date_of(date))[str(series.name)]
    title, origin = f"{facts['title']} ({series.name})", f"{facts['agency']}, bundled snapshot"
    edition = facts["as_of"] if facts["as_of"] in SNAPSHOTS else ""
    return Sourced(series, facts["name"], title, facts["units"], origin, facts["as_of"], snapshot=edition)


def search(words: str = "", *, snapshot: str | None = None) -> pd.DataFrame:
    """The bundled series whose description holds every one of the words."""
    rows = [
        (key, facts["title"], facts["units"], f"{facts['first']} to {facts['last']}", facts["agency"], facts["as_of"])
        for key, facts in manifest(snapshot).items()
        if all(word in " ".join([key, *facts.values()]).lower() for word in words.lower().split())
    ]
    return pd.DataFrame(rows, columns=["Id", "Title", "Units", "Span", "Source", "As of"])


def _folder(as_of: str) -> Path:
    return FOLDER / as_of if as_of in SNAPSHOTS[1:] else FOLDER


@cache
def _read(key: str, date: str) -> pd.Series:
    # The files have a row for every period, so the manifest's span gives the dates without parsing each one.
    facts = manifest(date)[key]
    index = pd.period_range(facts["first"], facts["last"], freq=facts["frequency"][0].upper(), name="date")
    rows = (_folder(facts["as_of"]) / f"{key}.csv").read_text(encoding="utf-8").split()[1:]
    return pd.Series([float(row.partition(",")[2] or "nan") for row in rows], index, name=key)
