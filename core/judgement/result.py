"""The verdict, and its wording."""

import math
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from typing import Any, Literal, TypeAlias

import pandas as pd

from .. import text
from .._inputs import periods
from .._profile import Outlier
from ..breaks import Break
from ..caching import cached_property
from ..correction import ErrorCorrection
from ..correction import _interpretation as model_words
from ..results import HypothesisTest
from . import _gap
from ._power import Power

Answer: TypeAlias = Literal["together", "apart", "undecided", "no-trend"]
SIZE = 0.05
_MOSTLY = 0.6
LABELS: dict[Answer, str] = {
    "together": "The gap closes",
    "apart": "The gap persists",
    "undecided": "Cannot tell",
    "no-trend": "No gap to test",
}


@dataclass(frozen=True, eq=False)
class Verdict(HypothesisTest):
    """Whether the gap between series closes. With the answer "no-trend", no relation is fitted or tested."""

    answer: Answer
    data: pd.DataFrame
    replications: int
    seed: int
    #: The share of unrelated look-alikes that keep as close as the data do.
    pvalue: float = math.nan
    #: The larger of the deviation's forward and reverse ADF statistics.
    stat: float = math.nan
    #: The test's own least-squares fit. `equation` is the better estimate, and the one that is shown.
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
    reach: tuple[Power, ...] = ()
    #: The series that look stationary, that hug a straight line, that were taken in logs, and that lost their seasons.
    stationary: tuple[str, ...] = ()
    near_a_line: tuple[str, ...] = ()
    logged: tuple[str, ...] = ()
    adjusted: tuple[str, ...] = ()
    #: Those of `stationary` whose tests are mixed.
    mixed: tuple[str, ...] = ()
    #: The series that may be stationary by themselves, if only they keep the answer from being "together".
    maybe_alone: tuple[str, ...] = ()
    outliers: tuple[Outlier, ...] = ()
    #: The key of the fit in `closeness.WEIGHTS`.
    fit: str = ""
    #: The rows to each mean that was tested.
    block: int = 1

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
        if self.shift is None:
            return LABELS[self.answer]
        return "The relation changed" if self.shift.slack_side else "The gap closes around a break"

    @cached_property
    def shift(self) -> Break | None:
        """For "apart" and "undecided", the break around which the gap does close, if `find_break` finds one."""
        if self.answer not in ("apart", "undecided") or self.maybe_alone:
            return None
        return _gap.break_in(self.data, self.replications, self.seed, self.block)

    @cached_property
    def curves(self) -> pd.DataFrame | None:
        """For a curved tie, each series after the transform that makes the relation straight."""
        return _gap.straightened(self.data, self.fit) if self._bends else None

    @cached_property
    def model(self) -> ErrorCorrection | None:
        """For "together", the error-correction model of the series, in logs if they grow exponentially.

        It is straight even for a curved tie: a gap from curves that were fitted to it would seem to close too fast.
        None if it cannot be fitted, or if its relation is plainly not the one that was tested.
        """
        return _gap.model_of(self.data, self.logged) if self.answer == "together" else None

    @property
    def needs_logs(self) -> bool:
        """Whether `model` is that of logs. In levels, exponential growth would drown the relation in it."""
        return bool(self.logged)

    @property
    def half_life(self) -> float | None:
        """The observations in which the `model`'s gap halves."""
        return None if self.model is None else self.model.half_life

    @property
    def half_life_in_words(self) -> str:
        """``14 months (9 to 31 months)``, with the 90% interval. Empty unless there is a finite half-life."""
        if self.model is None or math.isinf(self.half_life or math.inf):
            return ""
        return model_words.half_life(self.model)

    @property
    def equation(self) -> str:
        """For "together", the relation. A straight one is the `model`'s, with a 95% range for each slope."""
        if self.answer != "together":
            return ""
        return self.relation if self.model is None or self._bends else model_words.equation(self.model)

    @property
    def sentence(self) -> str:
        """The answer and its reason, in plain words."""
        return self.shift.sentence if self.shift else self._told(f"the gap between {self._whose}")

    @property
    def reply(self) -> str:
        """`sentence`, for a reader who has just been asked whether the gap between the series closes."""
        if self.shift:
            return f"{'For a time' if self.shift.slack_side else 'Yes, allowing for a break'}. {self.shift.sentence}"
        named = self.answer == "together" and self.data.shape[1] > 2
        told = self._told(f"the gap between {self._whose}" if named else "it")
        return {"together": "Yes. ", "apart": "No. "}.get(self.answer, "") + told

    def _told(self, gap: str) -> str:
        first = gap[0].upper() + gap[1:]
        if self.answer == "no-trend":
            return f"There is no gap to test: {self._stationary}. Such a series returns to its average by itself."
        if self.answer == "together":
            return f"{first} closes{self._shape} ({text.p_equals(self.pvalue)}). {self._speed}"
        if self.answer == "apart":
            return (
                f"{first} persists: around any straight-line relation it stays open for long stretches "
                f"({text.p_equals(self.stability_pvalue or 0)})."
            )
        unknown = f"The data cannot tell whether {gap} closes"
        if self.maybe_alone:
            alone = text.agreeing(self.maybe_alone, "may return to its", "may each return to its")
            return f"{unknown}: {alone} own average, which would look the same."
        if self._conflicting:
            return f"{unknown}. Some tests point to a tie and LFST rejects one, as when a gap closes very slowly."
        if self.pvalue > _MOSTLY:
            return f"{unknown}: unrelated series usually keep as close ({text.p_equals(self.pvalue)})."
        return (
            f"{unknown}: unrelated series keep this close {100 * self.pvalue:.{int(self.pvalue < 0.1)}f}% of the time."
        )

    @property
    def short(self) -> str:
        """The answer in one short line."""
        if self.answer == "no-trend":
            return f"No gap to test: {self._stationary}."
        if self.answer == "together":
            gap = "The gap" if self.data.shape[1] == 2 else "A gap among them"
            known = self.half_life_in_words and not self._bends
            speed = f", with a half-life of {self.half_life_in_words}" if known else ""
            return f"{gap} closes{self._shape}{speed}."
        if self.shift:
            return self.shift.short
        return "The gap persists." if self.answer == "apart" else "The data cannot tell whether the gap closes."

    def notes(self) -> list[str]:
        """What else a reader needs, to read the answer rightly."""
        return [*self.remarks(), *self.preparation()]

    def remarks(self) -> Iterator[str]:
        """What the answer does and does not show."""
        if self.answer == "together":
            if left_out := [name for name in self.data.columns if name not in self.members]:
                those = "that" if len(left_out) == 1 else "those"
                yield f"The relation holds without {text.listed(left_out)}, so it says nothing about {those} series."
            if self._bends:
                yield (
                    "f and g are smooth curves learnt from the data. The half-life ignores them, so it errs on the "
                    "slow side. For series that grow, a curve cannot be told from a straight line that slowly changes."
                )
        if self.stationary and self.data.shape[1] - len(self.stationary) > 1:
            yield f"Leave out {text.listed(self.stationary)} to ask about the other series."
        if self.shift:
            unbroken = self._told("the gap")
            yield f"Without that break, {unbroken[0].lower()}{unbroken[1:]}"
        elif self.reach and not self._conflicting:
            quick, slow = self.reach
            yield (
                f"A sample like this would reveal a tie about {_roughly(quick.power)} of the time if gaps closed by "
                f"half in {quick.in_words}, and {_roughly(slow.power)} if they took {slow.in_words}."
            )

    def preparation(self) -> Iterator[str]:
        """What was done to the series, and what in them could sway the test."""
        yield from (f"{outlier.sentence} It can sway the result." for outlier in self.outliers)
        if self.model is not None and self.model.outliers:
            dates = text.listed(map(periods.label, self.model.outliers))
            yield f"The relation and the half-life leave out {dates}, as out of line."
        if self.logged:
            yield f"Logs were taken of {text.listed(self.logged)}, for exponential growth."
        if self.adjusted:
            yield f"A fixed seasonal pattern was removed from {text.listed(self.adjusted)} first."
        if self.block > 1 and not self.stationary:
            yield f"To be quick, the gap was tested on the means of every {self.block:,} observations."
        if self.near_a_line:
            yield (
                f"{text.agreeing(self.near_a_line, 'stays', 'stay')} close to a straight line, and any two steady "
                "trends keep in step. So the data also had to beat look-alikes that stay as close to their lines."
            )

    def as_dict(self) -> dict[str, Any]:
        """The verdict as plain values, for JSON. The relation and its shape are given only for "together"."""
        together, tested = self.answer == "together", not self.stationary
        return {
            "answer": self.answer,
            "sentence": self.sentence,
            "pvalue": self.pvalue if tested else None,
            "relation": self.relation if together else None,
            "equation": self.equation or None,
            "shape": self.shape if together else None,
            "half_life": self.half_life,
            "half_life_interval": None if self.model is None else self.model.half_life_interval,
            "break": self.shift and self.shift.as_dict(),
            "members": list(self.members) if together else [],
            "stationary": list(self.stationary),
            "stability_pvalue": self.stability_pvalue,
            "reach": [asdict(reach) for reach in self.reach],
            "remarks": self.notes(),
        }

    @property
    def _whose(self) -> str:
        if self.answer != "together":
            return text.listed(self.data.columns)
        return text.listed(self.members) if len(self.members) == 2 else f"at least some of {text.listed(self.members)}"

    @property
    def _shape(self) -> str:
        return " in logs" if self.in_logs else " along a curve" if self.curved else ""

    @property
    def _stationary(self) -> str:
        if len(self.mixed) < len(self.stationary):
            clear = [name for name in self.stationary if name not in self.mixed]
            return f"{text.agreeing(clear, 'looks', 'look')} stationary"
        return f"{text.listed(self.mixed)} may be stationary, though the tests are mixed"

    @property
    def _speed(self) -> str:
        if not self.half_life_in_words:
            return "The data cannot say how fast."
        start = "Around a straight line, its" if self._bends else "Its"
        return f"{start} half-life is {self.half_life_in_words}."

    @property
    def _bends(self) -> bool:
        """Whether the tie needs curves that were learnt from the data."""
        return self.answer == "together" and "curve" in self.fit

    @property
    def _conflicting(self) -> bool:
        """Whether "apart" was withheld although LFST rejects."""
        return self.answer == "undecided" and self.stability_pvalue is not None and self.stability_pvalue <= SIZE

    def _parts(self) -> Iterator[str]:
        yield f"Verdict: {self.label.lower()} ({periods.span(self.data.index)}, {self.nobs:,} observations)"
        yield self.sentence
        yield f"Null: {self.null_hypothesis}" + (" It is not tested." if self.stationary else "")
        if self.equation:
            yield f"Relation ({self.shape}): {self.equation}"
        yield from self.notes()

    def _brief(self) -> str:
        return self.answer + ("" if self.stationary else f", pvalue={self.pvalue:.4g}") + f", nobs={self.nobs}"


def _roughly(share: float) -> str:
    """To the nearest 5%, which is about the simulation's error."""
    return f"{min(max(5 * round(20 * share), 5), 95)}%"
