import numpy as np
import pandas as pd
import pytest
from scipy import special, stats

from core._cosines import cosine_transform
from core.errors import DataError
from core.lowfreq import (
    lfst,
    lfst_power,
    period_unit,
    power_curve,
    pvalue_over_q,
    q_for_period,
    shortest_period,
    xi_test,
)
from core.lowfreq.exact import local_level_variances
from core.lowfreq.xi import _log_frame_average, _log_sphere_moment, log_xi


def noise(*shape, seed=0):
    return np.random.default_rng(seed).standard_normal(shape)


def cosines(rows, q):
    return np.sqrt(2) * np.cos(np.pi * np.outer(np.arange(0.5, rows), np.arange(1, q + 1)) / rows)


def test_transform_is_the_integral_of_equation_14():
    values, j = noise(53, 2), np.arange(1, 21)
    weights = np.diff(np.sqrt(2) * np.sin(np.pi * np.outer(np.arange(54) / 53, j)) / (np.pi * j), axis=0)
    assert cosine_transform(values, 20) == pytest.approx(weights.T @ values, abs=1e-13)


def test_projection_is_least_squares():
    y = 5 + noise(101).cumsum()
    regressors = np.column_stack([np.ones(101), cosines(101, 9)])
    assert lfst(y, q=9).projection.iloc[:, 0].to_numpy() == pytest.approx(
        regressors @ np.linalg.lstsq(regressors, y)[0]
    )


def test_statistic_is_the_ratio_of_determinants_and_depends_only_on_the_span():
    terms = noise(150, 3) + 0.1 * noise(150, 3, seed=1).cumsum(axis=0)
    y = cosine_transform(terms, 12)
    expected = np.linalg.det(y.T @ y) / np.linalg.det(y.T / local_level_variances(12, 10 / np.sqrt(3)) @ y)
    assert lfst(terms).stat == pytest.approx(expected)
    assert lfst((terms @ noise(3, 3, seed=2) + 7) * [1e-200, 1, 1e200]).stat == pytest.approx(expected)


def test_every_way_of_giving_a_vector_agrees():
    y, x = noise(90), noise(90, 2, seed=1)
    expected = lfst(y - x @ [0.5, -2]).stat
    for beta in ("0.5, -2", "0.5 −2;", "(2, -1, 4)", [0.5, -2], np.array([[-1, 0.5, -2]])):
        test = lfst(y, x, beta=beta)
        assert (test.stat, *test.beta, test.k) == pytest.approx((expected, 0.5, -2, 2))
    assert lfst(y, x, beta=" ").stat == lfst(y, x).stat == pytest.approx(lfst(y - x.sum(axis=1)).stat)
    assert lfst(y, x, beta="0, 1, -1").beta is None
    assert lfst(y, x, beta="1, 0, 0; 0, 1, -1").stat == pytest.approx(lfst(np.c_[y, x @ [1, -1]]).stat)


@pytest.mark.parametrize(
    ("beta", "message"),
    [
        ("0,5 1", "decimal comma"),
        ("1", "needs 2"),
        ("1, 1; 1, 2", "needs 3"),
        ("a, b", "not a list of numbers"),
        ("0, 0, 0", "zeros"),
        ("1, 1, 0; 2, 2, 0", "collinear"),
        ([np.nan, 1], "finite"),
        ([1, 2, 3, 4], "shape"),
    ],
)
def test_bad_vectors(beta, message):
    with pytest.raises(DataError, match=message):
        lfst(noise(90), noise(90, 2, seed=1), beta=beta)


def test_degenerate_data():
    x = pd.DataFrame(noise(60, 2).cumsum(axis=0) + 100, columns=["a", "b"])
    with pytest.raises(DataError, match="total − a − b is constant"):
        lfst((x.a + x.b + 0.1).rename("total"), x)
    with pytest.raises(DataError, match="no variation along the first 12 cosines"):
        lfst(cosines(60, 20)[:, -1])
    with pytest.raises(DataError, match="smaller q"):
        lfst(x.a[:12])


def test_size_and_power_on_time_series():
    shocks, steps = noise(2, 4000, 250)
    for B in (0, 10):
        y = cosine_transform((shocks + B / 250 * steps.cumsum(axis=1)).T, 12) ** 2
        rate = np.mean(y.sum(axis=0) / (1 / local_level_variances(12, 10) @ y) > lfst(shocks[0]).critical_value)
        assert rate == pytest.approx(lfst_power(B), abs=3 * np.sqrt(rate * (1 - rate) / 4000))


