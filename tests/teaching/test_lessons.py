"""What each step says is what the student sees, before and after doing its task."""

import re
from functools import cache

import numpy as np
import pytest
import statsmodels.api as sm
from statsmodels.stats.stattools import durbin_watson

from core.reports._lessons import Scene
from core.teaching import LESSONS, Design, simulate
from core.teaching._regression import regress


def numbers(shown):
    return [float(digits.replace("−", "-")) for digits in re.findall(r"−?\d+(?:\.\d+)?", shown)]


def first(shown):
    return numbers(shown)[0]


def width(shown):
    low, high = numbers(shown)[-2:]
    return high - low


def rejects(shown):
    assert "rejected" in shown
    return shown.startswith("rejected")


@cache
def step_of(lesson, title):
    (step,) = (step for step in LESSONS[lesson].plan if step.title == title)
    return step


def seen(lesson, title, **changes):
    """The key numbers, in order."""
    step = step_of(lesson, title)
    return [number.value for number in Scene(step, LESSONS[lesson].values(step) | changes).shown()[0]]


#: For each step, its words as a condition on the numbers before (a) and after (b) the task.
CLAIMS = {
    ("spurious", "Regress"): lambda a, b: first(a[1]) < -2 < 2 < first(b[1]) and max(first(a[3]), first(b[3])) < 0.2,
    ("spurious", "Take changes"): lambda a, b: abs(first(b[1])) < 2 and b[2] == "0.00" and 1.8 < first(b[3]) < 2.2,
    ("spurious", "Many draws"): lambda a, b: (
        55 <= first(a[0]) <= 65 and 85 <= first(b[0]) <= 95 and all(2 <= first(rate) <= 8 for rate in a[1:] + b[1:])
    ),
    ("spurious", "Real series"): lambda a, b: first(a[0]) > 0 and 45 < first(a[1]) < 55 and abs(first(b[1])) < 1,
    ("stationary", "Shocks fade"): lambda a, b: (a[1], b[1]) == ("1", "69") and rejects(a[2]) and not rejects(b[2]),
    ("stationary", "Shocks stay"): lambda a, b: a[0] == "1.000" and not rejects(a[2]) and rejects(b[2]),
    ("stationary", "Many draws"): lambda a, b: 7 <= first(a[0]) <= 13 and first(b[0]) >= 93,
    ("stationary", "No trend to share"): lambda a, b: all(map(rejects, a + b)),
    ("stationary", "Real series"): lambda a, b: not rejects(a[2]) and rejects(b[2]),
    ("cointegration", "The gap"): lambda a, b: rejects(a[1]) and not rejects(b[1]),
    ("cointegration", "Who corrects"): lambda a, b: (
        (round(first(a[0]), 1), round(first(b[0]), 1)) == (0.3, 0.1)
        and max(abs(first(a[1])), abs(first(b[1]))) < 0.03
        and 2.5 < first(b[2]) / first(a[2]) < 3.5
    ),
    ("cointegration", "Many draws"): lambda a, b: min(map(first, a)) > 90 and max(map(first, b)) <= 25,
    ("cointegration", "Real series"): lambda a, b: not rejects(a[1]) and rejects(b[1]),
    **dict.fromkeys(
        [("correlation", "Two questions"), ("correlation", "Real series")],
        lambda a, b: (
            all(each[0].startswith("Closely") for each in (a, b)) and "closes" not in a[1] and "closes" in b[1]
        ),
    ),
    ("correlation", "By chance"): lambda a, b: abs(first(b[0])) > 0.5 and numbers(b[1])[1] < 0 < numbers(b[1])[2],
    ("correlation", "How long is long"): lambda a, b: width(b[1]) < 0.9 * width(a[1]) and first(b[2]) < first(a[2]),
    ("shift", "A hidden tie"): lambda a, b: rejects(a[1]) and not rejects(b[1]),
    ("shift", "Find the date"): lambda a, b: (
        a[0] == b[0] == "found" and width(a[1]) == 0 and width(b[1]) >= 2 and a[2] == "row 80"
    ),
    ("shift", "Did it hold"): lambda a, b: a[0].startswith("Left") and not b[0].startswith("Left"),
    ("shift", "Real series"): lambda a, b: a[0].startswith("Left") and b[0].startswith("Kept"),
    ("break", "A shared jump"): lambda a, b: a == b == ["rejected", "rejected", "not rejected"],
    ("break", "The trend"): lambda a, b: first(b[0]) > 10 * first(a[0]),
    ("break", "Real series"): lambda a, b: not rejects(a[1]) and rejects(b[1]),
    ("puzzle", "A smooth trend"): lambda a, b: max(map(first, a)) < 50 < 85 < min(map(first, b)),
    ("puzzle", "The puzzle"): lambda a, b: min(map(first, a)) > 0.2 and abs(first(b[1])) < 0.05,
    ("near-unit", "Almost a walk"): lambda a, b: (a[0], b[0]) == ("1.000", "0.975") and not rejects(b[2]),
    ("near-unit", "Many draws"): lambda a, b: first(b[0]) > 50 and all(first(rate) <= 8 for rate in (*a, b[1])),
    ("near-unit", "Real series"): lambda a, b: not rejects(a[0]) and rejects(a[1]) and rejects(b[0]),
    ("ace", "Bend to fit"): lambda a, b: first(b[0]) > first(a[0]) and [*map(rejects, a[1:] + b[1:])] == [1, 1, 1, 0],
    ("ace", "Many draws"): lambda a, b: first(a[0]) > 90 and first(b[0]) < 15 and max(first(a[1]), first(b[1])) <= 6,
    ("ace", "Real series"): lambda a, b: [*map(rejects, a[1:] + b[1:])] == [1, 0, 1, 0],
    ("aoki", "One trend or two"): lambda a, b: (a[1], b[1]) == ("1", "2"),
    ("aoki", "Drift"): lambda a, b: (a[1], b[1]) == ("2", "1"),
    ("aoki", "Real series"): lambda a, b: (
        a[0] == "0.240" and first(b[0]) < 0.02 and min(first(a[1]), first(b[1])) > 0.7
    ),
}


