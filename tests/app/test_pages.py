"""What the pages say, and how links and settings behave."""

import pytest

from core import links
from core.replication import scorecard


def test_published_values_show_only_at_the_papers_settings(visit):
    app = visit("cotrend")
    assert app.numbers["Statistic for r = 1"] == "0.20144 published 0.20137"
    app.named("slider", "α").set_value(0.4)
    assert "published" not in str(app.check().numbers)
    app.named("button", "Restore").click()
    assert app.check().numbers["Statistic for r = 1"] == "0.20144 published 0.20137"
    assert "published" not in str(visit("cotrend", end="1990").numbers)


def test_the_url_restores_series_sample_and_sliders(visit):
    first = visit("lfst", series=["log:PCECC96", "log:DPIC96"], start="1960", end="2000Q2")
    first.named("slider", "q").set_value(9)
    again = visit("lfst", **first.check().query_params)
    assert again.named("slider", "q").value == 9 and "1960Q1 to 2000Q2" in again.words
    assert again.numbers == first.numbers


def test_q_and_the_period_are_linked(visit):
    app = visit("lfst", example="term-spread")
    app.named("number_input", "Shortest period").set_value(10.0)
    assert app.check().named("slider", "q").value == 13  # floor(2 × 69.5 years / 10)
    assert app.named("number_input", "Shortest period").value == pytest.approx(139 / 13)


@pytest.mark.parametrize(
    ("query", "notice"),
    [
        ({"alpha": "7"}, "alpha must be a number from 0.1 to 0.9"),
        ({"alpha": "nan"}, "alpha must be"),
        ({"trend": "<b>"}, "trend must be one of c, ct"),
        ({"example": "nope"}, "no example called 'nope'"),
        ({"series": ["NOPE", "GDP"]}, "'NOPE' is not in the bundled snapshot"),
        ({"start": "soon"}, "'soon' cannot be read"),
        ({"gaps": "x", "colour": "red"}, "no setting called 'colour'"),
    ],
)
def test_a_mangled_link_falls_back_with_a_notice(visit, query, notice):
    app = visit("cotrend", **query)
    assert notice in app.words and "could not be used" in app.words
    assert app.numbers["Statistic for r = 1"] == "0.20144 published 0.20137"


def test_a_link_says_when_it_needs_an_upload(visit):
    assert "the file mine.csv, which a link cannot carry" in visit("cotrend", series=["file:mine.csv#a"]).words


def test_an_infeasible_model_keeps_step_one_and_offers_a_way_out(visit):
    app = visit("statespace", example="m1-cpi-two", cycle_lags=1)
    assert "unstable" in app.words and app.numbers["Largest trend root"] == "0.9808 published 0.981"
    next(button for button in app.button if button.label.startswith("Use")).click()
    assert not app.check().warning


def test_the_break_in_m1_and_too_few_series_are_explained(visit):
    assert "May 2020" in visit("statespace", example="m1-cpi", end="2022").words
    assert "takes 2 to 6 series, not 1 (GDP). Add another." in visit("transformed", series="GDP").words


def test_every_scorecard_link_opens_without_a_notice(visit):
    rows = [row for paper in scorecard.PAPERS for row in scorecard.rows(paper)]
    items = [item for module in scorecard.PAPERS.values() for item in module.gallery()]
    # Of the links that differ only in their values, the first and the last stand for the rest.
    groups = {}
    for link in (thing.link for thing in [*rows, *items]):
        groups.setdefault((link.page, link.example, *link.settings, link.settings.get("tab")), []).append(link)
    for link in {links.url(link): link for group in groups.values() for link in (group[0], group[-1])}.values():
        app = visit(link.page, **links.link_query(link))
        assert "could not be used" not in app.words and not app.error, links.url(link)
        assert link.settings.get("tab", app.tab_names[0]) in app.tab_names
