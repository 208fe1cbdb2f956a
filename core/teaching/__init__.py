"""Simulated data whose truth is known, and how each test fares on them."""

from ..simulate._scenarios import SCENARIOS, Design, Scenario, simulate
from .lessons import LESSONS, Lesson
from .trials import rejection_rates, verdicts

__all__ = ["LESSONS", "SCENARIOS", "Design", "Lesson", "Scenario", "rejection_rates", "simulate", "verdicts"]
