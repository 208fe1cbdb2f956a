"""The data picker that every page shares: a source, the series, their transforms and the sample."""

import math
from functools import partial

import numpy as np
import streamlit as st

from core._inputs import periods
from core.data import snapshot, transforms
from core.data.align import Dataset
from core.data.catalog import MissingColumnError
from core.data.selection import FREQUENCIES, MAX_PICKS
from core.data.update import bundled
from core.errors import DataError, GapError
from core.examples import EXAMPLES
from core.reports.base import Report
from core.reports.memo import Memo
from core.text import listed

from ..layout.escape import plain
from ..layout.menu import script_of
from ..settings.controls import bound, with_folded
from . import combiner, edits, fred_panel, paper_day, uploads
from .choice import Choice

_PANELS = {"example": "Example", "snapshot": "Snapshot", "fred": "FRED", "upload": "Upload"}
_AGGREGATES = {"mean": "Mean", "last": "Last value", "sum": "Sum"}
_GAPS = {"refuse": "Stop and ask", "interpolate": "Interpolate", "longest": "Use the longest unbroken stretch"}
#: The sample slider has at most about this many stops; exact dates can be typed.
_STOPS = 1400


class Unanswered(Exception):
    """The page has asked the visitor a question, and has no data until it is answered."""


class Picker(Choice):
    """The widgets with which a visitor chooses a page's data, and the notices that follow."""

    def show(self, *, room: int = MAX_PICKS) -> None:
        """Draw the picker where it is called. A new upload fills at most `room` places."""
        visitor = self.visitor
        st.segmented_control(
            "Data",
            _PANELS,
            format_func=_PANELS.__getitem__,
            required=True,
            width="stretch",
            label_visibility="collapsed",
            **bound("source", visitor.panel, lambda panel: setattr(visitor, "panel", panel), argument="default"),
        )
        if visitor.panel == "example":
            st.selectbox(
                "Example",
                format_func=lambda key: EXAMPLES[key].title,
                placeholder="Choose an example",
                label_visibility="collapsed",
                **bound(f"{self.page}.example", self.example or None, self.open_example, among=self.offered),
            )
        else:
            if visitor.panel == "fred":
                fred_panel.adder(self)
            if visitor.panel == "upload":
                uploads.uploader(visitor, room)
            chosen = [pick.ref for pick in self.selection.picks]
            st.multiselect(
                "Series",
                list(dict.fromkeys([*visitor.on_offer(), *chosen])),
                format_func=visitor.describe,
                max_selections=MAX_PICKS,
                select_all=False,
                wrap=True,
                help="Bundled, downloaded and uploaded series mix freely. The first is the left-hand series.",
                **bound("series", chosen, self.choose, argument="default"),
            )
        self._shortcuts()
        if self._frequency_matters():
            self._frequency()
        self._sample()
        with_folded("Transforms and exact dates", "details", self._details)

    def load(self) -> tuple[Dataset, Memo]:
        """The chosen data. At a gap or a lost series, the remedies are offered and `Unanswered` is raised."""
        visitor, selection = self.visitor, self.selection
        unread = visitor.files.unread.intersection(edits.files_of(selection))
        if visitor.panel == "upload" or unread:
            uploads.questions(visitor)
        if unread:
            raise Unanswered
        if len(absent := [file for file in edits.files_of(selection) if file not in visitor.catalog.files]) > 1:
            raise DataError(f"These settings use the files {listed(absent)}, which a link cannot carry. Upload them.")
        try:
            dataset, memo = visitor.dataset(selection)
        except GapError as error:
            st.error(plain(error))
            with st.container(horizontal=True):
                for rule in ("interpolate", "longest"):
                    if rule != selection.gaps:
                        st.button(_GAPS[rule], on_click=self.change, kwargs={"gaps": rule})
            raise Unanswered from None
        except MissingColumnError as error:
            st.error(plain(error))
            uploads.replacements(visitor, error.ref)
            raise Unanswered from None
        filled = [
            warning for warning in dataset.warnings if selection.gaps == "interpolate" and "interpolated" in warning
        ]
        if filled:
            self._offer(" ".join(filled), _GAPS["longest"], gaps="longest")
        for warning in dataset.warnings:
            if warning not in filled:
                st.warning(plain(warning))
        return dataset, memo

    def advise(self, data: Dataset, kind: type[Report]) -> list[str]:
        """Show the page's warnings with their remedies, and return their words. An example keeps its transforms."""
        found = [] if self.unaltered_example else kind.advise(self.selection, data)
        if self.example and self.selection.picks == EXAMPLES[self.example].selection.picks:
            found = [advice for advice in found if advice.picks == self.selection.picks]
        for advice in found:
            self._offer(advice.sentence, advice.action, picks=advice.picks, **advice.fields)
        return [advice.sentence for advice in found]

    def tell(self, more: str = "") -> None:
        """One notice with all that changed unasked."""
        if self.notice and (file := self.visitor.wide_file):
            with st.container(key="offer.screen", horizontal=True, vertical_alignment="center"):
                st.info(plain(f"{self.notice} Choose others in the sidebar. {more}"))
                if st.button("Screen them all"):
                    st.switch_page(script_of("screen"), query_params={"file": file})
        elif said := f"{self.notice} {more}".strip():
            st.info(plain(said))

    def _offer(self, warning: str, remedy: str, **fields: object) -> None:
        with st.container(key=f"offer.{remedy[:12]}", horizontal=True, vertical_alignment="center"):
            st.warning(plain(warning))
            st.button(plain(remedy), on_click=self.change, kwargs=fields)

    def _shortcuts(self) -> None:
        selection = self.selection
        with st.container(key="shortcuts", horizontal=True):
            if len(selection.picks) > 1:
                hint = plain(f"Make {self.visitor.describe(selection.picks[1].ref)} the left-hand series.")
                st.button("Swap", on_click=self.swap, help=hint, icon=":material/swap_horiz:", type="tertiary")
            if bundled(selection) and st.button("Update from FRED", icon=":material/update:", type="tertiary"):
                with st.spinner("Asking FRED"):
                    self.update()
                st.rerun()
            if self.visitor.panel != "example":
                combiner.show(self)
            if not self.example and len(self._snapshots()) > 1 and selection.snapshot != snapshot.LATEST:
                hint = f"These series are as of {selection.snapshot}. Take them as of {snapshot.LATEST}, to their end."
                st.button("Newest data", on_click=self.use_newest, help=hint, icon=":material/event:", type="tertiary")
            paper_day.offer(self)
            if selection.missing:
                st.button("Use every value", on_click=self.change, kwargs={"missing": ()}, type="tertiary")
            if selection.seasons == "remove":
                st.button("Keep the seasons", on_click=self.change, kwargs={"seasons": "keep"}, type="tertiary")
            if self.example and self.visitor.own.picks:
                st.button("Back to your series", on_click=self.resume, icon=":material/undo:", type="tertiary")

    def _snapshots(self) -> list[str]:
        """Those that have all the chosen bundled series, if it makes a difference."""
        ids = set(filter(snapshot.is_bundled, self.selection.refs))
        if not any(snapshot.manifest(snapshot.LATEST)[key]["as_of"] == snapshot.LATEST for key in ids):
            return []
        return [date for date in snapshot.SNAPSHOTS if ids <= snapshot.manifest(date).keys()]

    def _slowest(self) -> tuple[str, float]:
        """The lowest of the series' own frequencies, and its days a period: none if they are undated or missing."""
        try:
            indexes = [source.series.index for source in self.visitor.joined(self.selection).sources]
        except DataError:
            return "", math.inf
        if any(periods.frequency(index) == "undated" for index in indexes):
            return "", math.inf
        slowest = max(indexes, key=periods.length)
        return periods.frequency(slowest), periods.length(slowest)

    def _frequency_matters(self) -> bool:
        """Whether its menu deserves a place outside the expander."""
        return bool(self.selection.frequency) or self._slowest()[1] < 28

    def _frequency(self) -> None:
        (slowest, length), chosen = self._slowest(), self.selection.frequency
        lower = [name for name, days in zip(FREQUENCIES, (7, 30, 91, 365), strict=True) if days > length]
        offered = ["", *(name for name in FREQUENCIES if name in lower or name == chosen)]
        st.selectbox(
            "Frequency",
            format_func=lambda name: name.title() or (f"As the data ({slowest})" if slowest else "As the data"),
            help="A lower frequency takes each period's mean, unless you choose otherwise under the transforms.",
            **bound("frequency", chosen, lambda value: self.change(frequency=value), among=offered),
        )

    def _sample(self) -> None:
        selection = self.selection
        try:
            index = self.visitor.joined(selection).frame.index
            first = index.searchsorted(periods.parse_bound(selection.start, index, "start")) if selection.start else 0
            last = len(index) - 1
            if selection.end:
                last = index.searchsorted(periods.parse_bound(selection.end, index, "end"), "right") - 1
        except DataError:
            return  # `load` reports it in the page's body.
        if len(index) < 2 or first > last:
            return
        stops = np.union1d(np.arange(0, len(index), len(index) // _STOPS + 1), [first, last, len(index) - 1])
        labels = periods.labels(index[stops])

        def move(ends: tuple[str, str]) -> None:
            self.change(start="" if ends[0] == labels[0] else ends[0], end="" if ends[1] == labels[-1] else ends[1])

        ends = tuple(periods.labels(index[[first, last]]))
        options = bound(f"sample.{labels[0]}.{labels[-1]}", ends, move)
        st.select_slider("Sample", labels, **options)

    def _details(self) -> None:
        selection = self.selection
        for position, pick in enumerate(selection.picks):
            options = bound(
                f"transform.{position}", pick.transform, partial(self.transform, position), among=transforms.LABELS
            )
            label = plain(self.visitor.describe(pick.ref))
            st.selectbox(label, format_func=transforms.LABELS.__getitem__, **options)
        for column, key in zip(st.columns(2), ("start", "end"), strict=True):
            options = bound(key, getattr(selection, key), lambda value, key=key: self.change(**{key: value.strip()}))  # type: ignore[misc]
            column.text_input(key.title(), max_chars=40, placeholder="1960Q1", **options)
        if not self._frequency_matters():
            self._frequency()
        st.selectbox(
            "Lower a frequency by",
            format_func=_AGGREGATES.__getitem__,
            help="How a faster series gives one value for each period. Incomplete periods are left out.",
            **bound("aggregate", selection.aggregate, lambda value: self.change(aggregate=value), among=_AGGREGATES),
        )
        options = bound("gaps", selection.gaps, lambda value: self.change(gaps=value), among=_GAPS)
        st.selectbox("At a gap", format_func=_GAPS.__getitem__, **options)
        if len(dates := self._snapshots()) > 1:
            hint = "All bundled series come from one snapshot, since real series and indices are rebased between them."
            options = bound("snapshot", selection.snapshot, self.use_snapshot, among=dates)
            st.selectbox("Bundled data as of", help=hint, **options)
