"""Finding, checking and downloading series."""

from functools import partial

import streamlit as st

from core.data import snapshot
from core.data.selection import MAX_PICKS
from core.examples import EXAMPLES
from core.export import tables
from ui.exports import export_tab
from ui.layout import frame, render
from ui.selection import data_view, fred_panel, uploads
from ui.selection.page_data import open_picker
from ui.settings import address
from ui.settings.controls import Controls

with frame.page("data"):
    st.caption("Series that you choose here, other than an example, are used on every page.")
    picker, controls = open_picker("data", list(EXAMPLES), MAX_PICKS), Controls.of("data")
    problems = st.session_state.pop("link_problems", [])
    if (link := st.session_state.pop("link.data", None)) is not None:
        problems += controls.read(link)
    with st.container():
        address.report_problems(problems)
    name, tab = controls.tabs(["Chosen series", "Your files", "Search"])
    address.write(picker.query() | controls.query())
    with tab:
        if name == "Chosen series":
            dataset, _ = picker.load()
            data_view.show(dataset)
            export_tab.download("Download as CSV", partial(tables.tidy_csv, dataset.frame), "data.csv", "text/csv")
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
            render.table(snapshot.search(words))
