"""The verdict on the Compare page, and its line on the others."""

import pytest

from core import dataset, verdict

RATES = ["GS10", "TB3MS"]


def links_of(app):
    return {link.proto.label: link.proto for link in app.get("page_link")}


def test_compare_leads_with_the_verdict_and_links_to_the_half_life(visit):
    app, direct = visit("compare", series=RATES), verdict(dataset(*RATES))
    assert direct.sentence in app.words and app.numbers["The relation is straight"] == direct.relation
    assert any(label.startswith("How fast") for label in links_of(app))
    assert visit("compare", series=RATES, alpha=0.3, q=9, lags=1).numbers == app.numbers


def test_one_click_goes_on_without_a_stationary_series(visit):
    app = visit("compare", series=["UNRATE", *RATES])
    assert app.numbers["Verdict"] == "No trend to share"
    app.named("button", "Go on without Unemployment rate").click()
    assert app.check().numbers["Verdict"] == "Together"
    assert app.query_params["series"] == RATES and app.query_params["auto_lags"] in ("yes", ["yes"])


@pytest.mark.parametrize("page", ["cotrend", "lfst", "transformed", "statespace"])
def test_a_method_page_never_waits_for_the_verdict_but_shares_it(visit, page):
    sample = {"series": RATES, "start": str(1954 + len(page))}
    first = visit(page, **sample, replications=99) if page == "transformed" else visit(page, **sample)
    assert first.numbers and "Working out the verdict" in first.words
    label = visit("compare", **sample).numbers["Verdict"]
    assert f"Verdict: {label.lower()}." in first.check().words and "See why" in links_of(first)


def test_one_series_has_no_verdict_line(visit):
    assert "erdict" not in visit("statespace").words
