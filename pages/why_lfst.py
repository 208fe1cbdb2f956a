"""Müller and Watson's bounds: how much power LFST gives up, and what more would cost."""

import streamlit as st

from core import lowfreq
from core.lowfreq import bounds
from core.replication import bounds as paper
from core.replication.rows import as_printed
from core.reports import bounds as report
from core.reports.blocks import Table
from ui.exports import export_tab
from ui.jobs import work
from ui.layout import frame, render
from ui.settings import address
from ui.settings.controls import linked_controls
from ui.views import simulated_tables
from ui.views.method import explain


def one_alternative() -> None:
    with st.sidebar:
        controls.show("B", "R", "q", "seed")
        st.button("Restore the paper's settings", on_click=controls.chosen.clear, icon=":material/restart_alt:")
    B, R, q, seed = controls["B"], round(controls["R"], 6), controls["q"], controls["seed"]
    result = bounds.stored_bounds(B, R, q=q) if seed == bounds.stored_run().seed else None
    if result is None:
        prompt = st.empty()
        result = work.on_request(
            "bounds",
            "Compute the bounds",
            (B, R, q, seed),
            lambda progress: bounds.trend_bounds(B, R, q=q, seed=seed, progress=progress),
        )
        if result is None:
            prompt.markdown(f"LFST's power here is **{lowfreq.lfst_power(B, q=q):.0%}**. The bounds take some seconds.")
            return
    render.finding(report.finding(result))
    render.key_numbers(report.numbers(result))
    render.blocks(report.blocks(result), "bounds")


def papers_tables() -> None:
    """Without the first tab's key numbers, whose labels would fit every panel here."""
    panels = {title: panel for panel, title in bounds.PANELS.items()}
    title = simulated_tables.menu("bounds", list(panels))
    run = bounds.stored_run()
    note = (
        "Ours (published). An unmarked entry matches within three simulation errors and rounding; † is only "
        f"close, and * differs. Stored run: {run.draws:,} draws, seed {run.seed}."
    )
    table, differences = Table(title, paper.table(panels[title]), note), as_printed(paper.differences([panels[title]]))
    render.blocks([table, *([Table("Larger differences", differences)] if len(differences) else [])], "tables")
    export_tab.table_files(table, "bounds")


with frame.page("bounds"):
    st.caption("Could a cleverer test beat LFST, and at what price? One cointegrating vector, one trend.")
    controls = linked_controls("bounds", report.SETTINGS)
    views = {"Bounds": one_alternative, "The paper's tables": papers_tables, "How it works": lambda: explain("bounds")}
    name, tab = controls.tabs(views)
    address.write(controls.query())
    with tab:
        views[name]()
