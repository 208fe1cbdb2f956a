"""What arrives when FRED works."""

import subprocess
import sys
import urllib.request
from pathlib import Path

import fredapi
import numpy as np
import pandas as pd
import pytest

from core.data import align
from core.data.fred import FredClient, FredError, settings
from core.data.selection import Pick, Selection
from core.errors import GapError
from tests.fred_stand_in import KEY, StandIn, answer, error, stamps


def test_series_arrives_with_its_provenance(client, fred):
    got = client.series(" gdp ")
    assert got.series.tolist() == [value for _, value in fred.series["GDP"][None][1]]
    assert got.series.index.equals(pd.period_range("1947Q1", "2025Q4", freq="Q"))
    assert (got.name, got.title, got.origin, got.warnings) == ("GDP", "Gross Domestic Product", "FRED, live (GDP)", ())
    assert got.units == ("Billions of Dollars, seasonally adjusted" if client.has_key else "")
    assert {request.agent for request in fred.requests} == {
        dict(urllib.request.OpenerDirector().addheaders)["User-agent"]
    }


def test_keyed_route_uses_fredapi_and_agrees_with_it_unaltered(connect, fred, monkeypatch):
    for name in ("HTTP_PROXY", "HTTPS_PROXY", "http_proxy"):
        monkeypatch.delenv(name, raising=False)
    plain = fredapi.Fred(KEY)
    plain.root_url = f"{fred.url}/fred"
    expected = plain.get_series("UNRATE")
    calls, original = [], fredapi.Fred.get_series
    monkeypatch.setattr(fredapi.Fred, "get_series", lambda *a, **k: calls.append(a[1]) or original(*a, **k))
    got = connect(KEY).series("UNRATE").series
    assert calls == ["UNRATE"]
    np.testing.assert_array_equal(got, expected)
    assert got.index.equals(expected.index.to_period("M"))


def test_missing_month_stays_a_gap(client):
    series = client.series("CPIAUCSL").series
    assert series.index[series.isna()].tolist() == [pd.Period("2025-10")]
    with pytest.raises(GapError, match="CPIAUCSL has no value at 2025-10"):
        align.assemble(Selection((Pick("CPIAUCSL"),)), client.series)


@pytest.mark.parametrize(
    ("dates", "freq", "first"),
    [
        (stamps("2020-01-02", 30, "B"), "D", "2020-01-02"),
        (stamps("2020-01-01", 30, "W-WED"), "W-WED", "2020-01-01"),
        (stamps("2020-01-03", 5, "W-FRI") + stamps("2020-02-06", 25, "W-THU"), "W-THU", "2020-01-02"),
        (stamps("2020-01-03", 25, "W-FRI") + stamps("2020-06-25", 5, "W-THU"), "W-FRI", "2020-01-03"),
        (["2020-01-01", "2020-02-01", "2020-05-01"], "M", "2020-01"),
        (stamps("2020-04-01", 2, "QS"), "Q-DEC", "2020Q2"),
        (["1209-01-01", "1210-01-01", "1211-01-01"], "Y-DEC", "1209"),
        (["1975-06-30", "1976-06-30", "1977-09-30", "1978-09-30"], "Y-DEC", "1975"),
    ],
)
def test_frequencies(client, fred, dates, freq, first):
    fred.add("X", dates, range(len(dates)))
    for series in (client.series("X").series, client.series("X").series):
        assert (series.index.freqstr, series.index[0]) == (freq, pd.Period(first, freq))
        assert series.dtype == float and series.tolist() == list(range(len(dates)))


@pytest.mark.parametrize(
    ("dates", "said"),
    [
        (stamps("2020", 9, "2W-WED"), "biweekly"),
        (stamps("2020", 9, "6MS"), "semiannual"),
        (stamps("1970", 9, "5YS"), "every 1,826 days"),
        ([*stamps("2020", 9, "MS"), "2020-09-15"], "irregular"),
    ],
)
def test_other_frequencies_are_refused(client, fred, dates, said):
    fred.add("X", dates, range(len(dates)))
    with pytest.raises(FredError, match=f"X is .*{said}. Choose a daily"):
        client.series("X")


