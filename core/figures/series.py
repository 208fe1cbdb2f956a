"""The data themselves."""

from collections.abc import Sequence

import pandas as pd
import plotly.graph_objects as go

from .._inputs import checks
from . import chart


def series_figures(frame: pd.DataFrame, units: Sequence[str]) -> list[go.Figure]:
    """One figure for each group of series in the same units. A series in unknown units stands alone."""
    keys = [(unit, "" if unit else name) for unit, name in zip(units, frame.columns, strict=True)]
    figures = []
    for key in dict.fromkeys(keys):
        group, unit = frame.loc[:, [other == key for other in keys]], key[0]
        x = "" if isinstance(frame.index, pd.PeriodIndex) else "Row"
        figures.append(chart.chart(chart.lines(group), title=checks.names(group), x=x, y=unit.split(", ")[0]))
    return figures
