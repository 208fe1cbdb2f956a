"""The vocabulary from which every figure is built.

Traces are plain dictionaries and skip plotly's validation, which would cost more than the statistics do. Names and
titles are escaped here, so callers pass raw text. Colours are explicit and readable on light and dark backgrounds.
"""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np
import numpy.typing as npt
import pandas as pd
import plotly.graph_objects as go

Trace: TypeAlias = dict[str, Any]
Values: TypeAlias = "npt.ArrayLike | pd.Index | pd.Series"

# Okabe and Ito's colour-blind-safe hues.
BLUE, ORANGE, GREEN, PINK, SKY, RED, GREY = "#1380c4", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#888888"
COLOURS = (BLUE, RED, GREEN, PINK, ORANGE, SKY)
DASHES = ("solid", "dash", "dot", "dashdot")

#: A longer trace is thinned before it is sent to the browser.
MAX_POINTS = 2000


def plain(text: object) -> str:
    """Text that plotly shows as it is, not as HTML, LaTeX or a hover template."""
    escapes = {"&": "&amp;", "<": "&lt;", ">": "&gt;", "$": "&#36;", "%{": "%&#123;"}
    result = str(text)
    for sign, entity in escapes.items():
        result = result.replace(sign, entity)
    return result


def style(position: int) -> dict[str, Any]:
    """Colour and dash of the n-th series, so that lines differ without colour too."""
    return {"colour": COLOURS[position % len(COLOURS)], "dash": DASHES[position % len(DASHES)]}


def line(
    x: Values, y: Values, name: str = "", *, colour: str = BLUE, dash: str = "solid", width: float = 2.2,
    markers: bool = False,
) -> Trace:  # fmt: skip
    """A curve; NaN breaks it. A long one keeps the highest and lowest point of each stretch. No name, no legend."""
    keep = _extremes(np.asarray(y, dtype=float))
    trace = _trace(x, y, name, keep)
    mode = "lines+markers" if markers else "lines"
    return {**trace, "mode": mode, "line": {"color": colour, "dash": dash, "width": width}}


def lines(frame: pd.DataFrame) -> list[Trace]:
    """One styled line per column, against the index."""
    values = frame.to_numpy(float)
    return [line(frame.index, values[:, i], str(name), **style(i)) for i, name in enumerate(frame.columns)]


def points(
    x: Values, y: Values, name: str = "", *, colour: str = BLUE, symbol: str = "circle", size: float = 6,
    error: "Values | tuple[Values, Values] | None" = None,
) -> Trace:  # fmt: skip
    """Markers ("circle", "cross", "x", "diamond" or "square"), with ± `error` bars, or (below, above) ones."""
    keep = _extremes(np.asarray(y, dtype=float))
    trace = {**_trace(x, y, name, keep), "mode": "markers", "marker": {"color": colour, "symbol": symbol, "size": size}}
    if error is not None:
        below, above = np.broadcast_to(np.asarray(error, dtype=float), (2, len(np.asarray(y))))[:, keep]
        trace["error_y"] = {"type": "data", "symmetric": False, "array": above, "arrayminus": below, "color": colour}
    return trace


def region(x: Values, y: Values, name: str = "", *, colour: str = BLUE, opacity: float = 0.2, dash: str = "") -> Trace:
    """A filled polygon, outlined if `dash` is given. NaN separates several polygons."""
    red, green, blue = (int(colour[i : i + 2], 16) for i in (1, 3, 5))
    return {
        **_trace(x, y, name, slice(None)),
        "mode": "lines",
        "fill": "toself",
        "fillcolor": f"rgba({red},{green},{blue},{opacity})",
        "line": {"color": colour, "dash": dash or "solid", "width": 2.2 if dash else 0},
        **({} if dash else {"hoverinfo": "skip"}),
    }


