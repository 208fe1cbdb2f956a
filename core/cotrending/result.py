"""The result of the co-trending test: its statistics, and the vectors that it estimates (Theorem 4)."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from .. import text
from .._inputs import Array, checks, periods
from ..results import Decision, HypothesisTest, Part
from . import null
from .null import Trend

Estimator = Literal["m1", "generalized"]


@dataclass(frozen=True, eq=False)
class Cotrending(HypothesisTest):
    """Rank tests for r = 1..k. Entry r - 1 tests "there are r co-trending vectors" against "there are fewer".

    `rank` is the last r before the first rejection at `size`. `vectors` (k × rank) are the paper's preferred
    estimates, from M1. The partial sums, `m1` and `m2` are those of the series divided by `scale`.
    `stat`, `pvalue` and `null_hypothesis` are those of r = 1.
    """

    _figure = "cotrending.partial_sums"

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
    def stat(self) -> float:
        return float(self.statistics[0])

    @property
    def pvalue(self) -> float:
        return float(self.pvalues[0])

    @property
    def null_hypothesis(self) -> str:
        return f"{'Some combination of ' * (len(self.names) > 1)}{checks.names(self.data)} has no nonlinear trend."

    @property
    def rejects(self) -> Decision:
        """Whether one co-trending vector is rejected at the test's own `size`, as a truth value or a call."""
        return Decision(self.rank == 0, self.rejects_at)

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
        return self._rescaled(window_means(self.partial_sums, self.window), self.data.index[self.window - 1 :])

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

    def _parts(self) -> Iterator[Part]:
        yield f"Co-trending test of {checks.names(self.data)}, {periods.span(self.data.index)}"
        removed = "demeaned" if self.trend == "c" else "detrended"
        yield f"n = {self.nobs}, α = {self.alpha:g}, m = {self.window}, {removed}"
        yield self.table()
        yield f"Null for r = 1: {self.null_hypothesis}\n{self._decision(self.size)}"
        if not self.rank:
            return
        yield (
            f"Co-trending vectors not ruled out at {100 * self.size:g}%: {self.rank}. These critical values seldom "
            "reject in a few hundred observations; cotrending.simulated_null has more power."
        )
        if self.rank == len(self.names):
            yield "The test cannot even rule out that no series has a nonlinear trend."
            return
        yield "Estimates, if there are that many:"
        yield from (f"  {equation}" for equation in self.equations())

    def _brief(self) -> str:
        return f"{super()._brief()}, rank={self.rank}"

    def _rescaled(self, values: Array, index: pd.Index) -> pd.DataFrame:
        return pd.DataFrame(values / np.abs(values).max(axis=0), index, self.data.columns)

    def _solved(self, r: int, estimator: Estimator) -> tuple[Array, list[int]]:
        r = checks.require_whole("r", r, 0, len(self.scale))
        checks.require_choice("estimator", estimator, ("m1", "generalized"))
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


def window_means(sums: Array, window: int) -> Array:
    """Moving averages, from partial sums that start at zero."""
    return (sums[window:] - sums[:-window]) / window
