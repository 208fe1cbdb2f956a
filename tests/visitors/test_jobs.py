"""The job service, with one real worker."""

import asyncio
import gc
import os
import signal
import subprocess
import sys
import time
from contextlib import ExitStack
from functools import partial
from types import SimpleNamespace

import psutil
import pytest
import streamlit as st
from starlette.requests import Request

from core import additive
from core.errors import DataError
from core.examples import EXAMPLES
from core.reports import report_for
from core.reports.memo import Memo
from core.simulate.runner import checkpoint
from scripts.harness import ROOT, is_alive
from ui import server
from ui.jobs import pool, warm_up, work, worker
from ui.jobs.pool import HEADLINE, PAGE, POSITIONS, SIMULATION, job_named, wanting
from ui.selection.visitor import Visitor

#: Seconds after which a wait has failed. A passing test never waits for it.
STUCK = 90


@pytest.fixture(scope="module", autouse=True)
def _one_worker():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(worker, "prepare", int)  # Most of these jobs need no library.
        for name, value in worker.ENVIRONMENT.items():
            patch.setenv(name, value)  # So that it is put back.
        with pool.running(1):
            yield


def ticket(memo, key, call, priority, session="here"):
    return work.Ticket(memo, key, call, priority, session)


def job_of(call):
    return job_named(object(), call)


def outcome(call, priority=PAGE):
    with wanting(job := job_of(call), priority):
        return job.outcome.result(STUCK)


def until_exists(path):
    """A job that reports its steps until there is such a file, and returns their number."""

    def count():
        steps = 0
        while not path.exists():
            checkpoint(steps := steps + 1, 0)
            time.sleep(0.01)
        return steps

    return job_of(count)


def eventually(condition):
    deadline = time.monotonic() + STUCK
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_results_and_errors_come_back_from_another_process():
    def refuse():
        raise DataError("Too short.")

    assert outcome(os.getpid) not in (None, os.getpid())
    with pytest.raises(DataError, match="Too short"):
        outcome(refuse)
    with pytest.raises(ZeroDivisionError) as raised:
        outcome(lambda: 1 / 0)
    assert "in <lambda>" in str(raised.value.__cause__)


def test_a_job_stops_when_the_last_who_wants_it_leaves_and_its_worker_lives_on(tmp_path):
    process, job = outcome(os.getpid), until_exists(tmp_path / "never")
    with wanting(job, PAGE):
        with wanting(job, PAGE):
            eventually(lambda: job.progress[0])
        steps = job.progress[0]
        eventually(lambda: job.progress[0] > steps + 25)
    eventually(lambda: not job.taken)
    assert not job.outcome.done() and outcome(os.getpid) == process


@pytest.mark.parametrize("priority", [SIMULATION, PAGE, HEADLINE])
def test_a_long_job_gives_way_to_a_pages_and_then_goes_on(tmp_path, monkeypatch, priority):
    monkeypatch.setattr(pool, "_TURN", 10 * STUCK if priority == SIMULATION else 1)
    with wanting(long := until_exists(tmp_path / "end"), priority):
        eventually(lambda: long.progress[0])
        steps = long.progress[0]
        outcome((tmp_path / "end").touch)
        assert long.outcome.result(STUCK) >= steps


def test_a_paused_job_takes_no_step_between_two_urgent_ones(tmp_path):
    with wanting(long := until_exists(tmp_path / "end"), SIMULATION):
        eventually(lambda: long.progress[0])
        with wanting(first := until_exists(tmp_path / "go"), POSITIONS):
            eventually(lambda: first.progress[0])
            steps = long.progress[0]
            later = [job_of(partial(time.sleep, 0.015)) for _ in range(60)] + [job_of((tmp_path / "end").touch)]
            with ExitStack() as stack:
                for job in later:
                    stack.enter_context(wanting(job, POSITIONS))
                (tmp_path / "go").touch()
                assert long.outcome.result(STUCK) < steps + 45


def test_jobs_run_by_priority_then_in_order_and_not_at_all_if_given_up(tmp_path, monkeypatch):
    monkeypatch.setattr(pool, "_TURN", 10 * STUCK)
    jobs = [job_of(time.monotonic) for _ in range(5)]
    with ExitStack() as stack:
        stack.enter_context(wanting(first := until_exists(tmp_path / "end"), PAGE))
        eventually(lambda: first.taken)
        with wanting(given_up := job_of(time.monotonic), PAGE):
            for job, priority in zip(jobs, (SIMULATION, PAGE, POSITIONS, PAGE, HEADLINE), strict=True):
                stack.enter_context(wanting(job, priority))
        (tmp_path / "end").touch()
        assert sorted(range(5), key=lambda place: jobs[place].outcome.result(STUCK)) == [4, 1, 3, 2, 0]
    assert not given_up.taken


def test_a_job_that_will_not_stop_costs_its_worker_and_one_that_kills_its_worker_is_reported():
    process = outcome(os.getpid)
    with wanting(deaf := job_of(partial(time.sleep, 10 * STUCK)), PAGE):
        eventually(lambda: deaf.slices)
    eventually(lambda: not psutil.pid_exists(process))
    assert not deaf.outcome.done()
    with wanting(fatal := job_named("fatal", partial(os._exit, 1)), PAGE):
        assert fatal.outcome.exception(STUCK) and fatal.lost
    with wanting(job_named("fatal", os.getpid), PAGE) as again:
        assert again.outcome.result(STUCK) != process


