"""The bounds at one alternative: one column of the paper's Table 1."""

from dataclasses import dataclass

import numpy as np
import numpy.typing as npt
import pandas as pd

from ...errors import DataError
from ...results import Result
from ...simulate.runner import Progress
from ..exact import lfst_power
from .covariance import alternative_covariance
from .density import Invariant
from .divergence import Null, fit_null
from .lemmas import LEVEL, MARGIN, lower_size, pooled_weights, upper_power
from .problem import (
    DRAWS,
    TREND_NAMES,
    Alternative,
    Coefficients,
    Trend,
    checked_alternative,
    checked_draws,
    coefficients,
)


@dataclass(frozen=True)
class PowerBound(Result):
    """No invariant 5% test that is valid for every trend of this model has more power against the alternative."""

    _figure = "bounds.power_bound_figure"

    trend: Trend
    power: float
    #: The simulation standard error.
    error: float
    #: The Kullback-Leibler divergence between the alternative and the null that gave the bound.
    divergence: float

    def summary(self) -> str:
        return f"{TREND_NAMES[self.trend]} trends: power at most {self.power:.3f} (standard error {self.error:.4f})"


@dataclass(frozen=True)
class SizeBound(Result):
    """A 5% test for `trend` with at least this `power` rejects a true null this often for some `actual` trend."""

    _figure = "bounds.size_bound_figure"

    trend: Trend
    actual: Trend
    power: float
    size: float
    #: The simulation standard error.
    error: float

    def summary(self) -> str:
        return (
            f"Assuming {_in_text(self.trend)} trends to reach power {self.power:.3f}: size at least {self.size:.3f} "
            f"(standard error {self.error:.4f}) under {_in_text(self.actual)} trends"
        )


@dataclass(frozen=True)
class TrendBounds(Result):
    """Every power and size bound at one alternative, for 5% tests. Models run from the widest to the narrowest."""

    _figure = "bounds.power_figure"

    B: Coefficients
    R: Coefficients
    q: int
    #: The exact power of LFST with b = 10, and with b = ‖B‖, which is the best that a test on Y alone can do.
    #: Both are None for two cointegrating vectors.
    lfst_power: float | None
    tuned_power: float | None
    powers: tuple[PowerBound, ...]
    sizes: tuple[SizeBound, ...]
    #: Draws from the alternative and from each null.
    draws: int
    seed: int

    def power(self, trend: Trend) -> PowerBound:
        """The power bound when the null allows this trend model."""
        model = checked_alternative(self.B, self.R, self.q).same_as(trend)
        return next(bound for bound in self.powers if bound.trend == model)

    def size(self, trend: Trend, actual: Trend = "unr") -> SizeBound:
        """The size bound for a test that assumes `trend` when the wider model `actual` holds."""
        pair = self.power(trend).trend, self.power(actual).trend
        for bound in self.sizes:
            if (bound.trend, bound.actual) == pair:
                return bound
        raise DataError(f"actual must be a wider trend model than {trend!r}, which {actual!r} is not.")

    def power_table(self) -> pd.DataFrame:
        """One row a trend model."""
        table = pd.DataFrame(
            [(TREND_NAMES[bound.trend], bound.power, bound.error) for bound in self.powers],
            columns=["Trend assumed", "Power bound", "Standard error"],
        )
        if self.lfst_power is not None:
            table["Gain over LFST"] = table["Power bound"] - self.lfst_power
        return table

    def size_table(self) -> pd.DataFrame:
        """One row for each model and each wider one."""
        return pd.DataFrame(
            [(TREND_NAMES[b.trend], b.power, TREND_NAMES[b.actual], b.size, b.error) for b in self.sizes],
            columns=["Trend assumed", "Power reached", "Actual trend", "Size at least", "Standard error"],
        )

    def summary(self) -> str:
        lines = [f"Bounds for {LEVEL:.0%} tests at B = {self.B}, R = {self.R}, q = {self.q} ({self.draws:,} draws)"]
        if self.lfst_power is not None:
            lines.append(
                f"LFST: power {self.lfst_power:.3f} ({self.tuned_power:.3f} with b tuned to B), "
                f"size {LEVEL:g} under every trend"
            )
        return "\n".join([*lines, *(b.summary() for b in self.powers), *(b.summary() for b in self.sizes)])


def closest_null(B: npt.ArrayLike, R: npt.ArrayLike, *, trend: Trend = "i1", q: int = 12) -> Null:
    """The null distribution of this trend model that is closest to the alternative (appendix A.5).

    Parameters
    ----------
    B : float or array_like
        The alternative: the error-correction term holds B/T times an I(1) trend. A number, or an (r, k) matrix with r +
        k = 3.
    R : float or array_like
        The long-run correlation of that trend's shocks with the noise, in the shape of `B`.
    trend : {"unr", "g", "diag", "stat", "ltu", "i1"}
        The trend model that the null allows: unrestricted, G-model, diagonal, stationary, local-to-unity or I(1).
    q : int
        The number of cosines, at most 40.

    Returns
    -------
    Null

    Examples
    --------
    >>> from longrunlab import core
    >>> round(core.lowfreq.bounds.closest_null(7, 0.9).divergence, 1)
    7.1
    """
    return fit_null(checked_alternative(B, R, q), trend)


