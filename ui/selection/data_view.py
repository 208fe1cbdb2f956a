"""The chosen data as they enter a method: sources, what was assumed, a plot and the values."""

import pandas as pd
import streamlit as st

from core._inputs import periods
from core.data.align import Dataset
from core.data.catalog import file_of
from core.data.selection import Selection
from core.figures.series import series_figures

from ..layout import render
from ..layout.escape import plain
from . import fred_panel, uploads

PREVIEW_ROWS = 5000


def credit(dataset: Dataset, selection: Selection) -> None:
    """The lines under every result that say where its data came from, and how they were read."""
    index = dataset.frame.index
    st.caption(
        plain(f"{periods.span(index)}, {len(index):,} observations. {dataset.credit()} {' '.join(dataset.notes)}")
    )
    if notes := list(uploads.notes_on({*map(file_of, selection.refs)})):
        st.caption("What was assumed:\n" + "".join(f"\n- {plain(note)}" for note in notes))
    if any("FRED" in source.origin for source in dataset.sources):
        fred_panel.notice()


def show(dataset: Dataset) -> None:
    render.blocks(series_figures(dataset.frame, dataset.units), "data")
    render.table(dataset.source_table(), "Sources")
    preview(dataset.frame)


def preview(frame: pd.DataFrame) -> None:
    shown = frame.iloc[:PREVIEW_ROWS, :50]
    st.dataframe(shown.set_axis(periods.labels(shown.index)), height=280)
    if shown.shape != frame.shape:
        st.caption(f"Showing the first {len(shown):,} rows and {shown.shape[1]} series.")
