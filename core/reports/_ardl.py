"""The bounds test's report."""

from collections.abc import Iterator
from typing import Any

from .. import text
from ..caching import cached_property
from ..classic._ardl import DRAWS, ArdlBounds, ardl_bounds
from ..classic._terms import TRENDS
from ..classic.trace import MAX_LAGS
from ..settings import SEED, Setting
from .base import Report, arguments
from .blocks import Block, Caution, KeyNumber, Note, Section, Table

AUTOMATIC = "auto"


def counts(automatic: str, most: int) -> dict[str, str]:
    """The choices of a count that can also be left to the data."""
    return {AUTOMATIC: automatic} | {str(count): str(count) for count in range(most + 1)}


#: The settings that the error-correction model and the bounds test share.
LAGS = Setting(
    "lags",
    "Lags",
    AUTOMATIC,
    "Lagged differences in each equation. Automatic lags minimise an information criterion.",
    choices=counts("Automatic", MAX_LAGS),
)
TREND = Setting(
    "trend",
    "Deterministic terms",
    "c",
    " ".join(f"{name}: {meaning[0].lower()}{meaning[1:]}" for name, meaning in TRENDS.values()),
    choices={key: name for key, (name, _) in TRENDS.items()},
)
SEASONAL = Setting(
    "seasonal",
    "Seasonal dummies",
    "no",
    "Centred dummies, for monthly or quarterly series that are not seasonally adjusted.",
    choices={"no": "No", "yes": "Yes"},
)
DUMMIES = Setting(
    "dummies",
    "Dummies",
    "",
    "Such as step:1980-11, impulse:2020Q2. A step shifts the relation's level from its date on. An impulse leaves one "
    "date's change unexplained, and outlier:2020Q2 every change that the date's value touches. during:2008..2009 is "
    "one 0/1 regressor.",
    data_bound=True,
)


def bounds_blocks(test: ArdlBounds) -> Iterator[Block]:
    """The test's tables and what it assumes."""
    yield Table(
        "Bounds test",
        test.test_table(),
        f"The 5% bounds are simulated for this sample ({DRAWS:,} draws). A statistic beyond the I(1) bound rejects, "
        "whether the regressors are I(0) or I(1).",
    )
    holds = "" if test.answer == "relation" else "No relation is shown, so these hold only if you assume one. "
    yield Table(
        "Long-run coefficients",
        test.coefficient_table(),
        f"{holds}In the long run {test.gap.name} is the sum of each coefficient times its term.",
    )
    yield Note(
        f"{test.specification} The test assumes that {test.gap.name} alone adjusts to a gap, that no series is I(2), "
        "and that volatility is steady."
    )


class ArdlReport(Report):
    page = "error-correction"
    question = "Is the first series tied to the levels of the others, whether these are I(0) or I(1)?"
    citation = "Pesaran, Shin and Smith (2001), with bounds simulated for the sample's length."
    series_range = (2, 6)
    settings = (LAGS, TREND, SEASONAL, DUMMIES, SEED)

    @classmethod
    def examples(cls) -> list[str]:
        return ["term-spread", "consumption", "velocity"]

    @property
    def _options(self) -> dict[str, Any]:
        lags = None if self.values["lags"] == AUTOMATIC else int(self.values["lags"])
        return self.pick("trend", "dummies", "seed") | {"lags": lags, "seasonal": self.values["seasonal"] == "yes"}

    @cached_property
    def test(self) -> ArdlBounds:
        return ardl_bounds(self.frame.iloc[:, 0], self.frame.iloc[:, 1:], **self._options)

    @property
    def shows_verdict(self) -> bool:
        """The verdict needs series with a trend, and this test is for those that may have none."""
        return False

    def finding(self) -> str:
        return self.test.finding

    def numbers(self) -> list[KeyNumber]:
        return [KeyNumber("F", f"{self.test.stat:.2f}"), KeyNumber("p-value, at most", text.pvalue(self.test.pvalue))]

    def sections(self) -> dict[str, Section]:
        return {"Bounds test": self._blocks}

    def results(self) -> dict[str, Any]:
        test = self.test
        plain = ("answer", "stat", "pvalue", "pvalues", "t_stat", "t_pvalues", "adjustment", "lags", "nobs")
        tables = {key: getattr(test, key).to_dict() for key in ("bounds", "long_run", "long_run_errors")}
        return {key: getattr(test, key) for key in plain} | tables

    def script(self) -> list[str]:
        return [
            f"result = core.ardl_bounds(data.iloc[:, 0], data.iloc[:, 1:], {arguments(self._options)})",
            "print(result.summary())",
            'print("Statistics:", [result.stat, result.pvalue])',
        ]

    def _blocks(self) -> Iterator[Block]:
        if twice := [each.name for each in self.profile if each.twice_integrated]:
            yield Caution(f"{text.agreeing(twice, 'looks', 'look')} I(2), for which the bounds do not hold.")
        yield from bounds_blocks(self.test)
