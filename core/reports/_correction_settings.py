"""The settings of the error-correction report."""

from dataclasses import replace

from ..settings import SEED, Setting
from ._ardl import AUTOMATIC, DUMMIES, LAGS, SEASONAL, TREND, counts

MAX_SERIES, LONGEST_HORIZON = 6, 60

SETTINGS = (
    LAGS,
    TREND,
    replace(SEASONAL, choices={AUTOMATIC: "If needed", **SEASONAL.choices}, fresh=AUTOMATIC),
    Setting(
        "rank",
        "Rank (number of relations)",
        AUTOMATIC,
        "The trace tests choose the first rank that they do not reject at 5%, but at least 1 if the Answer shows a "
        "tie. A rank that you give is assumed.",
        choices=counts("Chosen by the tests", MAX_SERIES),
        data_bound=True,
    ),
    Setting(
        "beta",
        "Theory to test",
        "",
        "The coefficients b1, b2, ... of the series after the first: 1 for a spread or a ratio of logs. A ? leaves one "
        "free, as in 1, ?, ?. Equations work too: b1 = 1; b2 = -b3. For several relations, give a weight for every "
        "series and separate them with semicolons: 1, -1, 0; 0, 1, -1.",
        data_bound=True,
    ),
    DUMMIES,
    Setting(
        "outliers",
        "Outliers",
        "keep",
        "Dates far out of line, such as 2020Q2 or a typing error, can fake a relation or a fast adjustment. They are "
        "found from the model's residuals, and then get no say in it.",
        choices={AUTOMATIC: "Neutralise", "keep": "Keep"},
        fresh=AUTOMATIC,
    ),
    Setting(
        "bootstrap",
        "Rank tests' p-values",
        "no",
        "A wild bootstrap allows for changing volatility, which misleads the tables, and so do the automatic lags that "
        "go with it. With a step it is always used.",
        choices={"yes": "Bootstrap", "no": "Tables"},
        fresh="yes",
    ),
    Setting("horizon", "Observations ahead", 12, "For the forecast and the responses to shocks.", 1, LONGEST_HORIZON),
    Setting(
        "order",
        "Order of the shocks",
        "",
        "The series' numbers, such as 2, 1. Within its period, a shock moves only its own series and later ones.",
        data_bound=True,
    ),
    SEED,
)
