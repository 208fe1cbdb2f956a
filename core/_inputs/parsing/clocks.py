"""Times of day: they order the rows within a day, and show a midnight that was moved to UTC."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..arrays import Ints

TIME_OF_DAY = (
    r"(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)? ?(?P<half>[ap]m)? ?"
    r"(?P<zone>z|[a-z]{3,4}|[+-]\d\d(?::?\d\d)?)?$"
)
_UTC = ("z", "utc", "gmt", "+00", "+0000", "+00:00")


def split(cells: pa.Array, date: str = r"(?P<date>.{6,}?)(?:t|[ ,]+)") -> tuple[pa.Array, Ints, set[str]]:
    """The cells without their times, those times in seconds, and their zones, with "utc" for any spelling of it."""
    seconds = np.zeros(len(cells), dtype=np.int64)
    if not pc.any(pc.match_substring(cells, ":")).as_py():
        return cells, seconds, set()
    found = pc.extract_regex(cells, f"(?i)^{date}{TIME_OF_DAY}")
    timed = np.asarray(found.is_valid())
    parts = found.filter(timed)
    hour, minute, second = (
        np.asarray(pc.ascii_lpad(parts.field(name), 1, "0").cast(pa.int64())) for name in ("hour", "minute", "second")
    )
    half = pc.ascii_lower(parts.field("half"))
    hour = np.where(pc.equal(half, ""), hour, hour % 12 + 12 * np.asarray(pc.equal(half, "pm")))
    seconds[timed] = 3600 * hour + 60 * minute + second
    zones = {"utc" if zone.lower() in _UTC else zone for zone in parts.field("zone").unique().to_pylist() if zone}
    return pc.if_else(timed, found.field("date"), cells), seconds, zones


def alone(column: list[str]) -> Ints:
    """The seconds of a column that holds times of day without dates."""
    return split(pa.array(column, pa.string()), date="(?P<date>)")[1]
