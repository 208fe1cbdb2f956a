"""The random-walk shares against closed forms and simulation, their grid, and everything a page draws."""

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

from core.errors import DataError, InfeasibleError
from core.examples import example_frame
from core.figures import statespace as figures
from core.statespace import (
    System,
    common_factors,
    count_trends,
    implied_shares,
    random_walk_shares,
    sensitivity,
    try_two_step,
    two_step,
    variance_ratio,
)

pytestmark = pytest.mark.filterwarnings("error")


def scalar_shares(F, g):
    shares = implied_shares(System(*(np.array([[value]]) for value in (F, g, 1.0, 3.0))))
    return shares.theta_printed.item(), shares.theta.item(), shares.cochrane.item()


@pytest.mark.parametrize("phi", [-0.6, 0.0, 0.5, 0.9])
def test_ar1_growth(phi):
    expected = 1 - phi**2, (1 + phi) / (1 + phi + phi**2 * (1 - phi)), (1 + phi) / (1 - phi)
    assert scalar_shares(phi, phi) == pytest.approx(expected)


@pytest.mark.parametrize("a", [-1.0, -0.5, 0.0, 0.4])
def test_ma1_growth(a):
    walk = (1 + a) ** 2
    assert scalar_shares(0.0, a) == pytest.approx((walk / (walk + a**2), walk / (walk + a**2), walk / (1 + a**2)))


def test_an_unstable_system_has_no_share():
    with pytest.raises(InfeasibleError, match="unstable"):
        scalar_shares(1.0, 0.5)


def test_theta_meets_its_definition_in_a_simulated_pair():
    rng = np.random.default_rng(0)
    A, delta = np.diag([0.5, -0.3]), np.array([[1.0, 0.4], [0.4, 2.0]])
    B, C = np.array([[0.5, 0.3], [-0.4, 0.6]]), np.array([[1.0, 0.5], [0.7, -1.0]])
    shocks = rng.multivariate_normal([0, 0], delta, 300_000)
    states = np.column_stack([lfilter([0, 1], [1, -A[i, i]], shocks @ B[i]) for i in range(2)])
    growth, walk = states @ C.T + shocks, shocks @ (np.eye(2) + C @ np.linalg.inv(np.eye(2) - A) @ B).T
    rest = growth - walk
    rest -= walk * (rest * walk).sum(axis=0) / (walk**2).sum(axis=0)
    shares = implied_shares(System(A, B, C, delta))
    np.testing.assert_allclose(shares.theta, walk.var(axis=0) / (walk.var(axis=0) + rest.var(axis=0)), atol=0.003)
    np.testing.assert_allclose(shares.cochrane, walk.var(axis=0) / growth.var(axis=0), rtol=0.01)


def test_the_growth_model_and_the_variance_ratio_find_ar1_growth():
    y = lfilter([1], [1, -0.5], np.random.default_rng(1).normal(0.1, 1, 100_000)).cumsum()
    shares = random_walk_shares(try_two_step(y, cycle_lags=2, cycle_order=1), horizon=50)
    found = shares.growth.theta_printed.item(), shares.growth.theta.item(), shares.growth.cochrane.item()
    assert found == pytest.approx((0.75, 0.923, 3), rel=0.03)
    assert shares.variance_ratio.ratios.iloc[-1, 0] == pytest.approx(3 - 4 / 50, rel=0.06)


def test_the_variance_ratio_agrees_with_arch():
    from arch.unitroot import VarianceRatio

    y = example_frame("real-gnp").iloc[:, 0]
    for horizon in (2, 8, 20):
        assert variance_ratio(y).ratios.loc[horizon].item() == pytest.approx(VarianceRatio(y.to_numpy(), horizon).vr)


def test_the_table_labels_each_share_and_says_when_settings_moved():
    shares = random_walk_shares(two_step(example_frame("real-gnp")))
    assert list(shares.table()["Measure"][:6]) == ["θ as printed", "θ by its definition", "Cochrane's ratio"] * 2
    assert "K = 6, n = 4" in shares.table()["Computed on"][3] and "K = 6, n = 4" in shares.notes[0]
    with pytest.raises(DataError, match="no series 'GDP'"):
        shares.table("GDP")


