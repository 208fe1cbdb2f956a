"""Guided lessons, in the order of a course. Saved links name them by key."""

from ._basics import BASICS
from ._papers import PAPERS
from ._steps import Lesson

__all__ = ["LESSONS", "Lesson"]

LESSONS: dict[str, Lesson] = BASICS | PAPERS
