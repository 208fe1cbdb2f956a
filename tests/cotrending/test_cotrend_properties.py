import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.stats._hypotests import _cdf_cvm_inf
from statsmodels.regression.linear_model import OLS
from statsmodels.tsa.api import VAR

from core import DataError, cotrend
from core.classic.pretests import pretests
from core.cotrending import (
    alpha_sensitivity,
    chebyshev,
    coefficient_pvalues,
    coefficient_set,
    nonlinear_trends,
    null,
    pvalue,
    restriction_test,
    simulated_null,
    var_response,
)
from core.simulate.processes import TREND_SHAPES, autoregression, nonlinear_trend
from scripts.cotrend_quantiles import largest_eigenvalues
from scripts.cotrend_size_power import rejections


def sample(seed, loadings=(1, 2, -1), n=300, height=3):
    rng = np.random.default_rng(seed)
    return np.outer(height * nonlinear_trend("smooth", n, 0.3), loadings) + rng.standard_normal((n, len(loadings)))


def test_exact_pvalue_is_the_cramer_von_mises_tail():
    for x in (0.01, 0.05, 0.2, 0.46, 1.0, 2.0):
        assert pvalue(x, 1) == approx(1 - _cdf_cvm_inf(x), abs=1e-7)


@pytest.mark.parametrize(("trend", "mean", "variance"), [("c", 1 / 6, 1 / 45), ("ct", 1 / 15, 11 / 6300)])
def test_exact_tail_integrates_to_the_known_moments(trend, mean, variance):
    x = np.linspace(0, 5, 5001)
    tail = np.array([pvalue(value, 1, trend) for value in x])
    assert np.trapezoid(tail, x) == approx(mean, rel=1e-5)
    assert np.trapezoid(2 * x * tail, x) - mean**2 == approx(variance, rel=1e-3)


@pytest.mark.parametrize("trend", ["c", "ct"])
def test_stored_table_agrees_with_its_script_and_is_monotone(trend):
    draws = largest_eigenvalues(trend, np.random.default_rng(7), 4000)
    for r in range(1, 13):
        assert np.mean(draws[:, r - 1] > null.critical_value(r, 0.1, trend)) == approx(0.1, abs=0.017)
        tail = [pvalue(x, r, trend) for x in np.geomspace(0.01, 500, 200)]
        assert np.all(np.diff(tail) <= 1e-12) and 0 <= tail[-1] < tail[0] <= 1


@pytest.mark.parametrize("trend", ["c", "ct"])
def test_statistics_follow_the_definition(trend):
    z, (n, m) = sample(0, n=100), (100, 10)
    design = np.vander(np.arange(n), len(trend))
    e = z - design @ np.linalg.lstsq(design, z)[0]
    m1 = sum(np.outer(e[:t].sum(0), e[:t].sum(0)) for t in range(1, n + 1)) / n**3
    m2 = sum(np.outer(e[t - m : t].mean(0), e[t - m : t].mean(0)) for t in range(m, n + 1)) / n
    result = cotrend(z, trend=trend)
    assert result.statistics == approx(10 * np.sort(np.linalg.eigvals(np.linalg.solve(m2, m1))))
    smallest = np.linalg.eigh(m1)[1][:, :2]
    assert result.estimate(2) == approx(smallest @ np.linalg.inv(smallest[:2]))


@pytest.mark.parametrize("seed", range(8))
def test_statistics_ignore_units_order_and_mixing(seed):
    rng = np.random.default_rng(seed)
    k = (1, 2, 5, 12)[seed % 4]
    z = sample(seed, rng.standard_normal(k))
    units = 10.0 ** rng.integers(-100, 100, k)
    expected = cotrend(z)
    for changed in ((z + 50) * units, z[:, rng.permutation(k)], z @ rng.standard_normal((k, k))):
        assert cotrend(changed).statistics == approx(expected.statistics, rel=1e-6)
    drifting = z + np.outer(np.arange(len(z)), rng.standard_normal(k))
    assert cotrend(drifting, trend="ct").statistics == approx(cotrend(z, trend="ct").statistics, rel=1e-6)


@pytest.mark.parametrize("estimator", ["m1", "generalized"])
def test_vectors_are_recovered_in_very_different_units(estimator):
    result = cotrend(sample(1, n=5000) * [1e9, 1, 1e-3])
    assert result.rank == 2
    assert result.estimate(2, estimator)[2] == approx([1e12, 2e3], rel=0.1)


def test_a_point_is_in_the_set_exactly_when_the_test_accepts_it():
    kinds = set()
    for seed in range(12):
        noise = np.random.default_rng(seed).standard_normal((2000, 2))
        early, late = (5 * nonlinear_trend("level shift", 2000, at) for at in (0.3, 0.7))
        trends = [(early, early), (early, 0 * late), (0 * early, 0 * late), (early, late)][seed % 4]
        result = cotrend((noise + np.column_stack(trends)) * [1, 30])
        region = coefficient_set(result)
        kinds.add(region.kind)
        values = np.sinh(np.linspace(-5, 5, 61)) / 30
        pvalues = [restriction_test(result, [1, -a]).pvalue for a in values]
        assert [region.contains(a) for a in values] == [p >= 0.05 for p in pvalues]
        assert coefficient_pvalues(result, values) == approx(pvalues)
    assert kinds == {"interval", "two rays", "everything", "empty"}


