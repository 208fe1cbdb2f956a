"""Simulated data whose truth is known, and how each test fares on them."""

from ..simulate._scenarios import SCENARIOS, Design, Scenario, simulate
from ._problems import Problem, ProblemSet, problem_set
from .lessons import LESSONS, Lesson
from .trials import rejection_rates, verdicts

__all__ = [
    "LESSONS",
    "SCENARIOS",
    "Design",
    "Lesson",
    "Problem",
    "ProblemSet",
    "Scenario",
    "problem_set",
    "rejection_rates",
    "simulate",
    "verdicts",
]
