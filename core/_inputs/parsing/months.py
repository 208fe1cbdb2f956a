"""The names of the months. Babel's locale data, which take a fifth of a second to load, give all but the English."""

from collections import ChainMap, UserDict
from collections.abc import Iterable
from functools import cache

from ...caching import cached_property
from .words import folded

#: Where languages disagree about a word and its neighbours do not decide, the earlier one wins.
_LANGUAGES = (
    "de de_AT fr es es_PE it pt nl sv da no fi pl cs ru uk bg sk sl hr sr sr_Latn hu ro el tr et lv lt is ca sq az kk "
    "id ms fil sw af ar he zh"
)
#: In common use, but not in the locale data.
_UNLISTED = {"de": {"maerz": 3, "mrz": 3}, "id": {"pebruari": 2, "agt": 8, "ags": 8, "nopember": 11}}


def _with_beginnings(names: Iterable[tuple[str, int]]) -> dict[str, int]:
    """The names, and their first three to five letters where these fit only one month."""
    whole = {folded(name).rstrip(".׳"): month for name, month in names}
    found: dict[str, set[int]] = {}
    for name, month in whole.items():
        for length in (3, 4, 5):
            found.setdefault(name[:length], set()).add(month)
    return {word: min(months) for word, months in found.items() if len(months) == 1} | whole


_IN_ENGLISH = "january february march april may june july august september october november december"
ENGLISH = _with_beginnings(zip(_IN_ENGLISH.split(), range(1, 13), strict=True))


@cache
def _languages() -> list[dict[str, int]]:
    from babel import Locale

    tables = []
    for code in _LANGUAGES.split():
        months = Locale.parse(code).months
        forms = [months[use][width] for use in ("format", "stand-alone") for width in ("wide", "abbreviated")]
        names = [(name, month) for form in forms for month, name in form.items()]
        tables.append(ENGLISH | _with_beginnings([*names, *_UNLISTED.get(code, {}).items()]))
    return tables


def best_language(words: set[str]) -> dict[str, int]:
    """The months of the language with most of these words: "listopad" is November in Polish, October in Croatian."""
    return max(_languages(), key=lambda months: len(words & months.keys()))


class _AllLanguages(UserDict[str, int]):
    def __init__(self) -> None:
        pass

    @cached_property
    def data(self) -> dict[str, int]:
        return dict(ChainMap(*_languages()))


MONTHS = _AllLanguages()
