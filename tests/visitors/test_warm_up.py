"""The warm-up."""

import subprocess
import sys
import time

import psutil
import pytest

from core import additive
from core.examples import EXAMPLES
from core.registry import METHODS
from core.reports import report_for
from scripts import harness
from ui.jobs import warm_examples
from ui.jobs.position_store import STORE
from ui.selection.visitor import Visitor

#: Two threads import at once, as the warm-up and a first visitor may. Each module notes when it starts and ends.
RACE = """
import importlib, sys
from concurrent.futures import ThreadPoolExecutor
from ui.jobs.background import import_in_turn

sys.path.insert(0, sys.argv[1])
import_in_turn()
with ThreadPoolExecutor() as pool:
    list(pool.map(importlib.import_module, ["first", "second"]))
"""


def test_the_server_warms_up_with_no_visitor():
    with harness.serve(env={"LONGRUNLAB_WARM_UP": "1"}) as server:
        deadline = time.monotonic() + 90
        while not any("pandas" in part.path for part in psutil.Process(server.pid).memory_maps()):
            assert time.monotonic() < deadline, server.log.read_text()
            time.sleep(0.05)


def test_the_steps_cover_every_example_on_every_page():
    cases = {step.args for step in warm_examples.steps() if getattr(step, "func", None) is warm_examples.first_view}
    assert cases == {(page, example) for page in METHODS for example in report_for(page).examples()}


def test_a_visitor_finds_the_warmed_bootstrap_verdict_and_positions(monkeypatch):
    warm_examples.first_view("transformed", "gnp-m2")
    warm_examples.positions("transformed", "gnp-m2")
    monkeypatch.setattr(additive, "transformed_cointegration", lambda *_, **__: pytest.fail("It was computed again."))
    data, memo = Visitor().dataset(EXAMPLES["gnp-m2"].selection)
    report = report_for("transformed")(data, {}, example="gnp-m2", memo=memo)
    assert "bootstrap" in report.finding() and report.verdict_is_ready
    assert STORE.request(STORE.token(report, memo), report)


def test_threads_import_in_turn(tmp_path):
    for name in ("first", "second"):
        (tmp_path / f"{name}.py").write_text("import time\nprint('start')\ntime.sleep(0.1)\nprint('end')\n")
    output = subprocess.check_output([sys.executable, "-c", RACE, tmp_path], cwd=harness.ROOT, text=True, timeout=60)
    assert output.split() == ["start", "end"] * 2
