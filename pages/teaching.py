"""Simulated data whose truth is known, and guided lessons."""

import streamlit as st

from core import additive, judgement, links, teaching
from core.cotrending import var_response
from core.data.align import assemble
from core.examples import EXAMPLES
from core.figures import chart
from core.figures.comparison import rejection_rates
from core.figures.cotrending import responses
from core.figures.verdict import deviations
from core.registry import PAGES
from core.reports.blocks import Table
from core.settings import SEED, Setting
from ui.exports import export_tab
from ui.jobs import work
from ui.layout import frame, render
from ui.layout.escape import plain
from ui.layout.menu import script_of
from ui.selection import data_view
from ui.settings import address
from ui.settings.controls import bound, linked_controls

LESSONS = {"none": "No lesson"} | {
    key: f"{i}. {lesson.menu}" for i, (key, lesson) in enumerate(teaching.LESSONS.items(), 1)
}
SCENARIOS = {key: scenario.title for key, scenario in teaching.SCENARIOS.items()}
SETTINGS = (
    Setting("lesson", "Guided lesson", "none", "Each lesson is also a link.", choices=LESSONS),
    Setting("scenario", "Scenario", "walks", "How the two series are generated.", choices=SCENARIOS),
    Setting("n", "Sample size", 200, "Observations in each draw.", 50, 1000, 10),
    Setting("persistence", "Persistence of the noise", 0.5, "Its AR(1) coefficient.", 0, 0.99, 0.01),
    Setting("noise", "Size of the noise", 1.0, "Its standard deviation. A step of the walk has 1.", 0.1, 5, 0.1),
    Setting("c", "c (distance from a unit root)", 15, "The root of x is 1 − c/n.", 0, 40),
    SEED,
    Setting("draws", "Draws", 100, "More draws narrow the error bars.", choices={n: str(n) for n in (100, 200, 400)}),
    Setting("polynomials", "Time polynomials", 20, "More of them absorb a wigglier trend.", 1, 40),
)


def open_lesson(key: str) -> None:
    controls.chosen, controls.tab = {"lesson": key}, ""


def guide(lesson: teaching.Lesson) -> None:
    with st.container(border=True):
        st.markdown(f"**{lesson.title}**\n" + "".join(f"\n{i}. {step}" for i, step in enumerate(lesson.steps, 1)))
        with st.expander("What it shows"):
            st.markdown(lesson.moral)
            label, query = f"Go on to: {PAGES[lesson.further.page].title}", links.link_query(lesson.further)
            st.page_link(script_of(lesson.further.page), label=label, query_params=query or None)


def price_puzzle() -> None:
    with st.sidebar:
        controls.show("polynomials")
    selection = EXAMPLES["funds-rate"].selection
    data = assemble(selection)
    fits = [var_response(data.frame.iloc[:, ::-1], polynomials=count) for count in (0, controls["polynomials"])]
    render.blocks(responses(*fits, unit="Months"), "puzzle")
    data_view.credit(data, selection)


def simulation() -> None:
    with st.sidebar:
        controls.show("scenario", "n", "persistence", "noise", *["c"] * (controls["scenario"] == "near-unit"), "seed")
    design = teaching.Design(**{key: controls[key] for key in ("scenario", "n", "persistence", "noise", "c")})
    render.finding(f"The truth: {teaching.SCENARIOS[design.scenario].truth}")
    name, tab = controls.tabs(["One draw", "Many draws"])
    with tab:
        (one_draw if name == "One draw" else many_draws)(design, controls["seed"])


def one_draw(design: teaching.Design, seed: int) -> None:
    data = teaching.simulate(design, seed)
    y, x = (data[name] for name in data)
    render.blocks(
        [
            chart.chart(chart.lines(data), title="Simulated data", x="Period", height=280),
            chart.chart([chart.points(x, y, size=5)], title="y against x", x=str(x.name), y=str(y.name), height=280),
        ],
        "draw",
    )
    additive.warm_up()
    found = None
    with frame.contained(), st.spinner("Working out the verdict"):
        found = judgement.verdict(data, seed=seed)
        st.markdown(f"**Verdict: {found.label.lower()}.** {plain(found.sentence)}")
        render.blocks([deviations(found)], "verdict")
    with st.spinner("Running the tests"):
        verdicts = teaching.verdicts(design, seed, found=found)
    render.table(verdicts, "Each test on this draw")


def many_draws(design: teaching.Design, seed: int) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        controls.show("draws")
        button = st.container(width="content")
    draws = controls["draws"]
    rates = work.on_request(
        "teaching",
        "Count the rejections",
        (design, seed, draws),
        lambda progress: teaching.rejection_rates(design, draws=draws, seed=seed, progress=progress),
        place=button,
    )
    if rates is not None:
        table = Table("Rejection rates on simulated data", rates)
        render.blocks([rejection_rates(rates), table], "rates")
        export_tab.table_files(table, "rates")


with frame.page("teaching"):
    st.caption("See when a test is right, and when it is fooled.")
    controls = linked_controls("teaching", SETTINGS)
    lesson = teaching.LESSONS.get(controls["lesson"])
    controls.use_defaults(lesson.settings if lesson else {})
    options = bound("lesson", controls["lesson"], open_lesson)
    st.sidebar.selectbox("Guided lesson", LESSONS, format_func=LESSONS.__getitem__, **options)
    if lesson:
        guide(lesson)
    else:
        shortcuts = [f"[{plain(lesson.title)}](teaching?lesson={key})" for key, lesson in teaching.LESSONS.items()]
        st.caption("Lessons: " + " · ".join(shortcuts))
    if lesson and not lesson.settings:
        price_puzzle()
    else:
        simulation()
    address.write(controls.query())
