"""Tests of the residuals of all equations together: the three that gretl offers."""

from dataclasses import replace

import numpy as np
import pandas as pd

from .._inputs import Array
from ..classic.trace import MAX_LAGS, needed
from ._relations import estimate, misfit, net_of
from ._resampling import Equations
from ._theory import Relation

AUTOCORRELATION, NORMALITY, ARCH = "Autocorrelation", "Normality", "ARCH"
LAGS = 4


def residual_tests(fitted: Equations, lags: int) -> pd.DataFrame:
    """A row a test. One for which the sample is too short is left blank."""
    from scipy.special import chdtrc

    residuals = fitted.residuals[fitted.model.kept]
    rows = {AUTOCORRELATION: autocorrelation(fitted, lags)}
    # Each lag of the ARCH test takes a regressor for every pair of series.
    fewer = int(np.clip(len(residuals) // (residuals.shape[1] * (residuals.shape[1] + 1)), 1, lags))
    for name, (stat, df) in {NORMALITY: _normality(residuals), ARCH: _arch(residuals, fewer)}.items():
        rows[name] = (f"χ²({df})", stat, float(chdtrc(df, stat)))
    table = pd.DataFrame.from_dict(rows, orient="index", columns=["Law", "Statistic", "p-value"])
    table.insert(0, "Null", [f"None up to lag {lags}", "Normal shocks", f"None up to lag {fewer}"])
    return table.rename_axis("Test")


def autocorrelation(fitted: Equations, lags: int) -> tuple[str, float, float]:
    """Breusch and Godfrey's test in Rao's F form, which holds in short samples: its law, statistic and p-value."""
    from scipy.special import fdtrc

    free, lagged, levels, _ = fitted.model.blocks()
    residuals, (length, count) = fitted.residuals, fitted.residuals.shape
    design = np.hstack([free, levels @ fitted.vectors, *lagged])
    added = count * lags
    if length - design.shape[1] - added < count + 2:
        return "F", np.nan, np.nan
    gain = misfit(design, residuals) - misfit(np.hstack([design, *_past(residuals, lags)]), residuals)
    power = np.sqrt((count**2 * added**2 - 4) / (count**2 + added**2 - 5)) if count * added > 2 else 1
    above = count * added
    below = (length - design.shape[1] - added - (count - added + 1) / 2) * power - above / 2 + 1
    stat = float(np.expm1(gain / power) * below / above)
    return f"F({above}, {below:.0f})", stat, float(fdtrc(above, below, stat))


def enough_lags(fitted: Equations, theory: tuple[Relation, ...]) -> int | None:
    """If the residuals are autocorrelated at 5%, the next number of lags at which they are not. β is estimated anew."""
    if not autocorrelation(fitted, LAGS)[2] <= 0.05:
        return None
    (length, count), rank = fitted.model.values.shape, fitted.vectors.shape[1]
    for lags in range(fitted.model.lags + 1, MAX_LAGS + 1):
        model = replace(fitted.model, lags=lags)
        if length < needed(count, lags, model.seasons) or not model.has_room:
            break
        try:
            if autocorrelation(Equations.fitted(model, estimate(model, rank, theory)[0]), LAGS)[2] > 0.05:
                return lags
        except ArithmeticError:
            break
    return None


def _past(values: Array, lags: int) -> list[Array]:
    """Each lag, with zeros before the sample."""
    return [np.pad(values, ((lag, 0), (0, 0)))[: len(values)] for lag in range(1, lags + 1)]


def _normality(residuals: Array) -> tuple[float, int]:
    """Skewness and kurtosis of the uncorrelated residuals, each made nearly normal in short samples."""
    n, count = float(len(residuals)), residuals.shape[1]
    centred = residuals - residuals.mean(axis=0)
    left, _, right = np.linalg.svd(centred / centred.std(axis=0), full_matrices=False)
    z = np.sqrt(n) * left @ right
    skew, kurtosis = np.mean(z**3, axis=0), np.mean(z**4, axis=0)

    shape = 3 * (n**2 + 27 * n - 70) * (n + 1) * (n + 3) / ((n - 2) * (n + 5) * (n + 7) * (n + 9))
    omega = np.sqrt(2 * (shape - 1)) - 1
    scaled = skew * np.sqrt((omega - 1) * (n + 1) * (n + 3) / (12 * (n - 2)))
    first = np.arcsinh(scaled) / np.sqrt(np.log(omega) / 2)

    common = (n + 5) * (n + 7) / ((n - 3) * (n + 1) * (n**2 + 15 * n - 4))
    gamma = common / 6 * ((n - 2) * (n**2 + 27 * n - 70) + skew**2 * (n - 7) * (n**2 + 2 * n - 5))
    excess = common / 6 * (n**3 + 37 * n**2 + 11 * n - 313) * (kurtosis - 1 - skew**2)
    second = (np.cbrt(excess / (2 * gamma)) - 1 + 1 / (9 * gamma)) * np.sqrt(9 * gamma)
    return float(first @ first + second @ second), 2 * count


def _arch(residuals: Array, lags: int) -> tuple[float, int]:
    """The LM test of the residuals' squares and cross products on their own lags."""
    rows, columns = np.triu_indices(residuals.shape[1])
    whitened = np.linalg.qr(residuals).Q
    products, width = whitened[:, rows] * whitened[:, columns], len(rows)
    length, df = len(products), lags * width**2
    if length < (lags + 1) * width + 2:
        return np.nan, df
    design = np.hstack([np.ones((length, 1)), *_past(products, lags)])
    basis = np.linalg.qr(net_of(design[:, :1], products)).Q
    return float(length * (width - np.sum(net_of(design, basis) ** 2))), df
