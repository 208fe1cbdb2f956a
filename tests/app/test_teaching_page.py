"""Lessons, problem sets and guessing, as a visitor meets them."""

from core.teaching import LESSONS, SCENARIOS, problem_set
from core.teaching._problems import GAPS


def markup(app):
    return " ".join(element.proto.body for element in app.get("html"))


def test_released_lesson_links_open(visit):
    for lesson in ("spurious", "near-unit", "break", "ace", "stationary", "puzzle"):
        app = visit("teaching", lesson=lesson)
        assert LESSONS[lesson].title in app.words and app.numbers and not app.warning and not app.error
    app = visit("teaching", lesson="stationary", tab="Many draws", persistence=0.9)
    assert "ADF on x rejects" in app.numbers and "other settings" in app.words
    assert "The truth: x and y are stationary noise around" in visit("teaching", scenario="break").words


def test_the_next_step_drops_the_last_ones_change(visit):
    app = visit("teaching", lesson="spurious")
    opening = app.numbers
    app.named("button", "Draw again").click()
    assert app.check().numbers != opening and "other settings" not in app.words
    app.named("button", "Next step").click()
    assert app.check().numbers == opening and "Switch to **Changes**" in app.words


def test_a_students_link_gives_the_keys_answer(visit):
    teacher = visit("teaching", tab="Problem sets", students=1, scenarios="cointegration")
    teacher.named("button", "Make the answer key").click()
    problems = problem_set(1, ["cointegration"], number=int(teacher.check().query_params["set"]))
    (problem,), row = problems.problems.values(), problems.key().iloc[0]
    assert problem.query["series"][0] in markup(teacher) and row["Swings, as found"] in markup(teacher)
    student = visit("compare", **problem.query)
    shown = student.words + markup(student)
    assert row["Swings, as found"].partition(": ")[2] in shown and row["Gap, as found"] in shown
    assert "not real data" in student.words and row["Truth"] not in shown


def test_the_truth_is_revealed_only_after_a_guess(visit):
    app = visit("teaching", tab="Guess, then reveal", guess=11)
    (problem,) = problem_set(1, number=11).problems.values()
    facts = SCENARIOS[problem.design.scenario]
    assert facts.truth not in app.words and app.named("button", "Reveal").disabled
    app.named("radio", "Do the long").set_value("No" if facts.related else "Yes")
    app.named("radio", "Does the gap").set_value(GAPS[facts.gap])
    app.check().named("button", "Reveal").click()
    assert facts.truth in app.check().words and "Swings ✗, gap ✓" in app.words
    app.named("button", "Another case").click()
    assert "Swings ✗" not in app.check().words and app.query_params["guess"] not in ("0", "11")
