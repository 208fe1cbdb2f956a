"""The home page."""

import streamlit as st

from core import glossary
from core.registry import PAGES
from ui.layout import frame
from ui.selection import fred_panel
from ui.views import home

with frame.page("home", sidebar=False):
    st.html(f"<style>{home.CSS}</style>")
    st.subheader("Try a ready question", anchor=False)
    home.ready_questions()
    st.subheader("Ask about your own series", anchor=False)
    home.own_series()
    home.page_cards([key for key, page in PAGES.items() if page.asks and page.section == PAGES["compare"].section])
    st.subheader("The four papers", anchor=False)
    home.page_cards([key for key, page in PAGES.items() if page.paper])
    home.page_cards(["replication", "teaching"])
    with st.expander("Glossary"):
        st.markdown(glossary.markdown())
    with st.expander("The pictures' sources"):
        home.picture_credits()
    fred_panel.notice()
