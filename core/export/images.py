"""A figure as SVG or PNG, redrawn with matplotlib from the primitives in `figures.chart`.

Plotly's own image export needs a browser on the server.
"""

import html
import io
import re
import textwrap
import threading
import warnings
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
import plotly.graph_objects as go

from ..figures.chart import title_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_DASHES = {"solid": "-", "dash": "--", "dot": ":", "dashdot": "-."}
_MARKERS = {"circle": "o", "cross": "P", "x": "X", "diamond": "D", "square": "s"}
# matplotlib's settings and font cache are shared by all threads.
_LOCK = threading.Lock()
# A glyph that the font lacks is drawn as a box in a PNG; SVG keeps the text. The filter covers this module alone.
warnings.filterwarnings("ignore", "Glyph .* missing from", UserWarning, re.escape(__name__))


def to_image(figure: go.Figure, kind: Literal["svg", "png"], source: str = "") -> bytes:
    """The figure on white, with its title above and `source` below.

    Parameters
    ----------
    figure : plotly Figure
        One of this package's figures, such as a result's ``plot()``.
    kind : {"svg", "png"}
        The file's format.
    source : str, optional
        A line of small print.

    Examples
    --------
    >>> from longrunlab import core
    >>> from longrunlab.core.export.images import to_image
    >>> from longrunlab.core.figures.series import series_figures
    >>> to_image(series_figures(core.load("GDP").to_frame("GDP"), ["$bn"])[0], "png")[1:4]
    b'PNG'
    """
    import matplotlib
    from matplotlib.figure import Figure

    settings = matplotlib.rc_context({"text.parse_math": False, "svg.fonttype": "none", "font.size": 11})
    with _LOCK, settings:
        canvas = Figure(figsize=(8, 5), layout="constrained")
        axes = canvas.add_subplot()
        traces = [trace.to_plotly_json() for trace in figure.data]
        bars = [trace for trace in traces if trace["type"] == "bar"]
        legend = []
        for trace in traces:
            if trace["type"] == "heatmap":
                _heatmap(axes, trace)
                continue
            rank = next((i for i, bar in enumerate(bars) if bar is trace), None)
            artist = _scatter(axes, trace) if rank is None else _bar(axes, trace, rank, len(bars))
            if trace.get("showlegend"):
                legend.append((artist, html.unescape(trace["name"])))
        _layout(axes, figure.layout.to_plotly_json())
        if legend and any(trace["type"] == "heatmap" for trace in traces):
            # The cells leave no free corner, and dark ones would swallow the words.
            place: dict[str, Any] = {"loc": "upper center", "bbox_to_anchor": (0.5, -0.14), "ncols": 3}
            axes.legend(*zip(*legend, strict=True), frameon=False, fontsize=9, **place)
        elif legend:
            axes.legend(*zip(*legend, strict=True), frameon=False, fontsize=9)
        axes.set_title(textwrap.fill(title_of(figure), 75), loc="left")
        canvas.supxlabel(textwrap.fill(source, 150), x=0.01, ha="left", fontsize=7, color="#555555")
        out = io.BytesIO()
        canvas.savefig(out, format=kind, dpi=200)
    return out.getvalue()


def _positions(values: Any) -> np.ndarray:
    """Numbers, ISO dates or labels."""
    array = np.asarray(values)
    if array.dtype.kind in "iuf":
        return array
    if all(len(value) >= 10 and value[4] == value[7] == "-" and value[:4].isdigit() for value in array):
        return array.astype("datetime64[s]")
    return np.array([html.unescape(value) for value in array])


