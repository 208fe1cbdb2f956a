"""Theorem 1: invariance, total mass, closed forms and Monte Carlo."""

import numpy as np
import pytest
from scipy.special import gamma, hyp2f1

from core.errors import DataError
from core.lowfreq.bounds import invariant_log_density
from core.lowfreq.bounds.covariance import alternative_covariance
from core.lowfreq.bounds.density import Invariant
from core.lowfreq.bounds.moments import determinant_moment, product_moment
from core.lowfreq.bounds.problem import SHAPES, checked_alternative

shapes = pytest.mark.parametrize(("r", "k"), SHAPES)


def random_covariance(rng, size, spread=1.0):
    root = np.eye(size) + spread * rng.standard_normal((size, size)) / np.sqrt(size)
    return root @ root.T


def ignored_transformation(rng, r, k):
    matrix = rng.standard_normal((r + k, r + k))
    matrix[:r, r:] = 0
    return matrix


@shapes
@pytest.mark.parametrize("q", [7, 12])
def test_transforming_the_data_or_their_distribution_changes_nothing(r, k, q):
    rng = np.random.default_rng(q)
    for _ in range(5):
        data, covariance = rng.standard_normal((q, r + k)), random_covariance(rng, (r + k) * q, 0.5)
        expected = invariant_log_density(data[:, :r], data[:, r:], covariance)
        moved = data @ ignored_transformation(rng, r, k).T
        A = np.kron(ignored_transformation(rng, r, k), np.eye(q))
        assert invariant_log_density(1e150 * moved[:, :r], moved[:, r:], covariance) == pytest.approx(
            expected, abs=1e-5
        )
        assert invariant_log_density(data[:, :r], data[:, r:], A @ covariance @ A.T) == pytest.approx(
            expected, abs=1e-5
        )
        assert abs(invariant_log_density(data[:, -r:], data[:, :-r], covariance) - expected) > 1e-3


@shapes
def test_the_identity_gives_the_uniform_distribution(r, k):
    data = np.random.default_rng(0).standard_normal((12, r + k))
    assert invariant_log_density(data[:, :r], data[:, r:], np.eye(12 * (r + k))) == pytest.approx(0, abs=1e-6)


def test_a_trend_of_white_noise_leaves_the_density_of_theorem_2():
    rng, q = np.random.default_rng(0), 9
    variances, (y, x) = rng.uniform(1, 5, q), rng.standard_normal((2, q))
    expected = -np.log(variances).sum() / 2 - q / 2 * np.log(y @ (y / variances) / (y @ y))
    assert invariant_log_density(y, x, np.diag(np.append(variances, np.ones(q)))) == pytest.approx(expected)


@shapes
def test_the_density_reweights_uniform_draws_into_direct_ones(r, k):
    rng, q, count = np.random.default_rng(2), 6, 20_000
    covariance = alternative_covariance(checked_alternative(np.full((r, k), 4), np.full((r, k), 0.5), q))
    scale = np.diag(covariance) ** -0.4
    law = Invariant(covariance * np.outer(scale, scale) + 0.1 * np.eye(len(scale)), r, k)
    uniform, direct = Invariant(np.eye(len(scale)), r, k).draw(rng, count), law.draw(rng, count)
    weights = np.exp(law.log_density(uniform))

    def invariants(sample):
        on_y, on_both = (np.einsum("ain,ajn->ijn", part, part) for part in (sample[:r], sample))
        return np.array([np.ones(count), on_y[0, 0], on_both[0, 0], on_y[0, 1] * on_both[0, 0], on_both[0, 1] ** 2])

    gaps = invariants(uniform) * weights - invariants(direct)
    assert (np.abs(gaps.mean(axis=1)) < 4 * gaps.std(axis=1) / np.sqrt(count)).all()
    assert weights.std() > 0.3


@pytest.mark.parametrize(("a", "b"), [(11, 10), (6, 5), (39, 38)])
def test_the_product_moment_is_nabeyas(a, b):
    rho = np.array([-0.99, 0, 0.3, 0.8])
    covariance = np.array([[np.full(4, 4.0), 6 * rho], [6 * rho, np.full(4, 9.0)]])
    constant = 2 ** ((a + b) / 2) * gamma((a + 1) / 2) * gamma((b + 1) / 2) / np.pi * 2.0**a * 3.0**b
    assert np.exp(product_moment(covariance, a, b)) == pytest.approx(constant * hyp2f1(-a / 2, -b / 2, 0.5, rho**2))


def test_the_determinant_moment_agrees_with_an_exact_product_rule():
    # Even powers make the integrand a polynomial, which Gauss-Hermite nodes integrate exactly.
    covariance = random_covariance(np.random.default_rng(3), 5)
    nodes, masses = np.polynomial.hermite_e.hermegauss(9)
    index = np.indices((9,) * 5).reshape(5, -1)
    x, a, b, c, d = np.linalg.cholesky(covariance) @ nodes[index]
    expected = (masses / masses.sum())[index].prod(axis=0) @ (x**4 * (a * d - b * c) ** 6)
    assert np.exp(determinant_moment(covariance[..., None], 4, 6)[0]) == pytest.approx(expected, rel=1e-5)


@shapes
@pytest.mark.parametrize("q", [7, 12])
def test_monte_carlo_agrees(r, k, q):
    rng = np.random.default_rng(4)
    data, covariance = rng.standard_normal((q, r + k)), random_covariance(rng, (r + k) * q, 0.5)
    exact = invariant_log_density(data[:, :r], data[:, r:], covariance)
    simulated = invariant_log_density(data[:, :r], data[:, r:], covariance, moment_draws=100_000)
    assert 0 < abs(simulated - exact) < 0.06


Y, X = np.arange(6.0), np.arange(6.0) ** 2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((Y, 2 * Y, np.eye(12)), "collinear"),
        ((Y, 0 * Y, np.eye(12)), "collinear"),
        ((Y, X[:5], np.eye(12)), "equal rows"),
        ((Y, X, np.eye(10)), "12 rows"),
        ((Y, X, np.tri(12)), "symmetric"),
        ((Y, X, -np.eye(12)), "positive definite"),
        ((Y, X, np.zeros((12, 12))), "positive definite"),
        ((Y * np.nan, X, np.eye(12)), "finite"),
        ((Y[:3], X[:3], np.eye(6)), "q, the number of rows"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(DataError, match=message):
        invariant_log_density(*arguments)
