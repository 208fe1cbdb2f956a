"""The error-correction report."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any, ClassVar

import pandas as pd

from .. import text
from .._inputs import periods
from ..classic._ardl import ardl_bounds
from ..classic._dummies import as_dummy
from ..classic.trace import MAX_LAGS
from ..correction import _diagnostics, error_correction
from ..correction import _interpretation as words
from ..correction._system import dummy_series
from ..data.advice import Advice
from ..data.align import Dataset
from ..data.selection import Selection
from ..errors import DataError
from ..figures import error_correction as figures
from ..figures.cotrending import standardised
from ..geometry.hypothesis import positions
from ..judgement import Verdict
from ..settings import Setting
from . import _correction_tabs as tabs
from ._ardl import AUTOMATIC, bounds_blocks, counts
from ._correction_advice import for_smooth_series, without_a_tie
from ._correction_model import ModelReport
from ._correction_settings import LONGEST_HORIZON, MAX_SERIES, SETTINGS
from .base import arguments
from .blocks import Block, Caution, KeyNumber, Note, Section, Table, guarded, guarded_lines
from .memo import Memo


class ErrorCorrectionReport(ModelReport):
    page = "error-correction"
    question = "If the series are tied together, how strong is the tie, who adjusts to a gap, and how fast?"
    citation = (
        "Johansen (1991), with the wild bootstrap of Cavaliere, Rahbek and Taylor (2014) or the small-sample "
        "correction of Reinsel and Ahn (1992). The half-life's interval adapts the grid bootstrap of Hansen (1999). "
        "The bounds test is that of Pesaran, Shin and Smith (2001)."
    )
    series_range = (1, MAX_SERIES)
    needs_verdict = True
    # Seasons and stationary series are judged within the model, which knows whether dummies are in it.
    consequences: ClassVar = {
        "volatility": "The standard errors, the bands and the half-life's interval are then less reliable. The rank "
        "tests allow for it if their p-values come from the bootstrap.",
    }
    settings = SETTINGS

    @classmethod
    def examples(cls) -> list[str]:
        return ["term-spread", "non-farm", "oil", "consumption", "velocity"]

    @classmethod
    def adapt(cls, frame: pd.DataFrame) -> dict[str, dict[str, Any]]:
        return {"rank": {"choices": counts("Chosen by the tests", frame.shape[1])}}

    @classmethod
    def fitted_settings(cls, frame: pd.DataFrame, example: str = "", memo: Memo | None = None) -> dict[str, Setting]:
        """An example opens as a visitor's own series do, on the model that the Answer reports."""
        specs = super().fitted_settings(frame, example, memo)
        return {
            key: replace(spec, default=spec.fresh) if example and spec.fresh else spec for key, spec in specs.items()
        }

    @classmethod
    def advise(cls, selection: Selection, data: Dataset) -> list[Advice]:
        return [*super().advise(selection, data), *for_smooth_series(selection, data)]

    def finding(self) -> str:
        result, found = self.result, self._answer
        if result.assumed or isinstance(found, DataError):
            return words.finding(result)
        trace = f"The trace test {words.trace_choice(result)}"
        if self.awaits_bootstrap:
            return words.speed(result) if self.shows_gap else f"{trace} by its tables, which a bootstrap is checking."
        if found is None:
            return f"{trace}."
        if self._tie and result.rank == result.tested_rank:
            return words.finding(result)
        if self._tie:
            tie = "a tie around this break" if self._allows_for_shift else "a tie"
            return (
                f"{words.speed(result)} The model takes {words.relations(result.rank)} because the Answer shows {tie}, "
                f"although the trace test {words.trace_choice(result)}."
            )
        if self._tied_by_dummies:
            choice = words.trace_choice(result)
            return f"With these dummies the trace test {choice}. If it is right, {words.speed(result, 'a')}"
        return without_a_tie(found, trace, result.corrects, self._shift is not None)

    def numbers(self) -> list[KeyNumber]:
        result, single = self.result, self.frame.shape[1] == 1
        null = "a unit root" if single else "rank 0"
        numbers = [] if single else [self._rank_number()]
        numbers.append(KeyNumber(f"p-value of {null}", "…" if self.awaits_bootstrap else text.pvalue(result.pvalue)))
        if result.restriction and result.restriction.df:
            numbers.append(KeyNumber("p-value of the theory", text.pvalue(result.restriction.pvalue)))
        numbers.append(KeyNumber("Lags, automatic" if result.automatic_lags else "Lags", str(result.lags)))
        if self.shows_gap and result.half_life is not None:
            numbers.append(KeyNumber(self._half_life_label(), words.Clock.of(result).half_life(result.half_life)))
            numbers.append(KeyNumber("Latest gap", f"{words.latest_in_deviations(result):+.1f} s.d."))
        return numbers

    def _half_life_label(self) -> str:
        result = self.result
        if result.restriction:
            return "Half-life, if it holds"
        if self.frame.shape[1] == 1:
            return "Half-life" if result.tested_rank and not words.misled(result) else "Half-life, if it returns"
        return "Half-life, if tied" if not self._tie and (result.assumed or self._tied_by_dummies) else "Half-life"

    def _rank_number(self) -> KeyNumber:
        result = self.result
        if result.assumed:
            return KeyNumber("Rank, assumed", str(result.rank))
        if result.rank != result.tested_rank:
            return KeyNumber("Rank, from the Answer", str(result.rank))
        return KeyNumber("Rank chosen at 5%", "none fits" if words.misled(result) else str(result.rank))

    def remedies(self) -> dict[str, dict[str, Any]]:
        """What one click can do about the finding: a few words, and the settings that it changes."""
        result, found, offers = self.result, self._answer, {}
        if self._shift and not result._model.dummies.steps:
            date = periods.label(self._shift.date)
            dummies = ", ".join(filter(None, [self.values["dummies"].strip(), f"step:{date}"]))
            offers[f"Allow for the break at {date}"] = {"dummies": dummies}
        together = isinstance(found, Verdict) and found.answer == "together"
        if found is not None and not (together or self.shows_gap or result.assumed or self.awaits_bootstrap):
            offers["Assume one relation"] = {"rank": "1"}
        better = {key: spec.fresh for key, spec in self.specs.items() if spec.fresh not in (None, self.values[key])}
        if self._kept_outliers():
            offers["Neutralise the outliers"] = {"outliers": AUTOMATIC}
        elif better and self._tie and isinstance(found, Verdict) and found.half_life != result.half_life:
            offers["Use the Answer's settings"] = better
        mends = {"trend": ("Use a constant", "c"), "seasonal": ("Add seasonal dummies", "yes")}
        return offers | {mends[key][0]: {key: mends[key][1]} for key in words.about_terms(result)}

    def dummies_on_offer(self) -> dict[int, str]:
        """The position of each 0/1 series, and the `dummies` that would stand in for it."""
        return {i: as_dummy(self.frame[each.name]) for i, each in enumerate(self.profile) if each.is_dummy}

    def enough_lags(self) -> int | None:
        """If the residuals are autocorrelated, the next number of lags at which they are not."""
        result = self.result
        return self._kept(("lags", result.rank), lambda: _diagnostics.enough_lags(result._equations, result._theory))

    def sections(self) -> dict[str, Section]:
        sections: dict[str, Section] = {
            "Gap and adjustment": self._adjustment,
            "Residuals": lambda: tabs.diagnostics(self.result, self.enough_lags()),
            "Forecast": self._forecast,
            "Shocks": self._shocks,
            "ARDL": self._bounds,
            "Sensitivity": self._sensitivity,
            "For a paper": lambda: [] if self.awaits_bootstrap else [tabs.for_a_paper(self.result, self.shows_gap)],
        }
        return {name: section for name, section in sections.items() if name != "ARDL" or self.frame.shape[1] > 1}

    def printed_blocks(self) -> Iterator[Block]:
        yield from super().printed_blocks()
        yield from guarded(lambda: [Table("Residual tests", self.result.residual_tests())])

    def results(self) -> dict[str, Any]:
        result, test = self.result, self.result.restriction
        plain = ("stat", "pvalue", "nobs", "lags", "trace", "pvalues", "eigenvalues", "rank", "assumed", "tested_rank")
        more = ("max_eigen", "max_eigen_pvalues", "bootstrap", "normalised_on", "adjuster")
        lives = ("half_life", "half_life_interval", "half_life_unit")
        tables = ("vectors", "vector_errors", "loadings", "loading_errors", "short_run", "short_run_errors")
        return {
            **{key: getattr(result, key) for key in (*plain, *more, *lives)},
            "tied": self.shows_gap and result.tied,
            **{key: [column.to_dict() for _, column in getattr(result, key).items()] for key in tables},
            "half_lives": result.half_lives.tolist(),
            "latest_gaps": result.deviations.iloc[-1].tolist(),
            "outliers": [periods.label(date) for date in result.outliers],
            "restriction": test and {"stat": test.stat, "df": test.df, "pvalue": test.pvalue},
            "residual_pvalues": result.residual_tests()["p-value"].dropna().to_dict(),
        }

    def script(self) -> list[str]:
        lines = [f"result = core.error_correction(data, {arguments(self._options)})", "print(result.summary())"]
        if self.shows_gap:
            lines.append('print("Latest gap, in s.d.:", result.latest_gaps.iloc[0])')
        lines.append("print(result.residual_tests().to_string())")
        forecast = f"result.forecast({self.values['horizon']}, replications={self._band_draws})"
        lines += guarded_lines("the forecast", f"print({forecast}.summary())")
        return [*lines, 'print("Statistics:", [*result.trace.tolist(), *result.pvalues.tolist()])']

    def _adjustment(self) -> Iterator[Block]:
        result, gap = self.result, self.shows_gap
        yield from map(Caution, self._cautions())
        yield figures.gap_figure(result) if gap else standardised(self.frame)
        if gap:
            yield figures.closing_figure(result)
            yield from self._about_the_gap()
        if result.outliers:
            dates = [periods.label(date) for date in result.outliers]
            yield f"{text.agreeing(dates, 'is', 'are')} neutralised as out of line, and so left out of the fit."
        yield Note(f"{words.specification(result)} {words.TRENDS[result.trend][1]}")
        if not self.awaits_bootstrap:
            source = (
                f"{result.bootstrap} wild bootstrap samples" if result.bootstrap else "tables, corrected for length"
            )
            hidden = ["Uncorrected p-value"] if result.bootstrap else []
            yield Table(
                "Trace tests",
                result.rank_table().drop(columns=hidden, errors="ignore"),
                "Read down to the trace's first p-value above 0.05: that rank is chosen because it is not rejected, "
                f"which does not prove it. The p-values come from {source}.",
            )
        if gap:
            yield from tabs.estimates(result)
            yield from (figures.gap_figure(result, position) for position in range(1, result.rank))

    def _cautions(self) -> Iterator[str]:
        """Series that are too smooth are the business of `advise`."""
        result = self.result
        yield from dummy_series(self.frame)
        if not self.awaits_bootstrap and not (self._tie and result.rank == 1):
            yield from words.about_rank(result)
        if dates := self._kept_outliers():
            yield f"{text.agreeing(dates, 'is', 'are')} far out of line, which can fake a tie or a fast adjustment."
        yield from words.about_terms(result).values()
        if self.shows_gap:
            yield from words.about_gap(result)

    def _about_the_gap(self) -> Iterator[Block]:
        result, several = self.result, self.frame.shape[1] > 1
        if several:
            whose = "theory's " if result.restriction else "assumed " if result.assumed else ""
            ranges = ", with 95% ranges" if result.vector_errors.iloc[: self.frame.shape[1], 0].any() else ""
            yield f"The {whose}relation is {words.equation(result)}{ranges}."
        if several and (result.tied or result.restriction):
            yield f"{words.latest(result)} {words.responses(result)}"
        elif not several:
            yield words.latest(result)
        yield from words.other_half_lives(result)
        yield from self._beside_the_answer()
        sentences = ["The half-life is that of a standing gap: the series start at rest and no new shocks arrive."]
        if result.rank > 1:
            sentences.append("Each relation's starts with the other gaps closed.")
        if not result.assumed:
            sentences.append(
                "Gaps that happen to close fast are the likeliest to be found; the interval allows for it."
            )
        yield Note(" ".join(sentences))

    def _beside_the_answer(self) -> Iterator[str]:
        """Why this page and the Answer differ, where they do."""
        found, result = self._answer, self.result
        if not isinstance(found, Verdict):
            return
        if not self._tie:
            if self._tied_by_dummies and not result.assumed:
                yield (
                    "The Answer does not show this tie, because its test is stricter and has no dummies. Dates that "
                    "were picked by looking at the gap make any relation look better than it is."
                )
            elif result.restriction and found.answer != "together":
                yield "The Answer does not show this tie, which the theory supposes and its test takes as given."
            return
        if found.curves is not None:
            yield "The Answer's tie is curved. This model is straight, so its half-life errs on the slow side."
        if found.half_life_in_words and words.half_life(result) != found.half_life_in_words:
            reason = "has no dummies" if self.values["dummies"].strip() else "has other settings"
            reason = "fits the coefficients that the theory fixes" if result.restriction else reason
            yield f"The Answer gives a half-life of {found.half_life_in_words}, because its model {reason}."

    def _forecast(self) -> Iterator[Block]:
        if self._settled:
            reach = max(LONGEST_HORIZON, self.values["horizon"])
            longest = self._kept("forecast", lambda: self.result.forecast(reach, replications=self._band_draws))
            yield from tabs.forecast(self.result, longest, self.values["horizon"], self.shows_gap)

    def _shocks(self) -> Iterator[Block]:
        if not self._settled:
            return
        names = list(self.frame.columns)
        try:
            first = [names[i] for i in positions(self.values["order"], names, "order")]
        except DataError:
            raise DataError(f"The order of the shocks must be numbers from 1 to {len(names)}, such as 2, 1.") from None
        order, horizon = [*first, *(name for name in names if name not in first)], self.values["horizon"]
        longest = self._kept(
            ("responses", *order),
            lambda: self.result.impulse_responses(
                max(LONGEST_HORIZON, horizon), order=order, replications=self._band_draws
            ),
        )
        yield from tabs.shocks(self.result, longest, horizon)

    def _bounds(self) -> Iterator[Block]:
        options = {key: self._system_options[key] for key in ("lags", "trend", "seasonal", "seed")}
        outliers = [f"outlier:{periods.label(date)}" for date in self.result.outliers]
        y, x, dummies = self.frame.iloc[:, 0], self.frame.iloc[:, 1:], [self.values["dummies"], *outliers]
        key = (self.page, "bounds", *self._system_options.values())
        test = self._memo.get(key, lambda: ardl_bounds(y, x, dummies=dummies, **options))
        yield test.finding
        tie = isinstance(self._answer, Verdict) and (self._tie or self._answer.answer == "together")
        if isinstance(self._answer, Verdict) and (test.answer == "relation") != tie:
            yield (
                f"The Answer {'shows a' if tie else 'shows no'} tie. The two can differ, because this test takes "
                f"{y.name} alone to adjust and volatility to be steady, and counts a relation among I(0) series too."
            )
        yield from bounds_blocks(test)

    def _sensitivity(self) -> Iterator[Block]:
        if not self._settled:
            return
        result, clock = self.result, words.Clock.of(self.result)
        by_lags, by_trend = self._kept("sensitivity", self._variants)
        yield figures.pvalues_by_lags(result, by_lags)
        if self.shows_gap:
            yield figures.half_life_by_lags(result, by_lags)
        yield Note("Too few lags make the test unreliable, too many weaken it. The smallest p-values share one floor.")
        table = by_trend.rename(index=self.specs["trend"].shown).rename_axis("Deterministic terms")
        table.insert(0, "What they assume", [words.TRENDS[key][1] for key in by_trend.index])
        lives = table.pop("Half-life")
        if self.shows_gap:
            table[f"Half-life at rank {result.rank}"] = lives.map(clock.half_life)
        yield Table("The five cases", table, "All at the current lags. The p-value is that of rank 0.")

    def _variants(self) -> tuple[pd.DataFrame, pd.DataFrame]:
        """The tests, and the half-life at the current rank, for other lags and other deterministic terms."""
        result = self.result
        rank = result.rank if result.corrects else 0
        held: dict[str, Any] = self._options | {"lags": result.lags, "rank": rank, "outliers": result.outliers}

        def vary(key: str, values: Collection[Any]) -> pd.DataFrame:
            rows = {}
            for done, value in enumerate(values):
                if self.progress:
                    self.progress(done, len(values))
                with suppress(DataError):
                    fit = error_correction(self.frame, **held | {key: value})
                    chosen = {"Rank chosen": fit.tested_rank} if key == "trend" else {}
                    rows[value] = {"p-value": fit.pvalue, **chosen, "Half-life": fit.half_life}
            return pd.DataFrame.from_dict(rows, orient="index")

        return vary("lags", range(MAX_LAGS + 1)), vary("trend", words.TRENDS)
