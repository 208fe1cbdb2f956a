"""Showing a report's blocks."""

import html
from collections.abc import Callable, Iterable, Mapping
from itertools import groupby

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from core.export import tables
from core.reports.blocks import Block, Caution, KeyNumber, Note, Table

from . import chart
from .escape import plain

#: Brings the table that a link names into view, once the charts above it have their height.
_SCROLL = """<script>setTimeout(() => {
  const table = document.getElementById("lrl-linked");
  if (table?.getBoundingClientRect().top > innerHeight / 2) table.scrollIntoView();
}, 800)</script>"""


def finding(sentence: str) -> None:
    headlines([("", sentence)])


def headlines(parts: Iterable[tuple[str, str]]) -> None:
    """Each sentence after its question, if it has one."""
    lines = (
        f"**{plain(question)}** {plain(sentence)}" if question else plain(sentence) for question, sentence in parts
    )
    st.container(key="finding").markdown("\n\n".join(lines))


def key_numbers(numbers: Iterable[KeyNumber]) -> None:
    """One HTML element, which the browser redraws far sooner than a row of `st.metric`."""
    items = [
        f"<div><dt>{html.escape(number.label)}</dt><dd>{html.escape(number.value)}"
        + (f"<small>{html.escape(number.beside)}</small>" if number.published else "")
        + "</dd></div>"
        for number in numbers
    ]
    if items:
        st.html(f'<dl class="lrl-numbers">{"".join(items)}</dl>')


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
                    chart.show(item, f"{key}.{count}")


def heading(title: str) -> None:
    st.html(f"<strong>{html.escape(title)}</strong>")


def table(frame: pd.DataFrame, title: str = "", markup: Mapping[str, Callable[[str], str]] | None = None) -> None:
    heading = f'<p style="margin-bottom:.3rem"><strong>{html.escape(title)}</strong></p>' if title else ""
    body, linked = heading + tables.to_html(frame, markup), st.query_params.get("table")
    if linked and title.startswith(linked):
        st.html(
            f'<div id="lrl-linked" style="scroll-margin-top:5rem">{body}</div>{_SCROLL}', unsafe_allow_javascript=True
        )
    else:
        st.html(body)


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
