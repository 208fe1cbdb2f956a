"""Aoki's two steps: a trend model of the data, then a cycle model of its residuals."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from itertools import islice
from typing import Any, Literal

import numpy as np
import pandas as pd

from .._inputs import Array, Data, names, periods, require_whole
from ..errors import DataError, InfeasibleError
from ..results import Result
from .hankel import Failure, Hankel
from .model import LAGS_LIMIT, ORDER_LIMIT, Model, checked, fitted, system_tables
from .system import System

Step = Literal["trend", "cycle"]

_SUGGESTIONS = 3
_TRENDS_TRIED = 12
_UNEVEN_SPREAD = 10.0


@dataclass(frozen=True)
class Settings:
    """K (lags) and n (order) of both steps."""

    trend_lags: int
    trend_order: int
    cycle_lags: int
    cycle_order: int

    def as_dict(self) -> dict[str, Any]:
        """The keyword arguments of `two_step`."""
        return asdict(self)

    def __str__(self) -> str:
        return (
            f"trend K = {self.trend_lags}, n = {self.trend_order}; cycle K = {self.cycle_lags}, n = {self.cycle_order}"
        )


@dataclass(frozen=True, eq=False)
class TwoStep(Result):
    """``y = mean + C₁τ + u`` (`trend`) and ``u = mean + C₂x + e`` (`cycle`)."""

    data: pd.DataFrame
    trend: Model
    cycle: Model
    standardise: bool
    drop_last: bool = False
    _figure = "statespace.trend"

    @property
    def settings(self) -> Settings:
        """K and n of both steps."""
        return Settings(self.trend.lags, self.trend.order, self.cycle.lags, self.cycle.order)

    @property
    def joint(self) -> System:
        """The system for the state (τ, x): ``A = [[A₁, B₁C₂], [0, A₂]]``, ``B = [B₁; B₂]``, ``C = [C₁, C₂]``."""
        trend, cycle = self.trend, self.cycle
        dynamics = np.block([[trend.A, trend.B @ cycle.C], [np.zeros((cycle.order, trend.order)), cycle.A]])
        return System(dynamics, np.vstack([trend.B, cycle.B]), np.hstack([trend.C, cycle.C]), cycle.innovation_cov)

    def decomposition(self, series: str | None = None) -> pd.DataFrame:
        """One series (the first by default) as Data = Trend + Cycle + Innovation, from the third date on."""
        i = position(self.data.columns, series)
        data = self.data.iloc[2:, i].to_numpy()
        u, e = self.trend.residuals.iloc[1:, i].to_numpy(), self.cycle.residuals.iloc[:, i].to_numpy()
        return pd.DataFrame({"Data": data, "Trend": data - u, "Cycle": u - e, "Innovation": e}, self.data.index[2:])

    def tables(self) -> dict[str, pd.DataFrame]:
        """The joint system's A, B, C and Δ with labelled rows and columns, by title."""
        states = [*self.trend.states.columns, *self.cycle.states.columns]
        return system_tables(self.joint, states, list(self.data.columns))

    def summary(self) -> str:
        """Both steps in a few lines."""
        return (
            f"Aoki's two-step model of {names(self.data)}, {periods.span(self.data.index)}\n"
            f"Trend: {self.trend.summary()}\nCycle: {self.cycle.summary()}"
        )


@dataclass(frozen=True, eq=False)
class Attempt(Result):
    """As much of the two-step model as exists at some settings.

    If a step fails, `failed` names it, `failure` holds the cause and any rejected A and C, `reason` says it in a
    sentence, and `nearest` lists up to three settings at which both steps work, nearest first. Step two has no
    input, and so no singular values, when step one fails.
    """

    data: pd.DataFrame
    settings: Settings
    standardise: bool
    trend_singular_values: Array
    cycle_singular_values: Array | None = None
    trend: Model | None = None
    cycle: Model | None = None
    failed: Step | None = None
    failure: Failure | None = None
    reason: str = ""
    nearest: tuple[Settings, ...] = ()
    drop_last: bool = False
    _figure = "statespace.trend"

    @property
    def result(self) -> TwoStep | None:
        """The whole model, if both steps worked."""
        if self.trend is None or self.cycle is None:
            return None
        return TwoStep(self.data, self.trend, self.cycle, self.standardise, self.drop_last)

    @property
    def notes(self) -> tuple[str, ...]:
        """Cautions about the data that apply at any settings."""
        spread = self.data.to_numpy().std(axis=0)
        if self.standardise or spread.max() <= _UNEVEN_SPREAD * spread.min():
            return ()
        large, small = self.data.columns[spread.argmax()], self.data.columns[spread.argmin()]
        return (
            f"{large} varies {spread.max() / spread.min():,.3g} times as much as {small}, so it dominates the singular "
            "values. Standardise the series, or put them in comparable units such as logs.",
        )

    def summary(self) -> str:
        """The model, or what step one found, the reason for the failure and the remedy."""
        if result := self.result:
            return result.summary()
        return (f"Trend: {self.trend.summary()}\n" if self.trend else "") + _complaint(self)

    def _brief(self) -> str:
        return self.reason or super()._brief()


