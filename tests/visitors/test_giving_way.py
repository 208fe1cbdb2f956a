"""Background work and polls give way to the visitors who wait for an answer."""

from collections import deque

import pytest

from core.simulate.runner import pausing, replicate
from ui.jobs import background

OTHER_THREAD = -1


class Clock:
    now = used = 0.0
    monotonic, process_time, thread_time = lambda self: self.now, lambda self: self.used, lambda self: 0.0

    def sleep(self, seconds):
        self.now += seconds


@pytest.fixture
def clock(monkeypatch):
    monkeypatch.setattr(background, "time", clock := Clock())
    monkeypatch.setattr(background, "_ANSWERS", {})
    monkeypatch.setattr(background, "_LATEST", deque(maxlen=background._LATEST.maxlen))
    return clock


@pytest.mark.parametrize(("others_work", "rest"), [(0, 0), (0.01, 0.04), (5, 0.5)])
def test_the_warm_up_rests_only_while_others_are_busy(clock, others_work, rest):
    give_way = background.courtesy(0.5)
    clock.used += others_work
    give_way()
    assert clock.now == pytest.approx(rest)


@pytest.mark.parametrize(("age", "wait"), [(0, 3), (3, 1), (10, 0)])
def test_work_waits_for_another_visitors_answer_but_not_for_ever(clock, age, wait):
    background._ANSWERS[OTHER_THREAD] = -age
    background.await_lull()
    assert clock.now == pytest.approx(wait, abs=0.03)


def test_work_waits_neither_for_itself_nor_for_an_answer_that_failed(clock):
    with background.answering():
        background.await_lull()
    with pytest.raises(ZeroDivisionError), background.answering():
        raise ZeroDivisionError
    assert clock.now == 0 and not background._ANSWERS


@pytest.mark.parametrize(("gap", "pause"), [(0.1, 3000), (1, 0)])
def test_polls_slow_down_only_while_answers_crowd(clock, gap, pause):
    for _ in range(10):
        with background.answering(), background.answering():
            clock.sleep(gap)
    assert background.poll_pause() == pause
    clock.sleep(3)
    assert background.poll_pause() == 0


def test_a_simulation_pauses_after_inner_batches_too_and_draws_the_same():
    def outer(rng, count):
        return rng.random(count) + replicate(lambda inner, size: inner.random(size), 30, batch=10).sum()

    pauses = []
    with pausing(lambda: pauses.append(1)):
        paused = replicate(outer, 4, batch=2)
    assert (paused == replicate(outer, 4, batch=2)).all()
    assert len(pauses) == 2 * (3 + 1)
