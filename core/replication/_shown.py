"""Tables that let a method's page show the smaller numbers that its paper prints, on any data."""

import numpy as np
import pandas as pd

from ..cotrending import VarResponse
from ..statespace import Attempt, Model, common_factors
from ..statespace.system import roots_text, state_covariance
from ..text import number

PAPERS_TABLES = "The paper's tables"
EACH_STEP, DURATION, CORRELATIONS = "Each step in numbers", "How long the response stays above zero", "Correlations"


def significant_periods(fit: VarResponse) -> int:
    """For how many periods after impact the band of two standard errors stays above zero."""
    return int(np.argmin(np.append((fit.response - 2 * fit.errors)[1:] > 0, False)))


def duration_table(*fits: VarResponse) -> pd.DataFrame:
    """Periods after impact, as far as the horizon."""
    rows = [((fit.first_negative or len(fit.response)) - 1, significant_periods(fit)) for fit in fits]
    index = pd.Index([fit.polynomials for fit in fits], name="Time polynomials")
    return pd.DataFrame(rows, index, ["The response, periods", "Its lower band, periods"])


def variances(data: pd.DataFrame, drop_last: bool) -> pd.Series:
    """As the autocovariances have it: divided by the whole length, with or without the last date."""
    return ((data - data.mean()).iloc[: -1 if drop_last else None] ** 2).sum() / len(data)


def steps_table(attempt: Attempt) -> pd.DataFrame:
    """A column for each step that could be fitted."""
    if attempt.trend is None:
        return pd.DataFrame()
    columns = {"Step one": _step(attempt.trend, attempt.data) | _loading_ratios(attempt.trend)}
    if attempt.cycle:
        columns["Step two"] = _step(attempt.cycle, attempt.trend.residuals)
    return pd.DataFrame(columns).fillna("").rename_axis("Quantity")


def _step(model: Model, data: pd.DataFrame) -> dict[str, str]:
    values = {"Trace of A": np.trace(model.A), "Determinant of A": np.linalg.det(model.A)}
    if len(model.singular_values) > 1:
        values["σ2/σ1"] = model.singular_values[1] / model.singular_values[0]
    correlations = model.autocorrelations(2, demean=False).to_numpy()
    for at, (name, variance) in enumerate(zip(model.residuals, variances(data, model.drop_last), strict=True)):
        values[f"{name}: variance before the step"] = variance
        values[f"{name}: innovation variance Δ"] = model.innovation_cov[at, at]
        for lag, row in enumerate(correlations, 1):
            values[f"{name}: residual's autocorrelation {lag}, about zero"] = row[at]
    values |= {f"Variance of state {i}": each for i, each in enumerate(np.diag(state_covariance(model)), 1)}
    return {"Eigenvalues": roots_text(model.eigenvalues)} | {name: number(value) for name, value in values.items()}


def _loading_ratios(model: Model) -> dict[str, str]:
    if len(model.C) != 2 or not (modal := common_factors(model).modal):
        return {}
    loadings = enumerate(modal.C.T, 1)
    return {f"Ratio of loadings, factor f{i}": number(second / first) for i, (first, second) in loadings if first}
