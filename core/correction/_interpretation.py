"""A fitted error-correction model in words."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from .. import text
from .._inputs import checks, periods
from ..classic.cointegration import lags_in_words
from ._fit import Fit

#: Each case of deterministic terms: its name, and what it assumes.
TRENDS = {
    "n": ("No constant", "The series do not drift, and a gap closes towards exactly zero."),
    "rc": ("Restricted constant", "The series do not drift, and a relation has a level of its own."),
    "c": ("Constant", "The series may drift, and a relation cancels the drift and has a level of its own."),
    "rt": ("Restricted trend", "The series may drift, and a relation may itself follow a straight line over time."),
    "ct": ("Constant and trend", "The drift itself may change steadily, and a relation may follow a straight line."),
}
_SPANS = dict(zip(periods.DATED, ("a day", "a week", "a month", "a quarter", "a year"), strict=True))
_COUNTS = ("no", "one", "two", "three", "four", "five", "six")


@dataclass(frozen=True)
class Clock:
    """A unit of time, and how many of it pass from one observation to the next, a span called `observation`."""

    unit: str
    step: float
    observation: str = "one period"

    @classmethod
    def of(cls, result: Fit) -> "Clock":
        """The unit that suits the result's half-life."""
        per_year, life = periods.periods_per_year(result.data.index), result.half_life or np.inf
        if per_year is None:
            return cls("period", 1)
        observation = _SPANS.get(periods.frequency(result.data.index), "one period")
        if per_year <= 1 or life >= 3 * per_year:
            return cls("year", 1 / per_year, observation)
        if per_year > 12 and life < per_year / 12:
            return cls("day", 365.25 / per_year, observation)
        return cls("month", 12 / per_year, observation)

    def number(self, observations: float) -> str:
        """A duration in this unit, to about two digits."""
        value = observations * self.step
        return f"{value:,.0f}" if 10 <= value < np.inf else text.number(value, 2 if value >= 1 else 1)

    def duration(self, observations: float) -> str:
        """``14 months``."""
        shown = self.number(observations)
        return f"{shown} {self.unit}{'s' * (shown != '1')}"

    def half_life(self, observations: float) -> str:
        """A half-life by itself. The data say little about one that is shorter than their spacing."""
        if np.isinf(observations):
            return "infinite"
        return f"under {self.observation}" if observations < 1 else self.duration(observations)

    def between(self, low: float, high: float) -> str:
        """``9 to 31 months``, or ``9 months or longer``."""
        if np.isinf(high):
            return "no finite value" if np.isinf(low) else f"{self.duration(low)} or longer"
        return f"{self.number(low)} to {self.duration(high)}"


def finding(result: Fit) -> str:
    """What the rank means and, if there is a gap, how it closes."""
    rank, count, test = result.rank, result.data.shape[1], text.p_equals(result.pvalues[max(result.rank - 1, 0)])
    if rank == 0:
        if result.assumed:
            return "Rank 0 is assumed, so there is no relation to correct towards, and no half-life."
        return (
            f"The trace test does not reject rank 0 at 5% ({test}), so the model has no relation to correct towards, "
            "and no half-life. That does not show the series to be unrelated: a slow tie is easily missed."
        )
    if rank == count:
        return _full_rank(result)
    if result.assumed:
        supposed = f"If {relations(rank)} {'hold' if rank > 1 else 'holds'}, as assumed, {speed(result, 'a')}"
        return f"{supposed} But {_stationary(result)}." if not result.tied else supposed
    if rank != result.tested_rank:
        return f"{speed(result)} The model takes {relations(rank)}, since other evidence shows a tie."
    basis = f"The trace test points to {relations(rank)}: it rejects rank {rank - 1} ({test}) and not rank {rank}"
    if not result.tied:
        return f"{basis}. But {_stationary(result)}, so no tie between the series is shown, and no half-life."
    return f"{speed(result)} {basis}."


def relations(count: int) -> str:
    """``two relations``."""
    return f"{_COUNTS[count]} relation{'' if count == 1 else 's'}"


def half_life(result: Fit) -> str:
    """``14 months (9 to 31 months)``."""
    clock, life, ends = Clock.of(result), result.half_life, result.half_life_interval
    assert life is not None and ends is not None
    if np.isinf(life) or ends[1] < 1:
        return clock.half_life(life)
    return f"{clock.half_life(life)} ({clock.between(*ends)})"


