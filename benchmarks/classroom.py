"""Thirty visitors on loopback, each moving a slider every 5 s, while one more simulates: python -m benchmarks.classroom

Visitors speak Streamlit's own protocol, since thirty browsers would measure this machine and not the server. Each has
its own sample. An answer ends when the script does, bootstrap included, and is checked afterwards against the same
analysis run here. Every move reruns the whole page, which is a little more than a browser asks for.
"""

import argparse
import asyncio
import random
import time
from dataclasses import dataclass, field, replace
from typing import Any
from urllib.parse import urlencode

import numpy as np
import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

from core.data.align import assemble
from core.examples import EXAMPLES, example_frame
from core.links import PAGES
from core.reports import report_for
from scripts.harness import Server, serve
from ui.escape import plain

PERIOD = 5.0
SLIDERS: dict[str, tuple[str, list[Any]]] = {
    "cotrend": ("alpha", [step / 100 for step in range(10, 91)]),
    "lfst": ("q", list(range(5, 55))),
    "transformed": ("window", list(range(2, 61))),
    "statespace": ("cycle_lags", list(range(1, 13))),
}


@dataclass
class Session:
    socket: ClientConnection
    page: str
    query: str
    widgets: dict[str, str] = field(default_factory=dict)

    async def run(self, widget: str = "", value: object = None) -> tuple[list[str], int]:
        """Rerun with one widget changed. Returns the page's Markdown and its number of errors."""
        request = BackMsg()
        request.rerun_script.page_name, request.rerun_script.query_string = PAGES[self.page].path, self.query
        if widget:
            state = request.rerun_script.widget_states.widgets.add(id=self.widgets[widget])
            if value is True:
                state.trigger_value = True
            elif widget.endswith("window"):
                state.string_array_value.data.append(str(value))
            else:
                state.double_array_value.data.append(value)
        await self.socket.send(request.SerializeToString())
        texts: list[str] = []
        errors = 0
        while True:
            reply = ForwardMsg.FromString(await asyncio.wait_for(self.socket.recv(decode=False), 120))
            if reply.HasField("script_finished") and reply.script_finished != reply.FINISHED_EARLY_FOR_RERUN:
                return texts, errors
            if reply.HasField("page_info_changed"):
                self.query = reply.page_info_changed.query_string
            element = reply.delta.new_element
            if (kind := element.WhichOneof("type")) in ("slider", "button"):
                identifier = getattr(element, kind).id
                self.widgets[identifier.split("-", 2)[2]] = identifier
            texts += [element.markdown.body] * (kind == "markdown")
            errors += kind == "exception" or (kind == "alert" and element.alert.format == element.alert.ERROR)


@dataclass(frozen=True)
class Answer:
    page: str
    end: str
    value: object
    seconds: float
    texts: list[str]
    errors: int

    def is_own(self) -> bool:
        """Whether the finding is the one for this visitor's sample and setting."""
        kind = report_for(self.page)
        example = kind.examples()[0]
        data = assemble(replace(EXAMPLES[example].selection, end=self.end))
        values = {key: spec.default for key, spec in kind.fitted_settings(data.frame, example).items()}
        return plain(kind(data, values | {SLIDERS[self.page][0]: self.value}).finding()) in self.texts


def stream(server: Server) -> connect:
    return connect(server.url.replace("http", "ws") + "_stcore/stream", max_size=None, proxy=None)


async def visitor(server: Server, number: int, until: float) -> list[Answer]:
    rng, page = random.Random(number), list(SLIDERS)[number % len(SLIDERS)]
    key, values = SLIDERS[page]
    end = str(example_frame(report_for(page).examples()[0]).index[-1 - number])
    answers = []
    await asyncio.sleep(rng.uniform(0, PERIOD))
    async with stream(server) as socket:
        session = Session(socket, page, urlencode({"end": end}))
        await session.run()
        due = time.monotonic() + rng.uniform(0, PERIOD)
        while due < until:
            await asyncio.sleep(due - time.monotonic())
            start, value = time.monotonic(), rng.choice(values)
            reply = await session.run(f"{page}.{key}", value)
            answers.append(Answer(page, end, value, time.monotonic() - start, *reply))
            due += PERIOD
    return answers


async def simulator(server: Server, until: float) -> int:
    """Press the teaching lab's button again and again. Returns how many simulations finished."""
    finished = 0
    async with stream(server) as socket:
        session = Session(socket, "teaching", urlencode({"tab": "Many draws"}))
        await session.run()
        while time.monotonic() < until:
            finished += not (await session.run("start.teaching", True))[1]
    return finished


async def memory(server: Server, until: float) -> list[float]:
    process, samples = psutil.Process(server.pid), []
    while time.monotonic() < until:
        samples.append(sum(part.memory_info().rss for part in [process, *process.children(recursive=True)]) / 1e6)
        await asyncio.sleep(2)
    return samples


async def classroom(server: Server, visitors: int, seconds: float) -> None:
    until = time.monotonic() + seconds
    simulations, sizes = asyncio.create_task(simulator(server, until)), asyncio.create_task(memory(server, until))
    groups = await asyncio.gather(*(visitor(server, number, until) for number in range(visitors)))
    answers = [answer for group in groups for answer in group]
    times = np.array([answer.seconds for answer in answers])
    print(f"{visitors} visitors for {seconds:g} s: {len(answers)} answers, {await simulations} simulations")
    print(f"Answers: median {np.median(times):.2f} s, 95% within {np.quantile(times, 0.95):.2f} s (target 2 s)")
    print(
        f"Memory by quarter, MB: {[round(part.max()) for part in np.array_split(np.array(await sizes), 4)]} (limit "
        "1500)"
    )
    errors = sum(answer.errors for answer in answers) + server.log.read_text().count("Traceback")
    print(f"Errors: {errors}. Answers that are not the visitor's own: {sum(not answer.is_own() for answer in answers)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--visitors", type=int, default=30)
    parser.add_argument("--seconds", type=float, default=240)
    options = parser.parse_args()
    with serve() as server:
        asyncio.run(classroom(server, options.visitors, options.seconds))


if __name__ == "__main__":
    main()
