import json

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.signal import lfilter
from statsmodels.datasets import danish_data
from statsmodels.tsa.ardl import UECM

from core import DataError, ardl_bounds
from core.classic import _ardl
from core.cli import main

DANISH = danish_data.load().data
Y, X = DANISH["lrm"], DANISH[["lry", "ibo", "ide"]]


@pytest.fixture(autouse=True)
def fewer_draws(monkeypatch):
    monkeypatch.setattr(_ardl, "DRAWS", 1000)


@pytest.mark.parametrize(("trend", "case"), [("rc", 2), ("c", 3), ("rt", 4), ("ct", 5)])
def test_the_statistics_and_coefficients_equal_those_of_statsmodels(trend, case):
    ours = ardl_bounds(Y, X, lags=(2, 1), trend=trend)
    peer = UECM(Y, 3, X, 2, trend="c" if case < 4 else "ct").fit()
    assert (ours.stat, ours.t_stat) == approx((peer.bounds_test(case).statistic, peer.tvalues["lrm.L1"]))
    assert ours.long_run[X.columns].tolist() == approx((-peer.ci_params[X.columns]).tolist())
    assert ours.long_run_errors[X.columns].tolist() == approx(peer.ci_bse[X.columns].tolist())


@pytest.mark.parametrize(("regressors", "published"), [(1, (4.94, 5.73)), (2, (3.79, 4.85))])
def test_long_samples_get_the_published_bounds(regressors, published, monkeypatch):
    """Pesaran, Shin and Smith (2001), table CI(iii), at 5%."""
    monkeypatch.setattr(_ardl, "DRAWS", 4000)
    z = np.random.default_rng(0).standard_normal((1000, regressors + 1)).cumsum(axis=0)
    assert ardl_bounds(z[:, 0], z[:, 1:], lags=0).bounds.loc["5%"].iloc[:2].tolist() == approx(published, abs=0.25)


def test_each_answer():
    shocks = np.random.default_rng(1).standard_normal((3, 120))
    x, calm = shocks[0].cumsum(), lfilter([1], [1, -0.5], shocks[1])
    tied = ardl_bounds(2 * x + calm, x, lags=0)
    assert tied.answer == "relation" and tied.long_run.iloc[0] == approx(2, abs=0.1)
    assert ardl_bounds(shocks[2].cumsum(), x, lags=0).answer == "not shown"
    assert "stationary by itself" in ardl_bounds(calm, x, lags=0).finding
    shifted = ardl_bounds(2 * x + calm + 9 * (np.arange(120) >= 70), x, lags=0, dummies="step:70")
    assert shifted.long_run["step row 70"] == approx(9, abs=1)
    assert ardl_bounds(1e80 * (2 * x + calm), 1e-80 * x, lags=0).stat == approx(tied.stat)


def test_the_lags_are_chosen_apart():
    shocks = np.random.default_rng(2).standard_normal((2, 2000))
    assert ardl_bounds(lfilter([1], [1, 0, -0.5], shocks[0]).cumsum(), shocks[1].cumsum()).lags == (2, 0)


def test_refusals():
    with pytest.raises(DataError, match="one for y and one for x"):
        ardl_bounds(Y, X, lags=(1, 2, 3))
    with pytest.raises(DataError, match="same dates"):
        ardl_bounds(Y, pd.Series(np.arange(9.0) ** 2))


def test_the_command(capsys):
    assert main(["ardl", "FEDFUNDS", "TB3MS", "--lags", "1", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["answer"] == "relation"
