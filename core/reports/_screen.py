"""The Screen page's report: one series against many."""

from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any
from urllib.parse import urlencode

import pandas as pd

from .. import text
from ..caching import cached_property
from ..data import snapshot
from ..data.catalog import file_of
from ..data.selection import Pick, Selection
from ..figures._screen import ranking
from ..links import selection_query
from ..registry import PAGES
from ..screening import Screen
from ..screening._candidates import Candidates
from ..screening._estimate import correlations
from ..screening._result import size_of
from ..screening._verdicts import MOST_VERDICTS, SIZE, verdicts
from ..settings import Setting
from ..simulate.runner import Progress
from .base import CONDENSED_ROWS, LONG_SAMPLE, Report, lookalikes_for
from .blocks import Block, KeyNumber, Note, Section, Table
from .memo import Memo

#: The target that the page and the command open on.
FIRST_TARGET = Pick("PCECC96")
FDR = Setting(
    "fdr",
    "False discovery rate",
    0.1,
    "The expected share of the series found that are unrelated. A higher rate finds more, and more of them by chance.",
    0.01,
    0.25,
    0.01,
)
_Q = 12


class ScreenReport(Report):
    """Its `data` are the target alone. The rows do not depend on the false discovery rate, so that answers at once."""

    page = "screen"
    question = "Which of many series move with this one?"
    citation = (
        "Long Run Lab's own screen. It tests the long-run correlation of Müller and Watson (2018), and applies the "
        "rule of Benjamini and Hochberg (1995)."
    )
    settings = (FDR,)
    series_range = (1, 1)

    def __init__(self, candidates: Candidates, values: Mapping[str, Any], *, memo: Memo | None = None, jobs: int = 1):
        super().__init__(candidates.alone(), values, memo=memo)
        self.candidates, self.jobs = candidates, jobs
        #: The part of a link that says how the files were read.
        self.readings: dict[str, list[str]] = {}

    def rows_task(self, progress: Progress | None) -> tuple[Hashable, Callable[[], pd.DataFrame]]:
        """The rows' key in the memo, and a call that computes them and can be sent to another process."""
        return (self.page, "rows"), partial(correlations, self.candidates, q=_Q, jobs=self.jobs, progress=progress)

    @cached_property
    def result(self) -> Screen:
        return Screen(self.candidates, self._memo.get(*self.rows_task(self.progress)), self.values["fdr"], _Q)

    @property
    def gaps_key(self) -> Hashable:
        return (self.page, "gaps", min(len(self.result.found), MOST_VERDICTS))

    def gaps(self) -> pd.DataFrame:
        """The verdicts on the pairs found. Once they are computed, they have a section."""
        return self._memo.get(self.gaps_key, lambda: self.gaps_task()(self.progress))

    def gaps_task(self) -> Callable[[Progress | None], pd.DataFrame]:
        return partial(verdicts, self.candidates, self.result.found[:MOST_VERDICTS], _as_on_its_page, self.jobs)

    def finding(self) -> str:
        return self.result.sentence

    def numbers(self) -> list[KeyNumber]:
        result = self.result
        counts = {"Tried": result.tried, "Found": len(result.found)}
        if result.skipped:
            counts["Could not be used"] = len(result.skipped)
        return [KeyNumber(label, f"{count:,}") for label, count in counts.items()]

    def sections(self) -> dict[str, Section]:
        gaps: dict[str, Section] = {"Gaps": self.gap_blocks} if self.gaps_key in self._memo else {}
        return {"Ranking": self._ranking, **gaps}

    def results(self) -> dict[str, Any]:
        result = self.result
        found = {"target": result.target, "tried": result.tried, "found": list(result.found)}
        tables = {"table": result.table} | ({"verdicts": self.gaps()} if self.gaps_key in self._memo else {})
        return found | {name: table.reset_index().to_dict("records") for name, table in tables.items()}

    def script(self) -> list[str]:
        """Here `data` maps each series' name to its pair, since pairs differ in their dates and their frequency."""
        return [
            f"found = [core.long_run_correlation(pair, q={_Q}) for pair in data.values()]",
            "rows = [(each.correlation, *each.interval, each.pvalue) for each in found]",
            'table = pd.DataFrame(rows, list(data), ["correlation", "low", "high", "pvalue"])',
            f'table["found"] = false_discovery_control(table["pvalue"]) <= {self.values["fdr"]!r}',
            "print(table.to_string())",
        ]

    def listing(self) -> Table:
        """Every series that was tried, the clearest first."""
        rows = self.result.table.iloc[: self.result.tried]
        shown = pd.DataFrame(
            {
                "Correlation (90% interval)": [size_of(row) for row in rows.to_dict("records")],
                "Of": rows["of"],
                "p-value": rows["pvalue"],
                "Found": rows["found"].map({True: "yes", False: "no"}),
                "Dates": rows["start"] + " to " + rows["end"],
            },
            rows.index,
        )
        if rows["note"].any():
            shown["Note"] = rows["note"]
        note = " ".join([self.result.promise, *self.result.remarks()])
        return Table("The series tried", shown.rename_axis("Series"), note, self.result.table)

    def unusable(self) -> Iterator[Block]:
        if skipped := self.result.skipped:
            yield Table("Series that could not be used", pd.Series(skipped).rename_axis("Series").to_frame("Reason"))

    def link(self, name: str) -> str:
        """The address of one pair's Answer, which says from how many the pair was picked."""
        selection, result = self.candidates.selection, self.result
        gaps = "longest" if result.table.at[name, "broken"] else selection.gaps
        pair = replace(selection, picks=(*selection.picks, self.candidates.picks[name]), gaps=gaps)
        query = selection_query(pair, Selection(())) | self.readings | {"among": [str(result.tried)]}
        if not any(map(snapshot.is_bundled, pair.refs)):
            query.pop("snapshot", None)
        return f"{PAGES['compare'].path}?{urlencode(query, doseq=True)}"

    def gap_blocks(self) -> Iterator[Block]:
        rows = self.gaps()
        count, tied = len(rows), list(rows.index[rows["closes"]])
        pairs = text.counted(count, "pair") if count == len(self.result.found) else f"{count} clearest pairs"
        if tied:
            sentence = f"The gap is shown to close for {len(tied)} of the {pairs} found: {text.listed(tied)}."
        else:
            sentence = f"No gap is shown to close among the {pairs} found."
        if alone := int(((rows["answer"] == "together") & ~rows["closes"]).sum()):
            sentence += f" {alone}{' more' if tied else ''} would pass alone, but not allowing for their number."
        yield sentence
        answers = rows["label"].where(rows["reason"] == "", "No verdict. " + rows["reason"])
        shown = pd.DataFrame({"Verdict on the pair alone": answers, "p-value": rows["pvalue"]}).rename_axis("Series")
        shown[f"Gap closes, allowing for {count}"] = rows["closes"].map({True: "yes", False: "not shown"})
        note = f"Each pair is tested at {100 * SIZE:g}% ÷ {count}, so a gap needs p ≤ {text.number(SIZE / count, 2)}."
        yield Table("The verdict on each pair found", shown, note, rows)

    def credit(self) -> str:
        """Where the series that were tried came from."""
        origins: dict[str, dict[str, None]] = {}
        for ref in (ref for pick in self.candidates.picks.values() for ref in pick.refs):
            edition = f"@{self.candidates.selection.snapshot}" if snapshot.is_bundled(ref) else ""
            source = self.candidates.resolve(ref + edition)
            origins.setdefault(source.as_of, {})[source.origin.removesuffix(", bundled snapshot")] = None
        return f"The other series: {'; '.join(f'{text.listed(each)} ({date})' for date, each in origins.items())}."

    @property
    def files(self) -> set[str]:
        """The names of the user's files that take part."""
        return {file for ref in self.candidates.sources if (file := file_of(ref))}

    def _ranking(self) -> Iterator[Block]:
        if self.result.tried:
            yield ranking(self.result)
            yield self.listing()
        yield from self.unusable()
        yield Note(self.credit())


def _as_on_its_page(pair: pd.DataFrame) -> dict[str, Any]:
    """The arguments of `verdict` that give the answer of the pair's own page."""
    return {"replications": lookalikes_for(pair), "max_rows": CONDENSED_ROWS if len(pair) > LONG_SAMPLE else None}
