"""The "Export" tab: a link, a report, a slide, a script, and each table and figure as a file."""

from functools import partial

import plotly.graph_objects as go
import streamlit as st

from core.export import document, images, script, tables
from core.figures.chart import title_of
from core.reports.base import Report
from core.reports.blocks import Table, guarded
from core.reports.positions import can_follow

from ..layout.escape import plain
from . import slide


def show(report: Report, link: str, files: set[str]) -> None:
    st.markdown("**Link** to these series, this sample and these settings")
    st.code(link, language=None, wrap_lines=True)
    if files:
        st.info(plain(f"A link cannot carry a file. Whoever opens this one must upload {', '.join(sorted(files))}."))
    with st.container(horizontal=True):
        name = partial(tables.file_name, report.page)
        download("HTML report", partial(document.to_html, report), name("html"), "text/html")
        if can_follow(report):
            slide_name = tables.file_name(f"{report.page} slide", "html")
            download("Figure with its slider (HTML)", partial(slide.to_html, report), slide_name, "text/html")
        download("Python script with data", partial(script.to_bundle, report), name("zip"), "application/zip")
        download("Data (CSV)", partial(tables.tidy_csv, report.frame), "data.csv", "text/csv")
    sections = report.sections()
    chosen = st.segmented_control("Tables and figures from", sections, default=next(iter(sections)), required=True)
    for position, block in enumerate(guarded(sections[chosen])):
        if isinstance(block, Table):
            table_files(block, f"{chosen}.{position}")
        elif isinstance(block, go.Figure):
            figure_files(block, document.source_line(report), f"{chosen}.{position}")
    st.caption(plain(f"Please cite the method: {report.citation}"))


def table_files(table: Table, key: str) -> None:
    name = partial(tables.file_name, table.title)
    exact = table.frame if table.exact is None else table.exact
    with st.container(horizontal=True, vertical_alignment="center"):
        download("CSV", partial(tables.to_csv, exact), name("csv"), "text/csv", key)
        download("LaTeX", partial(tables.to_latex, table.frame, table.title), name("tex"), "text/x-tex", key)
        st.markdown(plain(table.title))


def figure_files(figure: go.Figure, source: str, key: str) -> None:
    name = partial(tables.file_name, title_of(figure))
    with st.container(horizontal=True, vertical_alignment="center"):
        download("SVG", partial(images.to_image, figure, "svg", source), name("svg"), "image/svg+xml", key)
        download("PNG", partial(images.to_image, figure, "png", source), name("png"), "image/png", key)
        st.markdown(plain(title_of(figure)))


def download(label: str, make: partial, file_name: str, mime: str, key: str = "") -> None:
    """A button whose file is made only when it is pressed."""
    st.download_button(
        label, make, file_name, mime, key=f"download.{key}.{label}", on_click="ignore", icon=":material/download:"
    )
