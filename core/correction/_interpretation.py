"""A fitted error-correction model in words."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from .. import text
from .._inputs import checks, periods
from .._profile import Profile
from ..classic._terms import TRENDS
from ..classic.cointegration import lags_in_words
from ._clock import Clock
from ._fit import Fit
from ._hypotheses import theory_test
from ._system import dummy_series

_COUNTS = ("no", "one", "two", "three", "four", "five", "six")


def finding(result: Fit) -> str:
    """What the rank means and, if there is a gap, how it closes."""
    rank, count = result.rank, result.data.shape[1]
    if count == 1 and rank:
        return _single(result)
    if result._theory:
        return _theory(result)
    if rank == 0:
        if result.assumed:
            return "Rank 0 is assumed, so there is no relation to correct towards, and no half-life."
        return (
            f"The trace test does not reject rank 0 at 5% ({_p(result, 0)}), so the model has no relation to correct "
            "towards, and no half-life. That does not show the series to be unrelated: a slow tie is easily missed."
        )
    if rank == count:
        return _full_rank(result)
    if result.assumed:
        supposed = f"If {relations(rank)} {'hold' if rank > 1 else 'holds'}, as assumed, {speed(result, 'a')}"
        return f"{supposed} But {_stationary(result)}." if not result.tied else supposed
    if rank != result.tested_rank:
        return f"{speed(result)} The model takes {relations(rank)}, since other evidence shows a tie."
    test = _p(result, rank - 1)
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
    if _is_least(clock, life, ends):
        return clock.between(*ends)
    return f"{clock.half_life(life)} ({clock.between(*ends)})"


def equation(result: Fit, position: int = 0) -> str:
    """A relation, each free slope with its 95% range: ``a = 1.02 (0.88 to 1.16) × b + 1.5``."""
    vector, errors = result.vectors.iloc[:, position], result.vector_errors.iloc[:, position]
    count, leading, steps = result.data.shape[1], result.normalised_on[position], result._model.dummies.steps

    def signed(row: int) -> str:
        weight, error = vector.iloc[row], errors.iloc[row]
        size = (
            text.with_range(*(abs(weight) + error * np.array([0, -1.96, 1.96]))) if error else text.number(abs(weight))
        )
        return f"{'−' if weight > 0 else '+'} {size}"

    others = [row for row in range(count) if vector.iloc[row] and vector.index[row] != leading]
    terms = [f"{signed(row)} × {vector.index[row]}".replace(" 1 × ", " ", 1) for row in others]
    shifts = result._model.dummies.shifts(len(result.data)) @ vector.to_numpy()[len(vector) - len(steps) :]
    level = (
        result.data.to_numpy() @ vector.iloc[:count].to_numpy() + shifts - result.deviations.iloc[:, position]
    ).mean()
    if result.trend in ("rt", "ct"):
        terms.append("+ a trend")
    elif result.trend != "n":
        terms.append(f"{'−' if level < 0 else '+'} {text.number(abs(level), 3)}")
    for row, date in enumerate(steps, len(vector) - len(steps)):
        terms.append(f"{signed(row)} from {periods.label(result.data.index[date])} on")
    return f"{leading} = {' '.join(terms).removeprefix('+ ') or 0}"


def other_half_lives(result: Fit) -> Iterator[str]:
    """A sentence for each relation after the first."""
    clock = Clock.of(result)
    for position in range(1, result.rank):
        life, ends = result.half_lives.iloc[position], result.half_life_intervals.iloc[position]
        yield (
            f"Relation {position + 1} is {equation(result, position)}. Its half-life is {clock.half_life(life)} "
            f"(90% interval: {clock.between(*ends)})."
        )


def further_terms(result: Fit) -> Iterator[str]:
    """What the model has beyond its case of deterministic terms."""
    dummies = result._model.dummies
    if result.seasons > 1:
        yield f"dummies for {result.seasons} seasons"
    kinds = (("step", dummies.steps), ("impulse", dummies.impulses), ("outlier", dummies.outliers))
    for noun, rows in kinds:
        if rows:
            dates = text.listed(periods.labels(result.data.index[list(rows)]))
            yield f"{noun} at {dates}" if len(rows) == 1 else f"{noun}s at {dates}"
    if dummies.regressors is not None:
        yield from (f"regressor {name}" for name in dummies.regressors)


def specification(result: Fit) -> str:
    """The settings that were used."""
    lags = lags_in_words(result.lags, result.automatic_lags)
    if result.automatic_lags and result.bootstrap:
        lags += " with weights for volatility"
    terms = ", ".join([TRENDS[result.trend][0], *further_terms(result), lags])
    return f"{terms}, {result.nobs:,} observations after the lags."


def relation(result: Fit) -> str:
    """The first gap as ``a − 0.9 × b + 2.1``."""
    vector, count = result.vectors.iloc[:, 0], result.data.shape[1]
    shown = text.combination(vector.iloc[:count], vector.index[:count], 3)
    for name, value in vector.iloc[count:].items():
        term = {"constant": "", "trend": " × time"}.get(str(name), f" × {name}")
        shown += f" {'−' if value < 0 else '+'} {text.number(abs(value), 3)}{term}"
    removed = {"c": ["mean"], "rt": ["mean"], "ct": ["linear trend"]}.get(result.trend, [])
    if result.seasons > 1:
        removed.append("seasonal pattern")
    return f"{shown}, less its {' and '.join(removed)}" if removed else shown


def latest(result: Fit) -> str:
    """Where the first gap stands at the end of the sample."""
    gap = result.deviations.iloc[:, 0]
    level = f"the level that the {'theory' if result._theory else 'relation'} implies"
    if result.data.shape[1] == 1:
        level = "its trend" if result.trend in ("rt", "ct") else "its usual level"
    return (
        f"At the latest observation, {periods.label(gap.index[-1])}, {result.normalised_on[0]} is "
        f"{text.number(abs(gap.iloc[-1]), 3)} {'above' if gap.iloc[-1] > 0 else 'below'} {level}. "
        f"That is {abs(latest_in_deviations(result)):.1f} standard deviations of the gap."
    )


def latest_in_deviations(result: Fit) -> float:
    """The first relation's last gap over its standard deviation."""
    return float(result.latest_gaps.iloc[0])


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
    found = [*dummy_series(result.data), *about_rank(result)]
    found += [*smooth_series(result._profile).values(), *about_terms(result).values()]
    return found + list(about_gap(result)) if gap and result.corrects else found


