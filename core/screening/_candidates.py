"""The series of a screen, each at its own frequency and over its own dates, and the pairs that they form."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from difflib import get_close_matches

import pandas as pd

from .._inputs import as_frame, distinct, require_length
from ..caching import cached_property
from ..data import snapshot
from ..data.align import Dataset, Joined, assemble, cut, join
from ..data.catalog import Catalog, describe, file_of, file_ref
from ..data.selection import Pick, Selection
from ..data.source import Sourced
from ..data.transforms import transformed_name
from ..errors import DataError, GapError


@dataclass(frozen=True, eq=False)
class Candidates:
    """A target and the series to try against it. Pairs are aligned as on every page, so their numbers are the same."""

    #: Its one pick is the target, and its sample and rules hold for every pair.
    selection: Selection
    #: The candidates, by name.
    picks: Mapping[str, Pick]
    #: The series that are not bundled, by reference. Unlike a catalogue, they take no key to another process.
    sources: Mapping[str, Sourced]
    #: Why a series could not even be read, by name.
    unread: Mapping[str, str] = field(default_factory=dict)

    @property
    def target(self) -> str:
        return str(self._joined.frame.columns[0])

    def alone(self) -> Dataset:
        """The target. If it cannot be used, that is an error of the screen and not of each pair."""
        data = self._unbroken(self._joined, self.selection)[1]
        require_length(as_frame(data.frame), 20, "the screen")
        return data

    def pair(self, name: str) -> tuple[Selection, Dataset]:
        """The target and one candidate, over the dates that they share, and the selection that gives just those."""
        if name not in self.picks:
            raise DataError(self.unread.get(name) or unknown(name, self.picks))
        selection = replace(self.selection, picks=(self.selection.picks[0], self.picks[name]))
        return self._unbroken(self._beside_target(self.picks[name]) or join(selection, self.resolve), selection)

    def resolve(self, ref: str) -> Sourced:
        return self.sources.get(ref) or snapshot.sourced(ref)

    def only(self, names: Iterable[str]) -> "Candidates":
        """Some of the candidates, so that a task sent to another process carries no more than it needs."""
        picks = {name: self.picks[name] for name in names}
        refs = replace(self.selection, picks=(*self.selection.picks, *picks.values())).refs
        return Candidates(self.selection, picks, {ref: self.sources[ref] for ref in refs if ref in self.sources})

    @cached_property
    def _joined(self) -> Joined:
        return join(self.selection, self.resolve)

    def _unbroken(self, joined: Joined, selection: Selection) -> tuple[Selection, Dataset]:
        """At a gap a page stops to ask. A screen cannot, so it takes the longest stretch without one."""
        try:
            return selection, cut(joined, selection)
        except GapError:
            longest = replace(selection, gaps="longest")
            return longest, assemble(longest, self.resolve)

    def _beside_target(self, pick: Pick) -> Joined | None:
        """A series that has all the target's dates needs no aligning, which would take a third of a screen's time."""
        target, source = self._joined, self.sources.get(pick.ref)
        if source is None or pick.transform != "level" or source.name in (target.sources[0].name, self.target):
            return None
        series = source.series
        if series.hasnans or not series.index.equals(target.levels[0].index):
            return None
        return replace(
            target,
            frame=pd.DataFrame({**target.frame, source.name: series}, target.frame.index),
            sources=(*target.sources, source),
            levels=(*target.levels, series.rename(source.name)),
            faults=(*target.faults, target.faults[0].iloc[:0]),
            filled=(*target.filled, series.index[:0]),
        )


def pool(catalog: Catalog, file: str | None, edition: str) -> list[Pick]:
    """Every series of one file, or else of one snapshot."""
    if file:
        return [Pick(file_ref(file, column)) for column in catalog.files[file].data]
    return [Pick(ref) for ref in snapshot.manifest(edition)]


def from_catalog(catalog: Catalog, selection: Selection, others: Iterable[Pick]) -> Candidates:
    """The selection's one series against the others. Its own series is left out of them, in any form."""
    sources = {ref: catalog.resolve(ref) for ref in selection.refs if not snapshot.is_bundled(ref)}
    picks = list({pick.ref: pick for pick in others if pick.ref != selection.picks[0].ref}.values())
    if not picks:
        raise DataError(f"A screen needs other series beside {describe(selection.picks[0].ref)}. Add some.")
    short = [_short_name(pick.ref) for pick in picks]
    counts = Counter(short)
    names = [name if counts[name] == 1 else describe(pick.ref) for name, pick in zip(short, picks, strict=True)]
    names = distinct([transformed_name(name, pick.transform) for name, pick in zip(names, picks, strict=True)])
    usable, unread = {}, {}
    for name, pick in zip(names, picks, strict=True):
        try:
            sources |= {ref: catalog.resolve(ref) for ref in pick.refs if not snapshot.is_bundled(ref)}
        except DataError as error:
            unread[name] = str(error)
        else:
            usable[name] = pick
    return Candidates(selection, usable, sources, unread)


def unknown(name: object, names: Iterable[str]) -> str:
    known = {each.casefold(): each for each in names}
    near = [known[each] for each in get_close_matches(str(name).casefold(), known)]
    return f"There is no series called {name!r}. Choose one such as {', '.join(near or list(known.values())[:5])}."


def without_remedy(message: str) -> str:
    """A message less its closing advice, such as to choose another series, which suits one pair and not a list."""
    return re.sub(r"(?<=\.) (Add|Change|Choose|Convert|Correct|End|Remove|Try|Use) [^.]*\.$", "", message)


def _short_name(ref: str) -> str:
    if snapshot.is_bundled(ref):
        return snapshot.manifest(snapshot.LATEST)[ref]["name"]
    return describe(ref) if file_of(ref) is None else ref.partition("#")[2]
