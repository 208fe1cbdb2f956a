"""The result of the search for a shift, and its wording."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .. import text
from .._inputs import periods
from .._profile import Outlier
from ..caching import cached_property
from ..errors import DataError
from ..results import Part, Result
from ._gaps import choose_lags, reversion
from ._gregory_hansen import MODELS, GregoryHansen, of_checked
from ._sample import Relation, gap_size
from ._shifts import KINDS, Kind, candidates

SIZE, COVERAGE = 0.05, 0.9
#: One side's gap is slack if it closes this many times more slowly than the other's, and its ADF statistic is above
#: Engle and Granger's 5% critical value for two series.
_SLOWER, _CLOSES = 4, -3.34


@dataclass(frozen=True, eq=False)
class Break(Result):
    """The one shift that fits best. Its date and size mean something only if it is `found`."""

    #: The position of `date`, and those of `date_interval`.
    row: int
    row_interval: tuple[int, int]
    #: "level" if only the constant differs between `before` and `after`, and "slopes" if all coefficients do.
    kind: Kind
    before: Relation
    after: Relation
    #: The first series less the relation in force at each date.
    gap: pd.Series
    #: For the null of no tie at all, and for that of a tie that never shifted.
    tie_pvalue: float
    shift_pvalue: float
    #: Whether the relation fits clearly better than a shift in the first series' own mean.
    others_matter: bool
    #: The series less their seasons, the names of those that had any, and the values that the search passed over.
    data: pd.DataFrame
    adjusted: tuple[str, ...]
    outliers: tuple[Outlier, ...]
    replications: int
    seed: int
    #: The rows of the series that each row of `data` is the mean of.
    block: int = 1

    _figure = "_breaks.shifted_gap"

    @property
    def found(self) -> bool:
        """Whether both tests reject at 5%, and the other series matter."""
        return self.tie_pvalue <= SIZE and self.shift_pvalue <= SIZE and self.others_matter

    @property
    def nobs(self) -> int:
        return len(self.data)

    @property
    def date(self) -> pd.Period | int:
        """The first date of the new relation."""
        return self.data.index[self.row]

    @property
    def date_interval(self) -> tuple[pd.Period | int, pd.Period | int]:
        """The earliest and latest dates of a 90% interval."""
        return self.data.index[self.row_interval[0]], self.data.index[self.row_interval[1]]

    @property
    def shift(self) -> float:
        """The later relation less the earlier, on average over the dates from the shift on."""
        later = self.data.iloc[self.row :]
        return float((self.after.fitted(later) - self.before.fitted(later)).mean())

    @cached_property
    def slack_side(self) -> str:
        """The side, "before" or "after", where the gap hardly closes, or "". A tie that ends can pass for a shift."""
        size = self.gap.abs().max()
        if size <= 1e-9 * self.data.iloc[:, 0].abs().max():
            return ""
        sides = dict(zip(("before", "after"), np.split(self.gap.to_numpy() / size, [self.row]), strict=True))
        speeds = {side: np.sum(np.diff(gap) ** 2) / max(gap @ gap, 1e-300) for side, gap in sides.items()}
        slow, quick = sorted(sides, key=speeds.__getitem__)
        closes = reversion(sides[slow][None], choose_lags(sides[slow])).adf[0] < _CLOSES
        return slow if _SLOWER * speeds[slow] < speeds[quick] and not closes else ""

    @cached_property
    def gregory_hansen(self) -> dict[Kind, GregoryHansen]:
        """Gregory and Hansen's test for each kind of shift, on `data`. It has no part in `found`."""
        return {kind: of_checked(self.data, kind, None) for kind in KINDS}

    @property
    def when(self) -> str:
        """The date in round terms, as in ``in 1980``."""
        if not isinstance(self.date, pd.Period):
            return f"at {periods.label(self.date)}"
        first, last = self.data.index[0], self.data.index[-1]
        if last.year - first.year < 8:
            by_day = periods.frequency(self.data.index) in ("daily", "weekly")
            return f"{'on' if by_day else 'in'} {periods.label(self.date)}"
        low, high = (self.data.index[row].year for row in self.row_interval)
        return f"{'in' if high - low <= 2 else 'in about'} {self.date.year}"

    @property
    def range(self) -> str:
        """`date_interval` as text."""
        return " to ".join(dict.fromkeys(map(periods.label, self.date_interval)))

    @property
    def short(self) -> str:
        """The answer in one short sentence."""
        if not self.found:
            return "No break was found."
        if self.slack_side:
            closing = "after" if self.slack_side == "before" else "before"
            return f"The relation changed {self.when}, and the gap is shown to close only {closing} that."
        changed = "a level that shifted" if self.kind == "level" else "a relation that changed"
        return f"The gap closes around {changed} {self.when}."

    @property
    def sentence(self) -> str:
        """The answer, with the shift's size and the date's range, or with the reason that none was found."""
        return f"{self.short} {self._size() if self.found else self._reason()}"

    def notes(self) -> list[str]:
        """What was done to the series, and what else a reader needs."""
        notes = [f"{outlier.sentence} The search passes over that date." for outlier in self.outliers]
        if self.adjusted:
            notes.append(f"A fixed seasonal pattern was removed from {text.listed(self.adjusted)} first.")
        if self.block > 1:
            notes.append(f"The search takes the means of blocks of {self.block} rows, each dated at its end.")
        searched = candidates(self.nobs)
        if self.found and (self.row_interval[0] == searched.start or self.row_interval[1] == searched.stop - 1):
            notes.append(
                f"The date's interval reaches an end of the dates searched, {periods.span(self.data.index[searched])}, "
                "so the shift may lie beyond it."
            )
        return notes

    def table(self) -> pd.DataFrame:
        """The coefficients before the date and from it on."""
        sides = {"Before": self.before, "After": self.after}
        columns = {side: [relation.constant, *relation.slopes] for side, relation in sides.items()}
        return pd.DataFrame(columns, pd.Index(["Constant", *self.before.slopes.index], name="Term"))

    def gregory_hansen_table(self) -> pd.DataFrame:
        """`gregory_hansen`, a row for each kind of shift."""
        rows = {
            MODELS[kind]: {
                "ADF*": test.stat,
                "5% critical value": test.critical_values.get(0.05, float("nan")),
                "Lowest at": periods.label(test.date),
                "Lags": test.lags,
            }
            for kind, test in self.gregory_hansen.items()
        }
        return pd.DataFrame.from_dict(rows, orient="index").rename_axis("Gregory-Hansen")

    def as_dict(self) -> dict[str, Any]:
        """The main results, for JSON."""
        return {
            "found": self.found,
            "sentence": self.sentence,
            "date": periods.label(self.date),
            "date_interval": [periods.label(date) for date in self.date_interval],
            "kind": self.kind,
            "shift": self.shift,
            "slack_side": self.slack_side,
            "before": self.before.as_dict(),
            "after": self.after.as_dict(),
            "tie_pvalue": self.tie_pvalue,
            "shift_pvalue": self.shift_pvalue,
            "others_matter": self.others_matter,
        }

    def _size(self) -> str:
        dated = f"From {periods.label(self.date)}"
        if self.row_interval[0] < self.row_interval[1]:
            dated += f" (90% interval {self.range})"
        if self.kind == "slopes" and len(self.before.slopes) == 1:
            old, new = (text.number(side.slopes.iloc[0], 3).replace("-", "−") for side in (self.before, self.after))
            return f"{dated} the slope on {self.before.slopes.index[0]} is {new}, where it was {old}."
        left = self.before.left
        return (
            f"{dated} {left.removeprefix('log ')} lies {gap_size(self.shift, left)} "
            f"{'higher' if self.shift > 0 else 'lower'}{' on average' if self.kind == 'slopes' else ''} than the "
            "earlier relation gives."
        )

    def _reason(self) -> str:
        if self.shift_pvalue > SIZE:
            return f"The shift that fits best is no larger than chance could give ({text.p_equals(self.shift_pvalue)})."
        if self.tie_pvalue > SIZE:
            return f"A shift fits well, but the gap is not shown to close around it ({text.p_equals(self.tie_pvalue)})."
        others = text.agreeing(list(self.before.slopes.index), "adds", "add")
        return f"{self.before.left} shifts by itself, and {others} too little to that to show a relation."

    def _parts(self) -> Iterator[Part]:
        yield self.sentence
        if not self.found:
            yield f"The shift that fits best, which is no finding, is at {periods.label(self.date)}."
        yield f"Before: {self.before}\nAfter: {self.after}"
        yield f"No tie: {text.p_equals(self.tie_pvalue)}. No shift: {text.p_equals(self.shift_pvalue)}."
        try:
            yield self.gregory_hansen_table()
        except DataError as error:
            yield str(error)
        yield from self.notes()
