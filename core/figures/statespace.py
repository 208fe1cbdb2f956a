"""Figures of the state-space models."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from .._inputs import Array, names
from ..statespace import (
    MEASURES,
    Attempt,
    CommonFactors,
    ModalForm,
    Model,
    RandomWalkShares,
    Sensitivity,
    Shares,
    TrendCount,
    TwoStep,
    VarianceRatio,
)
from ..statespace.grid import MODEL_LABELS, STATUS_LABELS
from ..statespace.shares import SHARE_LABELS
from ..statespace.twostep import position
from .chart import BLUE, GREEN, GREY, RED, band, bars, chart, heatmap, line, lines, points, style

_MOST_SINGULAR_VALUES = 24
_STATUS_MARKERS = {
    "unstable": ("x", RED, 10),
    "riccati": ("diamond", BLUE, 10),
    "rank": ("circle", GREY, 5),
    "short": ("square", GREY, 7),
}


def singular_values(values: Array, order: int, step: str) -> go.Figure:
    """The leading singular values over the largest, on a log scale, with the first `order` marked as kept.

    `step` names the model in the title, as in "Step one".
    """
    ratios = np.maximum(values[:_MOST_SINGULAR_VALUES] / (values[0] or 1), np.finfo(float).eps)
    ranks = np.arange(1, len(ratios) + 1)
    traces = [
        line(ranks, ratios, colour=GREY, width=1),
        points(ranks[:order], ratios[:order], f"Kept (n = {order})", size=12),
    ]
    if order < len(ratios):
        traces.append(points(ranks[order:], ratios[order:], "Dropped", colour=RED, symbol="x", size=9))
    figure = chart(
        traces,
        title=f"{step}: singular values of the Hankel matrix",
        x="Rank",
        y="Share of the largest",
        x_range=(0.5, len(ratios) + 0.5),
        log_y=True,
        height=320,
    )
    decades = int(-np.log10(ratios[-1]))
    if decades:
        _whole_ticks(figure, 2 * decades, "yaxis")
    return _whole_ticks(figure, len(ratios), "xaxis")


def trend_count_figure(count: TrendCount) -> go.Figure:
    """Each singular direction's persistence, beside the threshold that a trend must reach."""
    labels = np.array([f"{place} ({ratio:.2%})" for place, ratio in enumerate(count.ratios, 1)])
    traces = [
        bars(labels[chosen], count.persistence[chosen], name, colour=colour)
        for chosen, name, colour in ((count.is_trend, "Trend", BLUE), (~count.is_trend, "No trend", GREY))
        if chosen.any()
    ]
    title, x = f"Trends in {', '.join(count.series)}", "Singular value (share of the largest)"
    return chart(traces, title=title, x=x, y="First autocorrelation", hlines={count.threshold: "Threshold"})


def _released_reading_figure(reading: TrendCount) -> go.Figure:
    """The same under its released argument name, for `core._aliases`."""
    return trend_count_figure(reading)


def trend(fit: TwoStep | Attempt, series: str | None = None) -> go.Figure:
    """One series and its trend; only the series if step one failed."""
    i = position(fit.data.columns, series)
    data = fit.data.iloc[:, i]
    traces = [line(data.index, data, "Data")]
    if fit.trend:
        fitted = data.to_numpy()[1:] - fit.trend.residuals.to_numpy()[:, i]
        traces.append(line(data.index[1:], fitted, "Trend", colour=RED, dash="dash"))
    return chart(traces, title=f"{data.name} and its trend" if fit.trend else str(data.name), y=str(data.name))


def cycle(fit: TwoStep, series: str | None = None) -> go.Figure:
    """One series less its trend, and the part of that which step two predicts."""
    parts, name = fit.decomposition(series), fit.data.columns[position(fit.data.columns, series)]
    traces = [
        line(parts.index, parts["Data"] - parts["Trend"], "Data less trend", colour=GREY, width=1.4),
        line(parts.index, parts["Cycle"], "Cycle"),
    ]
    return chart(traces, title=f"The cycle in {name}", y=name, hlines={0: ""})


def residuals(model: Model) -> go.Figure:
    """A model's residuals over time. For step one these are the paper's Figures 1 to 3."""
    title = f"Residuals of {names(model.residuals)} (K = {model.lags}, n = {model.order})"
    return chart(lines(model.residuals), title=title, y="Residual, in the series' units", hlines={0: ""})


def eigenvalues(fit: TwoStep | Attempt) -> go.Figure:
    """The eigenvalues of both steps and the unit circle, with those of a rejected model."""
    angle = np.linspace(0, 2 * np.pi, 181)
    traces = [line(np.cos(angle), np.sin(angle), colour=GREY, width=1.2)]
    groups = [(fit.trend, "Trend", BLUE, "circle"), (fit.cycle, "Cycle", GREEN, "diamond")]
    rejected = [(fit.failure, f"Rejected {fit.failed} model", RED, "x")] if isinstance(fit, Attempt) else []
    for model, name, colour, symbol in [*groups, *rejected]:
        if model and len(roots := model.eigenvalues):
            traces.append(points(roots.real, roots.imag, name, colour=colour, symbol=symbol, size=11))
    return chart(
        traces,
        title="Eigenvalues and the unit circle",
        x="Real part",
        y="Imaginary part",
        hlines={0: ""},
        vlines={0: ""},
        square=True,
    )


