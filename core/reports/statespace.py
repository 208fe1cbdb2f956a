"""The state-space report."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from .. import statespace, text
from .._inputs import checks
from ..caching import cached_property
from ..errors import DataError, InfeasibleError
from ..figures import statespace as figures
from ..replication import _shown, aoki, aoki_numbers
from ..replication.rows import published
from ..settings import Setting
from ..statespace._interpretation import count_trends
from ..statespace.system import roots_text
from .base import Report, arguments, series_choices
from .blocks import Block, Caution, KeyNumber, Note, Section, Table, guarded_lines

_TREND = ("trend_lags", "trend_order", "standardise", "drop_last")
_CYCLE = ("cycle_lags", "cycle_order")
_LAGS_HELP = "How many past and future values enter the Hankel matrix. n cannot exceed K × the number of series."
_NO_WALK = (
    "The random-walk share presumes a unit root. Without one the true share is 0, yet the estimate is often near 100%."
)


class StatespaceReport(Report):
    page = "statespace"
    question = "Which common factors drive the series, and how much of each series is a random walk?"
    citation = aoki.CITATION
    series_range = (1, 6)
    consequences: ClassVar = {
        "stationary": _NO_WALK,
        "near_a_line": _NO_WALK,
        "seasonal": "The cycle model must spend its states on the seasons, and the random-walk share comes out too "
        "low. Use adjusted series, or annual means.",
    }
    settings = (
        Setting("trend_lags", "Trend: lags K", 2, _LAGS_HELP, 1, statespace.MAX_LAGS),
        Setting("trend_order", "Trend: states n", 1, "One for each large singular value.", 1, statespace.MAX_ORDER),
        Setting("cycle_lags", "Cycle: lags K", 7, _LAGS_HELP, 1, statespace.MAX_LAGS),
        Setting("cycle_order", "Cycle: states n", 4, "More fit better, and fail more often.", 1, statespace.MAX_ORDER),
        Setting(
            "standardise",
            "Standardise the series",
            "no",
            "The largest series dominates the singular values. Standardise if the units differ.",
            choices={"no": "No", "yes": "Yes"},
        ),
        Setting(
            "drop_last",
            "Leave out the last date",
            0,
            "From the autocovariance sums only. The paper does not say so, but its numbers come out this way.",
            choices={0: "No", 1: "Yes"},
        ),
        Setting("focus", "Series to show", 1, "For the charts and tables of one series.", data_bound=True),
        Setting("horizon", "Horizon", 40, "Periods after the shock.", 4, 120),
        Setting(
            "model",
            "Model to vary",
            "cycle",
            "The model that is refitted in each cell.",
            choices={"cycle": "Step two (the paper's way)", "growth": "The growth rate", "trend": "Step one"},
        ),
        Setting("measure", "Measure", "theta_printed", "What the colours show.", choices=statespace.MEASURES),
    )

    @classmethod
    def adapt(cls, frame: pd.DataFrame) -> dict[str, dict[str, Any]]:
        """Open on a small model, or on the nearest one that can be fitted."""
        small: dict[str, Any] = {"trend_lags": 1 + (frame.shape[1] == 1), "cycle_lags": 2, "cycle_order": 2}
        with suppress(DataError):  # The report itself says what is wrong with the data.
            attempt = statespace.try_two_step(frame, **small)
            small = (*attempt.nearest, attempt.settings)[0].as_dict()
        return {"focus": {"choices": series_choices(frame)}} | {key: {"default": value} for key, value in small.items()}

    @property
    def _options(self) -> dict[str, Any]:
        flags = {"standardise": self.values["standardise"] == "yes", "drop_last": bool(self.values["drop_last"])}
        return self.pick(*_TREND, *_CYCLE) | flags

    @cached_property
    def attempt(self) -> statespace.Attempt:
        return statespace.try_two_step(self.frame, **self._options)

    @cached_property
    def shares(self) -> statespace.RandomWalkShares:
        return statespace.random_walk_shares(self.attempt)

    @cached_property
    def factors(self) -> statespace.CommonFactors:
        if self.attempt.trend is None:
            raise InfeasibleError("There are no factors until step one can be fitted.")
        return statespace.common_factors(self.attempt.trend)

    @property
    def _focus(self) -> str:
        return self.frame.columns[self.values["focus"] - 1]

    def _fitted(self) -> statespace.TwoStep:
        if self.attempt.result is None:
            raise InfeasibleError("The rest needs both steps. Choose settings at which they can be fitted.")
        return self.attempt.result

    def finding(self) -> str:
        trend, series = self.attempt.trend, checks.names(self.frame)
        if trend is None:
            return f"No trend model of {series} can be fitted at these settings."
        model = (
            f"With {text.counted(trend.order, 'trend factor')} (chosen, not tested), the model of {series} has "
            f"{'the root' if trend.order == 1 else 'the roots'} {roots_text(trend.eigenvalues)}."
        )
        second = self._suggestion(trend.order) if self.frame.shape[1] > 1 else self._share_sentence()
        return f"{model} {second}".strip()

    def _suggestion(self, order: int) -> str:
        trends = self.remembered("trends", (), lambda: count_trends(self.frame)).trends
        if trends == order:
            return "The singular values suggest the same number" + (
                ", as they do for unrelated series that drift." if trends < self.frame.shape[1] else "."
            )
        return f"The singular values suggest {text.counted(trends, 'trend') if trends else 'no trend'} instead."

    def _share_sentence(self) -> str:
        if self.features.stationary or self.features.near_a_line:
            kind = "stationary" if self.features.stationary else "trend-stationary"
            return f"The series looks {kind}, so it may hold no random walk at all, whatever the share θ says."
        if growth := self.shares.growth:
            return (
                f"If it has a unit root, a random walk makes up {growth.theta[0]:.0%} of the variance of its changes."
            )
        return ""

    def numbers(self) -> list[KeyNumber]:
        trend, cycle = self.attempt.trend, self.attempt.cycle
        if trend is None:
            return []
        paper = published("aoki")
        printed = {
            "real-gnp": {"root": paper["gnp"]["rho"]} | (paper["gnp_cycle"] if self.at_paper(*_CYCLE) else {}),
            "m1-cpi": {"root": paper["one_factor"]["rho"], "ratio": paper["one_factor"]["ratio"]},
            "m1-cpi-two": {"root": paper["modal"]["eigenvalues"][0]},
        }.get(self.example if self.at_paper(*_TREND) else "", {})
        root = np.abs(trend.eigenvalues).max()
        numbers = [self.beside("Largest trend root", f"{root:.4f}", root, printed.get("root", ""))]
        at = self.values["focus"] - 1
        if self._has_ratio:
            ratio = trend.C[1, 0] / trend.C[0, 0]
            numbers.append(self.beside("Ratio of loadings", text.number(ratio), ratio, printed.get("ratio", "")))
        if cycle is not None:
            of = f", {self._focus}" if self.frame.shape[1] > 1 else ""
            variance, its = cycle.innovation_cov[at, at], printed.get("innovation_variance", "")
            numbers.append(self.beside(f"Innovation variance{of}", text.number(variance, 3), variance, its))
        if self.frame.shape[1] == 1:
            if self.shares.paper:
                theta = self.shares.paper.theta_printed[0]
                numbers.append(
                    self.beside("θ as printed, on step two", f"{theta:.3f}", theta, printed.get("theta", ""))
                )
            if self.shares.growth:
                numbers.append(KeyNumber("θ by definition, on growth", f"{self.shares.growth.theta[0]:.3f}"))
        return numbers

    def sections(self) -> dict[str, Section]:
        return {
            "Trend and cycle": self._decomposition,
            "Singular values": self._singular_values,
            "Dynamics": self._dynamics,
            "Factors": self._factors,
            "Random walk": self._random_walk,
            "Sensitivity": self._sensitivity,
        }

    def results(self) -> dict[str, Any]:
        fit = statespace.two_step(self.frame, **self._options)
        fields = ("A", "B", "C", "innovation_cov", "eigenvalues", "singular_values")
        steps = {step: {name: getattr(getattr(fit, step), name) for name in fields} for step in ("trend", "cycle")}
        shares = {name: self.shares.table(name).to_dict("records") for name in self.frame.columns}
        return {**steps, "cointegrating_vectors": self.factors.equations, "random_walk_shares": shares}

    def script(self) -> list[str]:
        lines = [f"result = core.statespace.try_two_step(data, {arguments(self._options)})", "print(result.summary())"]
        if self.attempt.trend is None:
            return lines
        lines += [
            'print("Statistics:", result.trend.A.ravel().tolist())',
            'print("Largest trend root:", abs(result.trend.eigenvalues).max())',
        ]
        if self._has_ratio:
            lines.append('print("Ratio of loadings:", result.trend.C[1, 0] / result.trend.C[0, 0])')
        if self.attempt.cycle is not None:
            lines.append('print("Innovation variances:", result.cycle.innovation_cov.diagonal().tolist())')
        parts = {
            "the random-walk shares": "random_walk_shares(result)",
            "the factors": "common_factors(result.trend)",
            "the count of trends": "count_trends(data)",
        }
        for name, call in parts.items():
            lines += guarded_lines(name, f"print(core.statespace.{call}.summary())")
        return lines

    @property
    def _has_ratio(self) -> bool:
        """Whether two series load on one factor, the first of them at all."""
        trend = self.attempt.trend
        return trend is not None and trend.C.shape == (2, 1) and bool(trend.C[0, 0])

    def _decomposition(self) -> Iterator[Block]:
        attempt = self.attempt
        yield figures.trend(attempt, self._focus)
        if attempt.result:
            yield figures.cycle(attempt.result, self._focus)
        elif attempt.trend:
            yield figures.residuals(attempt.trend)
        yield from map(Caution, attempt.notes)
        if self.frame.shape[1] == 1 and self.shares.paper and self.shares.growth:
            yield Note(
                "The two values of θ differ because the paper applies its printed formula to step two, while the "
                "random-walk share is defined on the growth rate. The finding uses the definition."
            )
        if self.example == "real-gnp":
            yield Note(aoki_numbers.theta_evidence())
        if self.example == "m1-cpi-two":
            yield Note(
                "The paper does not state step two's K. This example opens on 3, which is inferred from its numbers."
            )

    def _singular_values(self) -> Iterator[Block]:
        attempt = self.attempt
        yield figures.singular_values(attempt.trend_singular_values, self.values["trend_order"], "Step one")
        if attempt.cycle_singular_values is not None:
            yield figures.singular_values(attempt.cycle_singular_values, self.values["cycle_order"], "Step two")
        yield Note("Choose each n to keep the singular values above the first large drop.")

    def _dynamics(self) -> Iterator[Block]:
        yield figures.eigenvalues(self.attempt)
        if self.attempt.trend:
            yield figures.autocorrelations(self.attempt, self._focus, min(20, len(self.frame) // 2))
            yield figures.residuals(self.attempt.trend)
            if self.attempt.result:
                yield figures.impulse_responses(self.attempt.result, self._focus, self.values["horizon"])
            yield Table(_shown.EACH_STEP, _shown.steps_table(self.attempt))
        yield from (Table(title, frame) for title, frame in self._fitted().tables().items())

    def _factors(self) -> Iterator[Block]:
        common = self.factors
        yield figures.factors(common, modal=True)
        if common.equations:
            yield figures.combinations(common)
            yield f"Free of the factors: {'; '.join(common.equations)}."
            yield Note(
                "Such a combination exists whenever fewer factors than series are chosen. It is a cointegrating vector "
                "only if what is left is stationary: see the verdict."
            )
        yield f"With lags, each series y is free of the factors in {common.lagged_relation}."
        if common.modal:
            note = "The factors are uncoupled here: each follows its own root, and u is the residual of step one."
            yield Table("Modal form", pd.DataFrame({"Equation": common.modal.equations()}), note)

    def _random_walk(self) -> Iterator[Block]:
        note = (
            "θ is the random walk's share in the variance of the series' changes. Cochrane's ratio and the variance "
            "ratio can exceed 1. The formulas are derived for a model of the growth rate; the paper applies them to "
            "step two."
        )
        if self._focus in (*self.features.stationary, *self.features.near_a_line):
            kind = "stationary" if self._focus in self.features.stationary else "trend-stationary"
            yield Caution(f"{self._focus} looks {kind}. {_NO_WALK}")
        yield Table(f"Random-walk share of {self._focus}", self.shares.table(self._focus), note)
        yield from map(Note, self.shares.notes)
        if self.example == "real-gnp":
            yield Caution(
                f"{aoki_numbers.theta_evidence()} That formula does not follow from θ's definition, and its value "
                "swings with K and n (see Sensitivity)."
            )
        yield figures.variance_ratios(self.shares, self._focus)

    def _sensitivity(self) -> Iterator[Block]:
        model: Any = self.values["model"]
        model = "trend" if model == "cycle" and self.attempt.trend is None else model
        grid = statespace.sensitivity(self.attempt, model=model)
        measure = self.values["measure"] if self.values["measure"] in grid.values else "largest_root"
        yield figures.heat_map(grid, measure, self._focus)
        yield Note(grid.summary())
