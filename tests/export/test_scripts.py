"""An exported script gives every number of its page's headline, and copes where the page does."""

import ast
import csv
import html
import io
import os
import re
import subprocess
import sys
import zipfile
from contextlib import redirect_stdout
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from core import read_table
from core.data.align import assemble
from core.data.catalog import Catalog
from core.data.selection import Pick, Selection
from core.errors import DataError
from core.examples import EXAMPLES
from core.export import document, script, tables
from core.export.values import jsonable
from core.registry import METHODS
from core.reports import report_for
from tests.hostile_names import hostile_report

NUMBER = re.compile(r"(?<![\w.])([<>]\s?)?(-?\d+(?:,\d{3})*(?:\.(\d+))?)(?:e([-+]?\d+))?(%?)(?![\w])")
RATES = Selection((Pick("GS10"), Pick("TB3MS")), "1985", "2004", frequency="quarterly")


def numbers_in(text):
    """Each number with the half-width of its last digit, and "<" or ">" if it is a bound."""
    for bound, digits, decimals, power, percent in NUMBER.findall(text.replace("−", "-")):
        scale = 10.0 ** (int(power or 0) - 2 * bool(percent))
        yield float(digits.replace(",", "")) * scale, 0.5001 * 10.0 ** -len(decimals) * scale, bound.strip()


def missing(headline, printed):
    """The headline's numbers to which no printed one rounds. A bound is also met by a p-value within it."""
    ours = [value for value, _, _ in numbers_in(printed)]
    ours += [float(text) for text in re.findall(r"(-?[\d.]*\d)%", printed)]
    return [
        value
        for value, half, bound in numbers_in(headline)
        if not any(abs(other - value) <= half or (bound == "<" and 0 <= other < value) for other in ours)
    ]


def headline(report):
    text = " ; ".join([report.finding(), *(f"{number.label} ; {number.value}" for number in report.numbers())])
    for name in sorted(report.frame.columns, key=len, reverse=True):
        text = text.replace(name, "x")
    # A test's size and an interval's level are settings, not results.
    return re.sub(r"at 5%|9[05]% (?=interval|range)", "", text)


def floats_in(value):
    if isinstance(value, dict | list):
        for member in value.values() if isinstance(value, dict) else value:
            yield from floats_in(member)
    elif isinstance(value, int | float):
        yield value


def run(report, folder, names=None):
    """What the script prints, with the message that it ends on, if any. `names` receives its variables."""
    zipfile.ZipFile(io.BytesIO(script.to_bundle(report))).extractall(folder)
    names = {} if names is None else names
    names["__file__"] = str(folder / "reproduce.py")
    with redirect_stdout(io.StringIO()) as out:
        try:
            exec((folder / "reproduce.py").read_text(encoding="utf-8"), names)
        except SystemExit as end:
            print(end)
    return out.getvalue()


def report_on(page, selection, values=(), example=""):
    kind, data = report_for(page), assemble(selection)
    quick = {"replications": 99} if "replications" in kind.fitted_settings(data.frame) else {}
    return kind(data, quick | dict(values), example=example)


def test_the_comparison_notices_a_missing_number():
    assert missing("p = 0.003, at 5%, from −1.25 to 1,200", "0.0031 0.05 -1.2549 1200.2") == []
    assert missing("p = 0.003, p < 0.001, 1.25", "0.0036 1.2 -1.25") == [0.003, 0.001, 1.25]


@pytest.mark.parametrize("page", METHODS)
@pytest.mark.parametrize("data", ["example", "hostile"])
def test_the_script_gives_each_number_of_the_headline(page, data, tmp_path):
    example = next(iter(report_for(page).examples()), "")
    if data == "hostile":
        report = hostile_report(page)
    else:
        report = report_on(page, EXAMPLES[example].selection if example else RATES, example=example)
    printed = run(report, tmp_path)
    assert "No result." not in printed and "1" not in printed.splitlines()
    assert list(numbers_in(headline(report))) and missing(headline(report), printed) == [], headline(report)
    # A line of statistics at full precision must equal the JSON's.
    results = np.array(list(floats_in(jsonable(report.results()))))
    for line in re.findall(r"^Statistics: (.*)", printed, re.MULTILINE):
        assert all(np.isclose(value, results, rtol=1e-10, atol=0).any() for value in floats_in(ast.literal_eval(line)))


