"""The bounds test of Pesaran, Shin and Smith (2001) for a relation in levels among I(0) and I(1) series.

The bounds are simulated for the sample's length. For one regressor statsmodels gives about those published for two,
and rejects too often.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from itertools import product
from typing import Literal

import numpy as np
import pandas as pd

from .. import text
from .._inputs import Array, Data, checks, periods
from ..errors import DataError
from ..geometry.design import joined
from ..results import HypothesisTest, Part
from ..simulate.runner import replicate
from ._dummies import Dummies, DummiesLike, read_dummies
from ._terms import TRENDS, count_seasons, require_room, restricted_names, restricted_units
from .cointegration import checked
from .trace import POWERS, Regression, Trend, triangle

DRAWS = 10_000
#: The bounds of longer samples differ by less than the simulation's error.
_LONGEST = 250
_SIZES = (0.1, 0.05, 0.01)


@dataclass(frozen=True, eq=False)
class ArdlBounds(HypothesisTest):
    """Δy(t) on y(t-1), x(t-1), lagged Δy, present and lagged Δx, and deterministic terms.

    Attributes
    ----------
    stat, t_stat : float
        The F statistic of all the levels, and the t ratio of y(t-1).
    pvalues, t_pvalues : (float, float)
        Their p-values if every regressor is I(0), and if every one is I(1). `pvalue` is the larger for F.
    bounds : DataFrame
        The critical values of both, at 10%, 5% and 1%.
    long_run, long_run_errors : Series
        The β of y = xβ + any restricted terms, with standard errors by the delta method.
    adjustment : float
        The coefficient of y(t-1).
    regressors_pvalue : float
        Of the null that every long-run coefficient of x is 0, if y does adjust.
    lags : (int, int)
        The lagged differences of y and of x. The model is an ARDL of orders one higher.
    """

    stat: float
    t_stat: float
    pvalues: tuple[float, float]
    t_pvalues: tuple[float, float]
    bounds: pd.DataFrame
    long_run: pd.Series
    long_run_errors: pd.Series
    adjustment: float
    regressors_pvalue: float
    lags: tuple[int, int]
    trend: str
    nobs: int
    gap: pd.Series
    null_hypothesis = "There is no relation in levels."
    _figure = "classic.ardl_gap"

    @property
    def pvalue(self) -> float:
        return max(self.pvalues)

    @property
    def answer(self) -> Literal["relation", "degenerate", "inconclusive", "not shown"]:
        """At 5%. F also rejects if only y's level matters, or only those of x. That is "degenerate"."""
        if min(self.pvalues) > 0.05:
            return "not shown"
        if self.pvalue > 0.05:
            return "inconclusive"
        return "relation" if max(self.t_pvalues) <= 0.05 and self.regressors_pvalue <= 0.05 else "degenerate"

    @property
    def finding(self) -> str:
        low, high = self.bounds.loc["5%"].iloc[:2]
        f, name = f"F = {self.stat:.2f}", self.gap.name
        if self.answer == "not shown":
            return (
                f"The bounds test shows no relation in levels: {f} is below the lower 5% bound, {low:.2f}. "
                "A slow one is easily missed."
            )
        if self.answer == "inconclusive":
            return (
                f"The bounds test is inconclusive: {f} lies between the 5% bounds, {low:.2f} and {high:.2f}, so the "
                "answer depends on whether the regressors are I(0) or I(1)."
            )
        above = f"{f} is above the upper 5% bound, {high:.2f}"
        if self.answer == "relation":
            return f"The bounds test finds a relation in levels: {above}, and the t test agrees."
        if max(self.t_pvalues) > 0.05:
            return f"No relation in levels is shown. {above}, but the t test does not confirm that {name} adjusts."
        return f"No relation in levels is shown. {above}, but {name} may be stationary by itself."

    @property
    def specification(self) -> str:
        return (
            f"ARDL({self.lags[0] + 1}, {self.lags[1] + 1}) of {self.gap.name}, {periods.span(self.gap.index)}. "
            f"{TRENDS[self.trend][0]}, {self.nobs:,} observations after the lags."
        )

    def test_table(self) -> pd.DataFrame:
        """Both statistics, with their 5% bounds and p-values."""
        bounds = self.bounds.loc["5%"].tolist()
        rows = [[self.stat, *bounds[:2], *self.pvalues], [self.t_stat, *bounds[2:], *self.t_pvalues]]
        columns = ["Statistic", "I(0) bound", "I(1) bound", "I(0) p-value", "I(1) p-value"]
        return pd.DataFrame(rows, pd.Index(["F", "t"], name="Test"), columns)

    def coefficient_table(self) -> pd.DataFrame:
        """The long-run coefficients and their standard errors."""
        return pd.DataFrame({"Coefficient": self.long_run, "Standard error": self.long_run_errors}).rename_axis("Term")

    def _parts(self) -> Iterator[Part]:
        yield f"Bounds test, {self.specification}\nNull: {self.null_hypothesis}\n{self.finding}"
        yield self.test_table()
        yield "Long-run coefficients" + (
            "" if self.answer == "relation" else ", which hold only if there is a relation"
        )
        yield self.coefficient_table()