def test_freeing_the_other_weights_widens_the_set():
    rng = np.random.default_rng(3)
    first, second = (6 * nonlinear_trend("level shift", 900, at) for at in (0.3, 0.7))
    result = cotrend(np.column_stack([2 * first - second, first, second]) + rng.standard_normal((900, 3)))
    assert coefficient_set(result).kind == "empty"
    free = coefficient_set(result, others_free=True)
    assert free.kind == "interval" and free.contains(2) and not free.contains(2.5)


@pytest.mark.parametrize("shape", TREND_SHAPES)
def test_size_and_power(shape):
    size, power, simulated_size, simulated_power, vector_size = rejections(
        shape, 500, 0, np.random.default_rng(0), 200
    ).mean(axis=0)
    assert size <= simulated_size <= 0.09 and simulated_power >= power
    assert 0.01 <= vector_size <= 0.09
    long_run_power = rejections(shape, 5000, 0, np.random.default_rng(0), 30).mean(axis=0)[1]
    assert 0.15 < power <= long_run_power and long_run_power > 0.95


def test_a_cosine_trend_has_the_eigenvalue_of_its_frequency():
    waves = chebyshev(100_000, 3)
    assert cotrend(waves, alpha=0.2).eigenvalues == approx(1 / (np.pi * np.array([3, 2, 1])) ** 2, rel=1e-3)


def test_simulated_null_is_the_limit_without_trends_and_smaller_with_them():
    result = cotrend(sample(2, height=0.3))
    simulated = simulated_null(result, replications=3000)
    assert simulated.critical_values[-1] == approx(null.critical_value(3), rel=0.06)
    assert np.all(simulated.critical_values[:-1] < [null.critical_value(1), null.critical_value(2)])


def test_sensitivity_repeats_the_test():
    z = sample(4)
    sweep = alpha_sensitivity(z)
    for alpha in (0.1, 0.37, 0.9):
        result = cotrend(z, alpha=alpha)
        assert sweep.loc[alpha].tolist() == approx([*result.statistics, result.rank])


@pytest.mark.parametrize("polynomials", [0, 4])
def test_var_against_statsmodels(polynomials):
    z = autoregression(np.random.default_rng(5).standard_normal((200, 3)) @ np.triu(np.ones((3, 3))), 0.7) * [1, 9, 3]
    fit = VAR(z, exog=chebyshev(200, polynomials) if polynomials else None).fit(3)
    ours = var_response(z, lags=3, polynomials=polynomials, horizon=12)
    assert ours.response == approx(fit.irf(12).orth_irfs[:, 2, 0])
    assert ours.errors == approx(fit.irf(12).stderr(orth=True)[:, 2, 0])
    if polynomials:
        test = OLS(z[3:, 0], fit.endog_lagged).fit().f_test(np.eye(14)[1:5])
        assert ours.significance.iloc[0].tolist() == approx([test.fvalue, test.pvalue])


def test_enough_polynomials_give_back_the_series():
    z = sample(6, n=30)
    assert nonlinear_trends(z, polynomials=29).to_numpy() == approx(z)


def test_pretests_tell_noise_from_a_random_walk():
    noise = np.random.default_rng(2).standard_normal(500)
    tests = pretests(pd.DataFrame({"noise": noise, "walk": noise.cumsum()}))
    assert tests.table["Reading"].tolist() == ["stationary", "unit root"]
    assert "overstates" in tests.implication


def test_bad_input_names_its_cause():
    data = pd.DataFrame(sample(0), pd.period_range("1990-01", periods=300, freq="M"), ["a", "b", "c"])
    cases = {
        "a, b and c has 10 observations.*longer sample": lambda: cotrend(data[:10]),
        "b is constant.*Remove": lambda: cotrend(data.assign(b=2.0)),
        "a and c are collinear.*Remove": lambda: cotrend(data.assign(c=3 * data.a + 1)),
        "c has no value at 1990-05.*Interpolate": lambda: cotrend(data.assign(c=data.c.drop(data.index[4]))),
        "between 1990-04 and 1990-06": lambda: cotrend(data.drop(data.index[4])),
        "b is a straight line": lambda: cotrend(data.assign(b=np.arange(300)), trend="ct"),
        "alpha must lie": lambda: cotrend(data, alpha=1),
        "at most 12": lambda: cotrend(sample(0, range(13))),
        "linearly dependent": lambda: restriction_test(cotrend(data), [[1, 2], [1, 2], [0, 0]]),
        "fewer lags": lambda: var_response(data, lags=100),
    }
    for message, call in cases.items():
        with pytest.raises(DataError, match=message):
            call()
