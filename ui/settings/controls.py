"""Widgets for `Setting`s. Their values live outside the widgets, so they survive a page switch or a closed tab."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core.errors import DataError
from core.reports.positions import LIVE
from core.settings import MAX_TEXT, Setting

from ..layout import tabs
from ..layout.escape import plain
from . import address, live

#: Saved links name tabs, so a tab's earlier name keeps opening it.
_RENAMED_TABS = {"Take away": "Export", "Slips": "Errata", "Verdicts": "All tests"}


def bound(
    key: str,
    value: Any,
    changed: Callable[[Any], object],
    *,
    among: Iterable[Any] | None = None,
    argument: str = "value",
) -> dict[str, Any]:
    """Widget arguments that show `value`, and hand a new value to `changed` before the page reruns.

    `among` are the options of a menu or radio. Any other widget takes its default as `argument`. That must be the
    value too: a widget that a busy browser builds only after a second rerun starts at its default, and reports it.
    """
    state = st.session_state
    # Another page's widget of the same key lends this one no value.
    if key not in state or state[key] != value or state.get(f"bound.{key}") != state["page"]:
        state[key], state[f"bound.{key}"] = value, state["page"]

    def on_change() -> None:
        nonlocal value  # An interrupted rerun leaves this function in place for the next change.
        # When reruns overlap, Streamlit may report a change that is none, or one to a widget that it has forgotten.
        new = state.get(key, value)
        state["by_widget"] = True
        if new != value:
            changed(value := new)

    if among is None:
        return {"key": key, "on_change": on_change, argument: value}
    options = list(among)
    place = None if value is None else options.index(value) if value in options else 0
    return {"key": key, "on_change": on_change, "options": options, "index": place}


def with_folded(label: str, key: str, draw: Callable[[], None]) -> None:
    """Widgets in an expander. They are drawn only while it is open, which keeps every rerun short."""
    box = st.expander(label, key=key, on_change="rerun")
    if box.open:
        with box:
            draw()


@dataclass
class Controls:
    """One page's settings in one session. Only values that the visitor chose are stored; the rest are defaults."""

    page: str
    specs: Mapping[str, Setting] = field(default_factory=dict)
    chosen: dict[str, Any] = field(default_factory=dict)
    tab: str = ""
    #: How the title starts of the table that a link points to.
    table: str = ""

    @classmethod
    def of(cls, page: str) -> "Controls":
        return st.session_state.setdefault(f"controls.{page}", cls(page))

    def __getitem__(self, key: str) -> Any:
        spec = self.specs[key]
        return spec.fit(self.chosen.get(key, spec.default))

    @property
    def values(self) -> dict[str, Any]:
        return {key: self[key] for key in self.specs}

    def read(self, query: Mapping[str, Sequence[str]]) -> list[str]:
        """Replace the settings by a link's. Returns a sentence for each parameter that had to be ignored."""
        self.chosen, problems = {}, []
        tab = query.get("tab", [""])[-1]
        self.tab = _RENAMED_TABS.get(tab, tab)
        self.table = query.get("table", [""])[-1][:MAX_TEXT]
        for key, texts in query.items():
            try:
                if key in self.specs:
                    self.chosen[key] = self.specs[key].parse(texts[-1])
                elif key not in ("tab", "table") and not key.startswith(("utm_", "embed")):
                    problems.append(f"There is no setting called '{key[:40]}'.")
            except DataError as error:
                problems.append(str(error))
        return problems

    def query(self) -> dict[str, list[str]]:
        changed = {key: [str(value)] for key, value in self.values.items() if value != self.specs[key].default}
        return changed | {key: [place] for key, place in (("tab", self.tab), ("table", self.table)) if place}

    def update(self, values: Mapping[str, Any]) -> None:
        self.chosen.update(values)

    def use_defaults(self, defaults: Mapping[str, Any]) -> None:
        self.specs = {key: replace(spec, default=defaults.get(key, spec.default)) for key, spec in self.specs.items()}

    def show(self, *keys: str) -> None:
        """A widget for each setting, one below the other."""
        for key in keys:
            if LIVE.get(self.page) == key:
                live.slider(self.page, self.specs[key], self[key], self.update)
            else:
                self._widget(self.specs[key])

    def row(self, *keys: str) -> None:
        """A widget for each setting, side by side."""
        for column, key in zip(st.columns(len(keys)), keys, strict=True):
            with column:
                self.show(key)

    def folded(self, label: str, *keys: str) -> None:
        with_folded(label, f"{self.page}.folded", lambda: self.show(*keys))

    def tabs(self, names: Iterable[str]) -> tuple[str, DeltaGenerator]:
        """Draw the tabs, and return the name and container of the open one. Nothing is computed for the others."""
        names = list(names)
        current = self.tab if self.tab in names else names[0]

        def switch(name: str) -> None:
            self.tab, self.table = "" if name == names[0] else name, ""

        self.tab = "" if current == names[0] else current
        tabs.show(names, current, f"{self.page}.tabs", switch)
        return current, st.container(key=f"panel.{names.index(current)}")

    def _widget(self, spec: Setting) -> None:
        label = plain(spec.label)
        options = partial(
            bound, f"{self.page}.{spec.key}", self[spec.key], lambda value: self.update({spec.key: value})
        )
        hint = plain(spec.help)
        if spec.choices:
            short = not spec.data_bound and len(spec.choices) <= 3 and sum(map(len, spec.choices.values())) < 28
            if short:
                st.segmented_control(
                    label, spec.choices, format_func=spec.shown, required=True, help=hint, **options(argument="default")
                )
            else:
                st.selectbox(label, format_func=spec.shown, help=hint, **options(among=spec.choices))
        elif spec.low is None or spec.high is None:
            st.text_input(label, max_chars=MAX_TEXT, help=hint, **options())
        else:
            low, high, step = (type(spec.default)(number) for number in (spec.low, spec.high, spec.step))
            # A slider cannot be aimed among thousands of steps, and needs two values to choose from.
            widget: Any = st.slider if 0 < (high - low) / step <= 2000 else st.number_input
            widget(label, min_value=low, max_value=high, step=step, help=hint, **options())


def linked_controls(page: str, settings: Iterable[Setting]) -> Controls:
    """The controls of a page without a data picker, set from the link that the visitor came by."""
    controls = Controls.of(page)
    controls.specs = {spec.key: spec for spec in settings}
    with st.container():
        if query := address.incoming():
            address.report_problems(controls.read(query))
    return controls
