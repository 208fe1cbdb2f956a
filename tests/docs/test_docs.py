"""The manual's examples run, and its links lead somewhere."""

import ast
import json
import re
import shlex
from pathlib import Path

import pandas as pd
import pytest

import core
from core.cli import main

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
NOTEBOOKS = sorted((ROOT / "docs").glob("*.ipynb"))


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


def code_cells(notebook):
    cells = json.loads(notebook.read_text(encoding="utf-8"))["cells"]
    return ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")], ids=lambda page: page.name)
def test_python_examples(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec("\n".join(blocks(page, "python")), {})
    assert capsys.readouterr().out.strip()


@pytest.mark.parametrize("notebook", NOTEBOOKS, ids=lambda notebook: notebook.name)
def test_notebooks(notebook, tmp_path, monkeypatch):
    """The code cells run in order, and a cell's last expression can be displayed as Jupyter would display it."""
    monkeypatch.chdir(tmp_path)
    names = {}
    assert code_cells(notebook)
    for number, source in enumerate(code_cells(notebook), 1):
        cell, where = ast.parse(source), f"{notebook.name}, code cell {number}"
        last = cell.body.pop() if cell.body and isinstance(cell.body[-1], ast.Expr) else None
        exec(compile(cell, where, "exec"), names)
        if last:
            shown = eval(compile(ast.Expression(last.value), where, "eval"), names)
            assert repr(shown)
            getattr(shown, "_repr_html_", str)()


@pytest.mark.parametrize("line", blocks(ROOT / "docs" / "reference.md", "console")[0].splitlines())
def test_command_line_examples(line, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    pd.DataFrame({"long": core.load("GS10"), "short": core.load("FEDFUNDS")}).to_csv("prices.csv")
    assert main(shlex.split(line)[1:]) == 0
    assert capsys.readouterr().out.strip()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_relative_links(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
