"""The field's terms in plain words. The pages explain them from here, and docs/glossary.md is written from here."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Term:
    """`pattern` finds the term as whole words. Python and JavaScript must read it alike, and its case counts."""

    name: str
    pattern: str
    meaning: str


TERMS = (
    Term(
        "ACE",
        "ACE",
        "Alternating conditional expectations: a way to find the transform of each series that makes their relation "
        "as close to a straight line as it can be.",
    ),
    Term(
        "ADF",
        "ADF|(?:[Aa]ugmented )?Dickey-Fuller",
        "The augmented Dickey-Fuller test. Its null is a unit root, and a very negative statistic is evidence that the "
        "series returns to its mean or trend.",
    ),
    Term("AVAS", "AVAS", "A variant of ACE that also transforms the left-hand series so that its errors vary evenly."),
    Term(
        "Bootstrap",
        "[Bb]ootstrap",
        "Finding a p-value by simulating many samples that resemble the data but obey the null, and counting how many "
        "look as extreme as the data.",
    ),
    Term(
        "Cointegration",
        "[Cc]ointegrat(?:ion|ed|ing)",
        "Series are cointegrated if each wanders without returning, but some combination of them is stable, so that "
        "they cannot drift apart for good.",
    ),
    Term(
        "Common factor",
        "[Cc]ommon (?:factor|trend)s?",
        "An unobserved series that drives several observed ones. A common trend is one that does not die out.",
    ),
    Term(
        "Confidence set",
        "[Cc]onfidence sets?",
        "All the coefficients that a test does not reject. If the relation exists, a 95% set holds the true ones in "
        "95% of samples. It can be unbounded or empty.",
    ),
    Term(
        "Conservative test",
        "[Cc]onservative",
        "A test that rejects a true null less often than its level says. A rejection can be trusted, but a false null "
        "often passes.",
    ),
    Term(
        "Co-trending",
        "[Cc]o-trend(?:ing|s)?",
        "Series co-trend if some combination of them is free of the nonlinear trend, such as breaks and humps, that "
        "each has alone.",
    ),
    Term("Critical value", "[Cc]ritical values?", "The value that a statistic must pass for the test to reject."),
    Term(
        "DOLS",
        "DOLS",
        "Dynamic ordinary least squares: a regression of one series on the others and on past and future changes in "
        "them. Its standard errors assume cointegration and exact unit roots.",
    ),
    Term(
        "Engle-Granger",
        "Engle-Granger",
        "A test that regresses one series on the others and applies ADF to the residual. Its null is no cointegration.",
    ),
    Term(
        "Error correction",
        "[Ee]rror[- ]correction",
        "The pull of series back to their long-run relation. The error-correction term is their distance from it.",
    ),
    Term("Half-life", "[Hh]alf-li(?:fe|ves)", "The time that it takes for half of a deviation to die out."),
    Term(
        "I(0)",
        r"I\(0\)",
        "Integrated of order zero: the series keeps returning to a fixed mean, and the effect of a shock dies out.",
    ),
    Term(
        "I(1)",
        r"I\(1\)",
        "Integrated of order one: the series has a unit root, so it wanders, while its changes are I(0).",
    ),
    Term("I(2)", r"I\(2\)", "Integrated of order two: even the series' changes wander, as a price level's may."),
    Term(
        "Impulse response",
        "[Ii]mpulse responses?",
        "The path that a model expects a series to take after one shock, compared with no shock.",
    ),
    Term(
        "Johansen",
        "Johansen",
        "A sequence of tests for the number of cointegrating relations, in a model of all the series and their lags. "
        "Its first null is that there is none.",
    ),
    Term(
        "KPSS", "KPSS", "The test of Kwiatkowski, Phillips, Schmidt and Shin. Its null is that a series is stationary."
    ),
    Term(
        "LFST",
        "LFST",
        "Müller and Watson's low-frequency stationarity test. Its null is that a combination of the series is I(0), "
        "judged by its slow cycles alone.",
    ),
    Term(
        "Loading",
        "[Ll]oadings?(?! the)",
        "How strongly a series responds to a common factor, or to its distance from a long-run relation.",
    ),
    Term(
        "Long-run correlation",
        "[Ll]ong-run correlations?|[Ll]ong swings?",
        "How closely the slow swings of two series go together, from −1 to 1. A long swing is what remains of a series "
        "when its shorter cycles are smoothed away.",
    ),
    Term(
        "Look-alikes",
        "[Ll]ook-alikes?",
        "Simulated series that move like the data from one period to the next, but have no long-run relation.",
    ),
    Term(
        "Null",
        "[Nn]ull(?: hypothesis)?",
        "What a test assumes until the data speak against it. Not rejecting the null does not show that it is true.",
    ),
    Term("OLS", "OLS", "Ordinary least squares: the straight-line fit with the smallest sum of squared errors."),
    Term(
        "p-value",
        "[Pp]-values?",
        "How often a result at least this extreme would arise if the null were true. A small one is evidence against "
        "the null. It is not the probability that the null is true.",
    ),
    Term(
        "Phillips-Ouliaris",
        "Phillips-Ouliaris",
        "A test like Engle-Granger that corrects for short-run dynamics without lags. Its null is no cointegration.",
    ),
    Term("Power", "[Pp]ower", "How often a test rejects its null when the null is false."),
    Term(
        "Random walk",
        "[Rr]andom[- ]walks?",
        "A series that adds an unpredictable step to its last value each period. It has no level to return to.",
    ),
    Term(
        "Spurious regression",
        "[Ss]purious",
        "A close fit between unrelated series, which arises merely because each has a trend or wanders.",
    ),
    Term(
        "Stationary",
        "[Ss]tationar(?:y|ity)",
        "A stationary series varies about a fixed mean, with a spread and a memory that do not change over time.",
    ),
    Term(
        "Supersmoother",
        "[Ss]upersmoother",
        "Friedman's way to draw a smooth curve through points, which chooses its own window at each point.",
    ),
    Term(
        "Trace test",
        "[Tt]race (?:test|statistic)s?",
        "Johansen's test of the rank, which is the number of cointegrating relations. It starts from none, and stops "
        "at the first number that it does not reject.",
    ),
    Term("Trend-stationary", "[Tt]rend-stationary", "Stationary about a straight line, to which it keeps returning."),
    Term(
        "Unit root",
        "[Uu]nit[- ]roots?",
        "A series has a unit root if part of every shock stays in it for good, as in a random walk.",
    ),
    Term("Vintage", "[Vv]intages?", "A series as it was published on a given date, before later revisions."),
    Term("Wald test", "Wald", "A test of whether estimates are too many standard errors from hypothesised values."),
)


def markdown() -> str:
    """Every term with its meaning, as a Markdown list.

    Examples
    --------
    >>> markdown()[:10]
    '- **ACE.**'
    """
    return "\n".join(f"- **{term.name}.** {term.meaning}" for term in TERMS)
