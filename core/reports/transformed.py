"""The transformed-series report."""

from collections.abc import Iterator
from typing import Any, ClassVar

import pandas as pd

from .. import additive, classic, text
from .._inputs import checks
from ..caching import cached_property
from ..errors import DataError
from ..figures import additive as figures
from ..replication import hallman
from ..settings import SEED, Setting
from .base import Report, arguments
from .blocks import Block, Caution, KeyNumber, Note, Section, Table, guarded_lines

_FIT = ("method", "window", "shapes", "ace_bass")
_TEST = (*_FIT, "lags", "replications", "seed")
#: Observations × regressors × replications: what takes about a second, and the most that a page allows.
_QUICK, _MOST = 1_500_000, 30_000_000
_LITTLE_POWER = (
    "With the supersmoother this bootstrap has little power, above all when series drift. A wide window has more, "
    "and the verdict, which also tries a straight line, has far more."
)


class TransformedReport(Report):
    """While `on_request` is set, nothing but `run_bootstrap` starts the bootstrap."""

    page = "transformed"
    question = "Are the series cointegrated once each is transformed, with the transforms learnt from the data?"
    citation = hallman.CITATION
    series_range = (2, 1 + additive.MAX_REGRESSORS)
    levels_wanted = True
    consequences: ClassVar = {
        "stationary": "Cointegration needs a trend in every series. A stationary one leaves a stationary residual by "
        "itself, so the test can reject although nothing ties the series.",
        "near_a_line": "Such a series stands in for time, and a transform can bend it to follow any other. The "
        "bootstrap then rejects too often. The verdict allows for it.",
        "seasonal": "The bootstrap then rejects too often, above all in monthly data. Use adjusted series or annual "
        "means. The verdict removes the seasons first.",
    }
    settings = (
        Setting(
            "method",
            "Method",
            "ace",
            "ACE maximises the fit. AVAS makes the residual's variance constant, and often finds the logarithm.",
            choices={"ace": "ACE", "avas": "AVAS"},
        ),
        Setting(
            "window",
            "Window (half-width)",
            0,
            "Neighbours on each side that the smoother uses. A narrow window fits anything; the widest is a straight "
            "line. 0 is the supersmoother, which picks a width at each point.",
            0,
            100,
        ),
        Setting(
            "shapes",
            "Shapes",
            "free",
            "free, monotone or linear: one word for all series, or one for each, separated by commas. paper is "
            "monotone for ACE and free for AVAS, as inferred from the paper's numbers.",
            data_bound=True,
        ),
        Setting(
            "ace_bass",
            "ACE's bass",
            5,
            "Higher makes ACE's supersmoother smoother. 5 is the value in R's acepack, and AVAS always has it. The "
            "paper's numbers point to 0.",
            0,
            10,
        ),
        Setting("lags", "ADF lags", 4, "Lagged differences in the unit-root regressions.", 0, 12),
        Setting("replications", "Bootstrap samples", 999, "More give a more precise p-value.", 99, 4999, 100),
        SEED,
    )
    on_request = False

    @classmethod
    def adapt(cls, frame: pd.DataFrame) -> dict[str, dict[str, Any]]:
        most = min(max(_MOST // (len(frame) * (frame.shape[1] - 1)) // 100 * 100 - 1, 99), 4999)
        return {"window": {"high": max(len(frame) - 1, 2)}, "replications": {"high": most}}

    @property
    def _pair(self) -> tuple[pd.Series, pd.DataFrame]:
        return self.frame.iloc[:, 0], self.frame.iloc[:, 1:]

    @property
    def _smoothing(self) -> dict[str, Any]:
        method = self.values["method"]
        options = {"window": self.values["window"] or None, "shapes": self._shapes(method)}
        return options | ({"bass": self.values["ace_bass"]} if method == "ace" else {})

    def _shapes(self, method: str) -> list[Any]:
        return shapes_of(self.values["shapes"], self.frame.shape[1], method)

    @property
    def _test_options(self) -> dict[str, Any]:
        # Series that are logarithms already are not considered for resampling in logs.
        return (
            self.pick("method", "lags", "replications", "seed")
            | self._smoothing
            | {"logs": False if set(self.data.units) == {"log"} else None}
        )

    @cached_property
    def fit(self) -> additive.AdditiveFit:
        return (additive.ace if self.values["method"] == "ace" else additive.avas)(*self._pair, **self._smoothing)

    @property
    def slow(self) -> bool:
        return len(self.frame) * (self.frame.shape[1] - 1) * self.values["replications"] > _QUICK

    @property
    def waiting(self) -> bool:
        """Whether the report must do without the bootstrap for now."""
        return self.on_request and not self.remembers("bootstrap", _TEST)

    def run_bootstrap(self) -> additive.TransformedCointegration:
        return self.remembered(
            "bootstrap",
            _TEST,
            lambda: additive.transformed_cointegration(*self._pair, **self._test_options, progress=self.progress),
        )

    def finding(self) -> str:
        series, method = checks.names(self.frame), self.values["method"].upper()
        paper = additive.paper_verdict(self.fit, lags=self.values["lags"])
        if self.waiting:
            return (
                f"{method} has transformed {series}. Whether they are cointegrated is open until the bootstrap has run."
            )
        test = self.run_bootstrap()
        stationary = self.features.stationary
        null = f"After {method}, the null that {series} are not cointegrated is"
        outcome = f"{'rejected' if test.rejects else 'not rejected'} at 5% (bootstrap {text.p_equals(test.pvalue)})"
        if stationary:
            return (
                f"{text.agreeing(stationary, 'looks', 'look')} stationary, so the test says "
                f"nothing about a long-run tie. {null} {outcome}."
            )
        meaning = ", so they look cointegrated" if test.rejects else ", which leaves the question open"
        if paper.rejects is None:
            return f"{null} {outcome}{meaning}."
        if paper.rejects == test.rejects_at():
            other = "agrees"
        elif paper.rejects:
            other = f"would reject it, but does so in {test.paper_size:.0%} of look-alikes that have no tie"
        else:
            other = "would not reject it, but is stricter than these data need"
        return f"{null} {outcome}{meaning}. The paper's critical value {other}."

    def numbers(self) -> list[KeyNumber]:
        if self.waiting:
            return self._quick_numbers()
        critical = text.number(self.run_bootstrap().critical_value(), 3)
        return [*self._quick_numbers(), KeyNumber("5% value, bootstrap", critical)]

    def _quick_numbers(self) -> list[KeyNumber]:
        fit, lags = self.fit, self.values["lags"]
        at_paper = self._is_papers_fit()
        printed = (hallman.published_residual(self.example, self.values["method"]) if at_paper else None) or {}
        paper = additive.paper_verdict(fit, lags=lags)
        numbers = [
            self.beside(
                "R²", f"{fit.rsquared:.{5 if fit.rsquared > 0.995 else 3}f}", fit.rsquared, printed.get("R²", "")
            ),
            self.beside("Residual's ADF", f"{paper.stat:.2f}", paper.stat, printed.get("ADF", "")),
        ]
        try:
            ranks = classic.rank_adf(fit.resid, lags=lags).stat
            numbers.append(self.beside("Its rank ADF", f"{ranks:.2f}", ranks, printed.get("Rank ADF", "")))
        except DataError:
            numbers.append(KeyNumber("Its rank ADF", "undefined"))
        if paper.critical_value is not None:
            numbers.append(KeyNumber("5% value, paper's rule", f"{paper.critical_value:.2f}"))
        return numbers

    def _is_papers_fit(self) -> bool:
        method = self.values["method"]
        same_shapes = set(self._shapes(method)) == {hallman.SHAPES[method]}
        return same_shapes and self.at_paper("window", "lags", *["ace_bass"] * (method == "ace"))

    def sections(self) -> dict[str, Section]:
        return {
            "Transforms": self._transforms,
            "Residual and fit": self._residual,
            "Bootstrap": self._bootstrap,
            "OLS, ACE, AVAS": self._procedures,
            "Sensitivity": self._sensitivity,
        }

    def results(self) -> dict[str, Any]:
        test = self.run_bootstrap()
        return {
            "stat": test.stat,
            "pvalue": test.pvalue,
            "pvalue_error": test.pvalue_error,
            "critical_value": test.critical_value(),
            "paper_critical_value": test.paper.critical_value,
            "paper_rejects": test.paper.rejects,
            "rsquared": test.fit.rsquared,
            "converged": test.fit.converged,
        }

    def script(self) -> list[str]:
        return [
            "y, x = data.iloc[:, 0], data.iloc[:, 1:]",
            f"result = core.transformed_cointegration(y, x, {arguments(self._test_options)})",
            'print(result.fit.summary(), result.summary(), sep="\\n")',
            'print("Statistics:", [result.stat, result.pvalue, result.fit.rsquared, result.critical_value()])',
            'print("Share of look-alikes that the paper\'s rule rejects:", result.paper_size)',
            *guarded_lines(
                "the rank ADF", f"print(core.rank_adf(result.fit.resid, lags={self.values['lags']}).summary())"
            ),
        ]

    def _transforms(self) -> Iterator[Block]:
        fit = self.fit
        yield from (figures.transform_figure(fit, position) for position in range(self.frame.shape[1]))
        yield (Note if fit.converged else Caution)(fit.convergence())
        if not self.waiting:
            test = self.run_bootstrap()
            if disagreement := test.disagreement():
                yield disagreement
            elif not test.rejects and not self.values["window"]:
                yield _LITTLE_POWER

    def _residual(self) -> Iterator[Block]:
        draw = (figures.residual_figure, figures.fitted_figure, figures.scatter_figure, figures.convergence_figure)
        yield from (figure(self.fit) for figure in draw)

    def _bootstrap(self) -> Iterator[Block]:
        if self.waiting:
            raise DataError("The bootstrap has not run yet.")
        test = self.run_bootstrap()
        yield figures.bootstrap_figure(test)
        yield from filter(None, [test.disagreement(), test.resampling()])
        yield Note(f"The p-value's simulation error is {test.pvalue_error:.3f}. {test.paper.summary()}")

    def _procedures(self) -> Iterator[Block]:
        in_logs = self.example == "gnp-m2"
        options = self.pick("lags", "ace_bass")
        options.update(shapes=self._shapes("avas"), ace_shapes=self._shapes("ace"))
        table = additive.procedure_table(*self._pair, window=self._smoothing["window"], ols_logs=in_logs, **options)
        note = "The layout of the paper's Tables 4 and 5. As there, the ADF of a series itself has no constant."
        yield Table("Unit-root statistics under each procedure", table, note + " OLS is on the logs." * in_logs)

    def _sensitivity(self) -> Iterator[Block]:
        options = self.pick("method", "lags") | {"shapes": self._smoothing["shapes"]}
        table = self.remembered(
            "windows",
            ("method", "shapes", "lags"),
            lambda: additive.window_sensitivity(*self._pair, **options, progress=self.progress),
        )
        yield figures.sensitivity_figure(table, "statistics", window=self._smoothing["window"])
        yield figures.sensitivity_figure(table, "R²", window=self._smoothing["window"])
        yield Note("A narrower window always fits better and makes the residual look more stationary, related or not.")


def shapes_of(typed: str, count: int, method: str = "ace") -> list[Any]:
    """One shape a series, from one word for all or a word for each. "paper" is the paper's shape for the method."""
    words = typed.replace(",", " ").lower().split() or ["free"]
    words = [hallman.SHAPES[method]] if words == ["paper"] else words
    if len(words) not in (1, count) or not set(words) <= set(additive.SHAPES):
        raise DataError(f"shapes must be one of {', '.join(additive.SHAPES)}, or {count} of them, not '{typed[:40]}'.")
    return words * (count // len(words))
