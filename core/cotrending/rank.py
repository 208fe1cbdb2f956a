"""How many co-trending vectors there are (Theorem 1), and their estimates (Theorem 4).

With e(t) the demeaned or detrended series and m = [n^α]:

    F̂(t/n) = Σ e(1..t) / n        F̂′(t/n) = mean of e(t-m+1..t)
    M1 = Σ F̂ F̂' / n               M2 = Σ F̂′ F̂′' / n, over the n - m + 1 full windows

The statistic for r vectors is n^(1-α) times the r-th smallest root of det(M1 - λ M2) = 0.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from .. import inputs, periods, text
from ..errors import DataError
from ..inputs import Array, Data
from . import null
from .null import Trend

Estimator = Literal["m1", "generalized"]

MAX_SERIES = null.MAX_RANK
MIN_OBSERVATIONS = 20


@dataclass(frozen=True, eq=False)
class Cotrending:
    """Rank tests for r = 1..k. Entry r - 1 tests "there are r co-trending vectors" against "there are fewer".

    `rank` is the last r before the first rejection at `size`. `vectors` (k × rank) are the paper's preferred
    estimates, from M1. The partial sums, `m1` and `m2` are those of the series divided by `scale`.
    """

    data: pd.DataFrame
    alpha: float
    trend: Trend
    size: float
    window: int
    eigenvalues: Array
    statistics: Array
    pvalues: Array
    rank: int
    scale: Array
    partial_sums: Array
    m1: Array
    m2: Array
    directions: Array

    @property
    def names(self) -> list[str]:
        return list(self.data.columns)

    @property
    def nobs(self) -> int:
        return len(self.data)

    @property
    def factor(self) -> float:
        """n^(1-α), which turns an eigenvalue into a statistic."""
        return float(self.nobs ** (1 - self.alpha))

    @property
    def vectors(self) -> Array:
        return self.estimate(self.rank)

    @property
    def generalized_vectors(self) -> Array:
        """All k generalized eigenvectors in the series' units, smallest root first, each with largest entry 1."""
        raw = self.directions / self.scale[:, None]
        return raw / raw[np.abs(raw).argmax(axis=0), np.arange(len(raw))]

    def estimate(self, r: int, estimator: Estimator = "m1") -> Array:
        """A k × r basis of the co-trending space, solved for the first r series (later ones, if those drop out).

        "m1" uses M1's eigenvectors, which depend on the series' units; "generalized" is free of units.
        """
        return self._solved(r, estimator)[0]

    def equations(self, r: int | None = None, estimator: Estimator = "m1") -> list[str]:
        """The estimated relations in the series' names: ``trend in a = 0.75 × trend in b``."""
        basis, leads = self._solved(self.rank if r is None else r, estimator)
        others = [i for i in range(len(basis)) if i not in leads]
        labels = [f"trend in {self.names[i]}" for i in others]
        return [
            f"trend in {self.names[lead]} = {text.combination(-vector[others], labels)}"
            for lead, vector in zip(leads, basis.T, strict=True)
        ]

    def rescaled_f(self) -> pd.DataFrame:
        """F̂, each component divided by its largest absolute value."""
        return self._rescaled(self.partial_sums[1:], self.data.index)

    def rescaled_f_prime(self) -> pd.DataFrame:
        """F̂′ likewise, dated at each window's last observation."""
        return self._rescaled(_window_means(self.partial_sums, self.window), self.data.index[self.window - 1 :])

    def table(self) -> pd.DataFrame:
        """The layout of the paper's Tables 3 and 4, with p-values."""
        ranks = range(1, len(self.statistics) + 1)
        columns = {
            "Statistic": self.statistics,
            "10% critical value": [null.critical_value(r, 0.10, self.trend) for r in ranks],
            "5% critical value": [null.critical_value(r, 0.05, self.trend) for r in ranks],
            "p-value": self.pvalues,
            f"At {100 * self.size:g}%": np.where(self.pvalues < self.size, "rejected", "not rejected"),
        }
        return pd.DataFrame(columns, pd.Index(ranks, name="Null: r vectors"))

    def summary(self) -> str:
        return "\n".join(
            [
                f"Co-trending test of {inputs.names(self.data)}, {periods.span(self.data.index)}",
                f"n = {self.nobs}, α = {self.alpha:g}, m = {self.window}, "
                + ("demeaned" if self.trend == "c" else "detrended"),
                self.table().to_string(float_format=text.number),
                f"Co-trending vectors: {self.rank}",
                *self.equations(),
            ]
        )

    def _rescaled(self, values: Array, index: pd.Index) -> pd.DataFrame:
        return pd.DataFrame(values / np.abs(values).max(axis=0), index, self.data.columns)

    def _solved(self, r: int, estimator: Estimator) -> tuple[Array, list[int]]:
        r = inputs.require_whole("r", r, 0, len(self.scale))
        inputs.require_choice("estimator", estimator, ("m1", "generalized"))
        relative = (self.scale / self.scale.max())[:, None]
        if estimator == "generalized":
            basis = self.directions[:, :r]
        else:
            # M1's smallest eigenvectors are the leading singular vectors of a factor of its inverse. Taking them
            # from there keeps their accuracy when the series' units differ by many orders of magnitude.
            factor = np.linalg.inv(np.linalg.cholesky(self.m1)).T
            basis = factor @ np.linalg.svd(factor / relative * relative.min())[2][:r].T
        basis = np.linalg.qr(basis)[0]
        leads: list[int] = []
        for i in range(len(basis)):
            if len(leads) < r and np.linalg.matrix_rank(basis[[*leads, i]], tol=1e-8) > len(leads):
                leads.append(i)
        solved = basis @ np.linalg.inv(basis[leads]) / relative * relative[leads].T
        solved[leads] = np.eye(r)
        return solved, leads


