"""The key goes to FRED and nowhere else."""

import copy
import logging
import os
import pickle
import traceback

import pytest

from core.data.fred import FredClient, FredError, cache_folder
from tests.fred_stand_in import KEY, OTHER_KEY, answer, drop, error


def exposed(caught):
    """All that an error report could show, local variables included, below the test's own frame."""
    failure = caught.value
    assert failure.__context__ is None and failure.__cause__ is None
    report = traceback.TracebackException(type(failure), failure, failure.__traceback__.tb_next, capture_locals=True)
    return "".join(report.format()).lower()


def test_argument_then_environment_then_keyless(connect, fred, monkeypatch):
    assert not any(connect(empty).has_key for empty in (None, "", "  "))
    monkeypatch.setenv("FRED_API_KEY", f"{OTHER_KEY}\n")
    for given, used in (("", OTHER_KEY), (None, OTHER_KEY), (f" {KEY} ", KEY)):
        connect(given, cache=False).series("GDP")
        assert fred.requests[-1].query["api_key"] == used
    assert KEY not in str(dict(os.environ))


@pytest.mark.parametrize("bad", [KEY[:-1], KEY + "0", KEY.upper(), f"{KEY}&x=1", KEY.encode()], ids=range(5))
def test_malformed_key_is_refused_unquoted(bad):
    with pytest.raises(FredError, match="32 lower-case") as caught:
        FredClient(bad)
    assert KEY[:20] not in exposed(caught)


def test_malformed_key_in_the_environment_is_named(monkeypatch):
    monkeypatch.setenv("FRED_API_KEY", "mine")
    with pytest.raises(FredError, match="FRED_API_KEY must be"):
        FredClient()


def test_repr_and_pickle_leave_the_key_out():
    client = FredClient(KEY)
    assert KEY not in repr(client) and KEY.encode() not in pickle.dumps(client)
    assert not pickle.loads(pickle.dumps(client)).has_key
    assert copy.copy(client).has_key and copy.deepcopy(client).has_key


@pytest.mark.parametrize(
    "fault",
    [
        error(400, "Bad request {url}"),
        error(400, f"Who is {KEY.upper()}?"),
        error(400, f"Bad request ...api_key={KEY[:25]}"),
        error(400, "x" * 174 + " " + KEY),
        error(500, "{url}"),
        answer("<html>{url}<br>", 400),
        answer(f'<error code="{KEY}"/>'),
        answer(f'<observations count="{KEY}"><observation date="{KEY}" value="{KEY}"/></observations>'),
        answer("", 302, {"Location": f"/a b?api_key={KEY}"}),
        lambda handler: handler.wfile.write(handler.path.encode() + b"\r\n\r\n"),
        drop,
    ],
)
def test_echoed_key_reaches_no_error_or_log(connect, fred, fault, caplog, capfd):
    caplog.set_level(logging.DEBUG)
    fred.fail(fault)
    client = connect(KEY)
    for ask in (lambda: client.series("PAYEMS"), lambda: client.search("jobs")):
        with pytest.raises(FredError) as caught:
            ask()
        assert KEY[:20] not in exposed(caught)
    assert KEY[:20] not in caplog.text + "".join(capfd.readouterr())


def test_echoed_key_reaches_no_result_or_cache_file(connect, fred):
    fred.add("X", ["2020-01-01", "2020-02-01"], [1, 2], title=f"Echo {KEY}", units=KEY.upper())
    client = connect(KEY)
    got, found = client.series("X"), client.search("echo")
    (path,) = cache_folder().iterdir()
    assert got.title == found.title[0] == "Echo [key]"
    assert KEY not in f"{got} {found.to_csv()} {path} {path.read_text()}".lower()


def test_key_pasted_into_the_wrong_field_is_not_quoted(client, fred):
    for series_id, vintage in ((KEY, None), (f"GDP {KEY}", None), ("GDP", KEY)):
        with pytest.raises(FredError) as caught:
            client.series(series_id, vintage=vintage)
        assert KEY[:20] not in str(caught.value).lower()
    assert not fred.requests