@pytest.mark.parametrize(
    ("page", "values", "count"),
    [
        ("lfst", {"beta": "estimate", "q": 20, "level": 0.9}, 2),
        ("lfst", {"errors": "adaptive"}, 2),
        ("lfst", {}, 1),
        ("cotrend", {"level": 0.9, "trend": "ct", "seed": 3, "h": "1, -1"}, 2),
        ("statespace", {}, 1),
        ("statespace", {"focus": 2, "standardise": "yes"}, 2),
        ("transformed", {"method": "avas", "window": 30, "lags": 1, "seed": 2}, 2),
    ],
)
def test_the_script_follows_the_settings(page, values, count, tmp_path):
    report = report_on(page, replace(RATES, picks=RATES.picks[:count]), values)
    assert missing(headline(report), run(report, tmp_path)) == [], headline(report)


def test_the_script_runs_by_itself_with_output_redirected_on_windows(tmp_path):
    report = hostile_report("cotrend")
    printed, env = run(report, tmp_path), os.environ | {"PYTHONIOENCODING": "cp1252"}
    out = subprocess.run([sys.executable, "reproduce.py"], cwd=tmp_path, env=env, capture_output=True, encoding="utf-8")
    assert (out.returncode, out.stdout) == (0, printed), out.stderr


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"missing": ("1990-03|GS10",), "gaps": "interpolate"}, "1990-03"),
        ({"picks": (Pick("file:shop.csv#sales"), Pick("GS10")), "seasons": "remove"}, "seasonal pattern"),
        ({"picks": (Pick("GS10"), Pick("UNRATE")), "snapshot": "2026-10", "end": "2025"}, "2026-10"),
        ({"picks": (Pick.parse("GS10 - TB3MS"), Pick("UNRATE"))}, "3-month T-bill rate"),
    ],
)
def test_the_script_has_the_data_to_the_last_bit_and_says_what_was_done(changes, said, tmp_path):
    sales = np.random.default_rng(0).standard_normal(80).cumsum() + np.tile([0, 3, 1, 9], 20)
    shop = tables.tidy_csv(pd.DataFrame({"sales": sales}, pd.period_range("1985Q1", periods=80, freq="Q")))
    data = assemble(replace(RATES, **changes), Catalog(files={"shop.csv": read_table(shop.encode())}).resolve)
    report, names = report_for("cotrend")(data, {}), {}
    assert said in run(report, tmp_path, names)
    pd.testing.assert_frame_equal(names["data"], report.frame, check_exact=True, check_names=False)


def test_the_coefficients_are_saved_as_numbers_at_full_precision():
    report = report_on("lfst", RATES)
    first, second = (
        list(csv.DictReader(io.StringIO(tables.to_csv(table.exact)))) for table in report.sections()["Coefficients"]()
    )
    fit = report._dols()
    assert [float(row["Value"]) for row in first] == [fit.params.iloc[0], fit.wald([1]).stat, report.test.stat]
    assert float(first[0]["Standard error"]) == fit.std_errors.iloc[0]
    assert float(first[2]["p-value"]) == report.test.pvalue
    ends = [(float(row["Lower"]), float(row["Upper"])) for row in second if row["Set"].startswith("LFST")]
    assert ends == list(report.region.intervals(1))


@pytest.mark.parametrize(
    ("page", "values", "reason"),
    [
        ("cotrend", {"h": "1, 2, 3"}, "H"),
        ("cotrend", {"h": "0, 0"}, "H"),
        ("cotrend", {"h": "1, \"); print('x"}, "H"),
        ("lfst", {"i2": "7"}, "i2"),
        ("lfst", {"constraints": "b9 = 1"}, "b9"),
    ],
)
def test_the_script_goes_on_where_the_page_does(page, values, reason, tmp_path):
    report = report_on(page, RATES, values)
    printed = run(report, tmp_path)
    assert missing(headline(report), printed) == []
    assert reason in printed.partition("Left out")[2]


def test_a_sample_too_short_for_dols(tmp_path):
    short = Selection(RATES.picks, "1985", "1994", frequency="quarterly")
    report = report_on("lfst", short, {"leads": 12, "lags": 12})
    assert "Left out: DOLS" in run(report, tmp_path)


def test_exports_give_the_reason_where_there_is_no_headline(tmp_path):
    report = report_on("lfst", RATES, {"beta": "1, 2, 3, 4"})
    with pytest.raises(DataError) as caught:
        report.finding()
    assert str(caught.value) in run(report, tmp_path)
    assert html.escape(str(caught.value)) in document.to_html(report)
