"""The one profile of the data, and the advice that reads it."""

import numpy as np
import pandas as pd
import pytest
from arch.unitroot import KPSS
from pytest import approx

from core import dataset, verdict
from core._inputs.arrays import r_factor
from core._profile import profile
from core._profile.unit_roots import kpss_statistic
from core.data.advice import advise
from core.data.align import assemble
from core.data.selection import Pick, Selection
from core.data.source import Sourced
from scripts.verdict_accuracy import walks


def test_kpss_is_that_of_arch():
    values = walks(np.random.default_rng(0), 300, 1).ravel()
    assert kpss_statistic(values) == approx(KPSS(values, lags=int(12 * 3**0.25)).stat)


def test_mixed_tests_are_unclear_and_the_fisher_effect_is_tested():
    data = dataset("TB3MS", "yoy:CPIAUCSL", start=1953)
    assert [each.stationarity for each in profile(data)] == ["unit root", "unclear"]
    assert verdict(data, replications=39).answer != "no-trend"


@pytest.mark.parametrize("name", ["GDP", "M2SL", "HOANBS", "CPIAUCSL", "UNRATE", "GS10", "SP_PRICE"])
def test_advice_and_the_verdict_take_the_same_logs(name):
    selection = Selection((Pick(name), Pick("GDPC1")), end="2019")
    data = assemble(selection)
    advised = next(advice for advice in advise(selection, data) if advice.action.startswith("Use logs"))
    logs = tuple(column for column, pick in zip(data.frame, advised.picks, strict=True) if pick.transform == "log")
    assert verdict(data.frame, replications=19).logged == logs


def test_a_typing_slip_is_named_and_can_be_treated_as_missing():
    rates = dataset("GS10", "TB3MS").set_axis(["long", "short"], axis=1)
    date = rates.index[rates["long"] == 8.67][0]
    rates.loc[date, "long"] = 867

    def resolve(name):
        return Sourced(rates[name], name, name, "", "", "")

    selection = Selection((Pick("long"), Pick("short")))
    (advice,) = advise(selection, assemble(selection, resolve))
    assert f"long is 867 at {date}" in advice.sentence and advice.action == "Treat it as missing"
    slipped = verdict(rates, replications=99)
    assert slipped.answer == "undecided" and any("867" in note for note in slipped.notes())
    mended = assemble(Selection(selection.picks, **advice.fields), resolve).frame
    assert 8 < mended.loc[date, "long"] < 9.5 and verdict(mended, replications=99).answer == "together"


def test_walks_with_heavy_tails_seldom_have_outliers():
    draws = np.random.default_rng(1).standard_t(5, (300, 200)).cumsum(axis=0)
    assert len(profile(pd.DataFrame(draws)).outliers) <= 4


@pytest.mark.parametrize("rows", [50, 4000, 4003, 9001])
def test_a_long_design_in_blocks_has_choleskys_factor(rows):
    design = np.random.default_rng(rows).standard_normal((rows, 7)).cumsum(axis=0)
    np.testing.assert_allclose(np.abs(r_factor(design)), np.abs(np.linalg.cholesky(design.T @ design).T), rtol=1e-7)
