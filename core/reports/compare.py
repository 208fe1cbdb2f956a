"""The comparison report."""

from collections.abc import Iterator
from dataclasses import asdict, replace
from functools import partial
from typing import Any

import pandas as pd

from .. import additive, comparison
from ..caching import cached_property
from ..comparison.rolling import MIN_WINDOW
from ..comparison.verdicts import ORDER
from ..examples import EXAMPLES
from ..figures import comparison as figures
from ..figures.cotrending import standardised
from ..settings import SEED, Setting
from ..statespace.reading import count_trends
from .base import Report, arguments
from .blocks import Block, KeyNumber, Note, Section, Table
from .cotrend import ALPHA
from .lfst import Q, q_fields

#: The settings on which each method's outcome depends.
_USES = {
    "bierens": ("alpha",),
    "lfst": ("q", "beta"),
    "hallman": ("method", "lags", "seed"),
    "engle-granger": ("lags",),
    "johansen": ("lags",),
}
_OPTIONS = ("alpha", "q", "beta", "method", "lags", "seed")
#: Longer samples get fewer bootstrap samples, down to 99, so that the table stays quick.
_BOOTSTRAP_ROWS = 500_000


class CompareReport(Report):
    page = "compare"
    question = "Do the four methods and the classic tests agree about the same series?"
    citation = (
        "Bierens (1999), Müller and Watson (2009), Hallman (1990) and Aoki (1987). The Engle-Granger and Johansen "
        "statistics come from statsmodels, and Phillips-Ouliaris from arch."
    )
    series_range = (2, 6)
    settings = (
        replace(ALPHA, label="Bierens's α"),
        replace(Q, label="LFST's q"),
        Setting(
            "beta",
            "LFST's coefficients",
            "",
            "One for each series after the first. Left empty, the most favourable ones are tested.",
            data_bound=True,
        ),
        Setting("method", "Hallman's transform", "ace", "See its page.", choices={"ace": "ACE", "avas": "AVAS"}),
        Setting("lags", "Lags", 4, "Lagged differences for Hallman, Engle-Granger and Johansen.", 1, 12),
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
        SEED,
    )

    @classmethod
    def examples(cls) -> list[str]:
        several = [key for key, example in EXAMPLES.items() if len(example.selection.picks) > 1 and key != "m1-cpi-two"]
        return sorted(several, key=lambda key: key != "funds-rate")

    @classmethod
    def adapt(cls, frame: pd.DataFrame) -> dict[str, dict[str, Any]]:
        return {"q": q_fields(frame)}

    @property
    def _options(self) -> dict[str, Any]:
        return self.pick(*_OPTIONS) | {"replications": min(499, max(_BOOTSTRAP_ROWS // len(self.frame), 99))}

    def outcome(self, key: str) -> comparison.Outcome:
        options = comparison.Options(**self._options, progress=self.progress)
        return self.remembered(key, _USES.get(key, ()), partial(comparison.run_method, key, self.frame, options))

    @cached_property
    def result(self) -> comparison.Comparison:
        additive.warm_up()
        # Hallman's goes last, which gives its kernels time to compile.
        outcomes = {key: self.outcome(key) for key in sorted(ORDER, key=lambda key: key == "hallman")}
        return comparison.Comparison({key: outcomes[key] for key in ORDER})

    def finding(self) -> str:
        return self.result.conclusion()

    def numbers(self) -> list[KeyNumber]:
        return []

    def sections(self) -> dict[str, Section]:
        return {"Verdicts": self._verdicts, "Over time": self._over_time}

    def results(self) -> dict[str, Any]:
        outcomes = [asdict(outcome) for outcome in self.result.outcomes.values()]
        return {"outcomes": outcomes, "explanations": self.result.explanations()}

    def script(self) -> list[str]:
        return [
            f"result = core.compare(data, {arguments(self._options)})",
            "print(result.summary())",
            'print("Statistics:", [outcome.stat for outcome in result.outcomes.values()])',
        ]

    def _verdicts(self) -> Iterator[Block]:
        yield standardised(self.frame).update_layout(height=240)
        yield Note(f"{self.frame.columns[0]} is the left-hand series wherever a method needs one.")
        yield Table("Seven answers", self.result.table())
        yield from self.result.explanations()
        yield Note(f"Aoki's row: {count_trends(self.frame).rule}")

    def _over_time(self) -> Iterator[Block]:
        window = max(len(self.frame) * self.values["share"] // 100, MIN_WINDOW)
        options = comparison.Options(**self._options, progress=self.progress)
        expanding = self.values["windows"] == "expanding"
        pvalues = self.remembered(
            "rolling",
            ("alpha", "q", "beta", "lags", "windows", "share"),
            lambda: comparison.rolling_pvalues(self.frame, window, expanding=expanding, options=options),
        )
        yield from figures.rolling(pvalues)
        yield Note(
            f"Windows {'start at' if expanding else 'hold'} {window:,} observations. They overlap, so an occasional "
            "dip below 5% is to be expected. p-values under 0.0001 are drawn at 0.0001, and a break in a line means "
            "that the test could not run there."
        )
