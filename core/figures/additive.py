"""Figures of ACE and AVAS fits and their tests."""

from typing import Literal

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from .._inputs import require_choice, require_whole, standardise
from ..additive import AdditiveFit, PaperVerdict, PercentileTables, Transform, TransformedCointegration
from ..errors import DataError
from .chart import BLUE, GREY, ORANGE, RED, SKY, bars, chart, line, lines, points, style

Measure = Literal["statistics", "R²", "DW", "p-value"]


def scatter_figure(fit: AdditiveFit, position: int = 1) -> go.Figure:
    """y against regressor number `position`, with the OLS line, as in Figure 1(a)."""
    x = fit.x.iloc[:, require_whole("position", position, 1, fit.x.shape[1]) - 1]
    unit, ends = standardise(x.to_numpy()), [x.argmin(), x.argmax()]
    straight = (fit.y / fit.nobs).sum() + (unit / fit.nobs @ fit.y.to_numpy()) * unit[ends]
    traces = [
        points(x, fit.y, "Observations", size=5),
        line(x.iloc[ends], straight, "OLS line", colour=RED, dash="dash"),
    ]
    return chart(traces, title=f"{fit.y.name} against {x.name}", x=str(x.name), y=str(fit.y.name))


def transform_figure(fit: AdditiveFit, position: int = 0, *, logarithm: bool = True) -> go.Figure:
    """θ (position 0) or a regressor's φ, with the best-fitting logarithm where the series is positive."""
    return curve_figure(fit.transform(position), f"{fit.method.upper()} transform", logarithm=logarithm)


def curve_figure(curve: Transform, name: str = "Transform", *, logarithm: bool = True) -> go.Figure:
    """One transform, called `name` in the legend and the title."""
    traces = [line(curve.values, curve.transformed, name, width=2.8)]
    if logarithm and curve.logarithm is not None:
        label = f"Logarithm (correlation {curve.log_correlation:.4f})"
        traces.append(line(curve.values, curve.logarithm, label, colour=RED, dash="dash", width=1.8))
    title = f"{name} of {curve.name}"
    return chart(traces, title=title, x=curve.name, y=f"{curve.symbol}, in standard deviations of θ")


def residual_figure(fit: AdditiveFit) -> go.Figure:
    """θ(y) − Σ φ(x) over time."""
    return chart(
        [line(fit.resid.index, fit.resid, width=1.6)],
        title=f"{fit.method.upper()} residual, θ({fit.y.name}) − " + " − ".join(f"φ({name})" for name in fit.phi),
        x=_time_label(fit),
        y="Standard deviations of θ",
        hlines={0: ""},
    )


def fitted_figure(fit: AdditiveFit) -> go.Figure:
    """y and its fitted values, in y's own units."""
    traces = lines(pd.DataFrame({"Observed": fit.y, f"Fitted by {fit.method.upper()}": fit.fitted}))
    return chart(traces, title=f"{fit.y.name}, observed and fitted", x=_time_label(fit), y=str(fit.y.name))


def convergence_figure(fit: AdditiveFit) -> go.Figure:
    """R² after each iteration, on an axis at least as tall as the stopping tolerance."""
    low, high = min(fit.history) - fit.tolerance / 2, min(max(fit.history) + fit.tolerance / 2, 1.001)
    trace = line(np.arange(1, fit.iterations + 1), fit.history, markers=True)
    title = f"R² by iteration of {fit.method.upper()}"
    figure = chart([trace], title=title, x="Iteration", y="R²", y_range=(low, high), height=280)
    return figure.update_xaxes(dtick=1 + fit.iterations // 12)


def bootstrap_figure(test: TransformedCointegration) -> go.Figure:
    """The statistic's distribution without cointegration, with the data's statistic and both critical values."""
    counts, edges = np.histogram(test.draws, bins=int(np.clip(np.sqrt(test.replications), 8, 40)))
    shares = 100 * counts / test.replications
    traces = [bars((edges[:-1] + edges[1:]) / 2, shares, "Without cointegration", colour=SKY)]
    marks = [
        ("These data", test.stat, RED, "solid"),
        ("Bootstrap 5% value", test.critical_value(), GREY, "dash"),
        ("Paper's 5% value", test.paper.critical_value, ORANGE, "dot"),
    ]
    for name, at, colour, dash in marks:
        if at is not None:
            traces.append(
                line([at, at], [0, 1.08 * shares.max()], f"{name}: {at:.2f}", colour=colour, dash=dash, width=3)
            )
    return chart(
        traces,
        title=f"The residual's ADF statistic in {test.replications:,} samples without cointegration",
        x="ADF statistic (lower is more stationary)",
        y="Percent of samples",
    )


def sensitivity_figure(table: pd.DataFrame, measure: Measure = "statistics", *, window: int | None = None) -> go.Figure:
    """One `measure` of a `window_sensitivity` table over the window, with the current `window` marked."""
    require_choice("measure", measure, ("statistics", "R²", "DW", "p-value"))
    if measure == "p-value" and measure not in table:
        raise DataError("This table has no p-values. Compute it with some replications.")
    statistics = [column for column in ("ADF", "Rank ADF", "5% critical value") if column in table]
    label = {"statistics": "Residual test statistics", "DW": "Durbin-Watson statistic", "p-value": "Bootstrap p-value"}
    single = measure != "statistics"
    figure = chart(
        [line(table.index, table[measure], colour=BLUE, markers=True)] if single else lines(table[statistics]),
        title=f"{label.get(measure, measure)} over the window",
        x="Window (observations on each side)",
        y=label.get(measure, measure),
        hlines={0.05: "5%"} if measure == "p-value" else None,
        vlines={window: "Current"} if window else None,
        y_range=(0, 1.02) if measure == "p-value" else None,
        log_x=True,
    )
    return figure.update_xaxes(tickvals=[step * 10**power for power in range(6) for step in (1, 2, 5)])


def verdict_figure(verdict: PaperVerdict) -> go.Figure:
    """The residual's ADF statistic beside the paper's critical value, if it has one."""
    return chart(
        [bars(["These data"], [verdict.stat])],
        title="The residual's ADF statistic and the paper's rule",
        y="ADF statistic (lower is more stationary)",
        hlines=None if verdict.critical_value is None else {verdict.critical_value: "Paper's 5% value"},
    )


def percentile_figure(tables: PercentileTables, table: int = 1, percentile: int = 95) -> go.Figure:
    """One percentile of Table 1, 2 or 3, for each fit and panel. The 95th is the 5% critical value."""
    require_choice("table", table, (1, 2, 3))
    cells = tables.cells[tables.cells["Table"] == table]
    require_choice("percentile", percentile, tuple(cells["Percentile"].unique().tolist()))
    panels = cells[cells["Percentile"] == percentile].groupby("Panel", sort=False)
    traces = [
        points(part["Row"], part["Value"], str(name), colour=style(i)["colour"], size=9, error=part["Error"])
        for i, (name, part) in enumerate(panels)
    ]
    return chart(traces, title=f"Table {table}: percentile {percentile}", y="Statistic, without its minus sign")


def _time_label(fit: AdditiveFit) -> str:
    return "" if isinstance(fit.y.index, pd.PeriodIndex | pd.DatetimeIndex) else "Observation"
