"""The relation that the verdict reports: which series it needs, its equation, and the deviation from it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from .. import text
from .._inputs import Array
from ..simulate.lookalikes import Walks
from .closeness import Fits, NullDistribution, curved_residuals, straight_residuals

#: A series is left out of a relation if the others are tied without it at this size, against so many look-alikes.
_ENOUGH, _LOOKALIKES = 0.01, 199


@dataclass(frozen=True)
class Relation:
    """A fit of the series at the positions `members`, of which the first stands on the left."""

    fit: str
    members: tuple[int, ...]

    @property
    def curved(self) -> bool:
        return "curve" in self.fit

    def deviations(self, samples: Array) -> Array:
        """(sample, n) residuals of this fit, each with a standard deviation of 1."""
        chosen = samples[:, self.members]
        residuals = curved_residuals(chosen, self.fit) if self.curved else straight_residuals(chosen)[:, 0]
        return residuals / residuals.std(axis=1, keepdims=True)

    def coefficients(self, values: Array) -> tuple[float, Array]:
        """The constant and slopes of the left-hand series' OLS regression on the other members."""
        chosen = values[list(self.members)]
        scales = np.abs(chosen).max(axis=1)
        scaled = chosen / scales[:, None]
        means = scaled.mean(axis=1)
        slopes = np.linalg.lstsq((scaled[1:] - means[1:, None]).T, scaled[0] - means[0])[0]
        return float(scales[0] * (means[0] - slopes @ means[1:])), slopes * scales[0] / scales[1:]

    def equation(self, values: Array, names: pd.Index) -> str:
        left, *right = names[list(self.members)]
        if self.curved:
            curves = "ghjkl"
            return f"f({left}) = " + " + ".join(f"{curve}({name})" for curve, name in zip(curves, right, strict=False))
        constant, slopes = self.coefficients(values)
        sign = "−" if constant < 0 else "+"
        return f"{left} = {text.combination(slopes, right, 3)} {sign} {text.number(abs(constant), 3)}"


def straight_relation(fit: str, values: Array, lags: int, seed: int) -> Relation:
    """The straight relation among (series, n) `values` that are tied, without the series that it does not need."""
    members = list(range(len(values)))
    fits = Fits((), lags, curved=False)
    while len(members) > 2:
        subsets = [[member for member in members if member != dropped] for dropped in members]
        statistics = fits.statistics(values[subsets])
        best = subsets[statistics.argmin()]
        walks = Walks.fit(values[best], ())
        null = NullDistribution(fits, fits.simulate(walks.draw_wild, walks.levels.shape, _LOOKALIKES, (seed, 3)))
        if null.pvalues(statistics.min(axis=0, keepdims=True))[0] > _ENOUGH:
            break
        members = best
    residuals = straight_residuals(values[None, members])[0]
    firmest = int(fits.reversion(residuals).argmin())
    # The first series stays on the left, unless it has so little part in the relation that its regression misses it.
    if len(members) > 2 and abs(np.corrcoef(residuals[[0, firmest]])[0, 1]) < 0.9:
        members.insert(0, members.pop(firmest))
    return Relation(fit, tuple(members))


def curved_relation(fit: str, values: Array, fits: Fits) -> Relation:
    """The curved fit, with the series in the order in which the test took them."""
    return Relation(fit, tuple(fits.reversion(straight_residuals(values[None]))[0].argsort().tolist()))
