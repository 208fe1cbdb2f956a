"""Each headline claims only what its test shows, on series other than the papers'."""

import numpy as np
import pandas as pd
import pytest

from core import error_correction, verdict
from core.data.align import Dataset, assemble
from core.data.source import Sourced
from core.examples import EXAMPLES
from core.export import document
from core.reports import report_for
from core.reports.memo import Memo
from scripts import verdict_accuracy as study


def report(page, values, memo=None, **settings):
    frame = pd.DataFrame(values, pd.period_range("2000-01", periods=len(values), freq="M")).add_prefix("s")
    sources = tuple(Sourced(frame[name], name, name, "", "Simulated", "today") for name in frame)
    return report_for(page)(Dataset(frame, sources, ("",) * len(sources)), settings, memo=memo)


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def test_bierens_gives_both_tests_and_says_when_they_disagree(rng):
    finding = report_for("cotrend")(assemble(EXAMPLES["funds-rate"].selection), {}).finding()
    assert "does not reject" in finding and "(p = 0.265)" in finding and "sharper simulated test does" in finding
    finding = report("cotrend", study.shifts(rng, 0.5, 0.5)).finding()
    assert "nor does the simulated test" in finding and "both often miss" in finding and "share" not in finding


def test_hallman_names_a_stationary_series_whatever_the_test_says(rng):
    page = report("transformed", np.hstack([study.noise(rng, 0.3), study.walks(rng, k=1)]), replications=99)
    assert page.finding().startswith("s0 looks stationary") and "look cointegrated" not in page.finding()


def test_aokis_factors_are_a_setting_and_the_data_may_suggest_another(rng):
    finding = report("statespace", study.walks(rng, n=400)).finding()
    assert "1 trend factor (chosen, not tested)" in finding and "suggest 2 trends instead" in finding


@pytest.mark.parametrize(("slope", "kind"), [(0, "looks stationary"), (0.3, "looks trend-stationary")])
def test_no_random_walk_is_claimed_in_a_series_without_one(rng, slope, kind):
    page = report("statespace", slope * np.arange(500)[:, None] + study.noise(rng, 0.9, 500))
    assert kind in page.finding() and "%" not in page.finding()
    assert any("presumes a unit root" in caution for caution in document.cautions(page))


def test_seasons_and_volatility_name_the_tests_affected_in_every_output(rng):
    data = study.walks(rng, drift=0.3, scale=np.where(study.TIME < 60, 4, 1)) + study.seasons(rng, 12)
    page = report("compare", data)
    for shown in (document.to_text(page), document.to_html(page)):
        assert "are seasonal. Phillips-Ouliaris" in shown and "Volatility shifts." in shown
        assert "Johansen above all" in shown


def test_one_verdict_serves_every_page_and_setting(rng):
    data, memo = study.tied(rng, 0.5), Memo()
    first = report("cotrend", data, memo, alpha=0.3)
    assert not first.verdict_is_ready and first.finding() and not first.verdict_is_ready
    assert first.verdict() is report("lfst", data, memo, q=9).verdict() is report("compare", data, memo).verdict()


@pytest.mark.parametrize("freq", ["6M", "2W-FRI", "5Y", "D"])
def test_spans_of_time_are_worded_at_any_frequency(rng, freq):
    index = pd.period_range("1700-01", periods=90, freq=freq)
    assert "closes by half" in error_correction(pd.DataFrame(study.tied(rng, 0.5, 90), index)).summary()
    results = (verdict(pd.DataFrame(study.walks(rng, 90), index), replications=39) for _ in range(20))
    quick, slow = next(result for result in results if result.answer == "undecided").reach
    assert 1 <= quick.half_life < 3 and 5 < slow.half_life < 11
