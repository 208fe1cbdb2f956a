import os

import pytest
from playwright.sync_api import expect

from scripts import harness
from tests.fred_stand_in import StandIn

expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def browser():
    if harness.find_chromium() is None:
        reason = "no Chromium found: install it, or set LONGRUNLAB_CHROMIUM to a Chrome or Chromium executable"
        if os.environ.get("CI", "").lower() in ("true", "1"):
            pytest.fail(f"The browser tests must run in CI, but {reason}.")
        pytest.skip(f"Skipped the browser tests: {reason}.")
    with harness.chromium() as running:
        yield running


@pytest.fixture(scope="module")
def fred():
    with StandIn() as stand_in:
        yield stand_in


@pytest.fixture(scope="module")
def server(browser, fred, tmp_path_factory):
    cache = str(tmp_path_factory.mktemp("cache"))
    env = {"LONGRUNLAB_OFFLINE": "", "LONGRUNLAB_FRED_URL": fred.url, "LONGRUNLAB_CACHE_DIR": cache}
    # A module's few visits would not repay the warm-up of every example.
    with harness.serve(env=env | {"LONGRUNLAB_WARM_UP": "0", "LONGRUNLAB_WORKERS": "1"}) as running:
        yield running
        assert "Traceback" not in running.log.read_text(), running.log.read_text()


@pytest.fixture
def visit(browser, server):
    """Open a path as a new visitor."""
    contexts = []

    def open_page(path):
        # Compressing the scripts for each new visitor would take longer than most tests.
        headers = {"Accept-Encoding": "identity"}
        contexts.append(browser.new_context(viewport={"width": 1400, "height": 1100}, extra_http_headers=headers))
        page = contexts[-1].new_page()
        page.set_default_timeout(60_000)
        page.goto(path if path.startswith("http") else server.url + path)
        harness.settle(page)
        return page

    yield open_page
    for context in contexts:
        context.close()
