"""Saying which copy of a series is shown, and how old it is."""

import time
from dataclasses import replace
from datetime import UTC, datetime

import pandas as pd

from ..._inputs import periods
from .. import snapshot
from ..source import Sourced
from .record import Record

_UNITS = (("year", 365.25 * 86_400), ("month", 30.44 * 86_400), ("day", 86_400), ("hour", 3600), ("minute", 60))


def describe(record: Record, vintage: str | None, *, live: bool) -> Sourced:
    """A download that has just arrived, or one from the cache."""
    series_id = str(record.series.name)
    origin = f"FRED, {'live' if live else 'cached'} ({series_id})"
    as_of = f"vintage {vintage}, downloaded {_moment(record)}" if vintage else _moment(record)
    return Sourced(record.series, series_id, record.title, record.units, origin, as_of)


def from_cache(record: Record, vintage: str | None, reason: str, remedy: str = "") -> Sourced:
    """A cached download that stands in for FRED."""
    shown = f"the {vintage} vintage of {record.series.name}" if vintage else record.series.name
    warning = f"{reason}, so {shown} is shown from the cache: downloaded {_moment(record)}, {_age(record.age)} old."
    if record.weeks_in_doubt:
        warning += " This copy may date its weeks a few days later than FRED does, which would alter monthly means."
    return replace(describe(record, vintage, live=False), warnings=(_advised(warning, remedy),))


def from_snapshot(series_id: str, reason: str, remedy: str = "", date: str = snapshot.FIRST) -> Sourced:
    """A bundled series that stands in for FRED."""
    source = snapshot.sourced(f"{series_id}@{date}")
    age = _age(time.time() - pd.Period(source.as_of).end_time.timestamp())
    warning = (
        f"{reason}, so {series_id} is shown from the bundled snapshot: as of {source.as_of}, {age} old, "
        f"ending in {periods.label(source.series.index[-1])}."
    )
    return replace(source, name=series_id, warnings=(_advised(warning, remedy),))


def _advised(warning: str, remedy: str) -> str:
    return f"{warning} {remedy}." if remedy else warning


def _moment(record: Record) -> str:
    return f"{datetime.fromtimestamp(record.fetched, UTC):%Y-%m-%d %H:%M} UTC"


def _age(seconds: float) -> str:
    for unit, length in _UNITS:
        if count := int(max(seconds, 0) // length):
            return f"{count} {unit}{'s' if count > 1 else ''}"
    return "under a minute"
