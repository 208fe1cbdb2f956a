"""What a user types (key, id, vintage, search), checked before any of it reaches a URL or a message."""

import hashlib
import re
from datetime import date, datetime
from numbers import Integral
from zoneinfo import ZoneInfo

from .errors import FredError

_KEY = re.compile(r"[a-z0-9]{32}")
_LIKE_A_KEY = re.compile(r"[a-z0-9]{31,}", re.IGNORECASE)
_ID = re.compile(r"[A-Za-z0-9_]{1,64}")
_EARLIEST_VINTAGE = date(1776, 7, 4)
MOST_RESULTS = 1000


class Key:
    """An API key that does not show in a ``repr``. `digest` tells callers apart without revealing it."""

    __slots__ = ("_text", "digest")

    def __init__(self, text: str) -> None:
        self._text = text
        self.digest = hashlib.sha256(text.encode()).hexdigest()

    @classmethod
    def parse(cls, text: object) -> "Key | None":
        """The key in `text`, or None if it has not the form of one."""
        return cls(text.strip()) if isinstance(text, str) and _KEY.fullmatch(text.strip()) else None

    def reveal(self) -> str:
        return self._text

    def scrub(self, text: str) -> str:
        """`text` without the key, for a server may echo the request, whole or cut short."""
        # The key is in no pattern, since `re` keeps its patterns for the whole process.
        text = _LIKE_A_KEY.sub(lambda run: "[key]" if self._text in run[0].lower() else run[0], text)
        return re.sub(r"(?<=api_key=)\w+", "[key]", text)


def series_id(text: object, key: Key | None) -> str:
    """An id in FRED's own form. fredapi does not escape it, so nothing else may pass."""
    word = text.strip() if isinstance(text, str) else ""
    if _KEY.fullmatch(word) or (key and key.scrub(word) != word):
        raise FredError("That looks like an API key, not a series id. Give an id such as GDP or CPIAUCSL.")
    if not _ID.fullmatch(word):
        raise FredError(
            f"{_quoted(text)} is not a FRED series id. Give one id of letters, digits and underscores, such as GDP."
        )
    return word.upper()


def vintage(text: object) -> str | None:
    """A vintage as ``YYYY-MM-DD``, or None for current data."""
    word = "" if text is None else str(text).strip()
    if not word:
        return None
    try:
        day = date.fromisoformat(word)
    except ValueError:
        day = None
    if day is None or day.isoformat() != word:
        raise FredError(f"The vintage {_quoted(text)} is not a date. Write it like 1996-01-31.")
    if day < _EARLIEST_VINTAGE:
        raise FredError(f"There is no vintage of {word}. Give a date from {_EARLIEST_VINTAGE} to today.")
    if day > datetime.now(ZoneInfo("America/Chicago")).date():
        raise future_vintage(word)
    return word


def future_vintage(day: str) -> FredError:
    return FredError(
        f"The vintage {day} is after today's date at FRED, which keeps US Central time. "
        "Choose an earlier date, or the current data."
    )


def search(words: object, limit: object) -> str:
    """The words of a search, on one line."""
    if isinstance(limit, bool) or not isinstance(limit, Integral) or not 1 <= int(limit) <= MOST_RESULTS:
        raise FredError(f"The search's limit must be a whole number from 1 to {MOST_RESULTS}.")
    text = " ".join(words.split()) if isinstance(words, str) else ""
    if not 0 < len(text) <= 200 or not text.isprintable():
        raise FredError("Search with a few words (up to 200 characters), such as 'real consumption'.")
    return text


def _quoted(text: object) -> str:
    """Bad input as it may be shown: short, and without a key pasted into the wrong field."""
    shown = _LIKE_A_KEY.sub("...", str(text))
    return repr(shown if len(shown) <= 40 else shown[:40] + "...")
