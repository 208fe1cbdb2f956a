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
from ..errors import DataError
from ..figures import comparison as figures
from ..figures.cotrending import standardised
from ..judgement import Verdict
from ..settings import SEED, Setting
from ..statespace._interpretation import count_trends
from .base import arguments
from .blocks import Block, Caution, KeyNumber, Note, Section, Table
from .cotrend import ALPHA
from .lfst import Q, q_fields
from .verdict import VerdictReport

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
    question = "Do the four methods and the classic tests agree about the same series?"
    citation = (
        f"{VerdictReport.citation} The table adds Bierens (1999), Aoki (1987), and the tests of Engle and Granger, "
        "Phillips and Ouliaris, and Johansen."
    )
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
        SEED,
    )

    @classmethod
    def adapt(cls, frame: pd.DataFrame) -> dict[str, dict[str, Any]]:
        return {"q": q_fields(frame)}

    @property
    def _options(self) -> dict[str, Any]:
        replications = min(499, max(_BOOTSTRAP_ROWS // len(self.frame), 99))
        lags = {"lags": None} if self.values["auto_lags"] == "yes" else {}
        return self.pick(*_OPTIONS) | {"replications": replications} | lags

    def outcome(self, key: str) -> comparison.Outcome:
        options = comparison.Options(**self._options, progress=self.progress)
        return self.remembered(key, _USES.get(key, ()), partial(comparison.run_method, key, self.frame, options))

    @cached_property
    def result(self) -> comparison.Comparison:
        additive.warm_up()
        # Hallman's goes last, which gives its kernels time to compile.
        outcomes = {key: self.outcome(key) for key in sorted(ORDER, key=lambda key: key == "hallman")}
        return comparison.Comparison.of({key: outcomes[key] for key in ORDER}, self.found)

    @cached_property
    def found(self) -> Verdict | DataError:
        """The verdict, or why there is none. The table is shown either way."""
        try:
            return self.verdict()
        except DataError as error:
            return error

    def finding(self) -> str:
        return comparison.Comparison.of({}, self.found).conclusion()

    def numbers(self) -> list[KeyNumber]:
        return super().numbers() if isinstance(self.found, Verdict) else []

    def sections(self) -> dict[str, Section]:
        return {"Verdicts": self._verdicts, "Over time": self._over_time}

    def results(self) -> dict[str, Any]:
        outcomes = [asdict(outcome) for outcome in self.result.outcomes.values()]
        found = self.found.as_dict() if isinstance(self.found, Verdict) else None
        return {"verdict": found, "outcomes": outcomes, "explanations": self.result.explanations()}

    def script(self) -> list[str]:
        return [
            f"result = core.compare(data, {arguments(self._options)})",
            *(
                [f"print(core.verdict(data, {arguments(self._verdict_options)}).summary())"]
                * isinstance(self.found, Verdict)
            ),
            'print(result.table().to_string(), *result.explanations(), sep="\\n")',
            'print("Statistics:", [outcome.stat for outcome in result.outcomes.values()])',
        ]

    def _verdicts(self) -> Iterator[Block]:
        yield from self._picture() if isinstance(self.found, Verdict) else [standardised(self.frame)]
        yield from (Caution(" ".join(caution)) for caution in self.features.cautions(_CONSEQUENCES))
        note = f"{self.frame.columns[0]} is the left-hand series wherever a method needs one."
        yield Table("The methods one by one", self.result.table(), note)
        yield from self.result.explanations()
        yield Note(f"Aoki's row: {count_trends(self.frame).rule}")

    def _over_time(self) -> Iterator[Block]:
        window = max(len(self.frame) * self.values["share"] // 100, MIN_WINDOW)
        options = comparison.Options(**self._options, progress=self.progress)
        expanding = self.values["windows"] == "expanding"
        pvalues = self.remembered(
            "rolling",
            ("alpha", "q", "beta", *_LAGS, "windows", "share"),
            lambda: comparison.rolling_pvalues(self.frame, window, expanding=expanding, options=options),
        )
        yield from figures.rolling(pvalues)
        yield Note(
            f"Windows {'start at' if expanding else 'hold'} {window:,} observations. They overlap, so an occasional "
            "dip below 5% is to be expected. p-values under 0.0001 are drawn at 0.0001, and a break in a line means "
            "that the test could not run there."
        )