@pytest.mark.parametrize(("lesson", "title"), [(key, step.title) for key in LESSONS for step in LESSONS[key].plan])
def test_a_step_shows_what_it_says(lesson, title):
    before, after = seen(lesson, title), seen(lesson, title, **step_of(lesson, title).then)
    assert CLAIMS[lesson, title](before, after), (before, after)


def test_what_is_said_of_further_draws():
    fits = [seen("spurious", "Regress", seed=seed) for seed in range(30)]
    assert np.mean([abs(first(fit[1])) > 3 for fit in fits]) > 0.6 and max(first(fit[3]) for fit in fits) < 0.4
    assert all(rejects(each) for seed in range(5) for each in seen("stationary", "No trend to share", seed=seed))
    chance = [seen("correlation", "By chance", seed=seed) for seed in range(30)]
    assert np.mean([abs(first(each[0])) > 0.5 for each in chance]) > 0.3
    assert np.mean([numbers(each[1])[1] < 0 < numbers(each[1])[2] for each in chance]) >= 0.8


def test_aokis_step_has_no_model_at_most_lags():
    shares = [seen("aoki", "Real series", lags=lags) for lags in range(4, 13)]
    assert sum(share[0] == "no model" for share in shares) > 4 and min(first(share[1]) for share in shares) > 0.7


def test_consumption_left_its_range_in_2020():
    step = step_of("shift", "Real series")
    assert Scene(step, LESSONS["shift"].values(step)).shown()[1][-1].text.startswith("From 2020Q1")


def test_every_lesson_ends_on_real_series_and_each_step_has_one_task():
    assert all(
        lesson.plan[-1].cases and all(len(step.then) == 1 for step in lesson.plan) for lesson in LESSONS.values()
    )


def test_the_regression_is_that_of_statsmodels():
    data = simulate(Design(), 4)
    ours, theirs = regress(data), sm.OLS(data.iloc[:, 0], sm.add_constant(data.iloc[:, 1])).fit()
    expected = theirs.params.iloc[1], theirs.tvalues.iloc[1], theirs.pvalues.iloc[1], theirs.rsquared
    assert (ours.slope, ours.t, ours.pvalue, ours.rsquared) == pytest.approx(expected)
    assert ours.durbin_watson == pytest.approx(durbin_watson(theirs.resid))
