"""The scorecard: published numbers, figures, findings and slips."""

import html
from functools import partial

import streamlit as st

from core import additive, links
from core.data import snapshot
from core.export import tables
from core.replication import scorecard
from core.settings import Setting
from ui import address, chart, frame, fred_panel, render, takeaway
from ui.controls import linked_controls
from ui.escape import plain
from ui.visitor import Visitor

NAMES = {key: module.PAPER for key, module in scorecard.PAPERS.items()}
SETTINGS = (
    Setting("paper", "Paper", "all", "Figures are shown for one paper at a time.", choices={"all": "All four"} | NAMES),
    Setting(
        "part",
        "Numbers",
        "empirical",
        "Empirical numbers are computed on the spot. Simulated tables come from stored, seeded runs.",
        choices={"empirical": "Empirical", "simulated": "Simulated"},
    ),
    Setting(
        "status",
        "Status",
        "any",
        "A difference is put down to revisions only where the data of the time give the published value.",
        choices={"any": "Any"} | {status: status.capitalize() for status in scorecard.STATUSES},
    ),
    Setting(
        "sample",
        "Findings and figures on",
        "paper",
        "Extends every example, to see whether its finding still holds.",
        choices={"paper": "The paper's sample", "snapshot": "The latest bundled data", "fred": "The latest from FRED"},
    ),
)
MARKS = {"matches": "✓", "data revised": "↻", "differs": "✗"}
MARKUP = {
    "Status": lambda status: f'<span style="white-space:nowrap">{MARKS[status]} {html.escape(status)}</span>',
    "Link": lambda url: f'<a href="{html.escape(url)}" target="_blank">Open</a>',
}


def numbers() -> None:
    simulated = controls["part"] == "simulated"
    rows = [row for paper in papers for row in scorecard.rows(paper) if row.simulated == simulated]
    if not rows:
        st.info("This paper has no simulated table.")
        return
    render.table(scorecard.tally(rows))
    table = scorecard.table(row for row in rows if controls["status"] in ("any", row.status))
    takeaway.download("Download as CSV", partial(tables.to_csv, table), "scorecard.csv", "text/csv")
    for paper, part in table.groupby("Paper", sort=False):
        render.table(part.drop(columns="Paper").reset_index(drop=True), paper, MARKUP)
    st.caption(plain(f"Ours use the bundled snapshot as of {snapshot.manifest()['GNP']['as_of']}; see the Data page."))


def findings() -> None:
    additive.warm_up()
    for paper in papers:
        with frame.contained(), st.spinner("Checking the findings"):
            render.table(scorecard.findings_table(paper, samples if samples.latest else None), NAMES[paper])
    if not samples.latest:
        st.button("Extend to the latest data", on_click=controls.update, args=({"sample": "snapshot"},), type="primary")


def gallery() -> None:
    paper = (
        papers[0]
        if len(papers) == 1
        else st.segmented_control(
            "Paper",
            NAMES,
            default=papers[0],
            format_func=NAMES.__getitem__,
            required=True,
            label_visibility="collapsed",
        )
    )
    for position, item in enumerate(scorecard.PAPERS[paper].gallery(samples)):
        if position % 2 == 0:
            columns = st.columns(2)
        with columns[position % 2], frame.contained():
            number = item.number.removeprefix("Figure ")
            st.markdown(f"**Figure {plain(number)}.** {plain(item.caption)} · [Open]({links.url(item.link)})")
            chart.show(item.draw(), f"gallery.{paper}.{position}")


with frame.page("replication"), additive.without_waiting():
    st.caption("Each number that the four papers print, beside the one computed here.")
    controls, visitor = linked_controls("replication", SETTINGS), Visitor.current()
    fred_panel.use_configured_key(visitor)
    with st.sidebar:
        controls.show("paper", "part", "status", "sample")
    papers = list(NAMES) if controls["paper"] == "all" else [controls["paper"]]
    live = controls["sample"] == "fred"
    samples = scorecard.Samples(latest=controls["sample"] != "paper", live=live, resolve=visitor.catalog.resolve)
    name, tab = controls.tabs(["Numbers", "Findings", "Figures", "Errata"])
    address.write(controls.query())
    with tab:
        if name == "Errata":
            for paper in papers:
                st.markdown(f"**{NAMES[paper]}**\n" + "".join(f"\n- {plain(slip)}" for slip in scorecard.slips(paper)))
        else:
            {"Numbers": numbers, "Findings": findings, "Figures": gallery}[name]()
        for warning in samples.warnings():
            st.warning(plain(warning))
        st.caption(plain(" ".join(dict.fromkeys(data.credit() for data in samples.datasets.values()))))
        if live:
            fred_panel.notice()
