"""What happens when FRED does not work. Waits are checked by what was sent or slept, not with a stopwatch."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor
from email.utils import formatdate
from types import SimpleNamespace

import pytest

from core.data import snapshot
from core.data.fred import FredError, Timing, call, pacing, transport
from core.data.fred.errors import Queued, Unavailable
from tests.fred_stand_in import KEY, OTHER_KEY, StandIn, answer, drip, drop, error, hang


def observations(*rows, count=None):
    body = "".join(f'<observation date="{date}" value="{value}"/>' for date, value in rows)
    return answer(f'<observations count="{count or len(rows)}">{body}</observations>')


@pytest.fixture
def clock(monkeypatch):
    """A clock for the lanes that moves only when told to, or by sleeping."""
    clock = SimpleNamespace(now=100.0, monotonic=lambda: clock.now)
    clock.sleep = lambda seconds: setattr(clock, "now", clock.now + seconds)
    monkeypatch.setattr(pacing, "time", clock)
    return clock


@pytest.mark.parametrize(
    ("fault", "said", "sent"),
    [
        (error(423), "HTTP 423", 1),
        (error(429), "HTTP 429", 3),
        (error(500), "HTTP 500", 3),
        (answer("<html><body>Gateway Time-out<hr></body></html>", 504), "HTTP 504", 3),
        (answer("<html>Access denied</html>", 403), "HTTP 403", 1),
        (error(429, headers={"Retry-After": "9" * 400}), "HTTP 429", 1),
        (error(503, headers={"Retry-After": formatdate(time.time() + 86_400, usegmt=True)}), "HTTP 503", 1),
        (error(503, headers={"Retry-After": "soon"}), "HTTP 503", 3),
        (answer("<html><body><p>Maintenance</p></body></html>"), "could not be read", 1),
        (answer("<!DOCTYPE html><p>Sign in<br>"), "could not be read", 1),
        (answer("<html/>"), "could not be read", 1),
        (answer(""), "could not be read", 1),
        (answer(b"PK\x03\x04\xff\x00"), "could not be read", 1),
        (answer("DATE,GDP\n2020-01-01,1\n2020-04-01,2", headers={"Content-Length": 99}), "cut short", 1),
        (answer("", 302, {"Location": "/loop"}), "redirected", 4),
        (drop, "connection to FRED broke", 1),
    ],
)
def test_snapshot_stands_in(client, fred, fault, said, sent):
    fred.fail(fault)
    got = client.series("GDP")
    assert got.series.equals(snapshot.load("GDP")) and got.name == "GDP" and "snapshot" in got.origin
    (warning,) = got.warnings
    assert said in warning and f"snapshot: as of {got.as_of}" in warning and "years old" in warning
    assert len(fred.requests) == sent


@pytest.mark.parametrize(
    ("key", "fault"),
    [
        (KEY, observations(("2020-01-01", 1), ("2020-01-01", 2))),
        (KEY, observations(("2020-01-01", 1), ("2020-04-01", 2), count=4)),
        (KEY, observations(count=4)),
        (KEY, observations(("2020-01-01", "x"))),
        (KEY, observations(("2020-01-01", "inf"))),
        (KEY, observations(("2020-13-01", 1))),
        (KEY, answer("<observations><observation/></observations>")),
        (KEY, answer("<html><p>Bad request</p></html>", 400)),
        (KEY, answer('<?xml version="1.0" encoding="none"?><a/>')),
        (None, answer("DATE,GNP\n2020-01-01,1\n2020-04-01,2\n")),
        (None, answer("DATE,GDP\n2020-01-01,1\n2020-01-01,2\n")),
        (None, answer("DATE,GDP\n2020-01-01,1\n2020-04-01,1,200\n")),
        (None, answer("DATE,GDP\n2020,1\n2021,2\n")),
    ],
)
def test_malformed_data_are_never_shown(connect, fred, key, fault):
    fred.fail(fault)
    assert "could not be read" in connect(key).series("GDP").warnings[0]


def test_oversized_reply(client, monkeypatch):
    monkeypatch.setattr(transport, "LARGEST_REPLY", 1000)
    assert "too large" in client.series("GDP").warnings[0]


def test_refused_connection(client, monkeypatch):
    with StandIn() as closed:
        monkeypatch.setenv("LONGRUNLAB_FRED_URL", closed.url)
        closed.shutdown()
        closed.socket.shutdown(2)  # The port stays ours, but no longer listens.
        assert "could not be reached" in client.series("GDP").warnings[0]


@pytest.mark.parametrize("fault", [hang, drip(), drip(b"HTTP/1.0 200 OK\r\nX-Slow: ")], ids=["hang", "body", "header"])
def test_deadline_is_total_and_is_paid_once(connect, fred, key, fault):
    fred.fail(fault)
    client = connect(key, deadline=0.3)
    for name in ("GDP", "GNP", "M2SL", "UNRATE"):
        assert "did not answer in time" in client.series(name).warnings[0]
    assert len(fred.requests) <= 1
    for thread in threading.enumerate():
        if thread.name == "fred-request":
            thread.join(5)
            assert not thread.is_alive()


def test_a_keyless_timeout_suggests_a_key(connect, fred, key):
    fred.fail(hang)
    client = connect(key, deadline=0.1)
    assert ("API key" in client.series("GDP").warnings[0]) == (key is None)
    with pytest.raises(FredError, match="Try again in a minute" if key else "without an API key. Get a free one"):
        client.series("PAYEMS")


def test_refusals_are_errors_not_fallbacks(client, connect, fred):
    with pytest.raises(FredError, match="no series GNP"):
        client.series("GNP")
    with pytest.raises(FredError, match="does not accept this API key"):
        connect("0" * 32).series("GDP")
    assert "live" in client.series("GDP").origin
    fred.fail(error(404, "Not Found"), times=1)
    with pytest.raises(FredError, match="no series UNRATE"):
        client.series("UNRATE")


@pytest.mark.parametrize("status", [429, 500, 502, 504])
def test_passing_errors_are_retried(client, fred, status):
    fred.fail(error(status), times=2)
    assert "live" in client.series("GDP").origin


def test_backoff_doubles_and_obeys_retry_after(connect, fred, monkeypatch):
    slept = []
    monkeypatch.setattr(call, "time", SimpleNamespace(monotonic=time.monotonic, sleep=slept.append))
    fred.fail(error(500), times=2)
    fred.fail(error(429, headers={"Retry-After": 3}), times=1)
    assert "live" in connect(backoff=0.5, retries=3).series("GDP").origin
    assert slept == [0.5, 1, 3]


def test_nothing_to_fall_back_on(connect, fred):
    client = connect(KEY)
    client.series("GDP")
    client.series("GDP", vintage="1997-01-01")
    fred.fail(error(500))
    with pytest.raises(FredError, match="PAYEMS is in neither the cache nor the bundled snapshot"):
        client.series("PAYEMS")
    with pytest.raises(FredError, match="1996-02-01 vintage of GDP is not in the cache"):
        client.series("GDP", vintage="1996-02-01")
    with pytest.raises(FredError, match=r"HTTP 500.*search failed"):
        client.search("gdp")
    same = client.series("GDP", vintage="1997-01-01", refresh=True)
    assert len(same.series) == 195 and "1997-01-01 vintage of GDP is shown from the cache" in same.warnings[0]


def test_offline_sends_nothing(client, connect, fred, monkeypatch):
    monkeypatch.setenv("LONGRUNLAB_OFFLINE", "1")
    assert "LONGRUNLAB_OFFLINE" in client.series("GDP", refresh=True).warnings[0]
    for ask in (lambda: client.series("PAYEMS"), lambda: connect(KEY).search("gdp")):
        with pytest.raises(FredError, match="LONGRUNLAB_OFFLINE"):
            ask()
    assert not fred.requests


def test_outage_is_remembered_until_a_refresh(client, connect, fred, key):
    fred.fail(error(429), times=3)
    client.series("GDP")
    assert "HTTP 429" in connect(key).series("UNRATE").warnings[0] and len(fred.requests) == 3
    assert "live" in client.series("GDP", refresh=True).origin
    assert "live" in client.series("UNRATE").origin


def test_one_broken_series_does_not_cut_off_the_rest(client, fred):
    fred.fail(error(500), when=lambda request: "GDP" in request.query.values())
    assert client.series("GDP").warnings and client.series("GDP").warnings
    assert len(fred.requests) == 3
    assert "live" in client.series("UNRATE").origin


@pytest.mark.parametrize("fault", [error(429, headers={"Retry-After": 999}), error(423)])
def test_one_visitors_trouble_is_not_anothers(connect, fred, fault):
    fred.fail(fault, when=lambda request: request.query.get("api_key") == KEY)
    assert connect(KEY).series("GDP").warnings
    assert "live" in connect(OTHER_KEY).series("GDP").origin
    assert "live" in connect().series("GDP").origin


def test_visitors_at_once_share_one_download(connect, fred):
    with ThreadPoolExecutor(12) as pool:
        results = list(pool.map(lambda _: connect().series("GDP"), range(12)))
    assert len(fred.requests) == 1
    assert all(got.series.equals(results[0].series) and not got.warnings for got in results)


@pytest.mark.parametrize("cost", [0.1, 1.5, 3, 5, 60])
def test_failures_in_a_row_share_one_deadline_and_are_then_forgotten(clock, cost):
    lane, start = pacing.Lane(Timing()), clock.now
    for number in range(100):
        with pytest.raises(Unavailable), lane.attempt(str(number), clock.now, insist=False) as deadline:
            clock.now = min(clock.now + cost, deadline)
            raise Unavailable("down")
    assert clock.now - start <= 8
    clock.now += 30.1
    with lane.attempt("0", clock.now, insist=False) as deadline:
        assert deadline == clock.now + 8


def test_two_requests_a_second_and_no_wait_beyond_the_deadline(clock):
    lane, starts = pacing.Lane(Timing()), []
    with pytest.raises(Queued):
        for _ in range(100):
            lane.wait_turn(108)
            starts.append(clock.now)
    assert starts[:2] == [100, 100] and len(starts) > 10 and clock.now < 108
    assert all(later - earlier > 1 for earlier, later in zip(starts, starts[2:], strict=False))


def test_every_request_is_throttled(connect, fred):
    start = time.monotonic()
    for name in ("GDP", "UNRATE", "CPIAUCSL"):
        connect(KEY, window=0.1).series(name)
    assert len(fred.requests) == 6 and fred.requests[-1].time - start >= 0.2
