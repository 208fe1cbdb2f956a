"""The restricted trend models as families over a parameter vector θ, with the derivatives that fitting them needs."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol, TypeAlias

import numpy as np

from ..._inputs import Array
from .covariance import STEP_EDGES, STEPS, integrated, local_to_unity, step_moments

#: Takes a function's derivatives in the loading and in the variance to its gradient in θ.
Pullback: TypeAlias = Callable[[Array, Array], Array]


class Family(Protocol):
    def start(self, rng: np.random.Generator) -> Array:
        """A θ from which to search."""

    def moments(self, theta: Array) -> tuple[Array, Array, Pullback]:
        """The trends' loading and variance, each (kq, kq), and the chain rule through them."""


@dataclass(frozen=True)
class Integrated:
    """I(1) trends, which have no parameter."""

    q: int
    k: int

    def start(self, rng: np.random.Generator) -> Array:
        return np.empty(0)

    def moments(self, theta: Array) -> tuple[Array, Array, Pullback]:
        return *integrated(self.q, self.k), lambda on_loading, on_variance: theta


@dataclass(frozen=True)
class LocalToUnity:
    """θ holds the k × k matrix C, on an inverse hyperbolic sine scale."""

    q: int
    k: int

    def start(self, rng: np.random.Generator) -> Array:
        return (np.diag(rng.uniform(-1.5, 0.3, self.k)) + 0.2 * rng.standard_normal((self.k, self.k))).ravel()

    def diffusion(self, theta: Array) -> Array:
        return 5 * np.sinh(theta).reshape(self.k, self.k)

    def moments(self, theta: Array) -> tuple[Array, Array, Pullback]:
        def at(point: Array) -> Array:
            return np.array(local_to_unity(self.q, self.diffusion(point)))

        def pullback(on_loading: Array, on_variance: Array) -> Array:
            # At most four parameters, so central differences cost little.
            step = 1e-5
            changes = [at(theta + move) - at(theta - move) for move in step * np.eye(len(theta))]
            return np.tensordot(changes, [on_loading, on_variance], 3) / (2 * step)

        loading, variance = at(theta)
        return loading, variance, pullback


@dataclass(frozen=True)
class Stationary:
    """θ holds, for each trend, the heights of its kernel on the 40 steps of equation (28)."""

    q: int
    k: int

    def start(self, rng: np.random.Generator) -> Array:
        lags = (STEP_EDGES[:-1] + STEP_EDGES[1:]) / 2
        decay = np.exp(-np.outer(np.exp(rng.uniform(-2, 2, self.k)), lags))
        # Kernels that change sign have minima of their own.
        return (decay - rng.uniform(0, 2, (self.k, 1)) * rng.integers(2) * decay**4).ravel()

    def moments(self, theta: Array) -> tuple[Array, Array, Pullback]:
        first, second = step_moments(self.q)
        heights = theta.reshape(self.k, STEPS)
        first = first.reshape(STEPS, -1)
        half = (heights @ second.reshape(STEPS, -1)).reshape(self.k, STEPS, -1)

        def pullback(on_loading: Array, on_variance: Array) -> Array:
            through_loading = _blocks(on_loading, self.k).reshape(self.k, -1) @ first.T
            through_variance = half @ _blocks(on_variance, self.k).reshape(self.k, -1, 1)
            return (through_loading + 2 * through_variance[..., 0]).ravel()

        return _diagonal(heights @ first, self.q), _diagonal(heights[:, None] @ half, self.q), pullback


@dataclass(frozen=True)
class Diagonal:
    """Each trend is A × (its own shocks' transforms) + L × (independent noise), for any q × q matrices A and L.

    θ holds A and L with row j multiplied by πj, which puts their entries on one scale.
    """

    q: int
    k: int

    def start(self, rng: np.random.Generator) -> Array:
        loading = integrated(self.q, 1)[0] * self._frequencies
        return np.tile(np.hstack([loading, 0.5 * np.eye(self.q)]).ravel(), self.k)

    def moments(self, theta: Array) -> tuple[Array, Array, Pullback]:
        both = theta.reshape(self.k, self.q, 2 * self.q) / self._frequencies

        def pullback(on_loading: Array, on_variance: Array) -> Array:
            gradient = 2 * _blocks(on_variance, self.k) @ both
            gradient[..., : self.q] += _blocks(on_loading, self.k)
            return (gradient / self._frequencies).ravel()

        return _diagonal(both[..., : self.q], self.q), _diagonal(both @ both.mT, self.q), pullback

    @property
    def _frequencies(self) -> Array:
        return np.pi * np.arange(1.0, self.q + 1)[:, None]


def _diagonal(blocks: Array, q: int) -> Array:
    """The block-diagonal matrix of k blocks, each of q × q numbers."""
    k = len(blocks)
    matrix = np.zeros((k, q, k, q))
    matrix[range(k), :, range(k)] = blocks.reshape(k, q, q)
    return matrix.reshape(k * q, k * q)


def _blocks(matrix: Array, k: int) -> Array:
    """The k blocks on the diagonal. (kq, kq) -> (k, q, q)."""
    q = len(matrix) // k
    return np.einsum("aiaj->aij", matrix.reshape(k, q, k, q))
