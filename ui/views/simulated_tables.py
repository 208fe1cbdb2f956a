"""A paper's simulated tables: from the stored run, or recomputed on request."""

from collections.abc import Callable, Mapping, Sequence

import pandas as pd
import streamlit as st

from core.replication import bierens
from core.replication.rows import as_printed
from core.reports.blocks import Table
from core.settings import SEED

from ..exports import export_tab
from ..jobs import work
from ..layout import render
from ..settings.controls import Controls, bound


def menu(page: str, titles: Sequence[str]) -> str:
    """The title that the visitor, or the link's `table`, has chosen."""
    controls = Controls.of(page)
    title = next((title for title in titles if title.startswith(controls.table)), titles[0])
    options = bound(f"{page}.table_menu", title, lambda chosen: setattr(controls, "table", chosen), among=titles)
    st.selectbox("Simulated table", width=420, **options)
    return title


def bierens_tables(_: object) -> None:
    titles = {title: trend for trend, title in bierens.QUANTILE_TABLES.items()}
    title = menu("cotrend", list(titles))
    table = Table(title, bierens.quantile_table(titles[title]), "Ours (published), for r co-trending vectors.")
    render.blocks([table], "quantiles")
    export_tab.table_files(table, "cotrend.simulated")


def show(
    key: str, tables: Mapping[str, Callable[..., pd.DataFrame]], *, stored: tuple[int, int], draws: Sequence[int]
) -> None:
    """Each of `tables` takes `replications`, `seed` and `progress`, and with no arguments gives the stored run."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        title = menu(key, list(tables))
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
    table = Table(title, as_printed(tables[title]() if fresh is None else fresh))
    st.caption(run)
    export_tab.table_files(table, f"{key}.simulated")
    with st.container(height=480, border=False):
        render.table(table.frame, title)
