"""The model beside gretl's `johansen` and `vecm` and urca's `ca.jo`, on the Danish data that statsmodels ships."""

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
SETTINGS = ("trend", "seasonal", "lags", "rank")


@pytest.mark.parametrize("case", CASES, ids=lambda case: "-".join(str(case[key]) for key in ("program", *SETTINGS)))
def test_other_programs(case):
    result = error_correction(DANISH, **{key: case[key] for key in SETTINGS})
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
    result = error_correction(DANISH, lags=1, trend="rc", seasonal=True, rank=2)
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
