"""A method page's data and settings: the picker, the link that the visitor came by, and what follows a change."""

from collections.abc import Sequence
from typing import Generic, TypeVar

import streamlit as st

from core._inputs import checks
from core.errors import DataError
from core.links import SELECTION_KEYS
from core.registry import PAGES
from core.reports.base import Report

from ..settings import address
from ..settings.controls import Controls
from . import fred_panel
from .following import Follower
from .picker import Picker, Unanswered

R = TypeVar("R", bound=Report)


def open_picker(page: str, examples: Sequence[str]) -> tuple[Picker, dict[str, list[str]] | None, list[str]]:
    """The picker, with the data of the link that the visitor came by; that link's other parameters; and its faults."""
    picker = Picker(page, examples)
    fred_panel.use_configured_key(picker.visitor)
    if not (query := address.incoming()):
        return picker, None, []
    with st.spinner("Loading the link's data"):
        problems = picker.read(query)
    return picker, {key: texts for key, texts in query.items() if key not in SELECTION_KEYS}, problems


class PageData(Generic[R]):
    """Creating one draws the picker and loads the data."""

    def __init__(self, kind: type[R]) -> None:
        self.kind, self.controls = kind, Controls.of(kind.page)
        self._follower = follower = st.session_state.setdefault(f"follower.{kind.page}", Follower(kind, self.controls))
        self.picker, settings, problems = open_picker(kind.page, kind.examples())
        if settings is not None:
            follower.arrive(self.picker.identity, settings)
        with st.sidebar:
            self.picker.show(room=kind.series_range[1])
            self._sliders = st.container()
            restore = "Restore the paper's settings" if PAGES[kind.page].paper else "Restore the example"
            st.button(restore, on_click=self._restore, icon=":material/restart_alt:")
        follower.follow(self.picker.identity)
        with st.container():
            top = st.container()
            try:
                problems += self._load()
            except (DataError, Unanswered) as error:
                with top:
                    address.report_problems(problems)
                    self.picker.tell(follower.changes)
                address.write(self.picker.query() | follower.unsettled_query())
                if isinstance(error, Unanswered):
                    # The browser drops the widgets that were not drawn, while the server keeps their state. They would
                    # come back at their minimum, and report that as the visitor's choice.
                    address.resend_widgets()
                    st.stop()
                raise
            with top:
                address.report_problems(problems)
                self.picker.tell(follower.notice)

    def _load(self) -> list[str]:
        self.data, self._memo = self.picker.load()
        self.advice = self.picker.advise(self.data, self.kind)
        specs = self.kind.fitted_settings(self.data.frame, self.picker.example, self._memo)
        checks.as_frame(self.data.frame)
        return self._follower.settle(specs)

    def _restore(self) -> None:
        self._follower.forget()
        self.picker.restore()