def test_simulated_pvalues_are_seeded_uniform_and_as_noisy_as_they_say():
    terms = noise(100, 2)
    runs = [lfst(terms, replications=1000, seed=seed) for seed in range(60)]
    assert np.std([run.pvalue for run in runs]) == pytest.approx(runs[0].pvalue_error, rel=0.3)
    assert lfst(terms, replications=1000, seed=1).pvalue == runs[1].pvalue
    tests = [lfst(sample, level=0.8) for sample in noise(200, 200, 2)]
    assert stats.kstest([test.pvalue for test in tests], "uniform").pvalue > 0.01
    assert all(test.rejects == (test.pvalue <= 0.2) for test in tests)


@pytest.mark.parametrize("r", [1, 3])
def test_pvalue_over_q_repeats_the_test(r):
    terms = noise(200, r)
    curve = pvalue_over_q(lfst(terms, replications=3000))
    assert list(curve.index) == list(range(r + 1, 41))
    for q in (r + 1, 12, 40):
        assert curve.loc[q, "p-value"] == pytest.approx(lfst(terms, q=q, replications=3000).pvalue)


def test_power_curve_touches_its_envelope_at_b():
    curve = power_curve(lfst(noise(100), level=0.9))
    assert curve.loc[0].tolist() == pytest.approx([0.1, 0.1])
    assert curve.loc[10, "Power"] == curve.loc[10, "Envelope"]
    assert (curve["Envelope"] - curve["Power"]).drop([0, 10]).min() > 0


@pytest.mark.parametrize(
    "index",
    [
        pd.period_range("1950", periods=50, freq="Y"),
        pd.period_range("1950", periods=200, freq="Q"),
        pd.period_range("1950", periods=600, freq="M"),
        pd.date_range("1950", periods=600, freq="MS"),
        pd.period_range("1950", periods=2609, freq="W"),
        pd.bdate_range("1950", "2000").to_period("D"),
    ],
)
def test_q_and_period_at_every_frequency(index):
    assert (q_for_period(index, 8), period_unit(index)) == (12, "years")
    assert shortest_period(index, 10) == pytest.approx(10, rel=1e-3)
    assert all(q_for_period(index, shortest_period(index, q)) == q for q in range(2, 50))


def test_q_and_period_without_dates():
    index = pd.RangeIndex(200)
    assert (q_for_period(index, 32), shortest_period(index, 10), period_unit(index)) == (12, 40, "observations")
    with pytest.raises(DataError, match="and 200 observations"):
        q_for_period(index, 201)


def test_caution_when_q_reaches_high_frequencies():
    assert not lfst(noise(200)).caution
    assert "Lower q" in lfst(noise(200), q=150).summary()


@pytest.mark.parametrize("power", [1, 2, 3, 10, 11, 197, 498])
def test_sphere_moment_in_two_dimensions_is_hypergeometric(power):
    for low in (0.999, 0.4, 0.001):
        expected = np.log(special.hyp2f1(-power / 2, 0.5, 1, 1 - low)) + power / 2 * np.log(3)
        assert _log_sphere_moment(np.array([[3 * low, 3]]), power)[0] == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(("r", "k", "q"), [(2, 1, 5), (3, 1, 6), (3, 2, 7), (4, 2, 6)])
def test_xi_against_corollary_1_by_brute_force(r, k, q):
    y, omega = noise(q, r), noise(200_000, r, r, seed=1)
    plain, weighted = y.T @ y, y.T / local_level_variances(q, 5) @ y
    roots = [np.linalg.cholesky(np.linalg.inv(gram)) for gram in (weighted, plain)]
    scaled = np.concatenate([roots[0] @ omega[..., :k], roots[1] @ omega[..., k:]], axis=2)
    moment, at_zero = (np.mean(np.abs(np.linalg.det(each)) ** (q - r)) for each in (scaled, omega))
    xi = np.linalg.det(plain) ** ((q + k - r) / 2) * np.linalg.det(weighted) ** (-k / 2) * moment
    assert log_xi(y[None], k, 5)[0] == pytest.approx(np.log(xi / at_zero), abs=0.04)


def test_frame_average_approximates_the_exact_moment():
    sigma = np.array([[1.1, 1.4, 2.5]])
    assert _log_frame_average(sigma, 1, 9) == pytest.approx(_log_sphere_moment(sigma, 9), abs=0.1)


def test_xi_holds_its_size_and_finds_one_trend():
    pvalues = [xi_test(lfst(sample), k=1).pvalue for sample in noise(200, 200, 2)]
    assert stats.kstest(pvalues, "uniform").pvalue > 0.01
    z = noise(300, 3) + np.outer(noise(300, seed=3).cumsum(), [1, 2, 3])
    true, false = (lfst(z[:, 0], z[:, 1:], beta=beta) for beta in ("2, -1, 0; 3, 0, -1", "1, -1, 0; 3, 0, -1"))
    assert (xi_test(true).rejects, xi_test(false).rejects, xi_test(true).k) == (False, True, 1)
    with pytest.raises(DataError, match="r = 1 and k = 2"):
        xi_test(lfst(z[:, 0], z[:, 1:]))
