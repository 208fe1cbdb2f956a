"""The server and its home page. `streamlit run` imports this file for `app`, then runs it for each visit to Home."""

import streamlit as st

from core import glossary
from core.registry import PAGES
from ui import server
from ui.layout import frame
from ui.selection import fred_panel
from ui.views import home

if __name__ != "__main__":
    app = st.App(__file__, lifespan=server.lifespan, routes=server.ROUTES)
else:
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
