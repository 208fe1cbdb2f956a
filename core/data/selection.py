"""What the user asked for: which series, how transformed, over which sample."""

from dataclasses import dataclass

from .transforms import LABELS

GAP_RULES = ("refuse", "interpolate", "longest")
FREQUENCIES = ("weekly", "monthly", "quarterly", "annual")
SEASON_RULES = ("keep", "remove")
MAX_PICKS = 12


@dataclass(frozen=True)
class Pick:
    """One series. `ref` is a snapshot id, ``fred:ID``, ``fred:ID@VINTAGE`` or ``file:NAME#COLUMN``."""

    ref: str
    transform: str = "level"
    label: str = ""

    @classmethod
    def parse(cls, text: str) -> "Pick":
        """Read ``REF`` or ``TRANSFORM:REF``, as in ``log:GDP`` or ``yoy:fred:CPIAUCSL``."""
        head, _, rest = text.partition(":")
        return cls(rest, head) if rest and head in LABELS else cls(text)

    def __str__(self) -> str:
        return self.ref if self.transform == "level" else f"{self.transform}:{self.ref}"


@dataclass(frozen=True)
class Selection:
    """Series, sample and alignment rules. An empty `start` or `end` means as far as all series reach.

    `aggregate` is "mean", "last" or "sum". `gaps` is "refuse", "interpolate" or "longest". `frequency` is one of
    `FREQUENCIES`, to which every series is lowered by `aggregate`; empty means that of the slowest series. `missing`
    names values to treat as missing, each as ``DATE|REF``. `seasons` is "keep", or "remove" for any seasonal pattern.
    """

    picks: tuple[Pick, ...]
    start: str = ""
    end: str = ""
    aggregate: str = "mean"
    gaps: str = "refuse"
    frequency: str = ""
    missing: tuple[str, ...] = ()
    seasons: str = "keep"
