"""Dynamic OLS (Stock and Watson 1993) with I(1) and I(2) regressors and Newey-West errors.

`arch` has DOLS for I(1) regressors only, and importing it would hold a page's first view for seconds.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import chdtrc, chdtri

from .. import periods
from ..errors import DataError
from ..geometry.constraints import Constraints, ConstraintsLike
from ..geometry.design import design
from ..geometry.hypothesis import Beta, Choice, positions, read_coefficients
from ..geometry.quadric import Quadric
from ..geometry.sets import ConfidenceSet
from ..inputs import Array, Data, names, require_between, require_length, require_whole, standardise
from ..text import number, p_equals

MAX_LEADS = 100


@dataclass(frozen=True)
class Wald:
    """A Wald statistic, which is χ²(df) under the null if the regressors are exactly I(1) or I(2) as declared."""

    stat: float
    df: int
    pvalue: float

    def summary(self) -> str:
        return f"Wald statistic: {number(self.stat)} on {self.df} degrees of freedom, {p_equals(self.pvalue)}"


@dataclass(frozen=True, eq=False)
class WaldSet(ConfidenceSet):
    """The coefficients that the DOLS Wald test does not reject: an interval, ellipse or ellipsoid."""

    method = "DOLS"

    def _accepts(self, beta: Array) -> bool:
        return _wald(beta - self.estimate, self.quadric.axes, self.free).pvalue >= 1 - self.level

    def _profile(self, steps: Array, rotation: Array) -> Array:
        return chdtrc(len(self.free), np.minimum(np.abs(steps), 1e100) ** 2)


@dataclass(frozen=True, eq=False)
class Dols:
    """y(t) = a + x(t)'β + Σ γ(j)' Δᵈx(t + j) + e(t), for j from -lags to leads, with d = 2 for the I(2) regressors."""

    #: β, by regressor.
    params: pd.Series
    #: The covariance of β is root @ root.T. (k, free coefficients).
    root: Array
    resid: pd.Series
    constraints: Constraints
    #: The names of the I(2) regressors.
    i2: tuple[str, ...]
    leads: int
    lags: int
    hac_lags: int

    @property
    def cov(self) -> pd.DataFrame:
        return pd.DataFrame(self.root @ self.root.T, index=self.params.index, columns=self.params.index)

    @property
    def std_errors(self) -> pd.Series:
        return pd.Series(np.linalg.norm(self.root, axis=1), index=self.params.index)

    @property
    def nobs(self) -> int:
        return len(self.resid)

    def wald(self, beta: Beta = None) -> Wald:
        """The joint test that the k coefficients equal `beta`, all ones by default."""
        point = read_coefficients(beta, len(self.params))
        if not self.constraints.hold_at(point):
            raise DataError(f"beta breaks the constraints ({self.constraints}). Change beta, or remove them.")
        return _wald(point - self.params.to_numpy(), self.root, self.constraints.free)

    def confidence_set(self, level: float = 0.95) -> WaldSet:
        """The joint set for the free coefficients."""
        level, m = require_between("level", level, 0, 1), len(self.constraints.free)
        estimate = self.params.to_numpy()
        quadric = Quadric(estimate, self.root, np.diag([-chdtri(m, 1 - level), *np.ones(m)]))
        return WaldSet(level, tuple(self.params.index), self.constraints, quadric, estimate)

    def summary(self) -> str:
        lines = [
            f"DOLS of {self.resid.name}, {periods.span(self.resid.index)}, {self.leads} leads, {self.lags} lags, "
            f"Newey-West errors on {self.hac_lags} lags"
        ]
        for name, value, error in zip(self.params.index, self.params, self.std_errors, strict=True):
            lines.append(f"  {name}, I({2 if name in self.i2 else 1}): {number(value)} ({number(error, 3)})")
        return "\n".join(lines + ([f"Constraints: {self.constraints}"] if str(self.constraints) else []))


def dols(
    y: Data,
    x: Data,
    *,
    i2: Choice = None,
    leads: int = 6,
    lags: int = 6,
    hac_lags: int = 6,
    constraints: ConstraintsLike = None,
) -> Dols:
    """Regress y on a constant, x, and leads and lags of the differences of x.

    `i2` gives the regressors to difference twice, by number from 1 or by name. `constraints` restrict the levels'
    coefficients only. The errors are the Bartlett-kernel sandwich, without a degrees-of-freedom correction.
    """
    problem = design(y, x, constraints)
    frame, regressors = problem.frame, problem.regressors
    twice = positions(i2, regressors, "i2")
    leads, lags = require_whole("leads", leads, 0, MAX_LEADS), require_whole("lags", lags, 0, MAX_LEADS)
    first, (k, m) = lags + (2 if twice else 1), problem.axes.shape
    needed = first + leads + k * (leads + lags + 1) + 2 * m + 3
    require_length(frame, needed, f"DOLS with {leads} leads and {lags} lags", "fewer leads and lags")
    rows = slice(first, len(frame) - leads)
    hac_lags = require_whole("The number of Newey-West lags", hac_lags, 0, rows.stop - first - 1)

    controls = _controls(standardise(frame.to_numpy()[:, 1:]), twice, rows, leads, lags)
    levels = problem.columns[rows]
    basis, triangle = np.linalg.qr(levels - controls @ np.linalg.lstsq(controls, levels, rcond=1e-11)[0])
    resid = basis[:, m] * triangle[m, m]
    spread = _newey_west_root(basis[:, :m] * resid[:, None], hac_lags)
    exact = np.abs(np.diag(triangle)).min() < 1e-9 * np.sqrt(len(levels))
    if exact or np.abs(np.diag(spread)).min() < 1e-9 * resid.std():
        raise DataError(
            f"{names(frame)} are collinear once leads and lags of the differences are included. "
            "Remove a series, or use fewer leads and lags."
        )
    solved = problem.axes @ np.linalg.inv(triangle[:m, :m])
    left = frame.to_numpy() @ np.append(1, -problem.constraints.offset)
    unit = np.ptp(left) / np.ptp(problem.columns[:, m])
    return Dols(
        params=pd.Series(problem.constraints.offset + solved @ triangle[:m, m], index=frame.columns[1:]),
        root=solved @ spread,
        resid=pd.Series(resid * unit, index=frame.index[rows], name=frame.columns[0]),
        constraints=problem.constraints,
        i2=tuple(regressors[i] for i in twice),
        leads=leads,
        lags=lags,
        hac_lags=hac_lags,
    )


def _controls(x: Array, twice: tuple[int, ...], rows: slice, leads: int, lags: int) -> Array:
    """A constant, and the differences of each regressor from t - lags to t + leads."""
    blocks = [np.ones((rows.stop - rows.start, 1))]
    for i, column in enumerate(x.T):
        order = 2 if i in twice else 1
        change = np.diff(column, order)[rows.start - lags - order :]
        # The differences of a polynomial trend are constant but for rounding, which must not become a regressor.
        if change.std() > 1e-13:
            blocks.append(np.lib.stride_tricks.sliding_window_view(standardise(change), leads + lags + 1))
    return np.hstack(blocks)


def _newey_west_root(scores: Array, lags: int) -> Array:
    """L with LL' = Σ (1 - |j|/(lags + 1)) Σ s(t) s(t - j)', the mean square of sums over lags + 1 neighbours."""
    totals = np.cumsum(np.pad(scores, ((lags + 1, lags), (0, 0))), axis=0)
    return np.asarray(np.linalg.qr(totals[lags + 1 :] - totals[: -lags - 1], mode="r")).T / np.sqrt(lags + 1)


def _wald(distance: Array, root: Array, free: tuple[int, ...]) -> Wald:
    rows = [i - 1 for i in free]
    stat = float(np.sum(np.clip(np.linalg.solve(root[rows], distance[rows]), -1e150, 1e150) ** 2))
    return Wald(stat, len(free), float(chdtrc(len(free), stat)))
