"""Figures of the long-run correlation: the swings over their data, the correlation by horizon, and every pair's."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from .. import text
from .._inputs import periods
from ..covariability import LongRunCorrelation, LongRunCorrelations
from ..covariability._result import horizon, long_swings
from ..lowfreq.cosines import period_unit, shortest_period
from . import chart

#: Series whose means and spreads differ by less than this many spreads can share an axis.
_ALIKE = 4


def pair_swings(result: LongRunCorrelation) -> go.Figure:
    return swings(result.data, result.q, changes=result.changes, growth=all(result.in_logs))


def swings(data: pd.DataFrame, q: int, *, changes: bool, growth: bool, units: Sequence[str] = ()) -> go.Figure:
    """Each series' long swings over its data. The axis does not depend on q, so a slider moves the curves alone."""
    slow, shown, axis = long_swings(data, q, changes), data, units[0] if len(set(units)) == 1 else ""
    if changes:
        per_year = periods.periods_per_year(data.index)
        # A single month's change would dwarf the swings, so the data are shown over the year around each date.
        span = int(np.clip(round(per_year or 1), 1, len(data) // 8))
        rate = (per_year or 1) * (100 if growth else 1)
        slow, shown = rate * slow, rate * data.diff(span).shift(-(span // 2)).dropna() / span
        axis = f"{'Growth, %' if growth else 'Change'} {'a year' if per_year else 'a period'}"
    sizes = shown.abs().max()
    centres, spreads = (shown / sizes).mean() * sizes, (shown / sizes).std() * sizes
    if max(spreads.max(), np.ptp(centres)) > _ALIKE * spreads.min():
        slow, shown, axis = (slow - centres) / spreads, (shown - centres) / spreads, "Standard deviations from its mean"
    faint = [
        chart.line(shown.index, shown[name], colour=chart.style(i)["colour"], width=1) | {"opacity": 0.35}
        for i, name in enumerate(shown)
    ]
    bold = [chart.line(slow.index, slow[name], name, width=3, **chart.style(i)) for i, name in enumerate(slow)]
    low, high = np.quantile(shown, 0.005, axis=0).min(), np.quantile(shown, 0.995, axis=0).max()
    margin = (high - low) / 12
    title = f"Long swings of {horizon(data.index, q)} and more, over the data"
    return chart.chart(faint + bold, title=title, y=axis, y_range=(low - margin, high + margin))


def by_horizon(results: Sequence[LongRunCorrelation], current: LongRunCorrelation) -> go.Figure:
    """One pair's correlation and its band, against the shortest cycle that is kept."""
    index = current.data.index
    across = [shortest_period(index, each.q) for each in results]
    low, high = np.transpose([each.interval for each in results])
    traces = [
        chart.band(across, low, high, f"{100 * current.level:g}% interval"),
        chart.line(across, [each.correlation for each in results], "Correlation", markers=True),
    ]
    return chart.chart(
        traces,
        title=f"{text.listed(current.names)}: the correlation of their {current.subject} by horizon",
        x=f"Shortest cycle kept, {period_unit(index)}",
        y="Correlation",
        hlines={0: ""},
        vlines={shortest_period(index, current.q): "Chosen"},
        y_range=(-1.02, 1.02),
        log_x=True,
    )


def pairs_figure(result: LongRunCorrelations) -> go.Figure:
    """Each pair's correlation and interval, the first pair at the top."""
    pairs = list(result.pairs.values())
    traces = []
    for row, each in enumerate(pairs):
        colour = chart.BLUE if each.shown else chart.GREY
        traces.append(chart.line(each.interval, [-row, -row], colour=colour))
        traces.append(chart.points([each.correlation], [-row], colour=colour, size=9))
    title = f"Each pair's long-run correlation, with its {100 * result.first.level:g}% interval"
    figure = chart.chart(traces, title=title, vlines={0: ""}, x_range=(-1.02, 1.02), height=120 + 32 * len(pairs))
    labels = [chart.plain(text.listed(each.names)) for each in pairs]
    return figure.update_layout(yaxis={"tickvals": [-row for row in range(len(pairs))], "ticktext": labels})
