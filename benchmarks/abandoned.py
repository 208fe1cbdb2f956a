"""A long file's Answer page, and the work that its visitor abandons, in Chromium: python -m benchmarks.abandoned

A visitor uploads 100,000 rows and waits for the whole page. They move the sample's start 25 times, each time asking for
a new verdict, and leave. A second visitor then asks for the verdict on a short sample of their own. With --peer, a
checkout of commit 02d0a63 does the same.
"""

import argparse
import tempfile
import time
from collections import defaultdict
from pathlib import Path

from playwright.sync_api import Browser, Page

from scripts.harness import ROOT, Server, chromium

from .scaling import simulated_file
from .servers import PATIENCE, megabytes, print_beside, seconds_at_work, serve_from

#: Milliseconds between moves: time for the page to ask for a verdict, and too little for it to come.
_PACE = 800
_WHOLE = '[data-test-script-state="notRunning"]:not(:has([class*="st-key-job-"])):has(.js-plotly-plot .trace)'


def _answer_page(browser: Browser, url: str) -> Page:
    page = browser.new_context(viewport={"width": 1400, "height": 1000}).new_page()
    page.set_default_timeout(600_000)
    page.goto(url)
    _await_whole(page)
    return page


def _await_whole(page: Page) -> None:
    page.locator(".lrl-numbers").get_by_text("Verdict").wait_for()
    page.wait_for_selector(_WHOLE)


def scenario(browser: Browser, server: Server, file: Path, moves: int) -> dict[str, float]:
    second = _answer_page(browser, f"{server.url}compare")
    page = _answer_page(browser, f"{server.url}compare")
    page.locator(".st-key-source").get_by_text("Upload").click()
    field = page.locator("input[type=file]")
    field.wait_for(state="attached")
    before, began = megabytes(server)[0], time.monotonic()
    field.set_input_files(file)
    page.get_by_text("Your file f.csv").first.wait_for()
    _await_whole(page)
    whole, peak = time.monotonic() - began, 0.0

    thumb, places = page.get_by_test_id("stSlider").filter(has_text="Sample").get_by_role("slider").first, set()
    for _ in range(moves):
        thumb.press("ArrowRight")
        page.wait_for_timeout(_PACE)
        places.add(thumb.get_attribute("aria-valuetext"))
        peak = max(peak, megabytes(server)[0])
    assert len(places) > moves / 2, "The sample did not move."
    page.context.close()
    at_work = seconds_at_work(server)
    began = time.monotonic()
    second.goto(f"{server.url}compare?end=1990")
    _await_whole(second)
    next_visitor = time.monotonic() - began
    second.context.close()
    return {
        "From the upload to the whole Answer page, s": whole,
        "Memory before the upload, MB": before,
        "Peak memory during the moves, MB": peak,
        f"Work after the visitor has left, s (at most {PATIENCE})": at_work,
        "The next visitor's whole Answer page, s": next_visitor,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peer", type=Path, help="a checkout of commit 02d0a63")
    parser.add_argument("--rows", type=int, default=100_000)
    parser.add_argument("--moves", type=int, default=25)
    options, results = parser.parse_args(), defaultdict(list)
    with chromium() as browser, tempfile.TemporaryDirectory() as scratch:
        # Playwright would take seconds to pass the bytes themselves to the page.
        (file := Path(scratch, "f.csv")).write_bytes(simulated_file(options.rows))
        for folder in [ROOT, *filter(None, [options.peer])]:
            with serve_from(folder) as server:
                results[folder].append(scenario(browser, server, file, options.moves))
    print_beside(*results.values())


if __name__ == "__main__":
    main()