def cotrend(z: Data, *, alpha: float = 0.5, trend: Trend = "c", size: float = 0.05) -> Cotrending:
    """Test how many linear combinations of `z` (n × k, k ≤ 12) are free of nonlinear trend.

    `trend` is "c" to demean or "ct" to detrend. `alpha` sets the window m = [n^α]. `size` chooses the rank.
    """
    alpha = inputs.require_between("alpha", alpha, 0, 1)
    size = inputs.require_between("size", size, 0, 1)
    frame, scale, sums = _prepare(z, trend)
    m1 = sums.T @ sums / len(frame) ** 3
    window = window_length(len(frame), alpha)
    solution = _solve(sums, m1, window)
    if solution is None:
        raise DataError(
            f"With α = {alpha:g} the window holds {window} of the {len(frame)} observations, and the moving "
            f"averages of {inputs.names(frame)} are constant or collinear. Choose another α or a longer sample."
        )
    m2, roots, directions = solution
    statistics = len(frame) ** (1 - alpha) * roots
    pvalues, rank = _decide(statistics, trend, size)
    return Cotrending(
        frame, alpha, trend, size, window, roots, statistics, pvalues, rank, scale, sums, m1, m2, directions
    )


def alpha_sensitivity(z: Data, alphas: Array | None = None, *, trend: Trend = "c", size: float = 0.05) -> pd.DataFrame:
    """Statistics (columns 1..k) and chosen "rank" for each α, by default 0.10 to 0.90. An infeasible α has no row."""
    frame, _, sums = _prepare(z, trend)
    m1 = sums.T @ sums / len(frame) ** 3
    rows = {}
    for alpha in np.arange(10, 91) / 100 if alphas is None else alphas:
        window = window_length(len(frame), inputs.require_between("alpha", alpha, 0, 1))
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
    inputs.require_choice("trend", trend, ("c", "ct"))
    frame = inputs.as_frame(z)
    if (count := frame.shape[1]) > MAX_SERIES:
        raise DataError(f"The co-trending test takes at most {MAX_SERIES} series, not {count}. Remove some.")
    inputs.require_length(frame, max(MIN_OBSERVATIONS, 3 * count), "the co-trending test")
    inputs.require_independent(frame, trend)
    values = frame.to_numpy()
    magnitude = np.abs(values).max(axis=0)
    residuals = remove_trend(values / magnitude, trend)
    spread = residuals.std(axis=0)
    return frame, magnitude * spread, np.vstack([np.zeros(count), np.cumsum(residuals / spread, axis=0)])


def _window_means(sums: Array, window: int) -> Array:
    return (sums[window:] - sums[:-window]) / window


def _solve(sums: Array, m1: Array, window: int) -> tuple[Array, Array, Array] | None:
    """M2, the rising roots of det(M1 - λ M2) = 0 and their vectors; None if M1 or M2 is singular."""
    means = _window_means(sums, window)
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
