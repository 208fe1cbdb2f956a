"""The job service in a real server, started by Streamlit's own command under a base path."""

import asyncio
import signal
import time
from contextlib import aclosing

import psutil

from benchmarks.session import visit
from scripts.harness import STREAMLIT_RUN, is_alive, serve

#: A bootstrap of several seconds.
SLOW = "series=GS10&series=TB3MS&series=FEDFUNDS&series=UNRATE&replications=4999"
ENV = {"STREAMLIT_SERVER_BASE_URL_PATH": "lab", "LONGRUNLAB_WORKERS": "1", "LONGRUNLAB_WARM_UP": "0"}


async def under_way(events):
    async for line in events:
        if line.startswith(b"data: [true") and b"0, 0]" not in line:
            return
    raise AssertionError("The job never reported any progress.")


async def abandon_a_job_then_stop_the_server_during_another(server, worker):
    async with visit(server, "transformed", SLOW) as session:
        await session.run()
        await session.press("start.bootstrap")
        async with aclosing(session.events("job.bootstrap")) as events:
            await under_way(events)
        # Processor time, which a busy machine cannot stretch. The rest of the job would take several times as much.
        used = worker.cpu_times().user
        await asyncio.sleep(2)
        assert not worker.is_running() or worker.cpu_times().user - used < 1

        async with aclosing(session.events("job.bootstrap")) as events:
            await under_way(events)
            family = [process := psutil.Process(server.pid), *process.children(recursive=True)]
            process.send_signal(signal.SIGTERM)
            assert b"event: done\n" not in [line async for line in events]
    return family


def test_abandoned_work_stops_and_no_job_holds_up_the_servers_end_or_outlives_it():
    with serve(STREAMLIT_RUN, env=ENV) as server:
        (worker,) = server.workers()
        family = asyncio.run(abandon_a_job_then_stop_the_server_during_another(server, worker))
        deadline = time.monotonic() + 60
        while any(map(is_alive, family)):
            assert time.monotonic() < deadline
            time.sleep(0.05)
        assert "Traceback" not in server.log.read_text()
