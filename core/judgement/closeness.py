"""How closely series keep together, ranked among unrelated look-alikes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .._inputs.arrays import Array, Mask
from ..additive.batch import Settings, adf_batch, residual_batch
from ..simulate.lookalikes import Draw, undo_logs
from ..simulate.runner import replicate

#: The fits, simplest first, and what a rank counts for in each. Straight relations are commoner, so they get more of
#: the 5%.
WEIGHTS = {"straight": 1, "logs": 1, "gentle curve": 3, "free curve": 3}
#: A curve always fits a little better. To be reported, the curves must lower the statistic by this much on average.
_CURVE_GAIN = 1.0
#: Statistics are ranked within these bounds, which keeps those of failed and of exact fits finite.
_RANGE = (-1e3, 10)
#: Values in one batch of samples. It bounds memory.
_BATCH_VALUES = 100_000


@dataclass(frozen=True)
class Fits:
    """The fits to try on samples whose series marked in `logs` are logarithms, and their ADF regressions' lags."""

    logs: tuple[bool, ...]
    lags: int
    curved: bool = True

    @property
    def names(self) -> list[str]:
        return [name for name in WEIGHTS if (name != "logs" or any(self.logs)) and (self.curved or "curve" not in name)]

    def statistics(self, samples: Array) -> Array:
        """(sample, fit): how firmly each fit's residual reverts. Lower is firmer, and a failed fit has +∞."""
        alone = self.reversion(straight_residuals(samples))
        found = {"straight": alone.min(axis=1)}
        if any(self.logs):
            raw = self.reversion(straight_residuals(undo_logs(samples, self.logs)))
            found = {"straight": raw.min(axis=1), "logs": found["straight"]}
        if self.curved:
            # The series that reverts best stands on the left, so the order in which they were given does not matter.
            ordered = np.take_along_axis(samples, alone.argsort(axis=1)[..., None], axis=1)
            found |= {name: self.reversion(curved_residuals(ordered, name)) for name in self.names[-2:]}
        return np.column_stack(list(found.values()))

    def reversion(self, residuals: Array) -> Array:
        """The larger of the forward and reverse ADF statistics, which has more power than either (Leybourne 1995)."""
        rows = residuals.reshape(-1, residuals.shape[-1])
        larger = np.maximum(adf_batch(rows, self.lags), adf_batch(rows[:, ::-1], self.lags))
        return np.nan_to_num(larger, nan=np.inf).reshape(residuals.shape[:-1])

    def simulate(self, draw: Draw, shape: Sequence[int], replications: int, seed: Sequence[int]) -> Array:
        """`statistics` of so many samples of this shape."""
        return in_batches(self.statistics, draw, shape, replications, seed)


@dataclass(frozen=True, eq=False)
class NullDistribution:
    """The statistics of look-alikes, (sample, fit), among which a sample is ranked."""

    fits: Fits
    draws: Array

    def pvalues(self, statistics: Array) -> Array:
        """For each row of (sample, fit), the share of the look-alikes and itself that score as low as it does.

        A sample's score is its lowest weighted rank over the fits. The standardised statistics break ties.
        """
        scores = self._scores(statistics).min(axis=1)
        return np.mean(scores <= scores[:, :1], axis=1)

    def rejects(self, samples: Array, size: float) -> Mask:
        """Whether each sample's p-value is at most `size`. The slow curves are fitted only where they could matter."""
        lines = replace(self.fits, curved=False).statistics(samples).clip(*_RANGE)
        ranks = 1 + np.sum(self.draws[:, None, : lines.shape[1]].clip(*_RANGE) <= lines, axis=0).min(axis=1)
        # No more than rank ÷ weight samples score as low in any one fit.
        found = np.sum([ranks // WEIGHTS[name] for name in self.fits.names], axis=0) / (1 + len(self.draws)) <= size
        if not found.all():
            found[~found] = self.pvalues(self.fits.statistics(samples[~found])) <= size
        return found

    def best_fit(self, statistics: Array, size: float) -> str:
        """The fit to report: a straight one if it is significant by itself, unless the curves revert clearly better."""
        scores, names = self._scores(statistics[None])[0].T, self.fits.names
        enough = (1 + np.sum(scores[1:].min(axis=1)[:, None] <= scores[0], axis=0)) / len(scores) <= size
        lines, curves = np.where(enough, statistics, np.inf)[:-2], statistics[-2:]
        return names[lines.argmin()] if lines.min() < curves.mean() + _CURVE_GAIN else names[curves.argmin() - 2]

    def _scores(self, statistics: Array) -> Array:
        """(sample, fit, 1 + look-alikes): each sample is pooled with the look-alikes by itself, and stands first."""
        own, others = statistics.clip(*_RANGE)[..., None], self.draws.T.clip(*_RANGE)
        among_others = np.stack([np.searchsorted(np.sort(row), row, "right") for row in others])
        ranks = np.concatenate([1 + np.sum(others <= own, -1, keepdims=True), among_others + (own <= others)], -1)
        pooled = np.concatenate([own, np.broadcast_to(others, (len(own), *others.shape))], -1)
        standardised = (pooled - pooled.mean(-1, keepdims=True)) / np.maximum(pooled.std(-1, keepdims=True), 1e-12)
        return ranks * np.array([[WEIGHTS[name]] for name in self.fits.names]) + standardised / (4 * pooled.shape[-1])


def in_batches(
    measure: Callable[[Array], Any], draw: Draw, shape: Sequence[int], replications: int, seed: Sequence[int]
) -> Array:
    """`measure` of so many samples of this shape."""
    batch = max(1, _BATCH_VALUES // (shape[0] * shape[1]))
    return replicate(lambda rng, count: measure(draw(rng, count)), replications, seed=seed, batch=batch)


def straight_residuals(samples: Array) -> Array:
    """(sample, series, n): each series' OLS residual on a constant and the others, up to a positive factor."""
    centred = samples - samples.mean(axis=-1, keepdims=True)
    centred /= np.maximum(np.linalg.norm(centred, axis=-1, keepdims=True), 1e-300)
    # Row i of the inverse moment matrix is proportional to the weights of regression i.
    return np.linalg.inv(centred @ centred.mT + 1e-15 * np.eye(samples.shape[1])) @ centred


def curved_residuals(samples: Array, fit: str) -> Array:
    """(sample, n): the residual of a curved fit."""
    return residual_batch(samples, curve_settings(fit, *samples.shape[1:]))


def curve_settings(fit: str, width: int, n: int) -> Settings:
    """ACE, with a window of n/3 for a gentle curve and else the supersmoother."""
    return Settings("ace", n // 3 if fit == "gentle curve" else None, tuple("free" for _ in range(width)))