def test_the_grid_is_the_fit_at_each_cell():
    data = example_frame("real-gnp")
    grid = sensitivity(two_step(data))
    assert grid.current == (7, 4)
    for (order, lags), status in grid.status.stack().items():
        attempt, value = try_two_step(data, cycle_lags=lags, cycle_order=order), grid.table().loc[order, lags]
        if attempt.cycle:
            assert (status, value) == ("ok", pytest.approx(implied_shares(attempt.cycle).theta_printed.item()))
        else:
            assert status == attempt.failure.cause and np.isnan(value)
    marked = sum(len(trace.x) for trace in figures.heat_map(grid).data if getattr(trace, "mode", "") == "markers")
    assert marked == (grid.status != "ok").sum().sum()


def awkward_data(rng):
    length, count = rng.choice([20, 25, 60, 300]), rng.integers(1, 7)
    noise, time = rng.normal(size=(length, count)), np.arange(length)[:, None]
    kinds = [
        noise,
        noise.cumsum(axis=0),
        noise.cumsum(axis=0).cumsum(axis=0),
        noise.cumsum(axis=0) * 10.0 ** rng.integers(-8, 9, count),
        noise[:, :1].cumsum(axis=0) + 1e-5 * noise[::-1],
        np.sin(time * rng.uniform(0.1, 3, count)),
        rng.uniform(1.01, 1.3, count) ** time,
        1.0 * (time == rng.choice(length, count, replace=False)),
        1.0 * (time > rng.choice(length - 1, count, replace=False)),
        (-1.0) ** time,
    ]
    return pd.DataFrame(kinds[rng.integers(len(kinds))]).add_prefix("<b>$")


@pytest.mark.parametrize("seed", [*range(30), 62])
def test_any_slider_position_gives_finite_numbers_or_working_advice(seed):
    rng = np.random.default_rng(seed)
    data = awkward_data(rng)
    values = rng.integers(1, [13, 9, 13, 9] if seed % 2 else [3, 3, 4, 3])
    settings = dict(zip(("trend_lags", "trend_order", "cycle_lags", "cycle_order"), values, strict=True))
    try:
        attempt = try_two_step(data, **settings, standardise=seed % 3 == 0)
    except DataError as error:
        assert "collinear" in str(error)
        return
    assert bool(attempt.reason) == (attempt.result is None) and attempt.summary()
    assert np.isfinite(count_trends(data).table().to_numpy(float)).all()
    shares, grid = random_walk_shares(attempt), sensitivity(attempt, model="trend" if seed % 2 else "growth")
    assert (shares.table()["Value"] >= 0).all() and shares.summary() and grid.summary()
    assert (grid.values["innovation_variance"][grid.status.to_numpy() == "ok"] > 0).all()
    drawn = [
        figures.singular_values(attempt.trend_singular_values, attempt.settings.trend_order, "Step one"),
        *(draw(attempt) for draw in (figures.trend, figures.eigenvalues, figures.autocorrelations)),
        figures.variance_ratios(shares),
        figures.heat_map(grid, "largest_root"),
    ]
    fit = attempt.result
    if attempt.nearest:
        fit = two_step(data, **attempt.nearest[0].as_dict(), standardise=attempt.standardise)
    if fit:
        common = common_factors(fit.trend)
        assert np.isfinite(fit.cycle.autocorrelations().to_numpy()).all()
        assert np.isfinite(common.combinations.to_numpy()).all() and common.summary()
        assert (np.diag(fit.cycle.innovation_cov) > 0).all() and abs(fit.joint.eigenvalues[0]) < 1
        drawn += [figures.cycle(fit), figures.residuals(fit.cycle), figures.impulse_responses(fit, orthogonal=True)]
        drawn += [figures.factors(common, modal=True), figures.combinations(common)]
    assert not any("<b>" in trace.name for figure in drawn for trace in figure.data)
