"""Durations in the unit that suits them."""

from dataclasses import dataclass

import numpy as np

from .. import text
from .._inputs import periods
from ._fit import Fit, observation_unit


@dataclass(frozen=True)
class Clock:
    """A unit of time, and how many of it pass from one observation to the next, a span called `observation`."""

    unit: str
    step: float
    observation: str = "one period"

    @classmethod
    def of(cls, result: Fit) -> "Clock":
        """The unit that suits the result's half-life."""
        per_year, life = periods.periods_per_year(result.data.index), result.half_life or np.inf
        if per_year is None:
            return cls("period", 1)
        unit = observation_unit(result.data.index)
        observation = "one period" if unit == "period" else f"a {unit}"
        if per_year <= 1 or life >= 3 * per_year:
            return cls("year", 1 / per_year, observation)
        if per_year > 12 and life < per_year / 12:
            return cls(unit, 1, observation) if unit == "trading day" else cls("day", 365.25 / per_year, observation)
        return cls("month", 12 / per_year, observation)

    def number(self, observations: float) -> str:
        """A duration in this unit, to about two digits."""
        value = observations * self.step
        return f"{value:,.0f}" if 10 <= value < np.inf else text.number(value, 2 if value >= 1 else 1)

    def duration(self, observations: float) -> str:
        """``14 months``."""
        shown = self.number(observations)
        return f"{shown} {self.unit}" if shown == "1" else f"{shown} {self.unit}s"

    def half_life(self, observations: float) -> str:
        """A half-life by itself. The data say little about one that is shorter than their spacing."""
        if np.isinf(observations):
            return "infinite"
        return f"under {self.observation}" if observations < 1 else self.duration(observations)

    def between(self, low: float, high: float) -> str:
        """``9 to 31 months``, or ``9 months or longer``."""
        if np.isinf(high):
            return "no finite value" if np.isinf(low) else f"{self.duration(low)} or longer"
        return f"{self.number(low)} to {self.duration(high)}"
