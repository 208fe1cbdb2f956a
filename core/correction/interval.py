"""A confidence interval for the half-life that holds near a unit root.

The speed of adjustment has a t ratio whose law depends on the true speed: near zero, estimating the relation makes any
gap seem to close. As in Hansen's (1999) grid bootstrap, that law is simulated at each of several speeds, and the test
is inverted. The other coefficients are drawn from their normal law given the speed.
"""

from functools import lru_cache, partial

import numpy as np

from .._inputs import Array
from ..classic.trace import POWERS, Regression, canonical, triangle
from ..simulate.runner import replicate
from .dynamics import half_lives

LEVEL = 0.9
#: The law depends on the root ρ and the length n almost only through c = -n ln ρ, so one length serves for all.
_LENGTH, _DRAWS = 80, 2000
_GRID = np.array([0, 3, 7, 12, 20, 32, 55, 110])
_MODELS, _HORIZON = 600, 144


def half_life_interval(
    model: Regression, vectors: Array, coefficients: Array, *, selected: bool, seed: int, estimated: int | None = None
) -> tuple[float, float]:
    """The interval in observations. `vectors` include any restricted term.

    A rank that the trace test `selected` is seen only when the gap happened to close fast. The upper end then comes
    from those simulated samples in which the test rejects too. `estimated` is the number of series' weights that a
    theory leaves free: a known relation does not make its gap seem to close as a fitted one does.
    """
    count, rank = model.values.shape[1], vectors.shape[1]
    # Fitting a step flatters a gap about as much as fitting one more series does.
    trends = (count - rank if estimated is None else estimated) + len(model.dummies.steps)
    laws = _laws(trends, model.trend, seed)
    levels, changes = model.partialled
    # Among several relations, the weakest mix of them may be the one near a unit root, or the first relation itself.
    mixes = canonical(levels @ vectors, changes)[1]
    speeds = [(mixes[:, -1], np.linalg.inv(mixes)[-1])]
    if rank > 1:
        speeds.append((np.eye(rank)[0], np.eye(rank)[0]))
    ends = [_ends(model, vectors, coefficients, speed, (laws[0], laws[selected]), seed) for speed in speeds]
    return min(low for low, _ in ends), max(high for _, high in ends)


def _ends(
    model: Regression,
    vectors: Array,
    coefficients: Array,
    of: tuple[Array, Array],
    laws: tuple[list[Array], ...],
    seed: int,
) -> tuple[float, float]:
    """The interval from one speed: that `of` a mix of the gaps, after a gap of some shape. Each end has its laws."""
    count, rank = model.values.shape[1], vectors.shape[1]
    (mix, shape), (across, within) = of, covariance_roots(model, vectors)
    # The speed is that once the lagged changes have run their course.
    momentum = coefficients[:, rank:].reshape(count, model.lags, count).sum(axis=1)
    weights = np.linalg.solve(np.eye(count) - momentum.T, vectors[:count] @ mix)
    speed = float(weights @ coefficients[:, :rank] @ shape)
    direction = np.outer(across.T @ weights, within[:, :rank] @ shape)
    error = float(np.linalg.norm(direction))
    direction /= error

    noise = np.random.default_rng(seed).standard_normal((_MODELS, *coefficients.shape))
    noise -= np.tensordot(noise, direction)[:, None, None] * direction
    ends = []
    for share, law in zip(((1 - LEVEL) / 2, (1 + LEVEL) / 2), laws, strict=True):
        speeds = _plausible_speeds(speed, error, model.nobs, law)
        shifted = noise + ((speeds - speed) / error)[:, None, None] * direction
        lives = half_lives(vectors[:count], coefficients + across @ shifted @ within, _HORIZON)
        if rank == 1:
            lives[speeds >= 0] = np.inf
        ends.append(float(np.quantile(lives, share, method="nearest")))
    return ends[0], ends[1]


