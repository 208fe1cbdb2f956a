"""What reading a file gives."""

from dataclasses import dataclass

import pandas as pd

from ..._inputs import periods
from ..._inputs.parsing.options import Typo, listed
from ...errors import DataError
from ...results import Result


@dataclass(frozen=True)
class Table(Result):
    """A file's series.

    `data` has float columns on a sorted, unique PeriodIndex named "date", or on row numbers from 1 named "row".
    `notes` says what was assumed or dropped. `sheets` names a workbook's sheets, of which `sheet` was read.
    `typos` has the `column`, `date` and `text` of the cells that hold digits but no number, and are NaN in `data`.
    `plot` draws the first few series, or those named in its keyword `columns`.
    """

    _figure = "table.table_figure"

    data: pd.DataFrame
    notes: tuple[str, ...] = ()
    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    typos: tuple[Typo, ...] = ()

    def series(self, name: str) -> pd.Series:
        """One column at its own frequency: a quarterly series in a monthly table comes back quarterly.

        Parameters
        ----------
        name : str
            A column of `data`.

        Examples
        --------
        >>> from longrunlab import core
        >>> core.read_table(b"year,gdp\\n2020,1.5\\n2021,2.5").series("gdp").tolist()
        [1.5, 2.5]
        """
        if name not in self.data.columns:
            raise DataError(f"The table has no series {name!r}. Choose one of {listed(self.data.columns)}.")
        column = self.data[name]
        observed = column.dropna()
        if not isinstance(column.index, pd.PeriodIndex) or not 4 <= len(observed) < len(column):
            return column
        own = periods.to_periods(observed.index.to_timestamp(how="end"))
        if isinstance(own, pd.PeriodIndex) and periods.length(own) > periods.length(column.index):
            return observed.set_axis(own.rename("date"))
        return column

    def summary(self) -> str:
        """The table's shape and names, then the notes."""
        index = self.data.index
        shape = (
            f"{self.data.shape[1]:,} series, {periods.frequency(index)}, {periods.span(index)} ({len(index):,} rows)"
        )
        return "\n".join([f"{shape}: {listed(self.data.columns, 8)}", *(f"- {note}" for note in self.notes)])
