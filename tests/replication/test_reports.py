"""The method pages' examples use the recipes, and say why a key number is not the published one."""

import pytest

from core.data.align import assemble
from core.examples import EXAMPLES
from core.replication import scorecard
from core.reports import report_for


def numbers(example, **values):
    chosen = EXAMPLES[example]
    report = report_for(chosen.page)(assemble(chosen.selection), values, example=example)
    report.on_request = True
    return {number.label: number for number in report.numbers()}


@pytest.mark.parametrize(
    ("example", "values", "label", "item", "words"),
    [
        ("stocks", {}, "Residual's ADF", "Table 4, ACE, Residual: ADF", "dividend series"),
        ("stocks", {"method": "avas"}, "Its rank ADF", "Table 4, AVAS, Residual: Rank ADF", "dividend series"),
        ("gnp-m2", {}, "Its rank ADF", "Table 5, ACE, Residual: Rank ADF", "data revised"),
        ("real-gnp", {}, "θ as printed, on step two", "Real GNP, step two: θ as printed, K = 7", "paper's error"),
        ("real-gnp", {}, "Innovation variance", "Real GNP, step two: innovation variance", "data revised"),
        ("t-bill", {}, "CPI inflation per T-bill rate", "Inflation on the T-bill rate", "about"),
    ],
)
def test_a_key_number_is_the_scorecards(example, values, label, item, words):
    (row,) = (row for paper in scorecard.PAPERS for row in scorecard.rows(paper) if row.item == item)
    number = numbers(example, **values)[label]
    assert float(number.value) == pytest.approx(row.computed, rel=0.003)
    assert float(number.published) == row.published and words in number.why


def test_a_match_needs_no_reason_and_another_recipe_has_no_published_value():
    assert numbers("real-gnp")["Largest trend root"].beside == "published 0.979"
    for example, values in (
        ("real-gnp", {"drop_last": 0}),
        ("stocks", {"shapes": "free"}),
        ("stocks", {"ace_bass": 5}),
    ):
        assert not any(number.beside for number in numbers(example, **values).values())
