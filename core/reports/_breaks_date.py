"""A setting that is one of the sample's dates: a slider moves over rows, while links and flags spell the date."""

from dataclasses import dataclass, field
from typing import Any, Self

import pandas as pd

from .._inputs import periods
from ..breaks._dates import allowed_rows, last_row, row_up_to
from ..settings import Setting

#: Each stop costs a pair of figures in the message to the browser.
_MAX_STOPS = 110
#: Rows between stops. Those of monthly and quarterly series divide a year, or are whole years.
_STRIDES = {"monthly": (1, 3, 6, 12, 24, 60), "quarterly": (1, 2, 4, 8, 20)}


class Row(int):
    """A row's position, which prints as its date. The date outlasts a change of the sample."""

    date: str

    def __new__(cls, row: float, date: str = "") -> Self:
        made = super().__new__(cls, row)
        made.date = date
        return made

    def __str__(self) -> str:
        return self.date or repr(self)


@dataclass(frozen=True)
class DateSetting(Setting):
    index: pd.Index = field(default_factory=lambda: pd.RangeIndex(0), compare=False)
    allowed: range = range(0)

    @staticmethod
    def fields_for(frame: pd.DataFrame) -> dict[str, Any]:
        """The stops on this sample, at the ends of years where possible. The default is the middle one."""
        index, allowed = frame.index, allowed_rows(frame)
        if not allowed:
            return {}
        least = -(-len(allowed) // _MAX_STOPS)
        strides = _STRIDES.get(periods.frequency(index), ())
        stride = next((each for each in strides if each >= least), least)
        offset = index[0].ordinal + 1 if strides and isinstance(index, pd.PeriodIndex) and index.freq.n == 1 else 0
        rows = [row for row in allowed if (row + offset) % stride == 0]
        stops = {Row(row, label): label for row, label in zip(rows, periods.labels(index[rows]), strict=True)}
        middle = min(stops, key=lambda row: abs(row - len(index) / 2))
        return {"index": index, "allowed": allowed, "stops": stops, "default": middle}

    def parse(self, text: str, *, bounded: bool = True) -> Row:
        # A sample that allows no date at all is refused by the method, with the reason.
        return self.fit(last_row(self.index, text.strip(), self.allowed)) if self.allowed else self.default

    def fit(self, value: Any) -> Row:
        """The allowed row nearest to a position or a date."""
        if not self.allowed:
            return self.default
        date = value.date if isinstance(value, Row) and value.date else value
        row = row_up_to(self.index, date) if isinstance(date, str) else int(date)
        if row is None:
            return self.default
        row = min(max(row, self.allowed[0]), self.allowed[-1])
        return Row(row, periods.label(self.index[row]))

    def shown(self, value: Any) -> str:
        return str(self.fit(value))