def about_rank(result: Fit) -> Iterator[str]:
    if result.assumed and result.data.shape[1] > 1 and result.rank != result.tested_rank and not misled(result):
        void = " The theory's test holds only if the assumed rank is right." if result._theory else ""
        yield f"Rank {result.rank} is assumed. At 5% the trace tests choose rank {result.tested_rank}.{void}"


def smooth_series(facts: Profile) -> dict[str, str]:
    """A sentence on each kind of series that is smoother than the model allows."""
    found, consequence = {}, "The rank tests then find too many relations."
    if joined := [each.name for each in facts if each.interpolated]:
        looks = text.agreeing(joined, "looks", "look")
        found["interpolated"] = f"{looks} interpolated from less frequent data. {consequence}"
    if twice := [each.name for each in facts if each.twice_integrated and not each.interpolated]:
        found["I(2)"] = f"{text.agreeing(twice, 'looks', 'look')} I(2): even the changes wander. {consequence}"
    return found


def about_terms(result: Fit) -> dict[str, str]:
    """Under the setting that would mend each."""
    found = {}
    if result.drift and result.trend in ("n", "rc"):
        found["trend"] = "The series drift, which these deterministic terms rule out. Choose a constant or a trend."
    if result.omits_seasons:
        found["seasonal"] = "The series have a seasonal pattern. Add seasonal dummies."
    return found


def about_gap(result: Fit) -> Iterator[str]:
    if result.explosive:
        yield "The fitted model is explosive. Take logs of growing series, or choose another sample or rank."
    if late := [row for row in result._model.dummies.outliers if row + result.lags + 1 >= len(result.data)]:
        yield (
            f"The outlier at {periods.label(result.data.index[late[-1]])} is so late that a forecast starts from it. "
            "If it is an error, correct it or end the sample earlier."
        )
    if result._theory or result.data.shape[1] == 1:
        return
    if result.tied and result.maybe_stationary:
        yield f"Not every relation need be a tie between series: {_stationary(result)}."
    first = result.normalised_on[0]
    if (pvalue := result.membership.loc[first].iloc[1]) > 0.05:
        yield (
            f"{first} may enter no relation ({text.p_equals(pvalue)}), so coefficients that are scaled to it are "
            "unreliable. Put another series first."
        )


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
    return f"points to {relations(rank)} ({_p(result, rank - 1)})"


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
        gap = f"{article} gap in the first relation, that of {_members(result, 0)},"
    if np.isinf(life):
        return f"{gap} never closes by half in the fitted model."
    through = f", mostly through {result.adjuster}" if result.adjuster else ""
    if result.tied and not through and (closers := _responding(result, -1)).shape[1] > 1:
        through = f", as {checks.names(closers)} adjust"
    if ends[1] < 1:
        return f"{gap} closes by half within {clock.observation}, even at the slow end of the 90% interval{through}."
    if _is_least(clock, life, ends):
        return f"{gap} closes by half in {clock.between(*ends)} (90% interval){through}."
    return f"{gap} closes by half in {clock.duration(life)} (90% interval: {clock.between(*ends)}){through}."


def _is_least(clock: Clock, life: float, ends: tuple[float, float]) -> bool:
    """Whether an interval without an upper end begins at the estimate, which then need not be said twice."""
    return bool(life >= 1 and np.isinf(ends[1]) and clock.number(ends[0]) == clock.number(life))


def _single(result: Fit) -> str:
    name, test = result.data.columns[0], _p(result, 0)
    level = "a trend" if result.trend in ("rt", "ct") else "a usual level"
    if result.tested_rank and not misled(result):
        return f"{name} returns to {level}: a unit root is rejected ({test}). {speed(result)}"
    basis = (
        f"it drifts, so its test ({test}) misleads" if result.tested_rank else f"a unit root is not rejected ({test})"
    )
    return f"If {name} returns to {level}, {speed(result, 'a')} The data do not show that it does: {basis}."


def _theory(result: Fit) -> str:
    test = theory_test(result)
    if not test.df:
        return f"At this rank the theory restricts nothing, so it has no test. If it holds, {speed(result, 'a')}"
    if test.rejects:
        return f"The data reject the theory: {test.outcome}. If it held all the same, {speed(result, 'a')}"
    return f"The data do not reject the theory: {test.outcome}. If it holds, {speed(result, 'a')}"


def _p(result: Fit, rank: int) -> str:
    return text.p_equals(result._tests.of(rank)[0])


def _members(result: Fit, position: int) -> str:
    """The series whose weights are clearly not 0, or failing two of those, all that have a weight."""
    weights, errors = (table.iloc[: result.data.shape[1], position] for table in (result.vectors, result.vector_errors))
    clear = weights.abs() > 2.58 * errors
    return text.listed(weights.index[clear if clear.sum() > 1 else weights != 0])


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
