"""The base of the results, and the two spellings of a decision and of a level."""

import copy
import json
import pickle

import numpy as np
import pytest

import core
from core.export.values import jsonable

NOISE, STEPS = np.random.default_rng(3).standard_normal((2, 200))
WALK = STEPS.cumsum()


@pytest.mark.parametrize(("series", "expected"), [(WALK, False), (NOISE, True)])
def test_a_decision_is_right_as_a_value_and_as_a_call(series, expected):
    test = core.adf(series)
    decision = test.rejects
    assert (test.pvalue < 0.05) == expected
    assert bool(decision) is decision() is decision(0.05) is test.rejects_at() is expected
    assert decision == expected and {True: "yes", False: "no"}[decision] == ("yes" if expected else "no")
    assert f"{decision} {decision!r} {decision:d}" == f"{expected} {expected} {expected:d}"
    assert (decision & True) is (decision | False) is expected
    assert pickle.loads(pickle.dumps(decision)) is copy.deepcopy(decision) is expected
    assert json.dumps(jsonable({"rejects": decision})) == json.dumps({"rejects": expected})


def test_lfsts_decision_is_a_bool_at_its_own_level():
    test = core.lfst(NOISE + 0.02 * WALK, level=0.5)
    assert 0.05 < test.pvalue < 0.4
    assert test.rejects is True and json.dumps(test.rejects) == "true"
    assert test.rejects_at(0.4) and not test.rejects_at()


def test_a_level_on_the_wrong_side_is_read_as_meant_with_a_warning():
    test = core.lfst(NOISE)
    assert 0.05 < test.pvalue < 0.95
    for call, wrong in [
        (lambda level: core.lfst(NOISE, level=level).rejects, 0.05),
        (lambda size: core.cotrend(NOISE, size=size).rejects, 0.95),
        (core.adf(WALK).rejects, 0.95),
        (test.rejects_at, 0.95),
    ]:
        with pytest.warns(UserWarning, match="read as a 5% test") as caught:
            assert not call(wrong)
        assert [warning.filename for warning in caught] == [__file__]


def test_a_confidence_set_keeps_a_low_level_with_a_warning():
    with pytest.warns(UserWarning, match="gives a 5% confidence set.*level=0.95"):
        assert core.lfst_confidence_set(WALK + NOISE, WALK, level=0.05).level == 0.05


def test_tables_are_tables_in_a_notebook():
    result = core.dols(WALK + NOISE, {"<b>x": WALK})
    assert "<table" in result._repr_html_() and "&lt;b&gt;x" in result._repr_html_()
    assert str(result) == result.summary() and "Standard error" in result.summary()
