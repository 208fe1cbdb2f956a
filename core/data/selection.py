"""What the user asked for: which series, how transformed, over which sample."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from . import _combination
from .snapshot import FIRST, date_of

GAP_RULES = ("refuse", "interpolate", "longest")
FREQUENCIES = ("weekly", "monthly", "quarterly", "annual")
SEASON_RULES = ("keep", "remove")
MAX_PICKS = 12


@dataclass(frozen=True)
class Pick:
    """One series.

    `ref` is a snapshot id, ``fred:ID``, ``fred:ID@VINTAGE``, ``file:NAME#COLUMN``, or two of these combined, as in
    ``(TB3MS - yoy:CPIAUCSL)``.
    """

    ref: str
    transform: str = "level"
    label: str = ""

    @classmethod
    def parse(cls, text: str) -> "Pick":
        """Read ``REF`` or ``TRANSFORM:REF``, as in ``log:GDP``, ``yoy:fred:CPIAUCSL`` or ``GS10-TB3MS``."""
        if found := _combination.parse(text):
            return cls(found[1].ref, found[0])
        transform, ref = _combination.term(text)
        return cls(ref, transform)

    @classmethod
    def combining(cls, left: "Pick", operator: str, right: "Pick", label: str = "") -> "Pick":
        """The difference, sum, ratio or product of two series: `operator` is "-", "+", "/" or "*"."""
        terms = [(pick.transform, pick.ref) for pick in (left, right)]
        return cls(_combination.Combination(terms[0], operator, terms[1]).ref, label=label)

    @property
    def parts(self) -> tuple["Pick", ...]:
        """The two series that it combines, or none."""
        found = _combination.of(self.ref)
        return tuple(Pick(ref, transform) for transform, ref in (found.left, found.right)) if found else ()

    @property
    def refs(self) -> list[str]:
        """The references of the series that it is made from."""
        return [part.ref for part in self.parts] or [self.ref]

    def moved(self, refs: Mapping[str, str]) -> "Pick":
        """The same, made from other series: `refs` gives the new reference for an old one."""
        if found := _combination.of(self.ref):
            left, right = (part.moved(refs) for part in self.parts)
            return replace(self, ref=Pick.combining(left, found.operator, right).ref)
        return replace(self, ref=refs.get(self.ref, self.ref))

    def __str__(self) -> str:
        return self.ref if self.transform == "level" else f"{self.transform}:{self.ref}"


@dataclass(frozen=True)
class Selection:
    """Series, sample and alignment rules. An empty `start` or `end` means as far as all series reach.

    `aggregate` is "mean", "last" or "sum". `gaps` is "refuse", "interpolate" or "longest". `frequency` is one of
    `FREQUENCIES`, to which every series is lowered by `aggregate`; empty means that of the slowest series. `missing`
    names values to treat as missing, each as ``DATE|REF``. `seasons` is "keep", or "remove" for any seasonal pattern.
    `snapshot` is the month of the snapshot from which all bundled series come; "latest" becomes that month.
    """

    picks: tuple[Pick, ...]
    start: str = ""
    end: str = ""
    aggregate: str = "mean"
    gaps: str = "refuse"
    frequency: str = ""
    missing: tuple[str, ...] = ()
    seasons: str = "keep"
    snapshot: str = FIRST

    def __post_init__(self) -> None:
        object.__setattr__(self, "snapshot", date_of(self.snapshot))

    @property
    def refs(self) -> list[str]:
        """The references of all the series that it is made from."""
        return list(dict.fromkeys(ref for pick in self.picks for ref in pick.refs))

    def moved(self, refs: Mapping[str, str]) -> "Selection":
        """The same, made from other series: `refs` gives the new reference for an old one."""
        picks = {pick.ref: pick.moved(refs) for pick in self.picks}
        entries = (entry.partition("|") for entry in self.missing)
        missing = tuple(f"{date}|{picks[ref].ref}" for date, _, ref in entries if ref in picks)
        return replace(self, picks=tuple({pick.ref: pick for pick in picks.values()}.values()), missing=missing)
