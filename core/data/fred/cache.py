"""Downloads kept in the user's cache folder. A cache that cannot be read or written is simply not used.

An entry is one JSON file, named by a hash of what was asked for. It holds the format version, the record, and a
checksum that ties the record to that name.
"""

import hashlib
import json
import os
import re
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

import pandas as pd

from .record import Record

VERSION = 1
#: Seconds for which an entry is used without asking FRED, and for which it is kept in case FRED is down.
LIFE = 86_400
KEPT = 30 * LIFE
MOST_ENTRIES = 500
MOST_BYTES = 50_000_000
#: How weekly dates were put on a calendar. An entry without this field may have moved them all forward.
_WEEKS = "least moved"
_OURS = re.compile(r"[0-9a-f]{40}\.(json|\w+\.tmp)")


def cache_folder() -> Path:
    """Where downloads are kept: ``fred`` under LONGRUNLAB_CACHE_DIR, or else under the user's cache folder.

    Examples
    --------
    >>> from longrunlab.core.data.fred import cache_folder
    >>> cache_folder().name
    'fred'
    """
    from platformdirs import user_cache_dir

    chosen = os.environ.get("LONGRUNLAB_CACHE_DIR", "").strip()
    return Path(os.path.expanduser(chosen or user_cache_dir("longrunlab", appauthor=False))) / "fred"


def clear_cache() -> int:
    """Delete every cached download, and nothing else. Returns how many there were.

    Examples
    --------
    >>> from longrunlab.core.data.fred import clear_cache
    >>> removed = clear_cache()  # doctest: +SKIP
    """
    return sum(_remove(path) and path.suffix == ".json" for path, _ in _files())


def read(name: str) -> Record | None:
    """The entry, unless it is absent, damaged, of another version, too old or dated in the future."""
    path = _path(name)
    try:
        stored = json.loads(path.read_bytes())
        entry = stored["record"]
        if stored["version"] != VERSION or stored["checksum"] != _checksum(name, entry):
            return None
        index = pd.PeriodIndex.from_ordinals(entry["periods"], freq=entry["frequency"], name="date")
        series = pd.Series(entry["values"], index, dtype=float, name=entry["id"])
        in_doubt = entry["frequency"].startswith("W") and entry.get("weeks") != _WEEKS
        record = Record(series, entry["title"], entry["units"], float(entry["fetched"]), in_doubt)
    except (OSError, ValueError, LookupError, TypeError, RecursionError):
        return None
    if record.age > KEPT:
        _remove(path)
    return record if -60 <= record.age <= KEPT else None


def write(name: str, record: Record) -> None:
    """Store an entry whole or not at all, readable by this user alone."""
    series = record.series
    entry = {
        "id": series.name,
        "title": record.title,
        "units": record.units,
        "fetched": record.fetched,
        "frequency": series.index.freqstr,
        "weeks": _WEEKS,
        "periods": series.index.asi8.tolist(),
        "values": series.astype(object).where(series.notna(), None).tolist(),
    }
    text = json.dumps({"version": VERSION, "checksum": _checksum(name, entry), "record": entry})
    path = _path(name)
    with suppress(OSError):
        path.parent.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        path.parent.mkdir(mode=0o700, exist_ok=True)
        handle, draft = tempfile.mkstemp(".tmp", f"{path.stem}.", path.parent)
        try:
            with open(handle, "w", encoding="utf-8") as file:
                file.write(text)
            os.replace(draft, path)
        finally:
            _remove(Path(draft))
    _prune()


def _path(name: str) -> Path:
    return cache_folder() / f"{hashlib.sha256(name.encode()).hexdigest()[:40]}.json"


def _checksum(name: str, entry: Any) -> str:
    return hashlib.sha256(json.dumps([name, entry]).encode()).hexdigest()


def _files() -> list[tuple[Path, os.stat_result]]:
    """The entries and any drafts left by a crash, newest first."""
    files = []
    with suppress(OSError):
        for path in cache_folder().iterdir():
            with suppress(OSError):
                if _OURS.fullmatch(path.name):
                    files.append((path, path.stat()))
    return sorted(files, key=lambda file: -file[1].st_mtime_ns)


def _prune() -> None:
    size = 0
    for count, (path, facts) in enumerate(_files(), 1):
        size += facts.st_size
        if count > MOST_ENTRIES or size > MOST_BYTES or time.time() - facts.st_mtime > KEPT:
            _remove(path)


def _remove(path: Path) -> bool:
    try:
        path.unlink()
    except OSError:
        return False
    return True
