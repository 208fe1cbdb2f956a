"""The two-part answer: the long-run correlation, and the verdict on the gap. The comparison adds the other tests."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, ClassVar

import pandas as pd
import plotly.graph_objects as go

from .. import judgement
from ..correction import _interpretation as model_words
from ..covariability import LongRunCorrelations
from ..covariability._estimate import MAX_Q, MIN_Q
from ..errors import DataError
from ..figures import verdict as figures
from ..figures._breaks import shifted_gap
from ..figures.cotrending import standardised
from ..figures.error_correction import gap_figure
from ..judgement import Verdict
from ..settings import SEED, Setting
from ._correlation import CorrelationReport, Q
from .base import arguments, lookalikes_for
from .blocks import Block, KeyNumber, Note, Section

SWINGS, GAP = "Do their long swings go together?", "Does the gap between them close?"


class VerdictReport(CorrelationReport):
    question = "Do the series move together in the long run?"
    citation = (
        f"{CorrelationReport.citation} So is the verdict on the gap, which builds on Hallman (1990), Leybourne (1995) "
        "and Müller and Watson (2009)."
    )
    series_range = (2, judgement.MAX_SERIES)
    settings: ClassVar[tuple[Setting, ...]] = (
        Setting("replications", "Look-alikes", 499, "More give a more precise p-value.", 99, 4999, 100),
        SEED,
        Q,
    )
    needs_verdict = True

    @classmethod
    def adapt(cls, frame: pd.DataFrame) -> dict[str, dict[str, Any]]:
        return {"replications": {"default": lookalikes_for(frame)}}

    @property
    def _verdict_options(self) -> dict[str, Any]:
        return super()._verdict_options | {
            key: self.values[key] for key in ("replications", "seed") if key in self.values
        }

    @property
    def _correlation_options(self) -> dict[str, Any]:
        # LFST shares q on the page, and allows a wider range.
        return {"q": min(max(self.values["q"], MIN_Q), MAX_Q), "seed": self.values["seed"]}

    @property
    def _swings(self) -> LongRunCorrelations | DataError:
        """The correlations, or why there are none. The other part of the answer is shown either way."""
        try:
            return self.correlation()
        except DataError as error:
            return error

    def headlines(self) -> list[tuple[str, str]]:
        swings, gap = self._swings, self.found
        first = f"There is no correlation to give. {swings}" if isinstance(swings, DataError) else swings.sentence
        if gap is None:
            return [(SWINGS, first), (GAP, "…")]
        return [(SWINGS, first), (GAP, f"There is no verdict. {gap}" if isinstance(gap, DataError) else gap.reply)]

    def finding(self) -> str:
        return " ".join(part for headline in self.headlines() for part in headline if part)

    def numbers(self) -> list[KeyNumber]:
        numbers, result = self._quick_numbers(), self.found
        if isinstance(result, Verdict):
            numbers.append(KeyNumber("Verdict", result.label))
            if result.half_life_in_words:
                numbers.append(KeyNumber("Half-life", result.half_life_in_words))
        return numbers

    def _quick_numbers(self) -> list[KeyNumber]:
        return [] if isinstance(self._swings, DataError) else self._correlation_numbers()

    def preview(self) -> tuple[list[go.Figure], list[KeyNumber]]:
        return [self._swings_figure()], self._correlation_numbers()

    def sections(self) -> dict[str, Section]:
        pairs = {"Every pair": self._every_pair} if self.frame.shape[1] > 2 else {}
        return {"Answer": self._answer, "By horizon": self._by_horizon, **pairs}

    def results(self) -> dict[str, Any]:
        return self.verdict().as_dict() | {"correlations": self._pair_results()}

    def _pair_results(self) -> list[dict[str, Any]]:
        return [] if isinstance(self._swings, DataError) else super()._pair_results()

    def script(self) -> list[str]:
        return [*self._answer_script(), 'print("Statistics:", [result.stat, result.pvalue])']

    def _answer_script(self) -> list[str]:
        lines = [] if isinstance(self._swings, DataError) else super().script()
        if isinstance(self.found, DataError):
            return lines
        return [*lines, f"result = core.verdict(data, {arguments(self._verdict_options)})", "print(result.summary())"]

    def _answer(self) -> Iterator[Block]:
        yield standardised(self.frame) if isinstance(self._swings, DataError) else self._swings_figure()
        result = self.found
        if result is None:
            yield figures.awaited()
        if not isinstance(result, Verdict):
            return
        yield self._gap_figure(result)
        yield from filter(None, self._sizes(result))
        with suppress(DataError):
            yield from _agreement(self.correlation(), result)
        yield from result.remarks()
        always = "The ranges at the top are 90% intervals. Moving together does not show that one causes the other."
        yield Note(" ".join([always, *result.preparation()]))

    def _gap_figure(self, result: Verdict) -> go.Figure:
        if result.shift:
            return shifted_gap(result.shift)
        if result.curves is not None:
            return figures.curves(result)
        return figures.deviations(result) if result.model is None else gap_figure(result.model)

    def _sizes(self, result: Verdict) -> Iterator[str]:
        """The one slope that the page gives: the relation's if there is one, and otherwise that of the swings."""
        swings = self._swings
        if result.model is not None and result.curves is None:
            rank = result.model.rank
            which = "The relation" if rank == 1 else f"One of {model_words.relations(rank)}"
            yield f"{which} is {result.equation}, with 95% ranges. {model_words.latest(result.model)}"
        elif result.shift:
            yield f"Before the break, {result.shift.before}. After it, {result.shift.after}."
        elif result.equation:
            yield f"The relation is {result.equation}."
        elif not isinstance(swings, DataError) and (len(swings.pairs) == 1 or swings.clearest.shown):
            yield " ".join(swings.clearest.remarks())


def _agreement(swings: LongRunCorrelations, gap: Verdict) -> Iterator[str]:
    """Why the two parts can both be right, where they seem to conflict."""
    correlated = swings.clearest.shown
    if correlated and gap.answer == "apart" and not gap.shift:
        yield "Both answers can hold: series may rise and fall together while small differences between them add up."
    if not correlated and (gap.answer == "together" or gap.shift):
        yield (
            f"Both answers can hold: the correlation rests on only {swings.first.q} slow cycles of one pair, while the "
            "test of the gap uses every observation."
        )
