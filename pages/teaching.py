"""Guided lessons, simulated data whose truth is known, and problem sets."""

import streamlit as st

from core import teaching
from core.settings import Setting
from core.teaching._steps import DESIGN
from core.teaching._steps import SETTINGS as STEP_SETTINGS
from ui.layout import frame
from ui.settings import address
from ui.settings.controls import bound, linked_controls
from ui.views.teaching import lab, lesson, problems

LESSONS = {"none": "All lessons, and the lab"} | {
    key: f"{i}. {each.menu}" for i, (key, each) in enumerate(teaching.LESSONS.items(), 1)
}
SETTINGS = (
    Setting("lesson", "Guided lesson", "none", "Each lesson is also a link.", choices=LESSONS),
    Setting("step", "Step", 1, "The lesson's step.", 1, max(len(each.plan) for each in teaching.LESSONS.values())),
    *STEP_SETTINGS,
    *problems.SETTINGS,
)
TABS = {
    "Lessons": lesson.overview,
    "One draw": lab.one_draw,
    "Many draws": lab.many_draws,
    "Guess, then reveal": problems.guess,
    "Problem sets": problems.problem_sets,
}

with frame.page("teaching"):
    controls = linked_controls("teaching", SETTINGS)
    options = bound("lesson", controls["lesson"], lambda key: lesson.go_to(controls, key), among=LESSONS)
    st.sidebar.radio("Guided lesson", format_func=lambda key: LESSONS[key].replace(".", "\\."), **options)
    with frame.contained():
        if controls["lesson"] in teaching.LESSONS:
            lesson.show(controls)
        else:
            # Released links to the lab name no tab.
            if st.session_state["arrived"] and not controls.tab and controls.chosen.keys() & {*DESIGN, "seed"}:
                controls.tab = "One draw"
            name, tab = controls.tabs(TABS)
            with tab:
                TABS[name](controls)
    address.write(controls.query())
