"""The anatomy of a method page: picker and sliders at the side; finding, key numbers and tabs in the body."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Generic, TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core.data.catalog import file_of
from core.links import SELECTION_KEYS
from core.reports.base import Report
from core.reports.blocks import guarded

from . import address, data_view, fred_panel, render, takeaway, work
from .controls import Controls
from .escape import plain
from .frame import contained
from .picker import Picker

R = TypeVar("R", bound=Report)


def explain(page: str) -> None:
    st.markdown((Path(__file__).parent / "explain" / f"{page}.md").read_text(encoding="utf-8"))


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
        st.session_state["link_problems"] = problems
    with st.sidebar:
        picker.show(room=room)
    return picker


class MethodPage(Generic[R]):
    """Creating one draws the picker and loads the data. The page then calls `show`."""

    def __init__(self, kind: type[R], *, slow_headline: bool = False) -> None:
        """A slow headline is drawn, in its place at the top, after the open tab."""
        self.slow_headline = slow_headline
        self.kind, self.controls = kind, Controls.of(kind.page)
        st.caption(kind.question)
        self.picker = open_picker(kind.page, kind.examples(), kind.series_range[1])
        self._sliders = st.sidebar.container()
        st.sidebar.button("Restore the paper's settings", on_click=self._restore, icon=":material/restart_alt:")
        self._notices = st.container()
        problems = st.session_state.pop("link_problems", [])
        try:
            with self._notices:
                self.data, self._memo = self.picker.load()
            self.controls.specs = kind.fitted_settings(self.data.frame, self.picker.example, self._memo)
            self._follow_data()
            if (settings := st.session_state.pop(f"link.{kind.page}", None)) is not None:
                problems += self.controls.read(settings)
        finally:
            with self._notices:
                address.report_problems(problems)

    def show(
        self,
        sliders: Callable[[], object],
        *,
        above: Mapping[str, Callable[[], object]] | None = None,
        extra: Mapping[str, Callable[[R], object]] | None = None,
        under_headline: Callable[[R], object] | None = None,
    ) -> None:
        """Draw the sliders and the body. `above` draws a tab's own controls and `extra` adds tabs."""

        # As a fragment, a slider's move leaves the menu and the picker alone.
        @st.fragment
        def analysis() -> None:
            address.forget_widget()
            with contained():
                with self._sliders:
                    sliders()
                self._body(above or {}, extra or {}, under_headline)

        analysis()

    def _body(
        self,
        above: Mapping[str, Callable[[], object]],
        extra: Mapping[str, Callable[[R], object]],
        under_headline: Callable[[R], object] | None,
    ) -> None:
        page = self.kind.page
        report = self.kind(self.data, self.controls.values, example=self.picker.unaltered_example, memo=self._memo)
        top = st.container()
        if under_headline:
            with st.container(), contained():
                under_headline(report)
        sections = report.sections()
        name, tab = self.controls.tabs([*sections, *extra, "Data", "How it works", "Take away"])
        # On the first tab the charts go first: a headline sent ahead would keep the browser busy as they arrive.
        headline_last = self.slow_headline or name == next(iter(sections))
        if not headline_last:
            _headline(report, top)
        with tab, contained():
            if name in above:
                above[name]()
            if name in sections:
                with work.progress_bar("Computing") as report.progress:
                    render.blocks(guarded(sections[name]), f"{page}.{name}")
            elif name in extra:
                extra[name](report)
            elif name == "Data":
                data_view.show(self.data)
            elif name == "How it works":
                explain(page)
                st.caption(plain(report.citation))
            else:
                # Every setting is spelt out, so that the link does not depend on defaults.
                query = {key: [str(value)] for key, value in self.controls.values.items()}
                files = {file for pick in self.picker.selection.picks if (file := file_of(pick.ref))}
                takeaway.show(report, address.full(self.picker.query() | query), files)
        data_view.credit(self.data, self.picker.selection)
        if headline_last:
            _headline(report, top)
        address.write(self.picker.query() | self.controls.query())

    def _restore(self) -> None:
        self.picker.restore()
        self.controls.chosen.clear()
        st.session_state.pop(f"link.{self.kind.page}", None)

    def _follow_data(self) -> None:
        """Another example brings its own settings; other series void the settings that refer to series."""
        example, refs = self.picker.example, [pick.ref for pick in self.picker.selection.picks]
        last_example, last_refs = st.session_state.get(f"seen.{self.kind.page}", (example, refs))
        st.session_state[f"seen.{self.kind.page}"] = (example, refs)
        for key, spec in self.controls.specs.items():
            if example != last_example or (spec.data_bound and refs != last_refs):
                self.controls.chosen.pop(key, None)


def _headline(report: Report, place: DeltaGenerator) -> None:
    """The finding and the key numbers."""
    with place, contained():
        with work.progress_bar("Computing") as report.progress:
            finding, numbers = report.finding(), report.numbers()
        render.finding(finding)
        render.key_numbers(numbers)