@pytest.mark.parametrize("strays", [(1, 1), (1, -2), (2, -4), (-5, -1)])
def test_stray_weekdays_move_no_other_date(client, fred, strays):
    fridays = pd.date_range("1971-04-02", periods=400, freq="W-FRI")
    days = fridays.to_numpy().astype("datetime64[D]")
    days[[100, 300]] += np.array(strays)
    fred.add("X", days.astype(str).tolist(), range(400))
    assert client.series("X").series.index.equals(fridays.to_period("W-FRI"))


def test_one_observation_needs_the_declared_frequency(connect, fred):
    fred.add("X", ["2020-01-01"], [1], frequency="Q")
    assert connect(KEY).series("X").series.index[0] == pd.Period("2020Q1")
    with pytest.raises(FredError, match="only one observation"):
        connect().series("X")


@pytest.mark.parametrize("dates", [[], ["2020-01-01", "2020-02-01"]])
def test_no_observations(client, fred, dates):
    fred.add("X", dates, [None] * len(dates))
    with pytest.raises(FredError, match="no observations of X"):
        client.series("X")


def test_former_csv_layout(connect, fred):
    fred.fail(answer("\ufeffDATE,X\r\n2020-01-01,1.5\r\n2020-02-01,.\r\n2020-03-01,-2\r\n\r\n"))
    np.testing.assert_array_equal(connect().series("X").series, [1.5, np.nan, -2])


def test_paging_past_100000_rows(connect, fred):
    dates = (np.datetime64("1740-01-01") + np.arange(100_005)).astype(str).tolist()
    fred.add("LONG", dates, range(len(dates)), frequency="D")
    series = connect(KEY, cache=False, deadline=60).series("LONG").series
    np.testing.assert_array_equal(series, np.arange(100_005))
    assert [r.query["offset"] for r in fred.requests if "offset" in r.query] == ["0", "100000"]


def test_paging_follows_the_servers_page_size(connect, fred):
    fred.page = 79
    assert len(connect(KEY).series("GDP").series) == 316
    assert [r.query["offset"] for r in fred.requests if "offset" in r.query] == ["0", "79", "158", "237"]


def test_numbers_survive_a_missing_description(connect, fred):
    fred.fail(error(404), when=lambda request: request.path.endswith("/series"))
    got = connect(KEY).series("GDP")
    assert (len(got.series), got.title, got.warnings) == (316, "GDP", ())


def test_vintage(connect, fred):
    client = connect(KEY)
    old = client.series("GDP", vintage="1996-02-01")
    assert {(r.query["realtime_start"], r.query["realtime_end"]) for r in fred.requests} == {("1996-02-01",) * 2}
    assert old.series.index[-1] == pd.Period("1995Q3") and "vintage 1996-02-01" in old.as_of
    np.testing.assert_allclose(old.series, 0.9 * client.series("GDP").series[:195])
    with pytest.raises(FredError, match="needs a FRED API key"):
        connect().series("GDP", vintage="1996-02-01")


def test_each_missing_vintage_gets_advice_that_can_work(connect, fred):
    def advice(series_id, vintage):
        with pytest.raises(FredError) as caught:
            connect(KEY).series(series_id, vintage=vintage)
        return str(caught.value)

    assert "for 1980-01-01: its first is 1996-01-19. Choose that or a later date" in advice("GDP", "1980-01-01")
    others = {"keeps no vintages of UNRATE": advice("UNRATE", "2000-01-01")}
    fred.fail(error(500), when=lambda request: request.path.endswith("/vintagedates"))
    others["some series have none"] = advice("GDP", "1980-01-01")
    fred.fail(error(400, "Bad Request.  Variable realtime_start can not be after today's date (2020-01-01)."))
    others["Choose an earlier date"] = advice("GDP", "2020-01-02")
    fred.requests.clear()
    tomorrow = pd.Timestamp.now("America/Chicago") + pd.Timedelta(hours=26)
    others["US Central time"] = advice("GDP", str(tomorrow.date()))
    assert not fred.requests
    assert all(words in message and "later" not in message for words, message in others.items())


