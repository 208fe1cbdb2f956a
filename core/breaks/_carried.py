"""A relation fitted up to a date and carried forward, and the range in which its gap should then stay."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from .._inputs import Array, checks, periods
from ..caching import cached_property
from ..errors import DataError
from ..simulate.runner import replicate
from ._gaps import Autoregression, Reversion, batch_size, choose_lags, reversion
from ._sample import Relation, least_squares, standardised

#: The band's coverage at each date.
LEVEL = 0.95
#: The slowest root is the largest that a test of this size does not reject, among so many simulated gaps.
_ROOT_SIZE, _ROOT_DRAWS, _ROOT_STEPS = 0.1, 199, 3
#: Dates before the sample whose shocks still bear on it.
_RUN_UP = 200


@dataclass(frozen=True, eq=False)
class Carried:
    """`relation` comes from the first `count` rows of `data`. With `given` slopes, only its constant does."""

    data: pd.DataFrame
    count: int
    relation: Relation
    given: bool

    @classmethod
    def fit(cls, data: pd.DataFrame, count: int, beta: Array | None) -> "Carried":
        earlier = data.iloc[:count]
        if beta is None:
            try:
                checks.require_independent(checks.as_frame(earlier))
            except DataError:
                raise DataError(
                    f"Over {periods.span(earlier.index)}, one of {checks.names(data)} is constant or they are "
                    "collinear, so no relation with a gap can be fitted. Choose a later date."
                ) from None
            return cls(data, count, least_squares(earlier)[0], given=False)
        slopes = pd.Series(beta, data.columns[1:])
        gap = earlier.iloc[:, 0] - earlier.iloc[:, 1:] @ slopes
        if not np.ptp(gap) > 1e-9 * earlier.iloc[:, 0].abs().max():
            raise DataError(
                f"With these coefficients the gap is constant over {periods.span(earlier.index)}, so it gives no "
                "range. Choose a later date."
            )
        return cls(data, count, Relation(data.columns[0], float(gap.mean()), slopes), given=True)

    @cached_property
    def fitted(self) -> pd.Series:
        return self.relation.fitted(self.data)

    @cached_property
    def gap(self) -> pd.Series:
        return (self.data.iloc[:, 0] - self.fitted).rename("Gap")

    @cached_property
    def scale(self) -> float:
        """The unit in which the gap is modelled, so that no square overflows."""
        return float(self.gap.iloc[: self.count].abs().max())

    @cached_property
    def earlier(self) -> Array:
        return self.gap.to_numpy()[: self.count] / self.scale

    @cached_property
    def lags(self) -> int:
        return choose_lags(self.earlier)

    @cached_property
    def terms(self) -> Array:
        """(term, n): what was fitted, combined so as to be orthonormal over the earlier rows."""
        right = [] if self.given else list(standardised(self.data)[1:])
        design = np.array([np.ones(len(self.data)), *right])
        return np.linalg.solve(np.asarray(np.linalg.qr(design[:, : self.count].T, mode="r")).T, design)

    def slowest_root(self, seed: int) -> float:
        """The largest root that the earlier gap does not reject, up to 1. The estimate's band is far too narrow.

        Critical values fall as the root rises. So steps down from a unit root, each to the root that the last one's
        critical value just allows, approach the answer from the safe side.
        """
        root = 1.0
        for _ in range(_ROOT_STEPS):
            root = min(root, self._root_at(self._critical_value(root, seed)))
            if root == 1:
                break
        return root

    def rough_root(self) -> float:
        """`slowest_root` without simulation, from about Engle and Granger's 10% critical value."""
        return self._root_at(-2.15 - 0.43 * len(self.terms))

    def fan(self, root: float) -> "Fan":
        return Fan(self, Autoregression.fit(self.earlier, self.lags, root))

    @cached_property
    def _reversion(self) -> Reversion:
        return reversion(self.earlier[None], self.lags)

    def _root_at(self, critical_value: float) -> float:
        return min(1.0, float(1 + self._reversion.pull[0] - critical_value * self._reversion.error[0]))

    def _critical_value(self, root: float, seed: int) -> float:
        model, basis = Autoregression.fit(self.earlier, self.lags, root), self.terms[:, : self.count]

        def ratios(rng: np.random.Generator, count: int) -> Array:
            gaps = model.draw_wild(rng, count)
            fits = reversion(gaps - gaps @ basis.T @ basis, self.lags)
            return (1 + fits.pull - model.weights.sum()) / fits.error

        draws = replicate(ratios, _ROOT_DRAWS, seed=(seed, 0), batch=batch_size(self.count))
        return float(np.quantile(draws, _ROOT_SIZE))


