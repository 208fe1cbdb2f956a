"""The long-run correlation's report. The Answer adds the verdict to it."""

from collections.abc import Iterator
from typing import Any, ClassVar

import pandas as pd
import plotly.graph_objects as go

from .. import text
from .._profile import together
from ..covariability import LongRunCorrelation, LongRunCorrelations
from ..covariability._estimate import DEFAULT_Q, MAX_Q, MIN_Q, every_pair, pair_correlation
from ..covariability._result import horizon
from ..examples import EXAMPLES
from ..figures import _swings as figures
from ..settings import SEED, Setting
from .base import Report, arguments
from .blocks import Block, KeyNumber, Note, Section, Table

Q = Setting(
    "q",
    "Shortest cycle kept",
    DEFAULT_Q,
    "The long swings are made of the q slowest cosines. More narrow the range, but let shorter cycles in.",
    MIN_Q,
    MAX_Q,
)
_STOPS = (*range(MIN_Q, 21), 22, 24, 27, 30, 35, 40, 48, 60)
_HORIZONS = (6, 8, 10, 12, 16, 20, 24, 32, 48)
_CHANGES = {"auto": None, "yes": True, "no": False}
_DEFAULTS: dict[str, Any] = {"q": DEFAULT_Q, "level": 0.9, "changes": None, "seed": 0}


def q_stops(frame: pd.DataFrame) -> dict[int, str]:
    """The slider's stops, each labelled with the shortest cycle that it keeps."""
    return {q: f"{horizon(frame.index, q)} (q = {q})" for q in _STOPS if q <= max(len(frame) // 3, DEFAULT_Q)}


class CorrelationReport(Report):
    page = "compare"
    question = "Do the series' long swings go together?"
    citation = (
        "The long-run correlation is the quantity of Müller and Watson (2018). Its interval is Long Run Lab's own "
        "procedure."
    )
    series_range = (2, 20)
    settings: ClassVar[tuple[Setting, ...]] = (
        Q,
        Setting("level", "Coverage", 0.9, "That of the intervals.", 0.5, 0.99, 0.01),
        Setting(
            "changes",
            "Correlate the changes",
            "auto",
            "Automatically, the changes are taken if either series of a pair drifts.",
            choices={"auto": "Automatic", "yes": "Yes", "no": "No"},
        ),
        SEED,
    )
    leads_with_verdict = True

    @classmethod
    def examples(cls) -> list[str]:
        several = [
            key for key, example in EXAMPLES.items() if len(example.selection.picks) > 1 and example.page != "breaks"
        ]
        return sorted(several, key=lambda key: key != "funds-rate")

    @property
    def _correlation_options(self) -> dict[str, Any]:
        return self.pick("q", "level", "seed") | {"changes": _CHANGES[self.values["changes"]]}

    def correlation(self) -> LongRunCorrelations:
        options = _DEFAULTS | self._correlation_options
        if options == _DEFAULTS:
            return super().correlation()
        key = (self.page, "correlation", *options.values())
        return self._memo.get(key, lambda: every_pair(self.frame, alone=self._alone, **options))

    def finding(self) -> str:
        return self.correlation().sentence

    def numbers(self) -> list[KeyNumber]:
        return self._correlation_numbers()

    def sections(self) -> dict[str, Section]:
        return {"Long swings": self._swings_and_pairs, "By horizon": self._by_horizon}

    def results(self) -> dict[str, Any]:
        pairs = self._pair_results()
        return (pairs[0] if len(pairs) == 1 else {}) | {"correlations": pairs}

    def script(self) -> list[str]:
        return [
            f"swings = core.long_run_correlation(data, {arguments(self._correlation_options)})",
            "print(swings.summary())",
        ]

    def _pair_results(self) -> list[dict[str, Any]]:
        return [pair.as_dict() for pair in self.correlation().pairs.values()]

    def _correlation_numbers(self) -> list[KeyNumber]:
        found = self.correlation()
        label = "Long-run correlation" if len(found.pairs) == 1 else "Clearest correlation"
        return [KeyNumber(label, found.clearest.size)]

    def _swings_figure(self) -> go.Figure:
        found, facts = self.correlation(), self.profile
        data = pd.DataFrame(facts.values.T, self.frame.index, self.frame.columns)
        # A log has no units, whatever its series had.
        units = ["" if each.in_logs else unit for each, unit in zip(facts, self.data.units, strict=True)]
        changes = any(pair.changes for pair in found.pairs.values())
        growth = all(each.in_logs for each in facts)
        return figures.swings(data, found.first.q, changes=changes, growth=growth, units=units)

    def _swings_and_pairs(self) -> Iterator[Block]:
        yield self._swings_figure()
        yield from self._every_pair()
        yield from map(Note, self.correlation().notes())

    def _by_horizon(self) -> Iterator[Block]:
        current = self.correlation().clearest
        pair = together(*(each for each in self._alone if each.name in current.names))
        options = self._correlation_options
        qs = sorted({q for q in _HORIZONS if q <= len(self.frame) // 3} | {current.q})
        others = {key: value for key, value in options.items() if key != "q"}
        results = self._memo.get(
            (self.page, "horizons", *options.values()),
            lambda: [pair_correlation(pair, q=q, **others) for q in qs],
        )
        yield figures.by_horizon(results, current)
        yield Note(
            "The further to the right, the slower the swings that are compared, and the fewer of them the sample "
            "holds. So the band widens."
        )

    def _every_pair(self) -> Iterator[Block]:
        found = self.correlation()
        if len(found.pairs) > 1:
            yield figures.pairs_figure(found)
        columns = ["Of their", "Correlation", "Slope, first on second", "p-value"]
        names = pd.Index(map(text.listed, found.pairs), name="Pair")
        yield Table(
            f"Long-run correlations, with {100 * found.first.level:g}% intervals",
            pd.DataFrame(map(_row, found.pairs.values()), names, columns),
            "The slope is that of the long swings, and need not be that of a relation whose gap closes.",
            exact=found.table,
        )


def _row(pair: LongRunCorrelation) -> tuple[str, str, str, float]:
    return pair.subject, pair.size, text.with_range(pair.slope, *pair.slope_interval), pair.pvalue
