"""Figures of the replication scorecard, from the tables that `replication.scorecard` makes."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from .._inputs import Array
from .chart import BLUE, GREY, ORANGE, RED, SKY, chart, line, plain, points

#: Each status's colour, marker, and the colour of text on it.
_LOOKS = {
    "matches": (BLUE, "circle", "#ffffff"),
    "data revised": (SKY, "diamond", "#000000"),
    "close": (ORANGE, "square", "#000000"),
    "differs": (RED, "x", "#ffffff"),
}
#: The stretched axes are linear within about this distance of zero.
_LINEAR = 0.01


def status_figure(tally: pd.DataFrame, title: str) -> go.Figure:
    """A bar for each paper, divided by status. The bars are equally long, and labelled with the counts."""
    counts = tally[[status.capitalize() for status in _LOOKS]]
    totals = counts.sum(axis=1)
    labels = [plain(paper).replace(" and ", " and<br>") for paper in tally.index]
    traces = [
        {
            "type": "bar",
            "orientation": "h",
            "name": name,
            "y": labels,
            "x": (100 * column / totals).to_numpy(),
            "text": [str(count or "") for count in column],
            # A span keeps its colour, where the page gives all other text the theme's.
            "texttemplate": f'<span style="color:{ink}">%{{text}}</span>',
            "customdata": totals.tolist(),
            "textposition": "inside",
            "insidetextanchor": "middle",
            "textangle": 0,
            "marker": {"color": colour},
            "hovertemplate": "%{text} of %{customdata}",
        }
        for (name, column), (colour, _, ink) in zip(counts.items(), _LOOKS.values(), strict=True)
        if column.any()
    ]
    figure = chart(traces, title=title, x_range=(0, 100), height=90 + 44 * len(tally))
    figure.layout["barmode"], figure.layout["showlegend"] = "stack", True
    figure.layout["legend"]["traceorder"] = "normal"
    figure.layout["xaxis"]["ticksuffix"] = "%"
    figure.layout["yaxis"]["autorange"] = "reversed"
    return figure


def agreement_figure(table: pd.DataFrame, title: str) -> go.Figure:
    """Ours against the published value. Numbers of very different sizes get axes that are logarithmic on both sides."""
    table = table.dropna(subset="Ours")
    values = table[["Published", "Ours"]].to_numpy()
    stretched = np.abs(values).max() > 20 * np.median(np.abs(values))

    def place(numbers: Array) -> Array:
        return np.arcsinh(numbers / _LINEAR) if stretched else numbers

    ends = place(np.array([values.min(), values.max()]))
    traces = [line(ends, ends, colour=GREY, width=1) | {"hoverinfo": "skip"}]
    for status, (colour, symbol, _) in _LOOKS.items():
        if len(part := table[table["Status"] == status]):
            x, y = place(part[["Published", "Ours"]].to_numpy()).T
            trace = points(x, y, status.capitalize(), colour=colour, symbol=symbol, size=8 if len(table) < 100 else 5)
            traces.append(trace | {"hovertext": [_hover(row) for _, row in part.iterrows()], "hoverinfo": "text"})
    scale = " (log scale)" * bool(stretched)
    figure = chart(traces, title=title, x=f"Published{scale}", y="Ours", height=320)
    figure.layout["hovermode"] = "closest"
    if stretched:
        ticks = np.array([-100, -1, 0, 1, 100] if values.min() < -10 else [-1, -0.1, 0, 0.1, 1, 10, 100])
        for axis in ("xaxis", "yaxis"):
            figure.layout[axis]["tickvals"] = place(ticks).tolist()
            figure.layout[axis]["ticktext"] = [f"{tick:g}".replace("-", "−") for tick in ticks]
    return figure


def _hover(row: pd.Series) -> str:
    vintage = "" if np.isnan(row["Vintage"]) else f", on the old data {row['Vintage']:.5g}"
    return f"{plain(row['Item'])}<br>Published {plain(row['As printed'])}, ours {row['Ours']:.5g}{vintage}"
