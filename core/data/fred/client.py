"""The order in which a series is sought: fresh cache, FRED, older cache, snapshot."""

import os
import time
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

import pandas as pd

from ..snapshot import LATEST, date_of, is_bundled, manifest
from ..source import Sourced
from . import cache, checks, pacing, provenance, settings
from .checks import Key
from .errors import LATE, FredError, Unavailable
from .pacing import Timing
from .record import Record

T = TypeVar("T")

_OFFLINE = "The network is switched off (LONGRUNLAB_OFFLINE)"
_GET_A_KEY = "Get a free one at fredaccount.stlouisfed.org/apikeys"
_TRY_A_KEY = f"FRED may be ignoring downloads without an API key. {_GET_A_KEY}"
_BACK_ONLINE = "Unset that variable"
_WAIT = "Try again in a minute"


class FredClient:
    """Series and searches from FRED. Cheap to make, and safe to share between threads.

    Parameters
    ----------
    key : str, optional
        An API key. Without one, FRED_API_KEY is used; without that, the keyless download. The key stays in this
        object: it is left out of its ``repr`` and its pickles.
    cache : bool, default True
        Whether to read and write the cache.
    timing : Timing, optional
        The deadline, rate limit and retries.
    snapshot : str, optional
        The bundled snapshot that stands in when FRED fails, as in `core.load`.

    Examples
    --------
    >>> from longrunlab.core.data.fred import FredClient
    >>> FredClient("0" * 32)
    FredClient(has_key=True, cache=True)
    """

    __slots__ = ("_cache", "_key", "_snapshot", "_timing")

    def __init__(
        self, key: str | None = None, *, cache: bool = True, timing: Timing | None = None, snapshot: str | None = None
    ) -> None:
        given = key is not None and bool(str(key).strip())
        key = key if given else os.environ.get("FRED_API_KEY", "").strip()
        self._key = Key.parse(key)
        self._cache, self._snapshot = cache, date_of(snapshot)
        self._timing = timing or Timing()
        if self._key is None and (given or key):
            del key  # Some tracebacks show local variables.
            raise FredError(
                f"{'The FRED API key' if given else 'FRED_API_KEY'} must be 32 lower-case letters and digits. "
                "Copy it again, or leave it empty to download without a key."
            )

    @property
    def has_key(self) -> bool:
        return self._key is not None

    def __repr__(self) -> str:
        return f"FredClient(has_key={self.has_key}, cache={self._cache})"

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(FredClient, cache=self._cache, timing=self._timing, snapshot=self._snapshot), ()

    def __copy__(self) -> "FredClient":
        return self

    def __deepcopy__(self, memo: object) -> "FredClient":
        return self

    def series(self, series_id: str, *, vintage: str | None = None, refresh: bool = False) -> Sourced:
        """A series as it is today, or as it stood on a past date.

        If FRED cannot be used, the cache or the snapshot stands in and `warnings` says so; a vintage is replaced only
        by a cached copy of itself.

        Parameters
        ----------
        series_id : str
            FRED's id, such as ``"GDP"``.
        vintage : str, optional
            A date, ``YYYY-MM-DD``. It needs a key.
        refresh : bool, default False
            Ask FRED even if the cache is fresh or FRED has just failed.

        Returns
        -------
        Sourced
            The `series`, with its `title`, `units`, `origin`, `as_of` and `warnings`.

        Examples
        --------
        >>> from longrunlab.core.data.fred import FredClient
        >>> FredClient().series("GDP").series.index[0]  # doctest: +SKIP
        Period('1947Q1', 'Q-DEC')
        """
        return _detached(lambda: self._series(checks.series_id(series_id, self._key), checks.vintage(vintage), refresh))

    def search(self, words: str, *, limit: int = 25) -> pd.DataFrame:
        """The series that best match some words. It needs a key.

        Parameters
        ----------
        words : str
            Up to 200 characters.
        limit : int, default 25
            The most matches to return, up to 1,000.

        Returns
        -------
        DataFrame
            The columns id, title, frequency, units, first and last.

        Examples
        --------
        >>> from longrunlab.core.data.fred import FredClient
        >>> matches = FredClient().search("real consumption", limit=5)  # doctest: +SKIP
        """
        return _detached(lambda: self._search(checks.search(words, limit), int(limit)))

    def _series(self, series_id: str, vintage: str | None, refresh: bool) -> Sourced:
        if vintage and not self.has_key:
            raise FredError(f"The {vintage} vintage of {series_id} needs a FRED API key. {_GET_A_KEY}.")
        began, server = time.monotonic(), settings.server()
        name = _entry_name(server, self.has_key, series_id, vintage)
        lane = self._lane(server)
        if not refresh and (record := self._fresh(name)):
            return provenance.describe(record, vintage, live=False)
        if settings.offline():
            return self._fall_back(server, series_id, vintage, Unavailable(_OFFLINE))
        try:
            with lane.alone(name, began + self._timing.deadline):
                if not refresh and (record := self._fresh(name)):
                    return provenance.describe(record, vintage, live=False)
                with lane.attempt(name, began, insist=refresh) as deadline:
                    record = self._download(server, deadline, series_id, vintage)
                if self._caches():
                    cache.write(name, record)
        except Unavailable as error:
            return self._fall_back(server, series_id, vintage, error)
        return provenance.describe(record, vintage, live=True)

    def _download(self, server: str, deadline: float, series_id: str, vintage: str | None) -> Record:
        from .call import Call

        if self._key is None:
            from . import keyless

            return keyless.download(Call(settings.csv_roots(server), self._lane(server), deadline), series_id)
        from . import keyed

        call = Call(settings.api_roots(server), self._lane(server), deadline)
        return keyed.download(call, self._key, series_id, vintage)

    def _fall_back(self, server: str, series_id: str, vintage: str | None, failure: Unavailable) -> Sourced:
        reason = str(failure)
        remedy = failure.remedy or (_TRY_A_KEY if reason == LATE and not self.has_key else "")
        names = [_entry_name(server, keyed, series_id, vintage) for keyed in (True, False)] if self._caches() else []
        if records := [record for name in names if (record := cache.read(name))]:
            return provenance.from_cache(max(records, key=lambda record: record.fetched), vintage, reason, remedy)
        advice = remedy or (_BACK_ONLINE if settings.offline() else _WAIT)
        if vintage:
            raise FredError(
                f"{reason}, and the {vintage} vintage of {series_id} is not in the cache. Current data are never "
                f"shown in its place. {advice}, or remove the vintage date."
            )
        if series_id in manifest(self._snapshot):
            return provenance.from_snapshot(series_id, reason, remedy, self._snapshot)
        other = (
            f"choose the snapshot {LATEST}, which has it" if is_bundled(series_id) else "upload the series as a file"
        )
        raise FredError(
            f"{reason}, and {series_id} is in neither the cache nor the bundled snapshot. {advice}, or {other}."
        )

    def _search(self, words: str, limit: int) -> pd.DataFrame:
        if self._key is None:
            raise FredError(f"Searching FRED needs an API key. {_GET_A_KEY}, or type the series' id.")
        if settings.offline():
            raise FredError(f"{_OFFLINE}, so FRED cannot be searched. {_BACK_ONLINE}.")
        began, server = time.monotonic(), settings.server()
        from . import keyed
        from .call import Call

        lane = self._lane(server)
        try:
            # A search has nothing to fall back on, so it always tries.
            with lane.attempt("search", began, insist=True) as deadline:
                return keyed.search(Call(settings.api_roots(server), lane, deadline), self._key, words, limit)
        except Unavailable as error:
            raise FredError(f"{error}, so the search failed. {error.remedy or _WAIT}.") from None

    def _lane(self, server: str) -> pacing.Lane:
        return pacing.lane(server, self._key.digest if self._key else "", self._timing)

    def _caches(self) -> bool:
        return self._cache and settings.cache_enabled()

    def _fresh(self, name: str) -> Record | None:
        record = cache.read(name) if self._caches() else None
        return record if record and record.age < cache.LIFE and not record.weeks_in_doubt else None


def _entry_name(server: str, keyed: bool, series_id: str, vintage: str | None) -> str:
    """The server is part of the name, so that a stand-in's numbers never pass for FRED's."""
    return f"{server} {'api' if keyed else 'csv'} {series_id} {vintage or 'current'}"


def _detached(work: Callable[[], T]) -> T:
    """Do `work`, and raise its error afresh: the frames and errors behind it hold URLs, and so the key."""
    try:
        return work()
    except FredError as error:
        message = str(error)
    raise FredError(message)
