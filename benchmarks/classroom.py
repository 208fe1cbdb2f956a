"""Thirty visitors on loopback, each moving a slider every 5 s, while one more simulates: python -m benchmarks.classroom

Visitors speak Streamlit's own protocol, since thirty browsers would measure this machine and not the server. They
arrive within 5 s, spread over the papers' pages and Answer, and wait for the verdict and their slider's positions as a
browser does. An answer is a first view or a move. It ends when the script does, and is checked afterwards against the
same analysis run here. With --peer, a checkout of commit 02d0a63 teaches the same class, turn about with this one.
"""

import argparse
import asyncio
import random
import time
from collections import defaultdict
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import chain, count
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import numpy as np

from core.data.align import assemble
from core.examples import EXAMPLES, example_frame
from core.reports import report_for
from core.reports.memo import Memo
from scripts.harness import ROOT, Server
from ui.layout.escape import plain

from .servers import megabytes, print_beside, processor_seconds, serve_from
from .session import Reply, Session, visit

PERIOD = 5.0
SLIDERS: dict[str, tuple[str, list[Any]]] = {
    "cotrend": ("alpha", [step / 100 for step in range(10, 91)]),
    "lfst": ("q", list(range(5, 55))),
    "transformed": ("window", list(range(2, 61))),
    "statespace": ("cycle_lags", list(range(1, 13))),
    "compare": ("q", list(range(6, 25))),
}
VERDICT = "job.Testing the gap"


@cache
def _memo(page: str, end: str) -> Memo:
    """Spares the checks from repeating what does not depend on the slider."""
    return Memo()


@dataclass(frozen=True)
class Answer:
    """`values` is empty for a first view."""

    page: str
    end: str
    values: dict[str, Any]
    seconds: float
    reply: Reply

    def is_own(self) -> bool:
        """Whether the finding is the one for this visitor's sample and setting."""
        kind = report_for(self.page)
        example = kind.examples()[0]
        data = assemble(replace(EXAMPLES[example].selection, end=self.end))
        values = {key: spec.default for key, spec in kind.fitted_settings(data.frame, example).items()}
        report = kind(data, values | self.values, memo=_memo(self.page, self.end))
        report.hurried = True
        return any(plain(report.headlines()[0][1]) in text for text in self.reply.texts)


@dataclass
class Lesson:
    """A class in progress. It goes on for `seconds`, and longer while somebody still waits."""

    server: Server
    seconds: float
    began: float = field(default_factory=time.monotonic)
    answers: list[Answer] = field(default_factory=list)
    waits: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))
    waiting: int = 0

    @property
    def now(self) -> float:
        return time.monotonic() - self.began

    @property
    def goes_on(self) -> bool:
        return self.now < self.seconds or self.waiting > 0

    async def visitor(self, number: int, page: str, end: str) -> None:
        rng, (key, choices) = random.Random(number), SLIDERS[page]
        self.waiting += 1
        await asyncio.sleep(rng.uniform(0, PERIOD))
        arrived = self.now
        async with visit(self.server, page, urlencode({"end": end}) if end else "") as session:
            reply = await session.run()
            self.answers.append(Answer(page, end, {}, self.now - arrived, reply))
            waits = asyncio.create_task(self.wait(session, arrived))
            due = self.now + rng.uniform(0, PERIOD)
            while await asyncio.sleep(due - self.now, True) and self.goes_on:
                start, value = self.now, rng.choice(choices)
                reply = await session.move(key, value)
                self.answers.append(Answer(page, end, {key: value}, self.now - start, reply))
                due += PERIOD
            await waits

    async def wait(self, session: Session, arrived: float) -> None:
        seen = self.now
        verdict, positions = await asyncio.gather(self.verdict(session), self.positions(session))
        self.waiting -= 1
        if session.page == "compare":  # The peer has the verdict in its first view, and no live slider.
            self.waits["Answer page, from the request to its verdict"].append(verdict - arrived)
        elif session.page != "statespace":  # Its one series has no verdict.
            self.waits["From the first view to the verdict"].append(verdict - seen)
            self.waits["From the first view to the positions"].append(positions - seen)

    async def verdict(self, session: Session) -> float:
        if VERDICT in session.data:
            assert await session.job_done(VERDICT)
            await session.tell(VERDICT, "done")
        # The peer's browser polls, at this pace.
        pauses = (min(0.3 + 0.1 * asked, 2) for asked in count())
        while poll := session.data.pop("verdict-poll", None):
            await asyncio.sleep(max(next(pauses), poll["pause"] / 1000))
            await session.tell("verdict-poll", "asked")
        return self.now

    async def positions(self, session: Session) -> float:
        if session.data.get("live-feed", {}).get("url"):
            assert await session.job_done("live-feed")
        pauses = chain([1.5], (min(0.12 * 1.4**asked, 3) for asked in count()))
        while (feed := session.data.get("live-feed", {})).get("token") and not feed.get("positions"):
            await asyncio.sleep(max(next(pauses), feed["pause"] / 1000))
            await session.tell("live-feed", "wanted")
        return self.now

    async def simulator(self) -> None:
        """Press the teaching lab's button again and again."""
        for seed in count():
            async with visit(self.server, "teaching", urlencode({"tab": "Many draws", "seed": seed})) as session:
                await session.run()
                await session.press("start.teaching")
                if "job.teaching" in session.data:
                    await session.job_done("job.teaching")

    async def memory(self) -> np.ndarray:
        sizes = []
        while self.goes_on:
            sizes.append(await asyncio.to_thread(megabytes, self.server))
            await asyncio.sleep(2)
        return np.max(sizes, axis=0)


