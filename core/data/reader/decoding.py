"""Bytes as text."""

import codecs
import re

from ..._inputs.parsing.months import MONTHS
from ..._inputs.parsing.options import OPTIONS, Reading
from ..._inputs.parsing.words import folded
from ...errors import DataError
from ...text import counted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
_MARKUP = re.compile(r"<(?:!doctype|!--|\?xml|html|head|body|table|meta|div|workbook)\b|mime-version:", re.IGNORECASE)
#: Each spells the sign for "year" in its own way, so dates tell them apart.
_EAST_ASIAN = ("gb18030", "cp932", "cp949", "cp950")
SAVE_AS = "Save the table as CSV or xlsx."


def decode(raw: bytes, reading: Reading) -> str:
    """Text with "\\n" for line ends. Anything that is no text table is refused."""
    encoding = reading.encoding or _declared(raw)
    try:
        text = raw.decode(encoding or "utf-8")
    except (LookupError, TypeError):
        raise DataError(f"encoding must name a text encoding such as utf-8 or cp1252, not {encoding!r}.") from None
    except ValueError:
        if encoding:
            raise DataError(
                f"The file is not valid {encoding} text. Choose another encoding, or save it again."
            ) from None
        text = raw.decode(errors="replace")
        stray = text.count("\ufffd")
        if len(text) - len(text.encode("ascii", "ignore")) > 6 * stray:
            reading.note(f"The text is UTF-8 but for {counted(stray, 'byte')}, shown as \ufffd. Check the names.")
        else:
            encoding = _legacy(raw)
            text = raw.decode(encoding, errors="replace")
            label = OPTIONS["encoding"][1][encoding]
            reading.note(f"The text is not UTF-8 and was read as {label}. If names look wrong, choose the encoding.")
    text = text.rstrip("\x00\x1a").replace("\r\n", "\n").replace("\r", "\n")
    for invisible in "\ufeff\u200b\u200e\u200f":
        text = text.replace(invisible, "")
    if 0 < text.count("\x00") < len(text) / 50:  # fixed-width exports pad their fields with zero bytes
        text = re.sub(r'\x00++(?=[,;\t\n" ])', "", text)
    start = text[:4096].lstrip()
    if "\x00" in text or len(_CONTROL.findall(start)) > 2:
        raise DataError(f"The file is binary or damaged, not a table. {SAVE_AS}")
    if _MARKUP.match(start):
        raise DataError(_markup(text))
    if re.match(r'\{\s*["\\]|\[\s*[\[{]', start):
        raise DataError(f"The file is JSON or rich text, not a table. {SAVE_AS}")
    if not text or text.isspace():
        raise DataError("The file is empty. Choose another file.")
    return text


def _markup(text: str) -> str:
    """What to say of XML or HTML. Many sites serve a good table in these forms under the name .xls."""
    start = text[:100_000].lower()
    resave = "which cannot be read even if it is named .xls. Open it in a spreadsheet and save it as xlsx or CSV."
    if "<html" not in start and "<workbook" in start:
        return f"The file is an XML spreadsheet (Excel 2003), {resave}"
    if "<table" in start and start.count("<td") > 5:
        return f"The file is a web page (HTML) with a table in it, {resave}"
    if not re.search("<(?:!doctype html|html|head|body|div|table|error)\\b", start):
        return "The file is XML, which is read only as a gretl data file. Download the table as CSV or xlsx instead."
    return f"The file is a web page, not a table; a download may have failed. {SAVE_AS}"


def _declared(raw: bytes) -> str | None:
    """The encoding that a byte-order mark shows, or the zero bytes of UTF-16."""
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return encoding
    even, odd = raw[:2000:2], raw[1:2000:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > 0.6 * len(zeros) and letters.count(0) < 0.1 * len(letters):
            return encoding
    return None


def _legacy(raw: bytes) -> str:
    """Accents stand alone among plain letters; whole words of high bytes are another script."""
    sample = b"\n".join(line for line in raw[:200_000].splitlines() if not line.isascii())[:20_000]
    for encoding in _EAST_ASIAN:
        if re.search(r"\d\d ?[年년][ 第]?(?:[\d一二三四十,;\t\"]|$)", sample.decode(encoding, "replace"), re.MULTILINE):
            return encoding
    # Each word counts once, or one that stands in every row would decide.
    runs = set(re.findall(rb"[\x80-\xff]+", sample))
    if sum(len(run) for run in runs if len(run) > 2) <= sum(map(len, runs)) / 3:
        return max(("cp1252", "cp1250", "cp1254"), key=lambda encoding: _count_months(sample, encoding))
    from charset_normalizer import from_bytes

    # Chinese passes for Korean, but for the Chinese signs that are then strewn among its syllables.
    korean = [] if re.search("[一-鿿]", sample.decode("cp949", "replace")) else ["cp949"]
    best = from_bytes(sample, cp_isolation=["cp932", "cp1251", "gb18030", "cp1253", *korean]).best()
    return best.encoding if best else "cp1252"


def _count_months(sample: bytes, encoding: str) -> int:
    words = {word for word in re.findall(r"[^\W\d]+", sample.decode(encoding, "replace")) if not word.isascii()}
    return sum(folded(word) in MONTHS for word in words)
