"""The home page."""

import streamlit as st

from core import glossary
from core.registry import METHODS, PAGES
from ui import frame, fred_panel, home

with frame.page("home", sidebar=False):
    st.html(f"<style>{home.CSS}</style>")
    st.subheader("Try a ready question", anchor=False)
    home.ready_questions()
    st.subheader("Ask about your own series", anchor=False)
    home.own_series()
    st.subheader("Look closer with one method", anchor=False)
    methods = [key for key in METHODS if key != "compare"]
    home.page_cards(methods)
    home.page_cards([key for key, page in PAGES.items() if page.asks and key not in methods])
    with st.expander("Glossary"):
        st.markdown(glossary.markdown())
    with st.expander("The pictures' sources"):
        home.picture_credits()
    fred_panel.notice()
