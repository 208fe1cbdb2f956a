"""A visitor's data as one page sees them: their own series or one of its examples. `picker` draws the widgets."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from core import links
from core.data import snapshot, transforms
from core.data.catalog import MissingColumnError, MissingFileError
from core.data.fred import FredError
from core.data.selection import Pick, Selection
from core.data.update import refresh, up_to_date
from core.errors import DataError, GapError
from core.examples import EXAMPLES, is_papers
from core.registry import PAGES

from . import edits
from .edits import NOTHING
from .following import Identity
from .visitor import Visitor


@dataclass
class Choice:
    """The data of one page. `offered` lists its examples, the default first."""

    page: str
    offered: Sequence[str]
    visitor: Visitor = field(default_factory=Visitor.current)

    def __post_init__(self) -> None:
        self.visitor.examples.setdefault(self.page, (self.offered[0], EXAMPLES[self.offered[0]].selection))

    @property
    def example(self) -> str:
        """The example in use, or "" for the visitor's own series."""
        return "" if self.visitor.on_own else self.visitor.examples[self.page][0]

    @property
    def selection(self) -> Selection:
        return self.visitor.examples[self.page][1] if self.example else self.visitor.own

    @property
    def unaltered_example(self) -> str:
        return self.example if self.example and is_papers(self.example, self.selection) else ""

    @property
    def identity(self) -> Identity:
        if self.example:
            return Identity(self.example, self.example, 0)
        return Identity("", self.visitor.series, self.visitor.swaps)

    @property
    def notice(self) -> str:
        about, sentence = self.visitor.notice
        return sentence if about in (self.selection, self.visitor.in_use) else ""

    def open_example(self, key: str) -> None:
        self.visitor.examples[self.page] = (key, EXAMPLES[key].selection)
        self.visitor.on_own, self.visitor.panel = False, "example"
        self.visitor.tell(NOTHING, "")

    def restore(self) -> None:
        """Back to the last example as published, which on a paper's page must be one of the paper's."""
        key = self.visitor.examples[self.page][0]
        self.open_example(self.offered[0] if PAGES[self.page].paper and not EXAMPLES[key].in_paper else key)

    def change(self, **fields: Any) -> None:
        """Alter how the same series are used."""
        self._set(replace(self.selection, **fields))

    def transform(self, position: int, transform: str) -> None:
        picks = list(self.selection.picks)
        pick = picks[position]
        # An example's label may describe the old transform, as "CPI inflation" does. The visitor's own stays.
        name = transforms.plain_name(pick.label, pick.transform) if pick.parts else ""
        picks[position] = Pick(pick.ref, transform, transforms.transformed_name(name, transform) if name else "")
        self.change(picks=tuple(picks))

    def use_snapshot(self, date: str) -> None:
        self.visitor.keeps_snapshot = date != snapshot.LATEST
        self.change(snapshot=date)

    def use_newest(self) -> None:
        before = self.selection
        self.use_snapshot(snapshot.LATEST)
        self.change(end="")
        self.visitor.tell(self.selection, edits.new_snapshot(before, self.selection))

    def choose(self, refs: Sequence[str]) -> None:
        self.visitor.choose(refs, self.selection if self.example else None)

    def combine(self, pick: Pick) -> None:
        self.visitor.combine(pick, self.selection if self.example else None)

    def swap(self) -> None:
        """Put the next series on the left. An example's published values refer to its order, so this leaves it."""
        (first, *others), series = self.selection.picks, self.identity.series
        self._use(replace(self.selection, picks=(*others, first)))
        self.visitor.series, self.visitor.swaps = series, self.visitor.swaps + 1

    def resume(self) -> None:
        """Back from an example to the visitor's own series."""
        self._use(self.visitor.own)

    def update(self) -> None:
        """Take the bundled series from FRED. If that fails, only the notice changes."""
        try:
            selection, sentence = up_to_date(self.selection, self.visitor.catalog)
        except DataError as error:
            sentence = f"Nothing was updated. {error}"
        else:
            self.visitor.catalog_changed()
            self._set(selection)
        self.visitor.tell(self.selection, sentence)

    def refresh(self) -> None:
        """Ask FRED again for the chosen downloads. If that fails, only the notice changes."""
        try:
            sentence = refresh(self.selection, self.visitor.catalog)
        except DataError as error:
            sentence = f"Nothing was refreshed, and the loaded series stay. {error}"
        else:
            self.visitor.catalog_changed()
        self.visitor.tell(self.selection, sentence)

    def query(self) -> dict[str, list[str]]:
        selection = self.selection
        if self.example:
            return {"example": [self.example]} | links.selection_query(selection, EXAMPLES[self.example].selection)
        if not selection.picks:
            return {"series": [""]}  # A bare address would open the example.
        readings = {file: self.visitor.files.reading(file) for file in edits.files_of(selection)}
        return links.selection_query(selection, NOTHING) | links.readings_query(readings)

    def read(self, query: links.Query) -> list[str]:
        """Take the data from a link. Returns a sentence for each part that had to be ignored."""
        if list(query.get("series", ())) == [""]:
            self._use(NOTHING)
            return []
        return list(dict.fromkeys(self._read(query)))

    def _read(self, query: links.Query) -> list[str]:
        key = query.get("example", [self.offered[0]])[-1]
        problems = [] if key in self.offered else [f"This page has no example called '{key[:40]}'."]
        key = self.offered[0] if problems else key
        own = "series" in query and "example" not in query
        base = NOTHING if own else EXAMPLES[key].selection
        selection, ignored = links.read_selection(query, base)
        readings, unknown = links.read_readings(query)
        self.visitor.expect({file: readings[file] for file in edits.files_of(selection) if file in readings})
        whole = replace(selection, start=base.start, end=base.end)
        faults = []
        for candidate in dict.fromkeys(
            [selection, whole, replace(selection, frequency=""), replace(whole, frequency="")]
        ):
            if not (fault := self._fault(candidate)):
                break
            faults.append(fault)
        else:
            if own and self._exist(selection):
                candidate, faults = selection, []  # The page says what is wrong, and the sidebar can mend it.
            else:
                own, candidate = False, EXAMPLES[key].selection
        if own:
            self.visitor.use(candidate)
            self.visitor.panel = _panel_of(candidate)
        else:
            self.open_example(key)
            self._set(candidate)
        return [*problems, *ignored, *unknown, *faults]

    def _fault(self, selection: Selection) -> str:
        try:
            self.visitor.dataset(selection)
        except (MissingFileError, MissingColumnError, FredError, GapError):
            pass  # The link is sound; the page explains what is needed.
        except DataError as error:
            return str(error)
        return ""

    def _exist(self, selection: Selection) -> bool:
        try:
            for ref in selection.refs:
                self.visitor.catalog.resolve(f"{ref}@{selection.snapshot}" if snapshot.is_bundled(ref) else ref)
        except DataError:
            return False
        return True

    def _set(self, selection: Selection) -> None:
        if self.example:
            self.visitor.examples[self.page] = (self.example, edits.tidy(selection))
        else:
            self.visitor.use(selection, same_series=True)

    def _use(self, selection: Selection) -> None:
        self.visitor.use(selection)
        if self.visitor.panel == "example":
            self.visitor.panel = _panel_of(selection)


def _panel_of(selection: Selection) -> str:
    if edits.files_of(selection):
        return "upload"
    return "fred" if any(ref.startswith("fred:") for ref in selection.refs) else "snapshot"
