"""The scorecard's page, and the offer of an example on the data of its paper's day."""

import pytest
from streamlit.testing.v1 import AppTest

import core
from core.data.fred import pacing
from core.examples import EXAMPLES, PAPER_DAYS, is_papers, of_the_day
from core.replication import scorecard
from tests.fred_stand_in import KEY, StandIn

OFFER = "Data of the paper's day"


def test_the_page_gives_the_computed_counts(visit):
    words = visit("replication").words
    for sentence in scorecard.headline(row for paper in scorecard.PAPERS for row in scorecard.rows(paper)):
        assert sentence in words
    assert "No number has this status" in visit("replication", paper="bierens", status="data revised").words
    assert "modulus 1.53" in visit("replication", paper="aoki", tab="Errata").words


@pytest.fixture
def fred(monkeypatch, _no_outside_world):
    pacing._lane.cache_clear()
    with StandIn() as server:
        monkeypatch.setenv("LONGRUNLAB_FRED_URL", server.url)
        monkeypatch.setenv("FRED_API_KEY", KEY)
        monkeypatch.delenv("LONGRUNLAB_OFFLINE")
        yield server


def serve(fred, series, vintage):
    dates = series.index.to_timestamp().strftime("%Y-%m-%d").tolist()
    fred.add("GNPC96", dates, series.tolist(), frequency="Q", vintage=vintage)


def page():
    import streamlit as st

    from ui.selection import paper_day
    from ui.selection.choice import Choice

    choice = Choice("statespace", ["real-gnp"])
    paper_day.offer(choice)
    st.session_state["shown"] = choice.selection, choice.visitor.dataset(choice.selection)[0], choice.visitor.notice[1]


def take_the_offer():
    app = AppTest.from_function(page, default_timeout=60).run()
    assert app.button[0].label == OFFER
    assert not app.button[0].click().run().exception
    return app


def test_the_example_moves_to_freds_vintage_and_back(fred):
    serve(fred, core.load("GNPC96")[:"1986Q2"] ** 0.5, "1986-07-22")
    app = take_the_offer()
    selection, data, notice = app.session_state["shown"]
    assert selection == of_the_day("real-gnp") and is_papers("real-gnp", selection) and "1986-08-15" in notice
    assert {request.query["realtime_start"] for request in fred.requests} == {PAPER_DAYS["real-gnp"]}
    bundled = app.button[0].click().run().session_state["shown"][1]
    assert list(data.frame.columns) == list(bundled.frame.columns)
    assert 2 * data.frame.to_numpy() == pytest.approx(bundled.frame.to_numpy())


@pytest.mark.parametrize(
    ("end", "vintage", "reason"),
    [
        ("1991", "1991-12-04", "FRED has no vintage of GNPC96 for 1986-08-15"),
        ("1985", "1986-01-22", "only 1947Q1 to 1985Q4"),
    ],
)
def test_without_that_vintage_the_bundled_data_stay(fred, end, vintage, reason):
    serve(fred, core.load("GNPC96")[:end], vintage)
    selection, _, notice = take_the_offer().session_state["shown"]
    assert selection == EXAMPLES["real-gnp"].selection and reason in notice


@pytest.mark.parametrize("key", ["", "not a key"])
def test_nothing_is_offered_without_a_key(monkeypatch, key):
    monkeypatch.setenv("FRED_API_KEY", key)
    app = AppTest.from_function(page, default_timeout=60).run()
    assert not app.exception and not app.button


def test_every_example_of_a_paper_has_a_day_but_the_stocks():
    assert [key for key, example in EXAMPLES.items() if example.in_paper and not of_the_day(key)] == ["stocks"]
