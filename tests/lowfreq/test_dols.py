import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from arch.unitroot.cointegration import DynamicOLS
from scipy.signal import lfilter

from core.classic.dols import dols
from core.errors import DataError


@pytest.fixture
def data():
    rng = np.random.default_rng(0)
    index = pd.period_range("1960Q1", periods=220, freq="Q")
    x = pd.DataFrame(rng.normal(size=(220, 3)).cumsum(axis=0), index=index, columns=["p", "y", "n"])
    x["p"] = x["p"].cumsum() / 10
    return (3 + x @ [1, 1, -1] + x["y"].diff().fillna(0) + rng.normal(size=220)).rename("w"), x


def by_statsmodels(y, levels, x, leads, lags, hac_lags):
    changes = x.diff().assign(p=x["p"].diff().diff())
    regressors = pd.concat([levels, *(changes.shift(j).add_suffix(str(j)) for j in range(-leads, lags + 1))], axis=1)
    model = sm.OLS(y, sm.add_constant(regressors), missing="drop")
    return model.fit(cov_type="HAC", cov_kwds={"maxlags": hac_lags, "use_correction": False})


@pytest.mark.parametrize(("leads", "lags", "hac_lags"), [(6, 6, 6), (0, 0, 0), (1, 4, 20), (3, 0, 2)])
def test_against_statsmodels(data, leads, lags, hac_lags):
    y, x = data
    fit, peer = (
        dols(y, x, i2="1", leads=leads, lags=lags, hac_lags=hac_lags),
        by_statsmodels(y, x, x, leads, lags, hac_lags),
    )
    pd.testing.assert_series_equal(fit.params, peer.params[x.columns])
    pd.testing.assert_frame_equal(fit.cov, peer.cov_params().loc[x.columns, x.columns], atol=0)
    pd.testing.assert_series_equal(fit.resid, peer.resid, check_names=False)
    wald, expected = fit.wald("1, 1, -1"), peer.wald_test("p = 1, y = 1, n = -1", scalar=True)
    assert (wald.stat, wald.pvalue, wald.df) == pytest.approx((expected.statistic, expected.pvalue, 3))


def test_constraints_against_statsmodels(data):
    y, x = data
    fit = dols(y, x, i2="p", constraints="b1 = 1; b2 = -b3")
    peer = by_statsmodels(y - x["p"], (x["y"] - x["n"]).rename("z"), x, 6, 6, 6)
    assert fit.params.tolist() == pytest.approx([1, peer.params["z"], -peer.params["z"]])
    assert fit.std_errors.tolist() == pytest.approx([0, peer.bse["z"], peer.bse["z"]])
    assert fit.confidence_set(0.9).intervals(2)[0] == pytest.approx(peer.conf_int(0.1).loc["z"].tolist())
    pd.testing.assert_series_equal(fit.resid, peer.resid, check_names=False)
    with pytest.raises(DataError, match="breaks the constraints"):
        fit.wald([1, 1, 1])


def test_against_arch(data):
    y, x = data
    peer = DynamicOLS(y, x, leads=2, lags=3).fit(cov_type="robust", kernel="bartlett", bandwidth=5)
    fit = dols(y, x, leads=2, lags=3, hac_lags=5)
    assert fit.params.tolist() == pytest.approx(peer.params[x.columns].tolist())
    assert fit.std_errors.tolist() == pytest.approx(peer.std_errors[x.columns].tolist())


def test_the_ellipsoid_inverts_the_wald_test(data):
    fit = dols(*data, i2=[1])
    region = fit.confidence_set(0.6)
    points = fit.params.to_numpy() + np.random.default_rng(1).normal(size=(50, 3)) @ fit.root.T
    assert [region.contains(point) for point in points] == [fit.wald(point).pvalue >= 0.4 for point in points]
    ring = region.intervals(2)[0]
    assert region.profile(ring, 2) == pytest.approx(0.4)
    touching = fit.params + fit.cov["y"] / fit.cov.loc["y", "y"] * (ring[0] - fit.params["y"])
    assert fit.wald(touching).pvalue == pytest.approx(0.4)


def test_units_do_not_matter(data):
    y, x = data
    units = np.array([1e-30, 1, 1e30])
    assert dols(y * 1e6, x * units).wald([1e6, 1e6, -1e6] / units).stat == pytest.approx(
        dols(y, x).wald([1, 1, -1]).stat
    )


def test_a_time_trend_can_be_a_regressor(data):
    y, x = data
    peer = DynamicOLS(y, x, trend="ct", leads=6, lags=6).fit()
    assert dols(y, x.assign(trend=np.arange(220) / 7)).params[:3].tolist() == pytest.approx(peer.params[:3].tolist())


def test_refusals(data):
    y, x = data
    with pytest.raises(DataError, match="fewer leads and lags"):
        dols(y[:50], x[:50])
    with pytest.raises(DataError, match="i2: 4 is not a regressor"):
        dols(y, x, i2="1, 4")
    with pytest.raises(DataError, match="Newey-West lags"):
        dols(y, x, hac_lags=300)
    with pytest.raises(DataError, match="collinear once leads and lags"):
        dols(x["y"].shift(1)[1:], x[1:])


def test_adaptive_errors_cover_when_the_gap_closes_slowly():
    """scripts/correction_accuracy.py measures it closely, in longer samples too."""
    shocks = np.random.default_rng(0).standard_normal((80, 2, 200))
    samples = [(x.cumsum() + lfilter([1], [1, -0.85], e), x.cumsum()) for x, e in shocks]
    fixed, adaptive = (
        np.mean([dols(y, x, errors=errors).wald(1).pvalue > 0.05 for y, x in samples])
        for errors in ("newey-west", "adaptive")
    )
    assert fixed < 0.8 and 0.87 <= adaptive < 1


def test_adaptive_errors_of_white_noise_are_the_usual_ones(data):
    plain, adaptive = (
        dols(*data, i2=1, hac_lags=0, leads=0, lags=0),
        dols(*data, i2=1, errors="adaptive", leads=0, lags=0),
    )
    assert adaptive.params.equals(plain.params) and "adaptive errors" in adaptive.summary()
    assert adaptive.std_errors.tolist() == pytest.approx(plain.std_errors.tolist(), rel=0.2)
