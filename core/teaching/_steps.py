"""What a lesson is made of, and the settings that its steps can ask a student to change."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ..data.selection import Selection
from ..links import Link
from ..settings import SEED, Setting
from ..simulate._scenarios import SCENARIOS, Design

DESIGN = ("scenario", "n", "persistence", "noise", "c")
SETTINGS = (
    Setting(
        "scenario",
        "Scenario",
        "walks",
        "How the two series are generated.",
        choices={key: scenario.title for key, scenario in SCENARIOS.items()},
    ),
    Setting("n", "Sample size", 200, "Observations in each draw.", 50, 1000, 10),
    Setting("persistence", "Persistence of the noise", 0.5, "Its AR(1) coefficient.", 0, 0.99, 0.01),
    Setting("noise", "Size of the noise", 1.0, "Its standard deviation. A step of the walk has 1.", 0.1, 5, 0.1),
    Setting("c", "c (distance from a unit root)", 15, "The root of x is 1 − c/n.", 0, 40),
    SEED,
    Setting("draws", "Draws", 100, "More draws narrow the error bars.", choices={n: str(n) for n in (100, 200, 400)}),
    Setting(
        "form",
        "Use the",
        "levels",
        "A change is a value less the one before.",
        choices={"levels": "Levels", "changes": "Changes"},
    ),
    Setting("case", "Series", 0, "Real US data.", choices={0: "", 1: ""}),
    Setting("q", "q (number of cosines)", 12, "Cycles longer than 2n/q are kept.", 6, 40),
    Setting("row", "Last row of the fit", 100, "The relation is fitted on the rows up to this one.", 40, 180, 5),
    Setting("alpha", "α (window exponent)", 0.5, "The trend is an average of n^α observations.", 0.2, 0.8, 0.05),
    Setting("polynomials", "Time polynomials", 20, "More of them absorb a wigglier trend.", 1, 40),
    Setting("lags", "K (lags in step two)", 7, "How many past and future values the cycle model compares.", 4, 12),
)


@dataclass(frozen=True)
class Step:
    """One `task`, done with one `control`, and the `outcome` that the student should then see. Both are Markdown.

    `view` names what is drawn, and `tests` the tests in it. The step opens at `settings`, over the lesson's, and the
    task leads to `then`. It uses the real data in `cases`, by label, and otherwise a simulation.
    """

    title: str
    task: str
    outcome: str
    view: str
    then: Mapping[str, Any]
    settings: Mapping[str, Any] = field(default_factory=dict)
    tests: tuple[str, ...] = ()
    cases: Mapping[str, Selection] = field(default_factory=dict)

    @property
    def control(self) -> str:
        return next(iter(self.then))


@dataclass(frozen=True)
class Lesson:
    """`steps` are the tasks of `plan`. They and `moral` are Markdown. A lesson without `settings` simulates nothing.

    `further` is the page that takes up the last step's real series.
    """

    title: str
    menu: str
    settings: Mapping[str, Any]
    steps: tuple[str, ...]
    moral: str
    further: Link
    plan: tuple[Step, ...] = ()

    @classmethod
    def of(cls, title: str, settings: Mapping[str, Any], *plan: Step, moral: str, further: Link) -> "Lesson":
        return cls(title, title.partition(":")[0], settings, tuple(step.task for step in plan), moral, further, plan)

    def values(self, step: Step) -> dict[str, Any]:
        """Every setting as the step opens."""
        return {spec.key: spec.default for spec in SETTINGS} | dict(self.settings) | dict(step.settings)


def design_of(values: Mapping[str, Any]) -> Design:
    return Design(**{key: values[key] for key in DESIGN})
