"""Choosing series: nothing changes unasked, nothing is lost in silence, and each remedy takes one click."""

import numpy as np
import pandas as pd
import pytest

from tests.fred_stand_in import StandIn, error
from ui.layout.menu import script_of
from ui.selection import files
from ui.settings import controls

PANELS = ("upload", "fred", "snapshot", "example")


def walks(names=("north", "south"), freq="M", rows=180):
    rng = np.random.default_rng(0)
    values = rng.standard_normal((rows, 1)).cumsum(axis=0) + rng.standard_normal((rows, len(names)))
    return pd.DataFrame(values, pd.period_range("2000-01-01", periods=rows, freq=freq, name="date"), list(names))


def open_panel(app, panel):
    app.segmented_control(key="source").set_value(panel)
    return app.check()


def upload(app, content, name="mine.csv"):
    if not app.file_uploader:
        open_panel(app, "upload")
    content = content.to_csv().encode() if isinstance(content, pd.DataFrame) else content
    app.file_uploader[0].upload(name, content, "text/csv")
    return app.check()


def click(app, label):
    app.named("button", label).click()
    return app.check()


def address(app, key):
    value = app.query_params.get(key, [])
    return [value] if isinstance(value, str) else value


def go_to(app, page):
    app.query_params.clear()
    return app.switch_page(script_of(page)).check()


@pytest.mark.parametrize(
    ("page", "query"),
    [
        ("lfst", {"level": 0.9}),
        ("cotrend", {"alpha": 0.4}),
        ("statespace", {}),
        ("lfst", {"series": ["GS10", "TB3MS"], "beta": "0.9", "start": "1960"}),
    ],
)
def test_opening_a_panel_changes_no_result(visit, page, query):
    app = visit(page, **query)
    before = app.numbers, dict(app.query_params)
    for panel in PANELS:
        assert (open_panel(app, panel).numbers, dict(app.query_params)) == before


def test_opening_a_panel_leaves_other_pages_and_earlier_series_alone(visit):
    app = go_to(open_panel(visit("lfst"), "snapshot"), "cotrend")
    published = app.numbers
    assert "published" in str(published)
    own = upload(app, walks()).numbers
    click(app, "Restore")
    assert open_panel(app, "upload").numbers == published
    assert click(app, "Back to your series").numbers == own != published


def test_a_report_from_a_widget_that_has_gone_changes_nothing(monkeypatch):
    """For a moment after a panel closes, the browser still sends its widgets, and Streamlit takes them for changed."""
    monkeypatch.setattr(controls.st, "session_state", state := {"page": "cotrend"})
    changes = []
    report = controls.bound("example", "funds-rate", changes.append)["on_change"]
    report()
    state["example"] = "oil"
    report()
    assert changes == ["oil"]


def test_picked_series_are_tested_at_their_most_favourable_and_links_at_one(visit):
    app = open_panel(visit("lfst"), "snapshot")
    app.multiselect(key="series").set_value(["GS10", "TB3MS"])
    assert address(app.check(), "beta") == ["estimate"] and "conservative" in app.words
    assert next(iter(app.numbers)) == "95% set for b1" and address(app, "snapshot") == ["2026-10"]
    assert visit("lfst", **app.query_params).numbers == app.numbers
    linked = visit("lfst", series=["GS10", "TB3MS"])
    assert "10-year Treasury yield − 3-month T-bill rate is stable" in linked.words and not address(linked, "beta")
    carried = go_to(visit("cotrend", series=["GS10", "TB3MS"], snapshot="latest"), "lfst")
    assert carried.numbers == app.numbers


def test_an_estimate_says_when_it_cannot_reject_and_suits_a_single_series(visit):
    assert "the test cannot reject" in visit("lfst", beta="estimate").words
    app = visit("lfst", series="UNRATE", beta="estimate")
    assert not app.error and "Exact p-value" in app.numbers


def test_swapping_voids_the_hypothesis_and_keeps_the_sample(visit):
    app = click(visit("lfst", example="term-spread", level=0.9), "Swap")
    assert address(app, "series") == ["TB3MS", "GS10"] and address(app, "start") == ["1953-04"]
    assert address(app, "beta") == ["estimate"] and address(app, "level") == ["0.9"]


def test_logs_and_inflation_take_one_click(visit):
    app = visit("lfst", series=["GDP", "M2SL"], beta="0.9")
    assert "GDP and M2 grow exponentially" in app.words
    assert address(click(app, "Use logs"), "series") == ["log:GDP", "log:M2SL"] and not app.warning
    assert address(app, "beta") == ["0.9"]
    app = click(visit("cotrend", series=["TB3MS", "CPIAUCSL"]), "Use inflation")
    assert address(app, "series") == ["TB3MS", "yoy:CPIAUCSL"]


