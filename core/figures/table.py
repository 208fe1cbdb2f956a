"""The series that a file gave."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import pandas as pd
import plotly.graph_objects as go

from . import chart

if TYPE_CHECKING:
    from ..data.reader import Table

_MOST = 6


def table_figure(table: "Table", columns: Sequence[str] | str | None = None) -> go.Figure:
    """A line for each of the `columns`, or for the first few series."""
    names = list(table.data.columns[:_MOST] if columns is None else [columns] if isinstance(columns, str) else columns)
    series = [table.series(name).dropna() for name in names]
    lines = [chart.line(own.index, own, str(own.name), **chart.style(number)) for number, own in enumerate(series)]
    title = (
        f"{len(names)} of {table.data.shape[1]:,} series" if len(names) < table.data.shape[1] else "The file's series"
    )
    return chart.chart(lines, title=title, x="" if isinstance(table.data.index, pd.PeriodIndex) else "Row")