def equation(result: Fit) -> str:
    """The first relation, each slope with its 95% range: ``a = 1.02 (0.88 to 1.16) × b + 1.5``."""
    vector, errors, count = result.vectors.iloc[:, 0], result.vector_errors.iloc[:, 0], result.data.shape[1]
    terms = [
        f"{'−' if weight > 0 else '+'} {text.with_range(*(abs(weight) + error * np.array([0, -1.96, 1.96])))} × {name}"
        for name, weight, error in zip(vector.index[1:count], vector.iloc[1:count], errors.iloc[1:count], strict=True)
        if weight
    ]
    level = (result.data.to_numpy() @ vector.iloc[:count].to_numpy() - result.deviations.iloc[:, 0]).mean()
    if result.trend in ("rt", "ct"):
        terms.append("+ a trend")
    elif result.trend != "n":
        terms.append(f"{'−' if level < 0 else '+'} {text.number(abs(level), 3)}")
    return f"{vector.index[0]} = {' '.join(terms).removeprefix('+ ')}"


def specification(result: Fit) -> str:
    """The settings that were used."""
    dummies = f", dummies for {result.seasons} seasons" * (result.seasons > 1)
    lags = lags_in_words(result.lags, result.automatic_lags)
    return f"{TRENDS[result.trend][0]}{dummies}, {lags}, {result.nobs:,} observations after the lags."


def relation(result: Fit) -> str:
    """The first gap as ``a − 0.9 × b + 2.1``."""
    vector, count = result.vectors.iloc[:, 0], result.data.shape[1]
    shown = text.combination(vector.iloc[:count], vector.index[:count], 3)
    for value in vector.iloc[count:]:
        shown += f" {'−' if value < 0 else '+'} {text.number(abs(value), 3)}{' × time' * (result.trend == 'rt')}"
    removed = {"c": ["mean"], "rt": ["mean"], "ct": ["linear trend"]}.get(result.trend, [])
    removed += ["seasonal pattern"] * (result.seasons > 1)
    return shown + f", less its {' and '.join(removed)}" * bool(removed)


def latest(result: Fit) -> str:
    """Where the first gap stands at the end of the sample."""
    gap = result.deviations.iloc[:, 0]
    return (
        f"At the latest observation, {periods.label(gap.index[-1])}, {result.data.columns[0]} is "
        f"{text.number(abs(gap.iloc[-1]), 3)} {'above' if gap.iloc[-1] > 0 else 'below'} the level that the relation "
        f"implies. That is {abs(latest_in_deviations(result)):.1f} standard deviations of the gap."
    )


def latest_in_deviations(result: Fit) -> float:
    """The first relation's last gap over its standard deviation."""
    gap = result.deviations.iloc[:, 0] / result.deviations.iloc[:, 0].abs().max()
    return float(gap.iloc[-1] / gap.std())


def responses(result: Fit) -> str:
    """Which series respond to the first gap, by their loadings' t ratios."""
    wordings = {
        -1: "A gap is narrowed by {}.",
        1: "A gap is widened at first by {}.",
        0: "A gap draws a response from {}, with no clear effect on the gap.",
        None: "No response is clear for {}, which does not show that there is none.",
    }
    groups = {wording: _responding(result, sign) for sign, wording in wordings.items()}
    return " ".join(wording.format(checks.names(group)) for wording, group in groups.items() if group.shape[1])


def cautions(result: Fit, *, gap: bool = True) -> list[str]:
    """What could make the finding mislead. `gap` says whether the finding describes one."""
    found, first = [], result.data.columns[0]
    if result.assumed and result.rank != result.tested_rank and not misled(result):
        found.append(f"Rank {result.rank} is assumed. At 5% the trace tests choose rank {result.tested_rank}.")
    if result.drift and result.trend in ("n", "rc"):
        found.append("The series drift, which these deterministic terms rule out. Choose a constant or a trend.")
    if result.omits_seasons:
        found.append("The series have a seasonal pattern. Add seasonal dummies.")
    if not (gap and result.corrects):
        return found
    if result.explosive:
        found.append("The fitted model is explosive. Take logs of growing series, or choose another sample or rank.")
    if result.tied and result.maybe_stationary:
        found.append(f"Not every relation need be a tie between series: {_stationary(result)}.")
    if result.membership.iloc[0, 1] > 0.05:
        found.append(
            f"{first} may enter no relation ({text.p_equals(result.membership.iloc[0, 1])}), so coefficients that are "
            "scaled to it are unreliable. Put another series first."
        )
    return found


