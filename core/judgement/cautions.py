"""What about each series could make a test mislead, and the warnings that say so."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from .. import text
from .._inputs import periods
from . import screening


@dataclass(frozen=True)
class Features:
    """The series that have each feature. `volatility` maps a name to the date of its shift and the ratio of sizes."""

    stationary: tuple[str, ...]
    near_a_line: tuple[str, ...]
    seasonal: tuple[str, ...]
    volatility: Mapping[str, tuple[str, float]]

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
    """Check each series as the verdict does: in logs if it grows exponentially, and without its seasons."""
    prepared = screening.prepare(frame)
    rows = dict(zip(frame.columns, prepared.values, strict=True))
    stationary = tuple(name for name, row in rows.items() if screening.is_stationary(row))
    lined = (name for name, row in rows.items() if screening.hugs_a_line(row, screening.ADF_TREND_5))
    # The tests see the series as they are, so their volatility is judged without logs.
    shifts = {name: screening.volatility_shift(row) for name, row in zip(frame.columns, prepared.raw, strict=True)}
    return Features(
        stationary,
        tuple(name for name in lined if name not in stationary),
        tuple(frame.columns[np.flatnonzero(prepared.seasons)]),
        {name: (periods.label(frame.index[shift[0]]), shift[1]) for name, shift in shifts.items() if shift},
    )
