import numpy as np
import pytest
from scipy import optimize

from core.errors import DataError
from core.lowfreq import can_reject, lfst, lfst_confidence_set, pvalue_over_q


def walks(k, seed, rows=200):
    return np.random.default_rng(seed).standard_normal((rows, k)).cumsum(axis=0)


def cosine(j, rows=200):
    return np.cos(np.pi * j * np.arange(0.5, rows) / rows)


@pytest.mark.parametrize("seed", range(3))
def test_the_estimate_is_the_minimum_that_a_search_finds(seed):
    data = walks(2, seed)
    test = lfst(data[:, 0], data[:, 1], beta="estimate")

    def stat(angle):
        return lfst(data @ [np.cos(angle), np.sin(angle)]).stat

    start = min(np.linspace(0, np.pi, 30), key=stat)
    found = optimize.minimize_scalar(stat, bounds=(start - 0.11, start + 0.11), options={"xatol": 1e-8})
    assert test.stat == pytest.approx(found.fun, rel=1e-9)
    assert test.estimated and "most favourable" in test.summary() and "Some combination" in test.null_hypothesis


def test_it_agrees_with_the_confidence_set_and_ignores_order_and_units():
    data = walks(3, 1)
    test, region = lfst(data[:, 0], data[:, 1:], beta="estimate"), lfst_confidence_set(data[:, 0], data[:, 1:])
    assert test.pvalue == pytest.approx(region.best_pvalue) and test.beta == pytest.approx(region.estimate)
    assert lfst(1e9 * data[:, 2] + 5, 1e-6 * data[:, :2], beta="estimate").stat == pytest.approx(test.stat)
    given = lfst(data[:, 0], data[:, 1:], beta=test.beta)
    assert given.stat == pytest.approx(test.stat) and not given.estimated


def test_the_left_hand_series_may_get_no_weight():
    test = lfst(cosine(1), np.column_stack([cosine(2), cosine(9)]), beta="estimate")
    assert test.vectors.tolist() == [[0, 0, 1]] and test.beta is None
    assert test.stat == pytest.approx(1 + (10 / (9 * np.pi)) ** 2)
    assert "gives y no weight" in test.summary()


def test_the_pvalue_over_q_estimates_again_at_each_q():
    data = walks(3, 2)
    table = pvalue_over_q(lfst(data[:, 0], data[:, 1:], beta="estimate"))
    for q in (4, 12, 30):
        assert table.loc[q, "p-value"] == pytest.approx(lfst(data[:, 0], data[:, 1:], beta="estimate", q=q).pvalue)


@pytest.mark.parametrize(("k", "q"), [(2, 2), (2, 6), (2, 7), (3, 10), (3, 11), (4, 12), (4, 24), (6, 24)])
def test_the_reach_is_that_of_the_least_stable_data(k, q):
    slowest = np.column_stack([cosine(j) for j in range(1, k + 1)])
    test = lfst(slowest[:, 0], slowest[:, 1:], beta="estimate", q=q)
    assert test.stat == pytest.approx(1 + (10 / (k * np.pi)) ** 2)
    assert can_reject(k, q) == test.rejects == ("says nothing" not in test.summary())


def test_it_is_conservative_under_cointegration():
    rng = np.random.default_rng(0)
    draws = [(x + rng.standard_normal(200), x) for x in walks(200, 3).T]
    assert np.mean([lfst(y, x, beta="estimate", level=0.8).pvalue <= 0.2 for y, x in draws]) <= 0.2


def test_what_cannot_be_estimated_is_refused():
    data = walks(4, 0)
    with pytest.raises(DataError, match="needs regressors"):
        lfst(data[:, 0], beta="estimate")
    with pytest.raises(DataError, match="collinear"):
        lfst(data[:, 0], 2 * data[:, 0], beta="estimate")
    with pytest.raises(DataError, match="q must be"):
        lfst(data[:, 0], data[:, 1:], beta="estimate", q=3)
