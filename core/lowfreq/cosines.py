"""Checks of the cosine transform of equation (14), and the link between q and the shortest period that it keeps."""

import math

import numpy as np
import pandas as pd

from .._cosines import cosine_transform
from .._inputs import Array, names, periods, require_between, require_length, require_whole, standardise
from ..errors import DataError
from ..text import number

MAX_Q = 500


def require_low_frequencies(frame: pd.DataFrame, transform: Array) -> None:
    """Refuse series whose `transform`, taken after standardising, is zero in some combination."""
    if np.linalg.svd(transform, compute_uv=False)[-1] < 1e-11:
        subject = names(frame) if frame.shape[1] == 1 else f"A combination of {names(frame)}"
        raise DataError(
            f"{subject} has no variation along the first {len(transform)} cosines. Raise q, or use other series."
        )


def orthonormal_transform(frame: pd.DataFrame, q: int) -> Array:
    """An orthonormal basis of the columns' cosine transforms, which is all that an invariant test needs. (q, r)."""
    transform = cosine_transform(standardise(frame.to_numpy()), q)
    require_low_frequencies(frame, transform)
    return np.linalg.qr(transform).Q


def checked_q(q: int, frame: pd.DataFrame, columns: int) -> int:
    """q must exceed the number of `columns` that are transformed, and fall short of the sample size."""
    q = require_whole("q", q, columns + 1, MAX_Q)
    require_length(frame, q + 1, f"q = {q}", "a smaller q")
    return q


def q_range(index: pd.Index, r: int = 1) -> tuple[int, int]:
    """The smallest and largest q for r vectors on this sample.

    Parameters
    ----------
    index : pandas.Index
        The sample's dates or row numbers.
    r : int
        The number of vectors that are tested.

    Returns
    -------
    tuple of int

    Examples
    --------
    >>> from longrunlab import core
    >>> dates = core.dataset("GDP", start=1960, end=2009).index
    >>> core.lowfreq.q_range(dates)
    (2, 199)
    """
    if len(index) < r + 2:
        raise DataError(f"The sample has {len(index)} observations, but needs {r + 2}. Choose a longer sample.")
    return r + 1, min(len(index) - 1, MAX_Q)


def period_unit(index: pd.Index) -> str:
    """The unit of a period: "years", or "observations" for data without dates.

    Parameters
    ----------
    index : pandas.Index
        The sample's dates or row numbers.

    Returns
    -------
    str

    Examples
    --------
    >>> from longrunlab import core
    >>> core.lowfreq.period_unit(core.load("GDP").index)
    'years'
    """
    return "observations" if _per_year(index) is None else "years"


def shortest_period(index: pd.Index, q: int) -> float:
    """The period of the last cosine, 2 × span / q, in `period_unit`.

    Parameters
    ----------
    index : pandas.Index
        The sample's dates or row numbers.
    q : int
        The number of cosines.

    Returns
    -------
    float

    Examples
    --------
    >>> from longrunlab import core
    >>> dates = core.dataset("GDP", start=1960, end=2009).index
    >>> core.lowfreq.shortest_period(dates, 10)
    10.0
    """
    return 2 * len(index) / (_per_year(index) or 1) / require_whole("q", q, 1)


def q_for_period(index: pd.Index, period: float) -> int:
    """The largest q that keeps no cycle shorter than `period` (in `period_unit`): floor(2 × span / period).

    Parameters
    ----------
    index : pandas.Index
        The sample's dates or row numbers.
    period : float
        The shortest cycle to keep.

    Returns
    -------
    int

    Examples
    --------
    >>> from longrunlab import core
    >>> dates = core.dataset("GDP", start=1960, end=2009).index
    >>> core.lowfreq.q_for_period(dates, 8)
    12
    """
    count = shortest_period(index, 1) / require_between("The shortest period", period, 0, math.inf) * (1 + 1e-12)
    low, high = q_range(index)
    if not low <= count < high + 1:
        shortest, longest = (number(shortest_period(index, q)) for q in (high, low))
        raise DataError(
            f"On this sample the shortest period must lie between {shortest} and {longest} {period_unit(index)}, "
            f"not {period:g}. Change it, or the sample."
        )
    return int(count)


def _per_year(index: pd.Index) -> float | None:
    return periods.periods_per_year(periods.to_periods(index) if isinstance(index, pd.DatetimeIndex) else index)
