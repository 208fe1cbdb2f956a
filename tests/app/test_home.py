"""The home page, its pictures and ready questions, and the glossary."""

import json
import re
import subprocess
import sys

import pytest

from core import glossary
from core.data.advice import advise
from core.data.align import assemble
from core.questions import QUESTIONS, SETTINGS
from core.registry import METHODS
from core.reports import report_for
from scripts import glossary as manual
from scripts import home_pictures


def test_two_picked_series_lead_to_the_verdict(visit):
    app = visit("home")
    app.named("selectbox", "First series").set_value("GS10")
    app.named("button", "Get the answer").click()
    assert "Pick two different series" in app.check().words
    app.named("selectbox", "Second series").set_value("TB3MS")
    app.named("button", "Get the answer").click()
    assert app.check().title[0].value == METHODS["compare"].title and "3-month T-bill rate" in app.words


def test_an_unusable_file_or_id_keeps_the_visitor_at_home_with_the_reason(visit):
    app = visit("home")
    app.file_uploader[0].upload("notes.txt", b"no table here", "text/plain")
    assert "notes.txt" in app.check().error[0].value.replace("\\", "")
    app.file_uploader[0].upload("one.csv", b"year,wheat\n2000,1.5\n2001,2.5\n2002,4.5\n", "text/csv")
    assert "That is one series" in app.check().words
    assert app.named("selectbox", "First series").value == "file:one.csv#wheat"
    app.named("text_input", "Or type").set_value("GDP, NOPE")
    app.named("button", "Fetch").click()
    assert "NOPE is in neither" in app.check().words and app.title[0].value == "Long Run Lab"


def test_home_imports_no_heavy_library():
    code = "import sys, ui.views.home; print([m for m in ('scipy', 'numba', 'matplotlib') if m in sys.modules])"
    root = home_pictures.STORE.parents[2]
    assert subprocess.check_output([sys.executable, "-c", code], cwd=root, text=True).strip() == "[]"


@pytest.mark.parametrize("question", QUESTIONS, ids=lambda question: question.title)
def test_a_ready_question_needs_no_remedy(question):
    data = assemble(question.selection)
    assert not data.warnings and not advise(question.selection, data)


def test_a_ready_question_has_the_settings_of_picked_series():
    fresh = {spec.key: [str(spec.fresh)] for spec in report_for("compare").settings if spec.fresh is not None}
    assert fresh == SETTINGS


@pytest.mark.parametrize("page", [page for page in METHODS if METHODS[page].paper])
def test_each_method_has_a_picture_of_its_own_figure(page):
    stored, drawn = json.loads(home_pictures.STORE.read_text(encoding="utf-8"))[page], home_pictures.picture(page)
    points = [[float(number) for number in re.findall(r"\d+\.\d\b", each.pop("svg"))] for each in (stored, drawn)]
    assert stored == drawn and points[0] == pytest.approx(points[1], abs=0.11), "python -m scripts.home_pictures"


def test_the_manuals_glossary_is_the_pages():
    assert manual.PAGE.read_text(encoding="utf-8") == manual.text(), "python -m scripts.glossary"


def test_each_pattern_finds_its_term_and_captures_nothing():
    """The browser tells terms apart by the number of the group that matched."""
    for term in glossary.TERMS:
        assert re.match(term.pattern, term.name) and not re.compile(term.pattern).groups
