"""How many common trends the singular values suggest: a stated rule of thumb, and no test."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from .._inputs import Array, Data, standardise
from ..results import Result
from .hankel import Hankel
from .model import checked

_SMALLEST_RATIO = 0.01
_HALF_LIVES_PER_SAMPLE = 40


@dataclass(frozen=True, eq=False)
class TrendCount(Result):
    """`ratios` are σ(i)/σ(1); `persistence` is the first autocorrelation of each singular direction.

    A direction is a trend when its ratio is large enough and its persistence reaches `threshold`.
    """

    series: tuple[str, ...]
    ratios: Array
    persistence: Array
    threshold: float
    _figure = "statespace.trend_count_figure"

    @property
    def is_trend(self) -> np.ndarray:
        """Which directions meet both conditions."""
        return (self.ratios >= _SMALLEST_RATIO) & (self.persistence >= self.threshold)

    @property
    def trends(self) -> int:
        """The number of trends."""
        return int(self.is_trend.sum())

    @property
    def relations(self) -> int:
        """The number of series less the number of trends."""
        return len(self.series) - self.trends

    @property
    def rule(self) -> str:
        """The rule, in full."""
        return (
            "A singular value of the standardised series' Hankel matrix (K = 1) counts as a trend if it is at least "
            f"{_SMALLEST_RATIO:.0%} of the largest and its combination of the series has a first autocorrelation of at "
            f"least {self.threshold:.4g} (a half-life of 1/{_HALF_LIVES_PER_SAMPLE} of the sample). The cut-offs are a "
            "rule of thumb, not Aoki's, and there is no p-value. Unrelated series with strong drifts also read as one "
            "trend."
        )

    @property
    def sentence(self) -> str:
        """The count in plain words, with a caution when a direction is left out only for its size."""
        small = ((self.persistence >= self.threshold) & ~self.is_trend).any()
        caution = " What is left is small but still highly persistent, so this does not show cointegration."
        return self._headline() + (caution if small else "")

    def _headline(self) -> str:
        count = len(self.series)
        if self.trends == 0:
            return f"The singular values suggest no trend in {'the' if count == 1 else f'these {count}'} series."
        if count == 1:
            return "The singular value suggests a trend in the series."
        if self.relations == 0:
            return f"The singular values suggest {count} separate trends in {count} series."
        trends = "one trend" if self.trends == 1 else f"{self.trends} trends"
        return f"The singular values suggest {trends} behind the {count} series."

    def table(self) -> pd.DataFrame:
        """A row per singular value: its ratio, its persistence and whether it counts."""
        return pd.DataFrame(
            {"Share of the largest": self.ratios, "Autocorrelation": self.persistence, "Trend": self.is_trend},
            pd.RangeIndex(1, len(self.ratios) + 1, name="Singular value"),
        )

    def summary(self) -> str:
        """The count, then the rule."""
        return f"{self.sentence}\n{self.rule}"


def count_trends(y: Data) -> TrendCount:
    """Count the large, persistent directions of the lag-one autocorrelation matrix.

    Parameters
    ----------
    y : Series, DataFrame or array
        The series. Their units and order do not matter.

    Returns
    -------
    TrendCount

    Examples
    --------
    >>> from longrunlab import core
    >>> core.statespace.count_trends(core.load("GDP")).trends
    1
    """
    frame = checked(y)
    hankel = Hankel(standardise(frame.to_numpy()))
    singular, scores = hankel.singular_values(1), hankel.centred @ hankel.directions(1)
    return TrendCount(
        tuple(frame.columns),
        singular / singular[0] if singular[0] else singular,
        (scores[1:] * scores[:-1]).sum(axis=0) / (scores**2).sum(axis=0),
        0.5 ** (_HALF_LIVES_PER_SAMPLE / len(frame)),
    )
