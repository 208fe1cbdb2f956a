"""Bierens's figures."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ..cotrending import CoefficientSet, Cotrending, VarResponse, coefficient_pvalues, critical_value
from . import chart
from .chart import BLUE, RED


def standardised(frame: pd.DataFrame) -> go.Figure:
    """Figures 1 and 6."""
    scaled = (frame - frame.min()) / (frame.max() - frame.min())
    return chart.chart(chart.lines(scaled), title="The series, each scaled to run from 0 to 1", y="Scaled value")


def partial_sums(result: Cotrending) -> go.Figure:
    """Figure 2."""
    title = "F̂: cumulated deviations. Common trends give a common shape"
    return chart.chart(chart.lines(result.rescaled_f()), title=title, y="Rescaled to ±1", hlines={0: ""})


def moving_averages(result: Cotrending) -> go.Figure:
    """Figure 3."""
    title = f"F̂′: the trends, as averages of {result.window:,} observations"
    # The whole scale, so that the curves of every α fit the axes that a drag holds still.
    traces = chart.lines(result.rescaled_f_prime())
    return chart.chart(traces, title=title, y="Rescaled to ±1", hlines={0: ""}, y_range=(-1.05, 1.05))


def responses(*results: VarResponse, unit: str = "Periods") -> list[go.Figure]:
    """Figures 4 and 5: one figure a VAR, on a common vertical scale."""
    low = min((result.response - 2 * result.errors).min() for result in results)
    high = max((result.response + 2 * result.errors).max() for result in results)
    margin = 0.05 * (high - low)
    return [_response(result, unit, (min(low, 0) - margin, max(high, 0) + margin)) for result in results]


def _response(result: VarResponse, unit: str, y_range: tuple[float, float]) -> go.Figure:
    steps, centre, errors = np.arange(len(result.response)), result.response, result.errors
    traces = [
        chart.band(steps, centre - 2 * errors, centre + 2 * errors, "±2 s.e.", opacity=0.14),
        chart.band(steps, centre - errors, centre + errors, "±1 s.e.", opacity=0.26),
        chart.line(steps, centre, "Response"),
    ]
    terms = f"{result.polynomials} time polynomials" if result.polynomials else "no time polynomials"
    title = f"{result.responder} after a shock to {result.shock}: {terms}"
    x = f"{unit} after the shock"
    return chart.chart(traces, title=title, x=x, y=result.responder, hlines={0: ""}, y_range=y_range)


def fitted_trend(series: pd.Series, trend: pd.Series, units: str) -> go.Figure:
    traces = [
        chart.line(series.index, series, str(series.name), width=1.4),
        chart.line(trend.index, trend, "Fitted trend", colour=RED, dash="dash", width=2.8),
    ]
    return chart.chart(traces, title=f"{series.name} and its nonlinear trend", y=units)


def coefficient_curve(result: Cotrending, region: CoefficientSet, left: int, right: int) -> go.Figure:
    """The p-value of each coefficient. The set is where the curve lies above the size."""
    ends = [end for interval in region.intervals for end in interval if np.isfinite(end)]
    natural = result.scale[left] / result.scale[right]
    low, high = (min(ends), max(ends)) if len(set(ends)) > 1 else (-natural, natural)
    values = np.linspace(low - 0.6 * (high - low), high + 0.6 * (high - low), 161)
    shaded = [np.clip(interval, values[0], values[-1]) for interval in region.intervals]
    name = f"{100 * region.level:g}% set"
    traces = [chart.band(piece, [0, 0], [1, 1], "" if i else name) for i, piece in enumerate(shaded)]
    traces.append(chart.line(values, coefficient_pvalues(result, values, left, right), "p-value", colour=BLUE))
    size = 1 - region.level
    return chart.chart(
        traces,
        title=f"Which a leave no trend in {region.left} − a × {region.right}?",
        x="Coefficient a",
        y="p-value",
        hlines={size: f"{100 * size:.3g}%"},
        y_range=(0, 1),
    )


def alpha_statistics(sweep: pd.DataFrame, result: Cotrending) -> go.Figure:
    """Each statistic over its critical value, so that one line marks rejection for every r."""
    ratios = {
        f"r = {r}": sweep[r] / critical_value(r, result.size, result.trend) for r in range(1, len(result.names) + 1)
    }
    return chart.chart(
        chart.lines(pd.DataFrame(ratios)),
        title="Each statistic against its critical value, over α",
        x="α",
        y="Statistic ÷ critical value",
        hlines={1: "reject"},
        vlines={result.alpha: f"α = {result.alpha:g}"},
        log_y=True,
    )


def alpha_rank(sweep: pd.DataFrame, result: Cotrending) -> go.Figure:
    figure = chart.chart(
        [chart.points(sweep.index, sweep["rank"])],
        title=f"The number of co-trending vectors chosen at {100 * result.size:g}%, over α",
        x="α",
        y="Co-trending vectors",
        vlines={result.alpha: f"α = {result.alpha:g}"},
        y_range=(-0.4, len(result.names) + 0.4),
    )
    return figure.update_yaxes(dtick=1)
