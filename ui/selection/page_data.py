"""A method page's data and settings: the picker, the link that the visitor came by, and what follows a change."""

from collections.abc import Sequence
from typing import Generic, TypeVar

import streamlit as st

from core.links import SELECTION_KEYS
from core.registry import PAGES
from core.reports.base import Report

from ..settings import address
from ..settings.controls import Controls
from . import fred_panel
from .picker import Picker

R = TypeVar("R", bound=Report)


def open_picker(page: str, examples: Sequence[str], room: int) -> Picker:
    """Draw the picker in the sidebar, after applying the link that the visitor came by."""
    picker = Picker(page, examples)
    fred_panel.use_configured_key(picker.visitor)
    if query := address.incoming():
        with st.spinner("Loading the link's data"):
            problems = picker.read(query)
        settings = {key: texts for key, texts in query.items() if key not in SELECTION_KEYS}
        # The settings' ranges depend on the data, which may have to be uploaded first.
        st.session_state[f"link.{page}"] = settings
        st.session_state[f"seen.{page}"] = picker.identity
        st.session_state["link_problems"] = problems
    with st.sidebar:
        picker.show(room=room)
    return picker


class PageData(Generic[R]):
    """Creating one draws the picker and loads the data."""

    def __init__(self, kind: type[R]) -> None:
        self.kind, self.controls = kind, Controls.of(kind.page)
        self.picker = open_picker(kind.page, kind.examples(), kind.series_range[1])
        self._sliders = st.sidebar.container()
        restore = "Restore the paper's settings" if PAGES[kind.page].paper else "Restore the example"
        st.sidebar.button(restore, on_click=self._restore, icon=":material/restart_alt:")
        self._notices = st.container()
        problems = st.session_state.pop("link_problems", [])
        try:
            with self._notices:
                self.data, self._memo = self.picker.load()
                self.advice = self.picker.advise(self.data, kind)
            self.controls.specs = kind.fitted_settings(self.data.frame, self.picker.example, self._memo)
            self._follow_data()
            if (settings := st.session_state.pop(f"link.{kind.page}", None)) is not None:
                problems += self.controls.read(settings)
        finally:
            with self._notices:
                address.report_problems(problems)

    def _restore(self) -> None:
        self.picker.restore()
        self.controls.chosen.clear()
        st.session_state.pop(f"link.{self.kind.page}", None)

    def _follow_data(self) -> None:
        """Another example brings its own settings; other series void the settings that refer to series."""
        state, page = st.session_state, self.kind.page
        if state.get(f"seen.{page}") == self.picker.identity:
            return
        state[f"seen.{page}"] = self.picker.identity
        state.pop(f"link.{page}", None)
        for key, spec in self.controls.specs.items():
            if self.picker.example or spec.data_bound:
                self.controls.chosen.pop(key, None)
            if spec.fresh is not None and not self.picker.example:
                self.controls.chosen.setdefault(key, spec.fresh)
