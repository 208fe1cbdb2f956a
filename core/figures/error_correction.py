"""Figures of the error-correction model."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from .._inputs import periods
from ..correction import ErrorCorrection
from ..correction._clock import Clock
from .chart import COLOURS, ORANGE, RED, chart, line, points, style
from .cotrending import standardised

_MOST_STEPS = 5000
_SMALLEST_P = 1e-4


def main_figure(result: ErrorCorrection) -> go.Figure:
    """The first gap over time or, if there is none, the series."""
    return gap_figure(result) if result.corrects else standardised(result.data)


def gap_figure(result: ErrorCorrection, position: int = 0) -> go.Figure:
    """A relation's deviation over time, with the latest marked."""
    gap = result.deviations.iloc[:, position]
    latest = f"Latest, {periods.label(gap.index[-1])}"
    traces = [
        line(gap.index, gap, "Gap", width=1.6),
        points(gap.index[-1:], gap.iloc[-1:], latest, colour=RED, symbol="diamond", size=12),
    ]
    if result.outliers:
        odd = gap.loc[result.outliers]
        traces.append(points(odd.index, odd, "Neutralised", colour=ORANGE, symbol="x", size=10))
    title = f"The gap in relation {position + 1} over time" if result.rank > 1 else "The gap over time"
    return chart(traces, title=title, y=f"In units of {result.normalised_on[position]}", hlines={0: ""})


def closing_figure(result: ErrorCorrection) -> go.Figure:
    """What is left of a gap as time passes, and how much of it each series has closed."""
    clock, life = Clock.of(result), result.half_life or np.inf
    gap, closed = result.closing(int(np.clip(4 * life if life < np.inf else result.nobs / 4, 8, _MOST_STEPS)))
    time = gap.index * clock.step
    traces = [line(time, 100 * gap, "Gap left", width=3.2)]
    for position, name in enumerate(closed, 1):
        if closed[name].any() and closed.shape[1] > 1:
            # Blue is the gap's.
            look = style(position + position // len(COLOURS))
            traces.append(line(time, 100 * closed[name], f"Closed by {name}", width=1.8, **look))
    if 1 <= life <= gap.index[-1]:
        traces.append(points([life * clock.step], [50], size=11))
    return chart(
        traces, title="How a gap closes", x=f"{clock.unit.capitalize()}s", y="% of the gap", hlines={0: "", 50: "half"}
    )


def pvalues_by_lags(result: ErrorCorrection, table: pd.DataFrame) -> go.Figure:
    """The p-value of rank 0 at each number of lags."""
    trace = line(table.index, table["p-value"].clip(lower=_SMALLEST_P), markers=True)
    return chart(
        [trace],
        title="The trace test of rank 0, by lags",
        x="Lags",
        y="p-value",
        log_y=True,
        y_range=(_SMALLEST_P / 2, 1.5),
        hlines={0.05: "5%"},
        vlines={result.lags: "current"},
    )


def half_life_by_lags(result: ErrorCorrection, table: pd.DataFrame) -> go.Figure:
    """The half-life at each number of lags, with the rank held."""
    clock = Clock.of(result)
    lives = table["Half-life"].replace(np.inf, np.nan) * clock.step
    return chart(
        [line(table.index, lives, colour=ORANGE, markers=True)],
        title=f"The half-life at rank {result.rank}, by lags",
        x="Lags",
        y=f"{clock.unit.capitalize()}s",
        y_range=(0, 1.15 * lives.max()) if lives.notna().any() else None,
        vlines={result.lags: "current"},
    )
