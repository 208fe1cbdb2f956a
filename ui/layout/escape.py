"""Keeping text plain where Streamlit reads Markdown."""

import re

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit finds emoji codes, arrows, dashes and bare links after it has removed backslashes.
_SHORTCUTS = re.compile(r":(?=\S)|(?<=www)(?=\.)|@|-(?=[->])|<(?=[-=])|[>~](?==)", re.IGNORECASE)
_WORD_JOINER = "\u2060"


def plain(text: object) -> str:
    """Markdown that shows `text` letter for letter."""
    unbroken = _SHORTCUTS.sub(lambda match: match[0] + _WORD_JOINER, " ".join(str(text).split()))
    return _PUNCTUATION.sub(lambda match: "\\" + match[0], unbroken)
