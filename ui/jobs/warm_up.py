"""The examples' slow results, computed soon after the server starts, so that a class need not wait for them."""

import time
from concurrent.futures import BrokenExecutor
from contextlib import suppress

from core.errors import DataError
from core.examples import EXAMPLES
from core.registry import METHODS
from core.reports import report_for
from core.reports.blocks import guarded

from ..selection.visitor import Visitor
from .pool import HEAD_START, WARM_UP, job_named, wanting

DONE = "The examples are ready."


def examples() -> None:
    """Each page's default example goes first."""
    time.sleep(HEAD_START)
    cases = [(place, page, key) for page in METHODS for place, key in enumerate(report_for(page).examples())]
    for _, page, key in sorted(cases):
        with suppress(DataError, BrokenExecutor):
            prepare(page, key)
    print(f"  {DONE}", flush=True)


def prepare(page: str, example: str) -> None:
    """Leave all that a page shows when it opens on an example where visitors look for it."""
    data, memo = Visitor().dataset(EXAMPLES[example].selection)
    report = report_for(page)(data, {}, example=example, memo=memo)
    if (report.shows_verdict or report.leads_with_verdict) and not report.verdict_is_ready:
        key, call = report.verdict_task()
        with wanting(job_named((memo.shared, key), call), WARM_UP) as job:
            job.outcome.result()
        memo.get(key, job.outcome.result)
    report.correlation_line()
    report.finding()
    list(guarded(next(iter(report.sections().values()))))
