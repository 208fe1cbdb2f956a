"""What the error-correction report says where its model does not apply to the series as they stand."""

from collections.abc import Iterator
from dataclasses import replace

from .. import text
from .._inputs import periods
from .._profile import profile
from ..correction._interpretation import smooth_series
from ..data.advice import Advice
from ..data.align import Dataset
from ..data.selection import Selection
from ..judgement import Verdict

_CHANGES = {"level": "diff", "log": "logdiff"}
_LOWER = {"daily": "weekly", "weekly": "monthly", "monthly": "quarterly", "quarterly": "annual"}


def for_smooth_series(selection: Selection, data: Dataset) -> Iterator[Advice]:
    """Where there is no remedy to offer, the Residuals tab still names the series."""
    facts = profile(data.frame)
    said, lower = smooth_series(facts), _LOWER.get(periods.frequency(data.frame.index))
    if "interpolated" in said and lower:
        yield Advice(said["interpolated"], f"Use {lower} data", selection.picks, {"frequency": lower})
    picks = tuple(
        replace(pick, transform="logdiff" if each.logs else _CHANGES[pick.transform], label="")
        if each.twice_integrated and not each.interpolated and pick.transform in _CHANGES
        else pick
        for pick, each in zip(selection.picks, facts, strict=True)
    )
    if picks != selection.picks:
        yield Advice(said["I(2)"], "Use the changes", picks)


def without_a_tie(found: Verdict, trace: str, finds_one: bool, step_would_do: bool) -> str:
    """The finding when the Answer shows no tie in this model. `trace` says what the trace test chose."""
    if found.answer == "together" and found.needs_logs:
        return "The series grow exponentially, so the Answer's model is in logs. Take logs for the half-life."
    if found.answer == "together":
        return (
            "The Answer shows a tie, but this model's estimate misses it, as when it follows a change in growth "
            "instead. So it gives no half-life: impose the coefficients as a theory, or shorten the sample."
        )
    if found.shift:
        date = periods.label(found.shift.date)
        if found.shift.kind == "level" and not step_would_do:
            return f"The tie is between the series' logs, around a break at {date}. Take logs for the half-life."
        if step_would_do:
            return f"The gap closes only around a break at {date}. Allow for it to get the half-life."
        return (
            f"The Answer's tie changes its slopes at {date}, and this model's are constant, so it has no half-life. "
            "Fit each side of that date by itself."
        )
    none = "No tie is shown, so there is no half-life unless you assume one."
    if not finds_one:
        return f"{none} {trace}."
    if suspects := found.stationary or found.maybe_alone:
        return f"{none} {trace}, but it would count {text.listed(suspects)} as one by itself."
    return f"{none} {trace}, but it finds too many in real data, and the Answer's stricter test does not confirm it."
