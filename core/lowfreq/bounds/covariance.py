"""Σ(Y,X), the covariance of the cosine transforms, under each trend model (equations 17 and 20, appendix A.4).

A trend v(s) = ∫ G(s, t) dW(t) enters through two kq × kq matrices: the variance of vec V, and its covariance
("loading") with the cosine transforms of its own shocks dW. The noise Z is correlated with V only through those
shocks, so Σ(V,Z) = loading (R' ⊗ I).
"""

from functools import lru_cache

import numpy as np
from scipy.linalg import expm

from ..._inputs import Array
from .problem import Alternative

STEPS = 40
#: Where the stationary kernel of equation (28) jumps.
STEP_EDGES = np.arange(STEPS + 1) / (STEPS + 1 - np.arange(STEPS + 1))


def null_covariance(loading: Array, variance: Array, R: Array) -> Array:
    """The covariance of vec(Z, V), which is Σ(Y,X) when B = 0. R is (r, k)."""
    r, k = R.shape
    q = len(loading) // k
    cross = (R @ loading.reshape(k * q, k, q)).reshape(k * q, r * q)
    joint = np.eye((r + k) * q)
    joint[r * q :, : r * q], joint[: r * q, r * q :], joint[r * q :, r * q :] = cross, cross.T, variance
    return joint


def alternative_covariance(alternative: Alternative) -> Array:
    """Equation (20) with I(1) trends."""
    r, k, q = alternative.r, alternative.k, alternative.q
    mixing = np.eye(r + k)
    mixing[:r, r:] = alternative.B
    transform = np.kron(mixing, np.eye(q))
    return transform @ null_covariance(*integrated(q, k), alternative.R) @ transform.T


def integrated(q: int, k: int) -> tuple[Array, Array]:
    """The loading and variance of k I(1) trends, for which V(j) = -∫ √2 sin(πjt) dW(t) / πj."""
    frequencies = np.pi * np.arange(1, q + 1)
    return _each_trend(-_sine_cosine(q) / frequencies[:, None], k), np.diag(np.tile(frequencies**-2, k))


def local_to_unity(q: int, C: Array) -> tuple[Array, Array]:
    """The loading and variance for G(s, t) = exp(C(s - t)), t > 0. Negative C reverts to the mean.

    With N = (C + iπj)⁻¹, V(j) = Re N (√2 (-1)ʲ v(1) - ∫ √2 cos(πjt) dW) + Im N ∫ √2 sin(πjt) dW.
    """
    k, j = len(C), np.arange(1, q + 1)
    identity, signs = np.eye(k), (-1.0) ** j[:, None, None]
    N = np.linalg.inv(C + 1j * np.pi * j[:, None, None] * identity)
    # One exponential gives Var v(1) = ∫ exp(Cu) exp(C'u) du, and does not overflow when C is very negative.
    generator = np.zeros((k * k + 1, k * k + 1))
    generator[:-1, :-1] = np.kron(C, identity) + _each_trend(C, k)
    generator[:-1, -1] = identity.ravel()
    end_waves = (np.sqrt(2) * N.conj() @ (expm(C) - signs * identity)).transpose(1, 2, 0).reshape(k, k * q)

    end, cosines, sines = slice(k), slice(k, k + k * q), slice(k + k * q, None)
    base = np.zeros((k + 2 * k * q,) * 2)
    base[end, cosines], base[end, sines] = end_waves.real, end_waves.imag
    base[sines, cosines] = _each_trend(_sine_cosine(q), k)
    base += base.T + np.eye(len(base))
    base[end, end] = expm(generator)[:-1, -1].reshape(k, k)

    on_end = (np.sqrt(2) * signs * N.real).transpose(1, 0, 2).reshape(k * q, k)
    on_waves = np.einsum("iab,ij->aibj", N, np.eye(q)).reshape(k * q, k * q)
    weights = np.hstack([on_end, -on_waves.real, on_waves.imag])
    moments = weights @ base
    return moments[:, cosines], moments @ weights.T


@lru_cache(maxsize=3)
def step_moments(q: int) -> tuple[Array, Array]:
    """For a kernel with heights ξ on the steps, loading = Σ ξ(a) first[a] and variance = Σ ξ(a) ξ(b) second[a, b].

    The shapes are (steps, q, q) and (steps, steps, q, q). The arrays are shared, so they are read-only.
    """
    # The integrands have kinks only where a step's edge meets the start or the end of the sample.
    kinks = np.unique(np.round(np.concatenate([-STEP_EDGES, 1 - STEP_EDGES]), 12))
    times, weights = [], []
    for start, width in zip(kinks, np.diff(kinks), strict=False):
        nodes, masses = _gauss_legendre(8 + int(2.5 * q * min(width, 1)))
        times.append(start + width * (nodes + 1) / 2)
        weights.append(width * masses / 2)
    t, root = np.concatenate(times), np.sqrt(np.concatenate(weights))[:, None]

    frequencies = np.pi * np.arange(1, q + 1)
    primitive = np.sqrt(2) * np.sin(np.clip(t[:, None] + STEP_EDGES, 0, 1)[..., None] * frequencies) / frequencies
    response = np.diff(primitive, axis=1).reshape(len(t), -1) * root
    cosines = np.sqrt(2) * np.cos(np.outer(t, frequencies)) * (t[:, None] > 0) * root
    first = (response.T @ cosines).reshape(STEPS, q, q)
    second = (response.T @ response).reshape(STEPS, q, STEPS, q).transpose(0, 2, 1, 3).copy()
    first.setflags(write=False)
    second.setflags(write=False)
    return first, second


_gauss_legendre = lru_cache(maxsize=128)(np.polynomial.legendre.leggauss)


def _each_trend(block: Array, k: int) -> Array:
    """I(k) ⊗ block."""
    return np.einsum("ab,ij->aibj", np.eye(k), block).reshape(k * len(block), -1)


def _sine_cosine(q: int) -> Array:
    """2 ∫ sin(πit) cos(πjt) dt over [0, 1], for i, j = 1..q."""
    i, j = np.ogrid[1 : q + 1, 1 : q + 1]
    return np.divide(4 * i, np.pi * (i**2 - j**2), out=np.zeros((q, q)), where=(i + j) % 2 == 1)
