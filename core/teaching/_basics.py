"""The lessons that come before the papers. tests/teaching checks each outcome at its step's own settings."""

from ..data.selection import Pick, Selection
from ..examples import EXAMPLES
from ..links import Link
from ._steps import Lesson, Step

_FUEL_AND_OUTPUT = Selection((Pick("GDPC1", "log"), Pick("PPIENG", "log")), end="2019Q4")
_YIELD = Selection((Pick("GS10", label="10-year yield"),))
_SPREAD, _VELOCITY = EXAMPLES["term-spread"].selection, EXAMPLES["velocity"].selection
_CONSUMPTION_2020, _SPREAD_2007 = EXAMPLES["consumption-2020"], EXAMPLES["spread-2007"]
_PRICES = Selection((Pick("CPIAUCSL", "log"), Pick("IPDNBS", "log")), end="2019Q4")

SPURIOUS = Lesson.of(
    "Spurious regression",
    {"scenario": "walks", "n": 200, "persistence": 0.0, "noise": 0.1},
    Step(
        "Regress",
        "These two random walks have nothing to do with each other. Press **Draw again** a few times, and watch the "
        "t value.",
        "It is usually far beyond ±2, with either sign. The warning is the Durbin-Watson statistic: near 0, where "
        "well-behaved residuals give 2.",
        "regression",
        {"seed": 1},
    ),
    Step(
        "Take changes",
        "Switch to **Changes**, to regress each step of y on the step of x.",
        "The relation vanishes: t falls within ±2, R² to nothing, and Durbin-Watson rises to about 2.",
        "regression",
        {"form": "changes"},
    ),
    Step(
        "Many draws",
        "A 5% test should be fooled by 5% of unrelated pairs. Raise the **sample size** to 1,000. Does more data help?",
        "No: the t test goes from about 60% wrong to about 90%. The t test on changes stays near 5%, and so does "
        "Engle-Granger, which asks whether the residual is stationary.",
        "rates",
        {"n": 1000},
        {"n": 50, "draws": 200},
        ("OLS t test", "OLS t test on changes", "Engle-Granger"),
    ),
    Step(
        "Real series",
        "Dearer fuel seems to raise US output, with a t value near 50. Switch to **Changes**.",
        "Nothing is left. Both series rose, and that was all.",
        "regression",
        {"form": "changes"},
        cases={"Output and fuel prices": _FUEL_AND_OUTPUT},
    ),
    moral="Trending series look related by accident. Trust a regression in levels only if its residual is stationary.",
    further=Link("compare"),
)

UNIT_ROOTS = Lesson.of(
    "Unit roots",
    {"scenario": "stationary", "n": 200, "persistence": 0.5, "noise": 1.0},
    Step(
        "Shocks fade",
        "This series is stationary: each period it keeps only a share of its distance from the mean. Raise that share, "
        "the **persistence**, to 0.99.",
        "A shock's half-life grows from 1 period to 69, and the series seems to wander. The ADF test no longer rejects "
        "a unit root, although there is none.",
        "root",
        {"persistence": 0.99},
    ),
    Step(
        "Shocks stay",
        "A random walk keeps all of each shock: its root is 1. Switch to **Changes**.",
        "ADF does not reject a unit root in the levels, and rejects it in the changes. Such a series is called I(1).",
        "root",
        {"form": "changes"},
        {"scenario": "walks"},
    ),
    Step(
        "Many draws",
        "The root is 0.95, so ADF ought to reject. Raise the **sample size** to 500.",
        "With 100 observations it rejects about one time in ten, and with 500 nearly always. Not rejecting does not "
        "show a unit root.",
        "rates",
        {"n": 500},
        {"n": 100, "persistence": 0.95, "draws": 200},
        ("ADF on x",),
    ),
    Step(
        "No trend to share",
        "These two series are unrelated, and neither has a trend. Press **Draw again** a few times.",
        "Both tests keep finding cointegration, since every combination of stationary series is stationary. So ask "
        "about unit roots first.",
        "tests",
        {"seed": 1},
        tests=("Engle-Granger", "Johansen"),
    ),
    Step(
        "Real series",
        "Does the 10-year yield have a unit root? Read the p-value, then switch to **Changes**.",
        "It behaves like the random walk: not rejected in levels, rejected in changes. A root just below 1 would look "
        "the same.",
        "root",
        {"form": "changes"},
        cases={"10-year yield": _YIELD},
    ),
    moral="With a unit root, shocks last for ever. No test can tell that from shocks that fade very slowly.",
    further=Link("data"),
)

