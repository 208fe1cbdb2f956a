"""Links to the dashboard's pages, and the URL parameters that describe a data selection.

Saved links must keep working, so a page's path and a parameter's meaning never change.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any
from urllib.parse import urlencode

from ._inputs.parsing.options import OPTIONS
from .data.calendar import AGGREGATES
from .data.selection import FREQUENCIES, GAP_RULES, MAX_PICKS, SEASON_RULES, Pick, Selection
from .data.snapshot import LATEST, SNAPSHOTS, is_bundled, manifest
from .registry import PAGES

Query = Mapping[str, Sequence[str]]

#: The parameters that set one field each, with the values allowed, if only some are.
_RULES: dict[str, tuple[str, ...]] = {
    "start": (),
    "end": (),
    "aggregate": AGGREGATES,
    "gaps": GAP_RULES,
    "frequency": FREQUENCIES,
    "seasons": SEASON_RULES,
    "snapshot": (*SNAPSHOTS, "latest"),
}
SELECTION_KEYS = ("example", "series", "name", "missing", "read", *_RULES)


@dataclass(frozen=True)
class Link:
    """A page, by its key in `PAGES`, at some settings."""

    page: str
    example: str = ""
    settings: Mapping[str, object] = field(default_factory=dict)


def link_query(link: Link) -> dict[str, str]:
    """A link's URL parameters.

    Parameters
    ----------
    link : Link

    Examples
    --------
    >>> link_query(Link("lfst", "term-spread", {"q": 9}))
    {'example': 'term-spread', 'q': '9'}
    """
    example = {"example": link.example} if link.example else {}
    return example | {key: str(value) for key, value in link.settings.items()}


def url(link: Link) -> str:
    """The link relative to the dashboard's address.

    Parameters
    ----------
    link : Link

    Examples
    --------
    >>> url(Link("lfst", settings={"q": 9}))
    'low_frequency?q=9'
    """
    return f"{PAGES[link.page].path}?{urlencode(link_query(link))}".removesuffix("?")


def selection_query(selection: Selection, base: Selection) -> dict[str, list[str]]:
    """The parameters in which `selection` differs from `base`.

    Parameters
    ----------
    selection, base : Selection
        What the link is to open, and what it would open without parameters.

    Examples
    --------
    >>> selection_query(Selection((Pick("GDP", "log"),), frequency="annual"), Selection(()))
    {'series': ['log:GDP'], 'frequency': ['annual']}
    """
    query = {}
    if selection.picks != base.picks:
        query["series"] = [str(pick) for pick in selection.picks]
        if any(pick.label for pick in selection.picks):
            query["name"] = [pick.label for pick in selection.picks]
    for key in _RULES:
        if getattr(selection, key) != getattr(base, key):
            query[key] = [getattr(selection, key)]
    refs = {pick.ref for pick in selection.picks}
    if missing := [entry for entry in selection.missing if entry.partition("|")[2] in refs]:
        query["missing"] = missing
    return query


def read_selection(query: Query, base: Selection) -> tuple[Selection, list[str]]:
    """`base` with the query's parameters applied, and a sentence for each one that had to be ignored.

    Parameters
    ----------
    query : mapping
        Each URL parameter's values.
    base : Selection
        What stands for the parameters that are absent.

    Examples
    --------
    >>> selection, problems = read_selection({"series": ["GDP"], "gaps": ["fill"]}, Selection(()))
    >>> selection.picks[0].ref, problems
    ('GDP', ["gaps must be one of refuse, interpolate, longest, not 'fill'."])
    """
    problems: list[str] = []
    changes: dict[str, Any] = {}
    texts, labels = query.get("series", ()), query.get("name", ())
    if len(texts) > MAX_PICKS:
        problems.append(f"It lists {len(texts)} series, and only the first {MAX_PICKS} are used.")
    if texts:
        labels = labels if len(labels) == len(texts) else [""] * len(texts)
        picks = [replace(Pick.parse(text), label=label[:80]) for text, label in zip(texts, labels, strict=True)]
        if len({pick.ref for pick in picks}) < len(picks):
            problems.append("It lists a series twice, and only one is used.")
        base = replace(base, picks=tuple({pick.ref: pick for pick in picks}.values())[:MAX_PICKS])
    base = replace(base, missing=tuple(query.get("missing", base.missing)))
    base = base.moved({ref: ref.upper() for ref in base.refs if is_bundled(ref.upper())})
    for key, allowed in _RULES.items():
        for value in query.get(key, ())[-1:]:
            if allowed and value not in allowed:
                problems.append(f"{key} must be one of {', '.join(allowed)}, not '{value[:40]}'.")
            else:
                changes[key] = value[:40]
    if "snapshot" not in changes and any(is_bundled(ref) and ref not in manifest(base.snapshot) for ref in base.refs):
        changes["snapshot"] = LATEST  # No saved link can have meant the earlier one.
    return replace(base, picks=base.picks, **changes), problems


def readings_query(readings: Mapping[str, Mapping[str, str]]) -> dict[str, list[str]]:
    """The parameter that says how files are read, so that the same upload gives the same numbers.

    Parameters
    ----------
    readings : mapping
        For each file's name, the arguments of `read_table`.

    Examples
    --------
    >>> readings_query({"book.xlsx": {"sheet": "Real"}})
    {'read': ['book.xlsx#sheet:Real']}
    """
    texts = [f"{file}#{option}:{value}" for file, options in readings.items() for option, value in options.items()]
    return {"read": texts} if texts else {}


def read_readings(query: Query) -> tuple[dict[str, dict[str, str]], list[str]]:
    """The inverse of `readings_query`, and a sentence for each part that had to be ignored.

    Parameters
    ----------
    query : mapping
        Each URL parameter's values.

    Examples
    --------
    >>> read_readings({"read": ["book.xlsx#sheet:Real"]})
    ({'book.xlsx': {'sheet': 'Real'}}, [])
    """
    readings: dict[str, dict[str, str]] = {}
    problems = []
    for text in query.get("read", ()):
        file, _, rest = text.partition("#")
        option, _, value = rest.partition(":")
        if option in OPTIONS and value and (option == "sheet" or value in OPTIONS[option][1]):
            readings.setdefault(file, {})[option] = value[:200]
        else:
            problems.append(f"'{rest[:40]}' is no way to read a file.")
    return readings, problems
