"""The verdict, with every method's answer beside it and what their disagreement means."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from .. import text
from .._inputs import Data, checks
from ..errors import DataError
from ..judgement import Verdict, verdict
from ..results import Part, Result
from .methods import METHODS, SIZE, Options, Outcome, run_method

ORDER = ("bierens", "lfst", "hallman", "aoki", "engle-granger", "phillips-ouliaris", "johansen")
_LINEAR = ("engle-granger", "phillips-ouliaris", "johansen")


@dataclass(frozen=True)
class Comparison(Result):
    """Outcomes by method key, each judged at 5%. Without a `verdict`, `reason` says why there is none."""

    outcomes: Mapping[str, Outcome]
    verdict: Verdict | None = None
    reason: str = ""
    _figure = "comparison.overview"

    @classmethod
    def of(cls, outcomes: Mapping[str, Outcome], found: Verdict | DataError) -> "Comparison":
        """Read the outcomes in the light of the verdict, or of the error that stands in its place."""
        if isinstance(found, DataError):
            return cls(outcomes, reason=str(found))
        if found.stationary:
            # Weight on the stationary series alone gives a stable combination, whatever the others do.
            moot = {"together": None, "verdict": "Says nothing of a relation: a stationary series passes by itself"}
            outcomes = {key: replace(o, **moot) if o.together else o for key, o in outcomes.items()}  # type: ignore[arg-type]
        return cls(outcomes, found)

    def table(self) -> pd.DataFrame:
        rows = [(o.null_hypothesis, o.stat, o.pvalue, o.verdict, o.detail) for o in self.outcomes.values()]
        index = pd.Index([outcome.method for outcome in self.outcomes.values()], name="Method")
        frame = pd.DataFrame(rows, index, ["Null hypothesis", "Statistic", "p-value", "Verdict at 5%", "Settings"])
        return frame.astype({"Statistic": float, "p-value": float})

    def answers(self, assumes_relation: bool) -> list[bool]:
        """For each test of one direction that could say, whether it points to a relation."""
        keys = [key for key, method in METHODS.items() if method.assumes_relation == assumes_relation]
        return [answer for key in keys if (answer := self._together(key)) is not None]

    def conclusion(self) -> str:
        """The verdict's sentence. The tests in the table have no vote in it."""
        return self.verdict.sentence if self.verdict else f"There is no verdict. {self.reason}".strip()

    def explanations(self) -> list[str]:
        """What the pattern of agreement and disagreement can mean."""
        directions = (
            "The nulls point in opposite directions. Bierens and LFST start from a relation and look for evidence "
            "against it. The others start from none and look for evidence of one. Not rejecting proves neither."
        )
        if self.verdict and self.verdict.stationary:
            return [directions, f"{self.verdict.short} All these tests presume that every series has a trend."]
        return [directions, *self._against_the_verdict(), *self._among_themselves()]

    def _against_the_verdict(self) -> Iterator[str]:
        if (found := self.verdict) is None:
            return
        show, lfst = self.answers(False), self._together("lfst")
        if any(show) and found.answer != "together":
            yield (
                "Some tests find a relation where the verdict does not. Among several tests one often rejects by "
                "chance, and their tables do not allow for seasons or shifts in volatility, as the verdict does."
            )
        if found.answer == "together" and "curve" in found.fit and not self._together("hallman"):
            yield (
                "The verdict finds a curved tie and Hallman's test does not. They differ in their statistic, lags and "
                "look-alikes, and curves fit any two growing series closely, so treat the tie as tentative."
            )
        elif found.answer == "together" and show and not any(show):
            yield "The verdict finds a tie that these tests miss. Its statistic has more power, and it tries curves."
        if found.answer == "apart" and lfst:
            yield (
                "The verdict's LFST rejects and this row's does not, as their q differ. A result that turns on q is a "
                "weak one."
            )
        if found.answer == "undecided" and lfst is False and (found.stability_pvalue or 1) > SIZE:
            yield "This row's LFST rejects and the verdict's does not. It fixes q, and tries every slope and logs."

    def _among_themselves(self) -> Iterator[str]:
        tied = any(self.answers(False)) or (self.verdict is not None and self.verdict.answer == "together")
        linear = [found for key in _LINEAR if (found := self._together(key)) is not None]
        hallman, bierens, lfst = (self._together(key) for key in ("hallman", "bierens", "lfst"))
        if tied and not all(self.answers(True)):
            yield (
                "Both sides reject. The gap may close too slowly to count as I(0), or the relation may bend or have "
                "shifted, or its coefficients may not be the ones tested."
            )
        if hallman and linear and not any(linear):
            yield (
                "Only Hallman's test rejects no cointegration, so any relation may be curved. Look at the transforms "
                "before trusting it."
            )
        if hallman is False and any(linear):
            yield "A linear test rejects and Hallman's does not, since estimating the transforms costs power."
        if len(set(linear)) > 1:
            yield (
                "The classic tests disagree among themselves. They treat short-run dynamics differently, and the first "
                "two depend on which series comes first."
            )
        if bierens and lfst is False:
            yield "LFST rejects and Bierens's test does not. In samples of a few hundred his is very conservative."
        if bierens is False and lfst:
            yield "Bierens rejects and LFST does not. LFST looks only at the q slowest cycles; try a larger q."

    def _parts(self) -> Iterator[Part]:
        yield self.conclusion()
        yield self.table().drop(columns="Settings").map(_shown)
        yield from self.explanations()

    def _brief(self) -> str:
        return f"{self.verdict.answer if self.verdict else 'no verdict'}, beside {len(self.outcomes)} methods"

    def _together(self, key: str) -> bool | None:
        return self.outcomes[key].together if key in self.outcomes else None


def _shown(cell: str | float) -> str:
    return cell if isinstance(cell, str) else "" if pd.isna(cell) else text.number(cell)


def compare(z: Data, **options: Any) -> Comparison:
    """The verdict on some series, with the four methods and three classic tests beside it.

    Parameters
    ----------
    z : array or DataFrame
        2 to 6 series in columns. The first is the left-hand series wherever a method needs one.
    **options
        Bierens's `alpha` (0.5); LFST's `q` (12) and `beta` (text; empty for the most favourable coefficients);
        Hallman's `method` ("ace" or "avas"); `lags` (4, or None to choose them); and the `replications` (499) and
        `seed` (0) of the verdict and of Hallman's bootstrap.

    Returns
    -------
    Comparison
        With `verdict`, `outcomes` and `table()`. A method that cannot run on these data gives its reason in its row.

    Examples
    --------
    >>> from longrunlab import core
    >>> result = core.compare(core.dataset("GS10", "TB3MS"), lags=None, replications=99)
    >>> result.verdict.answer, len(result.table())
    ('together', 7)
    """
    frame, chosen = checks.as_frame(z), Options(**options)
    found: Verdict | DataError
    try:
        found = verdict(frame, replications=chosen.replications, seed=chosen.seed)
    except DataError as error:
        found = error
    return Comparison.of({key: run_method(key, frame, chosen) for key in ORDER}, found)
