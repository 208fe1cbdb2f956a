"""What the paper tabulates about a fit: unit-root statistics as in Tables 4 and 5, and their course over the window."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from .._inputs import Data, require_whole
from ..classic import DickeyFuller, adf, durbin_watson, rank_adf
from ..errors import DataError, InfeasibleError
from ..simulate.runner import Progress, checked_replications
from .batch import Method, Settings, Shape, least_squares
from .bootstrap import transformed_cointegration
from .fit import AdditiveFit, fit_sample
from .sample import MIN_WINDOW, as_sample, as_settings, checked_lags


def procedure_table(
    y: Data,
    x: Data,
    *,
    window: int | None = None,
    monotone: bool = False,
    shapes: Sequence[Shape] | None = None,
    bass: int = Settings.bass,
    lags: int = 4,
    ols_logs: bool = False,
    ace_shapes: Sequence[Shape] | None = None,
    ace_bass: int | None = None,
) -> pd.DataFrame:
    """OLS, ACE and AVAS laid out as Tables 4 and 5: a row for y, each regressor and the residual under each procedure.

    As there, the ADF regression of a series has no constant, while those of ranks have one; so have those of
    residuals, as in the test. DW and R² stand in the residual's row. A statistic that does not exist is NaN, and
    "Note" says why.

    Parameters
    ----------
    y, x, window, monotone, shapes, bass
        As in `ace`.
    lags : int
        Lagged differences in the ADF regressions.
    ols_logs : bool
        Run OLS on the logarithms, as in Table 5.
    ace_shapes, ace_bass : optional
        Replace `shapes` and `bass` for ACE alone. The paper's numbers point to monotone shapes and a bass of 0.

    Returns
    -------
    DataFrame

    Examples
    --------
    >>> from longrunlab import core
    >>> core.additive.procedure_table(core.load("SP_PRICE"), core.load("SP_DIVIDEND"), ace_bass=0).shape
    (9, 7)
    """
    sample = as_sample(y, x)
    lags = checked_lags(sample, lags)
    ace_shapes, ace_bass = shapes if ace_shapes is None else ace_shapes, bass if ace_bass is None else ace_bass
    observed = sample.logarithms() if ols_logs else sample
    procedures = {
        "OLS": (observed, least_squares(len(sample.names))),
        "ACE": (sample, as_settings(sample, "ace", window, monotone, ace_shapes, ace_bass)),
        "AVAS": (sample, as_settings(sample, "avas", window, monotone, shapes, bass)),
    }
    rows: list[tuple[Any, ...]] = []
    for procedure, (data, options) in procedures.items():
        try:
            fit = fit_sample(data, options)
        except InfeasibleError as error:
            rows.append((procedure, "Residual", np.nan, np.nan, np.nan, np.nan, str(error)))
            continue
        if procedure == "OLS":
            parts = list(data.frame().items())
        else:
            parts = [(f"θ({fit.theta.name})", fit.theta), *((f"φ({name})", phi) for name, phi in fit.phi.items())]
        for label, series in parts:
            stat, on_ranks, note = _unit_root_statistics(series.rename(label), lags, constant=False)
            rows.append((procedure, label, stat, on_ranks, np.nan, np.nan, note))
        stat, on_ranks, dw, note = _residual_statistics(fit, lags)
        rows.append((procedure, "Residual", stat, on_ranks, dw, fit.rsquared, note))
    return pd.DataFrame(rows, columns=["Procedure", "Series", "ADF", "Rank ADF", "DW", "R²", "Note"])


def window_sensitivity(
    y: Data,
    x: Data,
    *,
    method: Method = "ace",
    monotone: bool = False,
    shapes: Sequence[Shape] | None = None,
    lags: int = 4,
    windows: Sequence[int] | None = None,
    replications: int = 0,
    seed: int = 0,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """R² and the residual's statistics for each window; by default 16, from 2 to n − 1, which is a straight line.

    Where a window cannot be fitted or tested, its cells are NaN and "Note" says why.

    Parameters
    ----------
    y, x, method, monotone, shapes, lags, seed
        As in `transformed_cointegration`.
    windows : sequence of int, optional
        The half-widths to try.
    replications : int
        If not 0, each window also gets its bootstrap "p-value" and "5% critical value" from so many samples.
    progress : callable, optional
        Called with the windows done and their total.

    Returns
    -------
    DataFrame

    Examples
    --------
    >>> from longrunlab import core
    >>> table = core.additive.window_sensitivity(core.load("SP_PRICE"), core.load("SP_DIVIDEND"), windows=[10, 50])
    >>> table.index.tolist()
    [10, 50]
    """
    sample = as_sample(y, x)
    lags, seed = checked_lags(sample, lags), require_whole("seed", seed, 0)
    if checked_replications(replications, 0):
        checked_replications(replications, 19)
    if windows is None:
        windows = np.unique(np.geomspace(MIN_WINDOW, len(sample.index) - 1, 16).round().astype(int)).tolist()
    windows = [require_whole("Each window", window, MIN_WINDOW) for window in windows]
    settings = as_settings(sample, method, None, monotone, shapes, Settings.bass)
    rows = []
    for window in windows:
        row: dict[str, Any] = {}
        try:
            fit = fit_sample(sample, replace(settings, window=window))
            row["R²"] = fit.rsquared
            row["ADF"], row["Rank ADF"], row["DW"], row["Note"] = _residual_statistics(fit, lags)
            if replications and np.isfinite(row["ADF"]):
                test = transformed_cointegration(
                    fit.y, fit.x, method=method, window=window, shapes=settings.shapes, lags=lags,
                    replications=replications, seed=seed,
                )  # fmt: skip
                row["p-value"], row["5% critical value"] = test.pvalue, test.critical_value()
        except InfeasibleError as error:
            row["Note"] = str(error)
        rows.append(row)
        if progress:
            progress(len(rows), len(windows))
    tested = ["p-value", "5% critical value"] if replications else []
    return pd.DataFrame(rows, pd.Index(windows, name="Window"), ["R²", "ADF", "Rank ADF", "DW", *tested, "Note"])


def _residual_statistics(fit: AdditiveFit, lags: int) -> tuple[float, float, float, str]:
    if fit.exact:
        return np.nan, np.nan, np.nan, "The fit is exact, so there is no residual to test."
    stat, on_ranks, note = _unit_root_statistics(fit.resid, lags, constant=True)
    return stat, on_ranks, durbin_watson(fit.resid), note


def _unit_root_statistics(series: pd.Series, lags: int, *, constant: bool) -> tuple[float, float, str]:
    notes: dict[str, None] = {}

    def attempt(test: Callable[[], DickeyFuller]) -> float:
        try:
            return test().stat
        except DataError as error:
            notes[str(error)] = None
            return np.nan

    stat = attempt(lambda: adf(series, lags=lags, trend="c" if constant else "n"))
    return stat, attempt(lambda: rank_adf(series, lags=lags)), " ".join(notes)