def power_bound(
    B: npt.ArrayLike, R: npt.ArrayLike, *, trend: Trend = "i1", q: int = 12, seed: int = 0, draws: int = DRAWS
) -> PowerBound:
    """An upper bound on the power of 5% tests of a cointegrating vector that are valid under a trend model.

    Parameters
    ----------
    B : float or array_like
        The alternative: the error-correction term holds B/T times an I(1) trend. A number, or an (r, k) matrix with r +
        k = 3.
    R : float or array_like
        The long-run correlation of that trend's shocks with the noise, in the shape of `B`.
    trend : {"unr", "g", "diag", "stat", "ltu", "i1"}
        The trend model that the null allows: unrestricted, G-model, diagonal, stationary, local-to-unity or I(1).
    q : int
        The number of cosines, at most 40.
    seed : int
        The seed of the draws.
    draws : int
        The number of draws from each distribution.

    Returns
    -------
    PowerBound

    Examples
    --------
    >>> from longrunlab import core
    >>> round(core.power_bound(7, 0.9, trend="unr", draws=2000).power, 1)
    0.4
    """
    alternative, (draws, seed) = checked_alternative(B, R, q), checked_draws(draws, seed)
    null = fit_null(alternative, trend)
    bound = upper_power(*pooled_weights(_laws(alternative, [null]), draws, seed))
    return PowerBound(trend, bound.value, bound.error(2), null.divergence)


def trend_bounds(
    B: npt.ArrayLike,
    R: npt.ArrayLike,
    *,
    q: int = 12,
    seed: int = 0,
    draws: int = DRAWS,
    progress: Progress | None = None,
) -> TrendBounds:
    """`power_bound` for every trend model, and the size that coming within 0.03 of it costs under each wider model.

    Parameters
    ----------
    B : float or array_like
        The alternative: the error-correction term holds B/T times an I(1) trend. A number, or an (r, k) matrix with r +
        k = 3.
    R : float or array_like
        The long-run correlation of that trend's shocks with the noise, in the shape of `B`.
    q : int
        The number of cosines, at most 40.
    seed : int
        The seed of the draws.
    draws : int
        The number of draws from each distribution.
    progress : callable, optional
        Called with (percent finished, 100).

    Returns
    -------
    TrendBounds

    Examples
    --------
    >>> from longrunlab import core
    >>> bounds = core.lowfreq.bounds.trend_bounds(7, 0.9, q=6, draws=500)
    >>> [bound.trend for bound in bounds.powers]
    ['unr', 'stat', 'ltu', 'i1']
    """
    alternative, (draws, seed) = checked_alternative(B, R, q), checked_draws(draws, seed)
    report = progress or (lambda finished, total: None)
    trends, nulls = alternative.trends, []
    for i, trend in enumerate(trends, 1):
        nulls.append(fit_null(alternative, trend))
        report(50 * i // len(trends), 100)
    laws = _laws(alternative, nulls)
    truth, *rest = pooled_weights(laws, draws, seed, lambda done, total: report(50 + 30 * done // total, 100))
    weights = dict(zip(trends, rest, strict=True))
    bounds = {trend: upper_power(truth, weights[trend]) for trend in trends}
    powers = [PowerBound(n.trend, bounds[n.trend].value, bounds[n.trend].error(len(laws)), n.divergence) for n in nulls]
    sizes = []
    for i, (narrow, wide) in enumerate(alternative.pairs, 1):
        size = lower_size(truth, weights[narrow], weights[wide], bounds[narrow])
        sizes.append(SizeBound(narrow, wide, bounds[narrow].value - MARGIN, size.value, size.error(len(laws))))
        report(80 + 20 * i // len(alternative.pairs), 100)
    settings = coefficients(alternative.B), coefficients(alternative.R), alternative.q
    return TrendBounds(*settings, *_lfst_powers(alternative), tuple(powers), tuple(sizes), draws, seed)


def _lfst_powers(alternative: Alternative) -> tuple[float | None, float | None]:
    if alternative.r > 1:
        return None, None
    length = float(np.linalg.norm(alternative.B))
    return lfst_power(length, q=alternative.q), lfst_power(length, q=alternative.q, b=max(length, 0.01))


def _laws(alternative: Alternative, nulls: list[Null]) -> list[Invariant]:
    covariances = [alternative_covariance(alternative), *(null.covariance for null in nulls)]
    return [Invariant(covariance, alternative.r, alternative.k) for covariance in covariances]


def _in_text(trend: Trend) -> str:
    return TREND_NAMES[trend] if trend in ("g", "i1") else TREND_NAMES[trend].lower()
