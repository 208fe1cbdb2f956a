"""The series as the verdict takes them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from .._inputs import Array
from .._profile import Profile, profile


@dataclass(frozen=True, eq=False)
class Prepared:
    """(series, n) `values`, in logs where `logs` says so, less a fixed pattern where `seasons` has a cycle's length."""

    values: Array
    logs: tuple[bool, ...]
    seasons: tuple[int, ...]

    @classmethod
    def of(cls, facts: Profile) -> "Prepared":
        return cls(facts.values, tuple(each.logs for each in facts), tuple(each.season for each in facts))

    @property
    def raw(self) -> Array:
        """The values with the logarithms undone."""
        return np.array([np.exp(row) if log else row for row, log in zip(self.values, self.logs, strict=True)])


def prepare(frame: pd.DataFrame) -> Prepared:
    """Take logs of the series that grow exponentially, and remove seasonal patterns."""
    return Prepared.of(profile(frame))
