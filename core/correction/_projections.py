"""Forecasts and impulse responses, with bands from a bootstrap that estimates the whole model anew."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from .. import text
from .._inputs import Array, Data, checks, periods
from ..errors import DataError
from ..results import Part, Result, as_coverage
from ..simulate.runner import replicate
from ._fit import Fit, regular_part
from ._resampling import batch_size, factors, in_levels, reduced_rank

DRAWS, MAX_HORIZON = 999, 1000


@dataclass(frozen=True, eq=False)
class Forecast(Result):
    """`mean`, `lower` and `upper` have a column a series; `gap`, `gap_lower` and `gap_upper` one a relation.

    The bands allow for future shocks and for the coefficients' errors. They take the rank and lags as known, and
    future shocks to be like the sample's, outliers aside.
    """

    mean: pd.DataFrame
    gap: pd.DataFrame
    level: float
    #: The series and their gaps up to the forecast.
    history: pd.DataFrame
    gap_history: pd.DataFrame
    #: Simulated forecast errors of the series, then of the gaps. (draws, dates, columns).
    _errors: Array
    _figure = "_projections.fan"

    def band(self, level: float, *, gap: bool = False) -> tuple[pd.DataFrame, pd.DataFrame]:
        """The lower and upper ends at any level, for the series or for the gaps."""
        count, tail = self.mean.shape[1], (1 - as_coverage(level)) / 2
        centre, errors = (self.gap, self._errors[..., count:]) if gap else (self.mean, self._errors[..., :count])
        if not errors.size:
            return centre, centre
        low, high = np.quantile(errors, [tail, 1 - tail], axis=0)
        return centre + low, centre + high

    @property
    def lower(self) -> pd.DataFrame:
        return self.band(self.level)[0]

    @property
    def upper(self) -> pd.DataFrame:
        return self.band(self.level)[1]

    @property
    def gap_lower(self) -> pd.DataFrame:
        return self.band(self.level, gap=True)[0]

    @property
    def gap_upper(self) -> pd.DataFrame:
        return self.band(self.level, gap=True)[1]

    def table(self) -> pd.DataFrame:
        """Each series' forecast and band, a row a date."""
        parts = {"": self.mean, ", low": self.lower, ", high": self.upper}
        columns = {f"{name}{end}": part[name] for name in self.mean for end, part in parts.items()}
        return pd.DataFrame(columns).rename_axis("Date")

    def _parts(self) -> Iterator[Part]:
        yield f"Forecast for {periods.span(self.mean.index)}, with {100 * self.level:g}% bands"
        yield self.table()


