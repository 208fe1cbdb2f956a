"""Thirty visitors on loopback, each moving a slider every 5 s, while one more simulates: python -m benchmarks.classroom

Visitors speak Streamlit's own protocol, since thirty browsers would measure this machine and not the server. They
arrive within 5 s, spread over the method pages and Compare, and ask for the verdict and their slider's positions as a
browser does. An answer is a first view or a move. It ends when the script does, bootstrap included, and is checked
afterwards against the same analysis run here.
"""

import argparse
import asyncio
import random
import time
from collections import defaultdict
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import chain, count
from typing import Any
from urllib.parse import urlencode

import numpy as np
import psutil

from core.data.align import assemble
from core.examples import EXAMPLES, example_frame
from core.reports import report_for
from core.reports.memo import Memo
from core.reports.positions import LIVE
from scripts.harness import Server, serve
from ui.jobs.warm_up import DONE
from ui.layout.escape import plain

from .session import Reply, Session, stream

PERIOD = 5.0
#: A class is mostly its first minute, so so many seconds are reported apart.
START = 30
SLIDERS: dict[str, tuple[str, list[Any]]] = {
    "cotrend": ("alpha", [step / 100 for step in range(10, 91)]),
    "lfst": ("q", list(range(5, 55))),
    "transformed": ("window", list(range(2, 61))),
    "statespace": ("cycle_lags", list(range(1, 13))),
    "compare": ("q", list(range(5, 55))),
}


@cache
def _memo(page: str, end: str) -> Memo:
    """Spares the checks from repeating a visitor's verdict at every move."""
    return Memo()


@dataclass(frozen=True)
class Answer:
    """`values` is empty for a first view."""

    page: str
    end: str
    values: dict[str, Any]
    asked: float
    seconds: float
    reply: Reply

    def is_own(self) -> bool:
        """Whether the finding is the one for this visitor's sample and setting."""
        kind = report_for(self.page)
        example = kind.examples()[0]
        data = assemble(replace(EXAMPLES[example].selection, end=self.end))
        values = {key: spec.default for key, spec in kind.fitted_settings(data.frame, example).items()}
        return plain(kind(data, values | self.values, memo=_memo(self.page, self.end)).finding()) in self.reply.texts


@dataclass
class Lesson:
    """A class in progress. `waits` has the seconds from each first view to what follows it in the background."""

    server: Server
    seconds: float
    own_samples: bool
    began: float = field(default_factory=time.monotonic)
    answers: list[Answer] = field(default_factory=list)
    waits: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))

    @property
    def now(self) -> float:
        return time.monotonic() - self.began

    async def visitor(self, number: int, page: str, end: str) -> None:
        rng, (key, choices) = random.Random(number), SLIDERS[page]
        await asyncio.sleep(rng.uniform(0, PERIOD))
        arrived = self.now
        async with stream(self.server) as socket:
            session = Session(socket, page, urlencode({"end": end}) if self.own_samples else "")
            reply = await session.run()
            self.answers.append(Answer(page, end, {}, arrived, self.now - arrived, reply))
            polls = [self.positions(session), self.verdict(session)]
            waiting, due = [asyncio.create_task(poll) for poll in polls], self.now + rng.uniform(0, PERIOD)
            while due < self.seconds:
                await asyncio.sleep(due - self.now)
                start, value = self.now, rng.choice(choices)
                reply = await session.move(key, value)
                self.answers.append(Answer(page, end, {key: value}, start, self.now - start, reply))
                due += PERIOD
            await asyncio.gather(*waiting)

    async def positions(self, session: Session) -> None:
        """At the pace of ui/live.js."""
        if session.page in LIVE:
            seen, pauses = self.now, chain([1.5], (min(0.12 * 1.4**asked, 3) for asked in count()))
            while not session.has_positions and self.now < self.seconds:
                await asyncio.sleep(max(next(pauses), session.pauses["live-feed"]))
                await session.poll("live-feed", "wanted")
            self.waits["Positions"].append(self.now - seen if session.has_positions else np.inf)

    async def verdict(self, session: Session) -> None:
        """At the pace of ui/verdict_line.py. Compare has the verdict in its first view, and one series has none."""
        if session.has_verdict or "verdict-poll" in session.widgets:
            seen, pauses = self.now, (min(0.3 + 0.1 * asked, 2) for asked in count())
            while not session.has_verdict and self.now < self.seconds:
                await asyncio.sleep(max(next(pauses), session.pauses["verdict-poll"]))
                await session.poll("verdict-poll", "asked")
            self.waits["The verdict line"].append(self.now - seen if session.has_verdict else np.inf)

    async def simulator(self) -> int:
        """Press the teaching lab's button again and again. Returns how many simulations finished."""
        finished = 0
        async with stream(self.server) as socket:
            session = Session(socket, "teaching", urlencode({"tab": "Many draws"}))
            await session.run()
            while self.now < self.seconds:
                finished += not (await session.press("start.teaching")).errors
        return finished

    async def memory(self) -> list[float]:
        process, samples = psutil.Process(self.server.pid), []
        while self.now < self.seconds:
            samples.append(sum(part.memory_info().rss for part in [process, *process.children(recursive=True)]) / 1e6)
            await asyncio.sleep(2)
        return samples


