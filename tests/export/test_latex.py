"""Every table compiles with pdflatex and fits a page of the article class."""

import os
import re
import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest

from core.data.align import assemble
from core.examples import EXAMPLES
from core.export import document, tables
from core.export.latex_text import word_widths
from core.lowfreq.bounds import PANELS, stored_bounds
from core.registry import METHODS
from core.replication import bounds, hallman_tables, mueller_watson, scorecard
from core.reports import bounds as why_lfst
from core.reports import report_for
from core.reports.blocks import Table, guarded

NAMES = [
    "π",
    "β̂₁ × R² ≤ −0.5",
    "Πληθωρισμός",
    "ВВП России",
    "国内生产总值",
    "물가 📈👩‍👩‍👧",
    "الناتج",
    "Łódź Müller Việt € £ ¥",
    "[a]_b & 5% #1 $x$ ~^|<>*{",
    r"\input{x}\end{document}",
    '--- !` ?` "q" ^^M\n\nline\x00\x7f\U000f0000',
    "W" * 90,
    "a long name " * 15,
]


def example_tables():
    """Each section's tables, for every example of every method. A method without examples borrows one."""
    for page in METHODS:
        kind = report_for(page)
        for key in kind.examples() or ["term-spread"]:
            data = assemble(EXAMPLES[key].selection)
            specs = kind.fitted_settings(data.frame, key)
            fewest = {name: specs[name].fit(1) for name in ("replications", "windows") if name in specs}
            report = kind(data, fewest, example=key)
            for section in report.sections().values():
                yield from guarded(section)
            yield from document.provenance(report)


def paper_tables():
    yield from why_lfst.blocks(stored_bounds(7, 0.9))
    yield from (Table(title, bounds.table(panel)) for panel, title in PANELS.items())
    yield Table("Larger differences", bounds.differences())
    for make in (mueller_watson.table3, mueller_watson.table4, mueller_watson.table5):
        yield Table(make.__name__, make())
    for number, title in hallman_tables.TITLES.items():
        yield Table(title, hallman_tables.beside_published(hallman_tables.stored_tables(), number))
    rows = [row for paper in scorecard.PAPERS for row in scorecard.rows(paper)]
    yield Table("Tally", scorecard.tally(rows))
    yield Table("Scorecard", scorecard.table(rows))
    yield Table("Findings", scorecard.findings_table("bierens"))


def awkward_tables():
    rng = np.random.default_rng(0)
    yield Table(" ".join(NAMES), pd.DataFrame(rng.standard_normal((len(NAMES),) * 2), NAMES, NAMES))
    yield Table("Text", pd.DataFrame(dict.fromkeys(NAMES[:4], NAMES)))
    yield Table("Wide", pd.DataFrame(1e-7 * rng.standard_normal((3, 40))))
    yield Table("Many labels", pd.DataFrame({"x": [np.inf]}, pd.MultiIndex.from_tuples([["W" * 30] * 6])))
    yield Table("", pd.DataFrame({"x": []}))
    yield Table("Nothing", pd.DataFrame())
    for rows in range(26, 32):
        yield Table("About a page", pd.DataFrame({"x": range(rows)}))
    known = [chr(code) for code in [*range(0x2C00), *range(0x2C00, 0xD800, 97), *range(0xE000, 0x20000, 97)]]
    yield Table("Signs", pd.DataFrame({"x": ["".join(known[i : i + 60]) for i in range(0, len(known), 60)]}))


@pytest.fixture
def pdflatex(tmp_path):
    """Compile a body with booktabs, array and longtable, and give the log."""
    if not shutil.which("pdflatex") and os.environ.get("CI") != "true":
        pytest.skip("pdflatex is not installed")

    def run(body, points=10):
        head = rf"\documentclass[{points}pt]{{article}}\usepackage{{booktabs, array, longtable}}\begin{{document}}"
        (tmp_path / "tables.tex").write_text(f"{head}\n{body}\n\\end{{document}}", encoding="ascii")
        command = ["pdflatex", "-interaction=batchmode", "-halt-on-error", "-no-shell-escape", "tables.tex"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, timeout=300)
        log = (tmp_path / "tables.log").read_text(encoding="latin-1")
        assert done.returncode == 0, log[-1500:]
        return log

    return run


def sources(blocks):
    return list(dict.fromkeys(tables.to_latex(each.frame, each.title) for each in blocks if isinstance(each, Table)))


def misfits(log):
    return re.findall(r"^.*(?:Overfull|Float too large|Missing character|invalid in math).*", log, re.MULTILINE)


@pytest.mark.exhaustive
def test_every_table_compiles_and_fits(pdflatex):
    found = sources([*example_tables(), *paper_tables()])
    assert len(found) > 60
    assert misfits(pdflatex("\\clearpage\n".join(found))) == []
    for source in found:
        named = re.match(r"% Needs \\usepackage\{(.*)\}\n", source)[1].split(", ")
        signs = {"booktabs": r"\toprule", "array": r"\arraybackslash", "longtable": "{longtable}\n"}
        assert named == [package for package, sign in signs.items() if sign in source.partition("\n")[2]]


def test_awkward_tables_fit_the_largest_class(pdflatex):
    assert misfits(pdflatex("\\clearpage\n".join(sources(awkward_tables())), points=12)) == []


def test_no_character_is_wider_than_assumed(pdflatex):
    signs = [sign for sign in map(chr, range(33, 0x2800)) if any(word_widths(sign))]
    measure = r"\setbox0\hbox{{{}}}\typeout{{width \the\wd0}}"
    log = pdflatex("\n".join(measure.format(tables.latex_text(sign)) for sign in signs))
    widths = map(float, re.findall(r"^width (.*)pt", log, re.MULTILINE))
    assert [sign for sign, width in zip(signs, widths, strict=True) if width > 10.1 * sum(word_widths(sign))] == []


def test_panels_keep_every_cell_and_repeat_the_labels():
    frame = pd.DataFrame(np.arange(1000, 1090).reshape(3, 30), ["first", "second", "third"])
    source = tables.to_latex(frame)
    assert source.count("second &") == source.count(r"\begin{tabular}") > 1
    assert [source.count(f"& {value} ") for value in frame.to_numpy().ravel()] == [1] * 90


def test_panels_number_rows_that_have_no_names():
    source = tables.to_latex(pd.DataFrame(np.full((2, 30), 1000)))
    assert source.count("Row &") == source.count("\n2 & 1000") == source.count(r"\begin{tabular}") > 1


@pytest.mark.parametrize(
    ("text", "source"),
    [
        ("a_b & 5% $x$", r"a\_b \& 5\% \$x\$"),
        (r"<b>\input{x}", r"\textless{}b\textgreater{}\textbackslash{}input\{x\}"),
        ("θ_1 β̂₁", r"$\theta$\_1 $\hat{\beta}$\textsubscript{1}"),
        ("Müller ВВП 물가", r"M\"{u}ller VVP MulGa"),
        ("(-0.5, 1959-01) a--b", "($-$0.5, 1959-01) a-{}-b"),
    ],
)
def test_text_stays_text(text, source):
    assert tables.latex_text(text) == source
    assert ("transliterated" in tables.to_latex(pd.DataFrame({text: [1]}))) == ("VVP" in source)
