"""Text in the one spelling by which its words are looked up."""

import unicodedata


def folded(text: str) -> str:
    """Lower case without accents."""
    if text.isascii():
        return text.lower()
    letters = (char for char in unicodedata.normalize("NFKD", text.lower()) if not unicodedata.combining(char))
    # Korean syllables come apart with the accents, and Turkish has a dotless i whose capital is the plain one.
    return unicodedata.normalize("NFC", "".join(letters)).replace("ı", "i")
