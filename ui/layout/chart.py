"""A plotly chart that is redrawn in place.

`st.plotly_chart` builds a new chart whenever its figure changes, which flickers and takes most of a slider's answer
time. This component keeps the chart and calls ``Plotly.react``, with the library that the plotly package ships.
"""

from pathlib import Path

import plotly
import plotly.graph_objects as go
import plotly.io
import streamlit as st
import streamlit.components.v1 as classic_components

CSS = """
.lrl-chart { margin: 0; position: relative; scroll-margin-top: 2.8rem; }
.lrl-chart > div:empty { display: grid; place-items: center; background: rgba(128, 128, 128, .1); border-radius: 8px; }
.lrl-chart > div:empty::before { content: "Loading the chart…"; opacity: .7; }
.lrl-chart:fullscreen { background: var(--st-background-color); padding: 1.5rem; }
.lrl-chart figcaption { font-weight: 600; }
.lrl-chart .svg-container { position: absolute !important; }
.lrl-chart .js-plotly-plot { position: relative; overflow-x: clip; }
/* The toolbar stands in the title's line, since the legend fills the top of the plot. */
.lrl-chart .js-plotly-plot .plotly .modebar { top: auto; bottom: 100%; right: 0; display: flex; }
.lrl-chart .js-plotly-plot .plotly .modebar-group { background: var(--st-background-color) !important; }
@media (pointer: coarse) {
  .lrl-chart figcaption { padding-right: 6.5rem; }
  .lrl-chart .js-plotly-plot .plotly .modebar-btn { padding-inline: 8px; }
}
.lrl-chart :is(.cartesianlayer, .infolayer, .shapelayer) text { fill: currentColor !important; }
"""
SCRIPT = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")


@st.cache_resource(show_spinner=False)
def _library() -> str:
    """The URL of plotly.js. Declaring a folder as a component is how Streamlit serves a package's files."""
    files = classic_components.declare_component("plotly", path=Path(plotly.__file__).with_name("package_data"))
    return f"component/{files.name}/plotly.min.js?v={plotly.__version__}"


def show(figure: go.Figure, key: str) -> None:
    spec = figure.to_dict()
    data = {
        "title": spec["layout"]["meta"]["title"],
        "figure": plotly.io.json.to_json_plotly(spec),
        "height": spec["layout"]["height"],
        "library": _library(),
    }
    st.components.v2.component("chart", js=SCRIPT, isolate_styles=False)(data=data, key=f"chart.{key}")
