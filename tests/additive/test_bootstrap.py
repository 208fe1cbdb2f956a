import numpy as np
import pytest
from scipy.signal import lfilter

from core import dataset
from core.additive import SHAPES, ace, paper_verdict, procedure_table, transformed_cointegration, window_sensitivity
from core.additive.batch import adf_batch
from core.additive.null import fit_walks
from core.additive.sample import as_sample
from core.classic import adf
from core.errors import DataError, InfeasibleError


def walks(seed, drift=0.0, n=124):
    x, u = np.cumsum(drift + np.random.default_rng(seed).normal(size=(2, n)), axis=1)
    return 3 * x + u, x


@pytest.mark.parametrize("lags", [0, 1, 4, 12])
def test_the_kernel_adf_equals_the_one_that_tests_the_data(lags):
    series = np.array(walks(lags))
    expected = [adf(row, lags=lags).stat for row in series]
    np.testing.assert_allclose(adf_batch(series, lags), expected)
    assert np.isnan(adf_batch(np.arange(50.0)[None], lags)).all()


@pytest.mark.parametrize("method", ["ace", "avas"])
def test_size_holds_with_drift_where_the_papers_rule_fails(method):
    tests = [transformed_cointegration(*walks(i, 1), method=method, replications=39, seed=i) for i in range(200)]
    assert 0.01 <= np.mean([test.rejects() for test in tests]) <= 0.08
    assert np.mean([test.paper.rejects for test in tests]) > 0.9


def test_a_nonlinear_relation_is_found():
    rng = np.random.default_rng(0)
    x = np.cumsum(rng.normal(size=300))
    test = transformed_cointegration(np.exp(0.1 * (x + rng.normal(size=300))), x, replications=199)
    assert test.pvalue <= 0.01 and test.paper.rejects and test.disagreement() == ""
    assert test.stat == adf(test.fit.resid).stat


def test_the_null_model_recovers_and_reproduces_a_var_in_growth_rates():
    rng = np.random.default_rng(0)
    shocks = rng.multivariate_normal([0, 0], [[1, 0.5], [0.5, 1]], 5000).T
    second = lfilter([1], [1, -0.6], shocks[1])
    first = shocks[0] + 0.4 * np.r_[0, second[:-1]]
    model = fit_walks(as_sample(np.exp(np.cumsum(0.002 + 0.01 * first)), 1e4 + np.cumsum(1 + second)), None)
    assert model.logs == (True, False) and len(model.slopes) == 1
    assert model.slopes[0, 1, 1] == pytest.approx(0.6, abs=0.04)
    y, x = model.draw(rng, 1)[0]
    growth, change = np.diff(np.log(y)), np.diff(x) * (1e4 + 1 + second[0]) / x[0]
    assert growth.mean() == pytest.approx(0.002, abs=0.001)
    assert np.polyfit(change[:-1], growth[1:], 1)[0] == pytest.approx(0.004, rel=0.15)
    assert np.corrcoef(growth, change)[0, 1] == pytest.approx(np.corrcoef(first, second)[0, 1], abs=0.05)


def test_interest_rates_are_resampled_in_levels_and_output_in_logs():
    rates, money = dataset("GS10", "FEDFUNDS"), dataset("GNP", "M2SL")
    assert fit_walks(as_sample(rates.iloc[:, 0], rates.iloc[:, 1]), None).logs == (False, False)
    assert fit_walks(as_sample(money.iloc[:, 0], money.iloc[:, 1]), None).logs == (True, True)


def test_the_seed_alone_decides_the_result():
    y, x = walks(0, 0.3, n=400)
    reports = []
    one = transformed_cointegration(y, x, replications=299, progress=lambda *done: reports.append(done))
    np.testing.assert_array_equal(transformed_cointegration(y, x, replications=299, jobs=2).draws, one.draws)
    assert transformed_cointegration(y, x, replications=299, seed=1).draws[0] != one.draws[0]
    assert transformed_cointegration(1e200 * y, 1e-200 * x, replications=299).pvalue == one.pvalue
    assert len(reports) > 1 and reports[-1] == (299, 299)


def test_the_critical_value_and_the_pvalue_agree_at_every_level():
    test = transformed_cointegration(*walks(3), replications=99)
    for level in np.arange(1, 101) / 200:
        assert test.rejects(level) == (test.stat < test.critical_value(level))


def test_both_spellings_of_the_decision_are_right():
    test = transformed_cointegration(*walks(3), replications=99)
    assert 0.1 < test.pvalue < 0.95 and not test.rejects and not test.rejects() and not test.rejects_at(0.1)
    with pytest.warns(UserWarning, match="confidence level"):
        assert not test.rejects(0.95) and test.critical_value(0.95) == test.critical_value(0.05)


def test_a_disagreement_names_the_drift():
    test = transformed_cointegration(*walks(1, 1), replications=199)
    assert test.paper.rejects and not test.rejects() and test.paper_size > 0.9
    assert "these series drift" in test.disagreement() and test.disagreement() in test.summary()


def test_the_papers_critical_values():
    y, x = walks(0)
    two = np.c_[x, walks(1)[1]]
    fits = [ace(y, x), ace(y, x, window=40), ace(y, x, shapes=["linear"] * 2), ace(y, two)]
    assert [paper_verdict(fit).critical_value for fit in fits] == [-3.81, -3.61, -3.29, None]


def test_refusals():
    y, x = walks(0)
    with pytest.raises(DataError, match="no logarithm"):
        transformed_cointegration(y - y.mean(), x, logs=True)
    with pytest.raises(DataError, match="fewer lags"):
        transformed_cointegration(y, x, lags=60)
    with pytest.raises(DataError, match="replications"):
        transformed_cointegration(y, x, replications=5)


def awkward_series(rng, n):
    walk = np.cumsum(rng.normal(size=n))
    return [
        walk,
        1e300 * walk,
        1e-310 * walk,
        1e12 + walk,
        np.exp(20 * walk),
        walk.round(),
        np.arange(n, dtype=float),
        1.05 ** np.arange(n),
        np.arange(n) % 2.0,
        1.0 * (np.arange(n) > n // 2),
        1.0 + (np.arange(n) == rng.integers(n)),
        np.r_[walk[1:], 1e200],
    ][rng.integers(12)]


@pytest.mark.filterwarnings("error")
def test_awkward_data_give_numbers_or_a_message():
    answered = 0
    for seed in range(120):
        rng = np.random.default_rng(seed)
        width = rng.choice([2, 2, 3, 6])
        y, *x = (awkward_series(rng, 10 * width + seed % 40) for _ in range(width))
        x, method = np.transpose(x), ["ace", "avas"][seed % 2]
        options = {"shapes": [SHAPES[i] for i in rng.integers(3, size=width)], "lags": rng.integers(7)}
        window = [None, 2, 9, 1000][rng.integers(4)]
        try:
            if seed % 5 == 0:
                table = procedure_table(y, x, window=window, **options)
                assert (table[["ADF", "Rank ADF"]].notna().all(axis=1) | (table["Note"] != "")).all()
                window_sensitivity(y, x, method=method, windows=[2, 50], **options)
            test = transformed_cointegration(y, x, method=method, window=window, replications=39, **options)
        except (DataError, InfeasibleError):
            continue
        answered += 1
        assert 0 < test.pvalue <= 1 and np.isfinite(test.fit.fitted).all() and "nan" not in test.summary().split()
        assert all(abs(test.fit.transform(v).linear_correlation) <= 1 + 1e-9 for v in range(width))
    assert answered > 40