def autocorrelations(fit: TwoStep | Attempt, series: str | None = None, lags: int = 20) -> go.Figure:
    """One series' residual autocorrelations after each step that worked, with white noise's 95% band."""
    i = position(fit.data.columns, series)
    traces = []
    for model, name, colour in ((fit.trend, "After step one", GREY), (fit.cycle, "After step two", BLUE)):
        if model:
            values = model.autocorrelations(lags).iloc[:, i]
            traces.append(bars(values.index, values, name, colour=colour))
    edge, across = np.full(2, 1.96 / np.sqrt(len(fit.data) - 2)), [0.5, min(lags, len(fit.data) - 2) + 0.5]
    traces.append(band(across, -edge, edge, "95% band for white noise", colour=GREEN, opacity=0.15))
    title = f"Autocorrelations of the residuals of {fit.data.columns[i]}"
    return chart(traces, title=title, x="Lag", y="Autocorrelation", hlines={0: ""})


def impulse_responses(
    fit: TwoStep, shock: str | None = None, horizon: int = 40, *, orthogonal: bool = False
) -> go.Figure:
    """The joint system's response of every series to an innovation in `shock` (the first series by default)."""
    j = position(fit.data.columns, shock)
    responses = pd.DataFrame(fit.joint.impulse_responses(horizon, orthogonal=orthogonal)[:, :, j])
    size = "an orthogonal shock of one standard deviation" if orthogonal else "a unit innovation"
    return chart(
        lines(responses.set_axis(fit.data.columns, axis=1)),
        title=f"Response to {size} in {fit.data.columns[j]}",
        x="Periods after the shock",
        y="Response, in the series' units",
        hlines={0: ""},
    )


def factors(common: CommonFactors, *, modal: bool = False) -> go.Figure:
    """The trend states over time, or the factors of the modal form where it exists."""
    if modal and common.modal:
        return modal_figure(common.modal)
    return chart(lines(common.factors), title="Common factors", y="Factor", hlines={0: ""})


def modal_figure(modal: ModalForm) -> go.Figure:
    """The uncoupled factors over time."""
    return chart(lines(modal.factors), title="Factors of the modal form", y="Factor", hlines={0: ""})


def common_figure(common: CommonFactors, *, modal: bool = True) -> go.Figure:
    """`factors` as the page shows them."""
    return factors(common, modal=modal)


def combinations(common: CommonFactors) -> go.Figure:
    """The combinations that remove the factors; empty unless the series outnumber them."""
    title = "Combinations that remove the common factors"
    return chart(lines(common.combinations), title=title, y="Combination of the demeaned series", hlines={0: ""})


def shares_figure(shares: Shares) -> go.Figure:
    """The three measures of the random walk, for each series."""
    labels, values = list(SHARE_LABELS.values()), np.array([getattr(shares, field) for field in SHARE_LABELS])
    traces = [bars(labels, column, f"Series {i + 1}", colour=style(i)["colour"]) for i, column in enumerate(values.T)]
    return chart(traces, title="Measures of the random walk", y="Share or ratio")


def variance_ratios(shares: RandomWalkShares | VarianceRatio, series: str | None = None) -> go.Figure:
    """The variance ratio by horizon, beside the limit (Cochrane's ratio) of the growth-rate model."""
    ratio, growth = (shares, None) if isinstance(shares, VarianceRatio) else (shares.variance_ratio, shares.growth)
    i = position(ratio.ratios.columns, series)
    values, error = ratio.ratios.iloc[:, i], ratio.errors.iloc[:, i]
    traces = [
        band(values.index, np.maximum(values - error, 0), values + error, "± 1 standard error"),
        line(values.index, values, "Variance ratio"),
        line([1, ratio.horizon], [1, 1], "Pure random walk", colour=GREY, dash="dot", width=1.4),
    ]
    if growth:
        limit = [growth.cochrane[i]] * 2
        traces.append(line([1, ratio.horizon], limit, "Growth model's limit", colour=RED, dash="dash"))
    title = f"Variance ratio of {values.name}"
    return chart(traces, title=title, x="Horizon k (periods)", y="Variance ratio")


def heat_map(grid: Sensitivity, measure: str | None = None, series: str | None = None) -> go.Figure:
    """One measure over K and n. Each infeasible cell is marked with its cause, and the current cell is outlined."""
    measure = measure or ("theta_printed" if "theta_printed" in grid.values else "largest_root")
    table, status = grid.table(measure, series), grid.status.to_numpy()
    traces = [heatmap(table.columns, table.index, table.to_numpy())]
    for cause, label in STATUS_LABELS.items():
        rows, columns = np.nonzero(status == cause)
        if len(rows):
            symbol, colour, size = _STATUS_MARKERS[cause]
            traces.append(points(columns + 1, rows + 1, label, colour=colour, symbol=symbol, size=size))
    lags, order = grid.current
    corners = np.array([[-1, 1, 1, -1, -1], [-1, -1, 1, 1, -1]]) / 2
    traces.append(line(lags + corners[0], order + corners[1], "Current", colour=GREEN, width=3.5))
    name = grid.series[position(pd.Index(grid.series), series)]
    figure = chart(
        traces,
        title=f"{MEASURES[measure]} in the {MODEL_LABELS[grid.model]} of {name}",
        x="Lags K",
        y="State dimension n",
        x_range=(0.4, table.shape[1] + 0.6),
        y_range=(0.4, table.shape[0] + 0.6),
        height=420,
    )
    return _whole_ticks(_whole_ticks(figure, table.shape[1], "xaxis"), table.shape[0], "yaxis")


def _whole_ticks(figure: go.Figure, count: int, axis: str) -> go.Figure:
    figure.layout[axis]["dtick"] = -(-count // 12)
    return figure
