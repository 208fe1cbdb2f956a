"""Every published number beside ours, across the papers."""

from collections.abc import Callable, Iterable
from dataclasses import astuple, dataclass, replace
from functools import cache
from importlib import import_module

import pandas as pd

from .. import links
from .._inputs import periods
from ..data import snapshot
from ..data.align import Dataset, assemble
from ..data.source import Sourced
from ..examples import EXAMPLES, Loader, extended
from ..registry import PAGES
from . import aoki, aoki_numbers, bounds, mueller_watson
from .rows import Row
from .rule import CLOSE_TOLERANCE, RELATIVE_TOLERANCE, STATUSES
from .vintages import Vintages

#: Each paper's module. It offers PAPER, SLIPS, `rows`, `measure`, `findings` and `gallery`.
PAPERS = {
    page.scorecard.replace("_", "-"): import_module(f".{page.scorecard}", __package__)
    for page in PAGES.values()
    if page.scorecard
}
RULE = (
    f"A number matches within {RELATIVE_TOLERANCE:.0%} or the printed rounding, or if simulated, within three standard "
    "errors and rounding. “Data revised” means that only its value on the data of the paper's day matches. Otherwise "
    f"it is close within {CLOSE_TOLERANCE:.0%}; for Müller and Watson's bounds, within {bounds.TOLERANCES['power']:g} "
    f"in power and {bounds.TOLERANCES['size']:g} in size."
)
INFERRED = (
    "Where a paper does not say what was done, we tried readings until its numbers came out. Rows that rest on such an "
    "inferred recipe are marked: their agreement is weaker evidence than a match at the first try."
)


@dataclass(frozen=True)
class Counts:
    """How rows divide. `inferred` counts those that match, on either data, and rest on an inferred recipe."""

    matches: int
    revised: int
    close: int
    differs: int
    inferred: int

    @property
    def total(self) -> int:
        return self.matches + self.revised + self.close + self.differs


@cache
def rows(paper: str, vintages: Vintages | None = None) -> tuple[Row, ...]:
    """One paper's rows. The snapshot never changes, so each is computed once in a process.

    Parameters
    ----------
    paper : str
        A key of `PAPERS`.
    vintages : Vintages, optional
        Values from `old_data.recompute`, in place of the stored ones.

    Returns
    -------
    tuple of Row

    Examples
    --------
    >>> from longrunlab.core.replication import scorecard
    >>> scorecard.counts(scorecard.rows("aoki")).total
    78
    """
    module = PAPERS[paper]
    return (*module.rows(vintages), *(bounds.rows() if module is mueller_watson else ()))


def errata(paper: str) -> tuple[str, ...]:
    """What is wrong in a paper as printed."""
    module = PAPERS[paper]
    if module is aoki:
        return (aoki_numbers.theta_evidence(), aoki_numbers.gain_evidence(), *aoki.SLIPS)
    return (*module.SLIPS, *(bounds.SLIPS if module is mueller_watson else ()))


slips = errata


def counts(chosen: Iterable[Row]) -> Counts:
    """How many rows have each status. The page, the command, the manual and the README all give these."""
    listed = list(chosen)
    matches, revised, close, differs = (sum(row.status == status for row in listed) for status in STATUSES)
    return Counts(matches, revised, close, differs, sum(row.inferred and row.status in STATUSES[:2] for row in listed))


def headline(chosen: Iterable[Row]) -> list[str]:
    """The counts in words: for the empirical rows, then for the simulated ones, if there are any."""
    listed, said = list(chosen), []
    for simulated, kind in ((False, "empirical numbers"), (True, "simulated table entries")):
        if (count := counts(row for row in listed if row.simulated == simulated)).total:
            where = f" ({count.matches} on the bundled data, {count.revised} only on older data)" * (not simulated)
            said.append(
                f"Of {count.total:,} {kind}, {count.matches + count.revised:,} match{where}, {count.close} "
                f"{'is' if count.close == 1 else 'are'} close and {count.differs} differ{'s' * (count.differs == 1)}; "
                f"{count.inferred} of the matches rest{'s' * (count.inferred == 1)} on an inferred recipe."
            )
    return said


def records(chosen: Iterable[Row]) -> list[dict[str, object]]:
    """Rows as plain values. `link` is relative to the dashboard's address."""
    return [{**vars(row), "link": links.url(row.link), "inferred": row.inferred} for row in chosen]


def table(chosen: Iterable[Row]) -> pd.DataFrame:
    """Rows under their headings."""
    headings = {"paper": "Paper", "item": "Item", "published": "Published", "computed": "Ours", "status": "Status"}
    headings |= {"reason": "Tolerance or reason", "link": "Link", "vintage": "Vintage", "recipe": "Inferred recipe"}
    headings["printed"] = "As printed"
    frame = pd.DataFrame(records(chosen), columns=list(headings))
    return frame.astype({"computed": float, "vintage": float}).rename(columns=headings)


def tally(chosen: Iterable[Row]) -> pd.DataFrame:
    """`counts`, by paper."""
    papers: dict[str, list[Row]] = {}
    for row in chosen:
        papers.setdefault(row.paper, []).append(row)
    columns = [*map(str.capitalize, STATUSES), "Matches by an inferred recipe"]
    cells = [astuple(counts(listed)) for listed in papers.values()]
    return pd.DataFrame(cells, pd.Index(list(papers), name="Paper"), columns)


class Samples:
    """A `Loader` of the papers' samples or, with `latest`, of all the data there are. It remembers what it loaded."""

    def __init__(
        self,
        *,
        latest: bool = False,
        live: bool = False,
        resolve: Callable[[str], Sourced] = snapshot.sourced,
        edition: str = snapshot.FIRST,
    ) -> None:
        """`edition` is the snapshot from which `latest` takes its data."""
        self.edition = edition
        self.latest, self.live, self.resolve = latest, live, resolve
        self.datasets: dict[str, Dataset] = {}

    def __call__(self, key: str) -> pd.DataFrame:
        if key not in self.datasets:
            selection = EXAMPLES[key].selection
            if self.latest:
                selection = replace(extended(key, live=self.live), snapshot=self.edition)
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
