"""How many co-trending vectors there are (Theorem 1).

With e(t) the demeaned or detrended series and m = [n^α]:

    F̂(t/n) = Σ e(1..t) / n        F̂′(t/n) = mean of e(t-m+1..t)
    M1 = Σ F̂ F̂' / n               M2 = Σ F̂′ F̂′' / n, over the n - m + 1 full windows

The statistic for r vectors is n^(1-α) times the r-th smallest root of det(M1 - λ M2) = 0.
"""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from .._inputs import Array, Data, checks
from ..errors import DataError
from ..results import as_size
from . import null
from .null import Trend
from .result import Cotrending, window_means

MAX_SERIES = null.MAX_RANK
MIN_OBSERVATIONS = 20


def cotrend(z: Data, *, alpha: float = 0.5, trend: Trend = "c", size: float = 0.05) -> Cotrending:
    """Test how many linear combinations of some series are free of nonlinear trend (Bierens 1999).

    The null is that there are r such combinations. The tabulated critical values seldom reject it in a few hundred
    observations; `cotrending.simulated_null` has more power.

    Parameters
    ----------
    z : array_like, Series or DataFrame
        From 1 to 12 series, a column each, oldest first.
    alpha : float
        Between 0 and 1. It sets the window of the moving averages, m = floor(n^α), and is not the test's size.
    trend : {"c", "ct"}
        Whether the series are demeaned, or have a linear trend removed too.
    size : float
        The size of the tests that choose the rank: 0.05 is 5%.

    Returns
    -------
    Cotrending
        A test for each r, the `rank` that they choose, and the estimated `vectors`.

    Examples
    --------
    >>> from longrunlab import core
    >>> data = core.dataset("yoy:CPIAUCNS", "FEDFUNDS", start="1954-07", end=1994)
    >>> core.cotrend(data)
    <Cotrending: stat=0.2014, pvalue=0.2647, nobs=486, rank=1>
    """
    alpha = checks.require_between("alpha", alpha, 0, 1)
    size = as_size(size)
    frame, scale, sums = _prepare(z, trend)
    m1 = sums.T @ sums / len(frame) ** 3
    window = window_length(len(frame), alpha)
    solution = _solve(sums, m1, window)
    if solution is None:
        raise DataError(
            f"With α = {alpha:g} the window holds {window} of the {len(frame)} observations, and the moving "
            f"averages of {checks.names(frame)} are constant or collinear. Choose another α or a longer sample."
        )
    m2, roots, directions = solution
    statistics = len(frame) ** (1 - alpha) * roots
    pvalues, rank = _decide(statistics, trend, size)
    return Cotrending(
        frame, alpha, trend, size, window, roots, statistics, pvalues, rank, scale, sums, m1, m2, directions
    )


def alpha_sensitivity(
    z: Data, alphas: Iterable[float] | None = None, *, trend: Trend = "c", size: float = 0.05
) -> pd.DataFrame:
    """The statistics and the chosen rank over α.

    Parameters
    ----------
    z : array_like, Series or DataFrame
        The series, a column each, oldest first.
    alphas : array_like, optional
        The values of α; 0.10 to 0.90 by default.
    trend : {"c", "ct"}
        Whether the series are demeaned, or have a linear trend removed too.
    size : float
        How often the test may reject a true null: 0.05 is a 5% test.

    Returns
    -------
    pandas.DataFrame
        By α: the statistics (columns 1 to k) and "rank". An infeasible α has no row.

    Examples
    --------
    >>> from longrunlab import core
    >>> data = core.dataset("yoy:CPIAUCNS", "FEDFUNDS", start="1954-07", end=1994)
    >>> core.cotrending.alpha_sensitivity(data, [0.4, 0.5])["rank"].tolist()
    [1, 1]
    """
    size = as_size(size)
    frame, _, sums = _prepare(z, trend)
    m1 = sums.T @ sums / len(frame) ** 3
    rows = {}
    for alpha in np.arange(10, 91) / 100 if alphas is None else alphas:
        window = window_length(len(frame), checks.require_between("alpha", alpha, 0, 1))
        if solution := _solve(sums, m1, window):
            statistics = len(frame) ** (1 - alpha) * solution[1]
            rows[alpha] = [*statistics, _decide(statistics, trend, size)[1]]
    columns = [*range(1, frame.shape[1] + 1), "rank"]
    return pd.DataFrame.from_dict(rows, orient="index", columns=columns).astype({"rank": int}).rename_axis("α")


def window_length(nobs: int, alpha: float) -> int:
    """m = [n^α], guarded against 1000^(1/3) = 9.999..."""
    return int(nobs**alpha + 1e-9)


def chosen_rank(pvalues: Array, size: float) -> int:
    """The last r before the first rejection."""
    return int(np.argmax(np.append(pvalues < size, True)))


def remove_trend(values: Array, trend: Trend, axis: int = 0) -> Array:
    """Residuals from a regression on a constant, and for "ct" on time, along `axis`."""
    residuals = np.moveaxis(values - values.mean(axis=axis, keepdims=True), axis, -1)
    if trend == "ct":
        time = np.linspace(-1, 1, residuals.shape[-1])
        residuals = residuals - (residuals @ time)[..., None] * (time / (time @ time))
    return np.moveaxis(residuals, -1, axis)


def _prepare(z: Data, trend: Trend) -> tuple[pd.DataFrame, Array, Array]:
    """The checked frame, each series' scale, and the n + 1 partial sums of the scaled residuals, from zero."""
    checks.require_choice("trend", trend, ("c", "ct"))
    frame = checks.as_frame(z)
    if (count := frame.shape[1]) > MAX_SERIES:
        raise DataError(f"The co-trending test takes at most {MAX_SERIES} series, not {count}. Remove some.")
    checks.require_length(frame, max(MIN_OBSERVATIONS, 3 * count), "the co-trending test")
    checks.require_independent(frame, trend)
    values = frame.to_numpy()
    magnitude = np.abs(values).max(axis=0)
    residuals = remove_trend(values / magnitude, trend)
    spread = residuals.std(axis=0)
    return frame, magnitude * spread, np.vstack([np.zeros(count), np.cumsum(residuals / spread, axis=0)])


def _solve(sums: Array, m1: Array, window: int) -> tuple[Array, Array, Array] | None:
    """M2, the rising roots of det(M1 - λ M2) = 0 and their vectors; None if M1 or M2 is singular."""
    means = window_means(sums, window)
    m2 = means.T @ means / (len(sums) - 1)
    try:
        whiten = np.linalg.inv(np.linalg.cholesky(m1))
    except np.linalg.LinAlgError:
        return None
    inverse_roots, vectors = np.linalg.eigh(whiten @ m2 @ whiten.T)
    if inverse_roots[0] < 1e-12 * max(1, inverse_roots[-1]):
        return None
    return m2, 1 / inverse_roots[::-1], whiten.T @ vectors[:, ::-1]


def _decide(statistics: Array, trend: Trend, size: float) -> tuple[Array, int]:
    pvalues = np.array([null.pvalue(value, r, trend) for r, value in enumerate(statistics, 1)])
    return pvalues, chosen_rank(pvalues, size)
