"""Σ(Y,X) against sums over a fine time grid, and the divergence against its definition."""

import numpy as np
import pytest
from scipy.linalg import expm

from core.lowfreq.bounds import closest_null
from core.lowfreq.bounds.covariance import STEP_EDGES, alternative_covariance, integrated, local_to_unity
from core.lowfreq.bounds.divergence import Divergence
from core.lowfreq.bounds.families import Diagonal, Integrated, LocalToUnity, Stationary
from core.lowfreq.bounds.problem import checked_alternative


def cosines(q, T):
    return np.sqrt(2) * np.cos(np.pi * np.outer(np.arange(1, q + 1), np.arange(T) + 0.5) / T) / T


def test_the_alternative_is_the_limit_of_noise_plus_a_random_walk():
    q, T, B, R = 5, 1000, 7, 0.6
    noise = np.hstack([np.eye(T), np.zeros((T, T))])
    shocks = np.hstack([R * np.eye(T), np.sqrt(1 - R**2) * np.eye(T)])
    trend = np.cumsum(shocks, axis=0)
    weights = np.vstack([cosines(q, T) @ (noise + B / T * trend) * np.sqrt(T), cosines(q, T) @ trend / np.sqrt(T)])
    assert alternative_covariance(checked_alternative(B, R, q)) == pytest.approx(weights @ weights.T, abs=5e-3)


@pytest.mark.parametrize("C", [[[-8.0]], [[2.0]], [[-1.0, 3.0], [-2.0, -4.0]], [[0.0, 1.0], [0.0, 0.0]]])
def test_local_to_unity_moments_are_those_of_an_autoregression(C):
    C, q, T = np.array(C), 4, 4000
    k, psi, step = len(C), cosines(q, T), expm(C / T)
    response, later = np.empty((T, k, q, k)), np.zeros((k, q, k))
    for t in reversed(range(T)):
        now = np.eye(k)[:, None, :] * psi[:, t, None]
        later = later @ step + now
        response[t] = later - now / 2
    response = response.reshape(T, k * q, k)
    loading, variance = local_to_unity(q, C)
    assert variance == pytest.approx(np.einsum("tia,tja->ij", response, response) / T, abs=1e-6)
    assert loading == pytest.approx(np.einsum("tia,jt->iaj", response, psi).reshape(k * q, -1), abs=1e-6)


def test_local_to_unity_spans_the_random_walk_and_white_noise():
    assert np.array(local_to_unity(6, np.zeros((2, 2)))) == pytest.approx(np.array(integrated(6, 2)), abs=1e-14)
    loading, variance = local_to_unity(6, np.array([[-1e5]]))
    assert 1e5 * loading == pytest.approx(np.eye(6), abs=1e-3)
    assert 1e10 * variance == pytest.approx(np.eye(6), abs=1e-3)


def test_stationary_moments_are_those_of_a_moving_average():
    q, T, heights = 4, 2000, np.random.default_rng(0).standard_normal(40)
    integral = np.append(0, np.cumsum(heights * np.diff(STEP_EDGES)))
    kernel = T * np.diff(np.interp((np.arange(40 * T + 2) - 0.5) / T, STEP_EDGES, integral))
    size = 2**17
    spectra = np.fft.rfft(cosines(q, T), size) * np.fft.rfft(kernel[::-1], size)
    response = np.fft.irfft(spectra, size)[:, : len(kernel) + T - 1]
    loading, variance, _ = Stationary(q, 1).moments(heights)
    assert variance == pytest.approx(response @ response.T / T, abs=1e-4)
    assert loading == pytest.approx(response[:, -T:] @ cosines(q, T).T, abs=1e-4)


@pytest.mark.parametrize("family", [Integrated, LocalToUnity, Stationary, Diagonal])
@pytest.mark.parametrize("shape", [(1, 1), (1, 2), (2, 1)])
def test_the_gradient_of_the_divergence(family, shape):
    rng = np.random.default_rng(1)
    alternative = checked_alternative(rng.uniform(3, 9, shape), rng.uniform(-0.6, 0.6, shape), 6)
    objective = Divergence(alternative, family(6, shape[1]))
    point = objective.start(rng, 1)
    point += 0.05 * rng.standard_normal(len(point))
    for direction in 1e-6 * rng.standard_normal((3, len(point))):
        change = (objective(point + direction)[0] - objective(point - direction)[0]) / 2
        assert objective(point)[1] @ direction == pytest.approx(change, rel=1e-4)


@pytest.mark.parametrize("trend", ["unr", "ltu", "i1"])
def test_the_divergence_is_that_of_the_returned_covariance(trend):
    from scipy.optimize import minimize

    q, null = 6, closest_null(7, 0.5, trend=trend, q=6)
    truth = alternative_covariance(checked_alternative(7, 0.5, q))

    def divergence(gamma):
        A = np.kron([[gamma[0], 0], [gamma[1], gamma[2]]], np.eye(q))
        ratio = np.linalg.solve(A @ null.covariance @ A.T, truth)
        return (np.trace(ratio) - np.linalg.slogdet(ratio).logabsdet - 2 * q) / 2

    assert null.covariance[:q, :q] == pytest.approx(np.eye(q))
    assert min(minimize(divergence, [1, 0, s]).fun for s in (1, -1)) == pytest.approx(null.divergence, abs=1e-5)


def test_the_unrestricted_divergence_has_a_closed_form():
    variances = 1 + (7 / (np.pi * np.arange(1, 13))) ** 2
    expected = 6 * (np.log(variances.mean()) - np.log(variances).mean())
    assert closest_null(7, 0.9, trend="unr").divergence == pytest.approx(expected)


@pytest.mark.parametrize(("B", "R", "trend"), [([[7, 0]], [[0.5, 0]], "diag"), ([[7], [0]], [[0.5], [0]], "g")])
def test_the_search_finds_a_known_minimum(B, R, trend):
    # With R along B the spare series is independent of the others, and these models then restrict nothing.
    found, known = (closest_null(B, R, trend=model, q=6).divergence for model in (trend, "unr"))
    assert found == pytest.approx(known, abs=1e-4)