COINTEGRATION = Lesson.of(
    "Cointegration and error correction",
    {"scenario": "cointegration", "n": 200, "persistence": 0.7, "noise": 1.0},
    Step(
        "The gap",
        "Both series wander, but the gap between them keeps returning to zero: they are cointegrated. Switch to "
        "**Unrelated random walks**.",
        "Now the gap wanders too, and Engle-Granger no longer rejects its null of no cointegration.",
        "gap",
        {"scenario": "walks"},
        {"seed": 3},
    ),
    Step(
        "Who corrects",
        "When y is above the relation it tends to fall next, while x ignores the gap. Raise the "
        "**persistence** to 0.9.",
        "The line flattens: y closes about a tenth of the gap each period instead of three tenths, and the half-life "
        "about triples.",
        "correction",
        {"persistence": 0.9},
        {"n": 1000, "noise": 3.0},
    ),
    Step(
        "Many draws",
        "These pairs are all cointegrated, so the tests ought to reject. Raise the **persistence** to 0.95.",
        "They go from finding nearly all to finding one in four or fewer. A slow relation needs a long sample.",
        "rates",
        {"persistence": 0.95},
        tests=("Engle-Granger", "Johansen"),
    ),
    Step(
        "Real series",
        "Money should be tied to income, and long interest rates to short ones. Look at the gap, then switch to the "
        "**term spread**.",
        "The gap between GDP and M2 strays for decades. That between the rates keeps closing, and "
        "Engle-Granger finds it.",
        "gap",
        {"case": 1},
        cases={"GDP and M2": _VELOCITY, "Term spread": _SPREAD},
    ),
    moral="Cointegration means that a gap closes. Error correction says which series closes it, and how fast.",
    further=Link("error-correction"),
)

CORRELATION = Lesson.of(
    "Correlation against cointegration",
    {"scenario": "correlated", "n": 300, "persistence": 0.5, "noise": 1.0},
    Step(
        "Two questions",
        "These walks share most of each shock, but what they do not share piles up. Switch to **Cointegration**.",
        "The long swings go together closely in both cases. Only with cointegration does the gap close.",
        "answer",
        {"scenario": "cointegration"},
        {"seed": 4},
    ),
    Step(
        "By chance",
        "These walks are unrelated. Press **Draw again** a few times, and compare the two correlations.",
        "The ordinary one is often large. The long-run one has a wide range, which holds zero about nine times in ten.",
        "swings",
        {"seed": 1},
        {"scenario": "walks"},
    ),
    Step(
        "How long is long",
        "A sample holds only a few long swings, so the range is wide. Raise **q** to 30, to count shorter ones too.",
        "The curves follow the data more closely and the range narrows, but the answer is now about shorter cycles.",
        "swings",
        {"q": 30},
        {"seed": 4, "q": 6},
    ),
    Step(
        "Real series",
        "These are two measures of US prices. Read both answers, then switch to the **term spread**.",
        "Both pairs are closely correlated. The gap between the interest rates closes, and that between the price "
        "indexes persists.",
        "answer",
        {"case": 1},
        cases={"Two price indexes": _PRICES, "Term spread": _SPREAD},
    ),
    moral="Series can share their long swings while the gap between them never closes. Ask both questions.",
    further=Link("compare"),
)

BREAKS = Lesson.of(
    "Breaks",
    {"scenario": "shift", "n": 200, "persistence": 0.5, "noise": 1.0},
    Step(
        "A hidden tie",
        "These series are cointegrated. Switch to **A relation that shifts**, which moves y up once and for all.",
        "The tie is as tight as before on each side of the shift, yet Engle-Granger no longer finds it.",
        "gap",
        {"scenario": "shift"},
        {"scenario": "cointegration"},
    ),
    Step(
        "Find the date",
        "The search tries every date for the shift. Raise the **size of the noise** to 3.",
        "The date's range widens from one row to several. A shift is dated well only if it is large beside the noise.",
        "search",
        {"noise": 3.0},
    ),
    Step(
        "Did it hold",
        "If you know a date, fit the relation up to it and carry it forward. The shift comes at row 80. Move the "
        "**last row of the fit** to 120.",
        "Fitted before it, the gap leaves its range at the shift. Fitted across it, the range grows so wide that "
        "nothing is noticed.",
        "held",
        {"row": 120},
        {"row": 70},
    ),
    Step(
        "Real series",
        "The relation of consumption to income is fitted up to 2019. Look at the gap, then switch to the **term "
        "spread**, fitted up to 2007.",
        "Consumption left its range in 2020, at once. The term spread strayed no further after 2007 than before.",
        "held",
        {"case": 1},
        {"fits": (_CONSUMPTION_2020.settings, _SPREAD_2007.settings)},
        cases={"Consumption": _CONSUMPTION_2020.selection, "Term spread": _SPREAD_2007.selection},
    ),
    moral="One shift can hide a tight relation. Look at the gap before you accept that there is none.",
    further=Link("breaks", "spread-2007"),
)

BASICS = {
    "spurious": SPURIOUS,
    "stationary": UNIT_ROOTS,
    "cointegration": COINTEGRATION,
    "correlation": CORRELATION,
    "shift": BREAKS,
}
