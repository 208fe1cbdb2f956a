"""The search's two tests, of no tie and of a tie that never shifted: the data's ranks among simulated samples."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from .._inputs import Array
from .._profile.changes import is_noisy
from .._profile.unit_roots import hugs_a_line
from ..simulate.lookalikes import Draw, Walks, shuffle_cycles
from ..simulate.runner import replicate
from ._break import SIZE
from ._gaps import MAX_LAGS, Autoregression, batch_size, reversion
from ._shifts import KINDS, Regressors

#: What a rank counts for in each kind of shift. A level shift is the simpler account, so it gets more of the 5%.
_WEIGHTS = np.array([1, 2])
#: The gaps that never shifted get a root this many standard errors above its estimate.
_SLOWER = 1.0


class CannotReject(Exception):
    """So many samples beat the data in both kinds of shift that the p-value exceeds 5%, whatever the rest show."""


@dataclass(frozen=True, eq=False)
class Ranks:
    """The data's statistic for each kind of shift, and (sample, kind) simulated ones. Lower is less like the null."""

    own: Array
    draws: Array

    @property
    def alone(self) -> Array:
        """Each kind's p-value, had it been the only one tried."""
        return (1 + np.sum(self.draws <= self.own, axis=0)) / (1 + len(self.draws))

    @property
    def pvalue(self) -> float:
        """Every sample is scored by its better kind, so trying two raises no false alarms."""
        pooled = np.vstack([self.own, self.draws])
        ranks = np.column_stack([np.searchsorted(np.sort(column), column, "right") for column in pooled.T])
        # The half breaks ties between the kinds.
        scores = (ranks * _WEIGHTS + [0, 0.5]).min(axis=1)
        return float(np.mean(scores <= scores[0]))


@dataclass(frozen=True)
class Simulation:
    """With `give_up`, it raises `CannotReject` as soon as it can."""

    replications: int
    seed: int
    give_up: bool

    def ranks(self, own: Array, draw: Draw, stream: tuple[int, ...], values: int) -> Ranks:
        """`draw` gives the statistics of samples of so many `values` each."""
        beaten = 0

        def batch(rng: np.random.Generator, count: int) -> Array:
            nonlocal beaten
            draws = draw(rng, count)
            beaten += np.all(draws <= own, axis=1).sum()
            if self.give_up and (1 + beaten) / (1 + self.replications) > SIZE:
                raise CannotReject
            return draws

        return Ranks(own, replicate(batch, self.replications, seed=(self.seed, *stream), batch=batch_size(values)))


def tie_ranks(values: Array, simulation: Simulation) -> list[Ranks]:
    """How firmly the gap reverts after the best shift, among the verdict's look-alikes, which nothing ties together."""
    walks = Walks.fit(values, (), MAX_LAGS)
    nulls: list[tuple[Draw, int]] = [(walks.draw_wild, max(1, len(walks.slopes)))]
    # Walks stray further than noise on a smooth trend does, so they alone would make it look tied to anything.
    if hugs_a_line(values[0]) or is_noisy(values[0]):
        nulls.append((partial(shuffle_cycles, values), 0))

    def ranks(number: int, draw: Draw, lags: int) -> Ranks:
        own = _firmness(values[None], lags)[0]
        return simulation.ranks(own, lambda rng, count: _firmness(draw(rng, count), lags), (0, number), values.size)

    return [ranks(number, *null) for number, null in enumerate(nulls)]


def _firmness(samples: Array, lags: int) -> Array:
    """(sample, kind): the larger of the forward and reverse ADF statistics of the gap after its best shift."""
    regressors = Regressors.of(samples[:, 1:])
    plain = regressors.residuals(samples[:, 0])
    gaps = [regressors.best(plain, kind)[1] for kind in KINDS]
    return np.column_stack([np.maximum(reversion(gap, lags).adf, reversion(gap[:, ::-1], lags).adf) for gap in gaps])


def shift_ranks(regressors: Regressors, plain: Array, lags: int, simulation: Simulation) -> Ranks:
    """What the best shift gains, over the gap's long-run variance, among gaps that never shifted."""

    def statistics(gaps: Array) -> Array:
        remaining = [regressors.best(gaps, kind)[1] for kind in KINDS]
        gains = [np.vecdot(gaps, gaps) - np.vecdot(rest, rest) for rest in remaining]
        return -np.column_stack(gains) / np.column_stack(
            [reversion(rest, lags).long_run_variance for rest in remaining]
        )

    # A fitted gap looks quicker than it is, and a slow one's swings pass for shifts.
    fitted = reversion(plain, lags)
    stable = Autoregression.fit(plain[0], lags, float(1 + fitted.pull[0] + _SLOWER * fitted.error[0]))

    def draw(rng: np.random.Generator, count: int) -> Array:
        return statistics(regressors.residuals(stable.draw_wild(rng, count)))

    return simulation.ranks(statistics(plain)[0], draw, (1,), regressors.basis.size)
