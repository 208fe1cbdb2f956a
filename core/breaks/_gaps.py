"""Autoregressions of a gap: fitting many at once, and simulating from one."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .._inputs import Array

MAX_LAGS = 12
#: Values in one batch of samples. It bounds memory.
_BATCH_VALUES = 50_000


def batch_size(values: int) -> int:
    """How many samples of so many values go in a batch."""
    return max(1, _BATCH_VALUES // values)


class Reversion(NamedTuple):
    """For each gap, the fit of Δu(t) = pull · u(t−1) + Σ γ(i) Δu(t−i) + shock(t). The root is 1 + pull."""

    pull: Array
    error: Array
    variance: Array

    @property
    def adf(self) -> Array:
        return self.pull / self.error

    @property
    def long_run_variance(self) -> Array:
        return self.variance / np.minimum(self.pull, -1e-6) ** 2


def reversion(gaps: Array, lags: int) -> Reversion:
    """The ADF regression, without a constant, of each row of (count, n) `gaps`."""
    design = _design(gaps, lags)
    return reversion_from(design @ design.mT, design.shape[-1])


def reversion_from(moments: Array, rows: int) -> Reversion:
    """The same from the (count, lags + 2, lags + 2) cross-products of the lagged changes, the level and the change."""
    size = moments.shape[-1]
    scales = np.sqrt(np.maximum(np.diagonal(moments, axis1=1, axis2=2), 1e-300))
    # The ridge lets a gap that follows its own past exactly be factored too.
    factor = np.linalg.cholesky(moments / scales[:, :, None] / scales[:, None] + 1e-10 * np.eye(size))
    factor = factor * scales[:, :, None]
    level, variance = factor[:, -2, -2], factor[:, -1, -1] ** 2 / (rows - size + 1)
    return Reversion(factor[:, -1, -2] / level, np.sqrt(variance) / level, variance)


def choose_lags(gap: Array) -> int:
    """The number of lagged changes, by Hannan and Quinn's criterion."""
    most = min(MAX_LAGS, len(gap) // 15)
    design = _design(gap[None], most)[0]
    ordered = np.vstack([design[-2], design[:most][::-1], design[-1]])
    last = np.asarray(np.linalg.qr(ordered.T, mode="r"))[:, -1]
    squares, rows = np.cumsum(last[::-1] ** 2)[::-1][1:], design.shape[1]
    return int(np.argmin(np.log(squares + 1e-300) + 2 * np.log(np.log(rows)) * np.arange(most + 1) / rows))


def _design(gaps: Array, lags: int) -> Array:
    """(count, lags + 2, rows): the lagged changes, oldest first, then the lagged level and the change."""
    changes = sliding_window_view(np.diff(gaps), gaps.shape[1] - lags - 1, axis=1)
    return np.concatenate([changes[:, :-1], gaps[:, None, lags:-1], changes[:, -1:]], axis=1)


@dataclass(frozen=True, eq=False)
class Autoregression:
    """u(t) = Σ weights[i] u(t−1−i) + shock(t). `start` holds the gap's first values, and `shocks` the rest's."""

    weights: Array
    start: Array
    shocks: Array

    @classmethod
    def fit(cls, gap: Array, lags: int, root: float | None = None) -> "Autoregression":
        """By least squares, given the sum of the weights if that is `root`. It never explodes."""
        if root is None:
            root = 1 + float(reversion(gap[None], lags).pull[0])
        root = min(root, 1.0)
        design = _design(gap[None], lags)[0]
        target = design[-1] + (1 - root) * design[-2]
        short_run = np.linalg.lstsq(design[:lags].T, target)[0]
        while True:
            weights = np.diff([0.0, *short_run[::-1], 0.0])
            weights[0] += root
            if np.abs(np.roots([1, *-weights])).max(initial=0) <= 1 + 1e-6:
                break
            short_run, root = 0.95 * short_run, max(root, 0.95 * root)
        shocks = target - short_run @ design[:lags]
        return cls(weights, gap[: lags + 1], shocks - shocks.mean())

    @property
    def order(self) -> int:
        return len(self.weights)

    def paths(self, shocks: Array, start: Array | None = None) -> Array:
        """(count, order + dates) gaps from (count, dates) shocks. They begin with `start`, or as the data do."""
        first = np.broadcast_to(self.start if start is None else start, (len(shocks), self.order))
        return self._solve(np.hstack([first, shocks]), "N")

    def exposures(self, weights: Array) -> Array:
        """For each row of `weights`, what each shock adds to that weighted sum of the gap."""
        return self._solve(weights, "T")[:, self.order :]

    def draw_wild(self, rng: np.random.Generator, count: int) -> Array:
        """Gaps in which each date keeps its own shock, with a random sign. Turbulent years stay turbulent."""
        return self.paths(self.shocks * rng.choice([-1.0, 1.0], (count, len(self.shocks))))

    def _solve(self, rows: Array, transpose: str) -> Array:
        """The recursion is a banded triangular system, which LAPACK solves in linear time."""
        from scipy.linalg.lapack import dtbtrs

        band = np.empty((self.order + 1, rows.shape[1]), order="F")
        band[0], band[1:] = 1, -self.weights[:, None]
        for lag in range(1, self.order):
            # The first rows are given, and depend on no others.
            band[lag, : self.order - lag] = 0
        return dtbtrs(band, rows.T, uplo="L", trans=transpose, diag="U")[0].T
