import sys
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from arch import unitroot
from arch.unitroot import cointegration as arch
from pytest import approx
from scipy.signal import lfilter
from statsmodels.datasets import danish_data
from statsmodels.tsa.stattools import coint
from statsmodels.tsa.vector_ar.vecm import coint_johansen, select_order

from core import DataError, engle_granger, johansen, phillips_ouliaris, pretests

TESTS = (engle_granger, phillips_ouliaris, johansen)


def walks(length, series, seed=0, momentum=0.0):
    return lfilter([1], [1, -momentum], np.random.default_rng(seed).standard_normal((length, series)), axis=0).cumsum(0)


@pytest.mark.parametrize("seed", range(3))
def test_statistics_equal_those_of_statsmodels_and_arch(seed):
    z = walks(90 + seed, 2 + seed, seed, 0.4)
    ours, peer = phillips_ouliaris(z), arch.phillips_ouliaris(z[:, 0], z[:, 1:], test_type="Zt")
    assert (ours.stat, ours.pvalue) == approx((peer.stat, peer.pvalue))
    assert (engle_granger(z).stat, engle_granger(z).pvalue) == approx(coint(z[:, 0], z[:, 1:], "c", "aeg", 4, None)[:2])
    assert johansen(z).stat == approx(coint_johansen(z, 0, 4).trace_stat[0])


@pytest.mark.parametrize("trend", ["c", "ct"])
def test_pretests_equal_those_of_arch(trend):
    z = walks(100, 4, 1, 0.5)
    for values, row in zip(z.T, pretests(z, trend=trend).table.to_numpy(), strict=True):
        peers = unitroot.ADF(values, trend=trend, max_lags=12), unitroot.PhillipsPerron(values, trend=trend)
        assert list(row[:4]) == approx([number for peer in peers for number in (peer.stat, peer.pvalue)])


@pytest.mark.parametrize(
    ("test", "series", "length", "lags"),
    [(johansen, 4, 55, 4), (johansen, 6, 100, 4), (johansen, 3, 60, None), (engle_granger, 6, 27, 0)],
)
def test_size_in_short_samples(test, series, length, lags):
    assert 0 < np.mean([test(walks(length, series, seed), lags=lags).rejects_at() for seed in range(300)]) <= 0.08


def test_automatic_lags_agree_with_statsmodels_and_are_named():
    for momentum in (0, 0.6):
        z = walks(400, 2, 1, momentum)
        test = johansen(z, lags=None)
        assert test.lags == select_order(z, 12, "co").hqic == (momentum > 0)
        assert test.stat == johansen(z, lags=test.lags).stat and test.nobs == 399 - test.lags
    assert "1 lag chosen by Hannan-Quinn" in test.detail and "1 lag chosen" in engle_granger(z, lags=None).detail


def test_danish_money_demand_gets_the_textbook_lag():
    test = johansen(danish_data.load().data[["lrm", "lry", "ibo", "ide"]], lags=None)
    assert (test.lags, test.stat) == (1, approx(48.8037, abs=1e-4))


def test_drift_is_seen_through_seasons_and_not_invented_by_momentum():
    seasonal = 0.01 * walks(120, 2) + np.tile([0, 0.06, 0.08, 0.15], 30)[:, None] + 0.006 * np.arange(120)[:, None]
    assert "with drift" in johansen(seasonal).detail
    assert np.mean(["with drift" in johansen(walks(200, 2, seed, 0.6)).detail for seed in range(100)]) <= 0.08


@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize("shift", [1, 7])
def test_a_series_and_its_own_lag_are_refused(test, shift):
    x = walks(200, 1)[:, 0]
    with pytest.raises(DataError, match=f"old is new lagged by {shift} period"):
        test(pd.DataFrame({"new": x[shift:], "old": 3 - 2 * x[:-shift]}))


@pytest.mark.parametrize("lags", [0, 4, None])
def test_other_singular_designs_are_refused(lags):
    x, y = walks(200, 2).T
    with pytest.raises(DataError, match="follows exactly from their past"):
        johansen(np.column_stack([x[1:], y[1:], (x + y)[:-1]]), lags=lags)


@pytest.mark.parametrize("test", TESTS)
def test_a_very_tight_spread_is_found(test):
    x, noise = walks(300, 1)[:, 0], np.random.default_rng(1).standard_normal(300)
    tight, loose = (test(np.column_stack([x + size * noise, x])) for size in (1e-4, 1))
    assert tight.pvalue < 1e-4 and tight.stat == approx(loose.stat)
    assert len(tight.plot().data[0].y) == 300 and "pvalue=" in repr(tight)


@pytest.mark.parametrize("test", [*TESTS, pretests])
def test_threads_leave_the_warning_filters_alone(test, monkeypatch):
    z = pd.DataFrame(walks(100, 2), pd.period_range("1990Q1", periods=100, freq="Q"), ["a", "b"])
    test(z).plot()  # Importing a library may add filters.
    before, callers, enter = list(warnings.filters), set(), warnings.catch_warnings.__enter__

    def spy(self):
        callers.add(sys._getframe(1).f_globals["__name__"])
        return enter(self)

    with monkeypatch.context() as patch, ThreadPoolExecutor(4) as pool:
        patch.setattr(warnings.catch_warnings, "__enter__", spy)
        list(pool.map(test, [z] * 16))
    assert warnings.filters == before and all(name.startswith("pandas.") for name in callers)
