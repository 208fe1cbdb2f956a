"""The error-correction report."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from typing import Any, ClassVar

import pandas as pd

from .. import text
from ..caching import cached_property
from ..classic.trace import MAX_LAGS
from ..correction import ErrorCorrection, error_correction
from ..correction import _interpretation as words
from ..correction._preferred import preferred_options
from ..errors import DataError
from ..figures import error_correction as figures
from ..figures.cotrending import standardised
from ..judgement import Verdict
from ..settings import SEED, Setting
from .base import Report, arguments
from .blocks import Block, Caution, KeyNumber, Note, Section, Table

_MODEL = ("lags", "trend", "seasonal", "rank")
AUTOMATIC = "auto"


def _counts(automatic: str, most: int) -> dict[str, str]:
    return {AUTOMATIC: automatic} | {str(count): str(count) for count in range(most + 1)}


class ErrorCorrectionReport(Report):
    page = "error-correction"
    question = "If the series are tied together, how strong is the tie, who adjusts to a gap, and how fast?"
    citation = (
        "Johansen (1991), with the small-sample correction of Reinsel and Ahn (1992). The estimates come from "
        "statsmodels' VECM. The half-life's interval adapts the grid bootstrap of Hansen (1999)."
    )
    series_range = (2, 6)
    needs_verdict = True
    # Seasons and stationary series are judged within the model, which knows whether dummies are in it.
    consequences: ClassVar = {
        "volatility": "The trace test then finds relations between unrelated series too often, and the standard errors "
        "and the half-life's interval are unreliable. The verdict allows for it.",
    }
    settings = (
        Setting(
            "lags",
            "Lags",
            AUTOMATIC,
            "Lagged differences in each equation. Automatic lags minimise Hannan and Quinn's criterion.",
            choices=_counts("Automatic", MAX_LAGS),
        ),
        Setting(
            "trend",
            "Deterministic terms",
            "c",
            " ".join(f"{name}: {meaning[0].lower()}{meaning[1:]}" for name, meaning in words.TRENDS.values()),
            choices={key: name for key, (name, _) in words.TRENDS.items()},
        ),
        Setting(
            "seasonal",
            "Seasonal dummies",
            "no",
            "Centred dummies, for monthly or quarterly series that are not seasonally adjusted.",
            choices={"no": "No", "yes": "Yes"},
            data_bound=True,
        ),
        Setting(
            "rank",
            "Rank (number of relations)",
            AUTOMATIC,
            "The trace tests choose the first rank that they do not reject at 5%, but at least 1 if the Answer "
            "shows a tie. A rank that you give is assumed.",
            choices=_counts("Chosen by the tests", series_range[1]),
            data_bound=True,
        ),
        SEED,
    )

    @classmethod
    def examples(cls) -> list[str]:
        return ["term-spread", "non-farm", "oil", "consumption", "velocity"]

    @classmethod
    def adapt(cls, frame: pd.DataFrame) -> dict[str, dict[str, Any]]:
        return {
            "rank": {"choices": _counts("Chosen by the tests", frame.shape[1])},
            "seasonal": {"fresh": "yes" if preferred_options(frame)["seasonal"] else "no"},
        }

    @property
    def _tie(self) -> bool:
        """Whether the Answer shows a tie between the series in the form in which they stand here."""
        found = self.found
        return isinstance(found, Verdict) and found.answer == "together" and not found.needs_logs

    @property
    def shows_gap(self) -> bool:
        """Without a tie there is no gap to describe, unless the visitor assumes one or the Answer has no view."""
        result = self.result
        return result.corrects and (result.assumed or self._tie or (isinstance(self.found, DataError) and result.tied))

    @property
    def _options(self) -> dict[str, Any]:
        counts = {key: None if self.values[key] == AUTOMATIC else int(self.values[key]) for key in ("lags", "rank")}
        return self.pick(*_MODEL, "seed") | counts | {"seasonal": self.values["seasonal"] == "yes", "tied": self._tie}

    @cached_property
    def result(self) -> ErrorCorrection:
        return self._memo.get(
            (self.page, "fit", *self._options.values()), lambda: error_correction(self.frame, **self._options)
        )

    def finding(self) -> str:
        result, found = self.result, self.found
        if result.assumed or isinstance(found, DataError):
            return words.finding(result)
        trace = f"The trace test {words.trace_choice(result)}"
        if found is None:
            return f"{trace}."
        if self._tie and result.rank == result.tested_rank:
            return words.finding(result)
        if self._tie:
            return (
                f"{words.speed(result)} The model takes {words.relations(result.rank)} because the Answer shows a tie, "
                f"although the trace test, which is the weaker, {words.trace_choice(result)}."
            )
        if found.answer == "together":
            return f"The tie is between the series' logs, so their levels have no half-life. Take logs. {trace}."
        none = "No tie is shown, so there is no half-life unless you assume one."
        if result.tested_rank == 0 or not result.corrects:
            return f"{none} {trace}."
        return f"{none} {trace}, but {_why_not_a_tie(found)}."

    def numbers(self) -> list[KeyNumber]:
        result, clock = self.result, words.Clock.of(self.result)
        numbers = [
            self._rank_number(),
            KeyNumber("p-value of rank 0", text.pvalue(result.pvalue)),
            KeyNumber("Lags, automatic" if result.automatic_lags else "Lags", str(result.lags)),
        ]
        if self.shows_gap and result.half_life is not None:
            label = "Half-life, if tied" if result.assumed and not self._tie else "Half-life"
            numbers.append(KeyNumber(label, clock.half_life(result.half_life)))
            numbers.append(KeyNumber("Latest gap", f"{words.latest_in_deviations(result):+.1f} s.d."))
        return numbers

    def _rank_number(self) -> KeyNumber:
        result = self.result
        if result.assumed:
            return KeyNumber("Rank, assumed", str(result.rank))
        if result.rank != result.tested_rank:
            return KeyNumber("Rank, from the Answer", str(result.rank))
        return KeyNumber("Rank chosen at 5%", "none fits" if words.misled(result) else str(result.rank))

    def sections(self) -> dict[str, Section]:
        return {"Gap and adjustment": self._adjustment, "Sensitivity": self._sensitivity}

    def results(self) -> dict[str, Any]:
        result = self.result
        plain = ("stat", "pvalue", "nobs", "lags", "trace", "pvalues", "eigenvalues", "rank", "assumed", "tested_rank")
        tables = ("vectors", "vector_errors", "loadings", "loading_errors")
        return {
            **{key: getattr(result, key) for key in (*plain, "half_life", "half_life_interval", "adjuster")},
            "tied": self.shows_gap and result.tied,
            **{key: [column.to_dict() for _, column in getattr(result, key).items()] for key in tables},
            "latest_gaps": result.deviations.iloc[-1].tolist(),
        }

    def script(self) -> list[str]:
        lines = [f"result = core.error_correction(data, {arguments(self._options)})", "print(result.summary())"]
        if self.shows_gap:
            lines.append('print("Latest gap, in s.d.:", (result.deviations / result.deviations.std()).iloc[-1, 0])')
        return [*lines, 'print("Statistics:", [*result.trace.tolist(), *result.pvalues.tolist()])']

    def _adjustment(self) -> Iterator[Block]:
        result = self.result
        yield from map(Caution, words.cautions(result, gap=self.shows_gap))
        yield figures.gap_figure(result) if self.shows_gap else standardised(self.frame)
        if self.shows_gap:
            yield figures.closing_figure(result)
            yield f"The {'assumed ' if result.assumed else ''}relation is {words.equation(result)}, with 95% ranges."
            if result.tied:
                yield f"{words.latest(result)} {words.responses(result)}"
            yield from self._beside_the_answer()
            yield Note(self._about_the_half_life())
        yield Note(f"{words.specification(result)} {words.TRENDS[result.trend][1]}")
        yield Table(
            "Trace tests",
            result.rank_table(),
            "Read down to the first p-value above 0.05: that rank is chosen because it is not rejected, which does "
            "not prove it. The uncorrected p-value is the limit law's, which rejects too often in short samples.",
        )
        if self.shows_gap:
            yield from self._estimates()

    def _beside_the_answer(self) -> Iterator[str]:
        found = self.found
        if not self._tie or not isinstance(found, Verdict):
            return
        if found.curves is not None:
            yield "The Answer's tie is curved. This model is straight, so its half-life errs on the slow side."
        if found.half_life_in_words and words.half_life(self.result) != found.half_life_in_words:
            yield f"The Answer gives a half-life of {found.half_life_in_words}, because its model has other settings."

    def _about_the_half_life(self) -> str:
        result = self.result
        sentences = ["The half-life is that of a standing gap: the series start at rest and no new shocks arrive."]
        if result.rank > 1:
            sentences.append("It is the first relation's, with the other gaps closed. Reorder the series for another.")
        if not result.assumed:
            sentences.append(
                "Gaps that happen to close fast are the likeliest to be found; the interval allows for it."
            )
        return " ".join(sentences)

    def _estimates(self) -> Iterator[Block]:
        result = self.result
        yield Table(
            "Long-run relations (β)",
            words.with_errors(result.vectors, result.vector_errors, "Term"),
            "A gap is the sum of each coefficient times its term. The leading coefficients are fixed at 1 or 0.",
        )
        yield Table(
            "Loadings (α)",
            words.with_errors(result.loadings, result.loading_errors, "Series"),
            "A series' change in the next period for a gap of 1. It closes the gap if its loading and its coefficient "
            "have opposite signs. The standard errors hold in large samples, and take the rank as known.",
        )
        yield Table(
            "What the relations are made of",
            result.membership.add_suffix(", p-value"),
            "Likelihood-ratio tests. A real tie rejects both for each series that is part of it.",
        )
        yield from (figures.gap_figure(result, position) for position in range(1, result.rank))

    def _sensitivity(self) -> Iterator[Block]:
        result, clock = self.result, words.Clock.of(self.result)
        by_lags, by_trend = self._memo.get((self.page, "sensitivity", *self._options.values()), self._variants)
        yield figures.pvalues_by_lags(result, by_lags)
        if self.shows_gap:
            yield figures.half_life_by_lags(result, by_lags)
        yield Note("Too few lags make the test unreliable, too many weaken it. p-values under 0.0001 are drawn there.")
        table = by_trend.rename(index=self.specs["trend"].shown).rename_axis("Deterministic terms")
        table.insert(0, "What they assume", [words.TRENDS[key][1] for key in by_trend.index])
        lives = table.pop("Half-life")
        if self.shows_gap:
            table[f"Half-life at rank {result.rank}"] = lives.map(clock.half_life)
        yield Table("The five cases", table, "All at the current lags. The p-value is that of rank 0.")

    def _variants(self) -> tuple[pd.DataFrame, pd.DataFrame]:
        """The tests, and the half-life at the current rank, for other lags and other deterministic terms."""
        result = self.result
        held: dict[str, Any] = self._options | {"lags": result.lags, "rank": result.rank * result.corrects}

        def vary(key: str, values: Collection[Any]) -> pd.DataFrame:
            rows = {}
            for done, value in enumerate(values):
                if self.progress:
                    self.progress(done, len(values))
                with suppress(DataError):
                    fit = error_correction(self.frame, **held | {key: value})
                    rows[value] = {"p-value": fit.pvalue, "Rank chosen": fit.tested_rank, "Half-life": fit.half_life}
            return pd.DataFrame.from_dict(rows, orient="index")

        return vary("lags", range(MAX_LAGS + 1)), vary("trend", words.TRENDS)


def _why_not_a_tie(found: Verdict) -> str:
    """Why a relation that the trace test finds does not count."""
    if suspects := found.stationary or found.maybe_alone:
        return f"it would count {text.listed(suspects)} as one by itself"
    return "it finds too many in real data, and the Answer's stricter test does not confirm it"