def ardl_bounds(
    y: Data,
    x: Data,
    *,
    lags: int | tuple[int, int] | None = None,
    trend: Trend = "c",
    seasonal: bool | int = False,
    dummies: DummiesLike = None,
    seed: int = 0,
) -> ArdlBounds:
    """Test for a relation in levels, whether the regressors are I(0) or I(1) (Pesaran, Shin and Smith 2001).

    The test assumes that no series is I(2), and that y alone adjusts to a gap.

    Parameters
    ----------
    y : array_like or Series
        The series that adjusts, oldest first.
    x : array_like, Series or DataFrame
        One to five regressors, on the dates of `y`.
    lags : int, (int, int) or None
        Lagged differences of y and of x, from 0. None chooses both by Schwarz's criterion, under the null.
    trend : {"n", "rc", "c", "rt", "ct"}
        The deterministic terms, as in `error_correction`. They are the paper's cases I to V.
    seasonal : bool or int
        Whether to add centred dummies for months or quarters, or the number of seasons.
    dummies : str or list, optional
        As in `error_correction`, such as ``"step:1980-11, impulse:2020Q2"``.
    seed : int
        Seeds the 10,000 samples behind the bounds.

    Returns
    -------
    ArdlBounds
        With `answer`, `stat`, `bounds`, `pvalues` and `long_run`.

    Examples
    --------
    >>> from longrunlab import core
    >>> rates = core.dataset("FEDFUNDS", "TB3MS", start=1960, end=2007)
    >>> test = core.ardl_bounds(rates.iloc[:, 0], rates.iloc[:, 1])
    >>> test.answer, test.long_run.round(1).tolist()
    ('relation', [1.2])
    """
    checks.require_choice("trend", trend, tuple(POWERS))
    seed, frame, orders = checks.require_whole("seed", seed, 0), joined(y, x), _orders(lags)
    seasons, terms = count_seasons(frame, seasonal), read_dummies(dummies, frame.index)
    with checked(frame, max(orders) if orders else None, "the bounds test", seasons):
        size = np.abs(frame.to_numpy()).max(axis=0)
        model = require_room(Regression(frame.to_numpy() / size, max(orders or [0]), trend, seasons, terms))
        orders = orders or _chosen_orders(model)
        model = replace(model, lags=max(orders))
        design = _design(model, orders)
        factor, width = triangle(design), model.levels.shape[1]
    dof = model.nobs - design.shape[1] + 1
    stat, t_stat = _statistics(factor[-width - 1 :, -width - 1 :], dof)
    draws = _null(*_shrunk(model, orders), frame.shape[1], trend, (DRAWS, seed))
    # The t ratio rejects on the left.
    beyond = (1 + np.sum(draws * [1, 1, -1, -1] >= [stat, stat, -t_stat, -t_stat], axis=0)) / (1 + len(draws))
    bounds = [
        [*np.quantile(draws[:, :2], 1 - size, axis=0), *np.quantile(draws[:, 2:], size, axis=0)] for size in _SIZES
    ]
    adjustment, coefficients, root = _long_run(factor[-width - 1 :, -width - 1 :], dof)
    count, units = frame.shape[1], size[0] * np.append(1 / size[1:], restricted_units(model))
    names = checks.distinct([*frame.columns[1:], *restricted_names(model, frame.index)])
    gap = model.levels @ np.append(1, -coefficients)
    gap -= (regular := model.regular_terms()) @ np.linalg.lstsq(regular, gap)[0]
    return ArdlBounds(
        stat=float(stat),
        t_stat=float(t_stat),
        pvalues=(float(beyond[0]), float(beyond[1])),
        t_pvalues=(float(beyond[2]), float(beyond[3])),
        bounds=pd.DataFrame(bounds, [f"{size:.0%}" for size in _SIZES], ["F, I(0)", "F, I(1)", "t, I(0)", "t, I(1)"]),
        long_run=pd.Series(coefficients * units, names),
        long_run_errors=pd.Series(np.linalg.norm(root, axis=1) * units, names),
        adjustment=adjustment,
        regressors_pvalue=_wald_pvalue(coefficients[: count - 1], root[: count - 1], dof),
        lags=orders,
        trend=trend,
        nobs=model.nobs,
        gap=pd.Series(gap * size[0], frame.index, name=frame.columns[0]),
    )


def _orders(lags: int | tuple[int, int] | None) -> tuple[int, int] | None:
    if lags is None:
        return None
    pair = tuple(lags) if isinstance(lags, tuple | list) else (lags, lags)
    if len(pair) != 2:
        raise DataError(
            f"lags must be one number, or one for y and one for x, not {text.counted(len(pair), 'number')}."
        )
    return checks.require_whole("lags", pair[0], 0), checks.require_whole("lags", pair[1], 0)


