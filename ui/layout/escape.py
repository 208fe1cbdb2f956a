"""Keeping text plain where Streamlit reads Markdown."""

import re

# A widget's label reaches screen readers with its backslashes, so only marks that Markdown could act on get one.
_MARKUP = re.compile(
    r"""[\\`*\[\]$~|#@]
    | [<>&:](?!\ )
    | (?<![^\W_])_ | _(?![^\W_])  # Inside a word it is no emphasis.
    | ^[-+>=:]""",
    re.VERBOSE,
)
_LIST_NUMBER = re.compile(r"^\d+(?=[.)](?: |$))")
# Streamlit finds emoji codes, arrows, dashes and bare links after it has removed backslashes.
_SHORTCUTS = re.compile(r":(?=\S)|(?<=www)(?=\.)|@|-(?=[->])|<(?=[-=])|[>~](?==)", re.IGNORECASE)
_WORD_JOINER = "\u2060"


def plain(text: object) -> str:
    """Markdown that shows `text` letter for letter."""
    unbroken = _SHORTCUTS.sub(lambda match: match[0] + _WORD_JOINER, " ".join(str(text).split()))
    escaped = _MARKUP.sub(lambda match: "\\" + match[0], unbroken)
    return _LIST_NUMBER.sub(lambda match: match[0] + "\\", escaped)
