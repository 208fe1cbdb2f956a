"""The model beside gretl's `johansen` and `vecm` and urca's tests, on the Danish data that statsmodels ships."""

import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from statsmodels.datasets import danish_data
from statsmodels.tsa.vector_ar.vecm import VECM

from core import error_correction

DANISH = danish_data.load().data[["lrm", "lry", "ibo", "ide"]]
CASES = json.loads(Path(__file__).with_name("danish_reference.json").read_text(encoding="utf-8"))
#: Other programs normalise two relations on the first two series, which here barely identify them.
FIRST_TWO = "1, 0, ?, ?; 0, 1, ?, ?"
GRETL = json.loads(Path(__file__).with_name("danish_gretl.json").read_text(encoding="utf-8"))
SETTINGS = ("trend", "seasonal", "lags", "rank")


@pytest.mark.parametrize("case", CASES, ids=lambda case: "-".join(str(case[key]) for key in ("program", *SETTINGS)))
def test_other_programs(case):
    beta = FIRST_TWO if case["rank"] == 2 else None
    result = error_correction(DANISH, beta=beta, **{key: case[key] for key in SETTINGS})
    assert result.trace == approx(case["trace"], rel=1e-6)
    assert result.vectors.to_numpy().ravel("F") == approx(case["vectors"], rel=1e-5)
    assert result.loadings.to_numpy().ravel("F") == approx(case["loadings"], rel=1e-5)
    if "vector_errors" in case:
        # gretl divides the residuals' squares by degrees of freedom, so its errors are larger by one common factor.
        ratios = case["vector_errors"] / result.vector_errors.to_numpy()[result.rank :].ravel("F")
        assert ratios == approx(ratios[0], rel=1e-4) and 1 < ratios[0] <= np.sqrt(result.nobs / (result.nobs - 13))
    # In the other two cases gretl assumes a drift or a quadratic trend, which these series lack.
    if "limit_pvalues" in case and case["trend"] in ("n", "rc", "rt"):
        assert result.rank_table()["Uncorrected p-value"].tolist() == approx(case["limit_pvalues"], abs=0.01)


def test_standard_errors_equal_those_of_statsmodels_on_the_unscaled_data():
    result = error_correction(DANISH, lags=1, trend="rc", seasonal=True, beta=FIRST_TWO)
    peer = VECM(DANISH.to_numpy(), k_ar_diff=1, coint_rank=2, deterministic="ci", seasons=4).fit()
    assert result.loading_errors.to_numpy() == approx(peer.stderr_alpha, rel=1e-5)


def test_the_closing_path_equals_a_forecast_from_rest():
    result = error_correction(DANISH, lags=2, trend="n", rank=1)
    peer = VECM(DANISH.to_numpy(), k_ar_diff=2, coint_rank=1).fit()
    levels = [np.eye(4)[0]] * 3
    for _ in range(12):
        levels.append(sum(matrix @ past for matrix, past in zip(peer.var_rep, levels[::-1], strict=False)))
    gap, closed = result.closing(12)
    assert gap.to_numpy() == approx(np.array(levels[2:]) @ peer.beta[:, 0], abs=1e-6)
    assert closed.to_numpy() == approx((levels[0] - np.array(levels[2:])) * peer.beta[:, 0], abs=1e-6)
    assert np.ceil(result.half_life) == np.argmax(gap <= 0.5)


MONEY_DEMAND = {"lags": 1, "trend": "rc", "seasonal": True}


def test_the_largest_eigenvalues_of_urca_and_their_pvalues_in_gretl():
    result = error_correction(DANISH, **MONEY_DEMAND)
    assert result.max_eigen == approx([30.0875, 10.3620, 6.3427, 2.3522], abs=5e-5)
    limit = result._model.limit_pvalues(result.max_eigen, largest=True)
    assert limit == approx(GRETL["largest eigenvalue"]["pvalues"], abs=0.01)


@pytest.mark.parametrize(
    ("beta", "stat", "df"),
    [
        ([1, None, np.nan], 0.0432, 1),
        ("2, -2, ?, free", 0.0432, 1),
        ("b1 = 1; b2 = -b3", 0.9288, 2),
        ([1, -5, 5], 3.7872, 3),
        ([[1, -1, 5, -5]], 3.7872, 3),
    ],
)
def test_the_theories_of_urca(beta, stat, df):
    result = error_correction(DANISH, beta=beta, **MONEY_DEMAND)
    assert (result.restriction.stat, result.restriction.df) == approx((stat, df), abs=5e-5)
    if df == 2:
        assert result.vectors.iloc[:4, 0].tolist() == approx([1, -1, 5.8838, -5.8838], abs=5e-5)


