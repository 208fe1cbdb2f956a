"""The form that makes one series of two, such as a spread, a real rate or a real wage."""

import streamlit as st

from core.data import transforms
from core.data._combination import OPERATORS
from core.data.catalog import describe
from core.data.selection import Pick

from .choice import Choice


def show(choice: Choice) -> None:
    box = st.popover("Combine", icon=":material/calculate:", type="tertiary", key="combiner", on_change="rerun")
    if not box.open:
        return
    chosen = [pick for pick in choice.selection.picks if not pick.parts]
    options = list(dict.fromkeys([*(pick.ref for pick in chosen), *choice.visitor.catalog.refs()]))
    with box, st.form("combine", border=False, width=440):
        _part(0, "First series", options, chosen)
        st.segmented_control(
            "Operation",
            OPERATORS,
            default="-",
            required=True,
            format_func=lambda operator: OPERATORS[operator][1].capitalize(),
            label_visibility="collapsed",
            key="combine.operator",
        )
        _part(1, "Second series", options, chosen)
        st.text_input("Name", placeholder="Optional, such as Real rate", max_chars=60, key="combine.name")
        st.form_submit_button("Make this series", type="primary", on_click=_make, args=(choice,))


def _part(position: int, label: str, options: list[str], chosen: list[Pick]) -> None:
    pick = chosen[position] if position < len(chosen) else Pick(options[position])
    series, transform = st.columns([5, 3], vertical_alignment="bottom")
    series.selectbox(label, options, options.index(pick.ref), describe, key=f"combine.ref.{position}")
    transform.selectbox(
        f"{label} as",
        transforms.LABELS,
        list(transforms.LABELS).index(pick.transform),
        transforms.LABELS.__getitem__,
        label_visibility="collapsed",
        key=f"combine.transform.{position}",
    )


def _make(choice: Choice) -> None:
    state = st.session_state
    left, right = (Pick(state[f"combine.ref.{side}"], state[f"combine.transform.{side}"]) for side in (0, 1))
    choice.combine(Pick.combining(left, state["combine.operator"], right, state["combine.name"].strip()))
    state["combiner"], state["by_widget"] = False, True
