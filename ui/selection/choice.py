"""Which data a page analyses, and each way in which a visitor changes that. `ui.picker` draws the widgets."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

from core import links
from core.data.catalog import MissingFileError, file_of
from core.data.fred import FredError
from core.data.selection import Pick, Selection
from core.data.update import up_to_date
from core.errors import DataError, GapError
from core.examples import EXAMPLES, is_papers

from .visitor import Visitor


@dataclass
class Choice:
    """The data of one page. `offered` lists its examples, the default first."""

    page: str
    offered: Sequence[str]

    def __post_init__(self) -> None:
        self.visitor = Visitor.current()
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
    def identity(self) -> Hashable:
        """Changes when other series are chosen, but not with their sample, transforms or edition."""
        return self.example or self.visitor.choices

    def open_example(self, key: str) -> None:
        self.visitor.examples[self.page] = (key, EXAMPLES[key].selection)
        self.visitor.on_own, self.visitor.panel = False, "example"

    def restore(self) -> None:
        """Back to the last example, as published."""
        self.open_example(self.visitor.examples[self.page][0])

    def change(self, **fields: object) -> None:
        """Alter how the same series are used."""
        self._set(replace(self.selection, **fields))  # type: ignore[arg-type]

    def choose(self, refs: Sequence[str]) -> None:
        """Those of an example's series that stay keep their transforms, but its sample goes."""
        if self.example:
            known = {pick.ref: pick for pick in self.selection.picks}
            self.visitor.use(Selection(tuple(known.get(ref, Pick(ref)) for ref in refs), gaps=self.selection.gaps))
        else:
            self.visitor.choose(refs)

    def swap(self) -> None:
        """Put the next series on the left. An example's settings refer to its order, so this leaves the example."""
        first, *others = self.selection.picks
        self._use(replace(self.selection, picks=(*others, first)))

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
        self.visitor.notice = (self.selection, sentence)

    def query(self) -> dict[str, list[str]]:
        if not self.example:
            return links.selection_query(self.selection, Selection(()))
        return {"example": [self.example]} | links.selection_query(self.selection, EXAMPLES[self.example].selection)

    def read(self, query: links.Query) -> list[str]:
        """Take the data from a link. Returns a sentence for each part that had to be ignored."""
        key = query.get("example", [self.offered[0]])[-1]
        problems = [] if key in self.offered else [f"This page has no example called '{key[:40]}'."]
        key = self.offered[0] if problems else key
        own = "series" in query and "example" not in query
        base = Selection(()) if own else EXAMPLES[key].selection
        selection, ignored = links.read_selection(query, base)
        whole = replace(selection, start=base.start, end=base.end)
        for candidate in dict.fromkeys(
            [selection, whole, replace(selection, frequency=""), replace(whole, frequency="")]
        ):
            try:
                self.visitor.dataset(candidate)
            except (MissingFileError, FredError, GapError):
                pass  # The link is sound; the page explains what is needed.
            except DataError as error:
                ignored.append(str(error))
                continue
            break
        else:
            own, candidate = False, EXAMPLES[key].selection
        if own:
            self._use(candidate)
            self.visitor.panel = _panel_of(candidate)
        else:
            self.open_example(key)
            self._set(candidate)
        return list(dict.fromkeys(problems + ignored))

    def _set(self, selection: Selection) -> None:
        if self.example:
            self.visitor.examples[self.page] = (self.example, selection)
        else:
            self.visitor.own = selection

    def _use(self, selection: Selection) -> None:
        self.visitor.use(selection)
        if self.visitor.panel == "example":
            self.visitor.panel = _panel_of(selection)


def _panel_of(selection: Selection) -> str:
    if any(file_of(pick.ref) is not None for pick in selection.picks):
        return "upload"
    return "fred" if any(pick.ref.startswith("fred:") for pick in selection.picks) else "snapshot"
