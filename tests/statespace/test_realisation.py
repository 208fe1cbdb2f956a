"""Known systems, identities, invariances and failures of the realisation and the two steps."""

import numpy as np
import pandas as pd
import pytest
from scipy.signal import dlsim, lfilter

from core.errors import DataError, InfeasibleError
from core.examples import example_frame
from core.statespace import System, common_factors, count_trends, realise, try_two_step, two_step
from core.statespace.riccati import innovation_form

pytestmark = pytest.mark.filterwarnings("error")

ROTATING = System(
    np.array([[0.9, 0, 0], [0, 0.5, 0.6], [0, -0.6, 0.5]]),
    np.array([[0.5, 0.2], [0.3, -0.2], [0.1, 0.4]]),
    np.array([[1.0, 0.8, 0.0], [0.6, -0.3, 0.9]]),
    np.array([[1.0, 0.3], [0.3, 0.5]]),
)
MONEY = {"trend_lags": 1, "trend_order": 1, "cycle_lags": 1, "cycle_order": 2}


def run(system, shocks, start=None):
    return dlsim((system.A, system.B, system.C, np.eye(len(system.C)), 1), shocks, x0=start)[1]


@pytest.fixture(scope="module")
def rotating():
    shocks = np.random.default_rng(0).multivariate_normal([0, 0], ROTATING.innovation_cov, 100_000)
    return realise(run(ROTATING, shocks) + 7, lags=3, order=3), shocks


def test_a_bivariate_system_with_complex_roots_is_recovered(rotating):
    model, shocks = rotating
    np.testing.assert_allclose(model.eigenvalues, [0.9, 0.5 + 0.6j, 0.5 - 0.6j], atol=0.015)
    np.testing.assert_allclose(model.impulse_responses(12), ROTATING.impulse_responses(12), atol=0.025)
    np.testing.assert_allclose(model.innovation_cov, ROTATING.innovation_cov, atol=0.015)
    assert np.abs(model.residuals.to_numpy() - shocks[1:]).mean() < 0.02
    assert model.singular_values[3] < 0.05 * model.singular_values[2]


def test_an_arma_is_recovered():
    model = realise(lfilter([1, 0.4], [1, -0.7], np.random.default_rng(1).normal(0, 2, 200_000)))
    assert (model.A.item(), (model.B @ model.C).item()) == pytest.approx((0.7, 1.1), abs=0.015)
    assert model.innovation_cov.item() == pytest.approx(4, rel=0.015)


def test_two_steps_recover_the_responses_of_a_slow_and_a_fast_root():
    denominator = np.poly([0.99, 0.5])
    y = lfilter([1], denominator, np.random.default_rng(2).normal(size=300_000))
    fit = two_step(y, trend_lags=1, cycle_lags=3, cycle_order=2)
    truth = lfilter([1], denominator, np.eye(1, 21).ravel())
    np.testing.assert_allclose(fit.joint.impulse_responses(20).ravel(), truth, rtol=0.05)
    assert np.abs(fit.cycle.autocorrelations(5).to_numpy()).max() < 0.01


@pytest.mark.parametrize("rho", [0.1, -0.3, 0.499, 0.501, -0.6])
def test_riccati_has_a_solution_exactly_when_an_ma1_can_have_that_autocorrelation(rho):
    system = innovation_form(np.zeros((1, 1)), np.ones((1, 1)), np.array([[rho]]), np.ones((1, 1)))
    if abs(rho) > 0.5:
        assert system is None
    else:
        assert system.B.item() == pytest.approx((1 - np.sqrt(1 - 4 * rho**2)) / (2 * rho))


def test_riccati_agrees_with_the_sign_of_the_spectrum():
    rng, z, solved = np.random.default_rng(3), np.exp(1j * np.linspace(0, np.pi, 2000))[:, None, None], 0
    for _ in range(150):
        A, C, M = rng.normal(size=(3, 3)), rng.normal(size=(1, 3)), rng.normal(0, 0.1, (3, 1))
        A *= 0.95 / np.abs(np.linalg.eigvals(A)).max()
        resolvent = C @ np.linalg.inv(z * np.eye(3) - A)
        spectrum = 1 + 2 * (resolvent @ M).real
        system = innovation_form(A, C, M, np.ones((1, 1)))
        assert (system is not None) == (spectrum.min() > 0)
        if system:
            solved += 1
            np.testing.assert_allclose(np.abs(1 + resolvent @ system.B) ** 2 * system.innovation_cov, spectrum)
    assert 20 < solved < 130


