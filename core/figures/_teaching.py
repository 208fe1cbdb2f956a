"""The small figures of the lessons."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from . import chart

#: Low enough that a step's task, numbers and charts share one projector screen.
HEIGHT = 270


def series(data: pd.DataFrame, title: str = "The series") -> go.Figure:
    return chart.chart(chart.lines(data), title=title, x=_time(data.index), height=HEIGHT)


def fitted_line(pair: pd.DataFrame, residual: pd.Series, title: str = "The regression") -> go.Figure:
    y, x = pair.iloc[:, 0], pair.iloc[:, 1]
    ends = [x.argmin(), x.argmax()]
    line = chart.line(x.iloc[ends], (y - residual).iloc[ends], "Fitted line", colour=chart.RED, width=3)
    return chart.chart([chart.points(x, y, size=4), line], title=title, x=str(x.name), y=str(y.name), height=HEIGHT)


def gap(residual: pd.Series) -> go.Figure:
    trace = chart.line(residual.index, residual, width=1.6)
    return chart.chart(
        [trace], title="The gap from the fitted line", x=_time(residual.index), hlines={0: ""}, height=HEIGHT
    )


def fading(root: float, title: str, horizon: int = 100) -> go.Figure:
    later = np.arange(horizon + 1)
    trace = chart.line(later, 100 * root**later, width=3)
    return chart.chart(
        [trace], title=title, x="Periods after the shock", y="% left", hlines={50: "half"}, y_range=(-5, 105)
    )


def _time(index: pd.Index) -> str:
    return "" if isinstance(index, pd.PeriodIndex) else "Row"
