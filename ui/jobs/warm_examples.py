"""The warm-up's steps. They leave the examples' slow results in the stores where visitors look for them."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module

from core import additive
from core.examples import EXAMPLES
from core.registry import METHODS
from core.reports import report_for
from core.reports.base import Report
from core.reports.blocks import guarded
from core.reports.memo import Memo
from core.reports.positions import can_follow

from ..selection.visitor import Visitor
from .position_store import STORE

#: What the classic tests need, in pieces. No first chart waits for these.
_SLOW_LIBRARIES = ("scipy.linalg", "scipy.optimize", "scipy.stats", "statsmodels.tsa.stattools", "arch.unitroot")


def steps() -> Iterator[Callable[[], object]]:
    """The work, with what a first visitor needs soonest at the front."""
    yield from (partial(report_for, page) for page in METHODS)
    first = [(page, report_for(page).examples()[0]) for page in METHODS]
    rest = [(page, example) for page in METHODS for example in report_for(page).examples()[1:]]
    yield from (partial(_charts, *case) for case in first)
    yield additive.warm_up
    yield from (partial(import_module, name) for name in _SLOW_LIBRARIES)
    yield partial(_until, additive.is_ready)
    for cases in (first, rest):
        yield from (partial(work, *case) for work in (first_view, positions) for case in cases)


def first_view(page: str, example: str) -> None:
    """Compute all that a page shows when it opens on an example."""
    report, _ = _open(page, example)
    list(guarded(next(iter(report.sections().values()))))
    report.finding()
    report.numbers()
    report.data_cautions()
    if report.shows_verdict:
        report.verdict()


def positions(page: str, example: str) -> None:
    """Compute the positions of the page's live slider, if it has one."""
    report, memo = _open(page, example)
    if can_follow(report):
        _until(lambda: STORE.request(STORE.token(report, memo), report) is not None)


def _charts(page: str, example: str) -> None:
    with additive.without_waiting():
        _open(page, example)[0].preview()


def _open(page: str, example: str) -> tuple[Report, Memo]:
    data, memo = Visitor().dataset(EXAMPLES[example].selection)
    return report_for(page)(data, {}, example=example, memo=memo), memo


def _until(ready: Callable[[], bool]) -> None:
    while not ready():
        time.sleep(0.05)
