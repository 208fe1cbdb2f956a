"""Building blocks of simulated data."""

import numpy as np

from .._inputs import Array

TREND_SHAPES = ("level shift", "kinked", "smooth")


def autoregression(shocks: Array, root: float) -> Array:
    """x(t) = root · x(t-1) + shock(t) down the first axis, from zero."""
    result = np.array(shocks, dtype=float)
    # Each pass doubles the number of past shocks that a row holds, so log2(n) array operations replace the loop.
    reach = 1
    while reach < len(result):
        result[reach:] += root**reach * result[:-reach]
        reach *= 2
    return result


def nonlinear_trend(shape: str, nobs: int, at: float = 0.5) -> Array:
    """A trend of height 1 whose shift, kink or hump lies at the fraction `at` of the sample (Bierens, section 2)."""
    time = (np.arange(nobs) + 0.5) / nobs
    if shape == "level shift":
        return (time > at).astype(float)
    if shape == "kinked":
        return np.minimum(time / at, (1 - time) / (1 - at))
    return np.exp(-(((time - at) / 0.2) ** 2))
