"""Long-run correlations, and their wording."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .. import text
from .._cosines import cosine_projection
from .._inputs import periods, standardise
from .._profile import Outlier
from ..results import HypothesisTest, Part, Result

#: "Closely" needs this correlation, and this lower end. An interval within ± the third is narrow around zero.
_CLOSE, _CLOSE_AT_LEAST, _LOOSE = 0.8, 0.5, 0.4


@dataclass(frozen=True, eq=False)
class LongRunCorrelation(HypothesisTest):
    """The correlation of two series' long swings, and the slope of the first one's on the second one's.

    Estimates are posterior medians. `pvalue` is 1 − the level at which the interval would just hold zero.
    """

    correlation: float
    interval: tuple[float, float]
    slope: float
    slope_interval: tuple[float, float]
    pvalue: float
    #: Whether the series' changes were correlated, and not their levels.
    changes: bool
    q: int
    level: float
    #: The series after any logs and without their seasons, but before any differencing.
    data: pd.DataFrame
    #: The series that were taken in logs, and those that lost their seasons.
    logged: tuple[str, ...]
    adjusted: tuple[str, ...]
    #: For each series, whether it is a logarithm, so that its changes are growth rates.
    in_logs: tuple[bool, bool]
    outliers: tuple[Outlier, ...]

    null_hypothesis = "The series' long swings are uncorrelated."
    _figure = "_swings.pair_swings"

    @property
    def stat(self) -> float:
        return self.correlation

    @property
    def nobs(self) -> int:
        return len(self.data)

    @property
    def names(self) -> tuple[str, str]:
        return self.data.columns[0], self.data.columns[1]

    @property
    def shown(self) -> bool:
        """Whether the interval leaves out zero."""
        return self.interval[0] > 0 or self.interval[1] < 0

    @property
    def close(self) -> bool:
        return self.correlation >= _CLOSE and self.interval[0] >= _CLOSE_AT_LEAST

    @property
    def horizon(self) -> str:
        """The shortest cycle that is kept, as in ``12 years``."""
        return horizon(self.data.index, self.q)

    @property
    def swings(self) -> pd.DataFrame:
        """The projections that are correlated: of the levels, or of the changes from one row to the next."""
        return long_swings(self.data, self.q, self.changes)

    @property
    def subject(self) -> str:
        """What is correlated."""
        if not self.changes:
            return "levels"
        return "growth rates" if all(self.in_logs) else "changes"

    @property
    def label(self) -> str:
        """The answer to "do their long swings go together?" in a word or two."""
        if not self.shown:
            return "Loosely at most" if max(map(abs, self.interval)) <= _LOOSE else "The data cannot tell"
        if self.correlation < 0:
            return "In opposite directions"
        if self.close:
            return "Closely"
        return "In part" if self.interval[1] < _CLOSE else "Yes"

    @property
    def size(self) -> str:
        """``0.94 (0.81 to 0.99)``."""
        return f"{correlation_text(self.correlation)} ({self.range})"

    @property
    def range(self) -> str:
        return " to ".join(map(correlation_text, self.interval))

    @property
    def sentence(self) -> str:
        """The answer, with its size and range."""
        start = f"{self.label}. Over cycles of {self.horizon} and more,"
        if not self.shown:
            return f"{start} the correlation of their {self.subject} could be anywhere from {self.range}."
        low, high = self.slope_interval
        even = low <= 1 <= high and 0.8 <= self.slope <= 1.25 and len(set(self.in_logs)) == 1 and self.close
        return f"{start} their {self.subject} have a correlation of {self.size}{', about one for one' if even else ''}."

    @property
    def short(self) -> str:
        """The answer in one short line."""
        if not self.shown:
            return f"Long-run correlation: not known ({self.range})."
        return f"Long-run correlation: {self.size}."

    def remarks(self) -> Iterator[str]:
        """What the size means in the series' own terms or, if zero is in the range, why so little is known."""
        if self.shown:
            estimate, ends = text.with_range(self.slope, *self.slope_interval).split(" ", 1)
            if all(self.in_logs):
                first, second = (name.removeprefix("log ") for name in self.names)
                yield f"A long swing of 1% in {second} goes with one of {estimate}% {ends} in {first}."
            else:
                first, second = (f"log {name}" if name in self.logged else name for name in self.names)
                yield f"A long swing of 1 in {second} goes with one of {estimate} {ends} in {first}."
            return
        if abs(plain := float(standardise(self.data.to_numpy()).prod(axis=1).mean())) >= _CLOSE:
            yield (
                f"The ordinary correlation of their levels is {correlation_text(plain)}, but unrelated series that "
                f"{'trend' if self.changes else 'wander'} often reach that."
            )
        if max(map(abs, self.interval)) > _LOOSE:
            yield f"The range is wide because the sample holds only {self.q / 2:g} such cycles. Shorter ones narrow it."

    def notes(self) -> list[str]:
        """What was done to the series, and what else a reader needs."""
        notes = [f"{outlier.sentence} It can sway the result." for outlier in self.outliers]
        if self.logged:
            notes.append(f"Logs were taken of {text.listed(self.logged)}, for exponential growth.")
        if self.adjusted:
            notes.append(f"A fixed seasonal pattern was removed from {text.listed(self.adjusted)} first.")
        return notes

    def as_dict(self) -> dict[str, Any]:
        """The result as plain values, for JSON."""
        keys = ("correlation", "interval", "slope", "slope_interval", "pvalue", "changes", "q", "level", "sentence")
        return {"series": list(self.names)} | {key: getattr(self, key) for key in keys}

    def _parts(self) -> Iterator[Part]:
        first, second = self.names
        yield f"Long-run correlation of {first} and {second} ({periods.span(self.data.index)}, q = {self.q})"
        yield self.sentence
        slope = text.with_range(self.slope, *self.slope_interval)
        yield f"Slope of {first} on {second}: {slope}. The intervals are {100 * self.level:g}% ones."
        yield f"Null: {self.null_hypothesis} {text.p_equals(self.pvalue)}."
        yield from self.notes()

    def _brief(self) -> str:
        return f"{self.size}, pvalue={self.pvalue:.4g}, changes={self.changes}"


