"""The Answer and the Error correction page tell one story, on real and on simulated series."""

import re

import numpy as np
import pandas as pd
import pytest

from core.data.align import Dataset, assemble
from core.data.selection import Pick, Selection
from core.data.source import Sourced
from core.reports import report_for
from core.reports.blocks import Caution, Note, guarded
from core.reports.memo import Memo
from scripts import verdict_accuracy as study

REAL = [
    "GS10 TB3MS",
    "FEDFUNDS TB3MS",
    "log:PCECC96 log:DPIC96 ..2007",
    "log:PCECC96 log:DPIC96 ..2019",
    "PCECC96 DPIC96 ..2007",
    "log:CPIAUCSL log:IPDNBS",
    "log:CPIAUCSL log:M2SL ..2019",
    "log:GDP log:M2SL",
    "log:GDPC1 log:PCECC96",
    "log:GDPC1 log:GNPC96",
    "log:PPIENG log:SP_DIVIDEND",
    "log:SP_PRICE log:SP_DIVIDEND",
    "TB3MS yoy:CPIAUCSL",
    "UNRATE GS10",
    "UNRATE log:GDPC1",
    "yoy:CPIAUCNS FEDFUNDS yoy:PPIENG ..1994",
    "GS10 TB3MS FEDFUNDS",
]
SIMULATED = {
    "a stationary series and a walk": lambda rng: np.hstack([study.noise(rng, 0.5), study.walks(rng, k=1)]),
    "walks": study.walks,
    "I(2)": lambda rng: study.walks(rng, drift=0.1).cumsum(axis=0),
    "a slow tie": lambda rng: study.tied(rng, 0.8),
    "a tie with drift": lambda rng: study.tied(rng, 0.6, n=124, drift=1),
    "a seasonal tie": lambda rng: study.tied(rng, 0.5) + study.seasons(rng, 4),
    "a tie in logs": lambda rng: np.exp(0.02 * study.tied(rng, 0.5, drift=0.5)),
    "a tie that shifts": lambda rng: study.tied(rng, 0.5) + np.where(study.TIME < 120, 0, [8, 0]),
    "a curved tie": lambda rng: study.tied(rng, 0.3, curve=study.s_shape),
}


def real(text):
    names, _, end = text.partition(" ..")
    return assemble(Selection(tuple(map(Pick.parse, names.split())), end=end, frequency="quarterly"))


def simulated(values):
    frame = pd.DataFrame(values, pd.period_range("1970Q1", periods=len(values), freq="Q")).add_prefix("s")
    return Dataset(frame, tuple(Sourced(frame[name], name, name, "", "Simulated", "") for name in frame), ("",) * 2)


def first_view(page, data, memo):
    """What a visitor who picked these series reads."""
    kind = report_for(page)
    fresh = {key: spec.fresh for key, spec in kind.fitted_settings(data.frame).items() if spec.fresh is not None}
    report = kind(data, fresh, memo=memo)
    blocks = guarded(next(iter(report.sections().values())))
    texts = [getattr(block, "text", block) for block in blocks if isinstance(block, str | Note | Caution)]
    return report, " ".join([report.finding(), *texts]), {number.label: number.value for number in report.numbers()}


def conflicts(data):
    memo = Memo(64)
    (answer, said, _), (model, told, numbers) = (
        first_view(page, data, memo) for page in ("compare", "error-correction")
    )
    verdict, tied = answer.verdict(), answer.verdict().answer == "together"
    if "drift apart" in said + told:
        yield "says that they drift apart"
    if any(
        each.drifts and re.search(f"{re.escape(each.name)} (may be|looks) stationary", said + told)
        for each in answer.profile
    ):
        yield "offers a drifting series as stationary"
    if all(each.drifts for each in answer.profile) and "stationary" in model.finding():
        yield "reads growing series as stationary"
    if not tied and (re.search("closes by half|narrowed by|mostly through", told) or "Half-life" in numbers):
        yield "a half-life or an adjuster without a tie"
    if tied and re.search("[Nn]o tie", told):
        yield "denies the tie"
    if verdict.shift and "No tie" in told:
        yield "denies the tie around a break"
    if verdict.shift and verdict.shift.kind == "level":
        (step,) = (changes for label, changes in model.remedies().items() if "break" in label)
        if "closes by half" not in type(model)(data, model.values | step, memo=memo).finding():
            yield "no half-life once the break is allowed for"
    if tied and verdict.needs_logs and "Take logs" not in told:
        yield "does not send a tie in logs to logs"
    if tied and verdict.model is None and ("closes by half" in told or "Half-life" in numbers):
        yield "a half-life that the Answer withholds"
    if verdict.model is not None and not verdict.needs_logs:
        if not verdict.half_life_in_words.startswith(numbers["Half-life"]) and numbers["Half-life"] != "infinite":
            yield f"half-lives of {verdict.half_life_in_words} and {numbers['Half-life']}"
        if verdict.curves is None and not (verdict.equation in said and verdict.equation in told):
            yield "two relations"
    if verdict.answer == "apart" and answer.outcome("lfst").together:
        yield "the gap persists by LFST, over a row in which LFST does not reject"
    if verdict.answer == "apart" and all(answer.outcome(key).together for key in CLASSIC):
        yield "the gap persists where all three classic tests find a relation"


CLASSIC = ("johansen", "engle-granger", "phillips-ouliaris")


@pytest.fixture(autouse=True)
def _fewer_lookalikes(monkeypatch):
    monkeypatch.setattr("core.reports.base.lookalikes_for", lambda frame: 59)


@pytest.mark.parametrize("series", REAL)
def test_real_series(series):
    assert not list(conflicts(real(series)))


@pytest.mark.parametrize("design", SIMULATED)
def test_simulated_series(design):
    for seed in range(3):
        assert not list(conflicts(simulated(SIMULATED[design](np.random.default_rng(seed))))), seed
