"""Write the tutorial's notebook and pictures from docs/tutorial.md, and the README's screenshot.

Run ``python -m scripts.tutorial``. The screenshot needs Chromium.
"""

import json
import re
from pathlib import Path
from typing import Any

import core
from core.data.snapshot import LATEST
from core.export.images import to_image

DOCS = Path(__file__).resolve().parents[1] / "docs"


def notebook() -> dict[str, Any]:
    """The page's text and code as cells. Printed output and pictures are left to the code."""
    page = (DOCS / "tutorial.md").read_text(encoding="utf-8").replace(" It is also a [notebook](tutorial.ipynb).", "")
    page = re.sub(r"^```text\n.*?^```\n\n|^!\[[^\n]*\n\n", "", page, flags=re.MULTILINE | re.DOTALL)
    cells: list[dict[str, Any]] = []
    for number, part in enumerate(re.split(r"^```(?:python)?\n", page, flags=re.MULTILINE)):
        kind: dict[str, Any] = (
            {"cell_type": "code", "execution_count": None, "outputs": []} if number % 2 else {"cell_type": "markdown"}
        )
        cells.append({**kind, "id": f"cell-{number}", "metadata": {}, "source": part.strip().splitlines(keepends=True)})
    kernel = {"display_name": "Python 3", "language": "python", "name": "python3"}
    return {"cells": cells, "metadata": {"kernelspec": kernel}, "nbformat": 4, "nbformat_minor": 5}


def screenshot() -> None:
    from . import harness

    with harness.serve() as server, harness.chromium() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.goto(f"{server.url}compare?series=GS10&series=TB3MS&name=10-year+yield&name=T-bill+rate&snapshot={LATEST}")
        harness.settle(page)
        page.locator(".lrl-chart .scatterlayer:has(.trace)").nth(1).wait_for()
        page.screenshot(path=DOCS / "screenshot.png")


def main() -> None:
    (DOCS / "tutorial.ipynb").write_text(json.dumps(notebook(), indent=1, ensure_ascii=False) + "\n", encoding="utf-8")
    data = core.dataset("GS10", "TB3MS", snapshot="latest")
    for name, result in {"swings": core.long_run_correlation(data), "gap": core.verdict(data).model}.items():
        assert result is not None
        (DOCS / f"tutorial-{name}.png").write_bytes(to_image(result.plot(), "png", data.attrs["source"]))
    screenshot()


if __name__ == "__main__":
    main()
