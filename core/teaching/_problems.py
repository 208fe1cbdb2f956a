"""Problem sets: a simulated pair for each student, and a key with the truth beside the product's answer."""

import io
import math
import secrets
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass, replace
from urllib.parse import urlencode

import numpy as np
import pandas as pd

from .. import judgement
from .._inputs import require_whole
from ..covariability._estimate import every_pair
from ..data import _simulated
from ..errors import DataError
from ..registry import PAGES
from ..simulate._scenarios import SCENARIOS, Design, Gap, shift_row, simulate
from ..simulate.runner import Progress
from .trials import verdicts

USUAL_SCENARIOS = ("walks", "cointegration", "correlated", "shift", "stationary")
MAX_STUDENTS, MAX_NUMBER = 300, 10**15 - 1
GAPS: dict[Gap, str] = {
    "closes": "It closes",
    "shifts": "It closes, apart from one shift",
    "wanders": "It does not close",
    "no trend": "There is no trend to share",
}
_FOUND: dict[str, Gap] = {"together": "closes", "apart": "wanders", "no-trend": "no trend"}


@dataclass(frozen=True)
class Problem:
    """One draw of one design."""

    design: Design
    seed: int

    @property
    def data(self) -> pd.DataFrame:
        return simulate(self.design, self.seed)

    @property
    def query(self) -> dict[str, list[str]]:
        """The URL parameters that open the pair on any page."""
        return {"series": [str(pick) for pick in _simulated.selection(self.design, self.seed).picks]}

    def link(self, address: str = "") -> str:
        """To the Answer page of the dashboard at `address`."""
        start = f"{address.rstrip('/')}/" if address else ""
        return f"{start}{PAGES['compare'].path}?{urlencode(self.query, doseq=True, safe=':')}"

    def csv(self) -> str:
        return self.data.to_csv(lineterminator="\n")

    @property
    def truth(self) -> str:
        design, facts = self.design, SCENARIOS[self.design.scenario]
        said = [facts.truth]
        if design.scenario == "shift":
            said.append(f"That date is row {shift_row(design, self.seed)}.")
        if facts.gap in ("closes", "shifts") and design.persistence >= 0.5:
            said.append(f"A gap's half-life is {math.log(0.5) / math.log(design.persistence):.1f} rows.")
        return " ".join(said)

    def solved(self) -> dict[str, str]:
        """The truth beside both parts of the Answer page's answer, and whether each part is right."""
        data, facts = self.data, SCENARIOS[self.design.scenario]
        swings, verdict = every_pair(data).first, judgement.verdict(data)
        gap = "shifts" if verdict.shift else _FOUND.get(verdict.answer)
        # A root just below 1 is stationary, so "no trend" is true there too.
        also_right = "no trend" if self.design.scenario == "near-unit" and self.design.c else facts.gap
        return {
            "Scenario": facts.title,
            "Truth": self.truth,
            "Swings go together, in truth": "Yes" if facts.related else "No",
            "Swings, as found": f"{swings.label}: {swings.size}",
            "Swings, right?": _mark(facts.related and swings.correlation > 0 if swings.shown else None),
            "Gap, in truth": GAPS[facts.gap],
            "Gap, as found": verdict.label,
            "Gap, right?": _mark(gap in (facts.gap, also_right) if gap else None),
            "Gap, in full": verdict.sentence,
        }


def tested(problem: Problem) -> tuple[judgement.Verdict, str, pd.DataFrame]:
    """The verdict, its sentence, which is slow to word, and how each test fares."""
    found = judgement.verdict(problem.data)
    return found, found.sentence, verdicts(problem.design, problem.seed, found=found)


@dataclass(frozen=True)
class ProblemSet:
    """A problem for each student, by name. The same `number` and settings give the same set."""

    number: int
    problems: dict[str, Problem]

    def links(self, address: str = "") -> pd.DataFrame:
        """Each student's link to the dashboard at `address`."""
        links = {student: problem.link(address) for student, problem in self.problems.items()}
        return pd.Series(links, name="Link").rename_axis("Student").to_frame()

    def files(self, address: str = "") -> bytes:
        """A zip file with a CSV for each student, and links.csv. It does not hold the key."""
        out = io.BytesIO()
        with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as bundle:
            bundle.writestr("links.csv", self.links(address).to_csv(lineterminator="\n"))
            for student, problem in self.problems.items():
                bundle.writestr(f"{student}.csv", problem.csv())
        return out.getvalue()

    def key(self, address: str = "", progress: Progress | None = None) -> pd.DataFrame:
        """A row for each student: the truth, the product's answer and the link."""
        rows = []
        for problem in self.problems.values():
            rows.append(problem.solved())
            if progress:
                progress(len(rows), len(self.problems))
        links = self.links(address)
        return pd.DataFrame(rows, links.index).join(links)


def problem_set(
    students: int,
    scenarios: Sequence[str] = USUAL_SCENARIOS,
    *,
    number: int | None = None,
    n: int = 200,
    persistence: float = 0.5,
    noise: float = 1.0,
) -> ProblemSet:
    """A different simulated pair for each student. The scenarios are dealt in shuffled rounds, so about equally often.

    Parameters
    ----------
    students : int
        The size of the class, at most 300. A larger class with the same `number` keeps the earlier students' pairs.
    scenarios : sequence of str
        Keys of `SCENARIOS`.
    number : int, optional
        The set's number, from which its key can be made again. None draws one that students cannot guess.
    n, persistence, noise : int, float, float
        As in `Design`, with at most two decimals.

    Returns
    -------
    ProblemSet
        With `links`, `files` and `key`.

    Examples
    --------
    >>> from longrunlab import core
    >>> core.teaching.problem_set(30, number=7).links().shape
    (30, 1)
    """
    require_whole("students", students, 1, MAX_STUDENTS)
    number = fresh_number() if number is None else require_whole("number", number, 0, MAX_NUMBER)
    if isinstance(scenarios, str) or not len(scenarios):
        raise DataError(f"Choose a list of one or more scenarios from {', '.join(SCENARIOS)}.")
    base, rng = Design(n=n, persistence=persistence, noise=noise), np.random.default_rng(number)
    designs, problems = [replace(base, scenario=scenario) for scenario in sorted(set(scenarios))], list[Problem]()
    while len(problems) < students:
        problems += [Problem(designs[i], int(rng.integers(2**32))) for i in rng.permutation(len(designs))]
    return ProblemSet(number, {f"student-{i:03}": problem for i, problem in enumerate(problems[:students], 1)})


def fresh_number() -> int:
    return 1 + secrets.randbelow(MAX_NUMBER)


def _mark(right: bool | None) -> str:
    return "cannot tell" if right is None else "right" if right else "wrong"
