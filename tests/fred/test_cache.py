import hashlib
import json
import os
import stat
import time
from types import SimpleNamespace

import pandas as pd
import platformdirs
import pytest

from core.data.fred import cache, cache_folder, clear_cache, record
from tests.fred_stand_in import KEY, StandIn, error, stamps


def entries():
    return sorted(cache_folder().glob("*"))


@pytest.fixture
def later(monkeypatch):
    """Look at the cache as if some days had passed."""
    return lambda days: monkeypatch.setattr(record, "time", SimpleNamespace(time=lambda: time.time() + days * 86_400))


def test_cached_copy_is_exact_and_lives_a_day(client, fred, later):
    live = client.series("CPIAUCSL")
    fred.requests.clear()
    later(0.99)
    cached = client.series("CPIAUCSL")
    pd.testing.assert_series_equal(cached.series, live.series, check_exact=True)
    assert (cached.title, cached.units, cached.as_of, cached.warnings) == (live.title, live.units, live.as_of, ())
    assert "cached" in cached.origin and not fred.requests
    assert "live" in client.series("CPIAUCSL", refresh=True).origin
    for days in (1.01, -1):
        later(days)
        assert "live" in client.series("CPIAUCSL").origin


def test_older_copy_from_either_route_comes_before_the_snapshot(client, connect, fred, later):
    connect(KEY).series("GDP")
    fred.fail(error(500))
    later(3.5)
    got = client.series("GDP")
    assert len(got.series) == 316 and "cached" in got.origin
    assert "shown from the cache" in got.warnings[0] and "3 days old" in got.warnings[0]
    later(31)
    assert "snapshot" in client.series("GDP").origin and not entries()


@pytest.mark.parametrize(
    "damage",
    [
        lambda text: "",
        lambda text: text[:200],
        lambda text: "[]",
        lambda text: "[" * 100_000,
        lambda text: text.replace("250.0", "950.0"),
        lambda text: text.replace('"version": 1', '"version": 2'),
    ],
)
def test_damaged_entry_is_fetched_again(client, damage):
    client.series("GDP")
    (path,) = entries()
    path.write_text(damage(path.read_text()))
    assert "live" in client.series("GDP").origin
    assert json.loads(path.read_text())["version"] == 1


@pytest.mark.parametrize(("frequency", "first"), [("W-SAT", "2020-01-04"), ("M", "2020-01")])
def test_entries_that_do_not_name_their_weekly_rule_still_open(connect, fred, frequency, first):
    """Format 1 at its barest. Such a weekly entry is fetched again, and stands in with a warning if FRED is down."""
    index, name = pd.period_range(first, periods=3, freq=frequency), f"{fred.url} csv X current"
    entry = {"id": "X", "title": "X", "units": "", "fetched": time.time(), "frequency": frequency}
    entry |= {"periods": index.asi8.tolist(), "values": [1.0, 2.0, 3.0]}
    checksum = hashlib.sha256(json.dumps([name, entry]).encode()).hexdigest()
    cache_folder().mkdir(parents=True)
    path = cache_folder() / f"{hashlib.sha256(name.encode()).hexdigest()[:40]}.json"
    path.write_text(json.dumps({"version": 1, "checksum": checksum, "record": entry}))
    fred.add("X", stamps("2020-01-03", 3, "W-FRI"), [1, 2, 3])
    fred.fail(error(500))
    kept = connect(memory=0).series("X")
    assert kept.series.index.equals(index) and kept.series.tolist() == [1, 2, 3]
    assert ["a few days later" in warning for warning in kept.warnings] == [True] * (frequency != "M")
    fred.recover()
    assert connect(memory=0).series("X").series.index.freqstr == frequency.replace("SAT", "FRI")
    assert "cached" in connect(memory=0).series("X").origin


def test_disabled_cache_is_neither_read_nor_written(connect, fred, monkeypatch):
    connect(cache=False).series("GDP")
    assert not cache_folder().exists()
    connect().series("GDP")
    monkeypatch.setenv("LONGRUNLAB_CACHE", "0")
    connect().series("UNRATE")
    fred.fail(error(500))
    assert "snapshot" in connect().series("GDP").origin and len(entries()) == 1


def test_clear_removes_only_downloads(client):
    assert clear_cache() == 0
    client.series("GDP")
    client.series("UNRATE")
    (cache_folder() / "mine.json").write_text("{}")
    assert clear_cache() == 2
    assert [path.name for path in entries()] == ["mine.json"]


@pytest.mark.skipif(os.name != "posix", reason="POSIX permissions")
def test_cache_is_private(client):
    client.series("GDP")
    assert [stat.S_IMODE(path.stat().st_mode) for path in (cache_folder(), *entries())] == [0o700, 0o600]


def test_unusable_folder(client, tmp_path, monkeypatch):
    (tmp_path / "file").write_text("")
    monkeypatch.setenv("LONGRUNLAB_CACHE_DIR", str(tmp_path / "file"))
    assert "live" in client.series("GDP").origin and clear_cache() == 0


def test_failed_write_keeps_the_old_entry(client, monkeypatch):
    def full(*_):
        raise OSError("No space left on device")

    client.series("GDP")
    before = {path: path.read_bytes() for path in entries()}
    monkeypatch.setattr(cache.os, "replace", full)
    assert "live" in client.series("GDP", refresh=True).origin
    assert {path: path.read_bytes() for path in entries()} == before


@pytest.mark.parametrize(("limit", "value"), [("MOST_ENTRIES", 1), ("MOST_BYTES", 20_000)])
def test_oldest_entries_go_first(client, monkeypatch, limit, value):
    monkeypatch.setattr(cache, limit, value)
    client.series("CPIAUCSL")
    for path in entries():
        os.utime(path, (time.time() - 60,) * 2)
    client.series("GDP")
    assert [json.loads(path.read_text())["record"]["id"] for path in entries()] == ["GDP"]


def test_servers_do_not_share_entries(client, monkeypatch):
    client.series("GDP")
    with StandIn() as other:
        monkeypatch.setenv("LONGRUNLAB_FRED_URL", other.url)
        assert "live" in client.series("GDP").origin


def test_default_folder(monkeypatch):
    monkeypatch.delenv("LONGRUNLAB_CACHE_DIR")
    assert cache_folder() == platformdirs.user_cache_path("longrunlab", appauthor=False) / "fred"
