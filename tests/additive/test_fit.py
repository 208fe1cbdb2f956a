import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from core.additive import ace, avas
from core.errors import DataError, GapError, InfeasibleError

ACEPACK = json.loads((Path(__file__).parent / "fixtures" / "r_outputs.json").read_text())["acepack"]
#: Not well determined: with 21 distinct fitted values AVAS's variance smooth depends on the order of ties, and with
#: five regressors and little noise its R² wanders between iterations in both programs.
LOOSE = {("avas", "ties"), ("avas", "five")}
both = pytest.mark.parametrize("method", [ace, avas])


def sample(n=150, seed=0):
    rng = np.random.default_rng(seed)
    x = rng.uniform(-1, 1, (n, 2))
    return np.exp(x[:, 0] ** 2 + x[:, 1] + 0.1 * rng.normal(size=n)), x


@both
@pytest.mark.parametrize("name", ACEPACK)
def test_agrees_with_acepack(method, name):
    case = ACEPACK[name]
    fit, theirs = method(case["y"], case["x"], shapes=case["shapes"]), case[method.__name__]
    for ours, other in zip([fit.theta, *fit.phi.to_numpy().T], theirs["transforms"], strict=True):
        assert np.corrcoef(ours, other)[0, 1] > (0.99 if (fit.method, name) in LOOSE else 0.999)
    assert fit.rsquared == pytest.approx(theirs["rsquared"], abs=0.005)


@both
@pytest.mark.parametrize("window", [None, 40])
def test_recovers_known_transforms(method, window):
    y, x = sample(1000)
    fit = method(y, x, window=window)
    assert np.corrcoef(fit.theta, np.log(y))[0, 1] > 0.99
    assert np.corrcoef(fit.phi["x1"], x[:, 0] ** 2)[0, 1] > 0.99
    assert np.corrcoef(fit.fitted, np.exp(x[:, 0] ** 2 + x[:, 1]))[0, 1] > 0.99
    assert fit.converged
    assert (fit.theta.mean(), fit.theta.std(ddof=0)) == pytest.approx((0, 1))
    assert fit.rsquared == pytest.approx(1 - np.mean(fit.resid**2))


def test_ace_attains_the_maximal_correlation_of_a_transformed_normal_pair():
    u, v = np.random.default_rng(0).normal(size=(2, 20_000))
    assert ace(np.exp(0.6 * u + 0.8 * v), np.tanh(u)).rsquared == pytest.approx(0.36, abs=0.02)


@both
def test_linear_shapes_and_a_full_window_are_least_squares(method):
    y, x = sample()
    design = np.c_[np.ones(len(y)), x]
    expected = design @ np.linalg.lstsq(design, y)[0]
    np.testing.assert_allclose(method(y, x, shapes=["linear"] * 3).fitted, expected)
    np.testing.assert_allclose(method(y, x, window=149, shapes=["linear", "free", "free"]).fitted, expected)


@both
def test_monotone_transforms_rise_or_fall(method):
    y, x = sample()
    fit = method(y, x * [1, -1], monotone=True)
    steps = [np.diff(fit.transform(position).transformed) for position in range(3)]
    assert (steps[0] >= 0).all() and (steps[2] <= 0).all()
    assert (steps[1] >= 0).all() or (steps[1] <= 0).all()


@both
@pytest.mark.parametrize("window", [None, 10])
def test_units_and_row_order_do_not_matter(method, window):
    y, x = sample()
    x, shuffle = x.round(1), np.random.default_rng(1).permutation(len(y))
    fit = method(y, x, window=window)
    moved = method(1e300 * y[shuffle], x[shuffle] * [1e-300, 3] + [0, 1e3], window=window)
    np.testing.assert_allclose(moved.resid, fit.resid[shuffle], atol=1e-7)
    np.testing.assert_allclose(moved.fitted / 1e300, fit.fitted[shuffle], atol=1e-6)


def test_a_theta_that_turns_gives_fitted_values_by_smoothing():
    rng = np.random.default_rng(0)
    y = rng.uniform(-1, 1, 2000)
    fit = ace(y, y**2 + 0.02 * rng.normal(size=2000))
    assert fit.rsquared > 0.9 and not fit.invertible
    assert fit.fitted.abs().mean() < 0.1


def test_results_keep_dates_and_names_on_every_input_route():
    y, x = sample(48)
    frame = pd.DataFrame(np.c_[y, x], pd.period_range("1990-01", periods=48, freq="M"), ["<y>", "a", "b"])
    direct = ace(frame["<y>"], frame[["a", "b"]])
    stamped = frame.to_timestamp().astype("Float64")
    checked = ace(stamped["<y>"], stamped[["a", "b"]])
    pd.testing.assert_frame_equal(direct.phi, checked.phi)
    pd.testing.assert_series_equal(direct.theta, checked.theta)
    pd.testing.assert_frame_equal(ace(y, x).phi, ace(y.tolist(), x.tolist()).phi)
    assert direct.resid.index.equals(frame.index)
    assert "<y> (free) on a (free), b (free)" in direct.summary()
    with pytest.raises(GapError, match="1990-05"):
        ace(frame["<y>"].drop(frame.index[5]), frame["a"].drop(frame.index[5]))
    with pytest.raises(DataError, match="same dates"):
        ace(frame["<y>"], frame["a"].shift(1, freq="M"))


def test_convergence_is_reported():
    y, x = sample()
    stopped = avas(y, x, tolerance=1e-12, max_iterations=4)
    assert stopped.iterations == 4 and not stopped.converged and "Not converged" in stopped.summary()
    assert np.ptp(ace(y, x, tolerance=1e-4, max_iterations=200).history[-3:]) <= 1e-4


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda y, x: (y[:25], x[:25], {}), "at least 30"),
        (lambda y, x: (y, np.c_[x, x**2, x**3], {}), "At most 5"),
        (lambda y, x: (y, np.c_[x[:, 0], 2 * x[:, 0]], {}), "x1 and x2 are collinear"),
        (lambda y, x: (y, 3 * y + 1, {}), "y and x are collinear"),
        (lambda y, x: (y, np.ones(len(y)), {}), "x is constant"),
        (lambda y, x: (np.r_[y[1:], np.nan], x, {}), "y has no value"),
        (lambda y, x: (y, x, {"window": 0}), "window"),
        (lambda y, x: (y, x, {"shapes": ["free"]}), "one shape for each"),
        (lambda y, x: (y, x, {"shapes": ["free", "free", "log"]}), "shape of x2"),
        (lambda y, x: (y, x, {"bass": 11}), "bass"),
    ],
)
def test_refusals(change, message):
    y, x, options = change(*sample())
    with pytest.raises(DataError, match=message):
        ace(y, x, **options)


def test_a_collapsed_fit_is_refused():
    x = np.arange(-20.0, 21)
    with pytest.raises(InfeasibleError, match="collapse"):
        ace(x**2, x, shapes=["free", "linear"])
