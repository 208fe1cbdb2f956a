"""Figures that set several tests side by side."""

import pandas as pd
import plotly.graph_objects as go

from ..comparison.methods import METHODS, SIZE
from ..comparison.verdicts import Comparison
from ..errors import DataError
from . import chart
from .verdict import deviations

_FLOOR = 0.0001


def overview(result: Comparison) -> go.Figure:
    """The verdict's picture."""
    if result.verdict is None:
        raise DataError(f"There is nothing to draw. {result.conclusion()}")
    return deviations(result.verdict)


def rolling(pvalues: pd.DataFrame) -> list[go.Figure]:
    """One figure for each direction of the null, on a log scale."""
    assuming = [method.name for method in METHODS.values() if method.assumes_relation]
    groups = {
        "Null: a relation holds. Below the line, it is rejected": pvalues[assuming],
        "Null: no relation. Below the line, it is rejected": pvalues.drop(columns=assuming),
    }
    return [
        chart.chart(
            [
                chart.line(group.index, group[name].clip(lower=_FLOOR), name, markers=True, **chart.style(i))
                for i, name in enumerate(group.columns)
            ],
            title=title,
            x="End of the window",
            y="p-value",
            hlines={SIZE: "5%"},
            y_range=(0.7 * _FLOOR, 1.4),
            log_y=True,
        )
        for title, group in groups.items()
    ]


def rejection_rates(rates: pd.DataFrame) -> go.Figure:
    """Rates with 95% intervals, from `teaching.rejection_rates`, marked by whether the null is true."""
    styles = {
        "true": ("Null true: should be near 5%", chart.RED, "diamond"),
        "false": ("Null false: higher is better", chart.BLUE, "circle"),
        "does not apply": ("Outside the test's model", chart.GREY, "square"),
    }
    traces = []
    for truth, (name, colour, symbol) in styles.items():
        if len(group := rates[rates["The null is"] == truth]):
            rate, low, high = (group[column] for column in ("Rejected, %", "95% interval from", "to"))
            error = (rate - low, high - rate)
            traces.append(chart.points(group.index, rate, name, colour=colour, symbol=symbol, size=13, error=error))
    title = "How often each 5% test rejects, with 95% intervals"
    return chart.chart(traces, title=title, y="% of draws", hlines={100 * SIZE: "5%"}, y_range=(-4, 104), height=430)
