"""What each paper's module hands to the scorecard."""

import json
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from ..links import Link
from .rule import Status, judge
from .vintages import Vintages, stored_vintages

if TYPE_CHECKING:
    import plotly.graph_objects as go


@dataclass(frozen=True)
class Measured:
    """An empirical number on some data, before it is judged. `link` names its example; the rest is as in `compare`."""

    item: str
    printed: str
    value: float | None
    link: Link
    cause: str = ""
    recipe: str = ""
    below: bool = False


@dataclass(frozen=True)
class Row:
    """One published number beside ours.

    `computed` is None where the quantity does not exist. `vintage` is ours on the data of the paper's day, or None
    without them. `recipe` names what we do that the paper does not say, as inferred from its numbers.
    `printed` is the published value with its own digits, and `link` opens the tab and the table that show ours.
    """

    paper: str
    item: str
    published: float
    computed: float | None
    status: Status
    reason: str
    link: Link
    simulated: bool = False
    vintage: float | None = None
    recipe: str = ""
    printed: str = ""

    @property
    def inferred(self) -> bool:
        """Whether ours rests on an inferred recipe."""
        return bool(self.recipe)


@dataclass(frozen=True)
class GalleryItem:
    """One of a paper's figures, under its number there. It is drawn only when asked for."""

    paper: str
    number: str
    caption: str
    draw: "Callable[[], go.Figure]"
    link: Link


@dataclass(frozen=True)
class Finding:
    """One of a paper's conclusions, checked on one sample."""

    paper: str
    claim: str
    example: str
    holds: bool
    evidence: str


@cache
def published(name: str) -> Any:
    """The values printed in a paper, from ``published/<name>.json``. Numbers are strings, to keep their digits."""
    return json.loads((Path(__file__).parent / "published" / f"{name}.json").read_text(encoding="utf-8"))


def compare(
    paper: str,
    item: str,
    printed: str,
    computed: float | None,
    link: Link,
    *,
    error: float | None = None,
    tolerance: tuple[float, str] | None = None,
    revised: str = "",
    cause: str = "",
    vintage: float | None = None,
    recipe: str = "",
    below: bool = False,
) -> Row:
    """A row, with the status that `rule.judge` gives it and the reason in words.

    `revised` is a sentence on what the `vintage` gives. It is only ever shown, and decides nothing. `cause` explains a
    number that is close or differs; without it the cause is said to be unknown.
    """
    status, width = judge(printed, computed, vintage=vintage, error=error, tolerance=tolerance, below=below)
    if status == "matches":
        sentences = [f"{width.capitalize()}."]
    elif status == "data revised":
        sentences = [revised, f"That is {width}."]
    elif status == "close":
        sentences = [f"Only {width}.", revised, cause or "The cause is unknown."]
    else:
        sentences = [revised, cause] if cause else [f"Not {width}.", revised, "The cause is unknown."]
    ours, reason = None if computed is None else float(computed), " ".join(filter(None, sentences))
    digits = f"< {printed}" if below else printed
    return Row(paper, item, float(printed), ours, status, reason, link, error is not None, vintage, recipe, digits)


def shown_in(link: Link, tab: str, table: str = "") -> Link:
    """The link, opening on this tab and at the table whose title starts with `table`."""
    return replace(link, settings={**link.settings, "tab": tab} | ({"table": table} if table else {}))


def as_printed(table: pd.DataFrame) -> pd.DataFrame:
    """A table for reading: its "Published" column has the paper's own digits, as in 0.020."""
    if "As printed" not in table:
        return table
    return table.assign(Published=table["As printed"]).drop(columns="As printed")


def judged(paper: str, measured: Iterable[Measured], vintages: Vintages | None = None) -> list[Row]:
    """Empirical rows, each with its value among `vintages`, which are the stored ones by default."""
    rows = []
    for found in measured:
        old = (vintages or stored_vintages()).find(found.link.example, found.item)
        vintage = old.value if old else None
        revised = f"{old.data[0].upper()}{old.data[1:]} give {vintage:.5g}." if old and vintage is not None else ""
        notes: dict[str, Any] = {"cause": found.cause, "recipe": found.recipe, "below": found.below, "revised": revised}
        rows.append(compare(paper, found.item, found.printed, found.value, found.link, vintage=vintage, **notes))
    return rows
