"""Explaining each term of the glossary where it first appears on a page.

The browser does the marking, since only it knows what comes first: a page is drawn out of order, and in parts.
"""

from dataclasses import asdict
from pathlib import Path

import streamlit as st

from core.glossary import TERMS

CSS = """
.st-key-glossary { display: none; }
dfn.lrl-term { font-style: inherit; text-decoration: underline dotted 1px; text-underline-offset: .2em; cursor: help; }
#lrl-meaning { position: fixed; z-index: 1000100; box-sizing: border-box; width: max-content;
  max-width: min(24rem, 100vw - 16px); padding: .5rem .75rem; border: 1px solid #8a93a3; border-radius: .4rem;
  background: #262b36; color: #fff; font-size: .95rem; line-height: 1.35; }
"""
_SCRIPT = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
_DATA = [asdict(term) for term in TERMS]


def install() -> None:
    st.components.v2.component("glossary", js=_SCRIPT, isolate_styles=False)(data=_DATA, key="glossary")
