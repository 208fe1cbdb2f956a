"""From series to their long-run correlation."""

from itertools import combinations

import numpy as np
import pandas as pd

from .._cosines import cosine_transform
from .._inputs import Array, Data, as_frame, names, require_between, require_choice, require_length, require_whole
from .._profile import Profile, SeriesProfile, each_alone, together
from ..errors import DataError
from ..lowfreq.cosines import require_low_frequencies
from ..results import as_coverage
from ._posterior import draw_covariances, rarer_sign_probability
from ._result import LongRunCorrelation, LongRunCorrelations

MIN_Q, DEFAULT_Q, MAX_Q = 4, 12, 100
DRAWS = 4000
#: Plain credible intervals cover a little too seldom, so only this share of the nominal tails is left out.
TAIL_SHARE = 0.7
#: Too few draws fall in a tail thinner than the first, so it is summed instead. The grid cannot resolve the second.
_FAR_TAIL, _LEAST_TAIL = 0.01, 1e-10


def long_run_correlation(
    z: Data, *, q: int = 12, level: float = 0.9, changes: bool | None = None, seed: int = 0
) -> LongRunCorrelation | LongRunCorrelations:
    """How closely the long swings of some series go together, with an interval. No unit root is needed.

    It is the population correlation of the series' projections on q cosines (Müller and Watson 2018), which keep the
    cycles longer than 2n/q. Series that grow exponentially are taken in logs, and seasonal patterns are removed.

    Parameters
    ----------
    z : array or DataFrame
        Two or more series in columns, oldest row first. At least 20 observations, and more than q + 1.
    q : int
        The number of cosines, from 4 to 100. More give a narrower interval, but take in shorter cycles.
    level : float
        The intervals' coverage.
    changes : bool or None
        Whether to correlate the changes instead of the levels. None does so if either series of a pair drifts.
    seed : int
        The same seed gives the same posterior draws.

    Returns
    -------
    LongRunCorrelation or LongRunCorrelations
        With `correlation`, `interval`, `slope`, `slope_interval`, `pvalue` and `changes`. For three or more series
        these are tables with a row and a column for each, and `table` and `pairs` list every pair.

    Examples
    --------
    >>> from longrunlab import core
    >>> result = core.long_run_correlation(core.dataset("PCECC96", "DPIC96", end=2019))
    >>> result.changes, round(result.correlation, 1), result.interval[0] > 0.7
    (True, 0.9, True)
    """
    pairs = every_pair(as_frame(z), q=q, level=level, changes=changes, seed=seed)
    return pairs.first if len(pairs.pairs) == 1 else pairs


def every_pair(
    frame: pd.DataFrame,
    *,
    q: int = 12,
    level: float = 0.9,
    changes: bool | None = None,
    seed: int = 0,
    alone: list[SeriesProfile] | None = None,
) -> LongRunCorrelations:
    """`long_run_correlation` of a checked frame. `alone` are its series' profiles, if they are at hand."""
    if frame.shape[1] < 2:
        raise DataError(f"A correlation takes at least 2 series, not 1 ({names(frame)}). Add another.")
    alone = alone or each_alone(frame)
    found = (
        pair_correlation(together(*two), q=q, level=level, changes=changes, seed=seed) for two in combinations(alone, 2)
    )
    return LongRunCorrelations({result.names: result for result in found})


def pair_correlation(
    pair: Profile, *, q: int = 12, level: float = 0.9, changes: bool | None = None, seed: int = 0, draws: int = DRAWS
) -> LongRunCorrelation:
    """`long_run_correlation` of two profiled series."""
    q, seed = require_whole("q", q, MIN_Q, MAX_Q), require_whole("seed", seed, 0)
    level = as_coverage(require_between("level", level, 0, 1))
    require_choice("changes", changes, (None, True, False))
    first, second = pair
    data = pd.DataFrame(pair.values.T, first.index, [first.name, second.name])
    require_length(data, max(20, q + 2), "the long-run correlation" + (f" with q = {q}" if q > 18 else ""))
    differenced = first.drifts or second.drifts if changes is None else bool(changes)
    transforms, scales = _transforms(data, q, differenced)
    covariances = draw_covariances(transforms, draws, seed)
    between = covariances[:, 0, 1]
    tail = TAIL_SHARE * (1 - level) / 2
    correlations = (between / np.sqrt(covariances[:, 0, 0] * covariances[:, 1, 1])).clip(-1, 1)
    low, middle, high = np.quantile(correlations, [tail, 0.5, 1 - tail]).tolist()
    slopes = (np.quantile(between / covariances[:, 1, 1], [tail, 0.5, 1 - tail]) * (scales[0] / scales[1])).tolist()
    rarer_sign = (int(min(np.sum(between > 0), np.sum(between < 0))) + 0.5) / (draws + 1)
    if rarer_sign < _FAR_TAIL:
        rarer_sign = max(rarer_sign_probability(transforms), _LEAST_TAIL)
    return LongRunCorrelation(
        correlation=middle,
        interval=(low, high),
        slope=slopes[1],
        slope_interval=(slopes[0], slopes[2]),
        pvalue=min(1.0, 2 * rarer_sign / TAIL_SHARE),
        changes=differenced,
        q=q,
        level=level,
        data=data,
        logged=tuple(each.name for each in pair if each.logs),
        adjusted=tuple(each.name for each in pair if each.season),
        in_logs=(first.in_logs, second.in_logs),
        outliers=pair.outliers,
    )


def _transforms(data: pd.DataFrame, q: int, differenced: bool) -> tuple[Array, Array]:
    """The (q, 2) cosine transforms of the series, each divided by its scale, and those scales."""
    sizes = np.abs(data.to_numpy()).max(axis=0)
    values = data.to_numpy() / sizes
    values = np.diff(values, axis=0) if differenced else values
    spreads = values.std(axis=0)
    if spreads.min() < 1e-12:
        raise DataError(
            f"{data.columns[spreads.argmin()]} grows by the same amount in every period, so it has no swings. "
            "Choose another series."
        )
    transforms = cosine_transform(values / spreads, q)
    if np.linalg.svd(transforms, compute_uv=False)[-1] < 1e-9:
        for position in range(2):
            require_low_frequencies(data.iloc[:, [position]], transforms[:, [position]])
        raise DataError(f"{names(data)} are collinear: one is a linear function of the other. Remove one of them.")
    return transforms, sizes * spreads
