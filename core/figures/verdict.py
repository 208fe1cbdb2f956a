"""The verdict's pictures: the data's gap above those of simulated look-alikes, and the curves of a curved tie."""

import numpy as np
import plotly.graph_objects as go

from .._inputs import standardise
from ..judgement import Verdict
from . import chart

#: Standard deviations between two rows.
_STEP = 5.5


def deviations(result: Verdict) -> go.Figure:
    """One row a sample, each around its own zero line. Without a trend, the rows are the series that have none."""
    index = result.data.index if result.deviation is None else result.deviation.index
    if result.deviation is None or result.lookalikes is None:
        rows = standardise(result.data[list(result.stationary)].to_numpy()).T
        looks = [{"name": name, **chart.style(i)} for i, name in enumerate(result.stationary)]
        title = "A stationary series keeps crossing its average"
    else:
        rows = np.vstack([result.deviation, result.lookalikes.T])
        looks = [{"name": "The data"}, {"name": "Simulated, unrelated look-alikes", "colour": chart.GREY}]
        looks += [{"colour": chart.GREY}] * (len(rows) - 2)
        title = "Gaps from the best fit. A tie would pull them back"
    zeros = -_STEP * np.arange(len(rows))
    traces = [
        chart.line(index, row + zero, width=1.6, **look) for row, zero, look in zip(rows, zeros, looks, strict=True)
    ]
    figure = chart.chart(traces, title=title, y="Each in its own standard deviations", hlines=dict.fromkeys(zeros, ""))
    return figure.update_layout(yaxis={"showticklabels": False, "showgrid": False})


def curves(result: Verdict) -> go.Figure:
    """The transform of each series that makes a curved relation straight."""
    assert result.curves is not None
    traces = []
    for position, name in enumerate(result.data):
        values = result.data[name].to_numpy()
        across = standardise(np.log(values) if name in result.logged else values)
        order, label = across.argsort(), f"log {name}" if name in result.logged else name
        traces.append(chart.line(across[order], result.curves[name].to_numpy()[order], label, **chart.style(position)))
    title = "The curves that tie the series"
    return chart.chart(traces, title=title, x="The series, in standard deviations", y="After its curve")


def awaited() -> go.Figure:
    """Keeps the place of the gap's figure, so that its neighbour does not jump."""
    return chart.chart([], title="The gap").update_layout(xaxis={"visible": False}, yaxis={"visible": False})
