"""Problem sets for a class, and "guess, then reveal" for one student. Nothing is stored: a number stands for a set."""

from functools import partial

import pandas as pd
import streamlit as st

from core import teaching
from core.export import tables
from core.figures import _teaching as figures
from core.registry import PAGES
from core.settings import Setting
from core.teaching._problems import GAPS, MAX_NUMBER, MAX_STUDENTS, USUAL_SCENARIOS, fresh_number
from core.teaching._regression import regress

from ...exports import export_tab
from ...jobs import work
from ...layout import render
from ...layout.escape import plain
from ...settings.controls import Controls, bound
from . import lab

SETTINGS = (
    Setting("scenarios", "Scenarios", ",".join(USUAL_SCENARIOS), "Each is dealt about equally often."),
    Setting("students", "Students", 30, "Each gets a different pair of series.", 1, MAX_STUDENTS),
    Setting("set", "Set number", 0, "The same number and settings give the same set again.", 0, MAX_NUMBER),
    Setting("guess", "Case", 0, "The case to guess.", 0, MAX_NUMBER),
)
_MARKS = {True: "✓", False: "✗"}


def problem_sets(controls: Controls) -> None:
    number = _own_number(controls, "set")
    titles = {key: scenario.title for key, scenario in teaching.SCENARIOS.items()}
    chosen = [key.strip() for key in controls["scenarios"].split(",") if key.strip()]
    with st.sidebar:
        controls.show("n", "persistence", "noise")
    known = [key for key in dict.fromkeys(chosen) if key in titles]
    options = bound(
        "teaching.scenarios", known, lambda keys: controls.update({"scenarios": ",".join(keys)}), argument="default"
    )
    st.multiselect("Scenarios", titles, format_func=titles.__getitem__, wrap=True, **options)
    controls.row("students", "set")
    design = {key: round(controls[key], 2) for key in ("n", "persistence", "noise")}
    problems = teaching.problem_set(controls["students"], chosen, number=number, **design)
    address = (st.context.url or "").removesuffix("/").removesuffix(PAGES["teaching"].path)
    st.caption("Nothing is stored. Bookmark this page to get the set back, and keep its address from the students.")
    with st.container(horizontal=True):
        files = partial(problems.files, address)
        export_tab.download("Links and a CSV for each student (zip)", files, "problem-set.zip", "application/zip")
        button = st.container(horizontal=True, width="content")
    settings = (address, *problems.problems.values())
    key = work.on_request("answer-key", "Make the answer key", settings, partial(problems.key, address), place=button)
    if key is not None:
        with button:
            export_tab.download("Answer key (CSV)", partial(_for_spreadsheets, key), "answer-key.csv", "text/csv")
        wrong = key.filter(like="right?").eq("wrong").any(axis=1).sum()
        st.caption(f"Tests can be wrong: here they mislead {wrong} of {len(key)} students. Mark their reasoning.")
        render.table(key.filter(regex="Scenario|found|right"), "Answer key. The file also spells out the truth")
    with st.container(height=300, border=False):
        render.table(problems.links(address), "The students' links")


def guess(controls: Controls) -> None:
    number = _own_number(controls, "guess")
    (problem,) = teaching.problem_set(1, number=number).problems.values()
    data, facts = problem.data, teaching.SCENARIOS[problem.design.scenario]
    render.blocks([figures.series(data, "Simulated data"), figures.gap(regress(data).residual)], "guess")
    with st.container(horizontal=True, gap="large"):
        swings = st.radio("Do the long swings go together?", ["Yes", "No"], index=None, key=f"swings.{number}")
        gap = st.radio("Does the gap close?", GAPS.values(), index=None, key=f"gap.{number}")
        with st.container():
            lab.offer_data(problem)
            with st.container(horizontal=True):
                if st.button("Reveal", type="primary", disabled=not (swings and gap)):
                    st.session_state["revealed"] = number
                st.button("Another case", on_click=controls.update, args=({"guess": 0},))
            truth = st.container()
    if st.session_state.get("revealed") != number:
        return
    answers = ["Yes" if facts.related else "No", GAPS[facts.gap]]
    marks = [_MARKS[guessed == true] for guessed, true in zip((swings, gap), answers, strict=True)]
    truth.markdown(f"**{facts.title}.** {plain(problem.truth)} Swings {marks[0]}, gap {marks[1]}.")
    if found := work.result(("solved", problem), problem.solved, "Working out the answer"):
        rows = {
            "You said": [f"{mark} {guessed}" for mark, guessed in zip(marks, (swings, gap), strict=True)],
            "The truth": answers,
            "The tests say": [found["Swings, as found"], found["Gap, in full"]],
        }
        render.table(pd.DataFrame(rows, pd.Index(["Swings", "Gap"], name="Question")))


def _own_number(controls: Controls, key: str) -> int:
    """Drawn afresh until there is one. A fixed default would let any student make the same key."""
    if not controls[key]:
        controls.update({key: fresh_number()})
    return controls[key]


def _for_spreadsheets(key: pd.DataFrame) -> bytes:
    """Excel reads a CSV as UTF-8 only if it starts with a byte-order mark."""
    return tables.to_csv(key).encode("utf-8-sig")
