"""The one list of pages and methods. The menu, the home page, the commands, the reports and `core`'s names follow it.

Everything is named as text and imported on demand. Saved links must keep working, so a page's path never changes.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Page:
    """A page of the dashboard.

    `asks` is its line on the home page, in Markdown. A method's page also has a `report`, a class in the module of
    `core.reports` that is named like the page's key, or `module.Class`; a `command`, the help of the subcommand of
    that name; and `exports`, the names that `core` offers from each module. A method from a replicated paper also has
    `paper`, its citation, and `scorecard`, its module in `core.replication`.
    """

    path: str
    menu: str
    title: str
    asks: str = ""
    report: str = ""
    command: str = ""
    exports: Mapping[str, tuple[str, ...]] = field(default_factory=dict, compare=False)
    paper: str = ""
    scorecard: str = ""
    #: Its entry in the menu, if it shares one.
    section: str = ""
    #: The setting whose slider moves the page's first figures while it is dragged.
    live: str = ""


_YOURS, _PAPERS = "Your series", "The papers"

PAGES = {
    "home": Page("", "Home", "Long Run Lab"),
    "compare": Page(
        "compare",
        "Answer",
        "Answer",
        asks="**How closely** do the series move, and does the gap between them close?",
        report="CompareReport",
        command="the two-part answer, with all four methods and three classic tests",
        exports={
            "comparison": ("compare",),
            "covariability": ("long_run_correlation",),
            "judgement": ("verdict",),
            "classic.cointegration": ("engle_granger", "johansen", "phillips_ouliaris"),
            "classic.pretests": ("pretests",),
        },
        section=_YOURS,
        live="q",
    ),
    "error-correction": Page(
        "error_correction",
        "Error correction",
        "Error correction",
        asks="If they are tied, **who adjusts** to a gap, and how fast does it close?",
        report="ErrorCorrectionReport",
        command="Johansen's error-correction model: rank, relations, loadings and half-life",
        exports={"correction": ("error_correction",), "classic._ardl": ("ardl_bounds",)},
        section=_YOURS,
    ),
    "breaks": Page(
        "breaks",
        "Breaks",
        "Breaks",
        asks="Did the relation **hold** after a date, and when did it break?",
        report="_breaks.BreaksReport",
        command="did the relation hold after a date, and when did it break?",
        exports={"breaks": ("find_break", "relation_held")},
        section=_YOURS,
        live="date",
    ),
    "screen": Page(
        "screen",
        "Screen",
        "Screen",
        asks="**Which of many series** move with this one, allowing for how many are tried?",
        exports={"screening": ("screen",)},
        section=_YOURS,
    ),
    "data": Page(
        "data",
        "Data",
        "Data",
        asks="Bring in FRED series or your own files.",
        exports={"classic._unit_roots": ("unit_roots",)},
        section=_YOURS,
    ),
    "cotrend": Page(
        "cotrending",
        "Co-trending",
        "Co-trending",
        asks="Do the series share a **nonlinear trend**, such as the same breaks and humps?",
        report="CotrendReport",
        command="Bierens's co-trending test",
        exports={"cotrending": ("cotrend",)},
        paper="Bierens (1999)",
        scorecard="bierens",
        section=_PAPERS,
        live="alpha",
    ),
    "lfst": Page(
        "low_frequency",
        "Low-frequency test",
        "Low-frequency test",
        asks="Is **this particular combination** stable in the long run, whatever kind of trend drives the series?",
        report="LfstReport",
        command="Müller and Watson's low-frequency test and confidence sets",
        exports={"lowfreq": ("lfst", "lfst_confidence_set"), "classic.dols": ("dols",)},
        paper="Müller and Watson (2009)",
        scorecard="mueller_watson",
        section=_PAPERS,
        live="q",
    ),
    "transformed": Page(
        "transformed",
        "Transformed series",
        "Transformed series",
        asks="Are the series cointegrated once each is **transformed**, with the transforms learnt from the data?",
        report="TransformedReport",
        command="Hallman's test of cointegration after ACE or AVAS",
        exports={"additive": ("ace", "avas", "transformed_cointegration"), "classic": ("adf", "rank_adf")},
        paper="Hallman (1990)",
        scorecard="hallman",
        section=_PAPERS,
        live="window",
    ),
    "statespace": Page(
        "state_space",
        "State space",
        "State space",
        asks="How many **common factors** drive the series, and how much of each is a random walk?",
        report="StatespaceReport",
        command="Aoki's two-step state-space model",
        exports={"statespace": ("two_step",)},
        paper="Aoki (1987)",
        scorecard="aoki",
        section=_PAPERS,
    ),
    "bounds": Page("why_lfst", "Why LFST", "Why LFST", exports={"lowfreq.bounds": ("power_bound",)}, section=_PAPERS),
    "replication": Page(
        "replication", "Replication", "Replication", asks="See each published number beside ours.", section=_PAPERS
    ),
    "teaching": Page("teaching", "Teaching", "Teaching", asks="Lessons, a lab and problem sets."),
}

#: The pages that analyse chosen series.
METHODS = {key: page for key, page in PAGES.items() if page.report}

#: The commands that analyse series but have no page of their own: each one's report, as ``module.Class``, and its help.
COMMAND_REPORTS = {
    "correlation": ("_correlation.CorrelationReport", "how closely do the series' long swings go together?"),
    "verdict": ("verdict.VerdictReport", "do the series' long swings go together, and does their gap close?"),
    "unit-roots": ("_unit_roots.UnitRootsReport", "ADF, DF-GLS, Phillips-Perron and KPSS tests, in levels and changes"),
    "ardl": ("_ardl.ArdlReport", "the ARDL bounds test for a mix of I(0) and I(1) series, with long-run coefficients"),
}
