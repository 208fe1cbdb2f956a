import json
import re
from pathlib import Path

import pytest
import streamlit as st
from streamlit.components.v2.component_manager import BidiComponentManager
from streamlit.testing.v1 import AppTest

from tests.live_slider import live_sliders
from ui.layout.frame import UNEXPECTED
from ui.layout.menu import script_of
from ui.views import verdict_line


class App(AppTest):
    def check(self):
        """Rerun, and fail on an exception or on the message that stands in for one."""
        self.run()
        assert not self.exception, self.exception
        assert UNEXPECTED not in [error.value for error in self.error], dict(self.query_params)
        return self

    @property
    def words(self):
        shown = [*self.markdown, *self.error, *self.warning, *self.info, *self.caption]
        return " ".join(element.value for element in shown).replace("\\", "").replace("\u2060", "")

    @property
    def numbers(self):
        """Each key number's label, with its value and any published one."""
        shown = "".join(element.proto.body for element in self.get("html"))
        return {label: value.replace("<small>", " ") for label, value in re.findall("<dt>(.*?)</dt><dd>(.*?)</", shown)}

    @property
    def tab_names(self):
        rows = [element.proto.json for element in self.get("bidi_component") if element.proto.component_name == "tabs"]
        return json.loads(rows[0])["names"] if rows else []

    def named(self, kind, label):
        widgets = [*getattr(self, kind), *(live_sliders(self) if kind == "slider" else [])]
        (widget,) = (w for w in widgets if w.label.replace("\\", "").startswith(label))
        return widget


@pytest.fixture
def visit(monkeypatch):
    """Open a page by a link in a new session."""
    # Each new AppTest would scan every installed package for components, which takes longer than the page.
    monkeypatch.setattr(BidiComponentManager, "discover_and_register_components", lambda *_, **__: None)
    # These tests look at what a page does, which few draws show as well as many.
    monkeypatch.setattr("core.classic._ardl.DRAWS", 200)
    monkeypatch.setattr("core.correction._projections.DRAWS", 39)
    monkeypatch.setattr("core.correction._system.draws_for", lambda length: 39)
    # With no workers a page computes its own jobs. A verdict that only fills the line would double most tests' time.
    verdict = verdict_line.verdict

    def unless_only_for_the_line(report, memo):
        if report.shows_verdict and not (report.needs_verdict or report.verdict_is_ready):
            st.caption("Testing the gap…")
            return None
        return verdict(report, memo)

    monkeypatch.setattr(verdict_line, "verdict", unless_only_for_the_line)

    def open_page(page, **query):
        app = App(str(Path(__file__).parents[2] / "app.py"), default_timeout=120)
        app.switch_page(script_of(page))
        app.query_params.update({key: value if isinstance(value, list) else str(value) for key, value in query.items()})
        return app.check()

    return open_page
