"""What one cell says about a date. Whatever needs the rest of the column is left to `dates`."""

import datetime
import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from . import months
from .clocks import TIME_OF_DAY
from .vocabulary import ROMAN
from .words import folded


class Stamp(NamedTuple):
    """`form` is a frequency code (D, W, M, Q, H, Y) with year, part of the year, and day in a, b, c; or else:

    "m", "q", "h": month, quarter or half b of a year given higher up; "triple": a/b/c in unknown order; "pair": year a
    and a number b, written with c digits; "number": digits only. `mark` is the separator of a triple or pair, or the
    zone of a `clock`, which counts the seconds of the day.
    """

    form: str
    a: int = 0
    b: int = 0
    c: int = 0
    mark: str = ""
    clock: int = 0


NUMBER = re.compile(r"-?\d{1,13}(?:[.,]\d+)?", re.ASCII)
_POWER = re.compile(r"[-+]?[\d.,]+[eE][-+]?\d+")
_CLOCK = re.compile(f"(?:t|[ ,]+){TIME_OF_DAY}")
# Japan's national accounts write a quarter as its months: "1994/ 1- 3." and then "4- 6."
_MONTH_RANGE = re.compile(r"(?:(\d{4}) ?[/年] ?)?(1 ?- ?3|4 ?- ?6|7 ?- ?9|10 ?- ?12)[.月期]*")
_FOOTNOTE = re.compile(r"(?: ?(?:\[[^\]]*\]|\((?:[a-z. ]+|\d)\)|[*†‡¹²³⁴⁵]++)| \d[)/])+$", re.IGNORECASE)
#: A letter for "revised", "provisional", "estimate" or "forecast", joined to that of the period: 2025:02qr, 2025 IIp.
_FLAGGED = re.compile(r"(?<![a-z])([qmh]|i{1,3}|iv)[rpef]$")
_CHINESE_QUARTER = re.compile("第?([一二三四])季度?")
_TOKEN = re.compile(r"[0-9]+|年第?度?|[^\W0-9_]+")
_MARKERS = {
    word: marker
    for marker, words in {
        "q": "q t k kw qtr quarter quartal quart trim trimestre kwartaal kvartal kv vj triwulan tw кв квартал "
        "季 季度 분기",
        "m": "m mm month monat 月 月份 월 thang thg",
        "h": "h s hy hj half sem semester semestre halbjahr",
        "w": "w wk week",
        "": "st nd rd th er e eme o of de del d y yr fy cy jj a p r f est estimate forecast proj prov provisional rev "
        "revised 年 年第 年度 日 년 일 г mon tue wed thu fri sat sun "
        "monday tuesday wednesday thursday friday saturday sunday",
    }.items()
    for word in words.split()
}


def parse(text: str) -> Stamp | None:
    """A cell on its own, whose month may be named in any language."""
    return _parse(text, lambda word: months.ENGLISH.get(word) or months.MONTHS.get(word))


def parse_all(texts: Iterable[str]) -> dict[str, Stamp | None]:
    """The cells of a row or a column, which together show the language of their months."""
    known = {text: _parse(text, months.ENGLISH.get) for text in set(texts)}
    unread = [text for text, stamp in known.items() if not stamp and _parse(text, _any_word)]
    lone = [text for text, stamp in known.items() if stamp and stamp.form == "m"]
    # One word alone among dates is their heading.
    if unread and (len(unread) > 1 or lone or not unread[0].isalpha()):
        language = months.best_language({word for text in unread for word in _TOKEN.findall(folded(text))})
        for text in unread:
            known[text] = _parse(text, language.get) or (parse(text) if re.search(r"\d", text) else None)
    return known


def may_be_date(text: str) -> bool:
    """Whether a cell is a date, or has digits and would be one if its word named a month. This loads no language."""
    return bool(_parse(text, _any_word if re.search(r"\d", text) else months.ENGLISH.get))


def _any_word(word: str) -> int | None:
    return 1 if len(word) > 2 or not word.isascii() else None