def two_step(
    y: Data,
    *,
    trend_lags: int = 2,
    trend_order: int = 1,
    cycle_lags: int = 7,
    cycle_order: int = 4,
    standardise: bool = False,
    drop_last: bool = False,
) -> TwoStep:
    """Fit a trend model to one or several series, then a cycle model to its residuals.

    This is the method of Aoki (1987). It describes the series, and tests no null hypothesis.

    Parameters
    ----------
    y : Series, DataFrame or array
        One or several series, at least 20 observations. Each step demeans its input, and no logs are taken.
    trend_lags, cycle_lags : int
        K of each step: how many past and future values enter its Hankel matrix.
    trend_order, cycle_order : int
        n of each step: its number of states, at most K times the number of series.
    standardise : bool
        Give each series unit variance in the decomposition, so that none dominates through its units. The matrices
        are in the data's units either way.
    drop_last : bool
        Leave the last observation out of the autocovariance sums, in both steps. It still counts in the mean and the
        divisor. The paper does not say so, but its numbers come out this way.

    Returns
    -------
    TwoStep
        The `trend` and `cycle` models, their `joint` system and each series' `decomposition()`.

    Raises
    ------
    InfeasibleError
        If either step has no valid model. The message names the nearest settings that work.

    Examples
    --------
    >>> import numpy as np
    >>> from longrunlab import core
    >>> gnp = np.log(core.load("GNPC96")["1947Q1":"1986Q2"])
    >>> round(core.two_step(gnp, drop_last=True).trend.A.item(), 3)
    0.979
    """
    attempt = try_two_step(
        y,
        trend_lags=trend_lags,
        trend_order=trend_order,
        cycle_lags=cycle_lags,
        cycle_order=cycle_order,
        standardise=standardise,
        drop_last=drop_last,
    )
    if (result := attempt.result) is None:
        raise InfeasibleError(_complaint(attempt))
    return result


def try_two_step(
    y: Data,
    *,
    trend_lags: int = 2,
    trend_order: int = 1,
    cycle_lags: int = 7,
    cycle_order: int = 4,
    standardise: bool = False,
    drop_last: bool = False,
) -> Attempt:
    """Like `two_step`, but an infeasible step is described instead of raised. Bad data still raise `DataError`.

    Parameters
    ----------
    y, trend_lags, trend_order, cycle_lags, cycle_order, standardise, drop_last
        As in `two_step`.

    Returns
    -------
    Attempt
        The steps that worked, the `reason` for a failure and the `nearest` settings that work.

    Examples
    --------
    >>> from longrunlab import core
    >>> core.statespace.try_two_step(core.load("UNRATE"), trend_lags=1, trend_order=2).failure.cause
    'rank'
    """
    frame = checked(y, standardise, drop_last)
    settings = Settings(
        require_whole("trend_lags", trend_lags, 1, LAGS_LIMIT),
        require_whole("trend_order", trend_order, 1, ORDER_LIMIT),
        require_whole("cycle_lags", cycle_lags, 1, LAGS_LIMIT),
        require_whole("cycle_order", cycle_order, 1, ORDER_LIMIT),
    )
    first = Hankel(frame.to_numpy(), standardise, drop_last)
    attempt = Attempt(
        frame, settings, standardise, first.singular_values(settings.trend_lags), drop_last=first.drop_last
    )
    system = first.solve(settings.trend_lags, settings.trend_order)
    if isinstance(system, Failure):
        return _failed(attempt, "trend", system, _other_trends(attempt, first))

    trend = fitted(frame, first, settings.trend_lags, system, "Trend")
    second = Hankel(trend.residuals.to_numpy(), standardise, drop_last)
    attempt = replace(attempt, trend=trend, cycle_singular_values=second.singular_values(settings.cycle_lags))
    system = second.solve(settings.cycle_lags, settings.cycle_order)
    if isinstance(system, Failure):
        attempt = _failed(attempt, "cycle", system, _other_cycles(settings, second))
        return attempt if attempt.nearest else _failed(attempt, "cycle", system, _other_trends(attempt, first))
    return replace(attempt, cycle=fitted(trend.residuals, second, settings.cycle_lags, system, "Cycle"))


def position(columns: pd.Index, series: str | None) -> int:
    """The place of a series given by name; None is the first."""
    labels = list(columns)
    if series is not None and series not in labels:
        raise DataError(f"There is no series {series!r}. Choose one of {', '.join(labels)}.")
    return 0 if series is None else labels.index(series)


def _other_cycles(settings: Settings, hankel: Hankel) -> Iterator[Settings]:
    for lags, system in hankel.working(settings.cycle_lags, settings.cycle_order):
        yield replace(settings, cycle_lags=lags, cycle_order=system.order)


def _other_trends(attempt: Attempt, hankel: Hankel) -> Iterator[Settings]:
    """The nearest trend settings that work, each with the nearest cycle settings that work after it."""
    settings = attempt.settings
    for lags, system in islice(hankel.working(settings.trend_lags, settings.trend_order), _TRENDS_TRIED):
        residuals = fitted(attempt.data, hankel, lags, system, "Trend").residuals.to_numpy()
        moved = replace(settings, trend_lags=lags, trend_order=system.order)
        yield from islice(_other_cycles(moved, Hankel(residuals, attempt.standardise, attempt.drop_last)), 1)


def _failed(attempt: Attempt, step: Step, failure: Failure, working: Iterator[Settings]) -> Attempt:
    values = attempt.settings.as_dict()
    reason = (
        f"Step {'one' if step == 'trend' else 'two'}, the {step} model of {names(attempt.data)}, cannot be fitted with "
        f"K = {values[f'{step}_lags']}, n = {values[f'{step}_order']}: {failure.reason}."
    )
    return replace(attempt, failed=step, failure=failure, reason=reason, nearest=tuple(islice(working, _SUGGESTIONS)))


def _complaint(attempt: Attempt) -> str:
    if not attempt.nearest:
        return f"{attempt.reason} No nearby settings work either. Try another sample or transform."
    keywords = ", ".join(f"{name}={value}" for name, value in attempt.nearest[0].as_dict().items())
    return f"{attempt.reason} The nearest settings that work are {keywords}."
