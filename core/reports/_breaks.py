"""The Breaks page's report: a relation carried past a date, the search for a shift, and rolling windows."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any, TypeAlias

import pandas as pd
import plotly.graph_objects as go

from .. import comparison, text
from .._inputs import periods
from ..breaks import Break, RelationHeld, find_break
from ..breaks._carried import Carried
from ..breaks._held import checked_for_carrying, judged, slopes_of
from ..breaks._sample import MAX_SERIES, Sample, gap_size, in_logs_where_needed, sample_of
from ..breaks._shifts import candidates
from ..caching import cached_property
from ..comparison.rolling import MIN_WINDOW, rolling_correlations
from ..covariability._estimate import DEFAULT_Q
from ..covariability._result import horizon
from ..errors import DataError
from ..figures import _breaks as figures
from ..figures.comparison import rolling
from ..judgement import Verdict
from ..settings import SEED, Setting
from ._breaks_date import DateSetting, Row
from .base import Report, arguments, lookalikes_for
from .blocks import Block, KeyNumber, Note, Section, Table, guarded, guarded_lines
from .compare import CompareReport
from .lfst import q_fields

HELD, SEARCH, ROLLING = "After a date", "Find a break", "Over time"
#: The settings of the rolling tests, which links to the Answer page's former tab may carry.
ROLLING_SETTINGS = ("windows", "share", "alpha", "q", "auto_lags", "lags")
_OF_ANSWER = {spec.key: spec for spec in CompareReport.settings}
#: Up to this many rows the fan and the p-value are quick enough to be worked out for every stop of the slider.
_QUICK_ROWS = 400

Windows: TypeAlias = tuple[dict[str, pd.DataFrame], pd.DataFrame]


class BreaksReport(Report):
    page = "breaks"
    question = "Did the relation hold after a date, and when did it break?"
    citation = (
        "Both tests are Long Run Lab's own procedures. The search builds on Gregory and Hansen (1996), Residual-based "
        "tests for cointegration in models with regime shifts, Journal of Econometrics 70, 99-126."
    )
    series_range = (2, MAX_SERIES)
    settings = (
        DateSetting(
            "date",
            "Fit the relation up to",
            Row(0),
            "The last date of the fit, such as 1989Q4. The later data are tested. By default, the sample's middle.",
        ),
        Setting(
            "beta",
            "Coefficients",
            "",
            "One for each series after the first, such as 1 for a spread. Left empty, they are fitted. The search for "
            "a break always fits them.",
            data_bound=True,
        ),
        *(_OF_ANSWER[key] for key in ROLLING_SETTINGS if key != "q"),
        replace(_OF_ANSWER["q"], label="LFST's q", help="For the whole sample. Each window gets its share."),
        SEED,
    )
    needs_verdict = True
    #: The tab whose result leads. A page sets it.
    tab = HELD

    @classmethod
    def adapt(cls, frame: pd.DataFrame) -> dict[str, dict[str, Any]]:
        return {"date": DateSetting.fields_for(frame), "q": q_fields(frame)}

    @cached_property
    def series(self) -> pd.DataFrame:
        """In the form that the Answer page searches, so that both name the same date."""
        return self.remembered("series", (), lambda: in_logs_where_needed(self.profile))

    @cached_property
    def carried(self) -> Carried:
        data, date = self._sample.data, self.values["date"]
        spec, beta = self.specs["date"], slopes_of(self.values["beta"].strip() or None, data)
        return Carried.fit(data, 1 + (spec.parse(date) if isinstance(date, str) else spec.fit(date)), beta)

    @property
    def held(self) -> RelationHeld:
        options = self._options
        return self.remembered(
            "held",
            ("date", "beta", "seed"),
            lambda: judged(self._sample, self.carried, options["replications"], options["seed"]),
        )

    @property
    def search(self) -> Break:
        return self._memo.get(*self.search_task())

    def search_task(self) -> tuple[Hashable, Callable[[], Break]]:
        """The search's key in the memo, and a call that can be sent to another process."""
        return self._key("search", ("seed",)), partial(find_break, self.series, **self._search_options)

    def windows_task(self) -> tuple[Hashable, Callable[[], Windows]]:
        """The same for the rolling estimates and p-values."""
        lags = None if self.values["auto_lags"] == "yes" else self.values["lags"]
        options = comparison.Options(**self.pick("alpha", "q", "beta", "seed"), lags=lags)
        call = partial(_in_windows, self.series, self._window, self._expanding, self._drifts, options)
        return self._key("windows", (*ROLLING_SETTINGS, "beta", "seed")), call

    def finding(self) -> str:
        if self.tab == SEARCH:
            return "" if self._awaits(self.search_task()) else self.search.sentence
        if self.tab == ROLLING:
            return "" if self._awaits(self.windows_task()) else self._slopes_by_window()
        return self.held.sentence

    def numbers(self) -> list[KeyNumber]:
        if self.tab == SEARCH:
            return [] if self._awaits(self.search_task()) else self._search_numbers()
        if self.tab == ROLLING:
            return []
        outcome = [KeyNumber("The later gap", self.held.label), KeyNumber("p-value", text.pvalue(self.held.pvalue))]
        return [*self._fit_numbers(), *outcome]

    def preview(self) -> tuple[list[go.Figure], list[KeyNumber]]:
        if len(self.frame) <= _QUICK_ROWS:
            return super().preview()
        carried = self.carried
        band = carried.fan(carried.rough_root()).band
        gap = figures.gap_with_fan(carried.gap, carried.relation, band, rough=True)
        return [gap, figures.carried_fit(carried)], self._fit_numbers()

    def sections(self) -> dict[str, Section]:
        return {HELD: self._after_a_date, SEARCH: self._search, ROLLING: self._over_time}

    def printed_blocks(self) -> Iterator[Block]:
        yield from super().printed_blocks()
        yield from guarded(self._search)

    def results(self) -> dict[str, Any]:
        try:
            search = self.search.as_dict()
        except DataError:
            search = None
        return {"held": self.held.as_dict(), "break": search}

    def script(self) -> list[str]:
        options = {"beta": self.values["beta"].strip() or None} | self._options
        search = f"print(core.find_break(series, {arguments(self._search_options)}).summary())"
        date = self.specs["date"].shown(self.values["date"])
        return [
            "series = core.breaks.prepared(data)",
            f"held = core.relation_held(series, {date!r}, {arguments(options)})",
            "print(held.summary())",
            'print("Statistics:", [held.stat, held.pvalue])',
            *guarded_lines("the search for a break", search),
        ]

    @property
    def _sample(self) -> Sample:
        return self.remembered("sample", (), lambda: sample_of(checked_for_carrying(self.series)))

    @property
    def _options(self) -> dict[str, Any]:
        return {"replications": lookalikes_for(self.frame), "seed": self.values["seed"]}

    @property
    def _search_options(self) -> dict[str, Any]:
        return self._verdict_options | self.pick("seed")

    @property
    def _window(self) -> int:
        return max(len(self.frame) * self.values["share"] // 100, MIN_WINDOW)

    @property
    def _expanding(self) -> bool:
        return self.values["windows"] == "expanding"

    @property
    def _drifts(self) -> bool:
        return any(each.drifts for each in self.profile)

    @property
    def _gap_closes(self) -> bool:
        """Whether a verdict that says so stands beside this report's finding."""
        return self.verdict_is_ready and isinstance(self.found, Verdict) and self.found.answer == "together"

    def _awaits(self, task: tuple[Hashable, object]) -> bool:
        return self.hurried and task[0] not in self._memo

    def _fit_numbers(self) -> list[KeyNumber]:
        gap, relation = self.carried.gap, self.carried.relation
        latest = f"{gap_size(gap.iloc[-1], relation.left)} {'above' if gap.iloc[-1] > 0 else 'below'}"
        return [
            KeyNumber(f"Relation up to {periods.label(gap.index[self.carried.count - 1])}", str(relation)),
            KeyNumber(f"Gap at {periods.label(gap.index[-1])}", latest),
        ]

    def _slopes_by_window(self) -> str:
        name, table = next(iter(self._memo.get(*self.windows_task())[0].items()))
        if table["Slope"].isna().all():
            return f"The slope on {name} cannot be estimated in any window."
        low, high = (text.number(end, 2).replace("-", "−") for end in table["Slope"].agg(["min", "max"]))
        shared = "One" if table["Slope from"].max() <= table["Slope to"].min() else "No one"
        return (
            f"Over the windows, the long-run slope on {name} runs from {low} to {high}. {shared} value lies in every "
            "band, but only the other two tabs test for a change."
        )

    def _search_numbers(self) -> list[KeyNumber]:
        search = self.search
        return [
            KeyNumber("Break" if search.found else "Best date, no finding", periods.label(search.date)),
            KeyNumber("p-value for no shift", text.pvalue(search.shift_pvalue)),
            KeyNumber("p-value for no tie", text.pvalue(search.tie_pvalue)),
        ]

    def _after_a_date(self) -> Iterator[Block]:
        yield figures.held_gap(self.held)
        yield figures.carried_fit(self.carried)
        yield from self.held.notes()
        if self.held.rejects and self._gap_closes:
            yield (
                "By the verdict, the gap still closes over the whole sample. Its test allows for turbulent stretches "
                "and for curves, while this one holds the later gap to the earlier straight line."
            )
        yield Note(
            f'A date chosen by looking at the chart flatters the p-value; "{SEARCH}" allows for the search. The range '
            f"holds at each date by itself, so a brief exit is to be expected. {self._preparation()}".strip()
        )

    def _search(self) -> Iterator[Block]:
        if self._awaits(self.search_task()):
            return
        search = self.search
        if self.tab != SEARCH:
            yield f"The search for a break: {search.sentence}"
        yield figures.shifted_gap(search)
        yield from search.notes()
        if search.found and self._gap_closes:
            yield (
                "By the verdict, the gap closes even without this break. A shift does not hide a tie if it is small "
                "beside the series' swings, or if a curve can follow it."
            )
        if search.found and (calm := self.profile.without_trend):
            yield (
                f"{text.agreeing(calm, 'looks', 'look')} stationary, so the verdict has no gap to test. The search "
                "asks only whether the other series explain the first, and whether that changed."
            )
        searched = periods.span(search.data.index[candidates(search.nobs)])
        yield Table(
            f"{search.before.left} before {periods.label(search.date)}, and from then on",
            search.table(),
            f"Dates from {searched} were searched. A break is found only if both p-values are at most 0.05, and not "
            f"finding one does not show that there is none. {self._preparation()}".strip(),
        )
        yield Table(
            "Gregory and Hansen's test",
            search.gregory_hansen_table(),
            "Below the critical value, it rejects that there is no tie. A relation that never shifted rejects too, "
            "and its critical values presume steady volatility, so it has no part in the finding.",
        )

    def _over_time(self) -> Iterator[Block]:
        if self._awaits(task := self.windows_task()):
            return
        estimates, pvalues = self._memo.get(*task)
        growth = "growth rates" if all(each.in_logs for each in self.profile) else "changes"
        yield from figures.rolling_estimates(estimates, self.series.columns[0], growth if self._drifts else "levels")
        cycles = horizon(self.frame.index[: self._window], DEFAULT_Q)
        yield Note(
            f"Windows {'start at' if self._expanding else 'hold'} {self._window:,} observations, and "
            f"{'at first ' if self._expanding else ''}keep the cycles of {cycles} and more. Each slope is on one "
            f"series alone. {self._preparation()}".strip()
        )
        yield from rolling(pvalues)
        yield Note(
            "The windows overlap, so an occasional dip below 5% is to be expected. p-values under 0.0001 are drawn at "
            "0.0001, and a break in a line means that the test could not run there."
        )

    def _preparation(self) -> str:
        sentences = []
        if logged := [each.name for each in self.profile if each.logs]:
            sentences.append(f"Logs were taken of {text.listed(logged)}, for exponential growth.")
        if adjusted := [each.name for each in self.profile if each.season]:
            sentences.append(f"A fixed seasonal pattern was removed from {text.listed(adjusted)} first.")
        return " ".join(sentences)


def _in_windows(
    series: pd.DataFrame, window: int, expanding: bool, changes: bool, options: comparison.Options
) -> Windows:
    estimates = rolling_correlations(series, window, changes=changes, expanding=expanding, seed=options.seed)
    return estimates, comparison.rolling_pvalues(series, window, expanding=expanding, options=options)
