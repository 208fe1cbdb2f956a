"""The data picker that every page shares: a source, the series, their transforms and the sample."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import streamlit as st

from core import links, periods
from core.data import transforms
from core.data.align import Dataset
from core.data.catalog import MissingFileError, describe, file_of
from core.data.fred import FredError
from core.data.selection import MAX_PICKS, Pick, Selection
from core.errors import DataError, GapError
from core.examples import EXAMPLES
from core.reports.memo import Memo

from . import fred_panel, uploads
from .controls import bound, with_folded
from .escape import plain
from .visitor import Visitor

_SOURCES = {"example": "Example", "snapshot": "Snapshot", "fred": "FRED", "upload": "Upload"}
_AGGREGATES = {"mean": "Mean", "last": "Last value", "sum": "Sum"}
_GAPS = {"refuse": "Stop and ask", "interpolate": "Interpolate", "longest": "Use the longest unbroken stretch"}
#: The sample slider has at most about this many stops; exact dates can be typed.
_STOPS = 1400


@dataclass
class Picker:
    """The picker on one page. `offered` lists its examples, the default first."""

    page: str
    offered: Sequence[str]

    def __post_init__(self) -> None:
        self.visitor = Visitor.current()
        if self.page not in self.visitor.examples:
            self.open_example(self.offered[0])

    @property
    def example(self) -> str:
        """The example in use, or "" for the visitor's own series."""
        return self.visitor.examples[self.page][0] if self.visitor.source == "example" else ""

    @property
    def selection(self) -> Selection:
        return self.visitor.examples[self.page][1] if self.example else self.visitor.own

    @property
    def unaltered_example(self) -> str:
        return self.example if self.example and self.selection == EXAMPLES[self.example].selection else ""

    def open_example(self, key: str) -> None:
        self.visitor.examples[self.page] = (key, EXAMPLES[key].selection)

    def restore(self) -> None:
        """Back to the last example, as published."""
        self.visitor.source = "example"
        self.open_example(self.example)

    def change(self, **fields: object) -> None:
        changed = replace(self.selection, **fields)  # type: ignore[arg-type]
        if self.example:
            self.visitor.examples[self.page] = (self.example, changed)
        else:
            self.visitor.own, self.visitor.borrowed = changed, False

    def query(self) -> dict[str, list[str]]:
        if not self.example:
            return links.selection_query(self.selection, Selection(()))
        return {"example": [self.example]} | links.selection_query(self.selection, EXAMPLES[self.example].selection)

    def read(self, query: links.Query) -> list[str]:
        """Take the data from a link. Returns a sentence for each part that had to be ignored."""
        key = query.get("example", [self.offered[0]])[-1]
        problems = [] if key in self.offered else [f"This page has no example called '{key[:40]}'."]
        key = self.offered[0] if problems else key
        own = "series" in query and "example" not in query
        base = Selection(()) if own else EXAMPLES[key].selection
        selection, ignored = links.read_selection(query, base)
        for candidate in dict.fromkeys([selection, replace(selection, start=base.start, end=base.end)]):
            try:
                self.visitor.dataset(candidate)
            except (MissingFileError, FredError, GapError):
                pass  # The link is sound; the page explains what is needed.
            except DataError as error:
                ignored.append(str(error))
                continue
            break
        else:
            own, candidate = False, EXAMPLES[key].selection
        if own:
            self.visitor.own, self.visitor.borrowed = candidate, False
            self.visitor.source = _source_of(candidate)
        else:
            self.visitor.source, self.visitor.examples[self.page] = "example", (key, candidate)
        return list(dict.fromkeys(problems + ignored))

    def show(self, *, room: int = MAX_PICKS) -> None:
        """Draw the picker where it is called. A new upload fills at most `room` places."""
        visitor = self.visitor
        options = bound("source", visitor.source, self._switch)
        st.segmented_control(
            "Data", _SOURCES, format_func=_SOURCES.__getitem__, required=True, width="stretch", **options
        )
        if self.example:
            st.selectbox(
                "Example",
                self.offered,
                format_func=lambda key: EXAMPLES[key].title,
                label_visibility="collapsed",
                **bound(f"{self.page}.example", self.example, self.open_example),
            )
        else:
            if visitor.source == "fred":
                fred_panel.adder(visitor)
            if visitor.source == "upload":
                uploads.uploader(visitor, room)
            chosen = [pick.ref for pick in self.selection.picks]
            st.multiselect(
                "Series",
                list(dict.fromkeys([*visitor.catalog.refs(), *chosen])),
                format_func=describe,
                max_selections=MAX_PICKS,
                select_all=False,
                wrap=True,
                help="Bundled, downloaded and uploaded series mix freely. The first is the left-hand series.",
                **bound("series", chosen, visitor.choose),
            )
        self._sample()
        with_folded("Transforms and exact dates", "details", self._details)

    def load(self) -> tuple[Dataset, Memo]:
        """The chosen data. At a gap, the remedies are offered and the page stops."""
        if self.visitor.source == "upload":
            uploads.questions(self.visitor)
        try:
            dataset, memo = self.visitor.dataset(self.selection)
        except GapError as error:
            st.error(plain(error))
            with st.container(horizontal=True):
                for rule in ("interpolate", "longest"):
                    if rule != self.selection.gaps:
                        st.button(_GAPS[rule], on_click=self.change, kwargs={"gaps": rule})
            st.stop()
        for warning in dataset.warnings:
            st.warning(plain(warning))
        return dataset, memo

    def _switch(self, source: str) -> None:
        if self.example and self.visitor.borrowed:
            self.visitor.own = self.selection
        self.visitor.source = source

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
        st.select_slider("Sample", labels, value=(labels[0], labels[-1]), **options)

    def _details(self) -> None:
        selection = self.selection
        for position, pick in enumerate(selection.picks):

            def transform(value: str, position: int = position) -> None:
                picks = self.selection.picks
                self.change(picks=(*picks[:position], Pick(picks[position].ref, value), *picks[position + 1 :]))

            options = bound(f"transform.{position}", pick.transform, transform)
            st.selectbox(
                plain(describe(pick.ref)), transforms.LABELS, format_func=transforms.LABELS.__getitem__, **options
            )
        for column, key in zip(st.columns(2), ("start", "end"), strict=True):
            options = bound(key, getattr(selection, key), lambda value, key=key: self.change(**{key: value.strip()}))  # type: ignore[misc]
            column.text_input(key.title(), max_chars=40, placeholder="1960Q1", **options)
        st.selectbox(
            "Lower a frequency by",
            _AGGREGATES,
            format_func=_AGGREGATES.__getitem__,
            help="Mixed frequencies go to the lowest. Incomplete periods are left out.",
            **bound("aggregate", selection.aggregate, lambda value: self.change(aggregate=value)),
        )
        options = bound("gaps", selection.gaps, lambda value: self.change(gaps=value))
        st.selectbox("At a gap", _GAPS, format_func=_GAPS.__getitem__, **options)


def _source_of(selection: Selection) -> str:
    if any(file_of(pick.ref) is not None for pick in selection.picks):
        return "upload"
    return "fred" if any(pick.ref.startswith("fred:") for pick in selection.picks) else "snapshot"
