"""What reading a file gives."""

from dataclasses import dataclass

import pandas as pd

from ... import periods
from ...errors import DataError
from .options import listed


@dataclass(frozen=True)
class Table:
    """A file's series.

    `data` has float columns on a sorted, unique PeriodIndex named "date", or on row numbers from 1 named "row".
    `notes` says what was assumed or dropped. `sheets` names a workbook's sheets, of which `sheet` was read.
    """

    data: pd.DataFrame
    notes: tuple[str, ...] = ()
    sheets: tuple[str, ...] = ()
    sheet: str | None = None

    def series(self, name: str) -> pd.Series:
        """One column at its own frequency: a quarterly series in a monthly table comes back quarterly."""
        if name not in self.data.columns:
            raise DataError(f"The table has no series {name!r}. Choose one of {listed(self.data.columns)}.")
        column = self.data[name]
        observed = column.dropna()
        if not isinstance(column.index, pd.PeriodIndex) or len(observed) < 4:
            return column
        own = periods.to_periods(observed.index.to_timestamp(how="end"))
        rank = periods.DATED.index
        if rank(periods.frequency(own)) > rank(periods.frequency(column.index)):
            return observed.set_axis(own.rename("date"))
        return column

    def summary(self) -> str:
        index = self.data.index
        shape = (
            f"{self.data.shape[1]:,} series, {periods.frequency(index)}, {periods.span(index)} ({len(index):,} rows)"
        )
        return "\n".join([f"{shape}: {listed(self.data.columns, 8)}", *(f"- {note}" for note in self.notes)])
