import numpy as np
import pandas as pd
import pytest
from arch.unitroot.cointegration import engle_granger as peer_engle_granger
from pytest import approx
from statsmodels.tsa.coint_tables import c_sjt

from core import DataError, compare
from core.classic.cointegration import engle_granger, johansen, johansen_pvalue
from core.comparison import rolling_pvalues
from core.teaching import Design, rejection_rates, simulate, verdicts


@pytest.mark.parametrize("series", range(2, 7))
def test_johansen_pvalues_at_the_tabulated_critical_values(series):
    pvalues = [johansen_pvalue(value, series, drift=True) for value in c_sjt(series, 0)]
    assert pvalues == approx([0.10, 0.05, 0.01], rel=0.2)


@pytest.mark.parametrize("drift", [0, 1])
def test_johansen_has_its_size_with_and_without_drift(drift):
    walks = (np.random.default_rng(0).standard_normal((500, 300, 2)) + drift).cumsum(axis=1)
    assert np.mean([johansen(z, lags=1).pvalue < 0.1 for z in walks]) == approx(0.1, abs=0.04)


def test_engle_granger_against_arch():
    data = simulate(Design("cointegration", persistence=0.9), 1)
    peer = peer_engle_granger(data.iloc[:, 0], data.iloc[:, 1:], lags=4)
    assert engle_granger(data * [1e150, 1e-150]).stat == approx(peer.stat)


def test_verdicts_point_the_right_way():
    related = compare(simulate(Design("cointegration", n=400, persistence=0), 0), replications=99)
    assert all(outcome.together for outcome in related.outcomes.values())
    assert related.verdict.answer == "together" and related.conclusion() == related.verdict.sentence
    unrelated = compare(simulate(Design("walks", n=400, noise=0.1), 0), replications=99, q=30, beta="1")
    assert unrelated.verdict.answer != "together" and not any(unrelated.answers(assumes_relation=False))
    assert "opposite directions" in unrelated.explanations()[0]


def test_stationary_series_are_named_and_no_test_counts_for_a_relation():
    result = compare(simulate(Design("stationary"), 0), replications=99)
    assert result.outcomes["engle-granger"].pvalue < 0.01
    assert not any(outcome.together for outcome in result.outcomes.values())
    assert "Simulated y and Simulated x look stationary" in result.conclusion()
    assert "evidence of a relation" not in result.summary()


def test_an_lfst_that_cannot_reject_supports_nothing():
    walks = np.random.default_rng(0).standard_normal((200, 4)).cumsum(axis=0)
    outcome = compare(walks, q=12, replications=19).outcomes["lfst"]
    assert outcome.together is None and "some combination always passes" in outcome.verdict


def test_the_verdict_ignores_the_tests_that_cannot_run():
    data = simulate(Design("walks", n=60), 0)
    crippled = compare(data, lags=25, beta="1, 2, 3, 4", replications=99)
    assert crippled.table()["p-value"].isna().sum() >= 4
    assert crippled.conclusion() == compare(data, replications=99).conclusion()


def test_a_short_sample_gets_the_table_and_the_reason_for_no_verdict():
    result = compare(simulate(Design(), 0).head(28), replications=19)
    assert result.verdict is None and "needs at least 30" in result.conclusion()
    assert result.outcomes["bierens"].pvalue is not None


@pytest.mark.parametrize("option", [{"alpha": 7}, {"q": 0}, {"method": "ols"}, {"lags": -1}, {"replications": 2}])
def test_an_impossible_option_is_refused(option):
    with pytest.raises(DataError, match=next(iter(option))):
        compare(simulate(Design(), 0), **option)


def test_automatic_lags_reach_every_test_that_has_lags():
    outcomes = compare(simulate(Design("cointegration", persistence=0), 0), lags=None, replications=19).outcomes
    assert all("0 lags" in outcomes[key].detail for key in ("hallman", "engle-granger", "johansen"))


def test_one_failing_method_does_not_hide_the_others():
    table = compare(simulate(Design("cointegration"), 0), beta="1, 2, 3, 4", replications=99).table()
    assert table.loc["Müller-Watson LFST", "Verdict at 5%"].startswith("Could not run")
    assert table["Statistic"].notna().sum() == 6


def test_rolling_windows_show_when_a_relation_broke():
    rng = np.random.default_rng(0)
    x = rng.standard_normal(800).cumsum()
    error = np.concatenate([rng.standard_normal(400), 2 * rng.standard_normal(400).cumsum()])
    pvalues = rolling_pvalues(pd.DataFrame({"y": x + error, "x": x}), 200)["Engle-Granger"]
    assert pvalues.loc[:399].max() < 0.01 and pvalues.loc[600:].median() > 0.1


def test_the_lab_runs_every_usual_test():
    rates = rejection_rates(Design("break", 300), draws=10)["Rejected, %"]
    assert len(rates) == 10 and rates["The verdict"] >= 70 and rates["Bierens"] <= 20


def test_a_draw_is_seeded_and_has_the_stated_noise():
    design = Design("cointegration", n=50_000, persistence=0.8, noise=2)
    error = simulate(design, 3).diff(axis=1).iloc[:, 1]
    assert (error.std(), error.autocorr()) == approx((2, 0.8), rel=0.03)
    assert verdicts(Design(), 5).equals(verdicts(Design(), 5))
