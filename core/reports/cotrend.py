"""The co-trending report."""

from collections.abc import Iterator
from dataclasses import asdict, replace
from typing import Any, ClassVar

import pandas as pd
import plotly.graph_objects as go

from .. import cotrending, text
from .._inputs import checks, periods
from ..caching import cached_property
from ..classic.pretests import MIXED, pretests
from ..errors import DataError
from ..figures import cotrending as figures
from ..replication import _shown, bierens
from ..replication.rows import published
from ..settings import SEED, Setting
from .base import Report, arguments, series_choices
from .blocks import Block, KeyNumber, Note, Section, Table, guarded_lines

_DRAWS = 999
_UNITS = {"daily": "Days", "weekly": "Weeks", "monthly": "Months", "quarterly": "Quarters", "annual": "Years"}
ALPHA = Setting(
    "alpha",
    "α (window exponent)",
    0.5,
    "The trend is an average of n^α observations. A smaller α gives more power, and more false rejections.",
    0.1,
    0.9,
    0.01,
)


class CotrendReport(Report):
    page = "cotrend"
    question = "Do the series share a nonlinear trend, such as a common break or hump?"
    citation = bierens.CITATION
    series_range = (1, cotrending.MAX_SERIES)
    consequences: ClassVar = {
        "stationary": "A stationary series counts as a co-trending vector by itself, so a vector need not relate the "
        "series to each other.",
        "seasonal": "Both of Bierens's tests take the seasons for noise, and then reject even less often.",
    }
    settings = (
        ALPHA,
        Setting(
            "trend",
            "Remove first",
            "c",
            "Remove a linear trend if the series drift, so that only their bends count.",
            choices={"c": "The mean", "ct": "A linear trend"},
        ),
        Setting(
            "level",
            "Confidence level",
            0.95,
            "Sets the size of the rank tests and the level of the confidence set.",
            choices={0.9: "90%", 0.95: "95%", 0.99: "99%"},
        ),
        Setting(
            "h",
            "Vectors to test (H)",
            "",
            "One weight per series, such as 1, -1. Separate several vectors with semicolons.",
            data_bound=True,
        ),
        Setting("left", "Left-hand series", 1, "The series whose weight is fixed at 1.", data_bound=True),
        Setting("right", "Right-hand series", 2, "The series whose coefficient is wanted.", data_bound=True),
        Setting("shock", "Shock to", 2, "Ordered first in the VAR.", data_bound=True),
        Setting("response", "Response of", 1, "Ordered second in the VAR.", data_bound=True),
        Setting("lags", "VAR lags", 36, "The paper uses three years of lags.", 1, 48),
        Setting("polynomials", "Time polynomials", 20, "More of them absorb a wigglier trend.", 1, 40),
        Setting("horizon", "Horizon", 60, "Periods after the shock.", 6, 120),
        SEED,
    )

    @classmethod
    def adapt(cls, frame: pd.DataFrame) -> dict[str, dict[str, Any]]:
        choices, n = series_choices(frame), len(frame)
        first, second = {"choices": choices}, {"choices": choices, "default": min(2, len(choices))}
        year = min(round(periods.periods_per_year(frame.index) or 2), 12)
        return {
            **{"left": first, "right": second, "response": first, "shock": second},
            "lags": {"default": max(1, min(3 * year, n // 12))},
            "polynomials": {"default": max(1, min(20, n // 12))},
            "horizon": {"default": max(10, 5 * year)},
        }

    @cached_property
    def result(self) -> cotrending.Cotrending:
        return cotrending.cotrend(self.frame, **self.pick("alpha", "trend"), size=self._size)

    @property
    def _size(self) -> float:
        return round(1 - self.values["level"], 6)

    def finding(self) -> str:
        result, series, size = self.result, checks.names(self.frame), f"{100 * self._size:g}%"
        k, r = len(result.names), max(result.rank, 1)
        if r == k:
            null = f"{series} has no trend" if k == 1 else f"{series} have no trends"
        else:
            null = f"{series} co-trend" if r == 1 else f"{series} have {r} co-trending vectors"
        # The simulated tests are read in order too, so an earlier rejection settles this null.
        simulated = self._simulated
        rejects, also = result.rank == 0, (kept := simulated.rank(self._size)) < r
        paper = f"{'rejects' if rejects else 'does not reject'} that {null}"
        other = text.p_equals(simulated.pvalues[min(kept, r - 1)])
        opening = f"At {size}, the paper's test {paper} ({text.p_equals(result.pvalues[r - 1])})"
        if rejects and also:
            return f"{opening}, and so does the simulated test ({other})."
        if rejects:
            return f"{opening}, but the simulated test, which uses the estimated trends, does not ({other})."
        if also:
            return f"{opening}, but the sharper simulated test does ({other}).{self._size_sentence()}"
        return f"{opening}, nor does the simulated test ({other}), though both often miss.{self._size_sentence()}"

    def _size_sentence(self) -> str:
        """For a pair, the ratio of the trends with its confidence set."""
        if not self._sized:
            return ""
        (first, second), level = self.result.names, self.values["level"]
        region = cotrending.coefficient_set(self.result, 0, 1, level=level)
        ratio = text.number(-self.result.vectors[1, 0], 3).replace("-", "−")
        return f" If they co-trend, the trend in {first} is {ratio} × that in {second} ({level:.0%} set: {region})."

    @property
    def _sized(self) -> bool:
        return self._has_slope and self.frame.shape[1] == 2

    def numbers(self) -> list[KeyNumber]:
        result = self.result
        paper = published("bierens").get(self.example, {}) if self.at_paper("alpha", "trend", "level") else {}
        rank, k = result.rank, len(result.names)
        numbers = [KeyNumber("Vectors not rejected", str(rank), paper.get("rank", ""))]
        for r in range(max(rank, 1), min(rank + 1, k) + 1):
            stat = result.statistics[r - 1]
            printed = paper["statistics"][r - 1] if "statistics" in paper else ""
            numbers.append(self.beside(f"Statistic for r = {r}", f"{stat:.5f}", stat, printed))
        if self._has_slope:
            label = f"{result.names[0]} per {result.names[-1]}"
            printed = paper.get("coefficients", [""])[0]
            numbers.append(self.beside(label, text.number(-result.vectors[-1, 0], 5), -result.vectors[-1, 0], printed))
        return numbers

    def preview(self) -> tuple[list[go.Figure], list[KeyNumber]]:
        """Without the simulated test, which the first tab runs next."""
        return self._figures(), self.numbers()

    def _figures(self) -> list[go.Figure]:
        return [figures.partial_sums(self.result), figures.moving_averages(self.result)]

    def sections(self) -> dict[str, Section]:
        return {
            "Trends": self._trends,
            "Vectors": self._vectors,
            "Price puzzle": self._puzzle,
            "Series": self._series,
            "Sensitivity": self._sensitivity,
        }

    def results(self) -> dict[str, Any]:
        result = self.result
        return {
            "window": result.window,
            "statistics": result.statistics,
            "pvalues": result.pvalues,
            "rank": result.rank,
            "simulated_pvalues": self._simulated.pvalues,
            "vectors": result.vectors.T,
            "equations": result.equations(),
            **({"restriction": asdict(self._restriction())} if self.values["h"].strip() else {}),
        }

    def script(self) -> list[str]:
        lines = [
            f"result = core.cotrend(data, {arguments({**self.pick('alpha', 'trend'), 'size': self._size})})",
            "print(result.summary())",
            f"simulated = core.cotrending.simulated_null(result, replications={_DRAWS}, seed={self.values['seed']})",
            "print(simulated.summary())",
            'print("Statistics:", [*result.statistics.tolist(), *simulated.pvalues.tolist()])',
            'print("Vectors:", result.vectors.T.tolist())',
        ]
        if self._has_slope:
            lines.append('print("First series per last:", -result.vectors[-1, 0])')
        if self._sized and self._pair("left", "right") != [0, 1]:
            lines.append(f"print(core.cotrending.coefficient_set(result, 0, 1, {arguments(self.pick('level'))}))")
        if self.values["h"].strip():
            lines += guarded_lines(
                "the test of H",
                "from longrunlab.core.text import parse_vectors",
                f"vectors = parse_vectors({self.values['h']!r}, data.shape[1], 'H')",
                "print(core.cotrending.restriction_test(result, vectors.T).summary())",
            )
        if (pair := self._pair("left", "right"))[0] != pair[1]:
            options = arguments({"level": self.values["level"], "others_free": self._others_free})
            call = f"core.cotrending.coefficient_set(result, {pair[0]}, {pair[1]}, {options})"
            lines += guarded_lines("the confidence set", f"print({call}.summary())")
        return lines

    @property
    def _has_slope(self) -> bool:
        """Whether one trend is left, and the first series' trend can be written as a multiple of the last's."""
        return 0 < self.result.rank == self.frame.shape[1] - 1 and self.result.vectors[0, 0] == 1

    def _pair(self, *keys: str) -> list[int]:
        return [self.values[key] - 1 for key in keys]

    @property
    def _others_free(self) -> bool:
        """With k - 1 vectors any two series are related on their own; with fewer, the rest may be needed."""
        return self.result.rank < self.frame.shape[1] - 1 and self.frame.shape[1] > 2

    def _restriction(self) -> cotrending.Restriction:
        return cotrending.restriction_test(
            self.result, text.parse_vectors(self.values["h"], self.frame.shape[1], "H").T
        )

    def _trends(self) -> Iterator[Block]:
        yield from self._figures()
        if not self._sized:
            yield from (f"If the series co-trend, the estimate is: {line}." for line in self._relations)
        simulated, table = self._simulated, self.result.table()
        note = (
            "Each row tests r co-trending vectors against fewer; the count is the last r before a rejection. The "
            "p-value allows for the least favourable trend, and rarely rejects in samples of a few hundred. The "
            "simulated one uses the estimated trends (section 5.2) and has far more power."
        )
        yield Table("Rank tests", table.assign(**{"Simulated p-value": simulated.pvalues}), note)
        if (rank := simulated.rank(self._size)) < self.result.rank:
            yield (
                f"The simulated p-values leave {text.counted(rank, 'co-trending vector')}, not {self.result.rank}. The "
                "paper's critical values are conservative, while the simulated ones reject too often when the noise is "
                "very persistent."
            )

    @property
    def _relations(self) -> list[str]:
        """With as many vectors as series, each vector is just one series."""
        return list(self.result.equations()) if self.result.rank < self.frame.shape[1] else []

    @cached_property
    def _simulated(self) -> cotrending.SimulatedNull:
        return cotrending.simulated_null(self.result, replications=_DRAWS, seed=self.values["seed"])

    def _vectors(self) -> Iterator[Block]:
        result, k = self.result, self.frame.shape[1]
        if self.values["h"].strip():
            test = self._restriction()
            verdict = "rejected" if test.pvalue < self._size else "not rejected"
            real_rate = self.at_paper("h") and "This is the test of a constant expected real interest rate. "
            yield (
                f"{real_rate or ''}The null that {test.null_hypothesis} is {verdict} at {100 * self._size:g}% "
                f"(statistic {text.number(test.stat)}, {text.p_equals(test.pvalue)})."
            )
        if k == 1:
            raise DataError("A co-trending vector relates two or more series. Add another.")
        left, right = self._pair("left", "right")
        region = cotrending.coefficient_set(
            result, left, right, level=self.values["level"], others_free=self._others_free
        )
        if self._others_free:
            yield region.summary() + " The other series' weights are left free, which makes the set conservative."
        else:
            yield region.summary()
            yield figures.coefficient_curve(result, region, left, right)
        r = min(max(result.rank, 1), k - 1)
        estimates = {
            "Eigenvectors of M1 (the paper's choice)": "m1",
            "Generalized eigenvectors (unit-free)": "generalized",
        }
        rows = [(name, line) for name, kind in estimates.items() for line in result.equations(r, kind)]  # type: ignore[arg-type]
        note = (
            ""
            if r == result.rank
            else f"The tests leave {text.counted(result.rank, 'vector')}, so this is only illustrative."
        )
        yield Table("Estimated relations", pd.DataFrame(rows, columns=["Estimator", "Relation"]), note)
        eigen = pd.DataFrame(result.generalized_vectors.T, pd.RangeIndex(1, k + 1, name="r"), result.names)
        eigen.insert(0, "Eigenvalue", result.eigenvalues, allow_duplicates=True)
        yield Table("Generalized eigenvalues and eigenvectors", eigen)

    def _puzzle(self) -> Iterator[Block]:
        shock, response = self._pair("shock", "response")
        if shock == response:
            raise DataError("An impulse response needs two different series. Choose or add another.")
        pair, order = self.frame.iloc[:, [shock, response]], self.values["polynomials"]
        plain, detrended = (
            cotrending.var_response(pair, polynomials=count, **self.pick("lags", "horizon")) for count in (0, order)
        )
        yield from figures.responses(plain, detrended, unit=_UNITS.get(periods.frequency(pair.index), "Periods"))
        yield Note(
            "Responses to a shock of one standard deviation. If the response fades once the polynomials are in, a "
            "shared trend may have been passing for a dynamic effect."
        )
        yield Table(_shown.DURATION, _shown.duration_table(plain, detrended), "Counted as far as the horizon.")
        note = "The null is that no polynomial matters. With a unit root, these p-values are too small."
        yield Table("Joint significance of the time polynomials", detrended.significance, note)
        trends = cotrending.nonlinear_trends(pair, polynomials=order)
        for i, position in enumerate((shock, response)):
            yield figures.fitted_trend(pair.iloc[:, i], trends.iloc[:, i], self.data.units[position])

    def _series(self) -> Iterator[Block]:
        yield figures.standardised(self.frame)
        yield "The co-trending test cannot tell a shared trend from cointegration, so ask first about unit roots."
        tests = self.remembered("pretests", ("trend",), lambda: pretests(self.frame, trend=self.values["trend"]))
        note = "The null of ADF and Phillips-Perron is a unit root. The null of KPSS is stationarity."
        if self.values["trend"] == "c":
            kinds = [MIXED if each.stationarity == "unclear" else each.stationarity for each in self.profile]
            tests = replace(tests, table=tests.table.assign(Reading=kinds))
            note += " The reading is that of the Data tab, which every page shares."
        yield Table("Unit-root and stationarity pre-tests", tests.table.replace({MIXED: "unclear"}), note)
        yield tests.implication
        if self.frame.shape[1] > 1:
            yield Table(_shown.CORRELATIONS, self.frame.corr(), "Unrelated series with trends often correlate too.")

    def _sensitivity(self) -> Iterator[Block]:
        sweep = self.remembered(
            "sweep",
            ("trend", "level"),
            lambda: cotrending.alpha_sensitivity(self.frame, trend=self.values["trend"], size=self._size),
        )
        yield figures.alpha_statistics(sweep, self.result)
        yield figures.alpha_rank(sweep, self.result)
        simulated = self._simulated
        note = f"{simulated.replications:,} draws, seed {simulated.seed}."
        yield Table("Rank tests against the simulated, data-dependent null", simulated.table(), note)
