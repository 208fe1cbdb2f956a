"""Hallman's cointegration after ACE and AVAS."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from core import additive
from core.errors import DataError
from core.replication import hallman_tables as paper
from core.reports.transformed import _TEST, TransformedReport, shapes_of
from core.simulate.runner import Progress, checkpoint
from ui.jobs import work
from ui.layout import frame
from ui.layout.escape import plain
from ui.settings.controls import bound, with_folded
from ui.views import simulated_tables
from ui.views.method import MethodPage


def shape_menus() -> None:
    names = page.data.frame.columns
    try:
        shapes = shapes_of(controls["shapes"], len(names), controls["method"])
    except DataError:
        shapes = shapes_of("", len(names))
    for position, name in enumerate(names):

        def change(shape: str, position: int = position) -> None:
            changed = [*shapes[:position], shape, *shapes[position + 1 :]]
            controls.update({"shapes": shape if len(set(changed)) == 1 else ",".join(changed)})

        options = bound(f"transformed.shape.{position}", shapes[position], change, argument="default")
        st.segmented_control(plain(f"Shape for {name}"), additive.SHAPES, required=True, **options)


def offer_bootstrap(report: TransformedReport) -> None:
    """A quick bootstrap runs with the page, or in a worker until the smoothers are loaded. A slow one has a button."""
    report.on_request = report.slow or not additive.is_ready()
    if not report.waiting:
        return
    key = report._key("bootstrap", _TEST)

    def run(progress: Progress) -> additive.TransformedCointegration:
        report.progress = progress
        return report.run_bootstrap()

    if report.slow:
        work.on_request("bootstrap", "Run the bootstrap", key, run, memo=page.memo)
    else:
        work.result(key, partial(run, checkpoint), "Running the bootstrap", memo=page.memo)


def simulated_table(number: int, **run: Any) -> pd.DataFrame:
    return paper.beside_published(paper.recomputed_tables(**run) if run else paper.stored_tables(), number)


def papers_tables(_: TransformedReport) -> None:
    tables = {f"Table {number}: {title}": partial(simulated_table, number) for number, title in paper.TITLES.items()}
    run = paper.stored_tables()
    st.caption("Each cell reads: ours ± simulation error (published). As in the paper, the minus signs are left out.")
    simulated_tables.show("transformed", tables, stored=(run.replications, run.seed), draws=(300, 1000))


with frame.page("transformed"):
    page = MethodPage(TransformedReport, slow_headline=True)
    controls = page.controls

    def sliders() -> None:
        controls.show("window", "method")
        with_folded("Shapes: free, monotone, linear", "transformed.shapes", shape_menus)
        bass = [] if controls["window"] else ["ace_bass"]  # Only the supersmoother has one.
        controls.folded("Test settings", *bass, "lags", "replications", "seed")

    with additive.without_waiting():
        page.show(sliders, under_headline=offer_bootstrap, extra={"The paper's tables": papers_tables})
    additive.warm_up()
