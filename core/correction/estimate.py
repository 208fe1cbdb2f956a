"""The model's coefficients at a given rank, from statsmodels' VECM."""

from typing import Any

import numpy as np
import pandas as pd

from .. import inputs
from ..classic.trace import POWERS, Regression
from ..inputs import Array


def estimates(frame: pd.DataFrame, model: Regression, rank: int, scale: Array, origin: Array) -> dict[str, Any]:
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
    terms = inputs.distinct([*frame.columns, *(("constant", "trend")[power] for power in restricted)])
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
