"""Dynamic OLS (Stock and Watson 1993) with I(1) and I(2) regressors, and Newey-West or adaptive errors.

`arch` has DOLS for I(1) regressors only, and importing it would hold a page's first view for seconds.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import numpy as np
import pandas as pd
from scipy.special import chdtrc, chdtri

from .._inputs import Array, Data, names, periods, require_choice, require_length, require_whole, standardise
from ..errors import DataError
from ..geometry.constraints import Constraints, ConstraintsLike
from ..geometry.design import design
from ..geometry.hypothesis import Beta, Choice, positions, read_coefficients
from ..geometry.quadric import Quadric
from ..geometry.sets import ConfidenceSet, signed
from ..results import HypothesisTest, Part, Result, as_coverage
from ..text import counted, number, p_equals

Errors: TypeAlias = Literal["newey-west", "adaptive"]

MAX_LEADS = 100


@dataclass(frozen=True)
class Wald(HypothesisTest):
    """A Wald statistic, which is χ²(df) under the null if the regressors are exactly I(1) or I(2) as declared."""

    _figure = "results.wald_figure"

    stat: float
    df: int
    pvalue: float
    nobs: int = 0
    null_hypothesis: str = "The coefficients have their hypothesised values."

    def summary(self) -> str:
        return (
            f"Wald statistic: {number(self.stat)} on {counted(self.df, 'degree')} of freedom, "
            f"{p_equals(self.pvalue)}\nNull: {self.null_hypothesis}\n{self._decision()}"
        )


@dataclass(frozen=True, eq=False)
class WaldSet(ConfidenceSet):
    """The coefficients that the DOLS Wald test does not reject: an interval, ellipse or ellipsoid."""

    method = "DOLS"

    def _accepts(self, beta: Array) -> bool:
        return _wald(beta - self.estimate, self.quadric.axes, self.free).pvalue >= 1 - self.level

    def _profile(self, steps: Array, rotation: Array) -> Array:
        return chdtrc(len(self.free), np.minimum(np.abs(steps), 1e100) ** 2)


@dataclass(frozen=True, eq=False)
class Dols(Result):
    """y(t) = a + x(t)'β + Σ γ(j)' Δᵈx(t + j) + e(t), for j from -lags to leads, with d = 2 for the I(2) regressors."""

    _figure = "results.dols_figure"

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
    errors: Errors = "newey-west"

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
        test = _wald(point - self.params.to_numpy(), self.root, self.constraints.free)
        values = ", ".join(f"{signed(value)} on {name}" for name, value in zip(self.params.index, point, strict=True))
        null = f"The coefficient{' is' if len(point) == 1 else 's are'} {values}."
        return replace(test, nobs=self.nobs, null_hypothesis=null)

    def confidence_set(self, level: float = 0.95) -> WaldSet:
        """The joint set for the free coefficients."""
        level, m = as_coverage(level), len(self.constraints.free)
        estimate = self.params.to_numpy()
        quadric = Quadric(estimate, self.root, np.diag([-chdtri(m, 1 - level), *np.ones(m)]))
        return WaldSet(level, tuple(self.params.index), self.constraints, quadric, estimate)

    def _brief(self) -> str:
        return f"params=[{', '.join(map(number, self.params))}], nobs={self.nobs}"

    def _parts(self) -> Iterator[Part]:
        errors = "adaptive errors" if self.errors == "adaptive" else f"Newey-West errors on {self.hac_lags} lags"
        span = periods.span(self.resid.index)
        yield f"DOLS of {self.resid.name}, {span}, {self.leads} leads, {self.lags} lags, {errors}"
        orders = [f"I({2 if name in self.i2 else 1})" for name in self.params.index]
        yield pd.DataFrame({"Taken as": orders, "Coefficient": self.params, "Standard error": self.std_errors})
        if str(self.constraints):
            yield f"Constraints: {self.constraints}"
        yield "The estimates assume that the series are cointegrated. DOLS does not test that."


def dols(
    y: Data,
    x: Data,
    *,
    i2: Choice = None,
    leads: int = 6,
    lags: int = 6,
    hac_lags: int = 6,
    constraints: ConstraintsLike = None,
    errors: Errors = "newey-west",
) -> Dols:
    """Estimate a cointegrating relation by dynamic OLS (Stock and Watson 1993).

    y is regressed on a constant, x, and leads and lags of the differences of x. The standard errors hold only if the
    series are cointegrated.

    Parameters
    ----------
    y : array_like, Series or DataFrame
        The left-hand series, oldest first.
    x : array_like, Series or DataFrame
        The k regressors, a column each, on the dates of `y`.
    i2 : int, str or sequence, optional
        The I(2) regressors, which are differenced twice, by number from 1 or by name.
    leads : int
        The number of leads of the differences.
    lags : int
        The number of lags of the differences.
    hac_lags : int
        The number of Newey-West lags.
    constraints : str or (R, c), optional
        Linear equations in the coefficients b1 to bk, such as ``"b1 = 1; b2 + b3 = 0"``, or a pair for Rβ = c. They
        restrict only the levels.
    errors : {"newey-west", "adaptive"}
        The Bartlett-kernel sandwich without a degrees-of-freedom correction, as in Müller and Watson (2009), is far
        too small if the gap closes slowly. Adaptive errors follow the residual's persistence, and ignore `hac_lags`.

    Returns
    -------
    Dols
        With `params`, `std_errors`, `wald` and `confidence_set`.

    Examples
    --------
    >>> from longrunlab import core
    >>> rates = core.dataset("GS10", "TB3MS", start=1960, end=2019)
    >>> y, x = rates.iloc[:, 0], rates.iloc[:, 1]
    >>> fit = core.dols(y, x)
    >>> fit.params.round(2).tolist()
    [0.87]
    >>> fit.wald(1)
    <Wald: stat=20.7, pvalue=5.359e-06, nobs=707>
    """
    problem = design(y, x, constraints)
    frame, regressors = problem.frame, problem.regressors
    twice = positions(i2, regressors, "i2")
    leads, lags = require_whole("leads", leads, 0, MAX_LEADS), require_whole("lags", lags, 0, MAX_LEADS)
    first, (k, m) = lags + (2 if twice else 1), problem.axes.shape
    needed = first + leads + k * (leads + lags + 1) + 2 * m + 3
    require_length(frame, needed, f"DOLS with {leads} leads and {lags} lags", "fewer leads and lags")
    rows = slice(first, len(frame) - leads)
    require_choice("errors", errors, ("newey-west", "adaptive"))
    most = rows.stop - first - 1 if errors == "newey-west" else None
    hac_lags = require_whole("The number of Newey-West lags", hac_lags, 0, most)

    controls = _controls(standardise(frame.to_numpy()[:, 1:]), twice, rows, leads, lags)
    levels = problem.columns[rows]
    basis, triangle = np.linalg.qr(levels - controls @ np.linalg.lstsq(controls, levels, rcond=1e-11)[0])
    resid = basis[:, m] * triangle[m, m]
    exact = np.abs(np.diag(triangle)).min() < 1e-9 * np.sqrt(len(levels))
    if errors == "adaptive" and not exact:
        spread = _adaptive_root(basis[:, :m], resid, controls.shape[1] + m)
    else:
        spread = _newey_west_root(basis[:, :m] * resid[:, None], hac_lags)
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
        errors=errors,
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


def _adaptive_root(basis: Array, resid: Array, fitted: int) -> Array:
    """L with LL' = the covariance of basis' e, if e is an autoregression whose shocks may change in size.

    Each shock lives on in later errors, so it is weighted by the regressors that follow it.
    """
    from scipy.signal import lfilter

    length, count = basis.shape
    polynomial = np.append(1, -_autoregression(resid, count))
    shocks = lfilter(polynomial, 1, resid)
    # The first residual stands for all the shocks before the sample.
    weights = lfilter([1], polynomial, basis[::-1], axis=0)[::-1]
    shocks[0] = resid.std()
    shocks[1 : len(polynomial) - 1] = shocks[len(polynomial) - 1 :].std()
    return _newey_west_root(weights * shocks[:, None], 0) * np.sqrt(length / (length - fitted))


def _autoregression(resid: Array, regressors: int) -> Array:
    """The coefficients at the order that Hannan and Quinn's criterion picks, with their sum corrected for bias."""
    most = max(min(int(12 * (len(resid) / 100) ** 0.25), len(resid) // 8, 24), 1)
    window = np.lib.stride_tricks.sliding_window_view(resid, most + 1)
    factor = np.asarray(np.linalg.qr(np.column_stack([window[:, -2::-1], window[:, -1]]), mode="r"))
    length = len(window)
    squares = np.maximum(np.cumsum(factor[::-1, -1] ** 2)[::-1][1:], 1e-300)
    order = 1 + int(np.argmin(length * np.log(squares) + 2 * np.log(np.log(max(length, 3))) * np.arange(len(squares))))
    coefficients = np.linalg.lstsq(factor[:order, :order], factor[:order, -1])[0]
    # A fitted mean lowers a root ρ by (1 + 3ρ) / n, and each fitted trend by about (1 + ρ) / n more.
    root = float(np.clip(np.abs(largest := max(np.roots([1, *-coefficients]), key=abs)), 1e-3, None))
    bias = (1 + 3 * root + regressors * (1 + root)) / length if largest.real > 0 else 0
    return coefficients * (min(root + bias, 1) / root) ** np.arange(1, order + 1)


def _wald(distance: Array, root: Array, free: tuple[int, ...]) -> Wald:
    rows = [i - 1 for i in free]
    stat = float(np.sum(np.clip(np.linalg.solve(root[rows], distance[rows]), -1e150, 1e150) ** 2))
    return Wald(stat, len(free), float(chdtrc(len(free), stat)))
