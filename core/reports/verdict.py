"""The verdict's report. The comparison adds the other tests to it."""

from collections.abc import Iterator
from typing import Any, ClassVar

import pandas as pd

from .. import judgement, text
from ..examples import EXAMPLES
from ..figures.cotrending import standardised
from ..figures.verdict import deviations
from ..settings import SEED, Setting
from .base import Report, arguments, lookalikes_for
from .blocks import Block, KeyNumber, Note, Section


class VerdictReport(Report):
    page = "compare"
    question = "Do the series move together in the long run?"
    citation = (
        "The verdict is Long Run Lab's own procedure. It builds on Hallman (1990), Leybourne (1995) and Müller and "
        "Watson (2009)."
    )
    series_range = (2, judgement.MAX_SERIES)
    settings: ClassVar[tuple[Setting, ...]] = (
        Setting("replications", "Look-alikes", 499, "More give a more precise p-value.", 99, 4999, 100),
        SEED,
    )
    leads_with_verdict = True

    @classmethod
    def examples(cls) -> list[str]:
        several = [key for key, example in EXAMPLES.items() if len(example.selection.picks) > 1]
        return sorted(several, key=lambda key: key != "funds-rate")

    @classmethod
    def adapt(cls, frame: pd.DataFrame) -> dict[str, dict[str, Any]]:
        return {"replications": {"default": lookalikes_for(frame)}}

    @property
    def _verdict_options(self) -> dict[str, Any]:
        return super()._verdict_options | {
            key: self.values[key] for key in ("replications", "seed") if key in self.values
        }

    def finding(self) -> str:
        return self.verdict().sentence

    def numbers(self) -> list[KeyNumber]:
        result = self.verdict()
        numbers = [KeyNumber("Verdict", result.label)]
        if result.answer == "apart":
            numbers.append(KeyNumber("p-value for straying", text.pvalue(result.stability_pvalue or 0)))
            numbers.append(KeyNumber("p-value for a tie", text.pvalue(result.pvalue)))
        elif not result.stationary:
            numbers.append(KeyNumber("p-value", text.pvalue(result.pvalue)))
        if result.answer == "together":
            numbers.append(KeyNumber(f"The relation is {result.shape}", result.relation))
        return numbers

    def sections(self) -> dict[str, Section]:
        return {"Verdict": self._picture}

    def results(self) -> dict[str, Any]:
        return self.verdict().as_dict()

    def script(self) -> list[str]:
        return [
            f"result = core.verdict(data, {arguments(self._verdict_options)})",
            "print(result.summary())",
            'print("Statistics:", [result.stat, result.pvalue])',
        ]

    def _picture(self) -> Iterator[Block]:
        yield standardised(self.frame)
        result = self.verdict()
        yield deviations(result)
        yield from result.notes()
        if result.answer != "no-trend":
            fit = "" if result.answer == "together" else f"The best straight fit, {result.relation}, is no finding. "
            yield Note(
                f"{fit}The p-value for a tie ranks the data among {result.replications:,} simulated look-alikes (seed "
                f"{result.seed}), which move from period to period as the data do but have no tie."
            )
