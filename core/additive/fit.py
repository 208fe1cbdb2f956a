"""ACE and AVAS: transforms θ and φ such that θ(y) = φ₁(x₁) + ... + φₖ(xₖ) + e."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from .._inputs import Array, Data, periods, require_whole, standardise
from ..caching import cached_property
from ..errors import InfeasibleError
from ..results import Result
from .batch import Method, Settings, Shape, fit_batch
from .kernels.alternation import has_settled
from .sample import Sample, as_sample, as_settings
from .smoothing import smooth_values


@dataclass(frozen=True, eq=False)
class Transform(Result):
    """One variable's transform at its distinct `values`, in rising order, beside the best-fitting a + b log(value).

    The correlations, over all observations, are with the variable and with its logarithm. What concerns the
    logarithm is None unless every value is positive. A flat transform has correlations of 0.
    """

    name: str
    symbol: str
    values: Array
    transformed: Array
    logarithm: Array | None
    linear_correlation: float
    log_correlation: float | None
    _figure = "additive.curve_figure"

    def summary(self) -> str:
        """How near the transform is to a straight line, and to the logarithm."""
        log = "" if self.log_correlation is None else f" and {self.log_correlation:.4f} with its logarithm"
        return f"{self.symbol}({self.name}) correlates {self.linear_correlation:.4f} with {self.name}{log}."


@dataclass(frozen=True, eq=False)
class AdditiveFit(Result):
    """θ has mean 0 and variance 1 and rises with y on the whole; each φ has mean 0.

    `history` holds R² after each iteration. `converged` says that its last three values lie within the tolerance.
    """

    method: Method
    window: int | None
    shapes: tuple[Shape, ...]
    bass: int
    rsquared: float
    history: tuple[float, ...]
    converged: bool
    tolerance: float
    _sample: Sample = field(repr=False)
    _transforms: Array = field(repr=False)
    _figure = "additive.transform_figure"

    @property
    def iterations(self) -> int:
        return len(self.history)

    @property
    def nobs(self) -> int:
        return len(self._sample.index)

    @cached_property
    def y(self) -> pd.Series:
        return self._series(self._sample.values[0])

    @cached_property
    def x(self) -> pd.DataFrame:
        return self._sample.frame().iloc[:, 1:]

    @cached_property
    def theta(self) -> pd.Series:
        """θ(y)."""
        return self._series(self._transforms[0])

    @cached_property
    def phi(self) -> pd.DataFrame:
        """φ(x), a column for each regressor."""
        return pd.DataFrame(self._transforms[1:].T, self._sample.index, list(self._sample.names[1:]))

    @cached_property
    def resid(self) -> pd.Series:
        """θ(y) − Σ φ(x)."""
        return self._series(self._transforms[0] - self._transforms[1:].sum(axis=0), "Residual")

    @property
    def exact(self) -> bool:
        """Whether the residual is only rounding error."""
        return bool(self.resid.abs().max() < 1e-9)

    def transform(self, position: int) -> Transform:
        """The curve of θ (position 0) or of a regressor's φ (1 to k)."""
        position = require_whole("position", position, 0, len(self.shapes) - 1)
        values, curve = self._sample.values[position], self._transforms[position]
        levels, first = np.unique(values, return_index=True)

        def projection(regressor: Array) -> tuple[Array, float]:
            unit = standardise(regressor / 2 - regressor[0] / 2)
            slope = float(np.mean(unit * curve))
            return slope * unit[first], slope / float(curve.std()) if curve.std() > 1e-12 else 0.0

        has_logarithm = levels[0] > 0 and np.log(levels[-1]) > np.log(levels[0])
        logarithm, log_correlation = projection(np.log(values)) if has_logarithm else (None, None)
        name, symbol = self._sample.names[position], "φ" if position else "θ"
        return Transform(name, symbol, levels, curve[first], logarithm, projection(values)[1], log_correlation)

    @cached_property
    def invertible(self) -> bool:
        """Whether θ rises strictly with y."""
        first = np.unique(self._sample.values[0], return_index=True)[1]
        return bool((np.diff(self._transforms[0, first]) > 0).all())

    @cached_property
    def fitted(self) -> pd.Series:
        """Fitted y in its own units: θ⁻¹(Σ φ) if θ is `invertible`, and otherwise a smooth of y on Σ φ.

        Beyond the observed range, θ⁻¹ continues along its secant over the outermost twentieth of y's values.
        """
        y, total = self._sample.values[0], self._transforms[1:].sum(axis=0)
        if not self.invertible:
            return self._series(smooth_values(y, total, self.window, self.bass))
        levels, first = np.unique(y, return_index=True)
        theta, reach = self._transforms[0, first], max(1, len(levels) // 20)
        fitted = np.interp(total, theta, levels)
        for end, inner, beyond in ((0, reach, total < theta[0]), (-1, -1 - reach, total > theta[-1])):
            fitted[beyond] += (total[beyond] - theta[end]) / (theta[end] - theta[inner]) * (levels[end] - levels[inner])
        return self._series(fitted)

    @property
    def smoother(self) -> str:
        return "the supersmoother" if self.window is None else f"a window of {self.window} points on each side"

    def convergence(self) -> str:
        """One sentence on how the iteration ended."""
        if self.converged:
            return f"Converged after {self.iterations} iterations: the last three R² lie within {self.tolerance:g}."
        return (
            f"Not converged after {self.iterations} iteration{'s' * (self.iterations > 1)}: R² has not settled within "
            f"{self.tolerance:g}. Try a wider window or monotone shapes."
        )

    def summary(self) -> str:
        y, *x = (f"{name} ({shape})" for name, shape in zip(self._sample.names, self.shapes, strict=True))
        return (
            f"{self.method.upper()} of {y} on {', '.join(x)}, with {self.smoother}\n"
            f"{periods.span(self._sample.index)}, {self.nobs} observations\n"
            f"R²: {self.rsquared:.5f}\n{self.convergence()}"
        )

    def _brief(self) -> str:
        return f"{super()._brief()}, R² = {self.rsquared:.5f}"

    def _series(self, values: Array, name: str | None = None) -> pd.Series:
        return pd.Series(values, self._sample.index, name=name or self._sample.names[0])


def ace(
    y: Data,
    x: Data,
    *,
    window: int | None = None,
    monotone: bool = False,
    shapes: Sequence[Shape] | None = None,
    bass: int = Settings.bass,
    tolerance: float = Settings.tolerance,
    max_iterations: int = Settings.max_iterations,
) -> AdditiveFit:
    """Alternating conditional expectations (Breiman and Friedman 1985): the transforms that maximise R².

    Parameters
    ----------
    y : Series or array
        The left-hand series, with at least ten observations for each variable.
    x : Series, DataFrame or array
        One to five regressors.
    window : int, optional
        The smoother's half-width in observations, at least 2. None is the supersmoother, which picks a width at each
        point.
    monotone : bool
        Make every free shape monotone.
    shapes : sequence of {"free", "monotone", "linear"}, optional
        One for y, then one for each regressor. All are free by default.
    bass : int
        From 0 to 10, leans the supersmoother towards long spans. 5 is the value in R's acepack.
    tolerance : float
        The iteration stops when three successive R² lie within this.
    max_iterations : int
        It stops after so many in any case, and `converged` is then false.

    Returns
    -------
    AdditiveFit
        The transforms `theta` and `phi`, the residual `resid`, `fitted` values and `rsquared`. `plot()` draws θ, and
        ``plot(position=1)`` the first regressor's φ.

    Examples
    --------
    >>> from longrunlab import core
    >>> price, dividend = (core.load(name)["1957-01":"1990-02"] for name in ("SP_PRICE", "SP_DIVIDEND"))
    >>> round(core.ace(price, dividend, monotone=True, bass=0).rsquared, 3)  # Hallman (1990), Table 4
    0.984
    """
    sample = as_sample(y, x)
    return fit_sample(sample, as_settings(sample, "ace", window, monotone, shapes, bass, tolerance, max_iterations))


def avas(
    y: Data,
    x: Data,
    *,
    window: int | None = None,
    monotone: bool = False,
    shapes: Sequence[Shape] | None = None,
    bass: int = Settings.bass,
    tolerance: float = Settings.tolerance,
    max_iterations: int = Settings.max_iterations,
) -> AdditiveFit:
    """Additivity and variance stabilisation (Tibshirani 1988): θ is chosen to give the residual a constant variance.

    Parameters
    ----------
    y : Series or array
        The left-hand series, with at least ten observations for each variable.
    x : Series, DataFrame or array
        One to five regressors.
    window : int, optional
        The smoother's half-width in observations, at least 2. None is the supersmoother, which picks a width at each
        point.
    monotone : bool
        Make every free shape monotone.
    shapes : sequence of {"free", "monotone", "linear"}, optional
        One for y, then one for each regressor. All are free by default. θ always rises, so for y a free shape is
        a monotone one.
    bass : int
        From 0 to 10, leans the supersmoother towards long spans. 5 is the value in R's acepack.
    tolerance : float
        The iteration stops when three successive R² lie within this.
    max_iterations : int
        It stops after so many in any case, and `converged` is then false.

    Returns
    -------
    AdditiveFit
        The transforms `theta` and `phi`, the residual `resid`, `fitted` values and `rsquared`. `plot()` draws θ, and
        ``plot(position=1)`` the first regressor's φ.

    Examples
    --------
    >>> from longrunlab import core
    >>> price, dividend = (core.load(name)["1957-01":"1990-02"] for name in ("SP_PRICE", "SP_DIVIDEND"))
    >>> round(core.avas(price, dividend).rsquared, 2)
    0.97
    """
    sample = as_sample(y, x)
    return fit_sample(sample, as_settings(sample, "avas", window, monotone, shapes, bass, tolerance, max_iterations))


def fit_sample(sample: Sample, settings: Settings) -> AdditiveFit:
    """`ace` or `avas` on checked data."""
    (transforms,), (history,), (iterations,) = fit_batch(sample.values[None], settings)
    if not iterations or not np.isfinite(transforms).all():
        raise InfeasibleError(
            f"{settings.method.upper()} finds nothing in {', '.join(sample.names[1:])} that varies with "
            f"{sample.names[0]}, so the transforms collapse to constants. Try free shapes or a narrower window."
        )
    path = tuple(history[:iterations].tolist())
    converged = bool(has_settled(history, iterations, settings.tolerance))
    if transforms[0] @ np.argsort(np.argsort(sample.values[0])) < 0:
        transforms = -transforms
    return AdditiveFit(
        settings.method, settings.window, settings.shapes, settings.bass, path[-1], path, converged,
        settings.tolerance, sample, transforms,
    )  # fmt: skip
