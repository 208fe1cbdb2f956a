"""Müller and Watson's low-frequency test."""

import streamlit as st

from core import lowfreq
from core.replication import mueller_watson as paper
from core.reports.blocks import Table
from core.reports.lfst import LfstReport
from ui.layout import frame, render
from ui.layout.escape import plain
from ui.settings.controls import bound
from ui.views import simulated_tables
from ui.views.method import MethodPage


def papers_results(_: LfstReport) -> None:
    figure = paper.gallery()[0]
    render.blocks([figure.draw(), Table("Table 5: both sectors, on the bundled snapshot", paper.table5())], "paper")
    simulated_tables.show(
        "lfst",
        {"Table 3: critical values": paper.table3, "Table 4: power": paper.table4},
        stored=paper.stored_settings(),
        draws=(2000, 5000, 20_000),
    )


def keep_period(period: float) -> None:
    """Move q to the period, or as near to it as the slider goes, and by at least one step."""
    spec, q = page.controls.specs["q"], page.controls["q"]
    longest, shortest = (lowfreq.shortest_period(index, int(end or 0)) for end in (spec.low, spec.high))
    wanted = lowfreq.q_for_period(index, min(max(period, shortest), longest))
    if wanted == q and period < lowfreq.shortest_period(index, q):
        wanted = spec.fit(q + 1)
    page.controls.update({"q": wanted})


with frame.page("lfst"):
    page = MethodPage(LfstReport)
    controls, index = page.controls, page.data.frame.index

    def sliders() -> None:
        controls.show("q")
        st.number_input(
            f"Shortest period kept, in {lowfreq.period_unit(index)}",
            min_value=0.001,
            step=1.0,
            format="%.3g",
            help="Linked to q: q = 2 × span ÷ period, rounded down. A shorter period raises q by at least 1.",
            **bound(
                "period",
                lowfreq.shortest_period(index, controls["q"]),
                keep_period,
            ),
        )
        controls.show("level", "beta")
        left, *right = page.data.frame.columns
        relation = " − ".join([left, *(f"b{i} × {name}" for i, name in enumerate(right, 1))])
        st.caption(plain(relation) + (". Type the coefficients, or `estimate`." if right else ""))
        hac = ["hac_lags"] if controls["errors"] == "newey-west" else []
        controls.folded(
            "Constraints, b and DOLS", "constraints", "show", "b", "i2", "leads", "lags", "errors", *hac, "seed"
        )

    page.show(sliders, extra={"The paper's tables": papers_results})
