"""A screen's rows, which of them are found, and its wording."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .. import text
from .._inputs import Array, require_whole
from .._profile import profile
from ..caching import cached_property
from ..covariability._result import correlation_text
from ..results import Part, Result
from ..simulate.runner import Progress
from ._candidates import Candidates
from ._verdicts import MOST_VERDICTS, verdicts

#: A chart or a summary lists the series found, but at least and at most so many rows. More overlap on a phone.
_FEWEST, _MOST = 10, 15


@dataclass(frozen=True, eq=False)
class Screen(Result):
    """The long-run correlation of each of many series with one target.

    `table` has a row for each, the clearest first: `correlation`, its 90% interval from `low` to `high`, `pvalue`,
    `adjusted` (the least false discovery rate at which it is found), `found`, what the correlation is `of`, the pair's
    `start`, `end` and `nobs`, whether a gap has `broken` its dates, a `note` on gaps and outliers, and the `reason` if
    the series could not be used.
    """

    _candidates: Candidates
    _rows: pd.DataFrame
    fdr: float
    q: int

    _figure = "_screen.ranking"

    @property
    def target(self) -> str:
        return self._candidates.target

    @cached_property
    def table(self) -> pd.DataFrame:
        table, used = self._rows.copy(), self._rows["pvalue"].notna().to_numpy()
        adjusted = np.full(len(table), np.nan)
        adjusted[used] = benjamini_hochberg(table["pvalue"].to_numpy()[used])
        table.insert(4, "adjusted", adjusted)
        table.insert(5, "found", adjusted <= self.fdr)
        return table.iloc[np.lexsort([-table["correlation"].abs(), table["pvalue"]])]

    @cached_property
    def found(self) -> tuple[str, ...]:
        """The names of the series found, the clearest first."""
        return tuple(self.table.index[self.table["found"]])

    @cached_property
    def tried(self) -> int:
        """The number of series that could be used, and that the rule allows for."""
        return int(self._rows["pvalue"].count())

    @property
    def skipped(self) -> dict[str, str]:
        """Why each of the other series could not be used."""
        return self._rows.loc[self._rows["pvalue"].isna(), "reason"].to_dict()

    @property
    def leading(self) -> pd.DataFrame:
        """The first rows of `table`: those found and the next few, but no more than a chart can hold."""
        return self.table.iloc[: min(max(len(self.found) + 3, _FEWEST), _MOST, self.tried)]

    def pair(self, name: str) -> pd.DataFrame:
        """The target and one series as they were screened, ready for any other method.

        Parameters
        ----------
        name : str
            A row of `table`.

        Returns
        -------
        pandas.DataFrame
        """
        return self._candidates.pair(name)[1].frame

    def verdicts(
        self, *, most: int = MOST_VERDICTS, seed: int = 0, jobs: int = 1, progress: Progress | None = None
    ) -> pd.DataFrame:
        """Whether the gap of each pair found closes. Each `verdict` is tested at 5% ÷ their number.

        Parameters
        ----------
        most : int
            Only so many of the pairs found are judged, the clearest first.
        seed : int
            The same seed gives the same look-alikes.
        jobs, progress
            As for `screen`.

        Returns
        -------
        pandas.DataFrame
            A row for each pair, with the `answer` and `label` that it gets alone, its `pvalue`, whether its gap
            `closes` allowing for their number, and the `reason` if it has no verdict.
        """
        names = self.found[: require_whole("most", most, 1)]
        options = {"seed": require_whole("seed", seed, 0)}
        return verdicts(self._candidates, names, lambda _: options, jobs, progress)

    @property
    def sentence(self) -> str:
        """What was found, with the size and range of the clearest."""
        if not self.tried:
            return f"No series could be tried against {self.target}."
        name, count = self.table.index[0], len(self.found)
        best, tried = self.table.iloc[0], f"{self.tried:,} series tried"
        size = f"a correlation of {size_of(best)} in {best['of']}"
        if not count:
            return (
                f"No series is shown to move with {self.target}, allowing for the {tried}. "
                f"The nearest is {name}, with {size}."
            )
        verb = "is found to move" if count == 1 else "are found to move"
        against = int((self.table["correlation"].iloc[:count] < 0).sum())
        way = "with" if not against else "against" if against == count else "with or against"
        which = "It is" if count == 1 else "The clearest is"
        return f"{count:,} of the {tried} {verb} {way} {self.target}. {which} {name}, with {size}."

    @property
    def promise(self) -> str:
        """What "found" means, and what it does not."""
        return (
            f"The rule keeps the expected share of chance finds to {100 * self.fdr:g}%. Each 90% interval is that of "
            "the pair alone, so it flatters the first in the ranking. A series not found may still be related."
        )

    def remarks(self) -> list[str]:
        """What about the target bears on every row."""
        outliers = profile(self._candidates.alone().frame).outliers
        return [f"{each.sentence} It can sway every row." for each in outliers[:1]]

    def _parts(self) -> Iterator[Part]:
        yield f"Screen of {self.target} (false discovery rate {100 * self.fdr:g}%, q = {self.q})"
        yield self.sentence
        if self.tried:
            shown = self.leading[["correlation", "low", "high", "pvalue", "found", "of", "start", "end"]]
            formats = dict.fromkeys(shown.columns[:3], correlation_text) | {"pvalue": text.pvalue}
            yield shown.assign(**{key: shown[key].map(form) for key, form in formats.items()})
            if noted := int((self.leading["note"] != "").sum()):
                yield f"A gap or an outlier bears on {noted} of these rows: see table['note']."
            yield " ".join([self.promise, *self.remarks()])
        if skipped := self.skipped:
            yield f"{len(skipped):,} series could not be used:"
            yield from (f"- {name}: {reason}" for name, reason in list(skipped.items())[:_FEWEST])
            if len(skipped) > _FEWEST:
                yield "- and more: see table['reason']."

    def _brief(self) -> str:
        return f"{self.target}, {len(self.found):,} found among {self.tried:,}, fdr={self.fdr:g}"


def benjamini_hochberg(pvalues: Array) -> Array:
    """For each p-value, the least false discovery rate at which Benjamini and Hochberg's (1995) rule rejects."""
    order, count = np.argsort(pvalues)[::-1], len(pvalues)
    adjusted = np.empty(count)
    adjusted[order] = np.minimum.accumulate(pvalues[order] * count / np.arange(count, 0, -1))
    return adjusted


def size_of(row: pd.Series | Mapping[Any, Any]) -> str:
    """``0.94 (0.81 to 0.99)``, as the pair's own result writes it."""
    return "{} ({} to {})".format(*(correlation_text(row[key]) for key in ("correlation", "low", "high")))
