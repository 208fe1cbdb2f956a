"""All the methods' answers side by side, and what their disagreement means."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from .. import inputs, text
from ..inputs import Data
from .methods import METHODS, Options, Outcome, run_method

ORDER = ("bierens", "lfst", "hallman", "aoki", "engle-granger", "phillips-ouliaris", "johansen")
_LINEAR = ("engle-granger", "phillips-ouliaris", "johansen")


@dataclass(frozen=True)
class Comparison:
    """Outcomes by method key. Verdicts are at 5%."""

    outcomes: Mapping[str, Outcome]

    def table(self) -> pd.DataFrame:
        rows = [(o.null_hypothesis, o.stat, o.pvalue, o.verdict, o.detail) for o in self.outcomes.values()]
        index = pd.Index([outcome.method for outcome in self.outcomes.values()], name="Method")
        frame = pd.DataFrame(rows, index, ["Null hypothesis", "Statistic", "p-value", "Verdict at 5%", "Settings"])
        return frame.astype({"Statistic": float, "p-value": float})

    def answers(self, assumes_relation: bool) -> list[bool]:
        """For each test of one direction that ran, whether it points to a relation."""
        keys = [key for key, method in METHODS.items() if method.assumes_relation == assumes_relation]
        return [answer for key in keys if (answer := self._together(key)) is not None]

    def conclusion(self) -> str:
        """One sentence over both directions."""
        allow, show = self.answers(True), self.answers(False)
        if not allow or not show:
            return "Too few of the tests could run to compare them; the table gives the reasons."
        if any(show):
            reading = "The evidence favours a long-run relation" if all(allow) else "The evidence is mixed"
            reading = (
                reading if 2 * sum(show) >= len(show) or not all(allow) else "There is weak evidence of a relation"
            )
        else:
            reading = "The data cannot decide" if all(allow) else "The evidence is against a long-run relation"
        return (
            f"{reading}: at 5%, {sum(show)} of {len(show)} tests reject the null of no relation, and "
            f"{len(allow) - sum(allow)} of {len(allow)} reject the null that there is one."
        )

    def explanations(self) -> list[str]:
        """What the pattern of agreement and disagreement can mean."""
        allow, show = self.answers(True), self.answers(False)
        linear = [answer for key in _LINEAR if (answer := self._together(key)) is not None]
        hallman, bierens, lfst = (self._together(key) for key in ("hallman", "bierens", "lfst"))
        patterns = {
            "The nulls point in opposite directions. Bierens and LFST start from a relation and look for evidence "
            "against it. The others start from none and look for evidence of one. Not rejecting proves neither.": True,
            "Neither side rejects, so the sample is too short or the deviations too persistent to tell the two "
            "apart.": (allow and show and all(allow) and not any(show)),
            "Both sides reject. The deviations do revert, but too slowly to count as I(0), or the relation has "
            "shifted, or its coefficients are not the ones tested. The rolling windows may show which.": (
                any(show) and not all(allow)
            ),
            "Only the transformed series look cointegrated, so the relation may be nonlinear. Look at the transforms "
            "before trusting it.": hallman and linear and not any(linear),
            "A linear test finds a relation that Hallman's does not. Estimating the transforms costs power, so that "
            "is no contradiction.": hallman is False and any(linear),
            "The classic tests disagree among themselves. They treat short-run dynamics differently, and the first "
            "two depend on which series comes first. Try other lags.": len(set(linear)) > 1,
            "Bierens's test is very conservative: in samples of a few hundred it seldom rejects even unrelated random "
            "walks. Where LFST rejects and it does not, trust LFST.": bierens is True and lfst is False,
            "Bierens rejects and LFST does not. LFST looks only at the q slowest cycles; try a larger q.": (
                bierens is False and lfst is True
            ),
        }
        return [sentence for sentence, applies in patterns.items() if applies]

    def summary(self) -> str:
        table = self.table().drop(columns="Settings").to_string(float_format=text.number, na_rep="")
        return "\n".join([self.conclusion(), table, *self.explanations()])

    def _together(self, key: str) -> bool | None:
        return self.outcomes[key].together if key in self.outcomes else None


def compare(z: Data, **options: Any) -> Comparison:
    """Run 2 to 6 series through every method. The first is the left-hand series; `options` are those of `Options`."""
    frame, chosen = inputs.as_frame(z), Options(**options)
    return Comparison({key: run_method(key, frame, chosen) for key in ORDER})
