"""Starting a dashboard on loopback and a Chromium to look at it, for tests, benchmarks and the install check."""

import json
import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import psutil
from playwright.sync_api import Browser, Page, sync_playwright
from streamlit.proto.WidgetStates_pb2 import WidgetState

from core.registry import PAGES

ROOT = Path(__file__).resolve().parents[1]
DASHBOARD = (sys.executable, "-m", "core", "--no-browser", "--port")
STREAMLIT_RUN = (sys.executable, "-m", "streamlit", "run", "app.py", "--server.headless=true", "--server.port")
#: Without these Chromium tries to reach its maker's servers.
_QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


@dataclass(frozen=True)
class Server:
    url: str
    pid: int
    log: Path

    def workers(self) -> list[psutil.Process]:
        """Its other children only tidy up after it."""
        return [child for child in psutil.Process(self.pid).children() if "--process-name" in child.cmdline()]


def is_alive(process: psutil.Process) -> bool:
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def find_chromium() -> str | None:
    """The browser named by LONGRUNLAB_CHROMIUM, or the first on the path."""
    # The headless shell opens no windows of its own, so it takes a quarter less time.
    names = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"]
    names.insert(0, os.environ.get("LONGRUNLAB_CHROMIUM", ""))
    return next(filter(None, map(shutil.which, filter(None, names))), None)


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=_QUIET)
        yield browser
        browser.close()


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def serve(
    command: Sequence[str] = DASHBOARD,
    *,
    cwd: Path = ROOT,
    env: Mapping[str, str] | None = None,
    user: int | None = None,
) -> Iterator[Server]:
    """Run `command` with a free port appended, offline unless `env` says otherwise, and stop it afterwards."""
    port = free_port()
    variables = {**os.environ, "LONGRUNLAB_OFFLINE": "1", "FRED_API_KEY": "", **(env or {})}
    with tempfile.TemporaryDirectory() as folder, (log := Path(folder, "server.log")).open("w") as out:
        process = subprocess.Popen([*command, str(port)], cwd=cwd, env=variables, stdout=out, stderr=out, user=user)
        try:
            base = variables.get("STREAMLIT_SERVER_BASE_URL_PATH", "").strip("/")
            url, deadline = f"http://127.0.0.1:{port}/{base}".rstrip("/") + "/", time.monotonic() + 180
            while not _healthy(url):
                if process.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"The server did not start:\n{log.read_text()}")
                time.sleep(0.02)
            yield Server(url, process.pid, log)
        finally:
            process.kill()
            process.wait()


def settle(page: Page) -> None:
    """Wait until the page's script has run to its end, and no job is left to wait for."""
    page.wait_for_selector("h1", timeout=90_000)
    page.wait_for_selector('[data-test-script-state="notRunning"]:not(:has([class*="st-key-job-"]))', timeout=90_000)


def choose_in_menu(page: Page, key: str) -> None:
    """Click a page's link in the menu, unfolding its section if need be."""
    entry, place = PAGES[key], page.locator(".st-key-menu")
    place.get_by_role("link", name="Teaching").wait_for(timeout=90_000)
    if entry.section and (folded := place.get_by_role("button", name=entry.section)).count():
        folded.click()
        place = page.get_by_test_id("stPopoverBody")
    place.get_by_role("link", name=entry.menu, exact=True).click()


def await_positions(page: Page, key: str) -> None:
    """Focus the live slider with this widget key, and wait until it can move the charts by itself."""
    page.wait_for_selector(".js-plotly-plot .trace", state="attached", timeout=90_000)
    page.locator(f".st-key-{key}").get_by_role("slider").focus()
    page.wait_for_function("window.longRunLabLive.positions", timeout=90_000)


def trigger(component: str, event: str, value: object) -> WidgetState:
    """What a browser sends when the component with this id reports an event."""
    payload = json.dumps([{"event": event, "value": value}])
    return WidgetState(id=f"$$STREAMLIT_INTERNAL_KEY_{component}__events", json_trigger_value=payload)


def _healthy(url: str) -> bool:
    try:
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(f"{url}_stcore/health", timeout=2):
            return True
    except OSError:
        return False
