"""A guided lesson: its steps as tabs, and in each one task, one control and what the control changes."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from core import links, teaching
from core.data.selection import Selection
from core.figures._teaching import HEIGHT
from core.registry import PAGES
from core.reports._lessons import Scene
from core.teaching import LESSONS, Lesson
from core.teaching._steps import Step

from ...jobs import work
from ...layout import render, tabs
from ...layout.escape import plain
from ...layout.menu import script_of
from ...selection import data_view
from ...settings.controls import Controls, with_folded
from . import lab

_ARROW = ":material/arrow_forward:"


class _PendingError(Exception):
    """A worker has the step's slow result in hand, and the page will be drawn again."""


def go_to(controls: Controls, lesson: str, step: int = 1) -> None:
    """A step's words hold at its own settings, so earlier changes are dropped."""
    controls.chosen, controls.tab = {"lesson": lesson, "step": step}, ""


def overview(controls: Controls) -> None:
    render.finding("Each step has one thing to do, and each lesson ends on real series. Start with the first.")
    for number, (key, lesson) in enumerate(LESSONS.items(), 1):
        with st.container(horizontal=True, vertical_alignment="center"):
            label = f"{number}\\. {plain(lesson.title)}"
            st.button(label, on_click=go_to, args=(controls, key), width=340)
            st.caption(" · ".join(step.title for step in lesson.plan))


def show(controls: Controls) -> None:
    key = controls["lesson"]
    lesson = LESSONS[key]
    if controls.tab:  # Released links name the tab "Many draws".
        titles = [step.title for step in lesson.plan]
        controls.chosen.setdefault("step", titles.index(controls.tab) + 1 if controls.tab in titles else 1)
        controls.tab = ""
    number = min(controls["step"], len(lesson.plan))
    step = lesson.plan[number - 1]
    _fit_controls(controls, lesson, step)
    names = [f"{i}. {each.title}" for i, each in enumerate(lesson.plan, 1)]
    _heading(controls, key, number)
    tabs.show(names, names[number - 1], "teaching.steps", lambda name: go_to(controls, key, names.index(name) + 1))
    words, control = st.container(border=True).columns([3, 1], vertical_alignment="center")
    words.markdown(f"{step.task}\n\n*What you should see.* {step.outcome}")
    with control:
        _control(controls, step)
    scene = Scene(step, controls.values, partial(_in_worker, (key, number, *controls.values.values())))
    if not step.cases:
        with st.sidebar:
            others = partial(lab.design_controls, controls, without=step.control)
            with_folded("Change the simulation", "teaching.design", others)
    if controls.query().keys() - {"lesson", "step", step.control}:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption("The words above describe other settings than these.", width="content")
            st.button("Restore the step's settings", on_click=go_to, args=(controls, key, number), type="tertiary")
    _result(scene)
    if number == len(lesson.plan):
        _conclusion(lesson, scene)
    if scene.real and scene.selection:
        data_view.credit(scene.real, scene.selection)
    else:
        st.caption(plain(f"Simulated data. The truth: {teaching.SCENARIOS[controls['scenario']].truth}"))
        if step.view != "rates":
            lab.offer_data(teaching.Problem(scene.design, controls["seed"]))


def _heading(controls: Controls, key: str, number: int) -> None:
    """The way on is at the top, so that the next step opens without scrolling."""
    place, lesson = list(LESSONS).index(key) + 1, LESSONS[key]
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**Lesson {place}. {plain(lesson.title)}**", width="stretch")
        if number < len(lesson.plan):
            st.button("Next step", on_click=go_to, args=(controls, key, number + 1), icon=_ARROW)
        elif place < len(LESSONS):
            st.button("Next lesson", on_click=go_to, args=(controls, list(LESSONS)[place]), icon=_ARROW)


def _fit_controls(controls: Controls, lesson: Lesson, step: Step) -> None:
    controls.use_defaults(lesson.values(step))
    cases = replace(controls.specs["case"], choices=dict(enumerate(step.cases or [""])))
    controls.specs = {**controls.specs, "case": cases}


def _control(controls: Controls, step: Step) -> None:
    if step.control == "seed":
        seed = (controls["seed"] + 1) % 1_000_000
        st.button("Draw again", on_click=controls.update, args=({"seed": seed},), type="primary")
    else:
        controls.show(step.control)


def _in_worker(key: tuple[Any, ...], call: Callable[[], Any]) -> Any:
    if (result := work.result(("lesson", *key), call, "Computing")) is None:
        raise _PendingError
    return result


def _result(scene: Scene) -> None:
    try:
        numbers, blocks = scene.shown()
    except _PendingError:
        st.space(HEIGHT)
        return
    for block in blocks:
        if isinstance(block, go.Figure):
            block.layout["height"] = HEIGHT
    render.key_numbers(numbers)
    render.blocks(blocks, f"lesson.{scene.step.view}")


def _conclusion(lesson: Lesson, scene: Scene) -> None:
    render.finding(lesson.moral)
    query: dict[str, Any] = links.link_query(lesson.further)
    if not query and scene.selection:
        query = links.selection_query(scene.selection, Selection(()))
    label = f"Go on with these series: {PAGES[lesson.further.page].title}"
    st.page_link(script_of(lesson.further.page), label=label, icon=_ARROW, query_params=query)
