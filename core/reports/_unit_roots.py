"""The unit-root table's report."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from ..caching import cached_property
from ..classic._unit_roots import UnitRoots, unit_roots
from ..classic.pretests import MAX_LAGS
from ..data.selection import MAX_PICKS
from ..examples import EXAMPLES
from ..settings import Setting
from ._ardl import AUTOMATIC, counts
from .base import Report, arguments
from .blocks import Block, KeyNumber, Section, Table


def unit_root_table(tests: UnitRoots) -> Table:
    return Table("Unit-root tests", tests.table, tests.specification)


def unit_root_blocks(frame: pd.DataFrame) -> Iterator[Block]:
    """What each series looks like, and the table, at the default settings."""
    tests = unit_roots(frame)
    yield from tests.notes
    yield unit_root_table(tests)


class UnitRootsReport(Report):
    page = "data"
    question = "Does each series have a unit root?"
    citation = (
        "Dickey and Fuller (1979); Elliott, Rothenberg and Stock (1996); Phillips and Perron (1988); Kwiatkowski, "
        "Phillips, Schmidt and Shin (1992). The p-values come from arch."
    )
    series_range = (1, MAX_PICKS)
    settings = (
        Setting(
            "trend",
            "Terms in the tests of the levels",
            AUTOMATIC,
            "Automatic adds a trend for a series that drifts.",
            choices={AUTOMATIC: "Automatic", "c": "Constant", "ct": "Constant and trend"},
        ),
        Setting(
            "lags",
            "Lags of ADF and DF-GLS",
            AUTOMATIC,
            "Automatic minimises AIC.",
            choices=counts("Automatic", MAX_LAGS),
        ),
    )

    @classmethod
    def examples(cls) -> list[str]:
        return list(EXAMPLES)

    @property
    def _options(self) -> dict[str, Any]:
        trend, lags = self.values["trend"], self.values["lags"]
        return {"trend": None if trend == AUTOMATIC else trend, "lags": None if lags == AUTOMATIC else int(lags)}

    @cached_property
    def tests(self) -> UnitRoots:
        return self.remembered("unit roots", ("trend", "lags"), lambda: unit_roots(self.frame, **self._options))

    @property
    def shows_verdict(self) -> bool:
        return False

    def finding(self) -> str:
        return " ".join(self.tests.notes)

    def numbers(self) -> list[KeyNumber]:
        return []

    def sections(self) -> dict[str, Section]:
        return {"Unit roots": lambda: [unit_root_table(self.tests)]}

    def results(self) -> dict[str, Any]:
        tests = self.tests
        rows = tests.table.reset_index().rename(columns=lambda name: name.lower().replace(", ", "_").replace("-", ""))
        return {
            "readings": tests.readings.to_dict(),
            "trends": tests.trends.to_dict(),
            "tests": rows.to_dict("records"),
        }

    def script(self) -> list[str]:
        return [
            f"result = core.unit_roots(data, {arguments(self._options)})",
            "print(result.summary())",
            'print("Statistics:", result.table["Levels"].tolist())',
        ]