def test_the_joint_system_regenerates_the_data():
    fit = two_step(example_frame("m1-cpi"), **MONEY)
    shocks = fit.cycle.residuals.to_numpy()
    start = np.concatenate([fit.trend.states.iloc[1], fit.cycle.states.iloc[0]])
    drift = run(fit.trend, np.tile(fit.cycle.mean, (len(shocks), 1)))
    np.testing.assert_allclose(run(fit.joint, shocks, start) + drift + fit.trend.mean, fit.data.iloc[2:])
    parts = fit.decomposition("log CPI")
    np.testing.assert_allclose(parts["Trend"], fit.trend.mean[1] + fit.trend.states.iloc[1:] @ fit.trend.C[1])
    np.testing.assert_allclose(parts["Cycle"], fit.cycle.mean[1] + fit.cycle.states @ fit.cycle.C[1])
    np.testing.assert_allclose(parts.iloc[:, 1:].sum(axis=1), parts["Data"])
    assert fit.tables()["A: dynamics"].loc["Cycle 1", "Trend 1"] == 0
    impact = fit.joint.impulse_responses(0, orthogonal=True)[0]
    np.testing.assert_allclose(impact @ impact.T, fit.cycle.innovation_cov)


@pytest.mark.parametrize("scale", [1e-90, 1e-9, -3.0, 1e12, 1e90])
def test_overall_scale_level_and_order_do_not_matter(scale):
    data = example_frame("m1-cpi")
    base, other = two_step(data, **MONEY), two_step((data.iloc[:, ::-1] + 50) * scale, **MONEY)
    np.testing.assert_allclose(other.joint.impulse_responses(9)[:, ::-1, ::-1], base.joint.impulse_responses(9), 1e-6)
    np.testing.assert_allclose(other.cycle.innovation_cov[::-1, ::-1] / scale**2, base.cycle.innovation_cov, 1e-6)
    np.testing.assert_allclose(other.trend.singular_values / scale**2, base.trend.singular_values, 1e-6)


def test_standardising_removes_each_series_units():
    data = example_frame("m1-cpi")
    uneven = data * [1e9, 1e-3]
    base, other = (two_step(y, **MONEY, standardise=True) for y in (data, uneven))
    np.testing.assert_allclose(other.cycle.residuals / [1e9, 1e-3], base.cycle.residuals, atol=1e-10)
    np.testing.assert_allclose(count_trends(uneven).ratios, count_trends(data).ratios)
    assert "log M1 varies" in try_two_step(uneven).notes[0]
    assert try_two_step(data).notes == try_two_step(uneven, standardise=True).notes == ()


@pytest.mark.parametrize(
    ("length", "settings", "step", "cause"),
    [
        (158, {"cycle_lags": 6}, "cycle", "unstable"),
        (158, {"cycle_order": 7}, "cycle", "riccati"),
        (158, {"cycle_lags": 2}, "cycle", "rank"),
        (24, {"cycle_lags": 12}, "cycle", "short"),
        (158, {"trend_lags": 5, "trend_order": 3}, "trend", "unstable"),
        (158, {"trend_lags": 12}, "trend", "riccati"),
    ],
)
def test_a_failure_is_described_and_its_suggestions_work(length, settings, step, cause):
    data = example_frame("real-gnp").iloc[:length]
    attempt = try_two_step(data, **settings)
    assert (attempt.failed, attempt.failure.cause, attempt.result) == (step, cause, None)
    assert (attempt.trend is None) == (attempt.cycle_singular_values is None) == (step == "trend")
    assert len(attempt.trend_singular_values) == attempt.settings.trend_lags
    assert len(attempt.nearest) == 3
    for suggestion in attempt.nearest:
        assert two_step(data, **suggestion.as_dict()).settings == suggestion
    with pytest.raises(InfeasibleError, match="log Real GNP"):
        two_step(data, **settings)


