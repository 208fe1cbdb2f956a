"""The home page."""

import streamlit as st

from core.links import PAGES
from ui import frame, fred_panel

METHODS = {
    "cotrend": (
        "Bierens (1999)",
        "Do the series share a **nonlinear trend**, such as the same breaks and humps?",
        "Inflation and interest rates through the oil shocks.",
    ),
    "lfst": (
        "Müller and Watson (2009)",
        "Is **this particular combination** stable in the long run, whatever kind of trend drives the series?",
        "Labour's share of income.",
    ),
    "transformed": (
        "Hallman (1990)",
        "Are the series cointegrated once each is **transformed**, with the transforms learnt from the data?",
        "Stock prices and dividends.",
    ),
    "statespace": (
        "Aoki (1987)",
        "How many **common factors** drive the series, and how much of each is a random walk?",
        "Real GNP; money and prices.",
    ),
}
MORE = {
    "compare": "Run your series through all four methods and three classic tests.",
    "teaching": "Simulate data whose truth you know, and follow five short lessons.",
    "replication": "See each published number beside ours.",
    "data": "Bring in FRED series or your own files.",
}

with frame.page("home", sidebar=False):
    st.markdown("**Do these economic series move together in the long run?** Four methods ask it in four ways.")
    for pair in (list(METHODS)[:2], list(METHODS)[2:]):
        for column, key in zip(st.columns(2, border=True), pair, strict=True):
            paper, question, example = METHODS[key]
            column.page_link(frame.script_of(key), label=f"**{PAGES[key].title}**", icon=":material/arrow_forward:")
            column.markdown(question)
            column.caption(f"{paper}. Opens on: {example[0].lower() + example[1:]}")
    for column, (key, purpose) in zip(st.columns(len(MORE)), MORE.items(), strict=True):
        column.page_link(frame.script_of(key), label=f"**{PAGES[key].title}**", icon=":material/arrow_forward:")
        column.caption(purpose)
    fred_panel.notice()
