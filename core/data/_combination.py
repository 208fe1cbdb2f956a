"""The spelling of a series made of two others. It is only ever matched against patterns, never evaluated.

People type ``GS10 - TB3MS``, ``TB3MS - yoy:CPIAUCSL`` or ``log:COMPNFB/IPDNBS``. A reference is always in brackets, as
in ``(GS10 - TB3MS)``, with quotes around a part that is more than an id, since a column's name can hold any sign.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

from .transforms import LABELS

#: Each operator's sign in a name, and its words in a title or a menu.
OPERATORS = {"-": ("−", "minus"), "+": ("+", "plus"), "/": ("/", "divided by"), "*": ("×", "times")}
_TYPED = {"−": "-", "×": "*", "÷": "/"} | {sign: sign for sign in OPERATORS}
_ID = re.compile(r"(?=.*[A-Za-z])(\w+|fred:\w+(@\d{4}-\d\d-\d\d)?|sim:[\w.]+)")
_QUOTED = re.compile(r'"((?:[^"]|"")*)"')
_LONGEST = 2000

#: A transform and a reference.
Term = tuple[str, str]


@dataclass(frozen=True)
class Combination:
    left: Term
    operator: str
    right: Term

    @property
    def ref(self) -> str:
        return f"({_spelt(self.left)} {self.operator} {_spelt(self.right)})"


def term(text: str) -> Term:
    """``REF`` or ``TRANSFORM:REF``."""
    head, _, rest = text.partition(":")
    return (head, rest) if rest and head in LABELS else ("level", text)


def unquoted(text: str) -> str | None:
    found = _QUOTED.fullmatch(text)
    return found[1].replace('""', '"') if found else None


def named(text: str) -> str | None:
    """The reference that a part's text is, if it is one."""
    return text if _ID.fullmatch(text) else unquoted(text)


@lru_cache(256)
def of(ref: str) -> Combination | None:
    """The combination that a reference is, if it is one."""
    return _split(ref[1:-1], named) if ref.startswith("(") and ref.endswith(")") else None


def parse(text: str, series: Callable[[str], str | None] = named) -> tuple[str, Combination] | None:
    """The transform of the whole and the combination that `text` spells. `series` gives each part's reference."""
    transform, rest = term(text := text.strip())
    if rest.startswith("(") and rest.endswith(")") and (found := _split(rest[1:-1], series)):
        return transform, found
    if (found := _split(text, series)) is None:
        return None
    # As in print, log a/b is the log of the ratio, while log a - b takes the log of a alone.
    if found.operator in "/*" and found.right[0] == "level":
        return found.left[0], Combination(("level", found.left[1]), found.operator, found.right)
    return "level", found


def _split(text: str, series: Callable[[str], str | None]) -> Combination | None:
    if len(text) > _LONGEST:
        return None
    for position, sign in enumerate(text):
        if sign in _TYPED:
            left, right = term(text[:position].strip()), term(text[position + 1 :].strip())
            if (first := series(left[1])) and (second := series(right[1])):
                return Combination((left[0], first), _TYPED[sign], (right[0], second))
    return None


def _spelt(part: Term) -> str:
    transform, ref = part
    text = ref if _ID.fullmatch(ref) else '"{}"'.format(ref.replace('"', '""'))
    return text if transform == "level" else f"{transform}:{text}"
