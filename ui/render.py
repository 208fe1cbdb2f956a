"""Showing a report's blocks."""

import html
from collections.abc import Callable, Iterable, Mapping
from itertools import groupby

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from core.export import tables
from core.figures.chart import title_of
from core.reports.blocks import Block, Caution, KeyNumber, Note, Table

from .escape import plain

_CHART_CONFIG = {"displaylogo": False, "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d"]}


def finding(sentence: str) -> None:
    st.container(key="finding").markdown(plain(sentence))


def key_numbers(numbers: Iterable[KeyNumber]) -> None:
    with st.container(key="numbers", horizontal=True):
        for number in numbers:
            paper = plain(f"published {number.published}") if number.published else None
            st.metric(plain(number.label), plain(number.value), paper, "off", delta_arrow="off", width="content")


def blocks(items: Iterable[Block], key: str) -> None:
    """Blocks from top to bottom, each as soon as it is ready. Neighbouring figures stand two abreast."""
    count = 0
    for is_figure, group in groupby(items, key=lambda block: isinstance(block, go.Figure)):
        if not is_figure:
            for block in group:
                _text_or_table(block)
            continue
        figures = list(group)
        for start in range(0, len(figures), 2):
            pair = figures[start : start + 2]
            for column, item in zip(st.columns(len(pair)), pair, strict=True):
                count += 1
                with column:
                    figure(item, f"{key}.{count}")


def heading(title: str) -> None:
    st.html(f"<strong>{html.escape(title)}</strong>")


def figure(item: go.Figure, key: str) -> None:
    title = title_of(item)
    heading(title)
    st.plotly_chart(item, key=f"chart.{key}", config=_CHART_CONFIG, alt=title)


def table(frame: pd.DataFrame, title: str = "", markup: Mapping[str, Callable[[str], str]] | None = None) -> None:
    heading = f'<p style="margin-bottom:.3rem"><strong>{html.escape(title)}</strong></p>' if title else ""
    st.html(heading + tables.to_html(frame, markup))


def _text_or_table(block: Block) -> None:
    if isinstance(block, Table):
        table(block.frame, block.title)
        if block.note:
            st.caption(plain(block.note))
    elif isinstance(block, Note):
        st.caption(plain(block.text))
    elif isinstance(block, Caution):
        st.warning(plain(block.text))
    else:
        st.markdown(plain(block))
