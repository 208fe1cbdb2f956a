"""The short-run coefficients, and the whole model as one table for a paper."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from .._inputs import checks, periods
from ..classic._terms import TRENDS
from ..classic.trace import POWERS, triangle
from . import _interpretation as words
from ._fit import Fit
from ._hypotheses import theory_test

Row = tuple[str, str, float, float, float]

_COLUMNS = ["Part", "Item", "Value", "Standard error", "p-value"]


def short_run(fit: Fit) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The coefficients other than α and β, and their standard errors: a row a term, a column an equation."""
    model, units, fitted, index = fit._model, fit._units, fit._equations, fit.data.index
    free, lagged, levels, _ = model.blocks()
    root = np.linalg.inv(triangle(np.hstack([free, levels @ fit._vectors, *lagged])))
    both = np.hstack([np.hstack([fitted.terms, fitted.coefficients]).T, root])
    powers, first, count = POWERS[model.trend][0], free.shape[1], fit.data.shape[1]
    if powers:
        # The constant that goes with uncentred series.
        both[0] -= units.origin @ fit._vectors[:count] @ both[first : first + fit.rank]
    outside = pd.DataFrame() if model.dummies.regressors is None else model.dummies.regressors
    terms = [
        *((("constant", "trend")[power], (len(index) - 1) ** power) for power in powers),
        *((_season(index, row, model.seasons), 1) for row in range(1, model.seasons)),
        *outside.abs().max().items(),
        *((f"impulse {periods.label(index[row])}", 1) for row in model.freed),
    ]
    changes = [
        (f"Δ{name}, lag {lag}", size)
        for lag in range(1, fit.lags + 1)
        for name, size in zip(fit.data, units.scale, strict=True)
    ]
    names = pd.Index(checks.distinct([name for name, _ in changes + terms]), name="Term")
    both = (
        np.vstack([both[first + fit.rank :], both[:first]]) / np.array([size for _, size in changes + terms])[:, None]
    )
    noise = np.sqrt(np.mean(fitted.residuals[model.kept] ** 2, axis=0))
    errors = np.outer(np.hypot.reduce(both[:, count:], axis=1, initial=0), noise)
    equations = [f"Δ{name}" for name in fit.data]
    return pd.DataFrame(both[:, :count] * units.scale, names, equations), pd.DataFrame(
        errors * units.scale, names, equations
    )


def _season(index: pd.Index, row: int, seasons: int) -> str:
    if isinstance(index, pd.PeriodIndex) and (periods.frequency(index), seasons) in (("monthly", 12), ("quarterly", 4)):
        return f"month {index[row].month}" if seasons == 12 else f"quarter {index[row].quarter}"
    return f"season {row + 1}"


def for_a_paper(fit: Fit, diagnostics: pd.DataFrame, gap: bool) -> pd.DataFrame:
    """Without `gap`, the relations and what follows from them are left out."""
    rows = [*_specification(fit), *_rank_tests(fit)]
    if gap:
        rows += _relations(fit)
    for name, test in diagnostics.iterrows():
        rows.append(("Residuals", f"{name}, {test['Law']}", test["Statistic"], np.nan, test["p-value"]))
    table = pd.DataFrame(rows, columns=_COLUMNS).astype(dict.fromkeys(_COLUMNS[2:], float))
    return table.set_index(_COLUMNS[:2])


def _plain(part: str, item: str, value: float = np.nan) -> Row:
    return part, item, value, np.nan, np.nan


def _specification(fit: Fit) -> Iterator[Row]:
    yield _plain("Model", f"Observations, {periods.span(fit.data.index[fit.lags + 1 :])}", fit.nobs)
    yield _plain("Model", "Lagged differences" + (", by Hannan-Quinn" if fit.automatic_lags else ""), fit.lags)
    yield _plain("Model", TRENDS[fit.trend][0])
    for term in words.further_terms(fit):
        yield _plain("Model", term[0].upper() + term[1:])
    basis = "assumed" if fit.assumed else "by the trace test at 5%" if fit.rank == fit.tested_rank else "given a tie"
    yield _plain("Model", f"Rank, {basis}", fit.rank)


def _rank_tests(fit: Fit) -> Iterator[Row]:
    part = "Rank tests, wild bootstrap" if fit.bootstrap else "Rank tests"
    for rank, (stat, pvalue) in enumerate(zip(fit.trace, fit.pvalues, strict=True)):
        yield part, f"Trace, rank at most {rank}", stat, np.nan, pvalue
    for rank, (stat, pvalue) in enumerate(zip(fit.max_eigen, fit.max_eigen_pvalues, strict=True)):
        yield part, f"Largest eigenvalue, rank {rank}", stat, np.nan, pvalue


def _relations(fit: Fit) -> Iterator[Row]:
    for position, name in enumerate(fit.vectors):
        number = f" {position + 1}" if fit.rank > 1 else ""
        for term, value in fit.vectors[name].items():
            error = fit.vector_errors.loc[term, name]
            yield f"Relation{number} (β)", str(term) if error else f"{term} (fixed)", value, error or np.nan, np.nan
        for term, value in fit.loadings[name].items():
            yield f"Loadings{number} (α)", str(term), value, fit.loading_errors.loc[term, name], np.nan
        if fit.corrects:
            part, (low, high) = f"Half-life{number}", fit.half_life_intervals.loc[name]
            yield _plain(part, f"In {fit.half_life_unit}", fit.half_lives[name])
            yield _plain(part, "90% interval, from", low)
            yield _plain(part, "90% interval, to", high)
    if fit._theory and (test := theory_test(fit)).df:
        yield "Theory", f"Likelihood ratio, χ²({test.df})", test.stat, np.nan, test.pvalue
