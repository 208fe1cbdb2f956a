"""The figure of a screen."""

import numpy as np
import plotly.graph_objects as go

from ..screening import Screen
from . import chart

#: A longer name loses its middle on the axis, since the names in a file often differ only at one end.
_LONGEST = 27


def ranking(result: Screen) -> go.Figure:
    """The leading series with their intervals, the clearest at the top."""
    rows, traces = result.leading, []
    heights = -np.arange(len(rows))
    for found, label, colour, symbol in ((True, "Found", chart.BLUE, "circle"), (False, "Not found", chart.GREY, "x")):
        chosen = rows["found"].to_numpy() == found
        if not chosen.any():
            continue
        ends = rows.loc[chosen, ["low", "high"]].assign(pause=np.nan).to_numpy().ravel()
        traces.append(chart.line(ends, heights[chosen].repeat(3), colour=colour) | {"hoverinfo": "x"})
        marks = chart.points(rows["correlation"][chosen], heights[chosen], label, colour=colour, symbol=symbol, size=9)
        traces.append(marks | {"hoverinfo": "x"})
    which = f"All {len(rows)}" if len(rows) == result.tried else f"The {len(rows)} clearest of {result.tried:,}"
    figure = chart.chart(
        traces,
        title=f"{which} series: long-run correlation with {result.target}, and its 90% interval",
        vlines={0: ""},
        x_range=(-1.02, 1.02),
        y_range=(0.4 - len(rows), 0.6),
        height=90 + 22 * max(len(rows), 4),
    )
    labels = [chart.plain(_shortened(name)) for name in rows.index]
    return figure.update_layout(yaxis={"tickvals": heights.tolist(), "ticktext": labels}, xaxis={"hoverformat": ".2f"})


def _shortened(name: str) -> str:
    half = _LONGEST // 2
    return name if len(name) <= _LONGEST else f"{name[:half]}…{name[-half:]}"
