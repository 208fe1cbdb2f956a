"""The error-correction report's later tabs. `gap` says whether the model's gap may be described."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from .. import text
from ..correction import ErrorCorrection, _tables
from ..correction import _interpretation as words
from ..correction._diagnostics import ARCH, AUTOCORRELATION, NORMALITY
from ..correction._projections import Forecast, ImpulseResponses
from ..figures import _projections as figures
from .blocks import Block, Note, Table

_CONSEQUENCES = {
    NORMALITY: "The shocks are not normal, which the rank tests and the bands do not need.",
    ARCH: "Volatility clusters, so the standard errors and the bands may be too narrow.",
}


def estimates(result: ErrorCorrection) -> Iterator[Block]:
    yield Table(
        "Long-run relations (β)",
        words.with_errors(result.vectors, result.vector_errors, "Term"),
        "A gap is the sum of each coefficient times its term. A coefficient without an error is fixed.",
    )
    yield Table(
        "Loadings (α)",
        words.with_errors(result.loadings, result.loading_errors, "Series"),
        "A series' change in the next period for a gap of 1. It closes the gap if its loading and its coefficient "
        "have opposite signs. The standard errors hold in large samples, and take the rank as known.",
    )
    if len(result.membership):
        tests = result.membership.assign(**{"Does not adjust": result.adjustment_tests()["p-value"]})
        yield Table(
            "Each series' part",
            tests.add_suffix(", p-value"),
            "Likelihood-ratio tests. A real tie rejects the first two for each series that is part of it. A series "
            "that does not adjust is weakly exogenous.",
        )


def diagnostics(result: ErrorCorrection, remedy: int | None) -> Iterator[Block]:
    """`remedy` is a number of lags that leaves no autocorrelation."""
    tests = result.residual_tests()
    rejected = tests.index[tests["p-value"] <= 0.05]
    if AUTOCORRELATION not in rejected:
        opening = "No autocorrelation is found in the residuals."
        if tests["p-value"].isna()[AUTOCORRELATION]:
            opening = "The sample is too short to test the residuals for autocorrelation."
    elif remedy is None:
        opening = (
            "The residuals are autocorrelated, and more lags do not cure it. Changing volatility, seasons or a break "
            "can be the cause: try seasonal dummies, a step or a shorter sample."
        )
    else:
        opening = (
            "The residuals are autocorrelated, which distorts the tests and the errors. With "
            f"{text.counted(remedy, 'lag')} none is found."
        )
    yield " ".join([opening, *(sentence for name, sentence in _CONSEQUENCES.items() if name in rejected)])
    yield from words.smooth_series(result._profile).values()
    yield Table(
        "Residual tests",
        tests,
        f"Of all equations together, at rank {result.rank}: Breusch-Godfrey in Rao's F form, Doornik-Hansen, and an "
        "LM test.",
    )
    if len(short_run := result.short_run):
        exact = words.with_errors(short_run, result.short_run_errors, "Term")
        shown = short_run.map(text.number) + " (" + result.short_run_errors.map(text.number, digits=2) + ")"
        yield Table("Short-run coefficients", shown, "A column an equation, with standard errors in brackets.", exact)


def forecast(result: ErrorCorrection, longest: Forecast, horizon: int, gap: bool) -> Iterator[Block]:
    """A shorter forecast is the beginning of a longer one, so the slider needs no new simulation."""
    mean, gaps, errors = longest.mean[:horizon], longest.gap[:horizon], longest._errors[:, :horizon]
    ahead = replace(longest, mean=mean, gap=gaps, _errors=errors)
    yield from figures.fans(ahead, gaps=gap and result.data.shape[1] > 1)
    yield Note(
        f"From the model of rank {result.rank}. The bands allow for new shocks and for the coefficients' errors. They "
        "take the rank and the lags as known, and future shocks to be like the sample's"
        f"{', outliers aside' if result.outliers else ''}."
    )
    yield Table("Forecast, with 90% bands", ahead.table())


def shocks(result: ErrorCorrection, longest: ImpulseResponses, horizon: int) -> Iterator[Block]:
    parts: dict[str, pd.DataFrame] = {
        key: getattr(longest, key)[: horizon + 1] for key in ("responses", "lower", "upper")
    }
    found = replace(longest, **parts)
    yield from (figures.responses(found, name, result.half_life_unit) for name in result.data)
    yield found.ordering
    yield Note(f"From the model of rank {result.rank}. The bands are 90% bootstrap intervals, each for one period.")
    table = found.table()
    shown = table[table.index.isin({0, horizon // 2, horizon}, level="Period")]
    yield Table("Impulse responses", shown, "The CSV has every period.", table)


def for_a_paper(result: ErrorCorrection, gap: bool) -> Table:
    note = "" if gap else "The relation, loadings and half-life join the table once a tie is shown or you assume one."
    return Table(result.caption, _tables.for_a_paper(result, result.residual_tests(), gap), note)
