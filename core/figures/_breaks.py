"""Figures of a relation carried past a date, of the shift that fits best, and of rolling windows."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from .._inputs import periods
from ..breaks import Break, GregoryHansen, Relation, RelationHeld
from ..breaks._carried import Carried
from ..breaks._gregory_hansen import MODELS
from . import chart

#: Points on each edge of a fan. It is smooth, and a slider sends one for every position.
_FAN_POINTS = 90


def held_gap(result: RelationHeld) -> go.Figure:
    """The gap, and after the date the range in which it should have stayed."""
    return gap_with_fan(result.gap, result.relation, result.band)


def gap_with_fan(gap: pd.Series, relation: Relation, band: pd.DataFrame, *, rough: bool = False) -> go.Figure:
    """A `rough` fan is dimmed: it stands in while the date moves."""
    count = len(gap) - len(band)
    start = pd.DataFrame(gap.iloc[count - 1], gap.index[[count - 1]], band.columns)
    # The fan opens quickly and then slowly, so its points are closest at the start.
    rows = np.unique(np.round(np.linspace(0, 1, _FAN_POINTS) ** 1.5 * len(band)).astype(int))
    fan = pd.concat([start, band]).iloc[rows]
    low, high = _padded(gap)
    # A fan that dwarfs the gap is cut off, since the gap is what is to be seen.
    low, high = _padded(gap, *(fan[end].clip(1.5 * low - high / 2, 1.5 * high - low / 2) for end in ("lower", "upper")))
    name, opacity = ("Rough range", 0.08) if rough else ("95% range", 0.25)
    traces = [
        chart.band(fan.index, fan["lower"], fan["upper"], name, colour=chart.ORANGE, opacity=opacity),
        chart.line(fan.index, fan["expected"], "Expected", colour=chart.ORANGE, dash="dash", width=1.4),
        chart.line(gap.index, gap, "Gap", width=1.8),
        _date_line(gap.index, count - 1, low, high),
    ]
    title = f"The gap, and where it should have stayed after {periods.label(gap.index[count - 1])}"
    return chart.chart(traces, title=title, y=_gap_axis(relation.left), hlines={0: ""}, y_range=(low, high))


def carried_fit(carried: Carried) -> go.Figure:
    """The first series, and what the relation up to the date gives for it."""
    index, left = carried.data.index, carried.data.iloc[:, 0]
    low, high = _padded(left, carried.fitted)
    traces = [
        chart.line(index, left, str(left.name), width=1.8),
        chart.line(index, carried.fitted, "The relation", colour=chart.RED, dash="dash", width=1.6),
        _date_line(index, carried.count - 1, low, high),
    ]
    title = f"{left.name}, and the relation up to {periods.label(index[carried.count - 1])}"
    return chart.chart(traces, title=title, y_range=(low, high))


def rolling_estimates(estimates: dict[str, pd.DataFrame], left: str, subject: str) -> list[go.Figure]:
    """The slope and the correlation, from `rolling_correlations`. `subject` is what is correlated."""

    def traces(quantity: str) -> list[chart.Trace]:
        bands, lines = [], []
        for position, (name, table) in enumerate(estimates.items()):
            style, ends = chart.style(position), (table[f"{quantity} {end}"] for end in ("from", "to"))
            bands.append(chart.band(table.index, *ends, colour=style["colour"], opacity=0.2 / len(estimates) ** 0.5))
            lines.append(chart.line(table.index, table[quantity], name, markers=True, **style))
        return bands + lines

    across = "End of the window"
    return [
        chart.chart(
            traces("Slope"), title=f"Long-run slope of {left}, with 90% bands", x=across, y="Slope", hlines={0: ""}
        ),
        chart.chart(
            traces("Correlation"),
            title=f"Long-run correlation of the {subject}, with 90% bands",
            x=across,
            y="Correlation",
            hlines={0: ""},
            y_range=(-1.02, 1.02),
        ),
    ]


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
    title = (
        f"The gap from {result.before}, and the {'' if result.found else 'best '}shift at {periods.label(result.date)}"
    )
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


def _date_line(index: pd.Index, row: int, low: float, high: float) -> chart.Trace:
    """It reaches far beyond the axis, which stays still while a slider moves the curves."""
    ends = [low - 5 * (high - low), high + 5 * (high - low)]
    return chart.line(index[[row, row]], ends, colour=chart.GREY, dash="dot", width=1.2) | {"hoverinfo": "skip"}


def _gap_axis(left: str) -> str:
    return "Gap, in logs" if left.startswith("log ") else "Gap"


def _padded(*curves: pd.Series) -> tuple[float, float]:
    values = np.concatenate(curves)
    margin = float(np.ptp(values)) / 12 or 1.0
    return float(values.min()) - margin, float(values.max()) + margin
