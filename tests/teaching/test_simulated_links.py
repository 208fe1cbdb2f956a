"""Simulated series that a link can open."""

import numpy as np
import pytest

from core.data import _simulated
from core.data.align import assemble
from core.data.catalog import Catalog
from core.errors import DataError
from core.simulate._scenarios import shift_row
from core.teaching import SCENARIOS, Design, simulate


@pytest.mark.parametrize("scenario", SCENARIOS)
def test_a_code_opens_exactly_its_draw(scenario):
    design = Design(scenario, 130, -0.07, 2.3, 12)
    data = assemble(_simulated.selection(design, 2**32 - 1), Catalog().resolve)
    assert data.frame.equals(simulate(design, 2**32 - 1))
    assert "not real data" in data.credit() and SCENARIOS[scenario].title not in data.credit()


def test_a_saved_code_keeps_its_numbers():
    assert _simulated.sourced("sim:q34bsq4lwvkqxoy5oubbvukk.y").series.iloc[-1] == pytest.approx(-27.04525965)


def test_no_place_in_a_code_tells_the_scenario():
    for scenario in ("walks", "cointegration"):
        codes = np.array([list(_simulated.encode(Design(scenario), seed)) for seed in range(400)])
        assert codes.shape[1] == 24 and min(len(set(place)) for place in codes.T) >= 31


def test_a_damaged_code_is_refused():
    code = _simulated.encode(Design(), 5)
    slips = [code[:i] + ("a" if code[i] != "a" else "b") + code[i + 1 :] for i in range(len(code))]
    for ref in [*(f"{slip}.y" for slip in slips), f"{code[:-3]}.y", code, f"{code}.z", "", "é.x"]:
        with pytest.raises(DataError, match="whole link"):
            Catalog().resolve(f"sim:{ref}")


@pytest.mark.parametrize("design", [Design(persistence=0.975), Design(n=5001), Design(noise=700)])
def test_a_design_is_never_rounded_to_fit(design):
    with pytest.raises(DataError, match="A link can hold"):
        _simulated.encode(design, 0)


def test_the_shift_is_where_the_truth_says():
    design = Design("shift", noise=0.1)
    for seed in range(20):
        gap = simulate(design, seed) @ [1, -1]
        assert gap.diff().idxmax() == shift_row(design, seed) and 60 <= shift_row(design, seed) <= 140
