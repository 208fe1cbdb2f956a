"""A figure that stands alone, as in a notebook, where no page writes its title above it."""

import textwrap

import plotly.graph_objects as go

from .chart import plain, title_of

_TITLE_WIDTH, _LINE_HEIGHT = 80, 22


def titled(figure: go.Figure) -> go.Figure:
    """The figure, made taller by its title."""
    lines, layout = textwrap.wrap(title_of(figure), _TITLE_WIDTH), figure.layout
    # One spare line, for a legend that wraps.
    room = _LINE_HEIGHT * (len(lines) + 1)
    place = {"x": 0.01, "y": 1, "yref": "container", "yanchor": "top", "pad": {"t": _LINE_HEIGHT if lines[1:] else 8}}
    return figure.update_layout(
        title={"text": "<br>".join(map(plain, lines)), "font": {"size": 16}, **place},
        height=layout.height + room,
        margin={"t": layout.margin.t + room},
    )
