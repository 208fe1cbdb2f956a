"""The two scatterplot smoothers, on their own."""

import numpy as np
import pandas as pd

from .._inputs import Array, Data, names, paired, require_length, require_whole
from ..errors import DataError
from .batch import rescale
from .kernels.compiler import kernels
from .kernels.smoothers import PLAN_ROWS, SMOOTHER_WORK_ROWS


def smooth(y: Data, x: Data, *, window: int | None = None, bass: int = 0) -> pd.Series:
    """An estimate of E(y | x) at each observation, in the data's own order.

    With a `window`, it is the least-squares line through the `window` nearest ranks of x on each side (Hallman 1990).
    Without, it is Friedman's (1984) supersmoother, which a `bass` of up to 10 makes smoother. Observations with equal
    x count with their mean y.

    Parameters
    ----------
    y, x : Series or array
        The response and one regressor.
    window : int, optional
        The half-width in observations.
    bass : int
        From 0 to 10; used only without a `window`.

    Returns
    -------
    Series

    Examples
    --------
    >>> from longrunlab import core
    >>> core.additive.smooth([1, 3, 5, 7, 9], [0, 1, 2, 3, 4], window=2).round(6).tolist()
    [1.0, 3.0, 5.0, 7.0, 9.0]
    """
    left, right = paired(y, x)
    if right.shape[1] != 1:
        raise DataError(f"A smoother takes one regressor, not {names(right)}. Pass a single column.")
    require_length(left, 5, "a smoother")
    if window is not None:
        window = require_whole("window (None for the supersmoother)", window, 1)
    values = smooth_values(left.to_numpy(), right.to_numpy()[:, 0], window, require_whole("bass", bass, 0, 10))
    return pd.Series(values, left.index, name=left.name)


def smooth_values(y: Array, x: Array, window: int | None, bass: int) -> Array:
    """`smooth` on checked arrays."""
    n = len(x)
    order = np.argsort(x)
    across, exponent = rescale(x[order]), np.frexp(np.abs(y).max())[1]
    scaled = np.ldexp(y[order], -exponent)
    level = np.median(scaled)
    half, tied = min(window or 0, n), bool((np.diff(across) == 0).any())
    plan, fit, out = np.empty((PLAN_ROWS, n)), np.empty(n), np.empty(n)
    engine = kernels(2 * n)
    engine.plan_smoother(across, half, plan)
    engine.smooth(across, scaled - level, half, bass, tied, plan, fit, np.empty((SMOOTHER_WORK_ROWS, n)))
    out[order] = np.ldexp(fit + level, exponent)
    return out
