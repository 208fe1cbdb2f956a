"""Figures of the bounds on power and size."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from ..errors import DataError
from ..lowfreq.bounds import TREND_NAMES, LeastUpperBound, Null, PowerBound, SizeBound, TrendBounds
from ..lowfreq.bounds.lemmas import LEVEL, MARGIN
from ..lowfreq.bounds.problem import Trend
from . import chart

#: A model keeps its colour and marker in every figure.
_LOOK: dict[Trend, tuple[str, str]] = {
    "unr": (chart.BLUE, "circle"),
    "g": (chart.SKY, "circle"),
    "diag": (chart.SKY, "circle"),
    "stat": (chart.GREEN, "square"),
    "ltu": (chart.ORANGE, "diamond"),
    "i1": (chart.RED, "x"),
}
_ASSUMED = "Trend that the test assumes"
_NOMINAL = {LEVEL: f"{LEVEL:.0%}"}


def power_figure(result: TrendBounds) -> go.Figure:
    """LFST's power beside the bound for each trend model. Error bars are two standard errors."""
    names = [TREND_NAMES[bound.trend] for bound in result.powers]
    powers, errors = [bound.power for bound in result.powers], [2 * bound.error for bound in result.powers]
    traces = [chart.bars(names, powers, "Upper bound for any valid test", error=errors)]
    if result.lfst_power is not None:
        usual = chart.bars(names, np.full(len(names), result.lfst_power), "LFST", colour=chart.GREY)
        tuned = chart.bars(names, np.full(len(names), result.tuned_power), "LFST with b = B", colour=chart.PINK)
        traces = [usual, tuned, *traces]
    title = f"The most power that a {LEVEL:.0%} test can have ({_settings(result)})"
    return chart.chart(traces, title=title, x=_ASSUMED, y="Power", y_range=(0, 1.02))


def size_figure(result: TrendBounds) -> go.Figure:
    """How often a nearly best test for each model must reject a true null, under each wider model."""
    traces = []
    for actual in dict.fromkeys(bound.actual for bound in result.sizes):
        bounds = [bound for bound in result.sizes if bound.actual == actual]
        names, sizes = [TREND_NAMES[bound.trend] for bound in bounds], [bound.size for bound in bounds]
        errors = [2 * bound.error for bound in bounds]
        traces.append(chart.bars(names, sizes, f"Actual: {TREND_NAMES[actual]}", colour=_LOOK[actual][0], error=errors))
    title = (
        f"The least size of a test within {MARGIN:g} of the power bound, if its trend is wrong ({_settings(result)})"
    )
    return chart.chart(traces, title=title, x=_ASSUMED, y="Size at least", hlines=_NOMINAL, y_range=_size_range(result))


def tradeoff_figure(result: TrendBounds) -> go.Figure:
    """Power against its price, the least size when the trend is unrestricted. LFST pays nothing."""
    traces = []
    if result.lfst_power is not None:
        traces.append(chart.points([result.lfst_power], [LEVEL], "LFST", colour=chart.GREY, symbol="cross", size=14))
    for bound in result.sizes:
        if bound.actual == "unr":
            name, (colour, symbol) = f"Assumed: {TREND_NAMES[bound.trend]}", _LOOK[bound.trend]
            traces.append(chart.points([bound.power], [bound.size], name, colour=colour, symbol=symbol, size=13))
    return chart.chart(
        traces,
        title=f"Power against size: above 5% it has a cost ({_settings(result)})",
        x="Power",
        y="Size at least, with an unrestricted trend",
        hlines=_NOMINAL,
        x_range=(0, 1.02),
        y_range=_size_range(result),
    )


def correlation_figure(results: Sequence[TrendBounds], current: float | None = None) -> go.Figure:
    """The power bounds over R, from results for r = k = 1 that share B and q. `current` marks one value of R."""
    scalar = all(isinstance(result.R, float) for result in results)
    if not scalar or len({(result.B, result.q) for result in results}) != 1:
        raise DataError("The results must have one cointegrating vector, one trend, and the same B and q.")
    ordered = sorted(results, key=lambda result: result.R)
    first, correlations = ordered[0], np.array([result.R for result in ordered])
    traces = [chart.line(correlations, np.full(len(ordered), first.lfst_power), "LFST", colour=chart.GREY, width=5)]
    for i, (bound, dash) in enumerate(zip(first.powers, chart.DASHES, strict=True)):
        powers, colour = [result.powers[i].power for result in ordered], _LOOK[bound.trend][0]
        traces.append(
            chart.line(correlations, powers, TREND_NAMES[bound.trend], colour=colour, dash=dash, markers=True)
        )
    return chart.chart(
        traces,
        title=f"Power bounds over R, by the trend assumed (B = {first.B:g}, q = {first.q})",
        x="R, the correlation between the trend's shocks and the noise",
        y="Power",
        vlines={} if current is None else {current: "R"},
        y_range=(0, 1.05),
    )


def power_bound_figure(bound: PowerBound | LeastUpperBound) -> go.Figure:
    """One bound on power, with two standard errors."""
    trace = chart.bars([TREND_NAMES[bound.trend]], [bound.power], error=[2 * bound.error]) | {"width": 0.3}
    title = f"The most power that a {LEVEL:.0%} test can have"
    return chart.chart([trace], title=title, x=_ASSUMED, y="Power", hlines=_NOMINAL, y_range=(0, 1.02))


def size_bound_figure(bound: SizeBound) -> go.Figure:
    """One bound on size, with two standard errors."""
    trace = chart.bars([TREND_NAMES[bound.trend]], [bound.size], error=[2 * bound.error]) | {"width": 0.3}
    title = f"The least size of a test with power {bound.power:.2f} (actual trend: {TREND_NAMES[bound.actual]})"
    return chart.chart([trace], title=title, x=_ASSUMED, y="Size at least", hlines=_NOMINAL, y_range=(0, 1.02))


def null_figure(null: Null) -> go.Figure:
    """The correlations of the cosine transforms under one null."""
    spread, place = np.sqrt(np.diag(null.covariance)), np.arange(1, len(null.covariance) + 1)
    trace = chart.heatmap(place, place, null.covariance / np.outer(spread, spread), "Correlation")
    title, axis = f"The closest null ({TREND_NAMES[null.trend]} trends)", "Element of vec(Y, X)"
    return chart.chart([trace], title=title, x=axis, y=axis, height=440)


def _settings(result: TrendBounds) -> str:
    B, R = (f"{value:g}" if isinstance(value, float) else str(value) for value in (result.B, result.R))
    return f"B = {B}, R = {R}, q = {result.q}"


def _size_range(result: TrendBounds) -> tuple[float, float]:
    return 0, 1.15 * max(2 * LEVEL, *(bound.size for bound in result.sizes))
