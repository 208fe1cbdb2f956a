"""Did a relation hold after a date?"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import numpy.typing as npt
import pandas as pd

from .. import text
from .._inputs import Array, Data, periods, require_whole
from .._profile import Outlier
from ..errors import DataError
from ..results import HypothesisTest, Part
from ..simulate.runner import checked_replications, replicate
from ._carried import Carried
from ._dates import EARLIER_EACH, LEAST_EARLIER, LEAST_LATER, allowed_rows, last_row
from ._gaps import batch_size
from ._sample import Relation, Sample, checked, gap_size, sample_of

#: A band that ends this many times wider than the earlier gap's own 95% range rules out little.
_WIDE = 2.5


@dataclass(frozen=True, eq=False)
class RelationHeld(HypothesisTest):
    """A relation carried past `date`. `stat` is the later gap's mean squared departure, in standard deviations."""

    #: The last date of the fit.
    date: pd.Period | int
    relation: Relation
    #: Whether the slopes were given, so that only the constant was fitted.
    given: bool
    #: The first series less the relation, over the whole sample.
    gap: pd.Series
    #: For each later date, the `expected` gap and the `lower` and `upper` ends of its 95% range.
    band: pd.DataFrame
    stat: float
    pvalue: float
    #: The slowest root that the earlier gap does not reject at 10%, and its autoregression's lagged changes.
    root: float
    lags: int
    #: The series less their seasons, the names of those that had any, and their outliers.
    data: pd.DataFrame
    adjusted: tuple[str, ...]
    outliers: tuple[Outlier, ...]
    replications: int
    seed: int

    null_hypothesis = "The relation and the behaviour of its gap are the same after the date as before."
    _figure = "_breaks.held_gap"

    @property
    def nobs(self) -> int:
        return len(self.data)

    @property
    def fitted(self) -> pd.Series:
        """What the relation gives for the first series."""
        return self.relation.fitted(self.data)

    @property
    def weak(self) -> bool:
        """Whether little could surprise: the earlier gap may be a random walk, or the band is very wide."""
        earlier, last = self.gap.iloc[: -len(self.band)], self.band.iloc[-1]
        size = earlier.abs().max()
        return self.root == 1 or bool((last["upper"] - last["lower"]) / size > _WIDE * 4 * (earlier / size).std())

    @property
    def left_at(self) -> pd.Period | int | None:
        """Where the gap's main stretch outside the band begins, if the test rejects at 5%."""
        later, band = self.gap.to_numpy()[-len(self.band) :], self.band
        distance = np.abs(later - band["expected"].to_numpy()) / (band["upper"] - band["expected"]).to_numpy()
        edges = np.flatnonzero(np.diff(distance > 1, prepend=False, append=False)).reshape(-1, 2)
        if not (self.rejects and len(edges)):
            return None
        weights = np.array([np.sum(distance[start:stop] ** 2) for start, stop in edges])
        # A gap that slips back inside for a moment has still left, so the first stretch of some weight counts.
        return band.index[edges[np.argmax(weights >= weights.max() / 4), 0]]

    @property
    def label(self) -> str:
        """The answer in a few words."""
        if self.rejects:
            return "Left its range"
        return "Little could surprise" if self.weak else "Kept to its range"

    @property
    def sentence(self) -> str:
        """Whether and when the gap left its range, and where it stands at the last date."""
        return f"{self._outcome()} {latest_gap(self.gap, self.relation)}"

    def notes(self) -> list[str]:
        """What was done to the series, and what else a reader needs."""
        notes = []
        if self.rejects and self.root == 1:
            notes.append("The earlier gap may be a random walk, so there may have been no tie to break.")
        if self.rejects and self.band["lower"].iloc[-1] <= self.gap.iloc[-1] <= self.band["upper"].iloc[-1]:
            notes.append("At the last date the gap is inside its range.")
        for outlier in self.outliers:
            later = outlier.date in self.band.index
            notes.append(f"{outlier.sentence} It {'counts as a departure' if later else 'widens the range'}.")
        if self.adjusted:
            notes.append(f"A fixed seasonal pattern was removed from {text.listed(self.adjusted)} first.")
        return notes

    def as_dict(self) -> dict[str, Any]:
        """The main results, for JSON."""
        return {
            "date": periods.label(self.date),
            "sentence": self.sentence,
            "relation": self.relation.as_dict(),
            "stat": self.stat,
            "pvalue": self.pvalue,
            "weak": self.weak,
            "left_at": None if self.left_at is None else periods.label(self.left_at),
            "root": self.root,
            "lags": self.lags,
            "latest_gap": float(self.gap.iloc[-1]),
            "latest_band": self.band.iloc[-1].to_dict(),
        }

    def _outcome(self) -> str:
        date, p = periods.label(self.date), text.p_equals(self.pvalue)
        if self.left_at is not None:
            return (
                f"From {periods.label(self.left_at)} the gap left the range that the data up to {date} allowed ({p})."
            )
        if self.rejects:
            return f"After {date} the gap strayed further than the earlier data allowed ({p})."
        if self.root == 1:
            return f"Up to {date} the gap closed so slowly, if at all, that little could surprise afterwards ({p})."
        if self.weak:
            return f"The data up to {date} leave the later gap so wide a range that little could surprise ({p})."
        return f"After {date} the gap strayed no further than the earlier data allowed ({p})."

    def _parts(self) -> Iterator[Part]:
        yield self.sentence
        yield f"{'With the given slopes' if self.given else 'Fitted'} up to {periods.label(self.date)}: {self.relation}"
        yield f"Null: {self.null_hypothesis}"
        yield (
            f"Statistic: {self.stat:.3f}, {text.p_equals(self.pvalue)} ({self.replications:,} samples, seed "
            f"{self.seed}). Slowest root allowed: {self.root:.3f}."
        )
        yield self._decision()
        yield from self.notes()
        yield "A date chosen by looking at the data flatters the p-value. find_break allows for the search."


