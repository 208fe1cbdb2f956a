"""A student's link and file, and the teacher's key."""

import io
import zipfile
from collections import Counter
from urllib.parse import parse_qs, urlsplit

import pytest

import core
from core.errors import DataError
from core.teaching import SCENARIOS, Design, Problem, problem_set


def test_the_link_and_the_file_hold_the_same_series_and_no_scenario(tmp_path):
    problems = problem_set(len(SCENARIOS), list(SCENARIOS), number=1)
    bundle = zipfile.ZipFile(io.BytesIO(problems.files("https://example.org/lab/")))
    bundle.extractall(tmp_path)
    for student, link in problems.links("https://example.org/lab/")["Link"].items():
        assert link.startswith("https://example.org/lab/compare?") and link in bundle.read("links.csv").decode()
        linked = core.dataset(*parse_qs(urlsplit(link).query)["series"])
        assert linked.equals(problems.problems[student].data) and "not real data" in linked.attrs["source"]
        read = core.dataset(tmp_path / f"{student}.csv")
        assert list(read) == list(linked) and read.to_numpy() == pytest.approx(linked.to_numpy(), rel=1e-14)
    everything = " ".join(name + bundle.read(name).decode() for name in bundle.namelist()).lower()
    assert not [key for key, scenario in SCENARIOS.items() if key in everything or scenario.title.lower() in everything]


def test_a_number_gives_its_set_again_and_a_late_student_changes_no_other():
    small, large = problem_set(7, number=5), problem_set(30, number=5)
    assert list(large.problems.items())[:7] == list(small.problems.items())
    assert set(Counter(problem.design.scenario for problem in large.problems.values()).values()) == {6}
    assert len(set(large.links()["Link"])) == 30
    assert problem_set(7).number != problem_set(7).number


@pytest.mark.parametrize(
    ("scenario", "seed", "swings", "gap"),
    [
        ("cointegration", 0, "right", "right"),
        ("shift", 0, "right", "right"),
        ("stationary", 0, "cannot tell", "right"),
        ("correlated", 2, "right", "cannot tell"),
        ("correlated", 4, "right", "right"),
    ],
)
def test_the_key_marks_both_parts_against_the_truth(scenario, seed, swings, gap):
    row = Problem(Design(scenario, 300), seed).solved()
    assert (row["Swings, right?"], row["Gap, right?"]) == (swings, gap)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [((0,), "students"), ((5, []), "one or more"), ((5, "walks"), "a list"), ((5, ["x"]), "'x'")],
)
def test_bad_requests_name_their_cause(arguments, cause):
    with pytest.raises(DataError, match=cause):
        problem_set(*arguments)


def test_a_chance_correlation_is_marked_wrong():
    assert Problem(Design("walks", 300), 10).solved()["Swings, right?"] == "wrong"
