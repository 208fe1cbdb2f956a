"""Imports and examples, prepared in the background from the server's start, so that a class need not wait for them."""

import gc
import logging
import os
import threading
import time
from importlib import import_module

from streamlit import runtime

from .background import courtesy

#: What every method page needs, in pieces small enough for a visitor's own imports to go between them.
_LIBRARIES = ("numpy", "pandas", "plotly.graph_objects", "ui.views.method")
DONE = "The examples are ready."


def start() -> None:
    """Return at once. LONGRUNLAB_WARM_UP=0 turns the warm-up off."""
    if os.environ.get("LONGRUNLAB_WARM_UP") != "0":
        threading.Thread(target=_run, name="longrunlab-warm-up", daemon=True).start()


def _run() -> None:
    while not runtime.exists() or runtime.get_instance().state == runtime.RuntimeState.INITIAL:
        time.sleep(0.05)
    give_way = courtesy(2)
    try:
        for name in _LIBRARIES:
            give_way()
            import_module(name)
        for step in import_module(".warm_examples", __package__).steps():
            give_way()
            step()
    except Exception:
        logging.getLogger("longrunlab").exception("The warm-up stopped. Pages compute what they need themselves.")
        return
    # The libraries' objects live for ever. Without this, each full collection would pause all visitors to scan them.
    gc.collect()
    gc.freeze()
    print(f"  {DONE}", flush=True)
