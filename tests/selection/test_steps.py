"""Steps at which a choice or a file was once lost, changed or misread."""

import pytest

from core.data.fred import clear_cache
from core.data.selection import Pick
from core.errors import GapError
from core.registry import METHODS
from tests.fred_stand_in import StandIn, error
from tests.selection_session import Session, csv, walks, workbook
from ui.selection.files import MAX_FILES

PAIR = ["file:c.csv#value", "file:d.csv#value"]
C, D = {"c.csv": csv("value", seed=1)}, {"d.csv": csv("value", seed=2)}


@pytest.mark.parametrize("drops", [[C | D], [C, D]], ids=["together", "one by one"])
def test_at_home_two_other_files_replace_a_pair(drops):
    session = Session().upload({"pair.csv": csv("p", "q")}, home=True).upload(drops[0], home=True)
    assert "take the place of p (pair.csv) and q (pair.csv)" in session.told
    for files in drops[1:]:
        session.upload(files, home=True)
    assert session.series == PAIR


def test_in_the_sidebar_a_single_series_is_added():
    assert Session(series=["GS10", "TB3MS"]).upload(C).series == ["GS10", "TB3MS", PAIR[0]]


def test_a_corrected_file_keeps_its_partner():
    session = Session().upload(C, home=True)
    session.visitor.start([PAIR[0], "GS10"])
    first = session.run().data.frame
    session.upload({"c.csv": csv("value", seed=3)}, home=True)
    assert session.series == [PAIR[0], "GS10"] and not session.data.frame.equals(first)


def test_three_series_in_two_files_and_a_renamed_column_are_announced():
    session = Session().upload({"pair.csv": csv("p", "q")} | C, home=True)
    assert len(session.series) == 3 and "All 3 are analysed together" in session.told
    assert "'r' stands in for 'q'" in session.upload({"pair.csv": csv("p", "r")}, home=True).told


def test_more_series_than_a_page_takes_or_more_files_than_are_kept_are_announced():
    session = Session().upload({"wide.csv": csv(*"abcdefg")})
    assert "Of the 7 series in wide.csv, only a and b" in session.told and session.visitor.wide_file == "wide.csv"
    assert "9.csv was not added" in session.upload({f"{i}.csv": C["c.csv"] for i in range(MAX_FILES)}).told


def test_a_chosen_sheet_stays_and_is_named():
    first, second = walks("u", "v"), walks("u", "v", seed=1, rows=40)
    book = {"book.xlsx": workbook(One=first, Two=second)}
    session = Session().upload(book)
    session.visitor.read_as("book.xlsx", "sheet", "Two")
    for again in (session.upload(book), Session(**session.address).upload(book)):
        assert again.data.frame.equals(second) and "Your file book.xlsx, sheet Two" in again.data.credit()
    session.upload({"book.xlsx": workbook(One=first)})
    assert session.data.frame.equals(first) and "cannot be read as before (sheet: Two)" in session.told


@pytest.mark.parametrize("drops", [[C | D], [D, C]], ids=["together", "one by one"])
def test_a_link_to_two_files_with_one_column_name_keeps_both_logs(drops):
    session = Session(series=[f"log:{ref}" for ref in PAIR], beta="0.5")
    for files in drops:
        session.upload(files)
    assert session.series == [f"log:{ref}" for ref in PAIR] and session.controls["beta"] == "0.5"


def test_a_failed_refresh_keeps_the_loaded_series(monkeypatch):
    with StandIn() as fred:
        monkeypatch.setenv("LONGRUNLAB_OFFLINE", "")
        monkeypatch.setenv("LONGRUNLAB_FRED_URL", fred.url)
        session = Session(series="fred:GDP")
        loaded = session.data.frame
        clear_cache()
        fred.fail(error(403))
        session.choice.refresh()
        assert "the loaded series stay" in session.told and "403" in session.told
        session.visitor.fetch("fred:GDP")
        assert session.run().data.frame.equals(loaded) and "live" in session.data.credit()
        fred.recover()
        session.choice.refresh()
        assert "Refreshed" in session.told


@pytest.mark.parametrize("page", METHODS)
def test_a_swap_on_an_example_changes_only_the_order_and_what_refers_to_it(page):
    session = Session(page, example="m1-cpi") if page == "statespace" else Session(page)
    series, before, specs = session.series, session.controls.values, session.controls.specs
    session.choice.swap()
    assert session.run().series == [*series[1:], series[0]]
    for key in (key for key in before if session.controls[key] != before[key]):
        assert specs[key].data_bound and specs[key].low is None and specs[key].label in session.told


def test_the_answer_is_not_preceded_by_news_of_a_setting_that_it_does_not_use():
    answer, paper = (Session(page).upload({"f.csv": walks("a", "b").to_csv().encode()}) for page in ("compare", "lfst"))
    assert answer.controls["auto_lags"] == "yes" and not answer.follower.notice
    assert "is now" in paper.follower.notice


def test_restoring_gives_the_papers_example_and_the_visitors_settings_wait():
    session = Session(example="term-spread")
    session.choice.restore()
    assert session.choice.unaltered_example == "corporations"
    session.open({"series": ["GS10", "TB3MS"], "beta": ["0.9"]}).choice.restore()
    assert session.run().controls["beta"] == "1, 1, -1"
    session.choice.resume()
    assert session.run().controls["beta"] == "0.9"


def test_a_typo_is_named_and_rows_outside_the_common_span_are_counted():
    frame = walks("p", "q").astype(object)
    frame.iloc[30, 0], frame.iloc[:8, 1] = "12O.5", ""
    session = Session().upload({"mine.csv": frame.to_csv().encode()})
    assert isinstance(session.error, GapError) and "nterpolate" not in str(session.error)
    assert "'12O.5' under 'p' at 1997Q3 is not a number" in str(session.error)
    session.choice.change(gaps="interpolate")
    assert "12O.5" in " ".join(session.run().data.warnings)
    assert session.data.notes[0].startswith("p: 8 of its 60 rows left out")


def test_a_picked_series_brings_the_newest_snapshot_unless_an_older_one_was_asked_for():
    session = Session(series=["GS10", "TB3MS"])
    session.choice.choose(["GS10"])
    assert "snapshot" not in session.run().address
    session.choice.choose(["GS10", "FEDFUNDS"])
    assert session.run().address["snapshot"] == ["2026-10"] and "not 2022-10" in session.told
    session.choice.use_snapshot("2022-10")
    session.choice.choose(["GS10", "TB3MS"])
    assert "snapshot" not in session.run().address
    session.choice.choose(["GS10", "GS1"])
    assert session.run().address["snapshot"] == ["2026-10"]


def test_a_combination_keeps_its_name_and_follows_its_file():
    session = Session().upload({"mine.csv": csv("wage", "cpi", "output")})
    session.choice.combine(Pick.combining(Pick("file:mine.csv#wage"), "/", Pick("file:mine.csv#cpi"), "real wage"))
    session.choice.transform(0, "log")
    before = session.run().data.frame
    assert list(before) == ["log real wage", "output"]
    assert session.upload({"mine.csv": csv("wage", "prices", "output")}).data.frame.equals(before)
