"""One series against many, allowing for how many are tried."""

from functools import partial

import plotly.graph_objects as go
import streamlit as st

from core import text
from core.export import _screen as bundle
from core.export import document, tables
from core.links import SELECTION_KEYS
from core.reports._screen import ScreenReport
from core.reports.blocks import Table
from core.reports.memo import Memo
from core.screening._verdicts import MOST_VERDICTS
from core.simulate.runner import checkpoint
from ui.exports import export_tab
from ui.jobs import work
from ui.layout import frame, render
from ui.layout.escape import plain
from ui.selection import fred_panel, uploads
from ui.settings import address
from ui.settings.controls import Controls
from ui.views import screen_rows
from ui.views.method import explain
from ui.views.screen_choice import ScreenChoice


def gaps(report: ScreenReport, memo: Memo) -> None:
    names = report.result.found[:MOST_VERDICTS]
    if not names:
        st.markdown("No series was found, so there is no gap to ask about.")
        return
    if report.gaps_key not in memo:
        st.markdown("Long swings can go together while the levels drift apart. The verdict asks whether a gap closes.")
        button = f"Get the verdict on {text.counted(len(names), 'pair')}"
        if work.on_request("screen.gaps", button, report.gaps_key, report.gaps_task(), memo=memo) is not None:
            st.rerun()
        return
    for block in report.gap_blocks():
        if isinstance(block, Table):
            screen_rows.show_table(report, block)
        else:
            render.blocks([block], "screen.gaps")


def exports(report: ScreenReport) -> None:
    st.markdown("**Link** to this screen")
    st.code(address.full(choice.query() | {"fdr": [str(controls["fdr"])]}), language=None, wrap_lines=True)
    if files := ", ".join(sorted(report.files)):
        st.info(plain(f"A link cannot carry a file. Whoever opens this one must upload {files}."))
    with st.container(horizontal=True):
        name = partial(tables.file_name, "screen")
        export_tab.download("HTML report", partial(document.to_html, report), name("html"), "text/html")
        if report.result.tried:
            script = partial(bundle.to_bundle, report)
            export_tab.download("Python script with data", script, name("zip"), "application/zip")
    for position, block in enumerate(block for section in report.sections().values() for block in section()):
        if isinstance(block, Table):
            export_tab.table_files(block, str(position))
        elif isinstance(block, go.Figure):
            export_tab.figure_files(block, f"{report.data.credit()} {report.credit()}", str(position))
    st.caption(plain(f"Please cite the method: {report.citation}"))


def body(report: ScreenReport, memo: Memo) -> None:
    screen_rows.listen(report)
    render.finding(report.finding())
    if report.result.skipped:
        st.caption(f"{len(report.result.skipped):,} more could not be used. The reasons follow the table.")
    name, _ = controls.tabs(["Ranking", "Gaps", "How it works", "Export"])
    # In the tab's own container the chart would shrink to the screen, and its names overlap.
    with frame.contained():
        if name == "Ranking":
            screen_rows.show_ranking(report)
        elif name == "Gaps":
            gaps(report, memo)
        elif name == "How it works":
            explain("screen")
            st.caption(plain(report.citation))
        else:
            exports(report)
    st.caption(plain(f"{report.data.credit()} {report.credit()} {' '.join(report.data.notes)}"))
    if notes := list(uploads.notes_on({*report.files})):
        st.caption("What was assumed:\n" + "".join(f"\n- {plain(note)}" for note in notes))
    if any("FRED" in source.origin for source in report.data.sources):
        fred_panel.notice()


with frame.page("screen"):
    choice, controls = ScreenChoice.current(), Controls.of("screen")
    controls.specs = {spec.key: spec for spec in ScreenReport.settings}
    fred_panel.use_configured_key(choice.visitor)
    choice.follow_visitor()
    with st.container():
        if query := address.incoming():
            settings = {key: texts for key, texts in query.items() if key not in (*SELECTION_KEYS, "file")}
            address.report_problems(choice.read(query) + controls.read(settings))
        uploads.questions(choice.visitor)
        refused = st.session_state.pop("file_read", True) is False and not choice.visitor.files.unread
        if refused and choice.visitor.notice[1]:
            st.warning(plain(choice.visitor.notice[1]))
    with st.sidebar:
        choice.show()
        controls.show("fdr")
        choice.show_details()
    with frame.contained():
        candidates, memo = choice.load()
        report = ScreenReport(candidates, controls.values, memo=memo)
        report.readings = choice.readings()
        for warning in report.data.warnings:
            st.warning(plain(warning))
        if work.result(*report.rows_task(checkpoint), "Trying each series", memo=memo) is not None:
            body(report, memo)
    address.write(choice.query() | controls.query())
