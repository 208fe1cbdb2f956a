"""What the page says where the visitor's model is not the Answer's."""

import numpy as np
import pytest

from core.data.align import assemble
from core.data.selection import Pick, Selection
from core.examples import EXAMPLES
from core.reports.error_correction import ErrorCorrectionReport as Report
from scripts import correction_accuracy as study
from tests.verdict.test_consistency import simulated


@pytest.fixture(autouse=True)
def _fewer_lookalikes(monkeypatch):
    monkeypatch.setattr("core.reports.base.lookalikes_for", lambda frame: 59)


def told(report):
    blocks = (getattr(block, "text", block) for block in report.sections()["Gap and adjustment"]())
    return " ".join([report.finding(), *(block for block in blocks if isinstance(block, str))])


def test_an_example_opens_on_the_model_of_the_answer_and_a_plain_call_as_released():
    data = assemble(EXAMPLES["term-spread"].selection)
    report = Report(data, {}, example="term-spread")
    assert (report.values["outliers"], report.result.bootstrap) == ("auto", 399)
    assert report.verdict().equation in told(report) and "The Answer gives" not in told(report)
    assert (Report(data, {}).values["outliers"], Report(data, {}).result.bootstrap) == ("keep", 0)


def test_kept_outliers_and_a_theory_each_explain_their_half_life():
    z = study.tied(np.random.default_rng(0), 0.6)
    z[100, 0] += 40
    report = Report(simulated(z), {})
    assert "1995Q1 is far out of line" in told(report) and "The Answer gives" in told(report)
    mended = Report(report.data, report.remedies()["Neutralise the outliers"], memo=report._memo)
    assert "1995Q1 is neutralised" in told(mended) and "The Answer gives" not in told(mended)
    theory = Report(report.data, mended.values | {"beta": "1.5"}, memo=report._memo)
    assert "If it held" in told(theory) and "the theory fixes" in told(theory)


def test_dummies_that_reveal_a_tie_are_an_if_with_a_reason():
    z = study.tied(np.random.default_rng(1), 0.5)
    z[60:, 0] += 30
    z[120:, 0] -= 70
    z[180:, 0] += 45
    plain = Report(simulated(z), {})
    report = Report(plain.data, {"dummies": "step:1985Q1, step:2000Q1, step:2015Q1"}, memo=plain._memo)
    assert not plain.shows_gap and "If it is right, a gap closes" in told(report) and "has no dummies" in told(report)


def test_a_hurried_report_runs_no_bootstrap():
    report = Report(simulated(study.walks(np.random.default_rng(0))), {"bootstrap": "yes"})
    report.hurried = True
    assert "a bootstrap is checking" in told(report) and not report._system.tests._known


def test_smooth_series_get_a_remedy():
    rng, selection = np.random.default_rng(0), Selection((Pick("a"), Pick("b")))
    (lower,) = Report.advise(selection, simulated(study.interpolated(rng)))
    assert lower.fields == {"frequency": "annual"}
    changes = Report.advise(selection, simulated(study.walks(rng, 200).cumsum(axis=0)))[-1]
    assert "I(2)" in changes.sentence and [pick.transform for pick in changes.picks] == ["diff", "diff"]


def test_a_model_that_misses_the_tie_has_no_half_life_until_a_theory_is_imposed(monkeypatch):
    monkeypatch.setattr("core.judgement._gap._WIDER", 0)
    report = Report(simulated(study.tied(np.random.default_rng(0), 0.5)), {})
    assert "misses it" in report.finding() and not report.shows_gap and not report.remedies()
    assert "If it holds, a gap closes" in Report(report.data, {"beta": "1"}, memo=report._memo).finding()
