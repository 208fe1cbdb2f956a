"""Live sliders' positions: what is packed, who shares it, and when it is dropped."""

import gc
import json
import time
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
from ui.jobs import position_store
from ui.jobs.position_store import PositionStore

DATA = assemble(EXAMPLES["funds-rate"].selection)


def eventually(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


@pytest.fixture
def packed(monkeypatch):
    """The seeds of the reports that the store has packed, each into 10,000 characters."""
    seeds = []

    def pack(report, between):
        between()
        seeds.append(report.values["seed"])
        return "x" * 10_000

    monkeypatch.setattr(position_store, "pack", pack)
    return seeds


def fetch(store, memo, **values):
    report = CotrendReport(DATA, values)
    token = store.token(report, memo)
    eventually(lambda: store.request(token, report) is not None)
    return store.request(token, report)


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


def test_visitors_share_positions_only_for_the_same_data_and_other_settings(packed):
    store, bundled, upload = PositionStore(), Memo(), Memo()
    fetch(store, Memo(shared=bundled), alpha=0.2)
    fetch(store, Memo(shared=bundled), alpha=0.7)
    assert packed == [0]
    fetch(store, Memo(shared=bundled), seed=1)
    fetch(store, upload)
    assert packed == [0, 1, 0]


def test_the_store_is_bounded_and_positions_go_with_their_data(packed):
    store, memo = PositionStore(max_bytes=25_000), Memo()
    for seed in (0, 1, 2, 3, 3, 0):
        fetch(store, memo, seed=seed)
    assert packed == [0, 1, 2, 3, 0]
    del memo
    gc.collect()
    assert not store._jobs


def test_work_stops_when_it_is_too_slow_or_no_longer_wanted(packed, monkeypatch):
    store, memo, report = PositionStore(), Memo(), CotrendReport(DATA, {"seed": 1})
    monkeypatch.setattr(position_store, "_BUDGET", -1)
    assert fetch(store, memo) == ""
    monkeypatch.setattr(position_store, "_FORGOTTEN", -1)
    store.request(token := store.token(report, memo), report)
    eventually(lambda: token not in store._jobs)
    assert not packed
