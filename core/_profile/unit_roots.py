"""Whether one series returns to its mean, or to a line, or wanders."""

import math
from typing import Literal, TypeAlias

import numpy as np

from .._cosines import cosine_transform
from .._inputs import Array, standardise
from .._inputs.arrays import r_factor

Stationarity: TypeAlias = Literal["stationary", "unit root", "unclear"]

#: A shorter series is too short for any of these checks to say yes.
MIN_OBSERVATIONS = 30
#: Large-sample critical values: 5% for the larger of the forward and reverse ADF statistics (Leybourne 1995), and 1%
#: and 5% for the ADF statistic with a linear trend.
ADF_MAX_5, ADF_TREND_1, ADF_TREND_5 = -2.42, -3.96, -3.41
#: KPSS around a mean at 5% and 1% (Kwiatkowski, Phillips, Schmidt and Shin 1992), and LFST (q = 12, b = 10) at 1%.
KPSS_5, KPSS_1, LFST_1 = 0.463, 0.739, 2.4415
_Q, _B = 12, 10


def stationarity(values: Array) -> Stationarity:
    """What the tests agree on, if one side's null is rejected and the other's is not. Otherwise "unclear"."""
    if len(values) < MIN_OBSERVATIONS:
        return "unclear"
    reverts, wanders = rejects_unit_root(values), kpss_statistic(values) > KPSS_5 or lfst_statistic(values) > LFST_1
    if reverts == wanders:
        return "unclear"
    return "stationary" if reverts else "unit root"


def returns_to_mean(values: Array) -> bool:
    """Whether a unit root is rejected at 5%, and LFST finds no slow movement at 1%. A level shift fails the second."""
    return len(values) >= MIN_OBSERVATIONS and rejects_unit_root(values) and lfst_statistic(values) <= LFST_1


def rejects_unit_root(values: Array) -> bool:
    lags = int(4 * (len(values) / 100) ** 0.25)
    larger = np.maximum(adf_statistic(values, lags, "c"), adf_statistic(values[::-1], lags, "c"))
    # A series that follows its own past exactly has no ADF statistic, and is left to the other tests.
    return not larger >= ADF_MAX_5


def hugs_a_line(values: Array, critical_value: float = ADF_TREND_1) -> bool:
    """Whether a unit root is rejected in favour of fluctuations around a straight line."""
    return len(values) >= MIN_OBSERVATIONS and adf_statistic(values, 2, "ct") < critical_value


def kpss_statistic(values: Array) -> float:
    """KPSS around a mean, with a Bartlett kernel over 12 (n / 100)^¼ lags."""
    z, n = standardise(values), len(values)
    lags = int(12 * (n / 100) ** 0.25)
    long_run = n + 2 * sum((1 - lag / (lags + 1)) * (z[lag:] @ z[:-lag]) for lag in range(1, lags + 1))
    return float(np.sum(z.cumsum() ** 2) / (n * max(long_run, 1e-12)))


def lfst_statistic(values: Array) -> float:
    """Müller and Watson's statistic for one series. It is 1, its least value, if there is no slow movement at all."""
    squares = cosine_transform(standardise(values)[:, None], _Q)[:, 0] ** 2
    if squares.sum() < 1e-22:
        return 1.0
    return float(squares.sum() / np.sum(squares / (1 + (_B / (math.pi * np.arange(1, _Q + 1))) ** 2)))


def adf_statistic(z: Array, lags: int, trend: str) -> float:
    """The augmented Dickey-Fuller t ratio, or NaN for a series that follows its own past exactly."""
    z = z / np.abs(z).max()
    if trend != "n":
        z = z - z.mean()
    change = np.diff(z)
    n = len(change) - lags
    columns = [np.linspace(-1, 1, n) ** power for power in range(len(trend) if trend != "n" else 0)]
    columns += [change[lags - i : lags - i + n] for i in range(1, lags + 1)]
    design = np.array([*columns, z[lags:-1], change[lags:]]).T
    # With the level and the response last, the QR factor's corner holds the coefficient and the residual norm.
    r = r_factor(design)
    if (np.abs(np.diag(r)) <= 1e-10 * np.linalg.norm(r, axis=0)[: len(r)]).any():
        return np.nan
    return float(np.sign(r[-2, -2]) * r[-2, -1] / abs(r[-1, -1]) * np.sqrt(n - design.shape[1] + 1))
