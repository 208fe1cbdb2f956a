"""Streamlit's own command, with the warm-up beside it. `longrunlab` runs this file as a program."""

import sys
from pathlib import Path

if __name__ == "__main__":
    # Streamlit adds the same folder later, so the pages find the modules that were warmed.
    sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

    from streamlit.web.cli import main

    from ui.jobs import background, warm_up

    background.import_in_turn()
    warm_up.start()
    main(prog_name="streamlit")
