"""What each paper's module hands to the scorecard, and the one rule that decides a row's status."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from ..links import Link as Link

if TYPE_CHECKING:
    import plotly.graph_objects as go

Status = Literal["matches", "data revised", "differs"]

RELATIVE_TOLERANCE = 0.01
SIMULATION_ERRORS = 3.0


@dataclass(frozen=True)
class Row:
    """One published number beside ours. `computed` is None where the quantity does not exist."""

    paper: str
    item: str
    published: float
    computed: float | None
    status: Status
    reason: str
    link: Link
    simulated: bool = False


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
) -> Row:
    """Judge one number. It matches within 1% or the rounding of its last printed digit, whichever is wider.

    A simulated number gives `error`, the standard error of the difference, and matches within three of them plus
    rounding. `tolerance` is a (width, reason) that replaces both. A row that does not match is put down to revisions
    only if `revised` gives the evidence; otherwise it differs, for the `cause` given or an unknown one.
    """
    value = float(printed)
    rounding = 0.5 * 10.0 ** int(Decimal(printed).as_tuple().exponent)
    if tolerance:
        width, rule = tolerance[0], f"{tolerance[0]:g} ({tolerance[1]})"
    elif error is not None:
        width = SIMULATION_ERRORS * error + rounding
        rule = f"{width:.2g} (three simulation standard errors and rounding)"
    elif rounding > RELATIVE_TOLERANCE * abs(value):
        width, rule = rounding, "the printed rounding"
    else:
        width, rule = RELATIVE_TOLERANCE * abs(value), "1%"
    status: Status
    if computed is not None and abs(computed - value) <= width * (1 + 1e-9):
        status, reason = "matches", f"Within {rule}."
    elif revised:
        status, reason = "data revised", revised
    else:
        status, reason = "differs", cause or f"Outside {rule}. The cause is unknown."
    ours = None if computed is None else float(computed)
    return Row(paper, item, value, ours, status, reason, link, simulated=error is not None)
