"""The verdict, and its wording."""

import math
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from typing import Any, Literal, TypeAlias

import pandas as pd

from .. import text
from .._inputs import periods
from ..results import HypothesisTest
from .reach import Reach

Answer: TypeAlias = Literal["together", "apart", "undecided", "no-trend"]
SIZE = 0.05
LABELS: dict[Answer, str] = {
    "together": "Together",
    "apart": "Apart",
    "undecided": "Undecided",
    "no-trend": "No trend to share",
}


@dataclass(frozen=True, eq=False)
class Verdict(HypothesisTest):
    """Whether series move together in the long run. With the answer "no-trend", no relation is fitted or tested."""

    answer: Answer
    data: pd.DataFrame
    replications: int
    seed: int
    #: The share of unrelated look-alikes that keep as close as the data do.
    pvalue: float = math.nan
    #: The larger of the deviation's forward and reverse ADF statistics.
    stat: float = math.nan
    #: The fitted equation. It is a finding only if the answer is "together".
    relation: str = ""
    #: "straight" or "curved". A relation that is straight `in_logs` is curved in the series as they were given.
    shape: str = ""
    in_logs: bool = False
    #: The series that the relation needs.
    members: tuple[str, ...] = ()
    #: The data's deviation from the relation, and those of a few simulated look-alikes, in standard deviations.
    deviation: pd.Series | None = None
    lookalikes: pd.DataFrame | None = None
    #: LFST's p-value for the most favourable combination, where it was needed and could reject.
    stability_pvalue: float | None = None
    #: For an undecided answer, the power against a quick and a slow relation.
    reach: tuple[Reach, ...] = ()
    #: The series that look stationary, that hug a straight line, that were taken in logs, and that lost their seasons.
    stationary: tuple[str, ...] = ()
    near_a_line: tuple[str, ...] = ()
    logged: tuple[str, ...] = ()
    adjusted: tuple[str, ...] = ()

    null_hypothesis = "Nothing ties the series together in the long run."
    _figure = "verdict.deviations"

    @property
    def nobs(self) -> int:
        return len(self.data)

    @property
    def curved(self) -> bool:
        return self.shape == "curved"

    @property
    def label(self) -> str:
        return LABELS[self.answer]

    @property
    def sentence(self) -> str:
        """The answer and its reason, in plain words."""
        series, p, pair = text.listed(self.data.columns), text.p_equals(self.pvalue), self.data.shape[1] == 2
        if self.answer == "no-trend":
            one = len(self.stationary) == 1
            return (
                f"{text.agreeing(self.stationary, 'looks', 'look')} stationary: {'it' if one else 'each'} "
                "keeps returning to its own average, so it shows no trend to share. The series may still affect each "
                "other in the short run."
            )
        if self.answer == "together":
            members = text.listed(self.members)
            who = members if len(self.members) == 2 else f"At least some of {members}"
            return (
                f"{who} move together in the long run: they keep closer to {self._form} than unrelated series do by "
                f"chance ({p})."
            )
        if self.answer == "apart":
            return (
                f"{series} drift apart: whichever straight line relates them, they stray from it for long stretches "
                f"({text.p_equals(self.stability_pvalue or 0)}). They may still influence each other"
                + (", or follow a curve that was missed." if pair else ".")
            )
        return (
            f"The data cannot tell whether {series} move together in the long run. Unrelated series keep this close "
            f"{100 * self.pvalue:.{int(self.pvalue < 0.1)}f}% of the time, and a tie is claimed only at 5% or less. "
            f"{self._reach_sentence}"
        )

    @property
    def short(self) -> str:
        """The answer in one short line."""
        if self.answer == "no-trend":
            return f"{text.agreeing(self.stationary, 'looks', 'look')} stationary."
        if self.answer == "together":
            who = "The series" if self.data.shape[1] == 2 else "Some of the series"
            return f"{who} keep closer than unrelated ones do ({text.p_equals(self.pvalue)})."
        if self.answer == "apart":
            return f"Every straight-line combination strays for long ({text.p_equals(self.stability_pvalue or 0)})."
        return f"These data show neither a tie nor its absence ({text.p_equals(self.pvalue)})."

    def notes(self) -> list[str]:
        """What else a reader needs, to read the answer rightly."""
        left_out = [name for name in self.data.columns if name not in self.members]
        others = self.data.shape[1] - len(self.stationary)
        together = self.answer == "together"
        notes = {
            f"The relation holds without {text.listed(left_out)}, so the verdict says nothing about "
            f"{'that' if len(left_out) == 1 else 'those'} series.": together and left_out,
            "f and g are smooth curves learnt from the data.": together and self.curved and not self.in_logs,
            "Moving together does not show that one series causes another.": together,
            f"Leave out {text.listed(self.stationary)} to ask about the other series.": self.stationary and others > 1,
            f"{text.agreeing(self.near_a_line, 'stays', 'stay')} close to a straight "
            "line, and any two steady trends keep in step. So the data also had to beat look-alikes that stay as close "
            "to their lines.": self.near_a_line,
            "LFST rejects every straight-line combination, yet the series nearly count as tied. Deviations that close "
            "very slowly, or a relation that has shifted, would do that.": (
                self.answer == "undecided" and self.stability_pvalue is not None and self.stability_pvalue <= SIZE
            ),
            f"Logs were taken of {text.listed(self.logged)}, for exponential growth.": self.logged,
            f"A fixed seasonal pattern was removed from {text.listed(self.adjusted)} first.": self.adjusted,
        }
        return [note for note, applies in notes.items() if applies]

    def as_dict(self) -> dict[str, Any]:
        """The verdict as plain values, for JSON. The relation and its shape are given only for "together"."""
        together, tested = self.answer == "together", not self.stationary
        return {
            "answer": self.answer,
            "sentence": self.sentence,
            "pvalue": self.pvalue if tested else None,
            "relation": self.relation if together else None,
            "shape": self.shape if together else None,
            "members": list(self.members) if together else [],
            "stationary": list(self.stationary),
            "stability_pvalue": self.stability_pvalue,
            "reach": [asdict(reach) for reach in self.reach],
            "remarks": self.notes(),
        }

    @property
    def _form(self) -> str:
        if self.in_logs:
            return "a relation that is straight once logs are taken"
        return "a curved relation" if self.curved else "a straight-line relation"

    @property
    def _reach_sentence(self) -> str:
        quick, slow = self.reach
        return (
            f"A sample like this would reveal a relation about {_roughly(quick.power)} of the time if gaps closed by "
            f"half in {quick.in_words}, and {_roughly(slow.power)} if they took {slow.in_words}; a slower relation "
            "needs a longer span of data."
        )

    def _parts(self) -> Iterator[str]:
        yield f"Verdict: {self.label.lower()} ({periods.span(self.data.index)}, {self.nobs:,} observations)"
        yield self.sentence
        yield f"Null: {self.null_hypothesis}" + " It is not tested." * bool(self.stationary)
        if self.answer == "together":
            yield f"Relation ({self.shape}): {self.relation}"
        yield from self.notes()

    def _brief(self) -> str:
        return self.answer + ("" if self.stationary else f", pvalue={self.pvalue:.4g}") + f", nobs={self.nobs}"


def _roughly(share: float) -> str:
    """To the nearest 5%, which is about the simulation's error."""
    return f"{min(max(5 * round(20 * share), 5), 95)}%"
