"""A model of the data without cointegration, and samples drawn from it (a sieve bootstrap of the differences)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..errors import DataError
from ..inputs import Array
from .batch import rescale
from .kernels.compiler import kernels
from .sample import Sample

MAX_ORDER = 4


@dataclass(frozen=True, eq=False)
class Walks:
    """Δw(t) − drift = Σ slopes[i] (Δw(t−1−i) − drift) + shock(t), where w is a series or, if `logs`, its logarithm.

    No level enters, so each series keeps its own stochastic trend. `levels` is w, (series, n); `slopes` is
    (order, series, series); `shocks` is (date, series).
    """

    levels: Array
    logs: tuple[bool, ...]
    drift: Array
    slopes: Array
    shocks: Array

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        """(count, series, n) samples that start as the data do. Each date's shocks are drawn together."""
        picks = rng.integers(len(self.shocks), size=(count, self.levels.shape[1]))
        paths = np.repeat(self.levels[None], count, axis=0)
        # Copies, since arrays sent to a worker process may arrive read-only, which the compiled kernel refuses.
        kernels().rebuild(self.slopes.copy(), self.shocks.copy(), self.drift.copy(), picks, paths)
        for v in np.flatnonzero(self.logs):
            # The fits ignore units, so each path may be scaled to a maximum of 1, which cannot overflow.
            paths[:, v] = np.exp(paths[:, v] - paths[:, v].max(axis=1, keepdims=True))
        return paths


def fit_walks(sample: Sample, logs: bool | Sequence[bool] | None) -> Walks:
    """Estimate `Walks`. With ``logs=None``, each series is taken in logs if that describes its changes better."""
    chosen = _choose_logs(sample, logs)
    levels = np.array([sample.logarithm(v) if log else rescale(sample.values[v]) for v, log in enumerate(chosen)])
    changes = np.diff(levels)
    drift = changes.mean(axis=1)
    slopes, shocks = _autoregression((changes - drift[:, None]).T)
    return Walks(levels, chosen, drift, slopes, shocks)


def _choose_logs(sample: Sample, logs: bool | Sequence[bool] | None) -> tuple[bool, ...]:
    if logs is None:
        return tuple(_grows_exponentially(row) for row in sample.values)
    chosen = tuple(logs) if isinstance(logs, Sequence) else (logs,) * len(sample.names)
    if len(chosen) != len(sample.names) or any(log not in (False, True) for log in chosen):
        raise DataError(f"logs must be None, True, False or one of those two for each of {', '.join(sample.names)}.")
    return tuple(map(bool, chosen))


def _grows_exponentially(values: Array) -> bool:
    """Whether a Gaussian AR(1) in the log differences is likelier than one in the differences (Box and Cox 1964)."""
    scaled = rescale(values)
    if scaled.min() <= 0:
        return False
    logged = np.log(scaled)

    def deviation(levels: Array) -> float:
        changes = np.diff(levels)
        design = np.column_stack([np.ones(len(changes) - 1), changes[:-1]])
        return float(np.std(changes[1:] - design @ np.linalg.lstsq(design, changes[1:])[0]))

    # The geometric mean is the Jacobian that puts the two likelihoods on one scale.
    return bool(deviation(logged) * np.exp(logged[2:].mean()) < deviation(scaled))


def _autoregression(changes: Array) -> tuple[Array, Array]:
    """Slopes and centred residuals of a VAR for (date, series) `changes`, whose order minimises Schwarz's criterion.

    The Yule-Walker equations are used because their solution is always stable.
    """
    n, width = changes.shape
    scale = changes.std(axis=0)
    # A straight line has no random part; an infinite scale keeps its rounding errors out of the other equations.
    z = changes / np.where(scale > 1e-14, scale, np.inf)
    most = min(MAX_ORDER, n // (5 * width))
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
