"""Which error-correction model a report shows, given its settings and the Answer."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from .._inputs import periods
from ..breaks._break import Break
from ..caching import cached_property
from ..correction import ErrorCorrection, _projections
from ..correction import _interpretation as words
from ..correction._fit import needs_seasonal_dummies
from ..correction._resampling import RankTests
from ..correction._system import System, prepare
from ..correction.estimate import fit
from ..errors import DataError
from ..judgement import Verdict
from ._ardl import AUTOMATIC
from .base import LONG_SAMPLE, Report

T = TypeVar("T")


class ModelReport(Report):
    """While it is `hurried`, the verdict and the bootstrap may both be on their way."""

    @cached_property
    def result(self) -> ErrorCorrection:
        system = self._system
        if self.awaits_bootstrap:
            system = replace(system, tests=RankTests(system.model, seed=system.tests.seed))
        elif self.needs_bootstrap:
            system = self._memo.get(*self.bootstrap_task())
        return self._kept(("fit", self.awaits_bootstrap), lambda: fit(system, **self._fit_options))

    @property
    def needs_bootstrap(self) -> bool:
        return bool(self._system.tests.draws)

    @cached_property
    def awaits_bootstrap(self) -> bool:
        return self.hurried and self.needs_bootstrap and self.bootstrap_task()[0] not in self._memo

    def bootstrap_task(self) -> tuple[Hashable, Callable[[], System]]:
        """The rank tests' key in the memo, and a call that runs them and can be sent to another process."""
        return (self.page, "rank tests", *self._system_options.values()), partial(_tested, self._system)

    @property
    def shows_gap(self) -> bool:
        """Without a tie there is no gap to describe, unless the visitor supposes one or the Answer has no view."""
        result = self.result
        if not result.corrects or result.assumed:
            return result.corrects
        if self._tie and self.frame.shape[1] == 2:
            return True
        if self.awaits_bootstrap:
            return False
        return self._tie or self._tied_by_dummies or (isinstance(self._answer, DataError) and result.tied)

    @cached_property
    def _answer(self) -> Verdict | DataError | None:
        return self.found if self.shows_verdict else DataError("One series has no verdict.")

    @property
    def _tie(self) -> bool:
        """Whether the Answer shows a tie in the series as they stand here, or around a break that is allowed for."""
        found = self._answer
        if not isinstance(found, Verdict):
            return False
        return self._allows_for_shift or (found.model is not None and not found.needs_logs)

    @property
    def _shift(self) -> Break | None:
        """The Answer's break, if a step in this model can stand for it."""
        shift = self._answer.shift if isinstance(self._answer, Verdict) else None
        return shift if shift and shift.kind == "level" and not any(each.logs for each in self.profile) else None

    @property
    def _allows_for_shift(self) -> bool:
        if (shift := self._shift) is None:
            return False
        first, last = shift.date_interval
        return any(first <= self.frame.index[row] <= last for row in self._system.model.dummies.steps)

    @property
    def _tied_by_dummies(self) -> bool:
        """The Answer knows nothing of the visitor's dummies, so with them the trace test has a say."""
        found, result = self._answer, self.result
        if not self.values["dummies"].strip() or not isinstance(found, Verdict):
            return False
        if self._tie or found.answer == "together":
            return False
        return result.tied and not (found.stationary or found.maybe_alone or words.misled(result))

    @property
    def _system(self) -> System:
        return self._prepared(self._system_options)

    def _prepared(self, options: dict[str, Any]) -> System:
        return self._memo.get((self.page, "system", *options.values()), lambda: prepare(self.frame, **options))

    @property
    def _system_options(self) -> dict[str, Any]:
        values = self.values
        seasonal = (
            needs_seasonal_dummies(self.profile) if values["seasonal"] == AUTOMATIC else values["seasonal"] == "yes"
        )
        return {
            "lags": None if values["lags"] == AUTOMATIC else int(values["lags"]),
            "trend": values["trend"],
            "seasonal": seasonal,
            "dummies": values["dummies"].strip() or None,
            "outliers": "auto" if values["outliers"] == AUTOMATIC else None,
            "bootstrap": True if values["bootstrap"] == "yes" else None,
            "seed": values["seed"],
        }

    @property
    def _fit_options(self) -> dict[str, Any]:
        rank = None if self.values["rank"] == AUTOMATIC else int(self.values["rank"])
        return {"rank": rank, "beta": self.values["beta"].strip() or None, "tied": self._tie}

    @property
    def _options(self) -> dict[str, Any]:
        """The arguments of `error_correction`."""
        return self._system_options | self._fit_options

    @property
    def _settled(self) -> bool:
        """Whether the rank is final, so that slow work on this model will not be wasted."""
        return self.result.assumed or not (self.awaits_bootstrap or self._answer is None)

    def _kept_outliers(self) -> list[str]:
        """The dates that would be neutralised if the setting allowed it."""
        if self.values["outliers"] == AUTOMATIC:
            return []
        searched = self._prepared(self._system_options | {"outliers": "auto"})
        rows = sorted({*searched.model.dummies.outliers} - {*self._system.model.dummies.outliers})
        return [periods.label(self.frame.index[row]) for row in rows]

    @property
    def _band_draws(self) -> int:
        """Fewer for a long sample, so that it stays quick."""
        return _projections.DRAWS if len(self.frame) <= LONG_SAMPLE else 199

    def _kept(self, name: Hashable, compute: Callable[[], T]) -> T:
        """`compute()`, kept for as long as the model stays the same."""
        return self._memo.get((self.page, name, *self._options.values()), compute)


def _tested(system: System) -> System:
    system.tests.all()
    return system