def test_only_the_job_that_was_running_is_blamed_for_a_dead_worker(tmp_path):
    idle = psutil.Process(outcome(os.getpid))
    idle.kill()
    eventually(lambda: not idle.is_running())
    with wanting(paused := until_exists(tmp_path / "end"), SIMULATION):
        eventually(lambda: paused.progress[0])
        with wanting(fatal := job_of(partial(os._exit, 1)), PAGE):
            assert fatal.outcome.exception(STUCK) and fatal.lost
        (tmp_path / "end").touch()
        assert paused.outcome.exception(STUCK) is None


def test_long_jobs_of_one_priority_take_turns(tmp_path, monkeypatch):
    monkeypatch.setattr(pool, "_TURN", 1)
    jobs = [until_exists(tmp_path / "end") for _ in range(3)]
    with ExitStack() as stack:
        for job in jobs:
            stack.enter_context(wanting(job, SIMULATION))
        eventually(lambda: all(job.progress[0] > 20 for job in jobs))
        (tmp_path / "end").touch()
        assert all(job.outcome.result(STUCK) > 20 for job in jobs)


def test_a_visitors_newest_request_replaces_their_older_one():
    memo = Memo()
    old = work.ticket("verdict", memo, "q=12", float, PAGE)
    assert work.ticket("verdict", memo, "q=12", float, PAGE) is old
    other, new = work.ticket("positions", memo, "q=12", float, PAGE), work.ticket("verdict", memo, "q=13", float, PAGE)
    assert [each.url in work.TICKETS for each in (old, other, new)] == [False, True, True]
    st.session_state.clear()


def test_visitors_share_a_job_only_for_the_same_data_and_settings():
    bundled = Memo()
    mine, yours = (ticket(Memo(shared=bundled), "verdict", float, PAGE) for _ in range(2))
    assert mine.job is yours.job and mine.url != yours.url
    assert mine.job is not ticket(Memo(shared=bundled), "other seed", float, PAGE).job
    assert mine.job is not ticket(Memo(), "verdict", float, PAGE).job


def fetch(url):
    async def read():
        response = await server.route(Request({"type": "http", "path_params": {"token": url.removeprefix("_jobs/")}}))
        return [event async for event in response.body_iterator] if response.status_code == 200 else None

    return asyncio.run(read())


def test_a_result_is_reachable_only_while_its_visitor_holds_the_ticket(monkeypatch):
    monkeypatch.setattr(server, "get_instance", lambda: SimpleNamespace(is_active_session="here".__eq__))
    assert fetch((gone := ticket(Memo(), "key", float, PAGE, "gone")).url) == [] and not gone.job.wanted
    held, revoked, left = (ticket(Memo(), "key", lambda: "[1]", POSITIONS) for _ in range(3))
    assert fetch(held.url)[-1] == "event: done\ndata: [1]\n\n"
    del work.TICKETS[revoked.url]
    forgotten = left.url
    del left
    gc.collect()
    assert fetch(revoked.url) is fetch(forgotten) is fetch("guess") is None


def test_a_visitor_finds_the_warmed_bootstrap_and_verdict(monkeypatch):
    warm_up.prepare("transformed", "gnp-m2")
    monkeypatch.setattr(additive, "transformed_cointegration", lambda *_, **__: pytest.fail("It was computed again."))
    data, memo = Visitor().dataset(EXAMPLES["gnp-m2"].selection)
    report = report_for("transformed")(data, {}, example="gnp-m2", memo=memo)
    assert "bootstrap" in report.finding() and report.verdict_is_ready


def program_with(lines, **options):
    """A program whose main module, like a page, must not be run again in a worker."""
    start = "import sys, time\nfrom ui.jobs import pool, worker\n__file__ = 'pages/lfst.py'\n"
    return subprocess.Popen([sys.executable, "-c", start + lines], cwd=ROOT, stdout=subprocess.PIPE, **options)


def test_a_worker_that_cannot_start_is_not_tried_for_ever():
    with program_with(
        "worker.prepare = sys.exit\nwith pool.running(1):\n while pool.WORKERS: time.sleep(0.01)"
    ) as program:
        assert program.wait(STUCK) == 0 and b"could not start: SystemExit" in program.stdout.read()


BUSY = """
worker.prepare = int
job = pool.job_named("busy", lambda: (print("streamlit" in sys.modules, flush=True), time.sleep(900)))
with pool.running(1), pool.wanting(job, 0):
    time.sleep(900)
"""


@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGINT])
def test_no_child_outlives_a_busy_server(ending):
    with program_with(BUSY, stderr=subprocess.DEVNULL) as program:
        assert program.stdout.readline() == b"False\n"
        children = psutil.Process(program.pid).children(recursive=True)
        program.send_signal(ending)
        program.wait(STUCK)
    eventually(lambda: not any(map(is_alive, children)))
