"""The upper bound on power (Lemma 1) and the lower bound on size (Lemma 2), on one pooled sample.

Draws from every distribution are pooled and reweighted by density over the pool's density. The weights are bounded,
and each rejection probability uses all the draws, so its error is well below that of a plain simulation.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..._inputs import Array
from ...simulate.runner import Progress, replicate
from .density import Invariant

BATCH = 2_000
LEVEL = 0.05
#: A size bound applies to every test whose power is within this distance of the power bound.
MARGIN = 0.03
_TINY = 1e-200


@dataclass(frozen=True, eq=False)
class Test:
    """A test on the pooled sample: each draw's chance of rejection, and the likelihood ratio at the boundary."""

    rejects: Array
    critical_value: float


@dataclass(frozen=True, eq=False)
class Bound:
    """An estimate, and each draw's first-order contribution to its error."""

    value: float
    influence: Array

    def error(self, strata: int) -> float:
        """The standard error, when the sample is `strata` independent runs of equal length."""
        runs = self.influence.reshape(strata, -1)
        return math.sqrt(runs.var(axis=1).sum() * runs.shape[1])


def pooled_weights(laws: Sequence[Invariant], draws: int, seed: int, progress: Progress | None = None) -> Array:
    """Each law's probabilities over `draws` draws from each. (laws, laws × draws), with rows that sum to one."""
    runs = []
    for i, law in enumerate(laws):
        report = partial(_offset, progress, i * draws, len(laws) * draws) if progress else None
        runs.append(replicate(partial(_log_densities, law, laws), draws, seed=[seed, i], batch=BATCH, progress=report))
    logs = np.concatenate(runs).T.copy()
    densities = np.exp(logs - logs.max(axis=0)) + _TINY
    weights = densities / densities.sum(axis=0)
    return weights / weights.sum(axis=1, keepdims=True)


def best_test(alternative: Array, null: Array, measure: Array, probability: float) -> Test:
    """Reject where alternative / null is largest, until the rejected draws have this probability under `measure`."""
    ratio = alternative / null
    order = np.argsort(-ratio)
    reached = np.cumsum(measure[order])
    last = min(int(np.searchsorted(reached, probability)), len(order) - 1)
    rejects = np.zeros(len(order))
    rejects[order[:last]] = 1
    rejects[order[last]] = np.clip(1 - (reached[last] - probability) / measure[order[last]], 0, 1)
    return Test(rejects, float(ratio[order[last]]))


def upper_power(alternative: Array, null: Array) -> Bound:
    """Lemma 1: the power of the Neyman-Pearson test of one null distribution, which no valid test can exceed."""
    test = best_test(alternative, null, null, LEVEL)
    influence = _influence(test, alternative) - test.critical_value * _influence(test, null)
    return Bound(min(float(test.rejects @ alternative), 1.0), influence)


def lower_size(alternative: Array, null: Array, wider: Array, power: Bound) -> Bound:
    """Lemma 2: the least size under `wider` of a test that is valid under `null` and within MARGIN of `power`.

    The test is 1[h ≥ λ1 f0 + λ2 fL]. For each ratio λ1/λ2 the power fixes the scale; the ratio is then raised until
    the size under `null` falls to the level. It stays at zero if that constraint does not bind.
    """
    from scipy.optimize import brentq

    def test_at(log_ratio: float) -> Test:
        return best_test(alternative, math.exp(log_ratio) * null + wider, alternative, power.value - MARGIN)

    def excess(log_ratio: float) -> float:
        return float(test_at(log_ratio).rejects @ null) - LEVEL

    log_ratio = -30.0 if excess(-30.0) <= 0 else brentq(excess, -30.0, 30.0, xtol=1e-4)
    test = test_at(log_ratio)
    influence = (
        _influence(test, wider)
        + math.exp(log_ratio) * _influence(test, null)
        + (power.influence - _influence(test, alternative)) / test.critical_value
    )
    # On a finite sample the size jumps past the level. The Lagrangian is continuous there, and equals the minimum.
    size = float(test.rejects @ wider) + math.exp(log_ratio) * excess(log_ratio)
    return Bound(max(size, 0.0), influence)


def _influence(test: Test, weights: Array) -> Array:
    return (test.rejects - test.rejects @ weights) * weights


def _log_densities(source: Invariant, laws: Sequence[Invariant], rng: np.random.Generator, count: int) -> Array:
    sample = source.draw(rng, count)
    return np.column_stack([law.log_density(sample) for law in laws])


def _offset(progress: Progress, before: int, total: int, finished: int, _: int) -> None:
    progress(before + finished, total)
