"""Slider and first-view times in Chromium, beside a bare Streamlit page: python -m benchmarks.dashboard

Live slider: from the key press, with the key still down, to the last change in any chart.
Slider: from the key press to the last change in any chart, with the server's answer for a value that no cache has seen.
First view: from the request, sent as soon as a new server accepts it, to the first chart (or the first table or link,
on a page without charts), and to the end of the script and of its jobs.
"""

import argparse
import sys
import time
from statistics import median

from playwright.sync_api import Browser, Page

from core.registry import PAGES
from core.reports.positions import LIVE
from scripts.harness import DASHBOARD, Server, await_positions, chromium, serve, settle

BARE = (sys.executable, "-m", "streamlit", "run", "benchmarks/bare_page.py", "--server.headless=true", "--server.port")
#: Each page's main slider, by its widget key.
SLIDERS = {
    "cotrend": "cotrend-alpha",
    "lfst": "lfst-q",
    "transformed": "transformed-window",
    "statespace": "statespace-trend_lags",
}
FIRST_CONTENT = {"home": '[data-testid="stColumn"] a', "replication": "table.lrl", "teaching": ".st-key-panel-0 p"}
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


def open_page(browser: Browser, server: Server, key: str) -> Page:
    page = browser.new_context(viewport={"width": 1400, "height": 1000}).new_page()
    page.add_init_script(WATCH % FIRST_CONTENT.get(key, ".js-plotly-plot .trace").replace('"', "'"))
    page.goto(server.url + (PAGES[key].path if key in PAGES else ""), wait_until="commit")
    page.wait_for_function("window.seen.first", polling=100, timeout=60_000)
    settle(page)
    return page


def withhold_positions(page: Page) -> None:
    """Make a live slider wait for the server, as it does on long series."""
    page.evaluate("Object.defineProperty(window.longRunLabLive ?? {}, 'positions', {get: () => [], set() {}})")


def move_slider(page: Page, key: str, arrow: str = "ArrowRight") -> dict[str, float]:
    """Step a slider once. Returns the milliseconds from the key press to each thing that changed."""
    page.locator(f".st-key-{key}").get_by_role("slider").focus()
    page.wait_for_timeout(50)
    page.keyboard.press(arrow)
    page.wait_for_timeout(600)
    settle(page)
    return _since_key(page)


def hold_slider(page: Page, key: str) -> list[dict[str, float]]:
    """Hold a key for two steps of a live slider, and one back. Returns the times of the first two."""
    page.locator(f".st-key-{key}").get_by_role("slider").focus()
    steps = []
    for arrow in ("ArrowRight", "ArrowRight", "ArrowLeft"):
        page.keyboard.down(arrow)
        page.wait_for_timeout(200)
        steps.append(_since_key(page))
    page.keyboard.up("ArrowLeft")
    page.keyboard.up("ArrowRight")
    page.wait_for_selector("body:not(.lrl-moving)", state="attached")
    page.wait_for_timeout(100)
    return steps[:2]


def _since_key(page: Page) -> dict[str, float]:
    seen = page.evaluate("window.seen")
    return {name: time - seen["key"] for name, time in seen.items()}


def live_sliders(browser: Browser, moves: int) -> None:
    """The first step of a drag also fixes the axes, so it is timed apart from the steps that follow it."""
    print("| Page | First step, ms | Later steps, ms | Bare page, ms | Ratios |\n|---|---|---|---|---|")
    with serve(BARE) as peer, serve() as server:
        for key, setting in LIVE.items():
            bare, page = open_page(browser, peer, "bare"), open_page(browser, server, key)
            await_positions(page, slider := f"{key}-{setting}")
            rounds = [(move_slider(bare, "bare"), *hold_slider(page, slider)) for _ in range(moves)]
            base, first, later = (
                median(seen["chart"] for seen in side if "chart" in seen) for side in zip(*rounds, strict=True)
            )
            ratios = f"{first / base:.2f}; {later / base:.2f}"
            print(f"| {key} | {first:.0f} | {later:.0f} | {base:.0f} | {ratios} |", flush=True)
            bare.context.close()
            page.context.close()
    print("Target: at most 0.4 × bare.")


def sliders(browser: Browser, moves: int) -> None:
    """The server's answer, with live sliders kept from their positions.

    Moves alternate between a page and the bare one, so that both meet the same load on the machine.
    """
    print("| Page | Slider to chart, ms | Bare page, ms | Ratio | To key numbers, ms |\n|---|---|---|---|---|")
    with serve(BARE) as peer, serve() as server:
        for key, slider in SLIDERS.items():
            bare, page = open_page(browser, peer, "bare"), open_page(browser, server, key)
            withhold_positions(page)
            page.wait_for_timeout(2000)
            # The state-space slider has 12 stops, so it turns back. None of its fits is ever cached.
            arrows = ["ArrowLeft" if key == "statespace" and step // 10 % 2 else "ArrowRight" for step in range(moves)]
            pairs = [(move_slider(bare, "bare"), move_slider(page, slider, arrow)) for arrow in arrows]
            base, chart, numbers = (
                median(pair[side][name] for pair in pairs if name in pair[side])
                for side, name in ((0, "chart"), (1, "chart"), (1, "numbers"))
            )
            print(f"| {key} | {chart:.0f} | {base:.0f} | {chart / base:.2f} | {numbers:.0f} |", flush=True)
            bare.context.close()
            page.context.close()
    print("Target: at most 2 × bare.")


def first_views(browser: Browser, rounds: int, pages: list[str]) -> None:
    """Each page follows a start of the bare one, since the machine's speed drifts."""
    print("| Page | Server's start, ms | First view, ms | × bare | Complete, ms | × bare |\n|---|---|---|---|---|---|")
    for key in pages:
        pairs = [(_first_view(browser, "bare"), _first_view(browser, key)) for _ in range(rounds)]
        cells = [f"{median(seen['start'] for _, seen in pairs):.0f}"]
        for name in ("first", "whole"):
            ratio = median(seen[name] / bare["first"] for bare, seen in pairs)
            cells += [f"{median(seen[name] for _, seen in pairs):.0f}", f"{ratio:.2f}"]
        print(f"| {key} | {' | '.join(cells)} |", flush=True)
    print("Target: at most 2 × bare.")


def _first_view(browser: Browser, key: str) -> dict[str, float]:
    began = time.monotonic()
    with serve(BARE if key == "bare" else DASHBOARD) as server:
        start = 1000 * (time.monotonic() - began)
        page = open_page(browser, server, key)
        seen = page.evaluate("window.seen")
        page.context.close()
    return {"start": start, "first": seen["first"], "whole": max(seen["first"], seen["done"])}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=("live", "sliders", "first-views"))
    parser.add_argument("--moves", type=int, default=30, help="slider moves on each page")
    parser.add_argument("--rounds", type=int, default=3, help="cold starts for each page")
    parser.add_argument("--pages", nargs="+", choices=PAGES, default=list(PAGES), help="the first views to time")
    options = parser.parse_args()
    with chromium() as browser:
        if options.only in (None, "live"):
            live_sliders(browser, options.moves)
        if options.only in (None, "sliders"):
            sliders(browser, options.moves)
        if options.only in (None, "first-views"):
            first_views(browser, options.rounds, options.pages)


if __name__ == "__main__":
    main()