def covariance_roots(model: Regression, vectors: Array, *, unbiased: bool = True) -> tuple[Array, Array]:
    """A and W such that, given the vectors, the error in [α, Γ1, Γ2, ...] is A N W for standard normal N."""
    free, lagged, levels, changes = model.blocks()
    factor = triangle(np.hstack([free, levels @ vectors, *lagged, changes]))
    first, last = free.shape[1], len(factor) - changes.shape[1]
    within: Array = np.linalg.inv(factor[first:last, first:last]).T.astype(float)
    return factor[last:, last:].T / np.sqrt(model.nobs - (last if unbiased else len(model.freed))), within


def _plausible_speeds(speed: float, error: float, nobs: int, laws: list[Array]) -> Array:
    """Evenly spaced quantiles of the confidence distribution: the speeds at which a one-sided test has each p-value."""
    from scipy.special import ndtr

    candidates = np.minimum(speed + error * np.linspace(-5, 10, 300), 0)
    ratios = (speed - candidates) / error
    above = [1 - np.searchsorted(law, ratios) / len(law) for law in laws] + [ndtr(-ratios)]
    # On this scale the laws change about evenly, and the normal law of an infinite c has a place.
    places = np.append(-1 / np.sqrt(_GRID + 10), 0)
    place = -1 / np.sqrt(10 - nobs * np.log(np.maximum(1 + candidates, 1e-3)))
    shares = [np.interp(place, places, unit) for unit in np.eye(len(places))]
    confidence = np.maximum.accumulate(np.sum(np.multiply(shares, above), axis=0))
    return np.interp((np.arange(_MODELS) + 0.5) / _MODELS, confidence, candidates, right=0)


@lru_cache(maxsize=32)
def _laws(trends: int, trend: str, seed: int) -> tuple[list[Array], list[Array]]:
    """The sorted t ratios at each c: in all samples, and in those where a 5% trace test rejects."""
    ratios, traces = replicate(partial(_draw, trends, trend), _DRAWS, seed=seed, batch=500).T
    rejected = traces > np.quantile(traces[0], 0.95)
    return list(np.sort(ratios)), [np.sort(row[keep]) for row, keep in zip(ratios, rejected, strict=True)]


def _draw(trends: int, trend: str, rng: np.random.Generator, count: int) -> Array:
    """Johansen's estimate on one AR(1) and some random walks: the t ratio and the trace at each c. (count, c, 2)."""
    free, restricted = (np.linspace(0, 1, _LENGTH) ** np.array(powers)[:, None] for powers in POWERS[trend])
    basis = np.linalg.qr(free.T).Q
    shocks = rng.standard_normal((count, trends + 1, _LENGTH))
    terms = np.broadcast_to(restricted, (count, *restricted.shape))
    data = np.concatenate([shocks.cumsum(axis=2) - shocks, terms, shocks], axis=1)
    data -= data @ basis @ basis.T
    width = trends + 1 + len(restricted)
    age = np.arange(_LENGTH) - np.arange(_LENGTH)[:, None] - 1
    results = []
    for root in np.exp(-_GRID / _LENGTH):
        level = shocks[:, 0] @ np.triu(root ** np.maximum(age, 0), 1)
        for row, series in ((0, level), (width, (root - 1) * level + shocks[:, 0])):
            data[:, row] = series - series @ basis @ basis.T
        moments = data @ data.mT
        whiten = np.linalg.inv(np.linalg.cholesky(moments[:, :width, :width]))
        cross, changes = whiten @ moments[:, :width, width:], moments[:, width:, width:]
        eigenvalues, directions = np.linalg.eigh(cross @ np.linalg.solve(changes, cross.mT))
        best = directions[:, None, :, -1]
        vector = (best @ whiten)[..., : trends + 1]
        speed = (best @ cross @ vector.mT)[:, 0, 0]
        variance = ((vector @ changes @ vector.mT)[:, 0, 0] - speed**2) / (_LENGTH - len(free) - 1)
        results.append([(speed - (root - 1)) / np.sqrt(variance), -np.log1p(-eigenvalues).sum(axis=1)])
    return np.moveaxis(np.array(results), 2, 0)
