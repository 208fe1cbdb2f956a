"""The Monte Carlo experiments behind Tables 3 and 4 of Müller and Watson (2009). Cells with r = 1 are exact."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from .._inputs import Array
from ..simulate.runner import Progress, replicate
from .exact import checked_b, lfst_critical_value, lfst_power
from .simulated import BATCH, checked_draws, draw_null, lfst_of, simulated_critical_value
from .xi import series_coefficient

_QS, _RANKS, _SIZES = range(6, 19), range(1, 6), (0.01, 0.05, 0.10)
_Q, _SIZE = 12, 0.05
#: ‖R‖ and the cosine ω of its angle with B.
_CORRELATIONS = ((0.0, 0), *((size, omega) for size in (0.5, 0.9) for omega in (-1, 0, 1)))


def critical_value_table(
    *, replications: int = 50_000, seed: int = 0, jobs: int = 1, progress: Progress | None = None
) -> pd.DataFrame:
    """A new run of the paper's Table 3: critical values for q from 6 to 18 and r from 1 to 5.

    Parameters
    ----------
    replications : int
        The number of simulated draws.
    seed : int
        The seed of the draws.
    jobs : int
        The number of processes; -1 uses every core. The result does not depend on it.
    progress : callable, optional
        Called with (finished, total) as the work advances.

    Returns
    -------
    pandas.DataFrame
        A row per cell: q, r, size, value, spread (a simulation's standard error × √draws) and our error.

    Examples
    --------
    >>> from longrunlab import core
    >>> len(core.lowfreq.critical_value_table(replications=200))
    195
    """
    replications, seed = checked_draws(replications, seed)
    rows = []
    for q in _QS:
        for size in _SIZES:
            quantile = partial(_exact_quantile, q)
            rows.append((q, 1, size, quantile(size), _quantile_spread(quantile, size)))
    for stage, r in enumerate(_RANKS[1:]):
        draw = partial(draw_null, qs=_QS, r=r, b=checked_b(None, r))
        report = _stage(progress, stage, len(_RANKS) - 1)
        draws = replicate(draw, replications, seed=seed, batch=BATCH, jobs=jobs, progress=report)
        for q, ordered in zip(_QS, np.sort(draws.T), strict=True):
            for size in _SIZES:
                spread = _quantile_spread(partial(_upper_quantile, ordered), size)
                rows.append((q, r, size, simulated_critical_value(ordered, size), spread))
    table = pd.DataFrame(sorted(rows), columns=["q", "r", "size", "value", "spread"])
    return table.assign(error=np.where(table["r"] == 1, 0.0, table["spread"] / math.sqrt(replications)))


def power_table(
    *, replications: int = 20_000, seed: int = 0, jobs: int = 1, progress: Progress | None = None
) -> pd.DataFrame:
    """A new run of the paper's Table 4: the power of LFST beside the envelope.

    Panel B's envelope is the power of the likelihood ratio test of Theorem 2(a) against each B and R.

    Parameters
    ----------
    replications : int
        The number of simulated draws.
    seed : int
        The seed of the draws.
    jobs : int
        The number of processes; -1 uses every core. The result does not depend on it.
    progress : callable, optional
        Called with (finished, total) as the work advances.

    Returns
    -------
    pandas.DataFrame
        A row per cell: r, test ("LFST" or "envelope"), B, R, omega, value, spread and error as in
        `critical_value_table`.

    Examples
    --------
    >>> from longrunlab import core
    >>> len(core.lowfreq.power_table(replications=100))
    20
    """
    replications, seed = checked_draws(replications, seed)
    rows = []
    for B in (7, 14):
        for test, b in (("LFST", None), ("envelope", B)):
            power = lfst_power(B, b=b)
            rows.append((1, test, B, 0.0, 0, power, math.sqrt(power * (1 - power))))
    cells = [("LFST", B, 0.0, 0) for B in (10, 20)]
    cells += [("envelope", B, R, omega) for B in (10, 20) for R, omega in _CORRELATIONS]
    for stage, (test, B, R, omega) in enumerate(cells):
        covariance = alternative_covariance(np.array([B, 0.0]), R * np.array([omega, 1 - abs(omega)]), _Q)
        draw = partial(_draw_pair, covariance=covariance, envelope=test == "envelope")
        report = _stage(progress, stage, len(cells))
        draws = replicate(draw, replications, seed=seed, batch=BATCH, jobs=jobs, progress=report)
        rows.append((2, test, B, R, omega, *_power(np.sort(draws[:, 0]), draws[:, 1])))
    table = pd.DataFrame(rows, columns=["r", "test", "B", "R", "omega", "value", "spread"])
    return table.assign(error=np.where(table["r"] == 1, 0.0, table["spread"] / math.sqrt(replications)))


def alternative_covariance(B: Array, R: Array, q: int) -> Array:
    """Equation (26) for one I(1) trend: the covariance of vec Y, given its r loadings B and correlations R."""
    j = np.arange(1, q + 1)
    odd = (j[:, None] + j) % 2 == 1
    trend_with_noise = np.where(odd, -4 / np.pi**2 / np.where(odd, j[:, None] ** 2 - j**2, 1), 0)
    cross = np.kron(np.outer(B, R), trend_with_noise)
    return np.eye(len(B) * q) + np.kron(np.outer(B, B), np.diag((np.pi * j) ** -2.0)) + cross + cross.T


def log_likelihood_ratio(transforms: Array, covariance: Array) -> Array:
    """Theorem 2(a) for r = 2 and even q: the density of the maximal invariant under `covariance`, over that under I.

    det ω is a quadratic form in the normal vector vec ω, so its moment of order q - 2 follows exactly from its
    cumulants. (n, q, 2) -> (n,).
    """
    count, q, _ = transforms.shape
    stacked = np.zeros((count, 2 * q, 4))
    stacked[:, :q, :2] = stacked[:, q:, 2:] = np.linalg.qr(transforms).Q
    precision = stacked.mT @ (np.linalg.inv(covariance) @ stacked)
    moment, null_moment = _determinant_moment(precision, q - 2), _determinant_moment(np.eye(4)[np.newaxis], q - 2)
    log_determinants = np.linalg.slogdet(covariance).logabsdet + np.linalg.slogdet(precision).logabsdet
    return np.log(moment / null_moment) - log_determinants / 2


def _determinant_moment(precision: Array, order: int) -> Array:
    """E[(det ω)^order], up to a constant, for a 2 × 2 matrix ω whose vec is normal with this precision."""
    determinant = np.fliplr(np.diag([1.0, -1, -1, 1]))
    root = np.linalg.cholesky(precision)
    return series_coefficient(1 / np.linalg.eigvalsh(root.mT @ determinant @ root).T, order)


def _draw_pair(rng: np.random.Generator, count: int, *, covariance: Array, envelope: bool) -> Array:
    """A statistic under the null, then under the alternative. (count, 2)."""
    noise = rng.standard_normal((2, count, 2 * _Q))
    noise[1] = noise[1] @ np.linalg.cholesky(covariance).T
    transforms = noise.reshape(2 * count, 2, _Q).mT
    if envelope:
        return log_likelihood_ratio(transforms, covariance).reshape(2, count).T
    return lfst_of(transforms.transpose(1, 2, 0), [_Q], checked_b(None, 2)).reshape(2, count).T


def _power(null: Array, alternative: Array) -> tuple[float, float]:
    """Power and its spread, which counts the error of the simulated critical value too."""

    def at(size: float) -> float:
        return float(np.mean(alternative > _upper_quantile(null, size)))

    power = at(_SIZE)
    return power, math.hypot(math.sqrt(power * (1 - power)), _quantile_spread(at, _SIZE))


def _quantile_spread(function: Callable[[float], float], size: float) -> float:
    """The delta method for a function of a simulated tail probability."""
    return abs(function(1.25 * size) - function(0.75 * size)) / (0.5 * size) * math.sqrt(size * (1 - size))


def _exact_quantile(q: int, size: float) -> float:
    return lfst_critical_value(q=q, size=size)


def _upper_quantile(ordered: Array, size: float) -> float:
    return float(np.interp((1 - size) * (len(ordered) - 1), np.arange(len(ordered)), ordered))


def _stage(progress: Progress | None, stage: int, stages: int) -> Progress | None:
    return None if progress is None else lambda done, total: progress(stage * total + done, stages * total)
