"""The columns of the paper's Tables 1 and 2, and how each is computed."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from ..._inputs import require_choice
from ...errors import DataError
from .cell import PowerBound, TrendBounds, power_bound, trend_bounds
from .least_upper import PARAMETRIC, LeastUpperBound, least_upper_bound
from .problem import Alternative

Q = 12
#: Table 1's panels, then Table 2.
PANELS = {
    "1A": "Table 1, panel A (r = k = 1)",
    "1B": "Table 1, panel B (r = 1, k = 2)",
    "1C": "Table 1, panel C (r = 2, k = 1)",
    "2": "Table 2 (r = k = 1)",
}


@dataclass(frozen=True)
class Comparison:
    """A column of Table 2: the bound from the closest null and from the mixture, for local-to-unity and I(1) trends."""

    closest: tuple[PowerBound, ...]
    least: tuple[LeastUpperBound, ...]


Result: TypeAlias = TrendBounds | Comparison


@dataclass(frozen=True)
class Column:
    """One alternative: the lengths of B and R, and the cosine ω of the angle between them."""

    panel: str
    B: float
    R: float
    omega: int

    @property
    def scalar(self) -> bool:
        return self.panel in ("1A", "2")

    @property
    def label(self) -> str:
        if self.scalar or not self.R:
            return f"B = {self.B:g}, R = {self.R * self.omega:g}"
        return f"B = {self.B:g}, R = {self.R:g}, ω = {self.omega}"

    @property
    def key(self) -> str:
        """Its name in a run's file."""
        return f"{self.panel} B={self.B:g} R={self.R:g} omega={self.omega}"

    def alternative(self) -> Alternative:
        """Invariance allows B to lie along the first axis."""
        both = np.array([[[self.B, 0.0]], [[self.R * self.omega, self.R * (1 - abs(self.omega))]]])
        B, R = both[..., :1] if self.scalar else both if self.panel == "1B" else both.mT
        return Alternative(B, R, Q)

    def compute(self, seed: int, draws: int) -> Result:
        alternative = self.alternative()
        B, R = alternative.B, alternative.R
        if self.panel != "2":
            return trend_bounds(B, R, q=Q, seed=seed, draws=draws)
        closest, least = [], []
        for trend in PARAMETRIC:
            closest.append(power_bound(B, R, trend=trend, q=Q, seed=seed, draws=draws))
            least.append(least_upper_bound(B.item(), R.item(), trend=trend, q=Q, seed=seed, draws=draws))
        return Comparison(tuple(closest), tuple(least))


def columns(panels: Sequence[str] = tuple(PANELS)) -> list[Column]:
    """The columns of these panels, in the paper's order."""
    if isinstance(panels, str) or not panels:
        raise DataError(f"panels must list some of {', '.join(PANELS)}, such as ['1A', '2'], not {panels!r}.")
    for panel in panels:
        require_choice("A panel", panel, tuple(PANELS))
    found = []
    for panel in filter(panels.__contains__, PANELS):
        angles = (-1, 1) if panel in ("1A", "2") else (-1, 0, 1)
        for B in (10.0, 20.0) if panel == "1C" else (7.0, 14.0):
            found.append(Column(panel, B, 0.0, 1))
            found += [Column(panel, B, R, omega) for R in (0.5, 0.9) for omega in angles]
    return found
