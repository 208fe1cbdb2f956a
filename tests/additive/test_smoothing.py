import json
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import isotonic_regression

from core.additive import smooth
from core.additive.kernels.smoothers import make_monotone
from core.additive.kernels.variance import sort_by
from core.errors import DataError

SUPSMU = json.loads((Path(__file__).parent / "fixtures" / "r_outputs.json").read_text())["supsmu"]


def exact_running_line(y, x, window):
    """The paper's definition, in rational arithmetic."""
    order = np.argsort(x)
    pairs = [(Fraction(x[i]), Fraction(y[i])) for i in order]
    out = np.empty(len(x))
    for j, (at, _) in enumerate(pairs):
        part = pairs[max(0, j - window) : j + window + 1]
        mx, my = (sum(column) / len(part) for column in zip(*part, strict=True))
        slope = sum((a - mx) * (b - my) for a, b in part) / sum((a - mx) ** 2 for a, _ in part)
        out[order[j]] = my + slope * (at - mx)
    return out


@pytest.mark.parametrize("bass", [0, 5])
@pytest.mark.parametrize("name", SUPSMU)
def test_supersmoother_equals_r(name, bass):
    case = SUPSMU[name]
    np.testing.assert_allclose(smooth(case["y"], case["x"], bass=bass), case[str(bass)], atol=1e-7)


def test_pooling_ties_stays_close_to_r_on_the_raw_responses():
    case = SUPSMU["ties"]
    assert np.corrcoef(smooth(case["y"], case["x"]), case["raw"])[0, 1] > 0.999


@pytest.mark.parametrize("window", [1, 2, 7, 20, 21, 40, 500])
@pytest.mark.parametrize("spread", ["plain", "offset", "outliers", "thirty decades"])
def test_fixed_window_equals_its_definition(window, spread):
    rng = np.random.default_rng(window)
    u, y = rng.normal(size=(2, 41))
    x = {
        "plain": u,
        "offset": 1e12 + u.argsort() / 8,
        "outliers": np.r_[-1e15, u[2:], 1e15],
        "thirty decades": 10 ** (8 * u),
    }[spread]
    np.testing.assert_allclose(smooth(y, x, window=window), exact_running_line(y, x, window), atol=1e-9)


@pytest.mark.parametrize("window", [None, 3])
def test_ties_share_a_value_whatever_the_order_of_rows(window):
    rng = np.random.default_rng(0)
    x, y, shuffle = rng.integers(0, 9, 120), rng.normal(size=120), rng.permutation(120)
    fit = smooth(y, x, window=window)
    assert (fit.groupby(x).nunique() == 1).all()
    np.testing.assert_allclose(smooth(y[shuffle], x[shuffle], window=window), fit[shuffle], atol=1e-12)


def test_a_dummy_gets_its_group_means():
    x, y = np.arange(60) % 2, np.random.default_rng(0).normal(size=60)
    np.testing.assert_allclose(smooth(y, x, window=4), np.where(x, y[1::2].mean(), y[::2].mean()))


@pytest.mark.parametrize("window", [None, 5])
@pytest.mark.parametrize("scale", [1e-300, 1e300])
def test_units_do_not_matter(window, scale):
    x, y = np.random.default_rng(1).normal(size=(2, 80))
    np.testing.assert_allclose(smooth(y * scale, x / scale, window=window) / scale, smooth(y, x, window=window))


@pytest.mark.parametrize("seed", range(6))
def test_monotone_step_is_the_nearer_isotonic_regression(seed):
    y = np.random.default_rng(seed).normal(size=50) + np.linspace(0, seed - 2.5, 50)
    fits = [isotonic_regression(y, increasing=rising).x for rising in (True, False)]
    expected = min(fits, key=lambda fit: np.sum((fit - y) ** 2))
    make_monotone(y, np.empty((4, 50)))
    np.testing.assert_allclose(y, expected)


@pytest.mark.parametrize("n", [1, 2, 7, 64, 101])
def test_merge_sort(n):
    key, order = np.random.default_rng(n).integers(0, 30, n).astype(float), np.arange(n)
    sort_by(key, order, np.empty(n, int))
    np.testing.assert_array_equal(order, np.argsort(key, kind="stable"))


def test_refusals():
    y, x = np.random.default_rng(0).normal(size=(2, 30))
    with pytest.raises(DataError, match="one regressor"):
        smooth(y, np.c_[x, x**2])
    with pytest.raises(DataError, match="at least 5"):
        smooth(y[:4], x[:4])
