"""How often a sample like this one would reveal a relation if there were one."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from .. import text
from .._inputs import periods
from .._inputs.arrays import Array, Mask
from ..simulate.lookalikes import Walks
from ..simulate.processes import autoregression
from .closeness import NullDistribution, in_batches

#: The quick and the slow half-life are near these shares of the sample. A tie is seldom missed, and seldom seen, there.
_SHARES = (1 / 50, 1 / 12)
_ROUND = (1, 2, 3, 4, 5, 6, 8, 10, 15, 20, 30, 40, 50, 60, 80)


@dataclass(frozen=True)
class Power:
    """If a gap halved in `half_life` observations, or `in_words`, a share `power` of samples would show the tie."""

    half_life: float
    in_words: str
    power: float


def power(
    walks: Walks, slopes: Array, nulls: Sequence[NullDistribution], index: pd.Index, draws: int, seed: int
) -> tuple[Power, ...]:
    """The power against a quick and a slow straight relation with these `slopes`, from so many `draws` each.

    `index` is that of the data, of which the walks may hold only the means of blocks.
    """
    found, block = [], len(index) / walks.levels.shape[1]
    for share in _SHARES:
        half_life, words = _round_span(share * len(index), index)
        draw = partial(_tied, walks, slopes, 0.5 ** (block / half_life))
        seen = in_batches(partial(_beat_all, nulls), draw, walks.levels.shape, draws, (seed, 2))
        found.append(Power(half_life, words, float(seen.mean())))
    return tuple(found)


def released_reach(
    walks: Walks, slopes: Array, crowds: Sequence[NullDistribution], index: pd.Index, draws: int, seed: int
) -> tuple[Power, ...]:
    """`power`, with the argument names under which it was released."""
    return power(walks, slopes, crowds, index, draws, seed)


def _beat_all(nulls: Sequence[NullDistribution], samples: Array) -> Mask:
    seen = np.ones(len(samples), bool)
    for null in nulls:
        if seen.any():
            seen[seen] = null.rejects(samples[seen], 0.05)
    return seen


def _tied(walks: Walks, slopes: Array, root: float, rng: np.random.Generator, count: int) -> Array:
    """Look-alikes whose first series is pulled towards the relation: the gap's steps feed an AR(1), not a walk."""
    samples = walks.draw_wild(rng, count)
    fitted = slopes @ samples[:, 1:]
    steps = np.diff(samples[:, 0] - fitted) - (walks.drift[0] - slopes @ walks.drift[1:])
    start = rng.standard_normal((count, 1)) * steps.std(axis=1, keepdims=True) / np.sqrt(1 - root**2)
    samples[:, 0] = fitted + autoregression(np.hstack([start, steps]).T, root).T
    return samples


def _round_span(observations: float, index: pd.Index) -> tuple[float, str]:
    """A round length of time near so many observations: in observations, and in words."""
    unit, length = "observation", 1.0
    if per_year := periods.periods_per_year(index):
        units = {"year": per_year, "month": per_year / 12, "day": per_year / 365.25}
        fitting = (name for name, size in units.items() if observations >= 0.9 * size or per_year <= 1)
        unit = next(fitting, "day" if per_year > 12 else "month")
        length = units[unit]
    counts = np.outer([1, 100, 10_000], _ROUND).ravel()
    count = int(counts[np.abs(np.log(counts * length / observations)).argmin()])
    return count * length, text.counted(count, unit)
