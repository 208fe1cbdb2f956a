"""The two lemmas and the least favourable distribution, on problems with known answers."""

import numpy as np
import pytest
from scipy.optimize import linprog
from scipy.stats import norm

from core.lowfreq.bounds.covariance import alternative_covariance
from core.lowfreq.bounds.density import Invariant
from core.lowfreq.bounds.divergence import fit_null
from core.lowfreq.bounds.least_upper import _least_favourable
from core.lowfreq.bounds.lemmas import best_test, lower_size, pooled_weights, upper_power
from core.lowfreq.bounds.problem import checked_alternative


def normal(mean):
    density = norm.pdf(np.linspace(-8, 10, 20_001), mean)
    return density / density.sum()


def test_the_bounds_for_a_normal_mean():
    power = upper_power(normal(2), normal(0))
    assert power.value == pytest.approx(norm.sf(norm.isf(0.05) - 2), abs=1e-5)
    size = lower_size(normal(2), normal(0), normal(1), power)
    assert size.value == pytest.approx(norm.cdf(norm.ppf(power.value - 0.03) - 1), abs=1e-5)


@pytest.mark.parametrize("seed", range(5))
def test_the_size_bound_solves_the_linear_programme(seed):
    alternative, null, wider = np.random.default_rng(seed).dirichlet(np.full(400, 0.7), 3)
    power = upper_power(alternative, null)
    best = linprog(wider, A_ub=[null, -alternative], b_ub=[0.05, 0.03 - power.value], bounds=(0, 1))
    assert lower_size(alternative, null, wider, power).value == pytest.approx(best.fun, abs=1e-6)


def test_the_least_favourable_distribution_sits_on_the_nearest_nulls():
    masses = _least_favourable(normal(1), np.array([normal(mean) for mean in (-3, -1, 3, 5)]))
    assert masses == pytest.approx([0, 0.5, 0.5, 0], abs=0.01)


def test_a_distant_null_keeps_its_tiny_mass():
    masses = _least_favourable(normal(0), np.array([normal(-1), normal(6.5)]))
    assert 0 < masses[1] < 1e-4
    mixture = masses @ [normal(-1), normal(6.5)]
    assert best_test(normal(0), mixture, mixture, 0.05).rejects @ normal(6.5) <= 0.05


def test_standard_errors_match_the_spread_over_seeds():
    alternative = checked_alternative(7, 0.9, 6)
    nulls = [fit_null(alternative, trend).covariance for trend in ("i1", "unr")]
    laws = [Invariant(covariance, 1, 1) for covariance in (alternative_covariance(alternative), *nulls)]
    results = []
    for seed in range(60):
        truth, null, wider = pooled_weights(laws, 1000, seed)
        power = upper_power(truth, null)
        results.append([(bound.value, bound.error(3)) for bound in (power, lower_size(truth, null, wider, power))])
    values, errors = np.array(results).T
    assert values.std(axis=1, ddof=1) == pytest.approx(errors.mean(axis=1), rel=0.25)