async def classroom(server: Server, options: argparse.Namespace, *, check: bool) -> dict[str, float]:
    pages = [list(SLIDERS)[number % len(SLIDERS)] for number in range(options.visitors)]
    ends = [str(example_frame(report_for(page).examples()[0]).index[-1 - i]) for i, page in enumerate(pages)]
    lesson, used = Lesson(server, options.seconds), processor_seconds(server)
    simulator = asyncio.create_task(lesson.simulator())
    seats = map(lesson.visitor, count(), pages, [""] * len(pages) if options.examples else ends)
    (shared, resident), *_ = await asyncio.gather(lesson.memory(), *seats)
    if not simulator.cancel():
        simulator.result()
    load = (processor_seconds(server) - used) / lesson.now
    times = {
        "First views": [answer.seconds for answer in lesson.answers if not answer.values],
        "Moves": [answer.seconds for answer in lesson.answers if answer.values],
        **dict(sorted(lesson.waits.items())),
    }
    figures: dict[str, Any] = {}
    for name, seconds in times.items():
        figures |= {f"{name}: median, s": np.median(seconds), f"{name}: 95% within, s": np.quantile(seconds, 0.95)}
    errors = sum(answer.reply.errors for answer in lesson.answers) + server.log.read_text().count("Traceback")
    return figures | {
        "Peak memory, shared pages counted once, MB": shared,
        "Peak memory, sum of resident sizes, MB": resident,
        "Cores in use": load,
        "Errors": errors,
        "Answers that are not the visitor's own": sum(not a.is_own() for a in lesson.answers) if check else np.nan,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peer", type=Path, help="a checkout of commit 02d0a63")
    parser.add_argument("--rounds", type=int, default=1, help="classes for each checkout, whose median is shown")
    parser.add_argument("--visitors", type=int, default=30)
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--examples", action="store_true", help="visitors open the examples, not samples of their own")
    parser.add_argument("--cold", action="store_true", help="start with the server, without waiting for its warm-up")
    options = parser.parse_args()
    results = defaultdict(list)
    for folder in [ROOT, *filter(None, [options.peer])] * options.rounds:
        with serve_from(folder, warm=not options.cold) as server:
            results[folder].append(asyncio.run(classroom(server, options, check=folder == ROOT)))
    print_beside(*results.values())


if __name__ == "__main__":
    main()