def test_a_renamed_column_is_followed_and_a_lost_one_reported(visit):
    app = upload(visit("lfst"), walks())
    app.named("text_input", "Hypothesis").set_value("0.8")
    before = app.check().numbers
    upload(app, walks(["north", "Süd"]))
    assert "'Süd' stands in for 'south'" in app.words and app.numbers == before
    upload(app, walks(["north", "west"]).assign(west=lambda frame: frame.west[::-1].to_numpy()))
    assert "mine.csv has no series 'Süd'" in app.words and not app.numbers
    assert address(click(app, "Use west instead"), "series") == ["file:mine.csv#north", "file:mine.csv#west"]


def test_removing_a_file_names_the_series_that_go_with_it(visit):
    app = upload(upload(visit("lfst"), walks(["north"])), walks()[["south"]], "other.csv")
    app.button(key="remove.other.csv").click()
    assert "other.csv was removed, and with it south" in app.check().words


def test_daily_series_take_a_lower_frequency(visit):
    app = upload(visit("cotrend"), walks(freq="D", rows=1827))
    app.named("selectbox", "Frequency").set_value("monthly")
    assert "2000-01 to 2004-12, 60 observations" in app.check().words and address(app, "frequency") == ["monthly"]
    assert "1954Q3 to 1994Q4" in visit("cotrend", frequency="quarterly").words
    app = visit("cotrend", series=["GDP", "UNRATE"], frequency="monthly")
    assert "could not be used" in app.words and address(app, "series") == ["GDP", "UNRATE"]


def test_half_yearly_series_can_only_be_made_annual(visit):
    app = visit("data")
    app.session_state["details"] = True
    upload(app, walks(rows=360).iloc[::6].to_timestamp())
    assert app.named("selectbox", "Frequency").options == ["As the data (half-yearly)", "Annual"]


def test_unreadable_uploads_count_towards_the_cap_and_give_way(visit, monkeypatch):
    monkeypatch.setattr(files, "MAX_MEMORY", 15_000)
    app = visit("lfst")
    for number in range(4):
        upload(app, b"no table here\n" * 320, f"bad{number}.txt")
    held = app.session_state["visitor"].files.uploads.values()
    assert 0 < sum(len(file.content) for file in held) <= 15_000
    assert all(file.error.__traceback__ is file.error.__context__ is None for file in held)
    upload(app, walks(rows=100))
    assert "Your file mine.csv" in app.words and sum(file.memory for file in held) <= 15_000
    assert "your files exceed" in upload(app, walks(rows=200), "big.csv").words and "Your file mine.csv" in app.words


@pytest.fixture
def fred(monkeypatch):
    with StandIn() as stand_in:
        monkeypatch.setenv("LONGRUNLAB_OFFLINE", "")
        monkeypatch.setenv("LONGRUNLAB_FRED_URL", stand_in.url)
        yield stand_in


def test_one_click_updates_from_fred_and_names_the_gap(visit, fred):
    app = visit("lfst", series=["UNRATE", "yoy:CPIAUCSL"], start="1990", end="2019", beta="0.5")
    click(app, "Update from FRED")
    assert "1990-01 to 2025-12" in app.words and "interpolated" in app.words and "2025-10" in app.words
    assert "Unemployment rate − 0.5 × CPI (% on year)" in app.words
    assert visit("lfst", **app.query_params).numbers == app.numbers
    assert "1990-01 to 2025-09" in click(app, "Use the longest").words


@pytest.mark.parametrize(("example", "reason"), [("velocity", "M2SL"), ("term-spread", "503")])
def test_a_failed_update_keeps_the_result_and_says_why(visit, fred, example, reason):
    if reason == "503":
        fred.fail(error(503))
    app = visit("lfst", example=example)
    before = app.numbers, dict(app.query_params)
    assert (click(app, "Update from FRED").numbers, dict(app.query_params)) == before
    assert "Nothing was updated" in app.info[0].value and reason in app.info[0].value


def test_an_update_says_what_fred_does_not_carry(visit):
    assert "FRED does not carry" in click(visit("data", example="stocks"), "Update from FRED").words


@pytest.mark.parametrize(("page", "old", "new"), [("lfst", "Take away", "Export"), ("replication", "Slips", "Errata")])
def test_links_to_tabs_by_their_earlier_names_open_them(visit, page, old, new):
    app = visit(page, tab=old)
    assert address(app, "tab") == [new] and old not in app.tab_names and "could not be used" not in app.words


def test_a_page_that_stops_at_a_question_keeps_its_address_and_settings(visit):
    app = visit("cotrend", series=["GS10", "TB3MS"], trend="ct")
    upload(app, walks().drop(walks().index[90]))
    assert address(app, "series") == ["file:mine.csv#north", "file:mine.csv#south"] and address(app, "trend") == ["ct"]
    # The browser has dropped the settings' widgets, so their values must be sent afresh.
    assert "bound.cotrend.trend" not in app.session_state
    assert click(app, "Interpolate").numbers and address(app, "trend") == ["ct"]
