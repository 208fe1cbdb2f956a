"""The one owner of what a visitor has chosen and uploaded. Home, the sidebar and the address all call it.

Its operations are plain Python. Whatever one changes beyond what was asked, it says in `notice`. It lives in the
visitor's session alone, so no key or upload can reach anyone else.
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

import pandas as pd

from core import text
from core.data import align, snapshot, transforms
from core.data.catalog import Catalog, describe, file_of
from core.data.selection import Pick, Selection
from core.errors import DataError
from core.reports.memo import Memo

from . import edits
from .edits import NOTHING, Edit
from .files import Files

T = TypeVar("T")

#: Results on bundled series are the same for everyone, so a class shares them.
_SHARED = Memo(128)


@dataclass
class Visitor:
    """While `on_own`, every page analyses `own`; otherwise each analyses its entry in `examples`.

    `panel` is only which part of the picker is open: no result may depend on it.
    """

    panel: str = "example"
    catalog: Catalog = field(default_factory=lambda: Catalog(snapshot=snapshot.LATEST))
    files: Files = field(default_factory=Files)
    own: Selection = NOTHING
    on_own: bool = False
    examples: dict[str, tuple[str, Selection]] = field(default_factory=dict)
    #: These change when `own` becomes other series, or the same in another order. A page's settings follow them.
    series: Hashable = field(default_factory=object)
    swaps: int = 0
    #: Whether the visitor has asked for an older snapshot, which a newly picked series then leaves in place.
    keeps_snapshot: bool = False
    #: The series that the visitor has made. They stay on offer when they are not chosen.
    combinations: dict[str, Pick] = field(default_factory=dict)
    #: What the visitor was last told about a selection. It stays on the page for as long as that selection does.
    notice: tuple[Selection | None, str] = (None, "")
    #: The file that the notice offers to screen.
    wide_file: str = ""
    #: Counts the changes to files and downloads, after which results on them are void.
    version: int = 0
    _private: Memo = field(default_factory=lambda: Memo(2))
    _visited: Memo = field(default_factory=lambda: Memo(8))

    @classmethod
    def current(cls) -> "Visitor":
        """The visitor of the running session. Nothing else here needs Streamlit."""
        from streamlit import session_state

        if "visitor" not in session_state:
            session_state["visitor"] = cls()
        return session_state["visitor"]

    @property
    def in_use(self) -> Selection:
        """The visitor's own series, unless an example is open."""
        return self.own if self.on_own else NOTHING

    @property
    def refs(self) -> list[str]:
        return [pick.ref for pick in self.in_use.picks]

    def on_offer(self) -> list[str]:
        return list(dict.fromkeys([*self.combinations, *self.catalog.refs(), *self.refs]))

    def describe(self, ref: str) -> str:
        """A series as a menu shows it, by the name that the visitor gave it, if any."""
        pick = self.combinations.get(ref)
        return (pick and transforms.plain_name(pick.label, pick.transform)) or describe(ref)

    def tell(self, selection: Selection, sentence: str, wide_file: str = "") -> None:
        self.notice, self.wide_file = (selection, sentence), wide_file

    def use(self, selection: Selection, *, same_series: bool = False) -> None:
        """Analyse this selection on every page."""
        old, new = ([pick.ref for pick in each.picks] for each in (self.own, selection))
        if not same_series and set(old) != set(new):
            self.series = object()
        elif not same_series and old != new:
            self.swaps += 1
        self.own, self.on_own = edits.tidy(selection if selection.picks else NOTHING), True
        self.combinations |= {pick.ref: pick for pick in selection.picks if pick.parts}

    def choose(self, refs: Sequence[str], example: Selection | None = None) -> None:
        """Make these the visitor's series. Those that stay keep their transforms, but an `example`'s sample goes."""
        before = example or self.in_use
        known = self.combinations | {pick.ref: pick for pick in before.picks}
        self._pick(before, [known.get(ref, Pick(ref)) for ref in refs], from_example=example is not None)

    def start(self, refs: Sequence[str]) -> None:
        """Begin a new question on these series: the newest data, and no earlier sample to cut them short."""
        before = self.in_use
        known = self.combinations | {pick.ref: pick for pick in before.picks}
        picks = [known.get(ref, Pick(ref)) for ref in refs]
        edit = edits.with_series(before, picks, whole_sample=list(refs) != self.refs)
        newest = edits.tidy(replace(edit.selection, snapshot=snapshot.LATEST))
        if newest != edits.tidy(edit.selection):
            edit = Edit(newest, [*edit.said, edits.new_snapshot(before, newest)])
        self._apply(edit)

    def combine(self, pick: Pick, example: Selection | None = None) -> None:
        """Add a series made of two others, in the place of those of them that were chosen."""
        before = example or self.in_use
        picks = [pick if each.ref in (pick.ref, *pick.refs) else each for each in before.picks]
        parts = [describe(each.ref) for each in before.picks if each.ref in pick.refs]
        said = [f"The new series takes the place of {text.listed(parts)}."] if parts else []
        self._pick(before, [*picks, pick], said, from_example=example is not None)

    def substitute(self, lost: str, ref: str | None) -> None:
        """Take another series for one that its file has lost, or go on without it."""
        if ref is None:
            self.choose([pick.ref for pick in self.own.picks if lost not in pick.refs])
        else:
            picks = [
                replace(pick.moved({lost: ref}), label="") if lost in pick.refs else pick for pick in self.own.picks
            ]
            self.use(replace(self.own, picks=tuple(picks)))

    def fetch(self, ref: str) -> None:
        """Download a series, so that it can be chosen."""
        self.catalog.download(ref)
        self.catalog_changed()

    def upload(self, files: Sequence[tuple[str, bytes]], room: int, *, adds: bool = True) -> list[str]:
        """Read files that arrive together, and use at most `room` of their series. See `edits.with_files`.

        Returns the names of those that could be read.
        """
        earlier, said = {}, []
        for name, content in files:
            name = name.replace("#", "_")  # It separates a file's name from its column in a reference.
            before = self.files.data(name)
            try:
                said += self.files.add(name, content, room, adds)
            except DataError as error:
                said.append(str(error))
            else:
                earlier[name] = before
        self._files_changed()
        earlier = {name: before for name, before in earlier.items() if name in self.catalog.files}
        if earlier:
            edit = edits.with_files(self.own, self.on_own, earlier, self._frames(), room, adds)
            self._apply(replace(edit, said=[*said, *edit.said]))
        elif said:
            self.tell(self.in_use, " ".join(said))
        return list(earlier)

    def read_as(self, name: str, option: str, value: str) -> bool:
        """Answer a question about a file, or overrule what was detected. Returns whether it could then be read."""
        upload, before = self.files.uploads[name], self.files.data(name)
        self.files.read(name, upload.options | {option: value})
        self._files_changed()
        if upload.table:
            self._apply(
                edits.with_files(self.own, self.on_own, {name: before}, self._frames(), upload.room, upload.adds)
            )
        return upload.table is not None

    def expect(self, readings: Mapping[str, dict[str, str]]) -> None:
        """Read files as a link says, now or when they are uploaded."""
        for name, options in readings.items():
            if name not in self.files.uploads:
                self.files.awaited[name] = options
            elif options != self.files.reading(name) and self.files.uploads[name].content:
                self.files.read(name, options)
                self._files_changed()

    def remove(self, name: str) -> None:
        self.files.uploads.pop(name, None)
        self._files_changed()
        if gone := [pick for pick in self.own.picks if name in map(file_of, pick.refs)]:
            on_own = self.on_own
            self.use(replace(self.own, picks=tuple(pick for pick in self.own.picks if pick not in gone)))
            self.on_own = on_own
            columns = [describe(pick.ref) if pick.parts else edits.column_of(pick.ref) for pick in gone]
            self.tell(self.in_use, f"{name} was removed, and with it {', '.join(columns)}.")
        self.combinations = {
            ref: pick for ref, pick in self.combinations.items() if name not in map(file_of, pick.refs)
        }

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

    def _pick(self, before: Selection, picks: list[Pick], said: Sequence[str] = (), *, from_example: bool) -> None:
        edit = edits.with_series(before, picks, whole_sample=from_example, newest=not self.keeps_snapshot)
        self._apply(replace(edit, said=[*said, *edit.said]))
        if from_example:
            self.series = object()  # Even if they are those that the visitor had before the example.

    def _apply(self, edit: Edit) -> None:
        self.use(edit.selection, same_series=edit.same_series)
        self.tell(self.own, " ".join(edit.said), edit.wide_file)

    def _files_changed(self) -> None:
        self.catalog.files = self.files.tables
        self.catalog_changed()

    def _frames(self) -> dict[str, pd.DataFrame]:
        return {name: table.data for name, table in self.catalog.files.items()}

    def _kept(self, key: Hashable, selection: Selection, compute: Callable[[], T]) -> T:
        if _all_bundled(selection):
            return _SHARED.get(key, compute)
        return self._private.get((key, self.version), compute)


def _all_bundled(selection: Selection) -> bool:
    return all(map(snapshot.is_bundled, selection.refs))