def band(x: Values, low: Values, high: Values, name: str = "", *, colour: str = BLUE, opacity: float = 0.2) -> Trace:
    """The area between two curves."""
    step = max(1, len(np.asarray(low)) // MAX_POINTS)
    across, bottom, top = _axis(x)[::step], np.asarray(low, float)[::step], np.asarray(high, float)[::step]
    outline = np.concatenate([across, across[::-1]]), np.concatenate([bottom, top[::-1]])
    return region(*outline, name, colour=colour, opacity=opacity)


def bars(x: Values, y: Values, name: str = "", *, colour: str = BLUE, error: "Values | None" = None) -> Trace:
    """Bars over numbers or labels. Several traces stand side by side."""
    trace = {**_trace(x, y, name, slice(None)), "type": "bar", "marker": {"color": colour}}
    if error is not None:
        trace["error_y"] = {"type": "data", "array": np.asarray(error, dtype=float), "color": GREY}
    return trace


def heatmap(x: Values, y: Values, z: npt.ArrayLike, name: str = "") -> Trace:
    """Cells coloured by ``z[row of y, column of x]``; NaN stays blank."""
    cells = [[None if np.isnan(cell) else cell for cell in row] for row in np.asarray(z, dtype=float).tolist()]
    return {
        "type": "heatmap",
        "x": _axis(x),
        "y": _axis(y),
        "z": cells,
        "name": plain(name),
        "colorscale": [[0, "#00224e"], [0.25, "#434e6c"], [0.5, "#7d7c78"], [0.75, "#bcae6c"], [1, "#fee838"]],
        "colorbar": {"title": {"text": plain(name)}, "thickness": 14},
        "hoverongaps": False,
        "xgap": 1,
        "ygap": 1,
    }


def chart(
    traces: Sequence[Trace],
    *,
    title: str,
    x: str = "",
    y: str = "",
    hlines: Mapping[float, str] | None = None,
    vlines: Mapping[float, str] | None = None,
    x_range: tuple[float, float] | None = None,
    y_range: tuple[float, float] | None = None,
    log_x: bool = False,
    log_y: bool = False,
    square: bool = False,
    height: int = 380,
) -> go.Figure:
    """One panel. `hlines` and `vlines` map a position to its label; `square` gives both axes one scale.

    The title is kept in ``layout.meta``: pages show it as text, which wraps on a phone, and exports draw it.
    """
    shapes = [_rule("y", at, text) for at, text in (hlines or {}).items()]
    shapes += [_rule("x", at, text) for at, text in (vlines or {}).items()]
    y_axis = _axis_layout(y, y_range, log_y)
    if square:
        y_axis["scaleanchor"] = "x"
    layout = {
        "meta": {"title": title},
        "template": {},
        "height": height,
        # Margins that already hold the labels and the legend spare plotly two further layout passes.
        "margin": {"l": 72 if y else 52, "r": 12, "t": 36, "b": 56 if x else 36},
        "font": {"size": 14},
        "legend": {"orientation": "h", "x": 0, "y": 1.0, "yanchor": "bottom", "font": {"size": 14}},
        "xaxis": _axis_layout(x, x_range, log_x),
        "yaxis": y_axis,
        "shapes": shapes,
    }
    return go.Figure({"data": list(traces), "layout": layout}, _validate=False)


def title_of(figure: go.Figure) -> str:
    """The raw title that `chart` was given."""
    return str(figure.layout.meta["title"])


def _axis_layout(title: str, limits: tuple[float, float] | None, log: bool) -> dict[str, Any]:
    layout: dict[str, Any] = {
        "title": {"text": plain(title), "font": {"size": 14}},
        "tickfont": {"size": 13},
        "automargin": True,
        "zeroline": False,
        "exponentformat": "power",
    }
    if log:
        layout |= {"type": "log", "tickformat": "~g", "nticks": 6}
    if limits:
        layout["range"] = [float(np.log10(limit) if log else limit) for limit in limits]
    return layout


def _rule(axis: str, at: float, text: str) -> dict[str, Any]:
    other = "y" if axis == "x" else "x"
    place = {"xanchor": "right", "yanchor": "bottom"} if axis == "y" else {"xanchor": "left", "yanchor": "top"}
    return {
        "type": "line",
        f"{axis}ref": axis,
        f"{axis}0": float(at),
        f"{axis}1": float(at),
        f"{other}ref": "paper",
        f"{other}0": 0,
        f"{other}1": 1,
        "line": {"color": GREY, "width": 1.2, "dash": "dot" if text else "solid"},
        "layer": "above" if text else "below",
        "label": {"text": plain(text), "font": {"size": 13}, "textposition": "end", "textangle": 0, **place},
    }


def _trace(x: Values, y: Values, name: str, keep: np.ndarray | slice) -> Trace:
    across = x[keep] if isinstance(x, pd.Index) else np.asarray(x)[keep]
    values = np.asarray(y, dtype=float)[keep]
    return {"type": "scatter", "x": _axis(across), "y": values, "name": plain(name), "showlegend": bool(name)}


def _axis(values: Values) -> np.ndarray:
    """Numbers stay numbers, periods become ISO dates, and labels are escaped."""
    if isinstance(values, pd.PeriodIndex):
        days = values.asfreq("D", how="end" if "W-" in values.freqstr else "start").asi8
        return _iso_dates(days.tobytes()).copy()
    array = np.asarray(values)
    if array.dtype.kind == "M":
        return np.datetime_as_string(array, unit="s")
    return array.astype(float) if array.dtype.kind in "iufb" else np.array([plain(value) for value in array])


@lru_cache(16)
def _iso_dates(days: bytes) -> np.ndarray:
    """Every curve at every stop of a slider has the same dates."""
    return np.datetime_as_string(np.frombuffer(days, "datetime64[D]"))


def _extremes(y: np.ndarray) -> np.ndarray | slice:
    if len(y) <= MAX_POINTS:
        return slice(None)
    size = -(-len(y) // (MAX_POINTS // 2))
    # argmin and argmax return a NaN's position, so a break in the line survives thinning.
    blocks = np.pad(y, (0, -len(y) % size), mode="edge").reshape(-1, size)
    starts = np.arange(len(blocks)) * size
    return np.unique(np.concatenate([[0, len(y) - 1], starts + blocks.argmin(axis=1), starts + blocks.argmax(axis=1)]))
