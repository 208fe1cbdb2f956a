"""The two-part answer on its page, and its line on the others."""

import pytest

from core import dataset, long_run_correlation, verdict

RATES = ["GS10", "TB3MS"]


def links_of(app):
    return {link.proto.label: link.proto for link in app.get("page_link")}


def test_the_answer_has_two_parts_and_the_tests_settings_change_neither(visit):
    app, direct, swings = (
        visit("compare", series=RATES),
        verdict(dataset(*RATES)),
        long_run_correlation(dataset(*RATES)),
    )
    assert swings.sentence in app.words and direct.reply in app.words and direct.equation in app.words
    assert app.numbers["Long-run correlation"] == swings.size and app.numbers["Half-life"] == direct.half_life_in_words
    assert any(label.startswith("Which series adjusts") for label in links_of(app))
    assert visit("compare", series=RATES, alpha=0.3, lags=1).numbers == app.numbers


def test_a_half_life_without_a_tie_takes_one_click_and_is_an_if(visit):
    app = visit("error-correction", example="velocity")
    assert "No tie is shown" in app.words and not any("Half-life" in label for label in app.numbers)
    app.named("button", "Assume one relation").click()
    assert "If one relation holds" in app.check().words and "Half-life, if tied" in app.numbers


def test_one_click_goes_on_without_a_stationary_series(visit):
    app = visit("compare", series=["UNRATE", *RATES])
    assert app.numbers["Verdict"] == "No gap to test"
    app.named("button", "Go on without Unemployment rate").click()
    assert app.check().numbers["Verdict"] == "The gap closes"
    assert app.query_params["series"] == RATES and app.query_params["auto_lags"] in ("yes", ["yes"])


@pytest.mark.parametrize("page", ["cotrend", "lfst", "transformed", "statespace"])
def test_a_method_page_never_waits_for_the_verdict_but_shares_it(visit, page):
    sample = {"series": RATES, "start": str(1954 + len(page))}
    first = visit(page, **sample, replications=99) if page == "transformed" else visit(page, **sample)
    assert first.numbers and "Testing the gap" in first.words
    answer = visit("compare", **sample).numbers
    assert f"Long-run correlation: {answer['Long-run correlation']}." in first.words
    assert f"half-life of {answer['Half-life']}." in first.check().words and "See why" in links_of(first)


def test_one_series_has_no_verdict_line(visit):
    assert "Long-run correlation" not in visit("statespace").words


def test_a_widget_that_the_browser_builds_late_starts_at_its_value(visit):
    """A job's rerun can replace the message that sets a value before the browser has read it."""
    app = visit("error-correction", series=RATES, trend="rt", lags=2, dummies="step:1980-11").check()
    menus = [menu for menu in app.selectbox if menu.value is not None]
    assert len(menus) >= 3 and [menu.proto.default for menu in menus] == [menu.index for menu in menus]
    assert app.named("text_input", "Dummies").proto.default == "step:1980-11"


def test_a_released_link_keeps_its_model_and_is_one_click_from_the_answers(visit):
    app = visit("error-correction", series=RATES)
    assert "The Answer gives a half-life of" in app.words
    app.named("button", "Use the Answer").click()
    assert "The Answer gives" not in app.check().words and f"half-life of {app.numbers['Half-life']}" in app.words
