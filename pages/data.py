"""Finding, checking and downloading series."""

from contextlib import suppress
from functools import partial

import streamlit as st

from core.data import snapshot
from core.examples import EXAMPLES
from core.export import tables
from core.reports._unit_roots import unit_root_blocks
from core.reports.blocks import Table
from ui.exports import export_tab
from ui.layout import frame, render
from ui.selection import data_view, fred_panel, uploads
from ui.selection.page_data import open_picker
from ui.selection.picker import Unanswered
from ui.settings import address
from ui.settings.controls import Controls

with frame.page("data"):
    st.caption("Series that you choose here, other than an example, are used on every page.")
    controls = Controls.of("data")
    picker, settings, problems = open_picker("data", list(EXAMPLES))
    if settings is not None:
        problems += controls.read(settings)
    with st.sidebar:
        picker.show()
    with st.container():
        address.report_problems(problems)
        picker.tell()
    name, tab = controls.tabs(["Chosen series", "Unit roots", "Your files", "Search"])
    address.write(picker.query() | controls.query())
    with tab, suppress(Unanswered):
        if name == "Chosen series":
            dataset, _ = picker.load()
            data_view.show(dataset)
            export_tab.download("Download as CSV", partial(tables.tidy_csv, dataset.frame), "data.csv", "text/csv")
            data_view.credit(dataset, picker.selection)
        elif name == "Unit roots":
            dataset, memo = picker.load()
            with st.spinner("Testing"):
                blocks = memo.get(("data", "unit roots"), lambda: list(unit_root_blocks(dataset.frame)))
            render.blocks(blocks, "data.unit-roots")
            for table in (block for block in blocks if isinstance(block, Table)):
                export_tab.table_files(table, "unit-roots")
            data_view.credit(dataset, picker.selection)
        elif name == "Your files":
            uploads.questions(picker.visitor)
            if not uploads.all_uploads():
                st.info("No files yet. Choose Upload in the sidebar, and drop your data files there.")
            for upload in uploads.all_uploads().values():
                render.heading(upload.name)
                uploads.describe(upload)
                uploads.overrides(picker.visitor, upload)
                if upload.table:
                    data_view.preview(upload.table.data)
        else:
            with frame.contained():
                fred_panel.search(picker.visitor)
            fred_panel.notice()
            words = st.text_input("Search the bundled snapshot", placeholder="price index", max_chars=200)
            render.table(snapshot.search(words, snapshot="latest"))
