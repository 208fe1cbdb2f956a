"""Every published number beside ours, across the four papers."""

from collections.abc import Callable, Iterable
from functools import cache

import pandas as pd

from .. import links, periods
from ..data import snapshot
from ..data.align import Dataset, assemble
from ..data.source import Sourced
from ..examples import EXAMPLES, Loader, extended
from . import aoki, bierens, bounds, hallman, mueller_watson
from .rows import Row

PAPERS = {"bierens": bierens, "mueller-watson": mueller_watson, "hallman": hallman, "aoki": aoki}
STATUSES = ("matches", "data revised", "differs")


@cache
def rows(paper: str) -> tuple[Row, ...]:
    """One paper's rows. The snapshot never changes, so each is computed once in a process."""
    module = PAPERS[paper]
    return (*module.rows(), *(bounds.rows() if module is mueller_watson else ()))


def slips(paper: str) -> tuple[str, ...]:
    module = PAPERS[paper]
    return (*module.SLIPS, *(bounds.SLIPS if module is mueller_watson else ()))


def records(chosen: Iterable[Row]) -> list[dict[str, object]]:
    """Rows as plain values. `link` is relative to the dashboard's address."""
    return [{**vars(row), "link": links.url(row.link)} for row in chosen]


def table(chosen: Iterable[Row]) -> pd.DataFrame:
    headings = {"paper": "Paper", "item": "Item", "published": "Published", "computed": "Ours", "status": "Status"}
    headings |= {"reason": "Tolerance or reason", "link": "Link"}
    return pd.DataFrame(records(chosen), columns=list(headings)).astype({"computed": float}).rename(columns=headings)


def tally(chosen: Iterable[Row]) -> pd.DataFrame:
    """How many rows have each status, by paper."""
    counts: dict[str, dict[str, int]] = {}
    for row in chosen:
        counts.setdefault(row.paper, dict.fromkeys(STATUSES, 0))[row.status] += 1
    return pd.DataFrame.from_dict(counts, orient="index").rename(columns=str.capitalize).rename_axis("Paper")


class Samples:
    """A `Loader` of the papers' samples or, with `latest`, of all the data there are. It remembers what it loaded."""

    def __init__(
        self, *, latest: bool = False, live: bool = False, resolve: Callable[[str], Sourced] = snapshot.sourced
    ) -> None:
        self.latest, self.live, self.resolve = latest, live, resolve
        self.datasets: dict[str, Dataset] = {}

    def __call__(self, key: str) -> pd.DataFrame:
        if key not in self.datasets:
            selection = extended(key, live=self.live) if self.latest else EXAMPLES[key].selection
            self.datasets[key] = assemble(selection, self.resolve)
        return self.datasets[key].frame

    def warnings(self) -> list[str]:
        return list(dict.fromkeys(warning for data in self.datasets.values() for warning in data.warnings))


def findings_table(paper: str, later: Loader | None = None) -> pd.DataFrame:
    """Whether each of a paper's conclusions holds on its own sample, and on a `later` one."""
    columns = {}
    for heading, load in (("On the paper's sample", Samples()), ("With the latest data", later)):
        if load is not None:
            columns[heading] = {
                found.claim: f"{'✓ Holds' if found.holds else '✗ Does not hold'} "
                f"({periods.span(load(found.example).index)}). {found.evidence}"
                for found in PAPERS[paper].findings(load)
            }
    return pd.DataFrame(columns).rename_axis("Finding")
