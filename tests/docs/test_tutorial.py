"""The tutorial shows what its code prints, and its notebook is the same analysis."""

import json
import re

from scripts.tutorial import DOCS, notebook


def test_the_output_shown_is_the_output_printed(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"^```(\w+)\n(.*?)^```", (DOCS / "tutorial.md").read_text(encoding="utf-8"), re.M | re.S)
    exec("\n".join(source for language, source in blocks if language == "python"), {})
    assert capsys.readouterr().out.split() == " ".join(text for language, text in blocks if language == "text").split()
    assert (tmp_path / "gap.png").read_bytes().startswith(b"\x89PNG")


def test_the_notebook_is_up_to_date():
    assert json.loads((DOCS / "tutorial.ipynb").read_text(encoding="utf-8")) == notebook()
