"""Draw the home page's small pictures from each method's own figure: python -m scripts.home_pictures

They are stored, so that the home page neither computes anything nor loads a chart library.
"""

import json
from pathlib import Path

import numpy as np
import plotly.graph_objects as go

from core._inputs import periods
from core.data.align import assemble
from core.examples import EXAMPLES
from core.registry import METHODS
from core.reports import report_for

STORE = Path(__file__).resolve().parents[1] / "ui" / "views" / "home_pictures.json"
WIDTH, HEIGHT, MARGIN, MAX_POINTS = 240, 84, 3, 160
#: The most telling of a page's first figures, where that is not the first.
POSITION = {"cotrend": 1, "lfst": 1, "statespace": 1, "error-correction": 1}


def coordinates(trace: go.Scatter) -> np.ndarray:
    """A trace's finite points, (n, 2), with dates as numbers."""
    x = np.asarray(trace.x)
    x = x.astype("datetime64[D]") if x.dtype.kind in "UOM" else x
    points = np.column_stack([x.astype(float), np.asarray(trace.y, dtype=float)])
    return points[np.isfinite(points).all(axis=1)]


def svg(figure: go.Figure) -> str:
    """The figure's curves without axes or words, in colours that suit both themes."""
    curves = [(trace, coordinates(trace)) for trace in figure.data if "lines" in (trace.mode or "")]
    everything = np.concatenate([points for _, points in curves])
    low, span = everything.min(axis=0), np.ptp(everything, axis=0)
    paths = []
    for trace, points in curves:
        kept = points[np.linspace(0, len(points) - 1, min(len(points), MAX_POINTS)).round().astype(int)]
        placed = (kept - low) / span * [WIDTH - 2 * MARGIN, 2 * MARGIN - HEIGHT] + [MARGIN, HEIGHT - MARGIN]
        dash = "" if trace.line.dash in (None, "solid") else ' stroke-dasharray="5 3"'
        route = " ".join(f"{x:.1f},{y:.1f}" for x, y in placed)
        paths.append(
            f'<path fill="{trace.fillcolor or "none"}" stroke="{trace.line.color}" vector-effect="non-scaling-stroke" '
            f'stroke-width="{0.8 * trace.line.width:.1f}"{dash} d="M{route}"/>'
        )
    frame = f'xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" preserveAspectRatio="none"'
    return f"<svg {frame}>{''.join(paths)}</svg>"


def picture(page: str) -> dict[str, str]:
    """A page's figure on the example that it opens with, and what the figure is of."""
    kind = report_for(page)
    key = kind.examples()[0]
    data = assemble(EXAMPLES[key].selection)
    figure = kind(data, {}, example=key).preview()[0][POSITION.get(page, 0)]
    return {
        "title": figure.layout.meta["title"],
        "data": f"{EXAMPLES[key].title}, {periods.span(data.frame.index)}",
        "credit": data.credit(),
        "svg": svg(figure),
    }


if __name__ == "__main__":
    pictures = {page: picture(page) for page in METHODS if METHODS[page].paper}
    STORE.write_text(json.dumps(pictures, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")
