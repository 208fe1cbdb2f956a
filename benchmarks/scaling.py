"""Time and memory from 500 to 100,000 rows, and sliders in Chromium on such files: python -m benchmarks.scaling"""

import time
import tracemalloc
from statistics import median

import numpy as np
import pandas as pd

from core import read_table
from core.data.align import assemble
from core.data.catalog import Catalog, file_ref
from core.data.selection import Pick, Selection
from core.reports import report_for
from core.reports.blocks import guarded
from scripts.harness import chromium, serve, settle

from .dashboard import SLIDERS, move_slider, open_page, withhold_positions

SIZES = (500, 5000, 100_000)


def simulated_file(rows: int) -> bytes:
    """Two cointegrated daily series."""
    rng = np.random.default_rng(0)
    values = rng.standard_normal((rows, 1)).cumsum(axis=0) + rng.standard_normal((rows, 2))
    return pd.DataFrame(values, pd.period_range("1750-01-01", periods=rows, name="date"), ["a", "b"]).to_csv().encode()


def analyse(page: str, content: bytes) -> None:
    """Read the file, align it, and compute the finding and the first tab. Hallman's bootstrap has 99 samples."""
    catalog = Catalog(files={"file": read_table(content)})
    data = assemble(Selection(tuple(Pick(file_ref("file", name)) for name in "ab")), catalog.resolve)
    report = report_for(page)(data, {"replications": 99} if page == "transformed" else {})
    report.finding()
    list(guarded(next(iter(report.sections().values()))))


def cost(page: str, content: bytes) -> str:
    start = time.perf_counter()
    analyse(page, content)
    seconds = time.perf_counter() - start
    tracemalloc.start()
    analyse(page, content)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return f"{1000 * seconds:,.0f} ms, {peak / 1e6:.1f} MB"


def main() -> None:
    files = [simulated_file(rows) for rows in SIZES]
    header = " | ".join(f"{rows:,} rows" for rows in SIZES) + " |\n" + "|---" * (len(SIZES) + 1) + "|"
    print(f"| File to finding | {header}")
    for key in [*SLIDERS, "compare"]:
        analyse(key, files[0])
        print(f"| {key} | " + " | ".join(cost(key, content) for content in files) + " |", flush=True)
    print(f"\n| Slider to chart, ms | {header}")
    with serve() as server, chromium() as browser:
        for key in SLIDERS:
            cells = []
            for content in files:
                page = open_page(browser, server, key)
                page.locator(".st-key-source").get_by_text("Upload").click()
                page.locator("input[type=file]").set_input_files({"name": "f.csv", "mimeType": "", "buffer": content})
                page.get_by_text("Your file f.csv").wait_for()
                settle(page)
                withhold_positions(page)
                moves = [move_slider(page, SLIDERS[key]) for _ in range(7)]
                cells.append(f"{median(move['chart'] for move in moves if 'chart' in move):.0f}")
                page.context.close()
            print(f"| {key} | " + " | ".join(cells) + " |", flush=True)


if __name__ == "__main__":
    main()
