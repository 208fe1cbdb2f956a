"""Figures of the error-correction model's forecasts and impulse responses."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from .. import text
from ..correction._projections import Forecast, ImpulseResponses
from ..errors import DataError
from .chart import BLUE, RED, band, chart, line, style

#: The past that a fan shows, in horizons.
_PAST = 4


def fan(forecast: Forecast, series: str | None = None) -> go.Figure:
    """The recent past and the forecast of one series, by default the first, or of a gap such as "Relation 1"."""
    name = forecast.mean.columns[0] if series is None else series
    is_gap = name not in forecast.mean.columns
    if is_gap and name not in forecast.gap.columns:
        raise DataError(f"series must be one of {text.listed([*forecast.mean, *forecast.gap])}.")
    return _fan(forecast, name, is_gap)


def fans(forecast: Forecast, *, gaps: bool = True) -> list[go.Figure]:
    """Each series, then each gap."""
    figures = [_fan(forecast, name, False) for name in forecast.mean]
    return figures + [_fan(forecast, name, True) for name in forecast.gap if gaps]


def _fan(forecast: Forecast, name: str, is_gap: bool) -> go.Figure:
    history, ahead = (forecast.gap_history, forecast.gap) if is_gap else (forecast.history, forecast.mean)
    past = history[name].iloc[-max(_PAST * len(ahead), 24) :]

    def joined(future: pd.DataFrame) -> pd.Series:
        return pd.concat([past.iloc[-1:], future[name]])

    mean, traces = joined(ahead), []
    for level, opacity in ((forecast.level, 0.15), (0.5, 0.3)):
        low, high = map(joined, forecast.band(level, gap=is_gap))
        traces.append(band(mean.index, low, high, f"{100 * level:g}%", colour=RED, opacity=opacity))
    traces += [line(past.index, past, colour=BLUE), line(mean.index, mean, "Forecast", colour=RED, dash="dash")]
    if not is_gap:
        return chart(traces, title=f"Forecast of {name}")
    which = "the gap" if ahead.shape[1] == 1 else f"the gap in {name.lower()}"
    return chart(traces, title=f"Forecast of {which}", hlines={0: ""})


def responses(result: ImpulseResponses, series: str | None = None, unit: str = "periods") -> go.Figure:
    """How one series, by default the first, responds to each shock."""
    names = list(result.responses.columns.unique("Series"))
    name = names[0] if series is None else series
    if name not in names:
        raise DataError(f"series must be one of {text.listed(names)}.")
    time, bands, lines = np.asarray(result.responses.index), [], []
    for position, shock in enumerate(names):
        look, key = style(position), (shock, name)
        bands.append(band(time, result.lower[key], result.upper[key], colour=look["colour"], opacity=0.14))
        lines.append(line(time, result.responses[key], f"Shock to {shock}", **look))
    return chart(bands + lines, title=f"The response of {name}", x=unit.capitalize(), hlines={0: ""})
