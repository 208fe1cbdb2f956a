"""A plotly chart that is redrawn in place.

`st.plotly_chart` builds a new chart whenever its figure changes, which flickers and takes most of a slider's answer
time. This component keeps the chart and calls ``Plotly.react``, with the library that the plotly package ships.
"""

from pathlib import Path

import plotly
import plotly.graph_objects as go
import streamlit as st
import streamlit.components.v1 as classic_components

from core.figures.chart import title_of

CSS = """
.lrl-chart { margin: 0; }
.lrl-chart:fullscreen { background: var(--st-background-color); padding: 1.5rem; }
.lrl-chart figcaption { font-weight: 600; }
.lrl-chart .svg-container { position: absolute !important; }
.lrl-chart .js-plotly-plot { position: relative; overflow: hidden; }
.lrl-chart :is(.cartesianlayer, .infolayer, .shapelayer) text { fill: currentColor !important; }
"""
_SCRIPT = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")


def show(figure: go.Figure, key: str) -> None:
    # Declaring a folder as a component is Streamlit's way to serve files from an installed package.
    files = classic_components.declare_component("plotly", path=Path(plotly.__file__).with_name("package_data"))
    data = {
        "title": title_of(figure),
        "figure": figure.to_json(validate=False),
        "height": figure.layout.height,
        "library": f"component/{files.name}/plotly.min.js?v={plotly.__version__}",
    }
    st.components.v2.component("chart", js=_SCRIPT, isolate_styles=False)(data=data, key=f"chart.{key}")
