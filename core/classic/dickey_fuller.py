"""The augmented Dickey-Fuller statistic and its version on ranks (Hallman 1990, section IV).

`arch` computes the same ADF statistic. This one exists because it is needed at every slider move, where importing
`arch` would hold the first view for seconds.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from ..errors import DataError
from ..inputs import Array, Data, as_series, require_choice, require_length, require_whole

Trend = Literal["n", "c", "ct"]
_TERMS = {"n": "no constant", "c": "a constant", "ct": "a constant and a trend"}


@dataclass(frozen=True)
class DickeyFuller:
    """The t statistic of ρ in Δz(t) = ρ z(t-1) + Σ γ(i) Δz(t-i) + deterministic terms + e(t)."""

    stat: float
    lags: int
    trend: Trend
    nobs: int
    name: str
    on_ranks: bool = False
    null_hypothesis = "The series has a unit root."

    @property
    def pvalue(self) -> float:
        """MacKinnon's p-value. It holds for an observed series, not for ranks or a fitted residual."""
        if self.on_ranks:
            raise AttributeError("The rank ADF statistic has no tabulated p-value.")
        from statsmodels.tsa.adfvalues import mackinnonp

        return float(mackinnonp(self.stat, regression=self.trend))

    def summary(self) -> str:
        return (
            f"{'Rank ADF' if self.on_ranks else 'ADF'} test of {self.name}, {self.lags} lags, {_TERMS[self.trend]}, "
            f"{self.nobs} observations\nNull: {self.null_hypothesis}\nStatistic: {self.stat:.3f}"
        )


def adf(z: Data, *, lags: int = 4, trend: Trend = "c") -> DickeyFuller:
    """The ADF test with a fixed number of lagged differences. `trend` is "n" (none), "c" or "ct"."""
    return _test(as_series(z), lags, trend, on_ranks=False)


def rank_adf(z: Data, *, lags: int = 4, trend: Trend = "c") -> DickeyFuller:
    """The ADF test on the ranks of `z` (ties share their mean rank). No rising transform of `z` changes it."""
    series = as_series(z)
    steps = np.diff(series.to_numpy())
    if (steps > 0).all() or (steps < 0).all():
        raise DataError(
            f"{series.name} {'rises' if steps[0] > 0 else 'falls'} in every period, so its ranks are a straight line "
            "and it has no rank ADF statistic. Use the ADF statistic instead."
        )
    return _test(series.rank(), lags, trend, on_ranks=True)


def durbin_watson(resid: Data) -> float:
    """Σ (Δe)² / Σ e²: near 2 for white noise, near 0 for a random walk."""
    values = as_series(resid, "residual").to_numpy()
    values = values / np.abs(values).max()
    return float(np.sum(np.diff(values) ** 2) / np.sum(values**2))


def _test(series: pd.Series, lags: int, trend: Trend, *, on_ranks: bool) -> DickeyFuller:
    lags = require_whole("lags", lags, 0)
    require_choice("trend", trend, tuple(_TERMS))
    require_length(series, 2 * lags + 8, f"an ADF test with {lags} lags", "fewer lags")
    stat = _t_statistic(series.to_numpy(), lags, trend)
    if not np.isfinite(stat):
        raise DataError(
            f"{'The rank of ' if on_ranks else ''}{series.name} follows its own past exactly, so it has no ADF "
            "statistic. Use fewer lags or another series."
        )
    return DickeyFuller(stat, lags, trend, len(series) - lags - 1, str(series.name), on_ranks)


def _t_statistic(z: Array, lags: int, trend: Trend) -> float:
    z = z / np.abs(z).max()
    if trend != "n":
        z = z - z.mean()
    change = np.diff(z)
    n = len(change) - lags
    columns = [np.linspace(-1, 1, n) ** power for power in range(len(trend) if trend != "n" else 0)]
    columns += [change[lags - i : lags - i + n] for i in range(1, lags + 1)]
    design = np.column_stack([*columns, z[lags:-1], change[lags:]])
    norms = np.linalg.norm(design, axis=0)
    # With the level and the response last, the QR factor's corner holds the coefficient and the residual norm.
    r = np.asarray(np.linalg.qr(design / np.where(norms > 0, norms, 1), mode="r"))
    if np.abs(np.diag(r)).min() < 1e-10:
        return np.nan
    return float(np.sign(r[-2, -2]) * r[-2, -1] / abs(r[-1, -1]) * np.sqrt(n - design.shape[1] + 1))
