"""The Answer page's report: the two-part answer, with every method's test beside it."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import asdict, replace
from functools import partial
from typing import Any

import pandas as pd

from .. import additive, comparison, text
from .._inputs import blocks
from ..caching import cached_property
from ..comparison.verdicts import ORDER
from ..covariability._estimate import DEFAULT_Q
from ..errors import DataError
from ..figures.verdict import deviations
from ..judgement import Verdict
from ..judgement.procedure import stability_q
from ..settings import SEED, Setting
from ..statespace._interpretation import count_trends
from ._correlation import Q, q_stops
from .base import arguments
from .blocks import Block, Note, Section, Table, guarded
from .cotrend import ALPHA
from .lfst import q_fields
from .verdict import VerdictReport

TESTS = "All tests"
_LAGS = ("auto_lags", "lags")
#: The settings on which each method's outcome depends.
_USES = {
    "bierens": ("alpha",),
    "lfst": ("q", "beta"),
    "hallman": ("method", "seed", *_LAGS),
    "engle-granger": _LAGS,
    "johansen": _LAGS,
}
_OPTIONS = ("alpha", "q", "beta", "method", "lags", "seed")
#: Longer samples get fewer bootstrap samples, down to 99, so that the table stays quick.
_BOOTSTRAP_ROWS = 500_000
#: These concern the table and not the verdict, so they stand beside the table.
_CONSEQUENCES = {
    "stationary": "Every test in the table presumes trends, and takes a stationary series for a relation.",
    "near_a_line": "Any two steady trends keep in step, so the tests in the table may find a relation between "
    "unrelated series. The verdict allows for it.",
    "seasonal": "Phillips-Ouliaris then finds a relation between unrelated series nearly always, and "
    "Engle-Granger, Johansen and Hallman do so too often. The verdict removes the seasons first.",
    "volatility": "Johansen above all, but also Phillips-Ouliaris, Engle-Granger and LFST then reject too often. "
    "The verdict allows for it.",
}


class CompareReport(VerdictReport):
    citation = (
        f"{VerdictReport.citation} The table adds Bierens (1999), Aoki (1987), and the tests of Engle and Granger, "
        "Phillips and Ouliaris, and Johansen."
    )
    settings = (
        replace(ALPHA, label="Bierens's α"),
        replace(Q, help=f"{Q.help} LFST's row in the table of tests follows it, and the verdict does not."),
        Setting(
            "beta",
            "LFST's coefficients",
            "",
            "One for each series after the first. Left empty, the most favourable ones are tested.",
            data_bound=True,
        ),
        Setting("method", "Hallman's transform", "ace", "See its page.", choices={"ace": "ACE", "avas": "AVAS"}),
        Setting(
            "auto_lags",
            "Choose the lags from the data",
            "no",
            "By Hannan and Quinn's criterion. Too many lags cost power, and too few give false rejections.",
            choices={"no": "No", "yes": "Yes"},
            fresh="yes",
        ),
        Setting("lags", "Lags", 4, "Lagged differences for Hallman, Engle-Granger and Johansen.", 0, 12),
        Setting(
            "windows",
            "Windows",
            "rolling",
            "A rolling window forgets old data. An expanding one keeps the start fixed.",
            choices={"rolling": "Rolling", "expanding": "Expanding"},
        ),
        Setting(
            "share", "Window length, % of the sample", 50, "Short windows react sooner, with less power.", 20, 90, 5
        ),
        Setting(
            "among",
            "Picked from",
            1,
            "The series from which this pair was picked.",
            1,
            10**6,
            data_bound=True,
        ),
        SEED,
    )

    @classmethod
    def adapt(cls, frame: pd.DataFrame) -> dict[str, dict[str, Any]]:
        fields = q_fields(frame)
        return {"q": fields | {"default": DEFAULT_Q, "high": max(fields["high"], DEFAULT_Q), "stops": q_stops(frame)}}

    @property
    def _block(self) -> int:
        return blocks.block_length(len(self.frame), self._verdict_options.get("max_rows"))

    @cached_property
    def _tested(self) -> pd.DataFrame:
        """The series as the verdict's test takes them: for a long sample, the means of blocks of rows."""
        return blocks.frame_of_means(self.frame, self._block)

    @property
    def _options(self) -> dict[str, Any]:
        options = self.pick(*_OPTIONS) | {"replications": min(499, max(_BOOTSTRAP_ROWS // len(self._tested), 99))}
        if self.values["auto_lags"] == "yes":
            options["lags"] = None
        if options["q"] == DEFAULT_Q and not self.values["beta"].strip():
            options["q"] = stability_q(*self._tested.shape[::-1])  # The verdict's own, which grows with the series.
        return options

    def outcome(self, key: str) -> comparison.Outcome:
        return self._memo.get(*self.outcome_task(key))

    def outcome_task(self, key: str) -> tuple[Hashable, Callable[[], comparison.Outcome]]:
        """A method's key in the memo, and a call that runs it and can be sent to another process."""
        options = comparison.Options(**self._options, progress=None if self.hurried else self.progress)
        return self._key(key, _USES.get(key, ())), partial(comparison.run_method, key, self._tested, options)

    @cached_property
    def result(self) -> comparison.Comparison:
        additive.warm_up()
        # Hallman's goes last, which gives its kernels time to compile.
        outcomes = {key: self.outcome(key) for key in sorted(ORDER, key=lambda key: key == "hallman")}
        return comparison.Comparison.of({key: outcomes[key] for key in ORDER}, self._memo.get(*self.verdict_task()))

    def sections(self) -> dict[str, Section]:
        return super().sections() | {TESTS: self._tests}

    def printed_blocks(self) -> Iterator[Block]:
        yield from super().printed_blocks()
        yield from guarded(self._tests)

    def results(self) -> dict[str, Any]:
        return {
            "verdict": self.found.as_dict() if isinstance(self.found, Verdict) else None,
            "correlations": self._pair_results(),
            "outcomes": [asdict(outcome) for outcome in self.result.outcomes.values()],
            "explanations": self.result.explanations(),
        }

    def script(self) -> list[str]:
        lines = self._answer_script()
        if (block := self._block) > 1:
            first = len(self.frame) % block + block - 1
            lines.append(f"data = data.rolling({block}).mean().iloc[{first}::{block}].reset_index(drop=True)")
        return [
            *lines,
            f"result = core.compare(data, {arguments(self._options)})",
            'print(result.table().to_string(), *result.explanations(), sep="\\n")',
            'print("Statistics:", [outcome.stat for outcome in result.outcomes.values()])',
        ]

    def headlines(self) -> list[tuple[str, str]]:
        if (among := self.values["among"]) == 1:
            return super().headlines()
        picked = f"This pair was picked from {among:,}. The ranges and p-values do not allow for that, and flatter it."
        return [*super().headlines(), ("", picked)]

    def _tests(self) -> Iterator[Block]:
        if self.found is None or (self.hurried and self.outcome_task("hallman")[0] not in self._memo):
            return
        note = f"{self.frame.columns[0]} is the left-hand series wherever a method needs one."
        if self._block > 1:
            note += f" The tests take the means of every {self._block:,} observations."
        yield Table("The methods one by one", self.result.table(), note)
        yield from self.result.explanations()
        yield Note(f"Aoki's row: {count_trends(self._tested).rule}")
        yield from (Note(" ".join(caution)) for caution in self.features.cautions(_CONSEQUENCES))
        if not isinstance(result := self.found, DataError) and result.answer != "no-trend":
            if result.model or result.shift or result.curves is not None:
                yield deviations(result)  # Otherwise it stands in the first tab.
            yield Note(
                f"The verdict's p-value for a tie, {text.pvalue(result.pvalue)}, ranks the data among "
                f"{result.replications:,} simulated look-alikes (seed {result.seed}), which move from period to period "
                "as the data do but have no tie."
            )
