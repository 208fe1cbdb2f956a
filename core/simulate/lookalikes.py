"""Look-alikes: samples that move from period to period as the data do, but that nothing ties together."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from .._inputs import Array
from ..caching import cached_property

MAX_ORDER = 4
#: Gives so many samples, or their statistics, along the first axis.
Draw: TypeAlias = Callable[[np.random.Generator, int], Array]


@dataclass(frozen=True, eq=False)
class Walks:
    """Δw(t) − drift = Σ slopes[i] (Δw(t−1−i) − drift) + shock(t), where w is a series or, if `logs`, its logarithm.

    This is a sieve bootstrap of the changes. No level enters, so each series keeps its own stochastic trend. `levels`
    is w, (series, n); `slopes` is (order, series, series); `shocks` is (date, series).
    """

    levels: Array
    logs: tuple[bool, ...]
    drift: Array
    slopes: Array
    shocks: Array

    @classmethod
    def fit(cls, levels: Array, logs: Sequence[bool], max_order: int = MAX_ORDER) -> "Walks":
        """Estimate the model from w, in which the series marked in `logs` are logarithms already."""
        changes = np.diff(levels)
        drift = changes.mean(axis=1)
        return cls(levels, tuple(logs), drift, *_autoregression((changes - drift[:, None]).T, max_order))

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        """(count, series, n) samples that start as the data do. Each date's shocks are drawn together."""
        picks = rng.integers(len(self.shocks), size=(count, self.levels.shape[1]))
        return undo_logs(self._paths(self.shocks[picks[:, len(self.slopes) + 1 :]]), self.logs)

    def draw_wild(self, rng: np.random.Generator, count: int) -> Array:
        """Samples of w in which each date keeps its own shocks, with a random sign. Turbulent years stay turbulent."""
        return self._paths(self.shocks * rng.choice([-1.0, 1.0], (count, len(self.shocks), 1)))

    def _paths(self, shocks: Array) -> Array:
        """Levels from (count, date, series) shocks. The first changes are the data's own."""
        order, (width, n) = len(self.slopes), self.levels.shape
        paths = np.empty((len(shocks), width, n))
        changes = paths[..., 1:]
        changes[..., order:] = shocks.mT
        if order:
            first = np.diff(self.levels[:, : order + 1]) - self.drift[:, None]
            for t in range(order):
                changes[..., t] = first[:, t] - sum(self.slopes[lag] @ first[:, t - 1 - lag] for lag in range(t))
            size = 2 * (self._response.shape[-1] - 1)
            spectrum = np.einsum("vwf,rwf->rvf", self._response, np.fft.rfft(changes, size))
            changes[:] = np.fft.irfft(spectrum, size)[..., : n - 1]
        changes += self.drift[:, None]
        paths[..., 0] = self.levels[:, 0]
        return paths.cumsum(axis=-1)

    @cached_property
    def _response(self) -> np.ndarray:
        """The Fourier transform of the impulse responses, padded so that a convolution does not wrap around."""
        order, (width, n) = len(self.slopes), self.levels.shape
        slopes, recent = np.hstack(list(self.slopes)), np.eye(order * width, width)
        responses = [recent[:width]]
        while len(responses) < n and np.abs(recent).max() > 1e-17:
            recent = np.vstack([slopes @ recent, recent[:-width]])
            responses.append(recent[:width])
        return np.fft.rfft(np.stack(responses, axis=-1), 64 * ((n + len(responses)) // 64 + 1))


def undo_logs(paths: Array, logs: Sequence[bool]) -> Array:
    """(count, series, n) paths with the logarithms undone, up to a factor that brings each maximum to 1."""
    result = paths.copy()
    for v in np.flatnonzero(logs):
        result[:, v] = np.exp(paths[:, v] - paths[:, v].max(axis=1, keepdims=True))
    return result


def shuffle_cycles(levels: Array, rng: np.random.Generator, count: int) -> Array:
    """(count, series, n) independent series, each with its original's straight-line trend and its cycles' strengths.

    Every cosine of the detrended series gets a random sign. Unlike `Walks`, this keeps a series that hugs a line
    close to that line.
    """
    from scipy.fft import dct, idct

    time = np.linspace(-1, 1, levels.shape[1])
    line = levels.mean(axis=1, keepdims=True) + np.outer(levels @ time / (time @ time), time)
    cosines = dct(levels - line)
    # The signs are dealt out by a property of each series, so that the order of the series does not matter.
    places = np.argsort(np.argsort(np.abs(cosines[:, 1]) / np.linalg.norm(cosines, axis=1)))
    return line + idct(cosines * rng.choice([-1.0, 1.0], (count, *cosines.shape))[:, places])


def _autoregression(changes: Array, max_order: int) -> tuple[Array, Array]:
    """Slopes and centred residuals of a VAR for (date, series) `changes`, whose order minimises Schwarz's criterion.

    The Yule-Walker equations are used because their solution is always stable.
    """
    n, width = changes.shape
    scale = changes.std(axis=0)
    # A straight line has no random part; an infinite scale keeps its rounding errors out of the other equations.
    z = changes / np.where(scale > 1e-14, scale, np.inf)
    most = min(max_order, n // (5 * width))
    padded = np.pad(z, ((most, most), (0, 0)))
    lagged = np.hstack([padded[most - lag : len(padded) - lag] for lag in range(most + 1)])
    moments = lagged.T @ lagged / n + 1e-10 * np.eye(lagged.shape[1])

    def solve(order: int) -> tuple[float, Array]:
        now, past = slice(width), slice(width, width * (order + 1))
        weights = np.linalg.solve(moments[past, past], moments[past, now])
        spread = np.linalg.slogdet(moments[now, now] - moments[now, past] @ weights)[1]
        return spread + order * width**2 * np.log(n) / n, weights

    weights = min(map(solve, range(most + 1)), key=lambda pair: pair[0])[1]
    order = len(weights) // width
    shocks = (z - lagged[:n, width : width * (order + 1)] @ weights)[order:] * scale
    units = scale[:, None] / np.where(scale > 1e-14, scale, np.inf)
    slopes = weights.reshape(order, width, width).transpose(0, 2, 1) * units
    return np.ascontiguousarray(slopes), np.ascontiguousarray(shocks - shocks.mean(axis=0))
