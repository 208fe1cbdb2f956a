"""Fitting the model, and stating it in the series' own units.

statsmodels' VECM gives the same estimates, as the tests check, but it cannot restrict β or normalise on later series.
"""

from typing import Any

import numpy as np
import pandas as pd

from .._inputs import Data, checks
from ..classic._dummies import DummiesLike
from ..classic._terms import restricted_names, restricted_units
from ..classic.cointegration import singular
from ..classic.trace import Trend
from ..errors import DataError
from ..geometry.hypothesis import Beta
from . import _relations
from ._fit import SIZE, regular_part
from ._resampling import Equations
from ._system import PURPOSE, Outliers, System, Units, prepare
from ._theory import Relation, read_theory
from .interval import covariance_roots
from .model import ErrorCorrection


def error_correction(
    z: Data,
    *,
    lags: int | None = None,
    trend: Trend = "c",
    seasonal: bool | int = False,
    rank: int | None = None,
    beta: Beta = None,
    dummies: DummiesLike = None,
    exog: "Data | None" = None,
    outliers: Outliers = None,
    bootstrap: bool | int | None = None,
    seed: int = 0,
    tied: bool = False,
) -> ErrorCorrection:
    """Johansen's error-correction model: the relations among the series, who adjusts to a gap, and how fast.

    Parameters
    ----------
    z : DataFrame, Series or array
        One to six series, one a column. The relations are normalised on the first that identify them. A single series,
        such as a ratio, is its own gap.
    lags : int or None
        Lagged differences, from 0. None chooses them by Hannan and Quinn's criterion.
    trend : {"n", "rc", "c", "rt", "ct"}
        No deterministic term; a constant in the relations only; a free constant; that and a trend in the relations
        only; or a free constant and trend.
    seasonal : bool or int
        Whether to add centred dummies for months or quarters. For other data, give the number of seasons.
    rank : int or None
        The number of relations to assume. None takes as many as `beta` has, or else the first rank that the trace test
        does not reject at 5%.
    beta : str or array_like, optional
        A theory to impose and test, read as by `lfst`: the coefficients of the series after the first, or a row of
        weights on all series for each relation. None, NaN or ``?`` leaves one free. Equations such as
        ``"b1 = 1; b2 = -b3"`` work too.
    dummies : str, list, dict or 0/1 series, optional
        Such as ``"step:1980-11, impulse:2020Q2"``. A step shifts the relations' level from its date on. An impulse is
        1 at one date. ``during:2008..2009`` is 1 over a spell.
    exog : DataFrame, Series or array, optional
        Stationary series that enter every equation at the same date, and are not themselves explained.
    outliers : "auto" or dates, optional
        Dates whose values get no say in the fit, lags included. "auto" finds them from the residuals.
    bootstrap : bool, int or None
        Whether the rank tests take their p-values from a wild bootstrap, which allows for changing volatility, or its
        number of samples. None uses it only with steps, spells or `exog`, where the tables do not hold. With
        it, automatic lags weight each date by its volatility.
    seed : int
        Seeds the bootstrap, the half-life's interval and the bands.
    tied : bool
        Whether other evidence, such as the verdict "together", shows a tie. The trace test then chooses only among the
        ranks that leave both a relation and a common trend.

    Returns
    -------
    ErrorCorrection

    Examples
    --------
    >>> from longrunlab import core
    >>> rates = core.dataset("GS10", "TB3MS")
    >>> result = core.error_correction(rates, outliers="auto", bootstrap=True)
    >>> result.rank
    1
    >>> low, high = result.half_life_interval
    >>> low <= result.half_life <= high
    True
    >>> core.error_correction(rates, beta=1).restriction.df
    1
    """
    terms: dict[str, Any] = {"seasonal": seasonal, "dummies": dummies, "exog": exog, "outliers": outliers}
    system = prepare(z, lags=lags, trend=trend, bootstrap=bootstrap, seed=seed, **terms)
    return fit(system, rank=rank, beta=beta, tied=tied)


def fit(system: System, *, rank: int | None = None, beta: Beta = None, tied: bool = False) -> ErrorCorrection:
    """The model of one rank. Only the rank tests that choose it are run."""
    frame, model = system.data, system.model
    count, units = frame.shape[1], Units.of(frame, model.trend)
    theory = tuple(each.rescaled(units.scale, model.levels.shape[1] - count) for each in read_theory(beta, count))
    with singular(frame, PURPOSE):
        if rank is not None:
            used = checks.require_whole("rank", rank, 0, count)
        elif theory or count == 1:
            used = max(len(theory), 1)
        else:
            used = system.tests.choose(*((1, count - 1) if tied else (0, count)), SIZE)
        if theory and not len(theory) <= used < count:
            allowed = len(theory) if len(theory) == count - 1 else f"from {len(theory)} to {count - 1}"
            raise DataError(f"With this beta the rank must be {allowed}, not {used}. Change the rank, or remove beta.")
        vectors, relations = _relations.estimate(model, used, theory)
        fitted = Equations.fitted(model, vectors)
        tables = _tables(frame, units, fitted, relations)
    return ErrorCorrection(
        data=frame,
        rank=used,
        assumed=rank is not None or bool(theory) or count == 1,
        automatic_lags=system.automatic_lags,
        seed=system.tests.seed,
        known_tie=tied,
        **tables,
        _model=model,
        _vectors=vectors,
        _coefficients=fitted.coefficients,
        _bootstrap=system.tests,
        _relations=tuple(relations),
        _theory=theory,
    )


def _tables(frame: pd.DataFrame, units: Units, fitted: Equations, relations: list[Relation]) -> dict[str, Any]:
    """The estimates in the series' own units. A gap is in those of its leading series."""
    model, vectors, count, rank = fitted.model, fitted.vectors, frame.shape[1], len(relations)
    sizes = units.scale[[relation.leading for relation in relations]]
    # From the model's vectors to the series' units, to a trend per period, and to a constant for uncentred series.
    change = np.diag(np.append(1 / units.scale, restricted_units(model)))
    if model.trend == "rc":
        change[count, :count] = -units.origin
    shown = change @ vectors * sizes
    for column, relation in enumerate(relations):
        shown[relation.leading, column] = 1
    errors = np.hypot.reduce(
        np.tensordot(change, _relations.error_root(model, vectors, relations), 1), axis=2, initial=0
    )
    across, within = covariance_roots(model, vectors, unbiased=False)
    loading_errors = np.outer(np.linalg.norm(across, axis=1), np.linalg.norm(within[:, :rank], axis=0))
    gaps = model.levels @ vectors - model.regular_terms() @ regular_part(model, vectors)
    names = [f"Relation {number + 1}" for number in range(rank)]
    terms = checks.distinct([*frame.columns, *restricted_names(model, frame.index)])
    ratios = units.scale[:, None] / sizes
    return {
        "vectors": pd.DataFrame(shown, terms, names),
        "vector_errors": pd.DataFrame(errors * sizes, terms, names),
        "loadings": pd.DataFrame(fitted.coefficients[:, :rank] * ratios, frame.columns, names),
        "loading_errors": pd.DataFrame(loading_errors * ratios, frame.columns, names),
        "deviations": pd.DataFrame(gaps * sizes, frame.index, names),
    }
