"""What the user can settle, and the record of what was assumed instead."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

import pandas as pd

from ...errors import DataError
from .. import periods

#: What a date's spelling can show, highest frequency first.
FREQUENCY_NAMES = {"D": "daily", "W": "weekly", "M": "monthly", "Q": "quarterly", "H": "half-yearly", "Y": "annual"}

OPTIONS: dict[str, tuple[str, dict[str, str]]] = {
    "sheet": ("Sheet", {}),
    "encoding": (
        "Encoding",
        {
            "utf-8": "Unicode (UTF-8)",
            "utf-16": "Unicode (UTF-16)",
            "cp1252": "Western European (Windows)",
            "cp1250": "Central European (Windows)",
            "cp1251": "Cyrillic (Windows)",
            "cp1253": "Greek (Windows)",
            "cp1254": "Turkish (Windows)",
            "mac-roman": "Western European (Mac)",
            "cp850": "Western European (DOS)",
            "cp932": "Japanese (Shift JIS)",
            "gb18030": "Chinese (GB 18030)",
            "cp950": "Chinese (Big5)",
            "cp949": "Korean",
        },
    ),
    "separator": (
        "Separator",
        {"comma": "Comma", "semicolon": "Semicolon", "tab": "Tab", "pipe": "Vertical bar", "space": "Spaces"},
    ),
    "decimal": ("Decimal mark", {"point": "Point, as in 1,234.5", "comma": "Comma, as in 1.234,5"}),
    "date_order": ("Date order", {"dmy": "Day, month, year", "mdy": "Month, day, year", "ymd": "Year, month, day"}),
    "duplicates": (
        "Repeated dates",
        {"first": "Keep the first value", "last": "Keep the last value", "mean": "Take their mean"},
    ),
    "frequency": (
        "Frequency",
        {kind: kind.capitalize() for kind in FREQUENCY_NAMES.values()} | {"undated": "No dates: number the rows"},
    ),
    "fiscal_year": (
        "Fiscal years",
        {"end": "Named by the year they end", "start": "Named by the year they start", "calendar": "Calendar years"},
    ),
}
SEPARATORS = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ",", "space": " "}
DECIMALS = {"point": ".", "comma": ","}


class AmbiguousFileError(DataError):
    """The file has several readings. Passing one of `choices` (value -> label) as the keyword `option` settles it."""

    def __init__(self, message: str, option: str, choices: dict[str, str] | None = None) -> None:
        super().__init__(message)
        self.option = option
        self.choices = dict(OPTIONS[option][1] if choices is None else choices)

    def __reduce__(self) -> tuple[type, tuple[str, str, dict[str, str]]]:
        return type(self), (str(self), self.option, self.choices)


class UnreadDatesError(AmbiguousFileError):
    """A sheet seems to have dates that cannot be read, so its rows may run backwards or have gaps."""

    def __init__(self, message: str, option: str = "frequency", choices: dict[str, str] | None = None) -> None:
        super().__init__(message, option, choices or {"undated": "Use the rows in the file's order, without dates"})


class NoTableError(DataError):
    """A sheet holds no numbers, so another one may be tried."""

    def __init__(self, message: str = "No table of numbers was found. Give one column for each series.") -> None:
        super().__init__(message)


@dataclass(frozen=True)
class Typo:
    """A cell of a series that has digits but is no number, such as ``12O.5``. `date` is a period or a row's number."""

    column: str
    date: pd.Period | int
    text: str

    def __str__(self) -> str:
        return f"{quoted(self.text)} under {quoted(self.column)} at {periods.label(self.date)} is not a number"


@dataclass(frozen=True)
class Reading:
    """One attempt at a sheet: the user's options (None: detect) and the notes made so far.

    The rest is for `readings`: the `guesses` made (name -> wording) and those `barred`, the labels of rows `dropped`,
    the counts of rows `kept`, and the numeric columns that a guess `swallowed`. `typos` are the mistyped cells.
    """

    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    duplicates: str | None = None
    frequency: str | None = None
    notes: list[str] = field(default_factory=list)
    fiscal_year: str | None = None
    barred: frozenset[str] = frozenset()
    guesses: dict[str, str] = field(default_factory=dict)
    dropped: list[str] = field(default_factory=list)
    kept: list[int] = field(default_factory=list)
    swallowed: list[str] = field(default_factory=list)
    typos: list[Typo] = field(default_factory=list)

    def again(self) -> "Reading":
        """The same options, with nothing recorded."""
        return replace(self, notes=[], guesses={}, dropped=[], kept=[], swallowed=[], typos=[])

    def note(self, sentence: str) -> None:
        self.notes.append(sentence)


def checked(option: str, value: str | None) -> str | None:
    """An option's value under its name in OPTIONS. Separators and decimal marks may be given as the character."""
    if value is None:
        return None
    marks = {"separator": SEPARATORS, "decimal": DECIMALS}.get(option, {})
    for name in OPTIONS[option][1]:
        if value in (name, marks.get(name)):
            return name
    raise DataError(f"{option} must be one of {', '.join(OPTIONS[option][1])}, not {value!r}.")


def quoted(text: str) -> str:
    """A cell as a message shows it."""
    text = " ".join(text.split())
    return f"'{text if len(text) <= 60 else text[:57] + '...'}'"


def listed(texts: Iterable[str], most: int = 4) -> str:
    """``'a', 'b' and 7 more``, without repeats."""
    items: Sequence[str] = list(dict.fromkeys(texts))
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(map(quoted, items[:most])) + more
