"""With a key: FRED's API, through fredapi."""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date
from urllib.parse import urlencode
from xml.etree import ElementTree

import pandas as pd
from fredapi import Fred

from .call import Call
from .checks import Key, future_vintage
from .errors import FredError, Unavailable, Unreadable
from .record import Record, dated

PAGE = 100_000
_COLUMNS = {
    "id": "id",
    "title": "title",
    "frequency": "frequency",
    "units": "units",
    "observation_start": "first",
    "observation_end": "last",
}
_ROOT_TAGS = {"observations": "observations", "vintagedates": "vintage_dates"}


class _NotArchived(FredError):
    """FRED says the same of a date before a series' first vintage as of a series that has none."""


class _Api(Fred):
    """fredapi composes each request and reads each reply. Its bare ``urlopen``, which can hang, is replaced.

    `series_id` is for messages; a search has none. `query` joins every request, as not every method takes options.
    """

    root_url = ""

    def __init__(self, call: Call, key: Key, series_id: str | None, query: dict[str, str]) -> None:
        # Fred.__init__ would keep the key as plain text and install a proxy for the whole process.
        self.call, self.key, self.series_id, self.query = call, key, series_id, query
        self.rows, self.count = 0, ""

    def _Fred__fetch_data(self, url: str) -> ElementTree.Element:
        reply = self.call.get(f"{url.rstrip('&')}&{urlencode({**self.query, 'api_key': self.key.reveal()})}")
        root = ElementTree.fromstring(reply.body)
        for element in root.iter():
            for name in element.attrib.keys() & {"message", "seasonal_adjustment", *_COLUMNS}:
                element.set(name, self.key.scrub(element.attrib[name]))
        if root.tag == "error":
            raise self._refusal(int(root.get("code", reply.status)), root.get("message", ""))
        if reply.status != 200 or root.tag != _ROOT_TAGS.get(url.partition("?")[0].rpartition("/")[2], "seriess"):
            raise Unreadable
        self.rows, self.count = len(root), root.get("count", "")
        return root

    def _parse(self, date_str: str | None, format: str | None = None) -> str:
        # fredapi calls pandas once for each date, which takes longer than the deadline on a long daily series.
        return date_str or ""

    def _refusal(self, code: int, message: str) -> Exception:
        said = " ".join(message.split())
        if code not in (400, 404):
            return Unavailable("FRED answered with an error")
        if "variable api_key" in said.lower() or "not registered" in said.lower():
            return FredError(
                "FRED does not accept this API key. Check it at fredaccount.stlouisfed.org/apikeys, "
                "or remove it to download without a key."
            )
        if (vintage := self.query.get("realtime_start")) and "after today" in said.lower():
            return future_vintage(vintage)
        if self.series_id and any(word in said.lower() for word in ("alfred", "vintage", "realtime", "real-time")):
            return _NotArchived(f"FRED has no data of {self.series_id} for that date. Check the id and the date.")
        if self.series_id and (code == 404 or "does not exist" in said):
            return FredError(f"FRED has no series {self.series_id}. Check the id, or search for it by words.")
        sought = self.series_id or "this search"
        return FredError(f'FRED refused the request for {sought}: "{said[:200]}" Check it and try again.')


@contextmanager
def _reading() -> Iterator[None]:
    """Turn the errors with which fredapi meets a malformed reply into one."""
    try:
        yield
    except FredError:
        raise
    except (ElementTree.ParseError, ValueError, TypeError, LookupError):
        raise Unreadable from None


def download(call: Call, key: Key, series_id: str, vintage: str | None) -> Record:
    """One series, with the title and units that it had at the vintage."""
    api = _Api(call, key, series_id, {"realtime_start": vintage, "realtime_end": vintage} if vintage else {})
    facts: dict[str, str] = {}
    try:
        with _reading():
            dates, values = _observations(api, series_id)
    except _NotArchived:
        if vintage:
            raise FredError(_why_no_vintage(call, key, series_id, vintage)) from None
        raise
    if dates:
        # The numbers are of use without their description.
        with suppress(FredError, Unreadable), _reading():
            facts = api.get_series_info(series_id).to_dict()
    series = dated(series_id, dates, values, facts.get("frequency_short", ""))
    units = ", ".join(filter(None, [facts.get("units"), facts.get("seasonal_adjustment", "").lower()]))
    return Record(series, facts.get("title") or series_id, units, time.time())


def _why_no_vintage(call: Call, key: Key, series_id: str, vintage: str) -> str:
    """Ask for the series' first vintage, to learn whether a later date would help."""
    lacking = f"FRED has no vintage of {series_id} for {vintage}"
    with suppress(FredError, Unavailable), _reading():
        try:
            days = _Api(call, key, series_id, {"limit": "1"}).get_series_vintage_dates(series_id)
        except _NotArchived:
            days = []
        if not days:
            return f"FRED keeps no vintages of {series_id}. Check the id, or remove the date to get the current data."
        if (first := date.fromisoformat(days[0]).isoformat()) > vintage:
            return f"{lacking}: its first is {first}. Choose that or a later date, or the current data."
    return f"{lacking}, and some series have none at all. Use the current data, or see alfred.stlouisfed.org for dates."


def _observations(api: _Api, series_id: str) -> tuple[list[str], list[float]]:
    dates: list[str] = []
    values: list[float] = []
    while True:
        page = api.get_series(series_id, limit=PAGE, offset=len(dates))
        # fredapi keeps only the last value of a repeated date, and a server may ignore the offset.
        if len(page) != api.rows or (dates and dates[0] in page.index):
            raise Unreadable
        dates += page.index.tolist()
        values += page.tolist()
        if len(dates) >= int(api.count or 0):
            return dates, values
        if page.empty:
            raise Unreadable


def search(call: Call, key: Key, words: str, limit: int) -> pd.DataFrame:
    """The best matches, in FRED's order."""
    with _reading():
        found = _Api(call, key, None, {"limit": str(limit)}).search(words, limit=limit)
    table = pd.DataFrame(columns=list(_COLUMNS)) if found is None else found[list(_COLUMNS)]
    return table.rename(columns=_COLUMNS).reset_index(drop=True).fillna("").astype(str)
