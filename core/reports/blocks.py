"""The pieces of a report. All text in them is plain: whatever shows it must escape it."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import TypeAlias

import pandas as pd
import plotly.graph_objects as go

from ..errors import DataError, InfeasibleError


@dataclass(frozen=True, eq=False)
class Table:
    """If `frame` holds numbers as rounded text, such as "1.08 (0.02)", `exact` has them at full precision for a CSV."""

    title: str
    frame: pd.DataFrame
    note: str = ""
    exact: pd.DataFrame | None = None


@dataclass(frozen=True)
class Note:
    """Small print."""

    text: str


@dataclass(frozen=True)
class Caution:
    """Something that the reader must not miss."""

    text: str


@dataclass(frozen=True)
class KeyNumber:
    """A headline figure, with the paper's beside it while the settings are the paper's, and `why` the two differ."""

    label: str
    value: str
    published: str = ""
    why: str = ""

    @property
    def beside(self) -> str:
        """The small print under the value."""
        return self.published and f"published {self.published}" + (f": {self.why}" if self.why else "")


Block: TypeAlias = go.Figure | Table | Note | Caution | str
Section: TypeAlias = Callable[[], Iterable[Block]]


def guarded(section: Section) -> Iterator[Block]:
    """A section's blocks. If it cannot be finished, what it had stays, followed by the reason."""
    try:
        yield from section()
    except (DataError, InfeasibleError) as error:
        yield Caution(str(error))


def guarded_lines(name: str, *lines: str) -> list[str]:
    """The same for a part of an exported script: if it cannot be computed, the script says why and goes on."""
    return [
        "try:",
        *(f"    {line}" for line in lines),
        "except (core.DataError, core.InfeasibleError) as error:",
        f"    print({f'Left out: {name}.'!r}, error)",
    ]
