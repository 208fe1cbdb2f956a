"""The testing problem: the alternative (B, R, q), and the trend models that a null may allow."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
import numpy.typing as npt

from ..._inputs import Array, require_choice, require_whole
from ...errors import DataError

Trend: TypeAlias = Literal["unr", "g", "diag", "stat", "ltu", "i1"]
#: B or R as a result holds it: a number for r = k = 1, and otherwise r rows of k numbers.
Coefficients: TypeAlias = float | tuple[tuple[float, ...], ...]

#: The trend models of section 2.3, from the widest to the narrowest.
TREND_NAMES: dict[Trend, str] = {
    "unr": "Unrestricted",
    "g": "G-model",
    "diag": "Diagonal",
    "stat": "Stationary",
    "ltu": "Local-to-unity",
    "i1": "I(1)",
}
SHAPES = ((1, 1), (1, 2), (2, 1))
MAX_B, MAX_R, MAX_Q = 100, 0.99, 40
DRAWS, MIN_DRAWS, MAX_DRAWS = 20_000, 500, 1_000_000


@dataclass(frozen=True, eq=False)
class Alternative:
    """Y = Z + VB' and X = V, where the I(1) trends V have correlation R with the noise Z. B and R are (r, k)."""

    B: Array
    R: Array
    q: int

    @property
    def r(self) -> int:
        return self.B.shape[0]

    @property
    def k(self) -> int:
        return self.B.shape[1]

    @property
    def trends(self) -> tuple[Trend, ...]:
        """The models that differ from each other at this r and k."""
        return tuple(trend for trend in TREND_NAMES if self.same_as(trend) == trend)

    @property
    def pairs(self) -> tuple[tuple[Trend, Trend], ...]:
        """Each of those models with each wider one."""
        return tuple((narrow, wide) for i, narrow in enumerate(self.trends) for wide in self.trends[:i])

    def same_as(self, trend: Trend) -> Trend:
        """The widest model that allows the same covariances: G is diagonal if k = 1, and no restriction if r ≤ k."""
        require_choice("trend", trend, tuple(TREND_NAMES))
        trend = "g" if trend == "diag" and self.k == 1 else trend
        return "unr" if trend == "g" and self.r <= self.k else trend


def checked_alternative(B: npt.ArrayLike, R: npt.ArrayLike, q: int) -> Alternative:
    """B and R as numbers, or as matrices of one shape: a row per cointegrating vector and a column per trend."""
    loading, correlation = _matrix("B", B, MAX_B), _matrix("R", R, MAX_R)
    if loading.shape != correlation.shape:
        raise DataError(f"B has shape {loading.shape} but R has shape {correlation.shape}. Give them the same shape.")
    return Alternative(loading, correlation, require_whole("q", q, sum(loading.shape) + 2, MAX_Q))


def checked_draws(draws: int, seed: int) -> tuple[int, int]:
    """The number of draws from each distribution and their seed, within bounds."""
    return require_whole("draws", draws, MIN_DRAWS, MAX_DRAWS), require_whole("seed", seed, 0)


def coefficients(matrix: npt.ArrayLike) -> Coefficients:
    """An immutable copy of B or R."""
    values = np.asarray(matrix, dtype=float)
    return values.item() if values.size == 1 else tuple(map(tuple, values.tolist()))


def _matrix(name: str, value: npt.ArrayLike, limit: float) -> Array:
    try:
        matrix = np.atleast_2d(np.asarray(value))
    except ValueError:
        matrix = np.empty(0)
    if matrix.dtype.kind not in "iuf" or matrix.shape not in SHAPES:
        raise DataError(
            f"{name} must be a number, [[a, b]] for two trends, or [[a], [b]] for two cointegrating vectors, "
            f"not {value!r}."
        )
    if not np.hypot.reduce(matrix.astype(float), axis=None, initial=0.0) <= limit * (1 + 1e-12):
        raise DataError(f"{name} must be at most {limit:g} in absolute size, not {value!r}.")
    return matrix.astype(float)
