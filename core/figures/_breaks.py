"""Figures of a relation carried past a date, of the shift that fits best, and of rolling windows."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from .._inputs import periods
from ..breaks import Break, GregoryHansen
from ..breaks._gregory_hansen import MODELS
from . import chart


def shifted_gap(result: Break) -> go.Figure:
    """The gap from the earlier relation, and where the later one puts it."""
    data, index = result.data, result.data.index
    gap = data.iloc[:, 0] - result.before.fitted(data)
    low, high = _padded(gap, gap - result.gap)
    traces = [
        chart.line(index, gap, "Gap from the earlier relation", width=1.6),
        chart.line(index, gap - result.gap, "Shift" if result.found else "Best shift, no finding", **chart.style(1)),
    ]
    if result.found:
        first, last = result.row_interval
        dates = index[[max(first - 1, 0), last]]
        traces.insert(0, chart.band(dates, [low, low], [high, high], "Date, 90% interval", colour=chart.ORANGE))
    title = f"The gap from {result.before}, and the shift at {periods.label(result.date)}"
    return chart.chart(traces, title=title, y=_gap_axis(result.before.left), y_range=(low, high))


def gregory_hansen_path(result: GregoryHansen) -> go.Figure:
    """The ADF statistic by the shift's date."""
    critical = {result.critical_values[0.05]: "5%"} if result.critical_values else {}
    low, high = _padded(result.path, pd.Series([*critical, result.stat]))
    return chart.chart(
        [chart.line(result.path.index, result.path)],
        title=f"Gregory and Hansen's test. {MODELS[result.kind]}: the lowest point is the statistic",
        x="Date of the shift",
        y="ADF statistic",
        hlines=critical,
        y_range=(low, high),
    )


def _gap_axis(left: str) -> str:
    return "Gap, in logs" if left.startswith("log ") else "Gap"


def _padded(*curves: pd.Series) -> tuple[float, float]:
    values = np.concatenate(curves)
    margin = float(np.ptp(values)) / 12 or 1.0
    return float(values.min()) - margin, float(values.max()) + margin
