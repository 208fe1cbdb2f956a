"""Any text as ASCII that pdflatex sets without a font package, and how wide it will be."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

#: A word wider than this many ems may break across lines.
LONGEST_WORD = 9.0


class _Sign(NamedTuple):
    source: str
    ems: float
    transliterated: bool = False


def _commands(pairs: str, form: str, ems: float) -> dict[str, _Sign]:
    """Each word of `pairs` is a character followed by the name of its command."""
    return {pair[0]: _Sign(form % pair[1:], ems) for pair in pairs.split()}


#: Upper bounds on the widths of Computer Modern Roman's characters, with kerning. Any other ASCII is at most 0.79 ems.
_EMS = {
    sign: ems
    for ems, signs in {
        0.28: "il.,:;!'`[]|",
        0.34: " j-",
        0.40: "frst()I",
        0.45: "cez",
        0.50: '0123456789/*$?"{}\\^~',
        0.53: "agokqvxy",
        0.56: "dhnuJS_",
        0.59: "bp",
        0.84: "mw#%",
        1.03: "MW",
    }.items()
    for sign in signs
}
_ESCAPED = {
    **{sign: "\\" + sign for sign in "&%$#_{}"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "|": r"\textbar{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "[": "{[}", "]": "{]}", "*": "{*}", '"': "''", "`": "{}`"},
}
_GREEK = (
    "αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa λlambda μmu µmu νnu ξxi "
    "πpi ρrho σsigma ςvarsigma τtau υupsilon φphi ϕphi χchi ψpsi ωomega"
)
_MATH = (
    "ΓGamma ΔDelta ∆Delta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega ×times ÷div ±pm ≤le ≥ge ≠ne ≈approx "
    "∪cup ∩cap ∈in ∅emptyset √surd ∂partial ∫smallint ⊗otimes ⊥perp ✓surd ✗times †dagger ‡ddagger •bullet"
)
#: A space at which no line breaks, so that "q = 12" stays whole.
_TIE = "\u00a0"
_SIGNS = {
    _TIE: _Sign("~", 0.34),
    **{chr(code): _Sign(_ESCAPED.get(chr(code), chr(code)), _EMS.get(chr(code), 0.79)) for code in range(32, 127)},
    **_commands(_GREEK, r"$\%s$", 0.7),
    **_commands(_MATH, r"$\%s$", 0.84),
    **_commands("∞infty →to ←leftarrow ↔leftrightarrow ⇒Rightarrow", r"$\%s$", 1.0),
    **_commands("łl ßss øo ıi §S £pounds €texteuro ¥textyen", r"\%s{}", 0.77),
    **_commands("ŁL ØO æae ÆAE œoe ŒOE …dots", r"\%s{}", 1.34),
    **{"−": _Sign("$-$", 0.78), "′": _Sign("$'$", 0.3), "‖": _Sign(r"$\|$", 0.5), "·": _Sign(r"$\cdot$", 0.28)},
    **{"–": _Sign(r"\textendash{}", 0.5), "—": _Sign(r"\textemdash{}", 1.0), "°": _Sign(r"$^\circ$", 0.5)},
    **{"“": _Sign("{}``", 0.5), "”": _Sign("''", 0.5), "‘": _Sign("{}`", 0.28), "’": _Sign("'", 0.28)},
    # Greek has no command for a letter that looks Latin.
    **{greek: _Sign(latin, 0.92) for greek, latin in zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX", strict=True)},
    "ο": _Sign("$o$", 0.5),
}
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327", "`'^~=u.\"rHvdc", strict=True)
)
_MATH_ACCENTS = {"\u0301": "acute", "\u0302": "hat", "\u0303": "tilde", "\u0304": "bar", "\u0307": "dot"}
_RAISED = {"<super>": "textsuperscript", "<sub>": "textsubscript"}


def latex_text(value: str, *, breakable: bool = False) -> str:
    r"""Text as LaTeX source that prints it and runs nothing.

    Greek becomes mathematics, and accents become commands. Other scripts are transliterated, as pdflatex has no fonts
    for them.

    Parameters
    ----------
    value : str
        Any text.
    breakable : bool, default False
        Prepare it for a narrow column: lines may break inside very long words, but not around the sign in "q = 12".

    Examples
    --------
    >>> from longrunlab.core.export.tables import latex_text
    >>> print(latex_text("π, 5% of ВВП"))
    $\pi$, 5\% of VVP
    """
    words = []
    for word in _words(value):
        joint = r"\hspace{0pt}" if breakable and _ems(word) > LONGEST_WORD else ""
        words.append(joint.join(" " if sign.source == "~" and not breakable else sign.source for sign in word))
    # Two hyphens would become a dash.
    return re.sub("-(?=-)", "-{}", " ".join(words))


def word_widths(value: str) -> list[float]:
    """The most ems that each word takes."""
    return [_ems(word) for word in _words(value)]


def is_transliterated(value: str) -> bool:
    return not value.isascii() and any(sign.transliterated for word in _words(value) for sign in word)


def _ems(word: list[_Sign]) -> float:
    return sum(sign.ems for sign in word)


def _words(value: str) -> list[list[_Sign]]:
    value = re.sub(r"(?<![^\s(\[])-(?=[\d∞])", "−", " ".join(unicodedata.normalize("NFC", value).split()))
    value = re.sub(r"(?<!\S)(\S{1,3}) = (?=\S)", rf"\1{_TIE}={_TIE}", value)
    # A character goes with its accents.
    letters = (re.findall(".[\u0300-\u036f]*", word) for word in value.split(" "))
    return [[sign for letter in word for sign in _signs(letter)] for word in letters]


@lru_cache(maxsize=4096)
def _signs(letter: str) -> tuple[_Sign, ...]:
    if known := _known(letter):
        return (known,)
    category = unicodedata.category(letter[0])
    if category in ("Cc", "Cf", "Cs", "Mn"):
        return ()
    from anyascii import anyascii

    plain = anyascii(letter) or ("" if category.startswith("L") else f"[U+{ord(letter[0]):04X}]")
    return tuple(_SIGNS[sign]._replace(transliterated=True) for sign in plain if sign in _SIGNS)


def _known(letter: str) -> _Sign | None:
    if letter in _SIGNS:
        return _SIGNS[letter]
    base, *marks = list(unicodedata.normalize("NFD", letter))
    if base in _SIGNS:
        source, ems, _ = _SIGNS[base]
        # TeX cannot stack accents, so only the first is kept.
        if marks and source.startswith("$") and marks[0] in _MATH_ACCENTS:
            source = rf"$\{_MATH_ACCENTS[marks.pop(0)]}{{{source.strip('$')}}}$"
        elif marks and base.isascii() and base.isalpha() and marks[0] in _ACCENTS:
            source = rf"\{_ACCENTS[marks.pop(0)]}{{{source}}}"
        return _Sign(source, max(ems, 0.5), transliterated=bool(marks))
    kind, _, code = unicodedata.decomposition(base).partition(" ")
    if kind in _RAISED and " " not in code and (small := _SIGNS.get(chr(int(code, 16)))):
        return _Sign(rf"\{_RAISED[kind]}{{{small.source}}}", small.ems)
    return None