@dataclass(frozen=True, eq=False)
class ImpulseResponses(Result):
    """`responses`, `lower` and `upper` have a row a period from 0, and a column for each (shock, series).

    A shock is one standard deviation. Within its period it moves its own series and those later in `order`.
    """

    responses: pd.DataFrame
    lower: pd.DataFrame
    upper: pd.DataFrame
    order: tuple[str, ...]
    level: float
    _figure = "_projections.responses"

    @property
    def ordering(self) -> str:
        """The assumption that tells the shocks apart, in words."""
        if len(self.order) == 1:
            return "The shock is one standard deviation."
        return (
            f"Shocks of one standard deviation, in the Cholesky order {', '.join(self.order)}: within its period, a "
            "shock moves only its own series and later ones. Another order gives other responses."
        )

    def table(self) -> pd.DataFrame:
        """A row for each shock, series and period."""
        parts = {"Response": self.responses, "Low": self.lower, "High": self.upper}
        return pd.DataFrame({name: part.T.stack() for name, part in parts.items()})

    def _parts(self) -> Iterator[Part]:
        yield f"Impulse responses, with {100 * self.level:g}% bands\n{self.ordering}"
        last = len(self.responses) - 1
        yield self.table().loc[:, :, sorted({0, last // 4, last // 2, last})].sort_index(level=[0, 1]).reset_index()


def forecast(fit: Fit, horizon: int, level: float, exog: "Data | None", draws: int) -> Forecast:
    horizon, level = checks.require_whole("horizon", horizon, 1, MAX_HORIZON), as_coverage(level)
    fitted, model, units = fit._equations, fit._model, fit._units
    length, count = model.values.shape
    regular = model.regular_terms(horizon)[length:]
    restricted = model.restricted_terms(horizon)[length - 1 :]
    terms = np.hstack([regular, _future_regressors(fit, horizon, exog), restricted[:-1]])
    weights = np.hstack([fitted.terms[:, : terms.shape[1] - restricted.shape[1]], fitted.impact[:, count:]])
    start = model.values[-model.lags - 1 :]
    mean = _carried(fitted.autoregression, start, terms @ weights.T)

    def errors(rng: np.random.Generator, size: int) -> Array:
        """What the fitted model would do, less what an estimate of it would have foretold."""
        matrices, estimates, _ = _estimated_anew(fit, rng, size)
        # Drawn date by date, so that a longer forecast begins with a shorter one.
        shocks = rng.choice(fitted.shocks[model.kept], (horizon, size)).swapaxes(0, 1)
        outcome = _carried(fitted.autoregression, start, terms @ weights.T + shocks)
        return outcome - _carried(matrices, start, terms @ estimates.mT)

    missed = _bootstrap(fit, errors, draws)
    sizes, index = units.scale[fit._leading], _dates_after(fit.data.index, horizon)
    gap = np.hstack([mean, restricted[1:]]) @ fitted.vectors - regular @ regular_part(model, fitted.vectors)
    return Forecast(
        pd.DataFrame((mean + units.origin) * units.scale, index, fit.data.columns),
        pd.DataFrame(gap * sizes, index, fit.deviations.columns),
        level,
        fit.data,
        fit.deviations,
        np.concatenate([missed * units.scale, missed @ fitted.vectors[:count] * sizes], axis=2),
    )


def impulse_responses(
    fit: Fit, horizon: int, order: Sequence[str] | None, level: float, draws: int
) -> ImpulseResponses:
    horizon, level = checks.require_whole("horizon", horizon, 1, MAX_HORIZON), as_coverage(level)
    names, fitted = list(fit.data.columns), fit._equations
    if order is not None and (isinstance(order, str) or sorted(map(str, order)) != sorted(names)):
        raise DataError(f"order must name each series once: {text.listed(names)}.")
    places = [names.index(str(name)) for name in (names if order is None else order)]

    def paths(matrices: Array, covariances: Array) -> Array:
        """(models, shocks, periods, series), with the shocks in the series' order."""
        back = np.argsort(places)
        impact = np.linalg.cholesky(covariances[:, places][:, :, places])[:, back][:, :, back]
        drive = np.zeros((len(matrices), len(names), horizon + 1, len(names)))
        drive[:, :, 0] = impact.mT
        return _carried(matrices[:, None], np.zeros((fit.lags + 1, len(names))), drive) * fit._units.scale

    residuals = fitted.residuals[fit._model.kept]
    centre = paths(fitted.autoregression[None], (residuals.T @ residuals / len(residuals))[None])[0]
    simulated = _bootstrap(fit, lambda rng, size: paths(*_estimated_anew(fit, rng, size)[::2]), draws)
    # Estimated responses die out too fast, and so do their copies: percentiles would count that bias twice.
    # So the band is the symmetric one, widened on the side to which the copies' errors point (Hall's interval).
    errors = simulated - centre
    reach = np.quantile(np.abs(errors), level, axis=0)
    under, over = np.quantile(errors, [(1 - level) / 2, (1 + level) / 2], axis=0)
    ends = centre - np.maximum(reach, over), centre + np.maximum(reach, -under)
    columns = pd.MultiIndex.from_product([names, names], names=["Shock", "Series"])
    index = pd.RangeIndex(horizon + 1, name="Period")
    responses, lower, upper = (pd.DataFrame(np.hstack(list(each)), index, columns) for each in (centre, *ends))
    return ImpulseResponses(responses, lower, upper, tuple(names[place] for place in places), level)


def _bootstrap(fit: Fit, draw: Callable[[np.random.Generator, int], Array], draws: int) -> Array:
    if fit._equations.blows_up:
        raise DataError(
            "The fitted model is explosive, so it has no bands. Take logs, or choose another rank or sample."
        )
    return replicate(draw, checks.require_whole("replications", draws, 19), seed=fit.seed, batch=batch_size(fit._model))


def _estimated_anew(fit: Fit, rng: np.random.Generator, size: int) -> tuple[Array, Array, Array]:
    """On samples driven by resampled residuals: [Ap, ..., A1], the weights of the terms, and the shocks' covariance."""
    fitted, model = fit._equations, fit._model
    (count, rank), width = (model.values.shape[1], fit.rank), model.levels.shape[1]
    shocks = rng.choice(fitted.shocks[model.kept], (model.nobs, size)).mT * model.kept[:, None, None]
    factor = factors(model, fitted.simulate(shocks))
    # The free weights of a theory of several relations are held at their estimates.
    space = None if not fit._theory else fit._theory[0].span if rank == 1 else fitted.vectors
    vectors = reduced_rank(factor, width, count, space)[1][..., :rank]
    short = factor.shape[2] - width - count
    design = np.concatenate([factor[..., :short], factor[..., short:-count] @ vectors, factor[..., -count:]], axis=2)
    upper = np.asarray(np.linalg.qr(design, mode="r"))
    solved = np.linalg.solve(upper[:, :-count, :-count], upper[:, :-count, -count:]).mT
    impact, free = solved[..., short:] @ vectors.mT, short - count * model.lags
    noise = upper[:, -count:, -count:]
    weights = np.concatenate([solved[..., :free], impact[..., count:]], axis=2)
    return in_levels(impact, solved[..., free:short]), weights, noise.mT @ noise / model.kept.sum()


def _carried(matrices: Array, start: Array, drive: Array) -> Array:
    """z(t) = [Ap, ..., A1] (z(t-p), ..., z(t-1)) + drive(t), on from `start`. `drive` is (..., dates, series)."""
    stack, first = drive.shape[:-2], len(start)
    path = np.concatenate([np.broadcast_to(start, (*stack, *start.shape)), drive], axis=-2)
    for row in range(first, path.shape[-2]):
        past = path[..., row - first : row, :].reshape(*stack, -1, 1)
        # An explosive estimate must not overflow.
        path[..., row, :] += np.clip(matrices @ past, -1e100, 1e100)[..., 0]
    return path[..., first:, :]


def _future_regressors(fit: Fit, horizon: int, exog: "Data | None") -> Array:
    dummies = fit._model.dummies
    past = pd.DataFrame() if dummies.regressors is None else dummies.regressors.iloc[:, dummies.spells :]
    if past.empty:
        if exog is not None:
            raise DataError("The model has no exog, so its forecast takes none.")
        return np.zeros((horizon, dummies.spells))
    if isinstance(exog, pd.DataFrame) and set(past.columns) <= set(exog.columns):
        exog = exog[list(past.columns)]
    if isinstance(exog, pd.Series | pd.DataFrame) and len(exog) > horizon:
        exog = exog.reindex(_dates_after(fit.data.index, horizon))
    try:
        values = np.array(exog, dtype=float).reshape(horizon, -1)
    except (TypeError, ValueError):
        values = np.empty((0, 0))
    if values.shape != (horizon, past.shape[1]) or not np.isfinite(values).all():
        raise DataError(f"The forecast needs the next {horizon} values of {checks.names(past)}. Pass them as exog.")
    return np.hstack([np.zeros((horizon, dummies.spells)), values / past.abs().max().to_numpy()])


def _dates_after(index: pd.Index, count: int) -> pd.Index:
    """The sample's calendar continued. Trading days go on as weekdays, since holidays are unknown."""
    ahead = np.arange(1, count + 1)
    if isinstance(index, pd.PeriodIndex):
        step = np.diff(index.asi8).min()
        if periods.frequency(index) == "daily" and step == 1 and not periods.every_day(index):
            days = np.busday_offset(index.asi8[-1].astype("datetime64[D]"), ahead, roll="backward")
            return pd.PeriodIndex.from_ordinals(days.astype(np.int64), freq="D", name=index.name)
        return pd.PeriodIndex.from_ordinals(index.asi8[-1] + step * ahead, freq=index.freq, name=index.name)
    if isinstance(index, pd.DatetimeIndex) or pd.api.types.is_numeric_dtype(index):
        return pd.Index(index[-1] + (index[-1] - index[-2]) * pd.Index(ahead), name=index.name)
    return pd.RangeIndex(len(index), len(index) + count)
