"""The low-frequency test's report."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, ClassVar

import pandas as pd

from .. import lowfreq, text
from .._inputs import checks
from ..caching import cached_property
from ..classic.dols import Dols, Wald, dols
from ..errors import DataError
from ..figures import lowfreq as figures
from ..geometry.sets import interval_text
from ..replication import mueller_watson
from ..replication.rows import published
from ..settings import SEED, Setting
from ._lfst_tables import exact_coefficients, exact_projections
from .base import Report, arguments
from .blocks import Block, Caution, KeyNumber, Note, Section, Table, guarded_lines

Q = Setting(
    "q",
    "q (number of cosines)",
    12,
    "Only the q slowest cycles are used. More give more power, but ask that shorter cycles be I(0) too.",
    2,
    60,
)
MAX_Q = 200
ESTIMATE = "estimate"
_DOLS = ("i2", "leads", "lags", "errors", "hac_lags")
_CONSERVATIVE = (
    "The coefficients were chosen to make LFST smallest, so unrelated series often pass too. A narrow set can mean "
    "that the relation barely fits. If theory gives the coefficients, test those instead."
)


def q_fields(frame: pd.DataFrame) -> dict[str, Any]:
    """The range of q on this sample. By default it keeps periods of eight years and longer, if that leaves enough."""
    low, high = frame.shape[1] + 1, min(MAX_Q, len(frame) // 3)
    dated = lowfreq.period_unit(frame.index) == "years"
    years = lowfreq.shortest_period(frame.index, 2)
    default = max(int(years / 4 + 1e-9), low + 3) if dated and years >= 24 else 12
    return {"low": low, "high": max(min(high, max(60, 2 * default)), low + 1), "default": default, "data_bound": True}


class LfstReport(Report):
    page = "lfst"
    question = "Is this combination of the series stable in the long run, whatever their trends are like?"
    citation = mueller_watson.CITATION
    series_range = (1, 8)
    consequences: ClassVar = {
        "stationary": "A stationary series is I(0) by itself, so a stable combination need not relate the series to "
        "each other.",
        "volatility": "LFST then rejects a true null about twice as often as it should, and its confidence set is too "
        "small.",
    }
    settings = (
        Q,
        Setting("level", "Confidence level", 0.95, "For the sets and for the verdict.", 0.5, 0.99, 0.01),
        Setting(
            "beta",
            "Hypothesis",
            "",
            "The coefficients b1, b2, ... of the series after the first; all 1 if empty. The word estimate tests the "
            "most favourable ones, which is conservative. For several relations, give a weight for every series and "
            "separate the vectors with semicolons: 1, -1, 0; 0, 1, -1.",
            data_bound=True,
            fresh=ESTIMATE,
        ),
        Setting(
            "constraints",
            "Constraints on the sets",
            "",
            "Linear equations such as b2 = -b3, where b2 is the second coefficient. Separate several with semicolons.",
            data_bound=True,
        ),
        Setting("show", "Coefficients to draw", "", "One or two numbers, such as 1, 3.", data_bound=True),
        Setting("b", "b (alternative)", 0.0, "The alternative that the test is tuned to. 0 means 10/√r.", 0, 40, 0.5),
        Setting("i2", "I(2) regressors", "", "Their numbers, such as 1. DOLS differences them twice.", data_bound=True),
        Setting("leads", "Leads", 6, "Leads of the regressors' differences in DOLS.", 0, 12),
        Setting("lags", "Lags", 6, "Lags of the regressors' differences in DOLS.", 0, 12),
        Setting(
            "errors",
            "DOLS standard errors",
            "newey-west",
            "The paper's Newey-West errors are far too small if the gap closes slowly. Adaptive ones follow its "
            "persistence.",
            choices={"newey-west": "Newey-West", "adaptive": "Adaptive"},
            fresh="adaptive",
        ),
        Setting("hac_lags", "Newey-West lags", 6, "For the DOLS standard errors.", 0, 24),
        SEED,
    )

    @classmethod
    def adapt(cls, frame: pd.DataFrame) -> dict[str, dict[str, Any]]:
        reach = {"default": min(6, len(frame) // (10 * frame.shape[1]) + 1)} if len(frame) < 200 else {}
        return {"q": q_fields(frame), "leads": reach, "lags": reach}

    @cached_property
    def test(self) -> lowfreq.Lfst:
        return lowfreq.lfst(self.frame.iloc[:, 0], self._x if self._regressors else None, **self._test_options)

    @cached_property
    def region(self) -> lowfreq.LfstSet:
        if not self._regressors:
            raise DataError("A confidence set is for the coefficients of further series. Add another.")
        return lowfreq.lfst_confidence_set(self.frame.iloc[:, 0], self._x, **self._set_options)

    @property
    def _regressors(self) -> int:
        return self.frame.shape[1] - 1

    @property
    def _x(self) -> pd.DataFrame:
        return self.frame.iloc[:, 1:]

    @property
    def _shared(self) -> dict[str, Any]:
        return self.pick("q", "level") | {"b": self.values["b"] or None}

    @property
    def _test_options(self) -> dict[str, Any]:
        beta = self.values["beta"].strip()
        alone = beta == ESTIMATE and not self._regressors
        return self._shared | {"beta": None if alone else beta or None, "seed": self.values["seed"]}

    @property
    def _set_options(self) -> dict[str, Any]:
        return self._shared | self.pick("constraints")

    def _dols(self, constraints: str = "") -> Dols:
        return self.remembered(
            f"dols {constraints}",
            _DOLS,
            lambda: dols(self.frame.iloc[:, 0], self._x, constraints=constraints, **self.pick(*_DOLS)),
        )

    def finding(self) -> str:
        test = self.test
        stable = f"stable, or I(0), over cycles of {text.number(test.period, 3)} {test.period_unit} and longer"
        outcome = f"{'rejected' if test.rejects else 'not rejected'} at {100 * (1 - test.level):.3g}%"
        if test.estimated:
            return f"{self._set_sentence(stable)} {self._best_case(outcome)}"
        null = f"The null that {checks.names(test.terms)} {'is' if test.r == 1 else 'are'} {stable}"
        proviso = "" if test.rejects else ", which alone does not show that it holds"
        return f"{null} is {outcome} ({text.p_equals(test.pvalue)}){proviso}.{self._why_dols_differs()}"

    def _why_dols_differs(self) -> str:
        """A sentence for when the two p-values among the key numbers point in opposite directions."""
        test, wald = self.test, self._wald()
        if wald is None or (wald.pvalue < 1 - test.level) == bool(test.rejects):
            return ""
        if test.rejects:
            return " DOLS does not reject the coefficients, but it takes for granted that some combination is stable."
        return " DOLS rejects it, but relies on exact unit roots and on the shorter cycles too."

    def _wald(self) -> Wald | None:
        """DOLS's test of the given coefficients. If there is none, the DOLS section gives the reason."""
        if self.test.beta is None:
            return None
        try:
            return self._dols().wald(self.test.beta)
        except DataError:
            return None

    def _set_sentence(self, stable: str) -> str:
        region, level = self.region, f"{100 * self.test.level:.3g}%"
        symbols = [f"b{i}" for i in range(1, self._regressors + 1)]
        terms = [f"{symbol} × {name}" for symbol, name in zip(symbols, self._x.columns, strict=True)]
        relation = " − ".join([self.frame.columns[0], *terms])
        within = f" with {region.constraints}" if str(region.constraints) else ""
        if region.kind == "empty":
            return f"The {level} confidence set is empty: no coefficients{within} let {relation} pass as {stable}."
        spans = {symbols[i - 1]: interval_text(region.intervals(i)) for i in region.free}
        limits = [f"{symbol} in {span}" for symbol, span in spans.items() if span != "any value"]
        says = f"puts {' and '.join(limits)}" if limits else "leaves each coefficient open"
        return f"If {relation} is {stable}, the {level} confidence set{within} {says}."

    def _best_case(self, outcome: str) -> str:
        test, count = self.test, self.frame.shape[1]
        if not lowfreq.can_reject(count, test.q, test.level, test.b):
            return f"With {count} series and q = {test.q} the test cannot reject: some combination always passes."
        result = f"most favourable combination is {outcome} ({text.p_equals(test.pvalue)})"
        if test.rejects:
            return f"Even the {result}, although this test is conservative."
        return f"The {result}, but this test is conservative, and does not show that a relation exists."

    def numbers(self) -> list[KeyNumber]:
        test = self.test
        paper = published("mueller_watson")["table5"].get(self.example, {}) if self.at_paper("beta") else {}
        printed = paper.get("lfst_pvalue", "") if self.at_paper("q", "b") else ""
        error = f" ± {test.pvalue_error:.2g}" if test.r > 1 else ""
        kind = "Conservative" if test.estimated else "Exact" if test.r == 1 else "Simulated"
        numbers = [
            KeyNumber("Smallest LFST" if test.estimated else "LFST", f"{test.stat:.4f}"),
            self.beside(
                f"{kind} p-value",
                (f"{test.pvalue:.4f}" if test.pvalue >= 0.0001 else text.pvalue(test.pvalue)) + error,
                test.pvalue,
                printed,
            ),
            KeyNumber(f"{100 * (1 - test.level):.3g}% critical value", f"{test.critical_value:.4f}"),
        ]
        if test.estimated:
            return [self._first_set(), *numbers]
        if self._regressors == 1 and test.r == 1:
            with suppress(DataError):  # The first tab gives the reason.
                numbers.append(self._first_set())
        if (wald := self._wald()) is not None:
            printed = paper.get("wald", "") if self.at_paper(*_DOLS) else ""
            label = f"DOLS Wald ({text.p_equals(wald.pvalue)})"
            numbers.append(self.beside(label, text.number(wald.stat), wald.stat, printed))
        return numbers

    def _first_set(self) -> KeyNumber:
        return KeyNumber(f"{100 * self.test.level:.3g}% set for b1", interval_text(self.region.intervals(1)))

    def sections(self) -> dict[str, Section]:
        return {"Test and sets": self._overview, "Coefficients": self._coefficients, "Sensitivity": self._sensitivity}

    def results(self) -> dict[str, Any]:
        test = self.test
        results = {key: getattr(test, key) for key in ("stat", "pvalue", "pvalue_error", "critical_value", "period")}
        if test.estimated:
            can_reject = lowfreq.can_reject(self.frame.shape[1], test.q, test.level, test.b)
            results |= {"estimated": True, "can_reject": can_reject, "beta": test.beta}
        if self._regressors and test.r == 1:
            intervals = {name: self.region.intervals(i) for i, name in enumerate(self._x.columns, 1)}
            results["confidence_set"] = {"kind": self.region.kind, "projections": intervals}
        return results

    def script(self) -> list[str]:
        series = "y, x" if self._regressors else "y"
        lines = [
            "y, x = data.iloc[:, 0], data.iloc[:, 1:]",
            f"result = core.lfst({series}, {arguments(self._test_options)})",
            "print(result.summary())",
            'print("Statistics:", [result.stat, result.pvalue, result.critical_value])',
        ]
        if not self._regressors or not (self.test.estimated or self.test.r == 1):
            return lines
        lines += guarded_lines(
            "the confidence set",
            f"region = core.lfst_confidence_set(y, x, {arguments(self._set_options)})",
            "print(region.summary())",
            'print("Sets by coefficient:", [region.intervals(i + 1) for i in range(x.shape[1])])',
        )
        wald = [] if self.test.estimated or self.test.beta is None else ["print(fit.wald(result.beta).summary())"]
        fit = f"fit = core.dols(y, x, {arguments(self.pick(*_DOLS))})"
        return lines + guarded_lines("DOLS", fit, "print(fit.summary())", *wald)

    def _overview(self) -> Iterator[Block]:
        test = self.test
        units = self.data.units[0].split(", ")[0] if len(set(self.data.units)) == 1 else ""
        drawn = [figures.term_figure(test, term=term, units=units) for term in range(test.r)]
        below: list[Block] = [Caution(test.caution)] if test.caution else []
        described: list[lowfreq.ConfidenceSet] = []
        show, hypothesis = self.values["show"] or None, None if test.estimated else test.beta
        if test.r > 1:
            below.append(Note("Confidence sets are for one relation, so none is drawn for several vectors."))
        elif self._regressors:
            try:
                sets = self._sets(below)
                drawn.insert(0 if test.estimated else 1, figures.sets_figure(*sets, beta=hypothesis, coefficients=show))
                described = sets
            except DataError as error:
                below.append(Caution(str(error)))
        yield from [*drawn, *below]
        yield from (region.describe(show, beta=hypothesis) for region in described)
        if test.estimated:
            yield Note(_CONSERVATIVE)
        if self.at_paper("beta", "q"):
            yield Note("The paper used the data of 2009, since revised. The Replication page compares each number.")
        if test.k is not None and test.r > test.k > 0:
            yield lowfreq.xi_test(test, replications=2000, progress=self.progress).summary()

    def _sets(self, problems: list[Block]) -> list[lowfreq.ConfidenceSet]:
        """The LFST set, and the DOLS set if DOLS can be fitted."""
        sets: list[lowfreq.ConfidenceSet] = [self.region]
        try:
            sets.append(self._dols(self.values["constraints"]).confidence_set(self.values["level"]))
        except DataError as error:
            problems.append(Caution(str(error)))
        return sets

    def _coefficients(self) -> Iterator[Block]:
        region = self.region
        test, fit = self.test, self._dols()
        table = lowfreq.coefficient_table(test, fit)
        yield Table("DOLS estimates and both tests", table, exact=exact_coefficients(test, fit))
        constrained = f" All impose {region.constraints}." if str(region.constraints) else ""
        note = f"A projection holds each value that some point of the joint set has.{constrained}"
        fit = self._dols(self.values["constraints"])
        table = lowfreq.projection_table(region, fit)
        yield Table("The sets, one coefficient at a time", table, note, exact_projections(region, fit))

    def _sensitivity(self) -> Iterator[Block]:
        yield figures.pvalue_figure(self.test, max_q=max(int(self.specs["q"].high or 0), self.test.q))
        if self.test.r == 1:
            yield figures.power_figure(self.test)
        if self.test.estimated:
            yield Note("The power is that of a test of given coefficients. With estimated ones it is lower.")
