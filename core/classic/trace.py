"""Johansen's reduced-rank regression: its regressors, the choice of lags, the trace statistics and their p-values.

statsmodels' `coint_johansen` has no restricted terms and no p-values, and without lags it regresses each change on the
level of the same date. The statistics here come from one QR factorisation, which also reveals a singular design.
"""

import json
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Literal, TypeAlias

import numpy as np

from .._inputs.arrays import Array, r_factor
from ..caching import cached_property
from ._dummies import Dummies

Trend: TypeAlias = Literal["n", "rc", "c", "rt", "ct"]

#: For each case, the powers of time that enter freely and those that enter the relations only.
POWERS: dict[str, tuple[tuple[int, ...], tuple[int, ...]]] = {
    "n": ((), ()),
    "rc": ((), (0,)),
    "c": ((0,), ()),
    "rt": ((0,), (1,)),
    "ct": ((0, 1), ()),
}
MOMENTS = Path(__file__).with_name("johansen_moments.json")
MAX_LAGS = 12
#: With fewer observations a series, a criterion often overlooks autocorrelation, and the tests then reject too often.
_ENOUGH_FOR_NO_LAGS = 50


@dataclass(frozen=True, eq=False)
class Regression:
    """Δz(t) on z(t-1), `lags` lagged differences, the terms of `trend`, `seasons` seasons, and any other `dummies`.

    A singular design raises `ArithmeticError` when it is first factorised.
    """

    values: Array
    lags: int
    trend: str = "c"
    seasons: int = 1
    dummies: Dummies = field(default_factory=Dummies)

    @property
    def nobs(self) -> int:
        return len(self.values) - self.lags - 1

    def regular_terms(self, ahead: int = 0) -> Array:
        """The free powers of time and the centred seasonal dummies, at every date and `ahead` more."""
        seasonal = np.eye(self.seasons)[np.arange(len(self.values) + ahead) % self.seasons, 1:] - 1 / self.seasons
        return np.hstack([self._powers(POWERS[self.trend][0], ahead), seasonal])

    def restricted_terms(self, ahead: int = 0) -> Array:
        """The terms that enter the relations only: any power of time, then the steps."""
        return np.hstack([self._powers(POWERS[self.trend][1], ahead), self.dummies.shifts(len(self.values) + ahead)])

    @cached_property
    def freed(self) -> list[int]:
        """The rows that have an impulse of their own."""
        return self.dummies.freed(self.lags, len(self.values))

    @cached_property
    def kept(self) -> np.ndarray:
        """Which of the dates that are used have no impulse."""
        return ~np.isin(np.arange(self.lags + 1, len(self.values)), self.freed)

    @cached_property
    def free_terms(self) -> Array:
        """The unrestricted terms at every date: the regular ones, any outside regressors, then the impulses."""
        length = len(self.values)
        impulses = np.arange(length)[:, None] == np.array(self.freed)
        return np.hstack([self.regular_terms(), self.dummies.outside(length), impulses])

    @cached_property
    def levels(self) -> Array:
        """What a relation combines, at every date: the series, then any restricted term."""
        return np.hstack([self.values, self.restricted_terms()])

    @property
    def dof(self) -> int:
        """Observations less the coefficients of one unrestricted equation."""
        return self.nobs - self.free_terms.shape[1] - self.levels.shape[1] - self.lags * self.values.shape[1]

    @property
    def has_room(self) -> bool:
        """Whether the dummies leave enough dates, and can be told from each other on those."""
        if not self.freed and not self.dummies.move_the_limit:
            return True
        length, count = self.values.shape
        free = np.hstack([self.regular_terms(), self.dummies.outside(length)])[self.lags + 1 :]
        terms = np.hstack([free, self.restricted_terms()[self.lags : -1]])[self.kept]
        return self.dof >= count + 10 and (not terms.size or np.linalg.matrix_rank(terms, rtol=1e-8) == terms.shape[1])

    def blocks(self) -> tuple[Array, list[Array], Array, Array]:
        """The free terms, each lagged difference, the lagged levels and the changes, on the dates that are used."""
        changes, lags = np.diff(self.values, axis=0), self.lags
        lagged = [changes[lags - i : len(changes) - i] for i in range(1, lags + 1)]
        return self.free_terms[lags + 1 :], lagged, self.levels[lags:-1], changes[lags:]

    @cached_property
    def partialled(self) -> tuple[Array, Array]:
        """Small matrices with the cross products of the levels and the changes, net of the other regressors."""
        free, lagged, levels, changes = self.blocks()
        width = levels.shape[1]
        size = width + changes.shape[1]
        corner = triangle(np.hstack([free, *lagged, levels, changes]))[-size:, -size:]
        return corner[:, :width], corner[:, width:]

    @cached_property
    def canonical(self) -> tuple[Array, Array]:
        """Johansen's eigenvalues, largest first, and the eigenvectors in columns."""
        return canonical(*self.partialled)

    @property
    def trace(self) -> Array:
        """The trace statistic for each rank from 0."""
        return -self.nobs * np.cumsum(np.log1p(-self.canonical[0])[::-1])[::-1]

    @property
    def max_eigen(self) -> Array:
        """The largest-eigenvalue statistic, of each rank against the next."""
        return -self.nobs * np.log1p(-self.canonical[0])

    @cached_property
    def drift(self) -> bool:
        """Whether some series' mean change is significant at 1%.

        The variance comes from the slowest cosines (Lazarus, Lewis, Stock and Watson 2018), so that neither seasons
        nor autocorrelation distort it.
        """
        from scipy.fft import dct
        from scipy.special import stdtrit

        changes = np.diff(self.values, axis=0)
        if jumps := self.dummies.freed(0, len(self.values)):
            changes[np.array(jumps) - 1] = np.median(changes, axis=0)
        count = max(round(0.4 * len(changes) ** (2 / 3)), 4)
        mean, *cosines = dct(changes, axis=0, norm="ortho")[: count + 1]
        return bool((np.abs(mean) > stdtrit(count, 0.995) * np.sqrt(np.mean(np.square(cosines), axis=0))).any())

    @property
    def pvalues(self) -> Array:
        """For each rank, with Reinsel and Ahn's correction: degrees of freedom stand in for the observations."""
        return self.limit_pvalues(self.trace * self.dof / self.nobs)

    @property
    def max_eigen_pvalues(self) -> Array:
        return self.limit_pvalues(self.max_eigen * self.dof / self.nobs, largest=True)

    def limit_pvalues(self, stats: Array, *, largest: bool = False) -> Array:
        """The limit law's p-value of a trace, or `largest`-eigenvalue, statistic for each rank. Steps void it."""
        law = self.trend if self.trend != "c" else "drift" if self.drift else "no drift"
        if largest:
            law = f"largest, {law}"
        return np.array([limit_pvalue(stat, len(stats) - rank, law) for rank, stat in enumerate(stats)])

    def widest(self, least: int = 0) -> "Regression":
        """The regression with the most lags that a criterion may choose."""
        length, count = self.values.shape
        # Each equation keeps about two observations in three as degrees of freedom, or the criterion breaks down.
        most = min(MAX_LAGS, int(12 * (length / 100) ** 0.25), (length - self.seasons + 1) // (3 * count) - 1)
        while most > least and length < needed(count, most, self.seasons):
            most -= 1
        widest = replace(self, lags=max(most, least))
        # Each lag widens the dummies' reach, which must not swallow the sample.
        while widest.lags and not (widest.has_room and (widest.lags <= least or len(widest.freed) <= length / 4)):
            widest = replace(self, lags=widest.lags - 1)
        return widest

    @property
    def volatility(self) -> Array:
        """A column of the typical size of the changes around each date that is used, over a tenth of the sample."""
        changes, kept = self.blocks()[3], self.kept
        squares = np.sum(np.linalg.qr((changes - changes[kept].mean(axis=0)) * kept[:, None]).Q ** 2, axis=1)
        reach = max(len(squares) // 20, 5)
        totals = np.cumsum(np.pad(np.where(kept, squares, squares.mean()), (reach + 1, reach), mode="symmetric"))
        local = (totals[2 * reach + 1 :] - totals[: -2 * reach - 1]) / (2 * reach + 1)
        # A rate that is held for years must not get all the weight.
        return np.sqrt(np.maximum(local, squares.mean() / 100))[:, None]

    def with_chosen_lags(self, *, weighted: bool = False) -> "Regression":
        """The regression at the lags that minimise Hannan and Quinn's criterion on a common sample.

        Unless the dates are `weighted` by their `volatility`, a turbulent stretch buys lags that only fit its noise.
        """
        length, count = self.values.shape
        least = int(length < _ENOUGH_FOR_NO_LAGS * count)
        widest = self.widest(least)
        free, lagged, levels, changes = widest.blocks()
        # The regressors are nested, so the rows below those of a model hold the cross products of its residuals.
        design = np.hstack([free, levels, *lagged, changes]) / (widest.volatility if weighted else 1)
        factor = triangle(design)[free.shape[1] + levels.shape[1] :, -count:]
        nobs = widest.nobs - len(widest.freed)
        penalty = 2 * np.log(np.log(nobs)) * count**2 / nobs
        scores = {
            lags: 2 * np.log(np.linalg.svd(factor[count * lags :], compute_uv=False)).sum() + penalty * lags
            for lags in range(min(least, widest.lags), widest.lags + 1)
        }
        return replace(self, lags=min(scores, key=scores.__getitem__))

    def _powers(self, powers: tuple[int, ...], ahead: int) -> Array:
        """Time runs from 0 to 1, which keeps the columns of one size."""
        return (np.arange(len(self.values) + ahead) / (len(self.values) - 1))[:, None] ** np.array(powers)


def needed(series: int, lags: int, seasons: int = 1) -> int:
    """The shortest sample on which the tests run."""
    return (series + 1) * (lags + 1) + seasons + 19


def triangle(design: Array) -> Array:
    """R of the QR factorisation. Raises `ArithmeticError` if a column is a linear function of those before it."""
    factor = r_factor(design)
    if (np.abs(np.diag(factor)) <= 1e-9 * np.linalg.norm(factor, axis=0)).any():
        raise ArithmeticError("singular design")
    return factor


def canonical(levels: Array, changes: Array) -> tuple[Array, Array]:
    """Squared canonical correlations, largest first, and the combinations of `levels` that attain them."""
    basis, factor = np.linalg.qr(levels)
    directions, correlations, _ = np.linalg.svd(basis.T @ np.linalg.qr(changes).Q, full_matrices=False)
    return np.minimum(correlations**2, 1 - 1e-16), np.linalg.solve(factor, directions)


def limit_pvalue(stat: float, trends: int, law: str) -> float:
    """The tail of a gamma law with the limit's mean and variance, from scripts/johansen_moments.py."""
    from scipy.special import gammaincc

    mean, variance = _moments()[law][str(trends)]
    return float(gammaincc(mean**2 / variance, stat * mean / variance))


@cache
def _moments() -> dict[str, dict[str, list[float]]]:
    return json.loads(MOMENTS.read_text(encoding="utf-8"))
