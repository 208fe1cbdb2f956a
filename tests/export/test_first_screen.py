"""What the papers' pages say first."""

import re

import pytest

from core.data.align import assemble
from core.data.selection import Pick, Selection
from core.examples import EXAMPLES
from core.registry import METHODS
from core.reports import report_for

PAPERS = [key for key, example in EXAMPLES.items() if example.page in METHODS and METHODS[example.page].paper]


def report_on(example, **values):
    return report_for(EXAMPLES[example].page)(assemble(EXAMPLES[example].selection), values, example=example)


@pytest.mark.parametrize("example", PAPERS)
def test_a_finding_has_at_most_two_sentences(example):
    assert len(re.findall(r"\.(?: [A-Z]|$)", report_on(example, replications=99).finding())) <= 2


def test_the_finding_says_why_dols_disagrees():
    assert "DOLS rejects it, but" in report_on("corporations").finding()
    assert "DOLS" not in report_on("corporations", beta="2, 2, 2").finding()


@pytest.mark.parametrize(("window", "advised"), [(0, True), (30, False)])
def test_advice_on_the_supersmoother_needs_the_supersmoother(window, advised):
    rates = Selection((Pick("GS10"), Pick("TB3MS")), "1985", "2004", frequency="quarterly")
    report = report_for("transformed")(assemble(rates), {"window": window, "replications": 99})
    assert not report.run_bootstrap().rejects and not report.run_bootstrap().disagreement()
    said = " ".join(block for block in report.sections()["Transforms"]() if isinstance(block, str))
    assert ("supersmoother" in said) == advised
