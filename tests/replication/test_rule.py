"""The one rule, and that every row obeys it."""

from decimal import Decimal
from pathlib import Path

import pytest

from core.figures.scorecard import agreement_figure, status_figure
from core.links import Link
from core.replication import scorecard
from core.replication.rows import compare
from core.replication.rule import judge
from core.replication.why import why

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def rows():
    return [row for paper in scorecard.PAPERS for row in scorecard.rows(paper)]


@pytest.mark.parametrize(
    ("printed", "ours", "more", "status"),
    [
        ("2.000", 2.02, {}, "matches"),
        ("2.000", 2.021, {}, "close"),
        ("2.000", 2.101, {}, "differs"),
        ("2.000", -2.0, {}, "differs"),
        ("0.00", -0.004, {}, "matches"),
        ("1.1e-4", 1.14e-4, {}, "matches"),
        ("1.1e-4", 1.24e-4, {}, "differs"),
        ("-0.12", -0.295, {}, "differs"),
        ("-0.12", -0.295, {"tolerance": (0.4, "why")}, "close"),
        ("2.000", 2.0, {"vintage": 9}, "matches"),
        ("2.000", 2.05, {"vintage": 2.01}, "data revised"),
        ("2.000", None, {"vintage": 2.01}, "data revised"),
        ("2.000", 3.0, {"vintage": 2.03}, "differs"),
        ("2.000", None, {}, "differs"),
        ("2.000", float("nan"), {}, "differs"),
        ("0.50", 0.534, {"error": 0.01}, "matches"),
        ("0.50", 0.536, {"error": 0.01, "tolerance": (0.05, "why")}, "close"),
        ("0.001", 1e-9, {"below": True}, "matches"),
        ("0.001", 0.001001, {"below": True}, "differs"),
    ],
)
def test_the_rule(printed, ours, more, status):
    assert judge(printed, ours, **more)[0] == status


def test_saying_that_the_data_were_revised_does_not_make_it_so():
    assert compare("Paper", "Item", "1.00", 2.0, Link("home"), revised="Revised.").status == "differs"


def test_every_empirical_status_follows_from_the_rows_own_numbers():
    for key, module in scorecard.PAPERS.items():
        rows = [row for row in scorecard.rows(key) if not row.simulated]
        for row, found in zip(rows, module.measure(), strict=True):
            digit = 10.0 ** Decimal(found.printed).as_tuple().exponent
            ours, old = (abs(v - row.published) if v is not None else 1e9 for v in (row.computed, row.vintage))
            width = max(0.01 * abs(row.published), digit / 2)
            if found.below:
                assert row.computed < row.published and row.status == "matches"
            elif min(ours, old) <= width:
                assert row.status == ("matches" if ours <= width else "data revised")
            else:
                assert row.status == ("close" if ours <= 0.05 * abs(row.published) else "differs")


def test_at_least_108_of_the_168_empirical_numbers_match(rows):
    counts = scorecard.counts(row for row in rows if not row.simulated)
    assert counts.total == 168 and counts.matches + counts.revised >= 108
    assert scorecard.counts(rows).total == len(rows)


def test_the_manual_and_the_readme_give_the_computed_counts(rows):
    manual, readme = (
        " ".join((ROOT / name).read_text("utf-8").split()) for name in ("docs/replication.md", "README.md")
    )
    for sentence in scorecard.headline(rows):
        assert sentence in manual
    count = scorecard.counts(row for row in rows if not row.simulated)
    assert (
        f"{count.total} empirical numbers, {count.matches + count.revised} match ({count.revised} only on older data, "
        f"and {count.inferred} by an inferred recipe), {count.close} are close and {count.differs} differ."
    ) in readme
    for simulated in (False, True):
        for paper, counts in scorecard.tally(row for row in rows if row.simulated == simulated).iterrows():
            kind = "Simulated" if simulated else "Empirical"
            assert f"| {paper} | {kind} | {' | '.join(map(str, counts))} |" in manual


def test_rows_that_rest_on_a_guess_are_marked(rows):
    assert all(row.inferred for row in rows if row.paper.startswith("Aoki") or "ACE" in row.item)
    assert not any(row.inferred for row in rows if row.item.startswith("Table 3"))


def test_the_few_words_follow_the_rows_status():
    for key, module in scorecard.PAPERS.items():
        measured = [found for found in module.measure() if not found.below]
        rows = {row.item: row for row in scorecard.rows(key)}
        names = [(found.link.example, found.printed) for found in measured]
        for found, name in zip(measured, names, strict=True):
            if names.count(name) == 1:
                words, status = why(*name, found.value), rows[found.item].status
                assert (words == "", words.startswith("data revised")) == (
                    status == "matches",
                    status == "data revised",
                )
    assert why("real-gnp", "0.0554", 0.24) == "probably the paper's error"
    assert why("gnp-m2", "-5.00", -5.12) == "data revised; −4.989 on the old data"
    assert why("real-gnp", "", 0.24) == ""


def test_the_figures_show_the_rows(rows):
    empirical = [row for row in rows if not row.simulated]
    tally = scorecard.tally(empirical)
    bars = status_figure(tally, "Title").data
    assert [[int(text or 0) for text in bar["text"]] for bar in bars] == tally.iloc[:, :4].T.to_numpy().tolist()
    assert sum(bar["x"] for bar in bars) == pytest.approx(100)
    _, *groups = agreement_figure(scorecard.table(empirical), "Title").data
    assert sum(len(group["x"]) for group in groups) == sum(row.computed is not None for row in empirical)
    assert groups[0]["y"] == pytest.approx(groups[0]["x"], abs=0.5)
