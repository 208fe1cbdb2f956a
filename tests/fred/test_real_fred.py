"""Both routes against FRED itself, for someone with a network. It is skipped unless asked for, and always in CI.

LONGRUNLAB_TEST_FRED=1 FRED_API_KEY=... pytest tests/fred/test_real_fred.py
"""

import os

import numpy as np
import pytest

import core
from core.data.fred import FredClient, FredError, Timing

# The suite clears these before each test.
GIVEN = {name: os.environ.get(name, "") for name in ("FRED_API_KEY", "LONGRUNLAB_FRED_URL")}

pytestmark = pytest.mark.skipif(
    os.environ.get("LONGRUNLAB_TEST_FRED") != "1" or os.environ.get("CI", "").lower() in ("true", "1"),
    reason="set LONGRUNLAB_TEST_FRED=1 to ask the real FRED",
)


@pytest.fixture
def connect(monkeypatch, _no_outside_world):
    monkeypatch.delenv("LONGRUNLAB_OFFLINE")
    monkeypatch.setenv("LONGRUNLAB_FRED_URL", GIVEN["LONGRUNLAB_FRED_URL"])

    def make(route):
        if route == "keyed" and not GIVEN["FRED_API_KEY"]:
            pytest.skip("set FRED_API_KEY to try the API")
        return FredClient(GIVEN["FRED_API_KEY"] if route == "keyed" else None, cache=False, timing=Timing(deadline=30))

    return make


@pytest.mark.parametrize("route", ["keyless", "keyed"])
def test_a_series_that_is_never_revised_equals_the_snapshot(connect, route):
    got = connect(route).series("CPIAUCNS")
    assert "live" in got.origin, got.warnings
    bundled = core.load("CPIAUCNS", snapshot="2026-10")
    # This covers October 2025, which must arrive as missing.
    np.testing.assert_allclose(got.series.reindex(bundled.index), bundled, rtol=1e-6)


@pytest.mark.parametrize("route", ["keyless", "keyed"])
def test_an_unknown_id_is_named(connect, route):
    with pytest.raises(FredError, match="has no series NOSUCHSERIES0"):
        connect(route).series("NOSUCHSERIES0")


def test_a_search_and_a_vintage(connect):
    client = connect("keyed")
    assert "UNRATE" in client.search("unemployment rate")["id"].tolist()
    assert client.series("GDP", vintage="1997-01-01").series.index[-1].year <= 1996
