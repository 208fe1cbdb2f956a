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
_SHARED = Memo(64)


@dataclass
class Visitor:
    """`own` is the selection that all pages share. While `borrowed`, it is only a copy of an example to start from."""

    source: str = "example"
    catalog: Catalog = field(default_factory=Catalog)
    own: Selection = field(default_factory=lambda: Selection(()))
    borrowed: bool = True
    examples: dict[str, tuple[str, Selection]] = field(default_factory=dict)
    version: int = 0
    _private: Memo = field(default_factory=lambda: Memo(2))

    @classmethod
    def current(cls) -> "Visitor":
        if "visitor" not in st.session_state:
            st.session_state["visitor"] = cls()
        return st.session_state["visitor"]

    def choose(self, refs: Sequence[str]) -> None:
        """Make these the visitor's own series, keeping the transforms of those that were chosen already."""
        known = {pick.ref: pick for pick in self.own.picks}
        picks = tuple(known.get(ref, Pick(ref)) for ref in dict.fromkeys(refs))[:MAX_PICKS]
        fresh = self.borrowed or not known.keys() & set(refs)
        self.own = Selection(picks) if fresh else replace(self.own, picks=picks)
        self.borrowed = False

    def add(self, refs: Sequence[str]) -> None:
        self.choose([*(pick.ref for pick in self.own.picks if not self.borrowed), *refs])

    def catalog_changed(self) -> None:
        self.version += 1

    def joined(self, selection: Selection) -> align.Joined:
        whole = replace(selection, start="", end="")
        return self._kept(("joined", whole), selection, lambda: align.join(whole, self.catalog.resolve))

    def dataset(self, selection: Selection) -> tuple[align.Dataset, Memo]:
        """The selection's data, and the store for results on them."""
        joined = self.joined(selection)
        return self._kept(("cut", selection), selection, lambda: (align.cut(joined, selection), Memo()))

    def _kept(self, key: Hashable, selection: Selection, compute: Callable[[], T]) -> T:
        if all(pick.ref in snapshot.manifest() for pick in selection.picks):
            return _SHARED.get(key, compute)
        return self._private.get((key, self.version), compute)
