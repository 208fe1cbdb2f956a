"""What one cell says about a date. Whatever needs the rest of the column is left to `dates`."""

import datetime
import re
from typing import NamedTuple

from .vocabulary import MONTHS, ROMAN, folded


class Stamp(NamedTuple):
    """`form` is a frequency code (D, W, M, Q, Y) with year, month or quarter, and day in a, b, c; or else:

    "m", "q": month or quarter b of a year given higher up; "triple": a/b/c in unknown order; "pair": year a and a
    number b, written with c digits; "number": digits only. `mark` is the separator of a triple or pair.
    """

    form: str
    a: int = 0
    b: int = 0
    c: int = 0
    mark: str = ""


_NUMBER = re.compile(r"-?\d{1,13}(?:[.,]\d+)?", re.ASCII)
_CLOCK = re.compile(r"[t ,]+\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]m)? ?(?:z|[a-z]{3,4}|[+-]\d\d(?::?\d\d)?)?$")
_FOOTNOTE = re.compile(r"(?: ?(?:\[[^\]]*\]|\((?:[a-z. ]+|\d)\)|[*†‡¹²³⁴⁵]++)| \d[)/])+$", re.IGNORECASE)
_TOKEN = re.compile(r"[0-9]+|[^\W0-9_]+")
_MARKERS = {
    word: marker
    for marker, words in {
        "q": "q t k kw qtr quarter quartal quart trim trimestre kwartaal kvartal kv vj",
        "m": "m mm month monat 月 월",
        "w": "w wk week",
        "": "st nd rd th er e eme o of de del d y yr fy cy jj a p r f est estimate forecast proj prov provisional rev "
        "revised 年 日 년 일 г mon tue wed thu fri sat sun "
        "monday tuesday wednesday thursday friday saturday sunday",
    }.items()
    for word in words.split()
}


def parse(text: str) -> Stamp | None:
    if not text or len(text) > 48:
        return None
    if _NUMBER.fullmatch(text):
        return Stamp("number")
    text = _CLOCK.sub("", folded(_FOOTNOTE.sub("", text))).strip("' ")
    shape, values, lengths = "", [], []
    for token in _TOKEN.findall(text):
        if token.isascii() and token.isdigit():
            if len(token) not in (1, 2, 4):
                return None
            kind, value = "Y" if len(token) == 4 else "n", int(token)
        elif token in MONTHS:
            kind, value = "N", MONTHS[token]
        elif token in ROMAN:
            kind, value = "R", ROMAN[token]
        elif token in _MARKERS:
            shape += _MARKERS[token]
            continue
        else:
            return None
        shape += kind
        values.append(value)
        lengths.append(len(token))
    return _from_shape(shape, values, lengths, text) if values else None


def _from_shape(shape: str, values: list[int], lengths: list[int], text: str) -> Stamp | None:
    """In `shape`, Y has four digits and n fewer, N is a month's name, R a Roman numeral, and q, m, w are markers."""
    first, last = values[0], values[-1]
    mark = next((char for char in text if char in "./-: "), "")
    match shape:
        case "Y" if text[0] not in "-+":
            return Stamp("Y", first)
        case "Ynn" | "YNn" | "Ymnn" | "Ynmn":
            return Stamp("D", first, values[1], last)
        case "nNY" | "nNn":
            return Stamp("D", last, values[1], first) if first < 32 else Stamp("D", first, values[1], last)
        case "NnY" | "Nnn":
            return Stamp("D", last, first, values[1])
        case "nnY" | "nnn":
            return Stamp("triple", first, values[1], last, mark)
        case "Ymn" if last == 13:  # the annual average, in the BLS's code
            return Stamp("Y", first)
        case "YN" | "Ymn" | "Ynm":
            return Stamp("M", first, last)
        case "nN" | "nmn" if lengths[0] == 2:
            return Stamp("M", first, last)
        case "NY" | "mnY" | "NqY":
            return Stamp("M", last, first)
        case "Nn" if lengths[1] == 2:
            return Stamp("M", last, first)
        case "Yqn" | "Ynq" | "YR" | "YqR" | "YRq":
            return Stamp("Q", first, last)
        case "nqn" if sorted(lengths) == [1, 2]:
            return Stamp("Q", first, last) if lengths[0] == 2 else Stamp("Q", last, first)
        case "qnY" | "nqY" | "RY" | "RqY" | "qnn":
            return Stamp("Q", last, first)
        case "Yn":
            return Stamp("pair", first, last, lengths[1], mark)
        case "nY":
            return Stamp("pair", last, first, lengths[0], mark)
        case "YY" if last == first + 1:
            return Stamp("pair", first, last % 100, 4, mark)
        case "Ywn":
            return _week(first, last)
        case "N" | "mn" | "nm":
            return Stamp("m", 0, first)
        case "qn" | "nq" | "R" | "Rq":
            return Stamp("q", 0, first)
    return None


def _week(year: int, week: int) -> Stamp | None:
    try:
        sunday = datetime.date.fromisocalendar(year, week, 7)
    except ValueError:
        return None
    return Stamp("W", sunday.year, sunday.month, sunday.day)
