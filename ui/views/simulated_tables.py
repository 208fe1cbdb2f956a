"""A paper's simulated tables: from the stored run, or recomputed on request."""

from collections.abc import Callable, Mapping, Sequence

import pandas as pd
import streamlit as st

from core.reports.blocks import Table
from core.settings import SEED

from ..exports import export_tab
from ..jobs import work
from ..layout import render


def show(
    key: str, tables: Mapping[str, Callable[..., pd.DataFrame]], *, stored: tuple[int, int], draws: Sequence[int]
) -> None:
    """Each of `tables` takes `replications`, `seed` and `progress`, and with no arguments gives the stored run."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        title = st.selectbox("Simulated table", tables, width=420)
        count = st.selectbox("Draws", draws, width=130)
        seed = st.number_input("Seed", int(SEED.low or 0), int(SEED.high or 0), 1, width=150, key=f"{key}.table_seed")
        button = st.container(width="content")
    fresh = work.on_request(
        f"{key}.table",
        "Recompute",
        (title, count, seed),
        lambda progress: tables[title](replications=count, seed=seed, progress=progress),
        place=button,
    )
    run = "The stored run: {:,} draws, seed {}.".format(*stored) if fresh is None else f"{count:,} draws, seed {seed}."
    table = Table(title, tables[title]() if fresh is None else fresh)
    st.caption(run)
    export_tab.table_files(table, f"{key}.simulated")
    with st.container(height=480, border=False):
        render.table(table.frame)