def test_search(connect, fred):
    client = connect(KEY)
    row = {"id": "GDP", "title": "Gross Domestic Product", "frequency": "Quarterly", "units": "Billions of Dollars"}
    row |= {"first": "1947-01-01", "last": "2025-10-01"}
    assert client.search(" domestic\n gross").to_dict("records") == [row]
    assert len(client.search("r", limit=2)) == 2
    nothing = client.search("R&D=é #1")
    assert nothing.empty and list(nothing) == list(row)
    assert fred.requests[-1].query["search_text"] == "R&D=é #1"
    with pytest.raises(FredError, match="needs an API key"):
        connect().search("gdp")


def test_bad_input_sends_nothing(connect, fred):
    client = connect(KEY)
    for bad in ("", "G DP", "GDP,GNP", "GDP&x=1", "../GDP", "GDP\nX", "ＧＤＰ", "ß", "X" * 65, None, 5):
        with pytest.raises(FredError, match="not a FRED series id"):
            client.series(bad)
    for bad in ("1996", "1996-02-30", "19960201", "02/01/1996", "9999-01-01", "1700-01-01", 0):
        with pytest.raises(FredError, match="vintage"):
            client.series("GDP", vintage=bad)
    for words, limit in (("", 5), (None, 5), ("x" * 201, 5), ("\ud800", 5), ("x", 0), ("x", 1001), ("x", "a")):
        with pytest.raises(FredError, match=r"[Ss]earch"):
            client.search(words, limit=limit)
    assert not fred.requests


@pytest.mark.parametrize("suffix", ["", "/", "/fred", "/fred/"])
@pytest.mark.parametrize("paths", [("/fred", "/graph/fredgraph.csv"), ("", "/fred/graph/fredgraph.csv")])
def test_redirection_accepts_either_base_path(client, fred, monkeypatch, suffix, paths):
    fred.api_path, fred.csv_path = paths
    monkeypatch.setenv("LONGRUNLAB_FRED_URL", fred.url + suffix)
    assert "live" in client.series("GDP").origin


def test_only_redirects_within_the_server_are_followed(connect, fred):
    fred.fail(answer("", 302, {"Location": "/graph/fredgraph.csv?id=GDP"}), times=1)
    assert "live" in connect().series("GDP").origin
    with StandIn() as other:
        fred.fail(answer("", 302, {"Location": f"{other.url}/fred/series?api_key={KEY}"}))
        assert "redirected" in connect(KEY).series("GDP").warnings[0]
        assert not other.requests


@pytest.mark.parametrize("url", ["127.0.0.1:80", "file:///tmp", "http://", "http://127.0.0.1:x", "http://127.0.0.1?a"])
def test_malformed_redirection_is_refused(monkeypatch, url):
    monkeypatch.setenv("LONGRUNLAB_OFFLINE", "1")
    monkeypatch.setenv("LONGRUNLAB_FRED_URL", url)
    with pytest.raises(FredError, match="LONGRUNLAB_FRED_URL"):
        FredClient().series("GDP")


def test_default_addresses():
    assert settings.api_roots(settings.server()) == [fredapi.Fred.root_url]
    assert settings.csv_roots(settings.server()) == ["https://fred.stlouisfed.org/graph/fredgraph.csv"]


def test_importing_loads_no_network_code():
    code = "import sys, core.data.fred; sys.exit(bool({'fredapi', 'core.data.fred.transport'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parents[2]).returncode == 0
