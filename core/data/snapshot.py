"""The bundled, read-only copy of the series that the examples use."""

import json
from functools import cache
from pathlib import Path

import pandas as pd

from ..errors import DataError
from .source import Sourced

FOLDER = Path(__file__).resolve().parents[2] / "data_cache"


@cache
def manifest() -> dict[str, dict[str, str]]:
    """Each bundled id's name, title, units, frequency, agency, as-of date, origin of the copy, corrections and span."""
    return json.loads((FOLDER / "manifest.json").read_text(encoding="utf-8"))


def load(series_id: str) -> pd.Series:
    """A series from the bundled snapshot. It needs no key or network.

    Parameters
    ----------
    series_id : str
        Its id, in any case, such as "FEDFUNDS". An unknown id raises a `DataError` that lists them all.

    Returns
    -------
    Series
        A copy, on a monthly or quarterly ``PeriodIndex``.

    Examples
    --------
    >>> from longrunlab import core
    >>> float(core.load("FEDFUNDS")["1981-06"])
    19.1
    """
    key = str(series_id).strip().upper()
    if key not in manifest():
        raise DataError(f"'{series_id}' is not in the bundled snapshot. Choose one of {', '.join(manifest())}.")
    return _read(key).copy()


def sourced(series_id: str) -> Sourced:
    """A bundled series with its source and date."""
    series = load(series_id)
    facts = manifest()[str(series.name)]
    title, origin = f"{facts['title']} ({series.name})", f"{facts['agency']}, bundled snapshot"
    return Sourced(series, facts["name"], title, facts["units"], origin, facts["as_of"])


def search(words: str = "") -> pd.DataFrame:
    """The bundled series whose description holds every one of the words."""
    rows = [
        (key, facts["title"], facts["units"], f"{facts['first']} to {facts['last']}", facts["agency"], facts["as_of"])
        for key, facts in manifest().items()
        if all(word in " ".join([key, *facts.values()]).lower() for word in words.lower().split())
    ]
    return pd.DataFrame(rows, columns=["Id", "Title", "Units", "Span", "Source", "As of"])


@cache
def _read(key: str) -> pd.Series:
    # The files have no gaps, so the manifest's span gives the dates without parsing each one.
    facts = manifest()[key]
    index = pd.period_range(facts["first"], facts["last"], freq=facts["frequency"][0].upper(), name="date")
    rows = (FOLDER / f"{key}.csv").read_text(encoding="utf-8").split()[1:]
    return pd.Series([float(row.partition(",")[2]) for row in rows], index, name=key)