@pytest.mark.parametrize(
    ("data", "settings", "message"),
    [
        (np.arange(50.0), {}, "straight line"),
        (np.ones(50), {}, "constant"),
        (np.sin(np.arange(9)), {}, "at least 20"),
        (np.sin(np.arange(50)) * 1e200, {}, "Change its units"),
        (np.outer(np.sin(np.arange(50)), [1, 2]), {}, "collinear"),
        (np.sin(np.arange(50)), {"cycle_lags": 0}, "cycle_lags"),
        (np.sin(np.arange(50)), {"trend_order": 1.5}, "trend_order"),
    ],
)
def test_bad_input_is_refused(data, settings, message):
    with pytest.raises(DataError, match=message):
        try_two_step(data, **settings)


def test_the_modal_form_is_the_same_system(rotating):
    model = rotating[0]
    modal = common_factors(model).modal
    np.testing.assert_allclose(modal.A, ROTATING.A, atol=0.015)
    np.testing.assert_allclose(modal.impulse_responses(9), model.impulse_responses(9), atol=1e-10)
    np.testing.assert_allclose(modal.factors.iloc[:, :2].sum(axis=1), model.states.iloc[:, 0], atol=1e-10)
    assert list(modal.modes()["Factor"]) == ["f1", "f2, f3"]
    assert float(modal.modes()["Cycle (periods)"][1]) == pytest.approx(2 * np.pi / np.arctan2(0.6, 0.5), rel=0.02)


def test_the_lagged_relation_removes_the_state(rotating):
    model = rotating[0]
    unforced = run(model, np.zeros((12, 2)), np.ones(3))
    np.testing.assert_allclose(lfilter(common_factors(model).polynomial, [1], unforced, axis=0)[3:], 0, atol=1e-12)


def test_cointegrating_vectors_are_recovered():
    rng = np.random.default_rng(4)
    walks = rng.normal(size=(20_000, 2)).cumsum(axis=0)
    data = pd.DataFrame(walks @ [[1, 0, 2, 1], [0, 1, -1, 0.5]] + rng.normal(size=(20_000, 4)), columns=list("abcd"))
    common = common_factors(realise(data, lags=1, order=2))
    np.testing.assert_allclose(common.vectors, [[-2, 1, 1, 0], [-1, -0.5, 0, 1]], atol=0.01)
    np.testing.assert_allclose(common.vectors @ common.loadings, 0, atol=1e-9)
    np.testing.assert_allclose(common.combinations, (data - data.mean()).iloc[1:] @ common.vectors.T, atol=1e-9)


def test_a_series_without_the_trend_is_its_own_relation():
    rng = np.random.default_rng(5)
    data = np.column_stack([rng.normal(size=50_000), (1 + rng.normal(size=50_000)).cumsum()])
    data[:, 0] -= np.polyval(np.polyfit(data[:, 1], data[:, 0], 1), data[:, 1])
    np.testing.assert_allclose(common_factors(realise(data, lags=1)).vectors, [[1, 0]], atol=1e-6)


@pytest.mark.parametrize("length", [120, 500])
@pytest.mark.parametrize(
    ("count", "trends", "drift", "low", "high"),
    [
        (2, 0, 0, 0.9, 1),
        (2, 1, 0, 0.9, 1),
        (2, 2, 0, 0.9, 1),
        (4, 1, 0, 0.9, 1),
        (4, 2, 0, 0.7, 1),
        (4, 4, 0, 0.45, 1),
        (2, 2, 0.5, 0, 0.7),
    ],
)
def test_how_often_the_trend_count_is_right(length, count, trends, drift, low, high):
    rng, right = np.random.default_rng(6), 0
    for _ in range(200):
        walks = rng.normal(drift, 1, (length, trends)).cumsum(axis=0)
        data = lfilter([1], [1, -0.5], rng.normal(size=(length, count)), axis=0) * (trends < count)
        right += count_trends(data + (walks[:, np.arange(count) % trends] if trends else 0)).trends == trends
    print(f"T = {length}, {count} series, {trends} trends, drift {drift}: {right / 200:.0%}")
    assert low <= right / 200 <= high
