"""The Screen page's links and settings."""

from core.reports._screen import ScreenReport
from ui.views.screen_rows import pair_query


def test_a_link_restores_the_screen_and_a_row_leads_to_its_pair(visit):
    app = visit("screen", series="GS10", end="2015", fdr="0.05", colour="red")
    assert "2 of the 25 series tried" in app.words and "no setting called 'colour'" in app.words
    assert "1953-04 to 2015-12" in "".join(each.proto.body for each in app.get("html"))
    app.named("slider", "False discovery rate").set_value(0.2)
    assert dict(app.check().query_params) == {"series": "GS10", "end": "2015", "fdr": "0.2"}
    candidates, memo = app.session_state["screen_choice"].load()
    query = pair_query(ScreenReport(candidates, {}, memo=memo), "3-month T-bill rate")
    assert query == {"series": ["GS10", "TB3MS"], "end": ["2015"], "among": ["25"]}


def test_a_link_that_cannot_be_screened_says_why(visit):
    assert "the file many.csv, which a link cannot carry" in visit("screen", file="many.csv").words
    assert "'NOPE' is not in the bundled snapshot" in visit("screen", series="NOPE").words
