"""Null distributions by simulation, for several vectors at once."""

import math
from collections.abc import Sequence
from functools import lru_cache, partial

import numpy as np

from .._inputs import Array, require_whole
from ..errors import DataError
from ..simulate.runner import replicate
from .exact import local_level_variances

REPLICATIONS = 20_000
BATCH = 2_500


def checked_draws(replications: int, seed: int) -> tuple[int, int]:
    """The number of draws and their seed, within bounds."""
    return require_whole("replications", replications, 100, 1_000_000), require_whole("seed", seed, 0)


def lfst_of(transforms: Array, qs: Sequence[int], b: float) -> Array:
    """det(Y'Y) / det(Y'(I + b²D)⁻¹Y) on the first q rows of Y, for each of the rising `qs`. (q, r, n) -> (n, qs)."""
    weights = 1 / local_level_variances(len(transforms), b)
    _, r, count = transforms.shape
    plain, weighted = np.zeros((2, r, r, count))
    stats = []
    for start, stop in zip([0, *qs], qs, strict=False):
        rows = transforms[start:stop]
        plain += np.einsum("jan,jbn->abn", rows, rows)
        weighted += np.einsum("jan,jbn->abn", rows * weights[start:stop, None, None], rows)
        stats.append(np.prod(_pivots(plain) / _pivots(weighted), axis=0))
    return np.column_stack(stats)


def draw_null(rng: np.random.Generator, count: int, *, qs: Sequence[int], r: int, b: float) -> Array:
    """LFST under the null. Rows of Y are drawn in order, so the values at one q do not depend on the other `qs`."""
    return lfst_of(rng.standard_normal((qs[-1], r, count)), qs, b)


@lru_cache(maxsize=16)
def null_draws(q: int, r: int, b: float, replications: int, seed: int) -> Array:
    """Sorted draws of LFST under the null. The array is shared, so it is read-only."""
    draws = np.sort(replicate(partial(draw_null, qs=[q], r=r, b=b), replications, seed=seed, batch=BATCH)[:, 0])
    draws.setflags(write=False)
    return draws


def simulated_pvalue(stat: float, draws: Array) -> tuple[float, float]:
    """The share of draws at or above `stat`, counting the data as one of them, and its standard error."""
    pvalue = (1 + int(np.count_nonzero(draws >= stat))) / (1 + len(draws))
    return pvalue, math.sqrt(pvalue * (1 - pvalue) / len(draws))


def simulated_critical_value(ordered: Array, size: float) -> float:
    """The draw that a statistic exceeds exactly when its simulated p-value is at most `size`."""
    above = min(int(size * (len(ordered) + 1) + 1e-9), len(ordered))
    if above == 0:
        raise DataError(f"{len(ordered):,} replications are too few for this level. Use more, or a lower level.")
    return float(ordered[-above])


def _pivots(gram: Array) -> Array:
    """The pivots of positive definite matrices, whose product is the determinant. (r, r, n) -> (r, n)."""
    pivots = [gram[0, 0]]
    while len(gram) > 1:
        gram = gram[1:, 1:] - gram[1:, :1] * (gram[:1, 1:] / gram[0, 0])
        pivots.append(gram[0, 0])
    return np.array(pivots)