def _design(model: Regression, orders: tuple[int, int]) -> Array:
    """The short-run regressors, the levels with y's last, and Δy."""
    free, lagged, levels, changes = model.blocks()
    own, others = [each[:, :1] for each in lagged[: orders[0]]], [each[:, 1:] for each in lagged[: orders[1]]]
    return np.hstack([free, changes[:, 1:], *own, *others, levels[:, 1:], levels[:, :1], changes[:, :1]])


def _chosen_orders(model: Regression) -> tuple[int, int]:
    """By Schwarz's criterion, without the levels: lags that were chosen with them flatter them, and double the size."""
    widest = model.widest()
    widest = replace(widest, lags=min(widest.lags, len(model.values) // 15))
    nobs, most, regressors = int(widest.kept.sum()), widest.lags, model.values.shape[1] - 1
    full = triangle(_design(widest, (most, most)))
    own = widest.free_terms.shape[1] + regressors
    others = own + most

    def criterion(orders: tuple[int, int]) -> float:
        columns = np.r_[: own + orders[0], others : others + orders[1] * regressors, len(full) - 1]
        return float(nobs * np.log(triangle(full[:, columns])[-1, -1] ** 2) + np.log(nobs) * len(columns))

    return min(product(range(most + 1), range(most + 1)), key=criterion)


def _statistics(corner: Array, dof: int) -> tuple[Array, Array]:
    """F and t from the corner of a triangular factor that belongs to the levels and Δy, or from a stack of them."""
    noise = np.abs(corner[..., -1, -1]) / np.sqrt(dof)
    explained = corner[..., :-1, -1] / noise[..., None]
    return np.mean(explained**2, axis=-1), explained[..., -1] * np.sign(corner[..., -2, -2])


def _long_run(corner: Array, dof: int) -> tuple[float, Array, Array]:
    """The coefficient of y(t-1), the long-run coefficients, and a root of their covariance."""
    inverse = np.linalg.inv(corner[:-1, :-1])
    *others, own = inverse @ corner[:-1, -1]
    coefficients = -np.array(others) / own
    gradient = np.column_stack([np.eye(len(others)), coefficients]) / own
    return float(own), coefficients, gradient @ inverse * abs(corner[-1, -1]) / np.sqrt(dof)


def _wald_pvalue(coefficients: Array, root: Array, dof: int) -> float:
    from scipy.special import fdtrc

    stat = np.sum(np.linalg.lstsq(root, coefficients)[0] ** 2) / len(coefficients)
    return float(fdtrc(len(coefficients), dof, stat))


def _shrunk(model: Regression, orders: tuple[int, int]) -> tuple[int, tuple[int, int], int, tuple[int, ...]]:
    """The length, lags, seasons and steps of a sample that is no longer than `_LONGEST`, in the same proportions."""
    share = min(_LONGEST / len(model.values), 1)
    own, others = (round(order * share) for order in orders)
    steps = sorted({round(row * share) for row in model.dummies.steps})
    length = round(len(model.values) * share)
    inside = tuple(row for row in steps if max(own, others) + 1 < row < length - 1)
    return length, (own, others), model.seasons if share == 1 else 1, inside


@lru_cache(maxsize=64)
def _null(
    length: int,
    orders: tuple[int, int],
    seasons: int,
    steps: tuple[int, ...],
    count: int,
    trend: str,
    run: tuple[int, int],
) -> Array:
    """F with I(0) and with I(1) regressors, then t with each, if y is a random walk. `run` is (draws, seed)."""
    terms = Regression(np.empty((length, 1)), max(orders), trend, seasons, Dummies(steps=steps))
    return replicate(partial(_draw, terms, orders, count), run[0], seed=run[1], batch=100)


def _draw(terms: Regression, orders: tuple[int, int], count: int, rng: np.random.Generator, draws: int) -> Array:
    lags, length = terms.lags, len(terms.values)
    free, restricted = terms.regular_terms()[lags + 1 :].T, terms.restricted_terms()[lags:-1].T
    free, restricted = (np.broadcast_to(each, (draws, *each.shape)) for each in (free, restricted))
    shocks = rng.standard_normal((draws, count, length))
    walks, results = shocks.cumsum(axis=2), []
    for z in (np.concatenate([walks[:, :1], shocks[:, 1:]], axis=1), walks):
        changes = np.diff(z)
        own = [changes[:, :1, lags - i : length - 1 - i] for i in range(orders[0] + 1)]
        others = [changes[:, 1:, lags - i : length - 1 - i] for i in range(orders[1] + 1)]
        levels = z[..., lags:-1]
        design = np.concatenate([free, *own[1:], *others, restricted, levels[:, 1:], levels[:, :1], own[0]], axis=1)
        size = count + restricted.shape[1] + 1
        corner = np.linalg.cholesky(design @ design.mT).mT[:, -size:, -size:]
        results.append(_statistics(corner, terms.nobs - design.shape[1] + 1))
    return np.column_stack([results[0][0], results[1][0], results[0][1], results[1][1]])