def _scatter(axes: "Axes", trace: dict[str, Any]) -> Any:
    x, y = _positions(trace["x"]), np.asarray(trace["y"], dtype=float)
    line, marker = trace.get("line", {}), trace.get("marker", {})
    colour = line.get("color") or marker["color"]
    stroke = {"color": colour, "linewidth": 0.7 * line.get("width", 0), "linestyle": _DASHES[line.get("dash", "solid")]}
    if "fill" in trace and np.isfinite(y).any():
        opacity = float(trace["fillcolor"].rstrip(")").split(",")[-1])
        cuts = np.flatnonzero(np.isnan(y))
        patches = [
            axes.fill(part_x[~np.isnan(part_y)], part_y[~np.isnan(part_y)], color=colour, alpha=opacity, linewidth=0)[0]
            for part_x, part_y in zip(np.split(x, cuts), np.split(y, cuts), strict=True)
        ]
        return (patches[0], *axes.plot(x, y, **stroke))
    if "error_y" in trace:
        axes.errorbar(
            x, y, [trace["error_y"]["arrayminus"], trace["error_y"]["array"]], fmt="none", color=colour, capsize=3
        )
    symbol = _MARKERS[marker.get("symbol", "circle")] if "markers" in trace["mode"] else ""
    return axes.plot(x, y, marker=symbol, markersize=0.7 * marker.get("size", 6), **stroke)[0]


def _bar(axes: "Axes", trace: dict[str, Any], place: int, count: int) -> Any:
    x = _positions(trace["x"])
    if x.dtype.kind == "U":
        axes.set_xticks(np.arange(len(x)), [textwrap.fill(label, 14) for label in x], fontsize=9)
        x = np.arange(len(x))
    width = 0.8 * (np.diff(np.sort(x)).min() if len(x) > 1 else 1) / count
    error = trace.get("error_y", {}).get("array")
    centres = x + (place - (count - 1) / 2) * width
    return axes.bar(centres, trace["y"], width, color=trace["marker"]["color"], yerr=error, capsize=3)


def _heatmap(axes: "Axes", trace: dict[str, Any]) -> None:
    cells = np.array(trace["z"], dtype=float)
    mesh = axes.pcolormesh(_positions(trace["x"]), _positions(trace["y"]), cells, cmap="cividis", shading="nearest")
    axes.figure.colorbar(mesh, label=html.unescape(trace["name"]))


def _layout(axes: "Axes", layout: dict[str, Any]) -> None:
    from matplotlib.ticker import FuncFormatter, MultipleLocator

    axes.spines[["top", "right"]].set_visible(False)
    for name, axis in (("x", axes.xaxis), ("y", axes.yaxis)):
        spec = layout[f"{name}axis"]
        axis.set_label_text(html.unescape(spec["title"]["text"]))
        if log := spec.get("type") == "log":
            axes.set(**{f"{name}scale": "log"})
            axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
            axis.set_minor_formatter(FuncFormatter(lambda value, _: ""))
        if spec.get("showticklabels") is False:
            axis.set_ticks([])
        if "ticktext" in spec:
            axis.set_ticks(spec["tickvals"], [html.unescape(label) for label in spec["ticktext"]], fontsize=9)
        if "dtick" in spec and not log:
            axis.set_major_locator(MultipleLocator(spec["dtick"]))
        if "range" in spec:
            axes.set(**{f"{name}lim": [10**limit if log else limit for limit in spec["range"]]})
    if "scaleanchor" in layout["yaxis"]:
        axes.set_aspect("equal", adjustable="box")
    for shape in layout.get("shapes", ()):
        stroke: dict[str, Any] = {"color": "#777777", "linewidth": 0.8, "linestyle": _DASHES[shape["line"]["dash"]]}
        label = html.unescape(shape["label"]["text"])
        if shape["xref"] == "paper":
            axes.axhline(shape["y0"], **stroke)
            axes.annotate(label, (1, shape["y0"]), xycoords=("axes fraction", "data"), ha="right", va="bottom", size=9)
        else:
            axes.axvline(shape["x0"], **stroke)
            axes.annotate(f" {label}", (shape["x0"], 1), xycoords=("data", "axes fraction"), va="top", size=9)
