"""One visitor's data. It lives in their session alone, so no key or upload can reach anyone else."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

import streamlit as st

from core.data import align, snapshot
from core.data.catalog import Catalog
from core.data.selection import MAX_PICKS, Pick, Selection
from core.reports.memo import Memo

T = TypeVar("T")

#: Results on bundled series are the same for everyone, so a class shares them.
_SHARED = Memo(128)


@dataclass
class Visitor:
    """While `on_own`, every page analyses `own`; otherwise each analyses its entry in `examples`.

    `panel` is only which part of the picker is open: no result may depend on it. `choices` counts how often `own`
    became other series, so that a page can tell when its settings are void.
    """

    panel: str = "example"
    catalog: Catalog = field(default_factory=Catalog)
    own: Selection = field(default_factory=lambda: Selection(()))
    on_own: bool = False
    choices: int = 0
    examples: dict[str, tuple[str, Selection]] = field(default_factory=dict)
    version: int = 0
    #: What the visitor was last told about a selection. It stays on the page for as long as that selection does.
    notice: tuple[Selection | None, str] = (None, "")
    _private: Memo = field(default_factory=lambda: Memo(2))
    _visited: Memo = field(default_factory=lambda: Memo(8))

    @classmethod
    def current(cls) -> "Visitor":
        if "visitor" not in st.session_state:
            st.session_state["visitor"] = cls()
        return st.session_state["visitor"]

    @property
    def refs(self) -> list[str]:
        """The visitor's own series, if they are in use."""
        return [pick.ref for pick in self.own.picks if self.on_own]

    def use(self, selection: Selection) -> None:
        """Analyse this selection on every page."""
        self.choices += [pick.ref for pick in selection.picks] != [pick.ref for pick in self.own.picks]
        self.own, self.on_own = selection, True

    def choose(self, refs: Sequence[str]) -> None:
        """Make these the visitor's own series, keeping the transforms and the sample of those in use already."""
        known = {pick.ref: pick for pick in self.own.picks if self.on_own}
        picks = tuple(known.get(ref, Pick(ref)) for ref in dict.fromkeys(refs))
        kept = picks[:MAX_PICKS]
        self.use(replace(self.own, picks=kept) if known.keys() & set(refs) else Selection(kept))
        if len(picks) > MAX_PICKS:
            self.notice = (self.own, f"At most {MAX_PICKS} series can be chosen. Remove one to add another.")

    def add(self, refs: Sequence[str]) -> None:
        self.choose([*self.refs, *refs])

    def catalog_changed(self) -> None:
        self.version += 1

    def joined(self, selection: Selection) -> align.Joined:
        whole = replace(selection, start="", end="")
        return self._kept(("joined", whole), selection, lambda: align.join(whole, self.catalog.resolve))

    def dataset(self, selection: Selection) -> tuple[align.Dataset, Memo]:
        """The selection's data, and the store for results on them, from which no other visitor can remove one."""
        joined = self.joined(selection)
        data, results = self._kept(("cut", selection), selection, lambda: (align.cut(joined, selection), Memo()))
        if not _all_bundled(selection):
            return data, results
        return self._visited.get(selection, lambda: (data, Memo(shared=results)))

    def _kept(self, key: Hashable, selection: Selection, compute: Callable[[], T]) -> T:
        if _all_bundled(selection):
            return _SHARED.get(key, compute)
        return self._private.get((key, self.version), compute)


def _all_bundled(selection: Selection) -> bool:
    return all(map(snapshot.is_bundled, selection.refs))
