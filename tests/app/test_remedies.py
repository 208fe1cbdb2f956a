"""When logs or inflation are offered, and which column succeeds a renamed one."""

import numpy as np
import pandas as pd
import pytest

from core.data.advice import advise
from core.data.align import assemble
from core.data.selection import Pick, Selection
from core.data.source import Sourced
from core.data.successor import successor


def suggested(selection, data, **options):
    return [[str(pick) for pick in advice.picks] for advice in advise(selection, data, **options)]


def on_own(**columns):
    frame = pd.DataFrame(columns, pd.period_range("1970Q1", periods=200, freq="Q"))
    selection = Selection(tuple(map(Pick, frame)))
    return suggested(selection, assemble(selection, lambda name: Sourced(frame[name], name, name, "", "", "")))


@pytest.mark.parametrize(
    ("series", "expected"),
    [
        ("SP_PRICE SP_DIVIDEND", ["log:SP_PRICE log:SP_DIVIDEND"]),
        ("log:GDP M2SL", ["log:GDP log:M2SL"]),
        # The first piece of advice is about the hours of 2020Q2, and leaves the series as they are.
        ("GDPC1 HOANBS UNRATE", ["GDPC1 HOANBS UNRATE", "log:GDPC1 log:HOANBS UNRATE"]),
        ("TB3MS log:CPIAUCSL", ["TB3MS yoy:CPIAUCSL"]),
        ("GS10 CPIAUCSL GDP", ["GS10 yoy:CPIAUCSL GDP", "GS10 CPIAUCSL log:GDP"]),
        ("GS10 log:SP_PRICE", []),
        ("GS10 TB3MS UNRATE", []),
        ("TB3MS yoy:CPIAUCSL", []),
        ("log:CPIAUCSL log:M2SL", []),
    ],
)
def test_bundled_series(series, expected):
    selection = Selection(tuple(map(Pick.parse, series.split())))
    assert [" ".join(picks) for picks in suggested(selection, assemble(selection))] == expected


def test_a_method_that_learns_transforms_is_offered_no_logs():
    selection = Selection((Pick("GNP"), Pick("M2SL")))
    assert not suggested(selection, assemble(selection), levels_wanted=True)


def test_growth_by_steps_is_told_from_growth_by_rates():
    steps = np.random.default_rng(0).standard_normal((40, 200))
    assert sum(bool(on_own(x=20 + (0.5 + row).cumsum())) for row in steps) <= 3
    assert sum(bool(on_own(x=np.exp((0.008 + 0.01 * row).cumsum()))) for row in steps) >= 36


def test_a_files_names_tell_a_price_index_and_a_rate():
    rising, rate = np.linspace(100, 160, 200), 5 + np.sin(np.arange(200) / 9)
    assert on_own(cpi=rising, policy_rate=rate) == [["yoy:cpi", "policy_rate"]]
    assert not on_own(cpi=rising, exchange_rate=rate)
    assert not on_own(cpi=rate[::-1], policy_rate=rate), "it is inflation already"


def test_a_successor_must_be_evident():
    before = pd.DataFrame(np.random.default_rng(0).standard_normal((50, 2)), columns=["a", "real gdp"])
    renamed = before.rename(columns={"real gdp": "y"})
    assert successor("real gdp", before, renamed[["y", "a"]].iloc[5:]) == "y"
    assert successor("real gdp", None, before.rename(columns={"real gdp": "Real_GDP"})) == "Real_GDP"
    assert successor("real gdp", before, renamed.assign(y=renamed.a + 1)) is None
    assert successor("real gdp", before, renamed.assign(z=renamed.y)) is None
