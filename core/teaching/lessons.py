"""Guided lessons. Each is a link to the teaching lab at particular settings."""

from collections.abc import Mapping
from dataclasses import dataclass

from ..links import Link


@dataclass(frozen=True)
class Lesson:
    """`steps` and `moral` are Markdown. A lesson without `settings` uses real data instead of a simulation."""

    title: str
    menu: str
    settings: Mapping[str, object]
    steps: tuple[str, ...]
    moral: str
    further: Link


LESSONS = {
    "spurious": Lesson(
        "Spurious regression",
        "Spurious regression",
        {"scenario": "walks", "n": 200, "persistence": 0.5, "noise": 1.0},
        (
            "These two series have nothing to do with each other. Change the **seed** a few times and watch the "
            "*OLS t test*.",
            "Under **Many draws**, count the rejections. A 5% test should be wrong 5% of the time.",
            "Raise the **sample size** and count again. Does more data help?",
        ),
        "Trending series look related by accident, and more data makes the t test worse. Ask instead whether the "
        "*residual* is stable, as the other tests do.",
        Link("compare"),
    ),
    "near-unit": Lesson(
        "Why DOLS fails near a unit root and LFST does not",
        "Near a unit root",
        {"scenario": "near-unit", "n": 400, "persistence": 0.0, "noise": 1.0, "c": 20},
        (
            "The slope really is 1, and x looks like a random walk, but its root is slightly below 1.",
            "Under **Many draws**, count the rejections and compare *DOLS* with *LFST*.",
            "Set **c** to 0, an exact unit root, and count again.",
        ),
        "DOLS corrects for correlated shocks by assuming an exact unit root, which no test can confirm. Under its "
        "null, LFST sees only y − x, so the nature of x cannot matter.",
        Link("bounds"),
    ),
    "break": Lesson(
        "Co-trending or cointegration?",
        "Co-trending or cointegration",
        {"scenario": "break", "n": 300, "persistence": 0.5, "noise": 1.0},
        (
            "Neither series has a unit root. Each is noise around the same jump.",
            "See what the cointegration tests and *Bierens* say.",
            "Switch the scenario to **Cointegration**. Does any verdict change?",
        ),
        "A shared break and a shared random walk give the same verdicts. The tests show that a combination is stable, "
        "and not why the series move.",
        Link("cotrend", "funds-rate", {"tab": "Series"}),
    ),
    "ace": Lesson(
        "How ACE finds a relation that is not there",
        "A relation that is not there",
        {"scenario": "drift", "n": 120, "persistence": 0.0, "noise": 0.1},
        (
            "The series are unrelated, but both rise. So x is nearly a clock, and any path of y is some function of "
            "it.",
            "Under **Many draws**, count the rejections and compare the two *ACE* rows.",
            "Switch to **Unrelated random walks**, the case for which the paper's critical values were made.",
        ),
        "A flexible fit soaks up the slow movements and leaves a residual that looks stationary. The bootstrap repeats "
        "the same fit on unrelated series with the same drift, and is not fooled.",
        Link("transformed", "gnp-m2"),
    ),
    "stationary": Lesson(
        "No trend, nothing to share",
        "Stationary series",
        {"scenario": "stationary", "n": 200, "persistence": 0.5, "noise": 1.0},
        (
            "The series are unrelated, and neither has a trend. See what the cointegration tests say, and what the "
            "*verdict* says.",
            "Under **Many draws**, count how often each rejects.",
            "Raise the **persistence** to 0.99. Can anything still tell these series from random walks?",
        ),
        "Every combination of stationary series is stationary, so a cointegration test always finds one. Ask first "
        "whether there is a trend to share.",
        Link("compare"),
    ),
    "puzzle": Lesson(
        "The price puzzle",
        "The price puzzle",
        {},
        (
            "These are real US data. A rise in the funds rate should lower inflation, yet in the first chart inflation "
            "rises for two years.",
            "The second VAR also has smooth functions of time, which absorb the hump of the 1970s that both series "
            "share.",
            "Move **Time polynomials**. How many does it take for the puzzle to fade?",
        ),
        "A VAR that leaves out a common trend can read it as a response of one series to the other.",
        Link("cotrend", "funds-rate", {"tab": "Price puzzle"}),
    ),
}
