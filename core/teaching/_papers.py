"""The lessons on the four papers. tests/teaching checks each outcome at its step's own settings."""

from ..examples import EXAMPLES
from ..links import Link
from ._steps import Lesson, Step

_FUNDS_RATE = {"Inflation and the funds rate": EXAMPLES["funds-rate"].selection}

CO_TRENDING = Lesson.of(
    "Bierens: co-trending or cointegration?",
    {"scenario": "break", "n": 300, "persistence": 0.5, "noise": 1.0},
    Step(
        "A shared jump",
        "Neither series has a unit root: each is noise around the same jump. Switch to **Cointegration**.",
        "No decision changes. The tests see that a combination is stable, and not why the series move.",
        "tests",
        {"scenario": "cointegration"},
        tests=("Engle-Granger", "Johansen", "Bierens"),
    ),
    Step(
        "The trend",
        "Bierens estimates each trend by a moving average, whatever its shape. Raise **α** to 0.8.",
        "The longer window removes more noise, and blurs the jump into a ramp.",
        "cotrend",
        {"alpha": 0.8},
        {"alpha": 0.3},
    ),
    Step(
        "Real series",
        "Inflation and the funds rate share the hump of the 1970s, and the paper's test does not reject that. Lower "
        "**α** to 0.3.",
        "Now it rejects. A short window has more power, but also takes persistent noise for trend.",
        "cotrend",
        {"alpha": 0.3},
        cases=_FUNDS_RATE,
    ),
    moral="A shared break and a shared random walk look alike. Co-trending covers both, without saying which.",
    further=Link("cotrend", "funds-rate"),
)

PUZZLE = Lesson.of(
    "The price puzzle",
    {},
    Step(
        "A smooth trend",
        "Smooth functions of time can stand in for a trend. Raise the **time polynomials** to 20.",
        "The fitted trends take in the hump of the 1970s, which both series share.",
        "trends",
        {"polynomials": 20},
        {"polynomials": 1},
        cases=_FUNDS_RATE,
    ),
    Step(
        "The puzzle",
        "A rise in the funds rate should lower inflation, yet on the left inflation rises for two years. Raise the "
        "**time polynomials** of the right-hand model to 20.",
        "Most of the rise is gone.",
        "puzzle",
        {"polynomials": 20},
        {"polynomials": 1},
        cases=_FUNDS_RATE,
    ),
    moral="Bierens argues that a model which leaves out a common trend reads it as one series' response to the other.",
    further=Link("cotrend", "funds-rate", {"tab": "Price puzzle"}),
)

NEAR_UNIT = Lesson.of(
    "Müller and Watson: near a unit root",
    {"scenario": "near-unit", "n": 200, "persistence": 0.0, "noise": 1.0, "c": 5},
    Step(
        "Almost a walk",
        "With c = 0, x is a random walk. Raise **c** to 5, which makes its root 0.975.",
        "x is now stationary, but ADF still does not reject a unit root. You could not know which case you have.",
        "root",
        {"c": 5},
        {"c": 0, "seed": 3},
    ),
    Step(
        "Many draws",
        "y = x + noise, and both tests ask whether that slope of 1 is right. Raise **c** to 5 again.",
        "DOLS assumes an exact unit root, and now rejects the truth more often than not. LFST sees only y − "
        "x, and stays "
        "near 5%.",
        "rates",
        {"c": 5},
        {"c": 0},
        ("DOLS", "LFST"),
    ),
    Step(
        "Real series",
        "If labour's share is stable, the cross marks the true coefficients. It is inside LFST's set, and outside "
        "that of DOLS. Raise **q** to 30.",
        "LFST now rejects too, since it asks shorter cycles to be stable as well. Choose q before you look.",
        "sets",
        {"q": 30},
        cases={"Labour's share": EXAMPLES["corporations"].selection},
    ),
    moral="DOLS buys its narrow set with an assumption that no test can confirm. LFST does without it.",
    further=Link("lfst", "corporations"),
)

ACE = Lesson.of(
    "Hallman: a relation that is not there",
    {"scenario": "drift", "n": 120, "persistence": 0.0, "noise": 0.1},
    Step(
        "Bend to fit",
        "ACE bends each series until they fit, and here it finds the true logarithm. Switch to **Unrelated walks "
        "with drift**.",
        "The fit is even better, and the paper's rule still finds cointegration. The bootstrap no longer does.",
        "ace",
        {"scenario": "drift"},
        {"scenario": "nonlinear", "noise": 0.2},
    ),
    Step(
        "Many draws",
        "A rising x is nearly a clock, so any path of y is some function of it. Switch to **Unrelated random walks**, "
        "for which the paper's rule was made.",
        "The rule goes from nearly always wrong to seldom wrong. The bootstrap refits unrelated series with the same "
        "drift, and is near 5% or less in both cases.",
        "rates",
        {"scenario": "walks"},
        tests=("ACE, paper's rule", "ACE, bootstrap"),
    ),
    Step(
        "Real series",
        "These are the paper's two examples, and all four series drift. Read both decisions, then switch to **GNP and "
        "M2**.",
        "The rule finds cointegration in both, and the bootstrap in neither. With such drift it has little power, so "
        "the question stays open.",
        "ace",
        {"case": 1},
        cases={"Stocks": EXAMPLES["stocks"].selection, "GNP and M2": EXAMPLES["gnp-m2"].selection},
    ),
    moral="A flexible fit soaks up slow movements. Judge it against the same fit on unrelated series.",
    further=Link("transformed", "gnp-m2"),
)

STATE_SPACE = Lesson.of(
    "Aoki: counting trends",
    {"scenario": "cointegration", "n": 200, "persistence": 0.5, "noise": 1.0},
    Step(
        "One trend or two",
        "Aoki counts trends by the large singular values of the series' autocovariances. Here one stands out. Switch "
        "to **Unrelated random walks**.",
        "The second value is no longer small: each series has its own trend.",
        "count",
        {"scenario": "walks"},
    ),
    Step(
        "Drift",
        "The series stay unrelated. Switch to **Unrelated walks with drift**.",
        "The count falls to one, since both mostly follow the clock. One common factor does not show cointegration.",
        "count",
        {"scenario": "drift"},
        {"scenario": "walks"},
    ),
    Step(
        "Real series",
        "θ is the random walk's share in the changes of real GNP, and the paper prints 0.055. Move **K** to 9.",
        "The paper's formula falls from 0.24 to below 0.02, and for most values of K it has no model. By its "
        "definition θ stays above 0.7.",
        "share",
        {"lags": 9},
        cases={"Real GNP": EXAMPLES["real-gnp"].selection},
    ),
    moral="Aoki's model describes, and tests nothing. Vary its settings before you quote a number.",
    further=Link("statespace", "real-gnp"),
)

PAPERS = {"break": CO_TRENDING, "puzzle": PUZZLE, "near-unit": NEAR_UNIT, "ace": ACE, "aoki": STATE_SPACE}
