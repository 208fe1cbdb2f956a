"""What about each series could make a test mislead, and the words that say so."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from .. import text
from .._profile import Profile, profile


@dataclass(frozen=True)
class Features:
    """The series that have each feature. `volatility` maps a name to the date of its shift and the ratio of sizes."""

    stationary: tuple[str, ...]
    near_a_line: tuple[str, ...]
    seasonal: tuple[str, ...]
    volatility: Mapping[str, tuple[str, float]]

    @classmethod
    def of(cls, facts: Profile) -> "Features":
        return cls(
            facts.stationary,
            tuple(each.name for each in facts if each.trend_stationary),
            tuple(each.name for each in facts if each.season),
            {each.name: each.volatility for each in facts if each.volatility},
        )

    def cautions(self, consequences: Mapping[str, str]) -> list[tuple[str, str]]:
        """For each feature present that `consequences` names: the fact in a few words, and what follows from it."""
        shifts = "".join(
            f"The changes in {name} are about {max(ratio, 1 / ratio):.0f} times as large "
            f"{'after' if ratio > 1 else 'before'} {date}. "
            for name, (date, ratio) in self.volatility.items()
        )
        facts = {
            "stationary": (text.agreeing(self.stationary, "looks", "look") + " stationary.", ""),
            "near_a_line": (text.agreeing(self.near_a_line, "looks", "look") + " trend-stationary.", ""),
            "seasonal": (text.agreeing(self.seasonal, "is", "are") + " seasonal.", ""),
            "volatility": ("Volatility shifts.", shifts),
        }
        present = [key for key in facts if key in consequences and getattr(self, key)]
        return [(facts[key][0], facts[key][1] + consequences[key]) for key in present]


def features(frame: pd.DataFrame) -> Features:
    """The features of a frame's series."""
    return Features.of(profile(frame))
