"""Slider and first-view times in Chromium, beside a bare Streamlit page: python -m benchmarks.dashboard

Slider: from the key press to the last change in any chart, for values that no cache has seen.
First view: from the request, sent as soon as a new server accepts it, to the first chart (or the first table or link,
on a page without charts), and to the end of the script.
"""

import argparse
import sys
from contextlib import AbstractContextManager
from statistics import median

from playwright.sync_api import Browser, Page

from core.links import PAGES
from scripts.harness import DASHBOARD, ROOT, Server, chromium, serve, settle

BARE = (sys.executable, "-m", "streamlit", "run", "benchmarks/bare_page.py", "--server.headless=true", "--server.port")
#: Each page's main slider, by its widget key.
SLIDERS = {
    "bare": "bare",
    "cotrend": "cotrend-alpha",
    "lfst": "lfst-q",
    "transformed": "transformed-window",
    "statespace": "statespace-trend_lags",
}
FIRST_CONTENT = {"home": '[data-testid="stColumn"] a', "replication": "table.lrl"}
#: Records when a key went down, when content first appeared, and when charts and key numbers last changed.
WATCH = """
window.seen = {};
addEventListener("keydown", () => { seen = {key: performance.now()}; }, true);
new MutationObserver(changes => {
  const now = performance.now();
  if (!seen.first && document.querySelector("%s")) seen.first = now;
  for (const {target, attributeName} of changes) {
    const element = target.closest ? target : target.parentElement;
    if (element?.closest(".js-plotly-plot .cartesianlayer")) seen.chart = now;
    if (!attributeName && element?.firstElementChild?.matches(".lrl-numbers")) seen.numbers = now;
    if (attributeName == "data-test-script-state") seen.done = now;
  }
}).observe(document, {subtree: true, childList: true, characterData: true,
  attributeFilter: ["d", "data-test-script-state"]});
"""


def server_for(key: str) -> AbstractContextManager[Server]:
    return serve(BARE if key == "bare" else DASHBOARD, cwd=ROOT)


def open_page(browser: Browser, server: Server, key: str) -> Page:
    page = browser.new_context(viewport={"width": 1400, "height": 1000}).new_page()
    page.add_init_script(WATCH % FIRST_CONTENT.get(key, ".js-plotly-plot .trace").replace('"', "'"))
    page.goto(server.url + (PAGES[key].path if key in PAGES else ""), wait_until="commit")
    page.wait_for_function("window.seen.first", polling=100, timeout=60_000)
    settle(page)
    return page


def move_slider(page: Page, key: str, moves: int) -> list[dict[str, float]]:
    """Step a slider to the right, and time each answer from the key press."""
    handle, timings = page.locator(f".st-key-{key}").get_by_role("slider"), []
    for _ in range(moves):
        page.wait_for_timeout(700)
        handle.press("ArrowRight")
        page.wait_for_timeout(700)
        settle(page)
        page.wait_for_timeout(200)
        seen = page.evaluate("window.seen")
        if "chart" in seen:
            timings.append({name: time - seen["key"] for name, time in seen.items()})
    return timings


def sliders(browser: Browser) -> None:
    print("| Page | Slider to chart, ms | × bare | To key numbers, ms |\n|---|---|---|---|")
    bare = 0.0
    for key, slider in SLIDERS.items():
        with server_for(key) as server:
            page = open_page(browser, server, key)
            page.wait_for_timeout(5000)
            timings = move_slider(page, slider, 10 if key == "statespace" else 20)
            page.context.close()
        chart = median(timing["chart"] for timing in timings)
        numbers = median(timing.get("numbers", 0) for timing in timings)
        bare = bare or chart
        print(f"| {key} | {chart:.0f} | {chart / bare:.2f} | {f'{numbers:.0f}' if numbers else ''} |", flush=True)


def first_views(browser: Browser, rounds: int) -> None:
    timings: dict[str, list[dict[str, float]]] = {key: [] for key in ["bare", *PAGES]}
    for _ in range(rounds):
        for key, results in timings.items():
            with server_for(key) as server:
                page = open_page(browser, server, key)
                results.append(page.evaluate("window.seen"))
                page.context.close()
    bare = median(seen["first"] for seen in timings["bare"])
    print("| Page | First view, ms | × bare | Complete, ms | × bare |\n|---|---|---|---|---|")
    for key, results in timings.items():
        first = median(seen["first"] for seen in results)
        done = median(max(seen["first"], seen["done"]) for seen in results)
        print(f"| {key} | {first:.0f} | {first / bare:.2f} | {done:.0f} | {done / bare:.2f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=("sliders", "first-views"))
    parser.add_argument("--rounds", type=int, default=3, help="cold starts for each page")
    options = parser.parse_args()
    with chromium() as browser:
        if options.only != "first-views":
            sliders(browser)
        if options.only != "sliders":
            first_views(browser, options.rounds)
    print("Target: at most 2 × bare.")


if __name__ == "__main__":
    main()
