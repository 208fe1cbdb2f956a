"""The Screen page's links and settings."""


def test_a_link_restores_the_screen_and_a_row_leads_to_its_pair(visit):
    app = visit("screen", series="GS10", end="2015", fdr="0.05", colour="red")
    assert "2 of the 25 series tried" in app.words and "no setting called 'colour'" in app.words
    table = "".join(each.proto.body for each in app.get("html"))
    assert "1953-04 to 2015-12" in table and '"compare?series=GS10&amp;series=TB3MS&amp;end=2015&amp;among=25"' in table
    app.named("slider", "False discovery rate").set_value(0.2)
    assert dict(app.check().query_params) == {"series": "GS10", "end": "2015", "fdr": "0.2"}


def test_a_link_that_cannot_be_screened_says_why(visit):
    assert "the file many.csv, which a link cannot carry" in visit("screen", file="many.csv").words
    assert "'NOPE' is not in the bundled snapshot" in visit("screen", series="NOPE").words
