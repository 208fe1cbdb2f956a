"""A job from its button to its end, in Chromium."""

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser

#: A bootstrap of several seconds.
SLOW = "transformed?series=GS10&series=TB3MS&series=FEDFUNDS&series=UNRATE&replications=4999"


def test_a_simulation_outlasts_a_change_of_tab_reports_a_dead_worker_and_can_be_stopped(visit, server):
    page = visit(SLOW)
    requests, bar = [], page.locator(".lrl-job progress")
    page.on("request", lambda request: requests.append(request.url))
    page.get_by_role("button", name="Run the bootstrap").click()
    expect(bar).to_be_visible()
    (worker,) = server.workers()
    worker.suspend()
    page.get_by_role("tab", name="How it works").click()
    expect(page.get_by_role("tab", name="How it works")).to_have_attribute("aria-selected", "true")
    expect(bar).to_be_visible()
    assert requests.count(server.url + page.evaluate("longRunLabJobs.watches.bootstrap.url")) == 1

    worker.kill()
    expect(page.get_by_text("The process that was computing this stopped")).to_be_visible()
    page.get_by_role("button", name="Try again").click()
    expect(bar).to_be_visible()
    (worker,) = server.workers()
    worker.suspend()
    page.get_by_role("button", name="Stop").click()
    expect(bar).to_have_count(0)
    worker.resume()
