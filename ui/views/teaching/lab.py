"""The free lab: any scenario, every test, on one draw or many."""

from functools import partial

import streamlit as st

from core import teaching
from core.covariability._estimate import every_pair
from core.figures import _teaching as figures
from core.figures.comparison import rejection_rates
from core.figures.verdict import deviations
from core.registry import PAGES
from core.reports.blocks import Table
from core.teaching._problems import tested
from core.teaching._regression import regress
from core.teaching._steps import design_of

from ...exports import export_tab
from ...jobs import work
from ...layout import render
from ...layout.escape import plain
from ...settings.controls import Controls


def design_controls(controls: Controls, *, without: str = "") -> None:
    keys = ["scenario", "n", "persistence", "noise", "c", "seed"]
    if controls["scenario"] != "near-unit":
        keys.remove("c")
    controls.show(*(key for key in keys if key != without))


def offer_data(problem: teaching.Problem) -> None:
    """A simulated pair as a file, and as a link to the other pages."""
    with st.container(horizontal=True, vertical_alignment="center"):
        export_tab.download("Simulated data (CSV)", partial(problem.csv), "simulated.csv", "text/csv")
        st.markdown(f"[Open them on the {PAGES['compare'].title} page]({problem.link()})")


def one_draw(controls: Controls) -> None:
    problem = teaching.Problem(_design(controls), controls["seed"])
    data = problem.data
    render.blocks([figures.series(data, "Simulated data"), figures.fitted_line(data, regress(data).residual)], "draw")
    offer_data(problem)
    st.markdown(f"**Do the long swings go together?** {plain(every_pair(data).sentence)}")
    if found := work.result(("lab", problem), partial(tested, problem), "Running the tests"):
        verdict, sentence, table = found
        st.markdown(f"**Does the gap close?** {plain(sentence)}")
        render.table(table, "Each test on this draw")
        render.blocks([deviations(verdict)], "verdict")


def many_draws(controls: Controls) -> None:
    design, seed = _design(controls), controls["seed"]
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


def _design(controls: Controls) -> teaching.Design:
    with st.sidebar:
        design_controls(controls)
    render.finding(f"The truth: {teaching.SCENARIOS[controls['scenario']].truth}")
    return design_of(controls.values)
