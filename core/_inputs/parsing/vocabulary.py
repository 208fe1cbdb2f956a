"""The words that tables use for dates, headings and missing values, in the main European languages."""

import re
from functools import lru_cache

from .words import folded

ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4}

_YEAR = "years?|yr|yyyy|jahr|annee|an|ano|anno|jaar|ar|rok|vuosi|год|tahun|yil|年[份度]?|연도"
_MONTH = "months?|mo|mon|mth|mm|monat|mois|mes|mese|maand|manad|месяц|bulan|月份?"
_QUARTER = "quarters?|qtr|qrt|q|quartal|trimestre|trim|kwartaal|kvartal|квартал|triwulan|季度"
_HALF = "half(?: ?year)?|semester|semestre|sem|halbjahr"
_DAY = "day|dd|tag|jour|dia|giorno|dag"
_DATE = (
    r"\w{0,4}dates?|datum|fecha|data|dato|time|zeit|zeitraum|period[eo]?[sn]?|timestamp|datetime|week|дата|tanggal"
    "|tarih|日期|时间|時間|日付|年月日?|날짜|시점"
)

YEAR = re.compile(rf"(?:(?:calendar|fiscal|ref) )?(?:{_YEAR})")
MONTH = re.compile(_MONTH)
QUARTER = re.compile(_QUARTER)
HALF = re.compile(_HALF)
DAY = re.compile(_DAY)
HOUR = re.compile(r"hour(?: ending| of day)?|hr|he|hh|stunde|heure|hora|ora|uur")
TIME = re.compile(
    r"(?:(?:observation|obs|ref|reference|time|trade|trading|effective|calendar|fiscal|year) ?)?"
    rf"(?:{_DATE}|{_YEAR}|{_MONTH}|{_QUARTER}|{_HALF}|{_DAY}|yyyymm|yyyyq|yyyymmdd)"
    r"(?: (?:end|ending|ended|utc|[ymdq ]+))?"
)
#: Headings that leave no doubt, unlike "Q", "AR" or "data", which also name series.
SURELY_TIME = re.compile(r"(?:.* )?(?:years?|yr|yyyy\w*|jahr|annee|ann?o|jaar|год|年|dates?|datum|fecha)(?: .*)?")
PART_OF_YEAR = re.compile(rf"{_MONTH}|{_QUARTER}|{_HALF}|{_DAY}|week|period[eo]?")
VALUE = re.compile(r"(?:obs |observation |data )?(?:value|wert|valeur|valor|valore|waarde)")
FLAG = re.compile(r".*\b(?:flags?|status|footnotes?|notes?|comments?|remarks?|conf|qualifier|value q)\b.*")
IDENTIFIER = re.compile(
    r"(?:.* )?(?:id|code|key|series|variable|indicator|country|location|geo|area|region|state|ticker|symbol|name"
    r"|subject|item|maturity|tenor|vector)"
)
SERIES = re.compile(r"(?:series|variable|indicator|country|ticker)(?: id| code| name)?")
CATEGORY = re.compile(rf"{SERIES.pattern}|quartile|quantile|group|class|type|category|tenor|maturity|horizon")
COUNTER = re.compile(r"|row|rows|obs|observation|index|no|nr|n|t|id|time|period|date|unnamed 0")
NAME_ROW = re.compile(r"title|titel|libelle|name|series(?: name| id| code| title)?|mnemonic|variable")
ATTRIBUTE = re.compile(r"(?:time )?frequency|periodicity|units?")
METADATA_ROW = re.compile(
    r".*\b(?:units?|unite|einheit|source|quelle|notes?|transform|tcode|frequency|multiplier|currency|release"
    r"|updated?|decimals|comment|created|exported|generated|downloaded)\b.*"
)
_CURRENCY = r"\w{0,3}[$€£¥]|usd|eur|gbp|jpy|chf|cad|aud|cny|inr|lcu"
UNIT = re.compile(
    r"(?:index|base|indice)?[ ,:(]*(?:[a-z]{3} )?\d[\dQM /:-]*= *1(?:00)?\b.*|(?:in )?[(\[][^)\]]*[)\]]"
    r"|(?:in )?(?:%|per ?cent(?:age)?|prozent)(?: p\.? ?a\.?| per annum)?|(?:not )?seasonally adjusted"
    rf"|(?:in |(?:{_CURRENCY}),? ?)?(?:'000s?|(?:thousand|million|billion|trillion)s?|bn|mn|mio|mrd)\b.*"
    r"|\w{0,3}[$€£¥] ?[mbk]?",
    re.IGNORECASE,
)
#: Units that are names in other tables.
MAYBE_UNIT = re.compile(
    rf"index(?: numbers?| points)?|number|persons|units|tonnes|points|ratio|n?sa|saar|dollars|euros?|{_CURRENCY}"
)
TOTAL = re.compile(
    r".*\b(?:totals?|totale|totaal|subtotal|sum|summe|insgesamt|gesamt|average|avg|mean|moyenne|durchschnitt|media"
    r"|annual|change|ytd)\b.*"
)
#: Half-years and runs of years, which tables print among their months.
SPAN = re.compile(r".*\b(?:half ?\d|[hs] ?0?[123]|\d{4}[hs]\d|\d{4} (?:to )?(?:\d\d){1,2})")
MISSING = re.compile(
    r"[-–—−.…:/_*?x ]*|: ?[a-z@]{1,3}|#[\w/!?]+"
    r"|[(\[<]?(?:n\.?[/ ]?[adcv]\.?|nan|nat|null|none|nil|missing|[a-z])[)\]>]?",
    re.IGNORECASE,
)


@lru_cache(maxsize=4096)
def _words(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", folded(text)))


def says(pattern: re.Pattern[str], text: str) -> bool:
    """Whether a heading matches, whatever its case, accents and punctuation."""
    return bool(pattern.fullmatch(_words(text[:80])))