def _parse(text: str, month_of: Callable[[str], int | None]) -> Stamp | None:
    if not text or len(text) > 48:
        return None
    if NUMBER.fullmatch(text):
        return Stamp("number")
    if _POWER.fullmatch(text) or re.match(r"R\d\d?[./]", text):  # R2.1.15 counts from the start of Japan's Reiwa era
        return None
    text = _CLOCK.sub("", folded(_FOOTNOTE.sub("", text))).strip("' ")
    if run := _MONTH_RANGE.fullmatch(text):
        quarter = int(run[2].partition("-")[2]) // 3
        return Stamp("Q", int(run[1]), quarter) if run[1] else Stamp("q", 0, quarter)
    if annual := re.fullmatch(r"(\d{4})[ -]?(?:m13|q05|s03|a01)", text):  # the BLS's codes for a year's average
        return Stamp("Y", int(annual[1]))
    if re.search(r"\d{4}", text):
        text = _CHINESE_QUARTER.sub(lambda match: f" q{'一二三四'.index(match[1]) + 1}", _FLAGGED.sub(r"\1", text))
    shape, values, lengths = "", [], []
    for token in _TOKEN.findall(text):
        if token.isascii() and token.isdigit():
            if len(token) not in (1, 2, 4):
                return None
            kind, value = "Y" if len(token) == 4 else "n", int(token)
        elif token in ROMAN:
            kind, value = "R", ROMAN[token]
        elif token in _MARKERS:
            shape += _MARKERS[token]
            continue
        elif month := month_of(token):
            kind, value = "N", month
        else:
            return None
        shape += kind
        values.append(value)
        lengths.append(len(token))
    return _from_shape(shape, values, lengths, text) if values else None


def _from_shape(shape: str, values: list[int], lengths: list[int], text: str) -> Stamp | None:
    """In `shape`, Y has four digits and n fewer, N is a month's name, R a Roman numeral, and h, q, m, w are markers."""
    first, last = values[0], values[-1]
    mark = next((char for char in text if char in "./-: "), "")
    match shape:
        case "Y" if text[0] not in "-+" and first < 3000:
            return Stamp("Y", first)
        case "Ynn" | "YNn" | "Ymnn" | "Ynmn":
            return Stamp("D", first, values[1], last)
        case "nNY" | "nNn":
            return Stamp("D", last, values[1], first) if first < 32 else Stamp("D", first, values[1], last)
        case "NnY" | "Nnn":
            return Stamp("D", last, first, values[1])
        case "nnY" | "nnn":
            return Stamp("triple", first, values[1], last, mark)
        case "YN" | "Ymn" | "Ynm":
            return Stamp("M", first, last)
        case "nN" | "nmn" if lengths[0] == 2:
            return Stamp("M", first, last)
        case "NY" | "mnY" | "nmY" | "NqY":
            return Stamp("M", last, first)
        case "Nn" if lengths[1] == 2:
            return Stamp("M", last, first)
        case "Yqn" | "Ynq" | "YR" | "YqR" | "YRq":
            return Stamp("Q", first, last)
        case "nqn" if sorted(lengths) == [1, 2]:
            return Stamp("Q", first, last) if lengths[0] == 2 else Stamp("Q", last, first)
        case "qnY" | "nqY" | "RY" | "RqY" | "qnn":
            return Stamp("Q", last, first)
        case "Yhn" | "Ynh" | "YRh":
            return Stamp("H", first, last)
        case "hnY" | "nhY" | "RhY" | "hnn":
            return Stamp("H", last, first)
        case "nhn" if sorted(lengths) == [1, 2]:
            return Stamp("H", first, last) if lengths[0] == 2 else Stamp("H", last, first)
        case "YNN":
            return _run_of_months(first, values[1], last)
        case "NNY":
            return _run_of_months(last, first, values[1])
        case "NN":
            return _run_of_months(0, first, last)
        case "hn" | "nh":
            return Stamp("h", 0, first)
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


def _run_of_months(year: int, first: int, last: int) -> Stamp | None:
    """Apr-Jun is a quarter and Jul-Dec a half."""
    count = last - first + 1
    if count not in (3, 6) or last % count:
        return None
    form = "Q" if count == 3 else "H"
    return Stamp(form if year else form.lower(), year, last // count)


def are_codes(parsed: dict[str, Stamp]) -> bool:
    """Whether cells that could be months or quarters are rather money stocks (M1), terms (3M) or quintiles (Q5)."""
    months = {stamp.b for text, stamp in parsed.items() if re.fullmatch(r"m[1-9]\d?|m0", text, re.IGNORECASE)}
    padded = any(re.fullmatch(r"m0\d", text, re.IGNORECASE) for text in parsed)
    terms = any(re.fullmatch(r"\d+[ -]?(?:m|month)", text, re.IGNORECASE) for text in parsed)
    fifth = any(stamp.form == "q" and stamp.b > 4 and text != "Q05" for text, stamp in parsed.items())
    return terms or fifth or (bool(months) and not padded and not months >= set(range(1, 8)))


def _week(year: int, week: int) -> Stamp | None:
    try:
        sunday = datetime.date.fromisocalendar(year, week, 7)
    except ValueError:
        return None
    return Stamp("W", sunday.year, sunday.month, sunday.day)
