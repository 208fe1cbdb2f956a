"""Live sliders' positions: what is packed, who shares it, and when it is dropped."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from core.data.align import assemble
from core.examples import EXAMPLES
from core.reports import positions
from core.reports.cotrend import CotrendReport
from core.reports.memo import Memo
from core.reports.transformed import TransformedReport

DATA = assemble(EXAMPLES["funds-rate"].selection)


def test_what_positions_have_in_common_is_sent_once():
    report = CotrendReport(DATA, {})
    text = positions.pack(report)
    nodes = json.loads(text)
    figures = [nodes[nodes[place]["figures"]] for place in nodes[-1]]
    # F̂ does not depend on α, and F̂′ only through the whole number of observations that are averaged.
    assert len(figures) == 81 and len({first for first, _ in figures}) == 1
    assert len({second for _, second in figures}) == len({int(486 ** (step / 100)) for step in range(10, 91)})
    assert text.count("1980-01-01") == 1


@pytest.mark.parametrize(("level", "kind"), [(0, "f4"), (1e9, "f8"), (1e300, "f8")])
def test_single_precision_is_used_only_where_it_draws_the_same(level, kind):
    curve = np.array([0.1, 0.7, np.nan]) + level
    assert positions._numbers(curve)[0] == kind


def test_packing_runs_no_bootstrap_and_leaves_stored_results_alone(monkeypatch):
    monkeypatch.setattr(TransformedReport, "run_bootstrap", lambda _: pytest.fail("A position ran the bootstrap."))
    memo = Memo(2)
    report = TransformedReport(replace(DATA, frame=DATA.frame[:40]), {}, memo=memo)
    memo.get("bootstrap", float)
    nodes = json.loads(positions.pack(report))
    assert [nodes[nodes[place]["value"]] for place in nodes[-1]] == [0, *range(2, 40)]
    assert "bootstrap" in memo


def test_long_series_keep_the_ordinary_slider():
    long = pd.concat([DATA.frame] * 13, ignore_index=True)
    assert positions.can_follow(CotrendReport(DATA, {}))
    assert not positions.can_follow(CotrendReport(replace(DATA, frame=long), {}))


def test_positions_are_named_by_every_setting_but_the_sliders_own():
    keys = [positions.task(CotrendReport(DATA, values))[0] for values in ({"alpha": 0.2}, {"alpha": 0.7}, {"seed": 1})]
    assert keys[0] == keys[1] != keys[2]