def latest_gap(gap: pd.Series, relation: Relation) -> str:
    last = float(gap.iloc[-1])
    return (
        f"At {periods.label(gap.index[-1])}, {relation.left.removeprefix('log ')} is {gap_size(last, relation.left)} "
        f"{'above' if last > 0 else 'below'} what the relation gives."
    )


def relation_held(
    z: Data, date: object, *, beta: "npt.ArrayLike | str | None" = None, replications: int = 499, seed: int = 0
) -> RelationHeld:
    """Fit the first series' relation to the others up to a date, and test whether the later data kept to it.

    The later gap is compared with the range that the earlier gap's slowest plausible autoregression allows, including
    the coefficients' error. Seasonal patterns are removed, but no logs are taken. The p-value presumes that the date
    was chosen without looking at the data; `find_break` does not.

    Parameters
    ----------
    z : array or DataFrame
        2 to 6 series in columns, oldest row first.
    date : str, Period, Timestamp or int
        The last date of the fit, such as "1989Q4". A year means its end. Without dates it is a row's label. It must
        leave at least 24 observations for the fit, 8 for each series, and 4 after it.
    beta : array_like, str or None
        A coefficient for each series after the first, in place of fitted ones. The constant is fitted either way.
    replications : int
        The number of simulated samples behind the p-value.
    seed : int
        The same seed gives the same samples.

    Returns
    -------
    RelationHeld
        With `pvalue`, `gap`, `band`, `relation`, `left_at` and `weak`.

    Examples
    --------
    >>> from longrunlab import core
    >>> result = core.relation_held(core.dataset("GS10", "TB3MS"), 2007, beta=1)
    >>> str(result.date), list(result.band), result.pvalue > 0.05
    ('2007-12', ['lower', 'expected', 'upper'], True)
    """
    frame = checked_for_carrying(z)
    replications, seed = checked_replications(replications, 19), require_whole("seed", seed, 0)
    row, sample = last_row(frame.index, date, allowed_rows(frame)), sample_of(frame)
    return judged(sample, Carried.fit(sample.data, row + 1, slopes_of(beta, frame)), replications, seed)


def checked_for_carrying(z: Data) -> pd.DataFrame:
    frame = checked(z, "carrying a relation forward", EARLIER_EACH, LEAST_EARLIER + LEAST_LATER)
    if not (allowed := allowed_rows(frame)):
        needed = allowed.start + 1 + LEAST_LATER
        raise DataError(f"So many series need {needed} observations, not {len(frame)}. Choose a longer sample.")
    return frame


def judged(sample: Sample, carried: Carried, replications: int, seed: int) -> RelationHeld:
    root = carried.slowest_root(seed)
    fan = carried.fan(root)
    stat = float(np.mean(fan.departures**2))
    draws = replicate(fan.mean_squares, replications, seed=(seed, 1), batch=batch_size(len(sample.data)))
    return RelationHeld(
        date=sample.data.index[carried.count - 1],
        relation=carried.relation,
        given=carried.given,
        gap=carried.gap,
        band=fan.band,
        stat=stat,
        pvalue=(1 + int(np.sum(draws >= stat))) / (1 + replications),
        root=root,
        lags=carried.lags,
        data=sample.data,
        adjusted=sample.adjusted,
        outliers=sample.profile.outliers,
        replications=replications,
        seed=seed,
    )


def slopes_of(beta: "npt.ArrayLike | str | None", frame: pd.DataFrame) -> Array | None:
    if beta is None:
        return None
    right = frame.columns[1:]
    if isinstance(beta, pd.Series) and set(beta.index) == set(right):
        beta = beta[right]
    try:
        slopes = text.parse_vectors(beta, len(right), "beta") if isinstance(beta, str) else np.asarray(beta, float)
    except DataError:
        raise
    except (TypeError, ValueError):
        slopes = np.array([np.nan])
    if slopes.size != len(right) or not np.isfinite(slopes).all():
        raise DataError(f"beta must be {text.counted(len(right), 'finite number')}, for {text.listed(right)}.")
    return slopes.ravel()