def with_errors(estimates: pd.DataFrame, errors: pd.DataFrame, title: str) -> pd.DataFrame:
    """Each relation's column followed by its standard errors. Coefficients that are fixed have none."""
    columns = {}
    for number, name in enumerate(estimates, 1):
        columns[name] = estimates[name]
        columns["Standard error" + f" {number}" * (estimates.shape[1] > 1)] = errors[name].where(errors[name] > 0)
    return pd.DataFrame(columns).rename_axis(title)


def trace_choice(result: Fit) -> str:
    """What the trace tests alone say, as the rest of a sentence that begins "The trace test"."""
    rank = result.tested_rank
    if rank == 0:
        return f"does not reject rank 0 ({text.p_equals(result.pvalue)})"
    if misled(result):
        return "rejects every rank, as it often does when growth speeds up or slows down"
    if rank == result.data.shape[1]:
        return "rejects every rank, as it would for series that each return to their average"
    return f"points to {relations(rank)} ({text.p_equals(result.pvalues[rank - 1])})"


def misled(result: Fit) -> bool:
    """Whether the trace tests choose full rank for series that cannot be stationary."""
    drift = result.drift and result.trend not in ("rt", "ct")
    return result.tested_rank == result.data.shape[1] and bool(result.explosive or result.drifting or drift)


def _full_rank(result: Fit) -> str:
    trending = result.trend in ("rt", "ct")
    stationary = "stationary" + " around straight lines" * trending
    no_gap = "which leaves no common trend and no half-life."
    if result.assumed:
        return f"Full rank is assumed, so the series are taken to be {stationary}, {no_gap}"
    rejected = f"The trace test rejects every rank below {result.rank} at 5%"
    if misled(result):
        return (
            f"{rejected}, but the series {'grow without bound' if result.explosive else 'drift'}, so that result "
            "misleads: growth that speeds up or slows down has this effect. Try logs or a shorter sample, or assume a "
            "lower rank."
        )
    return f"{rejected}, so the series look {stationary}. Each returns by itself, {no_gap}"


def speed(result: Fit, article: str = "A") -> str:
    clock, life, ends = Clock.of(result), result.half_life, result.half_life_interval
    assert life is not None and ends is not None
    gap = f"{article} gap"
    if result.rank > 1:
        tied = result.data.iloc[:, [0, *range(result.rank, result.data.shape[1])]]
        gap = f"{article} gap in the first relation, that of {checks.names(tied)},"
    if np.isinf(life):
        return f"{gap} never closes by half in the fitted model."
    through = f", mostly through {result.adjuster}" if result.adjuster else ""
    if result.tied and not through and (closers := _responding(result, -1)).shape[1] > 1:
        through = f", as {checks.names(closers)} adjust"
    if ends[1] < 1:
        return f"{gap} closes by half within {clock.observation}, even at the slow end of the 90% interval{through}."
    return f"{gap} closes by half in {clock.duration(life)} (90% interval: {clock.between(*ends)}){through}."


def _responding(result: Fit, sign: int | None) -> pd.DataFrame:
    """The series whose loading is significant and moves the first gap this way; for None, the others."""
    ratios = (result.loadings / result.loading_errors).iloc[:, 0]
    vector, errors = (table.iloc[: len(ratios), 0] for table in (result.vectors, result.vector_errors))
    # A response has a known effect on the gap only if the sign of the series' coefficient is known.
    signs, clear = np.sign(vector) * (vector.abs() > 1.96 * errors) * np.sign(ratios), ratios.abs() > 1.96
    return result.data.loc[:, ~clear if sign is None else clear & (signs == sign)]


def _stationary(result: Fit) -> str:
    names = text.listed(result.maybe_stationary)
    return f"{'each of ' * (len(result.maybe_stationary) > 1)}{names} may be stationary by itself"
