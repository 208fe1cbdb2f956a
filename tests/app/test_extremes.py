"""Every control at its extremes gives a result or a message, and never a traceback.

Each page's first example gets every control alone and three corners a tab. The others get one random corner a tab.
"""

import random

import pytest

from core.examples import EXAMPLES, example_frame
from core.registry import METHODS, PAGES
from core.reports import report_for
from core.teaching import SCENARIOS
from tests.live_slider import live_sliders

METHOD_PAGES = tuple(METHODS)
CASES = [(page, example) for page in METHOD_PAGES for example in report_for(page).examples()]
TYPED = ("", "0", "1, 1; 1", "1e99, 1e-99, 1", "b1 = b1 + 1", "nan", "<b>$x$</b>")


def corner(specs, choose):
    """Each setting at one of its ends."""
    ends = {
        key: list(spec.choices) if spec.choices else [type(spec.default)(end) for end in (spec.low, spec.high)]
        for key, spec in specs.items()
        if spec.choices or spec.low is not None
    }
    return {key: choose(values) for key, values in ends.items()}


def work_every_widget(app, rng):
    """Move each slider, number, menu and text box alone to each of its ends, and back."""
    kinds = ("slider", "select_slider", "number_input", "selectbox", "text_input")
    found = [(name, widget.key) for name in kinds for widget in getattr(app, name) if widget.key]
    for kind, key in found:
        if key.endswith(".example") or not (widget := find(app, kind, key)):
            continue
        start = widget.value
        for end in (0, -1):
            if widget := find(app, kind, key):
                move(widget, kind, end, rng)
                app.check()
        if widget := find(app, kind, key):
            widget.set_value(start)
            app.check()
    for slider in live_sliders(app):
        for end in (slider.min, slider.max, slider.value):
            slider.set_value(end)
            app.check()


def find(app, kind, key):
    return next((widget for widget in getattr(app, kind) if widget.key == key), None)


def move(widget, kind, end, rng):
    if kind in ("slider", "number_input"):
        widget.set_value(type(widget.value)((widget.min, widget.max or 1e9)[end]))
    elif kind == "text_input":
        widget.set_value(rng.choice(TYPED))
    elif kind == "selectbox":
        widget.select_index(end % len(widget.options))
    elif isinstance(widget.value, tuple):
        widget.set_range(widget.options[0], widget.options[end])
    else:
        widget.set_value(int(widget.options[end].replace("Supersmoother", "0")))


@pytest.mark.parametrize(("page", "example"), CASES)
def test_each_control_alone(visit, page, example):
    app = visit(page, example=example)
    about_the_series = ("Volatility shifts", "stationary") if page == "compare" else ()
    others = [warning for warning in app.warning if not any(words in warning.value for words in about_the_series)]
    assert not app.error and not others, "every example opens on settings that work"
    if example == report_for(page).examples()[0]:
        work_every_widget(app, random.Random(example))


@pytest.mark.parametrize(("page", "example"), CASES)
@pytest.mark.exhaustive
def test_all_controls_at_once_on_every_tab(visit, page, example):
    rng = random.Random(f"{page} {example}")
    specs = report_for(page).fitted_settings(example_frame(example), example)
    tabs = visit(page, example=example).tab_names
    first = example == report_for(page).examples()[0]
    own = tabs[: tabs.index("Data")]
    for tab in tabs if first else [own[0], *rng.sample(own[1:], 1)] if page == "error-correction" else own:
        for choose in (min, max, rng.choice) if first else (rng.choice,):
            app = visit(page, example=example, tab=tab, **corner(specs, choose))
            assert "could not be used" not in app.words


@pytest.mark.parametrize("page", METHOD_PAGES)
@pytest.mark.parametrize("length", [1, 12, 25, 45])
def test_the_shortest_samples_on_every_tab(visit, page, length):
    example = report_for(page).examples()[0]
    end = example_frame(example).index[length - 1]
    for tab in visit(page, example=example, end=end).tab_names:
        visit(page, example=example, end=end, tab=tab)


@pytest.mark.parametrize("scenario", SCENARIOS)
@pytest.mark.exhaustive
def test_teaching_corners(visit, scenario):
    rng = random.Random(scenario)
    ends = {"n": (50, 1000), "persistence": (0.0, 0.99), "noise": (0.1, 5.0), "c": (0, 40), "seed": (0, 999_999)}
    for choose in (min, max, rng.choice):
        app = visit("teaching", scenario=scenario, **{key: choose(pair) for key, pair in ends.items()})
        assert not app.error and not app.warning


@pytest.mark.parametrize(("B", "R", "q"), [(1, -0.95, 6), (30, 0.95, 24)])
def test_bounds_corners(visit, B, R, q):
    app = visit("bounds", B=B, R=R, q=q)
    app.named("button", "Compute").click()
    assert "LFST detects" in app.check().words


@pytest.mark.parametrize("page", [page for page in PAGES if page not in METHOD_PAGES])
@pytest.mark.exhaustive
def test_the_other_pages_on_every_tab(visit, page):
    for tab in visit(page).tab_names or [""]:
        work_every_widget(visit(page, tab=tab), random.Random(page))


def test_the_data_page_shows_every_example(visit):
    for example in EXAMPLES:
        assert "bundled snapshot" in visit("data", example=example).words
