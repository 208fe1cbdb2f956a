"""What a visitor screens: the target, the series to try against it, and the sample."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import streamlit as st

from core import links
from core.data import snapshot, transforms
from core.data.catalog import file_of, file_ref
from core.data.selection import FREQUENCIES, Pick, Selection
from core.errors import DataError
from core.reports._screen import FIRST_TARGET
from core.reports.memo import Memo
from core.screening._candidates import Candidates, from_catalog, pool

from ..selection import uploads
from ..selection.visitor import Visitor
from ..settings.controls import bound, with_folded

#: So many take a worker about a minute. The command has no limit.
MOST_SERIES = 5000
#: Screens of bundled series are the same for everyone, so a class shares them.
_SHARED = Memo(32)


def _first() -> Selection:
    return Selection((FIRST_TARGET,), snapshot=snapshot.LATEST)


@dataclass
class ScreenChoice:
    """It is kept apart from the series of the other pages, so that opening a pair leaves the screen as it was."""

    visitor: Visitor
    #: Its one pick is the target.
    selection: Selection = field(default_factory=_first)
    #: The upload whose series are tried, or "" for the bundled ones.
    file: str = ""
    #: The visitor's first series and their files when this page last looked.
    _seen_first: Pick | None = None
    _seen_files: frozenset[str] = frozenset()
    #: Whether a link named a file but none of its series.
    _needs_target: bool = False
    _private: Memo = field(default_factory=lambda: Memo(4))

    @classmethod
    def current(cls) -> "ScreenChoice":
        return st.session_state.setdefault("screen_choice", cls(Visitor.current()))

    @property
    def target(self) -> Pick:
        return self.selection.picks[0]

    def follow_visitor(self) -> None:
        """Take up a file, or a first series, that the visitor has chosen since the last visit."""
        own, files = self.visitor.own, self.visitor.catalog.files
        first = own.picks[0] if self.visitor.on_own and own.picks else None
        new = [name for name in files if name not in self._seen_files]
        # A link may have been waiting for the file.
        awaited = set(self._files)
        if first and first not in (self._seen_first, self.target) and not awaited & set(new):
            edition = own.snapshot if any(map(snapshot.is_bundled, first.refs)) else snapshot.LATEST
            self.selection = replace(own, picks=(first,), gaps="refuse", missing=(), snapshot=edition)
            self._needs_target = False
            self.file = file if (file := file_of(first.refs[0])) and self._is_wide(file) else ""
        elif self.file in self._seen_files and self.file not in files:
            self.selection, self.file = _first(), ""
        self._seen_first, self._seen_files = first, frozenset(files)
        self._take_target_from_file()

    def read(self, query: links.Query) -> list[str]:
        """Take the data from a link. Returns a sentence for each part that had to be ignored."""
        self.file = query.get("file", [""])[-1][:200]
        base = Selection(()) if "series" in query else _first()
        selection, problems = links.read_selection(query, base)
        if len(selection.picks) > 1:
            problems.append("A screen has one target, so only the first series is used.")
        self.selection = replace(selection, picks=selection.picks[:1])
        readings, unknown = links.read_readings(query)
        self.visitor.expect({file: readings[file] for file in self._files if file in readings})
        self._needs_target = "series" not in query and bool(self.file)
        self._take_target_from_file()
        return problems + unknown

    def query(self) -> dict[str, list[str]]:
        query = links.selection_query(self.selection, Selection(())) | ({"file": [self.file]} if self.file else {})
        if self._needs_target:
            del query["series"]
        if not self._uses_bundled:
            query.pop("snapshot", None)
        return query | self.readings()

    def readings(self) -> dict[str, list[str]]:
        """The part of a link that says how its files are read."""
        return links.readings_query({file: self.visitor.files.reading(file) for file in self._files})

    def load(self) -> tuple[Candidates, Memo]:
        """The series, and the store for results on them."""
        catalog, selection, file = self.visitor.catalog, self.selection, self.file
        if file and file not in catalog.files:
            raise DataError(f"This screen is of the file {file}, which a link cannot carry. Upload it.")
        if file and (count := catalog.files[file].data.shape[1]) > MOST_SERIES:
            raise DataError(
                f"{file} has {count:,} series, and this page takes {MOST_SERIES:,}. The command longrunlab screen "
                "takes any number."
            )

        def make() -> tuple[Candidates, Memo]:
            return from_catalog(catalog, selection, pool(catalog, file, selection.snapshot)), Memo()

        if not file and all(map(snapshot.is_bundled, selection.refs)):
            return self._private.get(selection, lambda: _SHARED.get(selection, make))
        return self._private.get(("own", self.visitor.version, selection, file), make)

    def show(self) -> None:
        """The widgets for the series."""
        catalog = self.visitor.catalog
        # A label must not change while it is chosen, or the browser sends it back as a value.
        pools = {"": "The bundled series"} | {name: name for name in (*catalog.files, self.file) if name}
        at_hand = [ref for ref in self.visitor.on_offer() if not snapshot.is_bundled(ref)]
        refs = [*at_hand[: 2 * MOST_SERIES], *snapshot.manifest(self._edition), self.target.ref]
        st.selectbox(
            "Target",
            format_func=self.visitor.describe,
            help="The series that all the others are tried against.",
            **bound("screen.target", self.target.ref, self._aim, among=dict.fromkeys(refs)),
        )
        st.selectbox(
            "Series to try", format_func=pools.__getitem__, **bound("screen.pool", self.file, self._use, among=pools)
        )
        uploads.drop_zone(self.visitor, 2, "Or upload a file of many series", adds=False)

    def show_details(self) -> None:
        with_folded("Transform and sample", "screen.details", self._details)

    def _details(self) -> None:
        st.selectbox(
            "The target as",
            format_func=transforms.LABELS.__getitem__,
            help="Logs and changes are taken where a pair calls for them, so this is seldom needed.",
            **bound("screen.transform", self.target.transform, self._transform, among=transforms.LABELS),
        )
        for column, key in zip(st.columns(2), ("start", "end"), strict=True):
            column.text_input(key.title(), max_chars=40, placeholder="1960Q1", **self._bound(key))
        st.selectbox(
            "Frequency",
            format_func=lambda name: name.title() or "The lower of each pair",
            **self._bound("frequency", ["", *FREQUENCIES]),
        )

    def _bound(self, key: str, among: Iterable[str] | None = None) -> dict:
        return bound(
            f"screen.{key}",
            getattr(self.selection, key),
            lambda value: self._change(**{key: value.strip()}),
            among=among,
        )

    def _change(self, **fields: object) -> None:
        self.selection = replace(self.selection, **fields)  # type: ignore[arg-type]

    def _aim(self, ref: str) -> None:
        self._freshen()
        self._change(picks=(self.visitor.combinations.get(ref, Pick(ref)),))
        self._needs_target = False

    def _transform(self, transform: str) -> None:
        self._change(picks=(Pick(self.target.ref, transform),))

    def _use(self, file: str) -> None:
        self._freshen()
        self.file, self._needs_target = file, False

    def _freshen(self) -> None:
        """A link keeps its snapshot, but a visitor who turns from a file to bundled series gets the newest."""
        self._change(snapshot=self._edition)

    @property
    def _edition(self) -> str:
        return self.selection.snapshot if self._uses_bundled else snapshot.LATEST

    @property
    def _uses_bundled(self) -> bool:
        return not self.file or any(map(snapshot.is_bundled, self.selection.refs))

    @property
    def _files(self) -> list[str]:
        return [file for file in dict.fromkeys([self.file, *map(file_of, self.selection.refs)]) if file]

    def _is_wide(self, file: str) -> bool:
        files = self.visitor.catalog.files
        return file in files and files[file].data.shape[1] > 1

    def _take_target_from_file(self) -> None:
        if self._needs_target and (table := self.visitor.catalog.files.get(self.file)):
            chosen = [ref for ref in self.visitor.refs if file_of(ref) == self.file]
            self._aim(chosen[0] if chosen else file_ref(self.file, table.data.columns[0]))
