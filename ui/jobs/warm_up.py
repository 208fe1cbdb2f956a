"""The examples' slow results, computed from the server's start so that a class need not wait for them."""

import gc
import logging
from contextlib import suppress
from importlib import import_module

from core import additive
from core.errors import DataError
from core.examples import EXAMPLES
from core.registry import METHODS
from core.reports import report_for
from core.reports.blocks import guarded
from core.reports.positions import can_follow, task

from ..selection.visitor import Visitor
from .pool import POOL, WARM_UP
from .tickets import Ticket

DONE = "The examples are ready."
_LIBRARIES = ("ui.views.method", "numba", "scipy.stats", "statsmodels.tsa.api", "arch.unitroot")
#: Positions last as long as a ticket for them.
_KEPT: list[Ticket] = []


def import_libraries() -> None:
    """For the time before any visitor: two threads that enter one package by different doors can deadlock."""
    for name in _LIBRARIES:
        import_module(name)
    for page in METHODS:
        report_for(page)
    # Their objects live for ever. Without this, each full collection would pause all visitors to scan them.
    gc.freeze()


def examples() -> None:
    """Each page's default example goes first."""
    cases = [(place, page, key) for page in METHODS for place, key in enumerate(report_for(page).examples())]
    try:
        for _, page, example in sorted(cases):
            with suppress(DataError):
                prepare(page, example)
    except Exception:
        if POOL.size:
            logging.getLogger("longrunlab").exception("The warm-up stopped. Pages compute what they need themselves.")
    else:
        print(f"  {DONE}", flush=True)


def prepare(page: str, example: str) -> None:
    """Leave all that a page shows when it opens on an example where visitors look for it."""
    data, memo = Visitor().dataset(EXAMPLES[example].selection)
    report = report_for(page)(data, {}, example=example, memo=memo)
    if (report.shows_verdict or report.leads_with_verdict) and not report.verdict_is_ready:
        verdict = _awaited(Ticket(memo, *report.verdict_task(), WARM_UP))
        memo.get(verdict.key, verdict.job.outcome.result)
    if can_follow(report):
        _KEPT.append(_awaited(Ticket(memo, *task(report), WARM_UP)))
    additive.warm_up()  # A worker has compiled the smoothers by now, so this only loads them.
    report.data_cautions()
    report.finding()
    list(guarded(next(iter(report.sections().values()))))


def _awaited(ticket: Ticket) -> Ticket:
    with POOL.wanting(ticket.job, ticket.priority):
        ticket.job.outcome.result()
    return ticket
