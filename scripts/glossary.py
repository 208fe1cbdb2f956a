"""Write docs/glossary.md from core/glossary.py: python -m scripts.glossary"""

from pathlib import Path

from core import glossary

PAGE = Path(__file__).resolve().parents[1] / "docs" / "glossary.md"


def text() -> str:
    return (
        "# Glossary\n\n"
        "The dashboard underlines each of these terms where it first appears on a page. Point at it, tap it or reach\n"
        "it with the Tab key to read its meaning. `python -m scripts.glossary` writes this page from\n"
        "`core/glossary.py`.\n\n"
        f"{glossary.markdown()}\n"
    )


if __name__ == "__main__":
    PAGE.write_text(text(), encoding="utf-8")
