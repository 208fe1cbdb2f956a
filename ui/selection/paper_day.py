"""The offer to see an example on the data of its paper's day, from FRED's vintages."""

import streamlit as st

from core.data.fred import FredError
from core.errors import DataError
from core.examples import EXAMPLES, PAPER_DAYS, fetch_of_the_day, of_the_day

from .choice import Choice


def offer(choice: Choice) -> None:
    """A button, for a visitor with a key. If FRED lacks the vintage, the data stay and a notice says why."""
    key, visitor = choice.example, choice.visitor
    if key not in PAPER_DAYS:
        return
    if choice.selection == of_the_day(key):
        st.button("Bundled data", on_click=choice.open_example, args=(key,), icon=":material/undo:", type="tertiary")
    elif choice.selection == EXAMPLES[key].selection and _has_key(choice):
        hint = f"The same series as FRED knew them on {PAPER_DAYS[key]}, before later revisions."
        if st.button("Data of the paper's day", help=hint, icon=":material/history:", type="tertiary"):
            try:
                with st.spinner("Asking FRED"):
                    selection = fetch_of_the_day(key, visitor.catalog)
            except DataError as error:
                sentence = f"The bundled data stay. {error}"
            else:
                visitor.catalog_changed()
                choice.change(picks=selection.picks)
                sentence = (
                    f"These are the series as FRED knew them on {PAPER_DAYS[key]}. The paper does not date its data, "
                    "so they may not be quite the ones that it used."
                )
            visitor.tell(choice.selection, sentence)
            st.rerun()


def _has_key(choice: Choice) -> bool:
    try:
        return choice.visitor.catalog.client().has_key
    except FredError:
        return False  # The FRED panel says what is wrong with a malformed key.
