"""The scorecard: published numbers, figures, findings and errata."""

import html
from collections.abc import Callable
from functools import partial

import pandas as pd
import streamlit as st

from core import additive, links
from core.data import snapshot
from core.export import tables
from core.figures import scorecard as figures
from core.replication import scorecard
from core.replication.rows import as_printed
from core.settings import Setting
from ui.exports import export_tab
from ui.layout import chart, frame, render
from ui.layout.escape import plain
from ui.selection import fred_panel
from ui.selection.visitor import Visitor
from ui.settings import address
from ui.settings.controls import linked_controls

NAMES = {key: module.PAPER for key, module in scorecard.PAPERS.items()}
SETTINGS = (
    Setting("paper", "Paper", "all", "Figures are shown for one paper at a time.", choices={"all": "All"} | NAMES),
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
        scorecard.RULE,
        choices={"any": "Any"} | {status: status.capitalize() for status in scorecard.STATUSES},
    ),
    Setting(
        "sample",
        "Findings and figures on",
        "paper",
        "Extends every example, to see whether its finding still holds.",
        choices={
            "paper": "The paper's sample",
            "snapshot": f"The bundled data of {snapshot.FIRST}",
            **{month: f"The bundled data of {month}" for month in snapshot.SNAPSHOTS[1:]},
            "fred": "The latest from FRED",
        },
    ),
)
COLUMNS = ["Item", "Published", "Ours", "Vintage", "Status", "Inferred", "Tolerance or reason"]
MARKS = {"matches": "✓", "data revised": "↻", "close": "≈", "differs": "✗"}


def status_cell(status: str) -> str:
    return f'<span style="white-space:nowrap">{MARKS[status]} {html.escape(status)}</span>'


def number_cell(digits: str) -> str:
    return f'<div style="text-align:right">{html.escape(digits)}</div>'


def item_cell(urls: dict[str, str], item: str) -> str:
    return f'<a href="{html.escape(urls[item])}" target="_blank">{html.escape(item)}</a>'


def numbers() -> None:
    simulated = controls["part"] == "simulated"
    every = [row for paper in papers for row in scorecard.rows(paper)]
    rows = [row for row in every if row.simulated == simulated]
    if not rows:
        st.info("This paper has no simulated table.")
        return
    render.finding(*scorecard.headline(rows))
    chart.show(figures.status_figure(scorecard.tally(rows), "How each paper's numbers divide"), "scorecard.statuses")
    st.caption(
        plain(" ".join([scorecard.RULE, *scorecard.headline(row for row in every if row.simulated != simulated)]))
    )
    table = scorecard.table(rows)
    if controls["status"] == "any":
        by_paper = table.groupby("Paper", sort=False)
        panels = (figures.agreement_figure(part, f"{paper}: ours against published") for paper, part in by_paper)
        render.blocks(panels, "scorecard.agreement")
        st.caption("A wide scale hides small gaps, so go by the markers. Point at one for its numbers.")
        render.table(scorecard.tally(rows))
    else:
        table = table[table["Status"] == controls["status"]]
    st.caption(plain(scorecard.INFERRED))
    listing(table)
    st.caption(
        plain(
            f"Ours use the bundled snapshot as of {snapshot.manifest()['GNP']['as_of']}; see the Data page. Vintage "
            "values are stored results of the same code on older data from the Philadelphia Fed, ALFRED and the BLS."
        )
    )


def listing(table: pd.DataFrame) -> None:
    """A table for each paper, where an item links to its page and an inferred recipe is a numbered note."""
    if table.empty:
        st.info("No number has this status.")
        return
    table = as_printed(table)
    export_tab.download("Download as CSV", partial(tables.to_csv, table), "scorecard.csv", "text/csv")
    for paper, part in table.groupby("Paper", sort=False):
        recipes = part["Inferred recipe"]
        notes = {recipe: f"[{number}]" for number, recipe in enumerate(recipes[recipes != ""].unique(), 1)}
        shown = part.assign(Inferred=[notes.get(recipe, "") for recipe in recipes])
        shown = shown[COLUMNS].drop(
            columns=["Vintage"] * bool(part["Vintage"].isna().all()) + ["Inferred"] * (not notes)
        )
        urls = dict(zip(part["Item"], part["Link"], strict=True))
        cells: dict[str, Callable[[str], str]] = {
            "Item": partial(item_cell, urls),
            "Published": number_cell,
            "Status": status_cell,
        }
        render.table(shown.reset_index(drop=True), str(paper), cells)
        if notes:
            st.caption(plain("Inferred recipes: " + " ".join(f"{mark} {recipe}." for recipe, mark in notes.items())))


def findings() -> None:
    additive.warm_up()
    for paper in papers:
        with frame.contained(), st.spinner("Checking the findings"):
            render.table(scorecard.findings_table(paper, samples if samples.latest else None), NAMES[paper])
    if not samples.latest:
        latest = {"sample": snapshot.LATEST}
        st.button("Extend to the latest data", on_click=controls.update, args=(latest,), type="primary")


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
    st.caption("Each number that the papers print, beside the one computed here.")
    controls, visitor = linked_controls("replication", SETTINGS), Visitor.current()
    fred_panel.use_configured_key(visitor)
    with st.sidebar:
        controls.show("paper", "part", "status", "sample")
    papers = list(NAMES) if controls["paper"] == "all" else [controls["paper"]]
    live = controls["sample"] == "fred"
    edition = controls["sample"] if controls["sample"] in snapshot.SNAPSHOTS else snapshot.FIRST
    latest, resolve = controls["sample"] != "paper", visitor.catalog.resolve
    samples = scorecard.Samples(latest=latest, live=live, resolve=resolve, edition=edition)
    name, tab = controls.tabs(["Numbers", "Findings", "Figures", "Errata"])
    address.write(controls.query())
    with tab:
        if name == "Errata":
            st.caption("Checked against transcripts of the working papers. Later versions may have corrected these.")
            for paper in papers:
                st.markdown(f"**{NAMES[paper]}**\n" + "".join(f"\n- {plain(text)}" for text in scorecard.errata(paper)))
        else:
            {"Numbers": numbers, "Findings": findings, "Figures": gallery}[name]()
        for warning in samples.warnings():
            st.warning(plain(warning))
        st.caption(plain(" ".join(dict.fromkeys(data.credit() for data in samples.datasets.values()))))
        if live:
            fred_panel.notice()
