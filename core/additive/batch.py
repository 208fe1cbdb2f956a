"""Runs the kernels on batches of samples: plain arrays in and out, with no checks."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
import numpy.typing as npt

from .._inputs import Array
from .kernels.alternation import FREE, LINEAR, MONOTONE, WORK_ROWS
from .kernels.compiler import kernels
from .kernels.smoothers import PLAN_ROWS

Method: TypeAlias = Literal["ace", "avas"]
Shape: TypeAlias = Literal["free", "monotone", "linear"]

_CODES = {"free": FREE, "monotone": MONOTONE, "linear": LINEAR}


@dataclass(frozen=True)
class Settings:
    """All that defines a fit besides the data. `shapes` has y's first; `window` is None for the supersmoother."""

    method: Method
    window: int | None
    shapes: tuple[Shape, ...]
    bass: int = 5
    tolerance: float = 0.01
    max_iterations: int = 20


def least_squares(variables: int) -> Settings:
    """OLS, which is ACE with every shape linear."""
    return Settings("ace", None, tuple("linear" for _ in range(variables)))


def rescale(values: Array) -> Array:
    """Each row times a power of two that brings it within ±1. This is exact, and no square overflows afterwards."""
    return np.ldexp(values, -np.frexp(np.abs(values).max(axis=-1, keepdims=True))[1], order="C")


def fit_batch(samples: Array, settings: Settings) -> tuple[Array, Array, npt.NDArray[np.int64]]:
    """Transforms, R² by iteration, and iterations used (0 for a failure), of (replication, variable, n) `samples`."""
    count, width, n = samples.shape
    data = rescale(samples)
    transforms, history = np.empty(data.shape), np.empty((count, settings.max_iterations))
    iterations = np.empty(count, np.int64)
    kernels(data.size if count == 1 else None).alternate(
        data,
        np.argsort(data).astype(np.int64, copy=False),
        np.array([_CODES[shape] for shape in settings.shapes], np.int64),
        min(settings.window or 0, n),
        settings.bass,
        settings.method == "avas",
        settings.tolerance,
        transforms,
        history,
        iterations,
        np.empty((width, n)),
        np.empty((width, PLAN_ROWS, n)),
        np.empty((width, width)),
        np.empty((3, n), np.int64),
        np.empty((WORK_ROWS, n)),
    )
    return transforms, history, iterations


def residual_batch(samples: Array, settings: Settings) -> Array:
    """θ − Σ φ of each sample, (replication, n). A failed fit gives NaN."""
    transforms, _, iterations = fit_batch(samples, settings)
    resid = transforms[:, 0] - transforms[:, 1:].sum(axis=1)
    resid[iterations == 0] = np.nan
    return resid


def adf_batch(series: Array, lags: int) -> Array:
    """The ADF statistic, with a constant, of each row. NaN where there is none."""
    count, n = series.shape
    out = np.empty(count)
    kernels().adf_statistics(
        np.ascontiguousarray(series, float), out, np.empty((lags + 2, n - lags - 1)), np.empty((lags + 2, lags + 2))
    )
    return out