def test_two_restricted_relations():
    test = error_correction(DANISH, beta="1, -1, ?, 0; 0, 0, 1, -1", lags=1, seasonal=True).restriction
    assert [test.stat, test.pvalue] == approx(GRETL["two restricted relations"]["test"], rel=1e-4)


def test_series_that_do_not_adjust():
    only_money = error_correction(DANISH, rank=1, **MONEY_DEMAND).no_adjustment("lry", "ibo", "ide")
    assert (only_money.stat, only_money.df) == approx((6.6604, 3), abs=5e-5)
    test = error_correction(DANISH, lags=1, rank=2).no_adjustment("ibo")
    assert [test.stat, test.pvalue] == approx(GRETL["no adjustment at rank 2"]["test"], rel=1e-5)
    theory = error_correction(DANISH, beta=[1, None, None], **MONEY_DEMAND)
    both = theory.restriction.stat + theory.no_adjustment("lry").stat
    assert [both] == approx(GRETL["no adjustment under a theory"]["test"], rel=1e-4)


def test_dummies_and_an_outside_series():
    inflation, peer = danish_data.load().data["lpy"].diff().fillna(0), GRETL["dummies"]
    result = error_correction(DANISH, lags=1, rank=1, dummies="step:1983Q1, impulse:1984Q4", exog=inflation)
    assert [*result.trace, *result.max_eigen] == approx(peer["tests"], rel=1e-6)
    assert result.vectors.iloc[:, 0].tolist() == approx(peer["vectors"], rel=1e-6)
    assert result.loadings.iloc[:, 0].tolist() == approx(peer["loadings"], rel=1e-6)


def test_forecasts_responses_and_short_run_coefficients():
    result, peer = error_correction(DANISH, lags=2, rank=1, trend="rt", seasonal=True), GRETL["dynamics"]
    assert result.forecast(6, replications=19).mean.to_numpy().ravel("F") == approx(peer["forecast"], rel=1e-7)
    responses = result.impulse_responses(6, replications=19).responses
    assert [*responses["ibo", "lrm"], *responses["lry", "ide"]] == approx(peer["responses"], rel=1e-6, abs=1e-12)
    rows = [f"Δ{name}, lag {lag}" for name in DANISH for lag in (1, 2)]
    assert result.short_run.loc[rows, "Δlrm"].tolist() == approx(peer["money equation"][1:], rel=1e-6)
    ratios = peer["its errors"][1:] / result.short_run_errors.loc[rows, "Δlrm"].to_numpy()
    assert ratios == approx(ratios[0], rel=1e-6) and 1 < ratios[0] < 1.2


def test_the_constant_and_outside_series_equal_those_of_statsmodels():
    outside = 50 * danish_data.load().data[["lpy"]].diff().fillna(0)
    result = error_correction(DANISH, lags=1, rank=1, exog=outside)
    peer = VECM(DANISH.to_numpy(), outside.to_numpy(), k_ar_diff=1, deterministic="co").fit()
    assert result.short_run.loc[["constant", "lpy"]].to_numpy() == approx(peer.det_coef.T, rel=1e-5)
    assert result.short_run_errors.loc[["constant", "lpy"]].to_numpy() == approx(peer.stderr_det_coef.T, rel=1e-4)
    future = np.array([[0.5], [1], [-2]])
    assert result.forecast(3, exog=future, replications=19).mean.to_numpy() == approx(peer.predict(3, exog_fc=future))


def test_residual_tests():
    table, peer = error_correction(DANISH, lags=1, rank=1).residual_tests(2), GRETL["residuals"]
    assert table["Statistic"].iloc[1:].tolist() == approx(peer["normality"] + peer["arch"], rel=1e-6)
    # gretl leaves the loadings out of the degrees of freedom, and rounds these down.
    assert [table["p-value"].iloc[0]] == approx(peer["autocorrelation p"], abs=0.02)
    full = error_correction(DANISH, lags=1, rank=4).residual_tests(2)
    assert [full["Statistic"].iloc[0]] == approx(peer["autocorrelation at full rank"], rel=0.005)
