"""What one visitor does must not block, erase or repeat another's work."""

import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from core import cotrending
from core.data.align import assemble
from core.examples import EXAMPLES
from core.reports.cotrend import CotrendReport
from core.reports.memo import Memo
from core.reports.transformed import TransformedReport
from ui.selection import visitor

#: Seconds after which a wait means a deadlock. A passing test never waits for it.
STUCK = 30


def never():
    raise AssertionError("This result should have been kept.")


def test_one_visitors_slow_property_does_not_block_anothers(monkeypatch):
    data = assemble(EXAMPLES[CotrendReport.examples()[0]].selection)
    started, finish, compute = threading.Event(), threading.Event(), cotrending.cotrend

    def slow_at_one_alpha(frame, *, alpha, **options):
        if alpha == 0.3:
            started.set()
            assert finish.wait(STUCK), "The quick visitor was held up."
        return compute(frame, alpha=alpha, **options)

    monkeypatch.setattr(cotrending, "cotrend", slow_at_one_alpha)
    with ThreadPoolExecutor() as pool:
        slow = pool.submit(lambda: CotrendReport(data, {"alpha": 0.3}).result)
        assert started.wait(STUCK)
        assert CotrendReport(data, {"alpha": 0.6}).result.alpha == 0.6
        finish.set()
        assert slow.result().alpha == 0.3


def test_a_result_survives_other_visitors_and_memory_stays_bounded():
    everyone = Memo()
    mine, other = Memo(shared=everyone), Memo(shared=everyone)
    mine.get(("transformed", "bootstrap", "mine"), lambda: 0.04)
    keys = [("transformed", "bootstrap", window) for window in range(200)]
    for key in keys:
        other.get(key, lambda: 0.5)
    assert mine.get(("transformed", "bootstrap", "mine"), never) == 0.04
    assert [key for key in keys if key in other] == keys[-16:]
    assert keys[-1] in mine and mine.get(keys[-1], never) == 0.5


def test_a_requested_bootstrap_outlasts_others_on_the_same_data_and_on_other_data(monkeypatch):
    monkeypatch.setattr(visitor, "_SHARED", Memo(4))
    selection, me, other = EXAMPLES["gnp-m2"].selection, visitor.Visitor(), visitor.Visitor()

    def report(who, seed=0):
        data, memo = who.dataset(selection)
        made = TransformedReport(data, {"replications": 99, "seed": seed}, memo=memo)
        made.on_request = True
        return made

    mine = report(me).run_bootstrap()
    assert report(other).run_bootstrap() is mine
    for seed in range(1, 20):
        report(other, seed).run_bootstrap()
    for year in range(1980, 1986):
        other.dataset(replace(selection, end=str(year)))
    assert report(visitor.Visitor()).waiting
    assert not report(me).waiting and report(me).run_bootstrap() is mine


def test_a_sliders_many_results_leave_the_only_one_of_another_kind():
    memo = Memo()
    memo.get(("compare", "verdict"), lambda: "together")
    for q in range(60):
        memo.get(("compare", "lfst", q), float)
    assert memo.get(("compare", "verdict"), never) == "together"


@pytest.mark.parametrize("cancelled", [False, True])
def test_visitors_who_ask_at_once_compute_once(cancelled):
    everyone, calls = Memo(), []
    started, finish = threading.Event(), threading.Event()

    def compute():
        calls.append(None)
        started.set()
        assert finish.wait(STUCK)
        if cancelled and len(calls) == 1:
            raise InterruptedError
        return "result"

    with ThreadPoolExecutor(6) as pool:
        first = pool.submit(Memo(shared=everyone).get, "key", compute)
        assert started.wait(STUCK)
        rest = [pool.submit(Memo(shared=everyone).get, "key", compute) for _ in range(5)]
        assert everyone.get("another key", lambda: "not held up") == "not held up"
        threading.Timer(0.05, finish.set).start()
    assert [future.result() for future in rest] == ["result"] * 5
    assert (first.exception() is not None, len(calls)) == (cancelled, 1 + cancelled)
