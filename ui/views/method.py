"""The anatomy of a method page: picker and sliders at the side; finding, key numbers and tabs in the body."""

from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core.errors import DataError, InfeasibleError
from core.reports.base import Report
from core.reports.blocks import Block, Caution
from core.reports.memo import Memo

from ..exports import export_tab
from ..layout import render
from ..layout.escape import plain
from ..layout.frame import contained
from ..layout.progress import progress_bar
from ..selection import data_view, edits
from ..selection.page_data import PageData, R
from ..settings import address, live
from . import verdict_line


def explain(page: str) -> None:
    st.markdown((Path(__file__).parent / "explain" / f"{page}.md").read_text(encoding="utf-8"))


class MethodPage(PageData[R]):
    """Creating one draws the picker and loads the data. The page then calls `show`."""

    def __init__(self, kind: type[R], *, slow_headline: bool = False) -> None:
        """A slow headline is drawn, in its place at the top, after the open tab."""
        super().__init__(kind)
        self.slow_headline = slow_headline

    @property
    def memo(self) -> Memo:
        """The store for results on these data."""
        return self._memo

    def show(
        self,
        sliders: Callable[[], object],
        *,
        above: Mapping[str, Callable[[], object]] | None = None,
        below: Mapping[str, Callable[[R], object]] | None = None,
        extra: Mapping[str, Callable[[R], object]] | None = None,
        under_headline: Callable[[R], object] | None = None,
    ) -> None:
        """Draw the sliders and the body. `above` and `below` draw around a tab's blocks, and `extra` adds tabs."""

        # As a fragment, a slider's move leaves the menu and the picker alone.
        @st.fragment
        def analysis() -> None:
            address.forget_widget()
            with contained():
                report = self.report()
                live.announce(report, self.memo)
                with contained():
                    with self._sliders:
                        sliders()
                    self._body(report, above or {}, below or {}, extra or {}, under_headline)
                live.feed(report, first_tab=not self.controls.tab)

        with contained():
            verdict_line.show(self.report(), self.picker, self.memo)
        analysis()

    def report(self, *, hurried: bool = True) -> R:
        """The report at the present settings."""
        report = self.kind(self.data, self.controls.values, example=self.picker.unaltered_example, memo=self.memo)
        report.advice, report.hurried = self.advice, hurried
        return report

    def _body(
        self,
        report: R,
        above: Mapping[str, Callable[[], object]],
        below: Mapping[str, Callable[[R], object]],
        extra: Mapping[str, Callable[[R], object]],
        under_headline: Callable[[R], object] | None,
    ) -> None:
        page = self.kind.page
        top = st.container()
        if under_headline:
            with st.container(key="under-headline"), contained():
                under_headline(report)
        sections = report.sections()
        name, tab = self.controls.tabs([*sections, *extra, "Data", "How it works", "Export"])
        # On the first tab the charts go first: a headline sent ahead would keep the browser busy as they arrive.
        headline_last = self.slow_headline or (name == next(iter(sections)) and not report.leads_with_verdict)
        if not headline_last:
            _headline(report, top)
        with tab, contained():
            if name in above:
                above[name]()
            if name in sections:
                with progress_bar("Computing") as report.progress:
                    render.blocks(_section(report, name), f"{page}.{name}")
                if name in below:
                    below[name](report)
            elif name in extra:
                extra[name](report)
            elif name == "Data":
                render.blocks(report.about_data(), "about")
                data_view.show(self.data)
            elif name == "How it works":
                explain(page)
                st.caption(plain(report.citation))
            else:
                # Every setting is spelt out, so that the link does not depend on defaults.
                query = {key: [str(value)] for key, value in self.controls.values.items()}
                files = set(edits.files_of(self.picker.selection))
                export_tab.show(self.report(hurried=False), address.full(self.picker.query() | query), files)
        data_view.credit(self.data, self.picker.selection)
        if headline_last:
            _headline(report, top)
        address.write(self.picker.query() | self.controls.query())


def _section(report: Report, name: str) -> Iterator[Block]:
    """A tab's blocks, and the reason why it ends early, unless the headline gives the same one."""
    try:
        yield from report.sections()[name]()
    except (DataError, InfeasibleError) as error:
        try:
            report.finding()
        except (DataError, InfeasibleError) as above:
            if str(above) == str(error):
                return
        yield Caution(str(error))


def _headline(report: Report, place: DeltaGenerator) -> None:
    """The finding and the key numbers."""
    with place, contained():
        with progress_bar("Computing") as report.progress:
            headlines, numbers = report.headlines(), report.numbers()
        render.headlines(headlines)
        render.key_numbers(numbers)
