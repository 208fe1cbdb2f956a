import numpy as np
import pytest
from arch.unitroot import ADF
from pytest import approx
from scipy.stats import rankdata
from statsmodels.stats.stattools import durbin_watson as peer_durbin_watson

from core import DataError, adf, rank_adf
from core.classic import durbin_watson

WALK = np.random.default_rng(0).standard_normal(150).cumsum() + 5


@pytest.mark.parametrize("trend", ["n", "c", "ct"])
@pytest.mark.parametrize("lags", [0, 4])
def test_against_arch(trend, lags):
    ours, peer = adf(WALK, lags=lags, trend=trend), ADF(WALK, lags=lags, trend=trend)
    assert (ours.stat, ours.nobs) == (approx(peer.stat), peer.nobs)
    assert ours.pvalue == approx(peer.pvalue, abs=0.02)
    assert adf(WALK * 1e200, lags=lags, trend=trend).stat == approx(ours.stat)


def test_rank_version_ignores_rising_transforms():
    assert rank_adf(np.exp(WALK)).stat == approx(ADF(rankdata(WALK), lags=4).stat)


def test_durbin_watson():
    assert durbin_watson(WALK) == approx(peer_durbin_watson(WALK))


def test_degenerate_series_raise():
    with pytest.raises(DataError, match="rises in every period"):
        rank_adf(np.abs(WALK).cumsum())
    with pytest.raises(DataError, match="follows its own past exactly"):
        adf(np.arange(50.0))


def test_the_rank_version_has_its_size_and_detects_a_stationary_series():
    steps = np.random.default_rng(1).standard_normal((500, 60))
    pvalues = np.array([rank_adf(np.exp(row.cumsum()), lags=1).pvalue for row in steps])
    assert np.mean(pvalues <= 0.1) == approx(0.1, abs=0.04) and pvalues.mean() == approx(0.5, abs=0.04)
    assert rank_adf(steps[0], lags=1).rejects_at(0.01)