async def classroom(server: Server, visitors: int, seconds: float, own_samples: bool) -> None:
    pages = [list(SLIDERS)[number % len(SLIDERS)] for number in range(visitors)]
    ends = [example_frame(report_for(page).examples()[0]).index[-1 - i * own_samples] for i, page in enumerate(pages)]
    lesson, used = Lesson(server, seconds, own_samples), _processor_seconds(server)
    seats = map(lesson.visitor, range(visitors), pages, map(str, ends))
    simulations, sizes, *_ = await asyncio.gather(lesson.simulator(), lesson.memory(), *seats)
    answers = lesson.answers
    print(f"{visitors} visitors for {seconds:g} s, and {simulations} simulations")
    print(f"The server used {_processor_seconds(server) - used:.0f} s of processor time")
    print("| Answers | Number | Median, s | 95% within, s | Target, s |\n|---|---|---|---|---|")
    for name, target, group in [
        (f"First {START} s", "1.5", [answer for answer in answers if answer.asked < START]),
        ("Of which first views", "", [answer for answer in answers if not answer.values]),
        ("Whole run", "2", answers),
    ]:
        median, most = np.quantile([answer.seconds for answer in group], [0.5, 0.95])
        print(f"| {name} | {len(group)} | {median:.2f} | {most:.2f} | {target} |")
    for name, waits in lesson.waits.items():
        print(f"{name}, after the first view: median {np.median(waits):.1f} s, longest {max(waits):.1f} s")
    print(f"Memory by quarter, MB: {[round(part.max()) for part in np.array_split(np.array(sizes), 4)]} (limit 1500)")
    errors = sum(answer.reply.errors for answer in answers) + server.log.read_text().count("Traceback")
    print(f"Errors: {errors}. Answers that are not the visitor's own: {sum(not answer.is_own() for answer in answers)}")


def _processor_seconds(server: Server) -> float:
    return sum(psutil.Process(server.pid).cpu_times()[:2])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--visitors", type=int, default=30)
    parser.add_argument("--seconds", type=float, default=150)
    parser.add_argument("--examples", action="store_true", help="visitors open the examples, not samples of their own")
    parser.add_argument("--cold", action="store_true", help="start with the server, without waiting for its warm-up")
    options = parser.parse_args()
    with serve(env={"LONGRUNLAB_WARM_UP": "1"}) as server:
        started = time.monotonic()
        while not options.cold and DONE not in (log := server.log.read_text()):
            if "Traceback" in log:
                raise SystemExit(log)
            time.sleep(0.1)
        if not options.cold:
            print(f"The warm-up took {time.monotonic() - started:.0f} s")
        asyncio.run(classroom(server, options.visitors, options.seconds, not options.examples))


if __name__ == "__main__":
    main()