@dataclass(frozen=True, eq=False)
class Fan:
    """Where the later gap should stay, if the true gap follows `model`.

    Its departure from the expected path is linear in the shocks: the later ones move the gap, and the earlier ones the
    fitted coefficients. So its standard deviation is known exactly, and a refit is one matrix product.
    """

    carried: Carried
    model: Autoregression

    @cached_property
    def band(self) -> pd.DataFrame:
        """The expected path and its range, in the units of the first series."""
        from scipy.special import stdtrit

        carried = self.carried
        freedom = len(self.model.shocks) - self.model.order - len(carried.terms)
        reach = stdtrit(freedom, (1 + LEVEL) / 2) * self._deviation * self._spread
        columns = {"lower": self._expected - reach, "expected": self._expected, "upper": self._expected + reach}
        return carried.scale * pd.DataFrame(columns, carried.data.index[carried.count :])

    @cached_property
    def departures(self) -> Array:
        """The later gap's distance from its expected path, in standard deviations."""
        later = self.carried.gap.to_numpy()[self.carried.count :] / self.carried.scale
        return (later - self._expected) / (self._deviation * self._spread)

    def mean_squares(self, rng: np.random.Generator, count: int) -> Array:
        """The mean square of `departures` in samples in which the relation holds, with the other series as they are."""
        pool, fitted = self.model.shocks, self._exposures.shape[1]
        earlier, later = rng.choice(pool, (count, fitted)), rng.choice(pool, (count, len(self._spread)))
        errors = self._onward(np.zeros(self.model.order), later) - earlier @ self._exposures.T @ self._leverage
        variances = np.mean(earlier[:, -len(pool) :] ** 2, axis=1)
        return np.mean((errors / self._spread) ** 2, axis=1) / np.maximum(variances, 1e-300)

    @property
    def _deviation(self) -> float:
        shocks = self.model.shocks
        return float(np.sqrt(shocks @ shocks / (len(shocks) - self.model.order - len(self.carried.terms))))

    @cached_property
    def _expected(self) -> Array:
        return self._onward(self.carried.earlier[-self.model.order :], self._no_shocks(1))[0]

    @cached_property
    def _leverage(self) -> Array:
        """(term, later date): the departure that an error of 1 in each coefficient causes, with its sign reversed."""
        terms, count = self.carried.terms, self.carried.count
        return terms[:, count:] - self._onward(terms[:, count - self.model.order : count], self._no_shocks(len(terms)))

    @cached_property
    def _exposures(self) -> Array:
        """(term, earlier date): each shock's part in each coefficient's error."""
        return self.model.exposures(np.pad(self.carried.terms[:, : self.carried.count], ((0, 0), (_RUN_UP, 0))))

    @cached_property
    def _spread(self) -> Array:
        """The departures' standard deviations, for shocks whose own is 1."""
        impulse = self._no_shocks(1)
        impulse[0, 0] = 1
        from_later = np.cumsum(self._onward(np.zeros(self.model.order), impulse)[0] ** 2)
        from_earlier = np.sum(self._leverage * (self._exposures @ self._exposures.T @ self._leverage), axis=0)
        return np.sqrt(from_later + from_earlier)

    def _onward(self, start: Array, shocks: Array) -> Array:
        return self.model.paths(shocks, start)[:, self.model.order :]

    def _no_shocks(self, count: int) -> Array:
        return np.zeros((count, len(self.carried.data) - self.carried.count))
