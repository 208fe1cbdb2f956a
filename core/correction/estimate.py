"""Fitting the model: lags and rank from the trace test's regression, coefficients from statsmodels' VECM."""

from typing import Any

import numpy as np
import pandas as pd

from .._inputs import Array, Data, checks, periods
from ..classic.cointegration import checked
from ..classic.trace import POWERS, Regression, Trend
from ..errors import DataError
from ._fit import first_not_rejected, seasons_of
from .model import ErrorCorrection


def error_correction(
    z: Data,
    *,
    lags: int | None = None,
    trend: Trend = "c",
    seasonal: bool | int = False,
    rank: int | None = None,
    seed: int = 0,
    tied: bool = False,
) -> ErrorCorrection:
    """Johansen's error-correction model: the relations among the series, who adjusts to a gap, and how fast.

    Parameters
    ----------
    z : DataFrame or array
        Two to six series, one a column. The relations are normalised on the first.
    lags : int or None
        Lagged differences, from 0. None chooses them by Hannan and Quinn's criterion.
    trend : {"n", "rc", "c", "rt", "ct"}
        No deterministic term; a constant in the relations only; a free constant; that and a trend in the relations
        only; or a free constant and trend.
    seasonal : bool or int
        Whether to add centred dummies for months or quarters. For other data, give the number of seasons.
    rank : int or None
        The number of relations to assume. None takes the first rank that the trace test does not reject at 5%.
    seed : int
        Seeds the simulation behind `half_life_interval`.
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
    >>> result = core.error_correction(rates)
    >>> result.rank
    1
    >>> low, high = result.half_life_interval
    >>> low <= result.half_life <= high
    True
    """
    checks.require_choice("trend", trend, tuple(POWERS))
    seed, frame = checks.require_whole("seed", seed, 0), checks.as_frame(z)
    seasons = _seasons(frame, seasonal)
    with checked(frame, lags, "the error-correction model", seasons):
        values = checks.standardise(frame.to_numpy())
        # Dividing first keeps the sums in range at extreme magnitudes.
        size = np.abs(frame.to_numpy()).max(axis=0)
        scale = (frame.to_numpy() / size).std(axis=0) * size
        origin = (frame.to_numpy() / scale).mean(axis=0)
        if trend == "n":
            values, origin = values + origin, 0 * origin
        model = Regression(values, int(lags or 0), trend, seasons)
        model = model.with_chosen_lags() if lags is None else model
        tested = first_not_rejected(model.pvalues)
        if tied:
            tested = min(max(tested, 1), frame.shape[1] - 1)
        used = tested if rank is None else checks.require_whole("rank", rank, 0, frame.shape[1])
        fitted = _estimates(frame, model, used, scale, origin)
    return ErrorCorrection(frame, used, rank is not None, lags is None, seed, _model=model, known_tie=tied, **fitted)


def _seasons(frame: pd.DataFrame, seasonal: bool | int) -> int:
    if not isinstance(seasonal, bool | np.bool_):
        return checks.require_whole("seasonal, if not True or False,", seasonal, 2)
    if seasonal and seasons_of(frame.index) == 1:
        raise DataError(
            f"Seasonal dummies need monthly or quarterly series, and these are {periods.frequency(frame.index)}. "
            "Do without the dummies or, in Python, give the number of seasons, as in seasonal=4."
        )
    return seasons_of(frame.index) if seasonal else 1


def _estimates(frame: pd.DataFrame, model: Regression, rank: int, scale: Array, origin: Array) -> dict[str, Any]:
    """The result's estimates, in the series' own units. The model's values are ``frame / scale - origin``."""
    count, restricted = frame.shape[1], POWERS[model.trend][1]
    vectors, coefficients, loading_errors = _fit(model, rank)
    # From the model's vectors to the series' units, to a constant for uncentred series, and to a trend per period.
    units = np.diag(np.append(1 / scale, [1 / (len(frame) - 1) ** power for power in restricted]))
    if model.trend == "rc":
        units[-1, :count] = -origin
    gaps = model.levels @ vectors
    gaps -= model.free_terms @ np.linalg.lstsq(model.free_terms, gaps)[0]
    relations = [f"Relation {number + 1}" for number in range(rank)]
    terms = checks.distinct([*frame.columns, *(("constant", "trend")[power] for power in restricted)])
    ratios = scale[:, None] / scale[:rank]
    shown = units @ vectors * scale[:rank]
    shown[:rank] = np.eye(rank)
    return {
        "vectors": pd.DataFrame(shown, terms, relations),
        "vector_errors": pd.DataFrame(_vector_errors(model, vectors, units) * scale[:rank], terms, relations),
        "loadings": pd.DataFrame(coefficients[:, :rank] * ratios, frame.columns, relations),
        "loading_errors": pd.DataFrame(loading_errors * ratios, frame.columns, relations),
        "deviations": pd.DataFrame(gaps * scale[:rank], frame.index, relations),
        "_vectors": vectors,
        "_coefficients": coefficients,
    }


def _fit(model: Regression, rank: int) -> tuple[Array, Array, Array]:
    """β with any restricted term, [α, Γ1, Γ2, ...], and the standard errors of α."""
    count = model.values.shape[1]
    if not rank:
        return np.empty((model.levels.shape[1], 0)), np.empty((count, 0)), np.empty((count, 0))
    from statsmodels.tsa.vector_ar.vecm import VECM

    # The deterministic terms go in as regressors, so that they are the very ones of the trace test.
    free, restricted = (terms if terms.size else None for terms in (model.free_terms, model.levels[:, count:]))
    fit = VECM(model.values, free, restricted, k_ar_diff=model.lags, coint_rank=rank).fit()
    vectors = np.vstack([np.eye(rank), fit.beta[rank:], fit.det_coef_coint])
    return np.real(vectors), np.real(np.hstack([fit.alpha, fit.gamma])), np.real(fit.stderr_alpha)


def _vector_errors(model: Regression, vectors: Array, units: Array) -> Array:
    """Standard errors of ``units @ vectors``. statsmodels gives no covariances, which the constant's needs."""
    rank = vectors.shape[1]
    levels, changes = model.partialled
    loadings = np.linalg.lstsq(levels @ vectors, changes)[0]
    noise = np.linalg.qr(changes - levels @ vectors @ loadings, mode="r") / np.sqrt(model.nobs)
    # The free rows have covariance (α′ Ω⁻¹ α)⁻¹ ⊗ (R′R)⁻¹, for their regressors R.
    by_relation = np.linalg.norm(np.linalg.pinv(np.linalg.solve(np.transpose(noise), loadings.T)), axis=1)
    by_term = np.hypot.reduce(units[:, rank:] @ np.linalg.pinv(levels[:, rank:]), axis=1)
    return np.outer(by_term, by_relation)