@dataclass(frozen=True, eq=False)
class LongRunCorrelations(Result):
    """The long-run correlation of every pair. Each pair is treated as if it were given alone.

    `correlation`, `pvalue`, `slope` and `changes` have a row and a column for each series, and the intervals are pairs
    of such tables. A slope is that of the earlier series on the later, so it fills the upper triangle only.
    """

    pairs: Mapping[tuple[str, str], LongRunCorrelation]
    _figure = "_swings.pairs_figure"

    @property
    def first(self) -> LongRunCorrelation:
        return next(iter(self.pairs.values()))

    @property
    def correlation(self) -> pd.DataFrame:
        return self._matrix("correlation", diagonal=1.0)

    @property
    def interval(self) -> tuple[pd.DataFrame, pd.DataFrame]:
        return self._matrix("low", diagonal=1.0), self._matrix("high", diagonal=1.0)

    @property
    def slope(self) -> pd.DataFrame:
        return self._matrix("slope", symmetric=False)

    @property
    def slope_interval(self) -> tuple[pd.DataFrame, pd.DataFrame]:
        return self._matrix("slope_low", symmetric=False), self._matrix("slope_high", symmetric=False)

    @property
    def pvalue(self) -> pd.DataFrame:
        return self._matrix("pvalue")

    @property
    def changes(self) -> pd.DataFrame:
        return self._matrix("changes") == 1

    @property
    def table(self) -> pd.DataFrame:
        """A row for each pair."""
        rows = [
            (each.correlation, *each.interval, each.slope, *each.slope_interval, each.pvalue, each.changes)
            for each in self.pairs.values()
        ]
        columns = ["correlation", "low", "high", "slope", "slope_low", "slope_high", "pvalue", "changes"]
        return pd.DataFrame(rows, pd.MultiIndex.from_tuples(self.pairs, names=["first", "second"]), columns)

    @property
    def clearest(self) -> LongRunCorrelation:
        """The pair whose interval lies furthest from zero."""
        return max(self.pairs.values(), key=lambda each: max(each.interval[0], -each.interval[1]))

    @property
    def sentence(self) -> str:
        """The answer for all pairs, with the size of the clearest."""
        if len(self.pairs) == 1:
            return self.first.sentence
        best, count, total = self.clearest, self._count_shown, len(self.pairs)
        cycles, names = f"Over cycles of {best.horizon} and more", text.listed(best.names)
        if not count:
            return f"The data cannot tell. {cycles}, the range of each pair's correlation holds zero."
        which = f"all {total} pairs" if count == total else f"{count} of the {total} pairs"
        clearest = f"the clearest is {names}, whose {best.subject} have a correlation of {best.size}"
        return f"Yes, for {which}. {cycles}, {clearest}."

    @property
    def short(self) -> str:
        if len(self.pairs) == 1:
            return self.first.short
        return f"Long-run correlation: shown for {self._count_shown} of {len(self.pairs)} pairs."

    def notes(self) -> list[str]:
        return list(dict.fromkeys(note for each in self.pairs.values() for note in each.notes()))

    @property
    def _count_shown(self) -> int:
        return sum(each.shown for each in self.pairs.values())

    def _matrix(self, column: str, *, diagonal: float = np.nan, symmetric: bool = True) -> pd.DataFrame:
        names = list(dict.fromkeys(name for pair in self.pairs for name in pair))
        values = np.full((len(names), len(names)), diagonal)
        rows, columns = np.triu_indices(len(names), 1)
        values[rows, columns] = self.table[column]
        values[columns, rows] = self.table[column] if symmetric else np.nan
        return pd.DataFrame(values, names, names)

    def _parts(self) -> Iterator[Part]:
        first, span = self.first, periods.span(self.first.data.index)
        yield f"Long-run correlations ({span}, q = {first.q}, {100 * first.level:g}% intervals)"
        yield self.sentence
        yield self.table
        yield from self.notes()


def long_swings(data: pd.DataFrame, q: int, changes: bool) -> pd.DataFrame:
    """The projection on q cosines of each series, or of its changes."""
    series = data.diff().iloc[1:] if changes else data
    return pd.DataFrame(cosine_projection(series.to_numpy(), q), series.index, series.columns)


def horizon(index: pd.Index, q: int) -> str:
    """The period of the q-th cosine, to about two digits, in a unit that suits it."""
    length, unit = 2 * len(index) / q, "observation"
    if per_year := periods.periods_per_year(index):
        lengths = {"year": length / per_year, "month": 12 * length / per_year, "day": 365.25 * length / per_year}
        unit = next((unit for unit, count in lengths.items() if count >= 2), "day")
        length = lengths[unit]
    return f"{length:,.0f} {unit}s" if length >= 10 else f"{length:.2g} {unit}s"


def correlation_text(value: float) -> str:
    """Two decimals, or three near ±1, which is never shown as reached."""
    digits = f"{min(abs(value), 0.999):.{3 if abs(value) >= 0.995 else 2}f}"
    return f"−{digits}" if value < 0 else digits
