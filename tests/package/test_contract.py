"""What every public function and every result promises."""

import doctest
import inspect
import re
import subprocess
import sys
from functools import cache
from importlib import import_module
from pathlib import Path

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pytest

import core
from core.results import HypothesisTest, Result
from scripts.write_stub import STUB, stub

FUNCTIONS = {name: getattr(core, name) for name in core.__all__ if not inspect.isclass(getattr(core, name))}
HELPERS = {
    f"{package}.{name}": value
    for package in ("cotrending", "lowfreq", "lowfreq.bounds")
    for module in [import_module(f"core.{package}")]
    for name in module.__all__
    if inspect.isfunction(inspect.unwrap(value := getattr(module, name))) and name not in FUNCTIONS
}

# Names that would be markup if they were not escaped.
TAG = "<script>"
SHOCKS = np.random.default_rng(0).standard_normal((120, 4))
DATA = pd.DataFrame(
    50 + SHOCKS[:, :1].cumsum(axis=0) + SHOCKS[:, 1:],
    pd.period_range("1990Q1", periods=120, freq="Q"),
    [f"{TAG}{name}" for name in "abc"],
)
PAIR, Y, X = DATA.iloc[:, :2], DATA.iloc[:, 0], DATA.iloc[:, 1]

#: The exported functions that return data, not a result.
READERS = {"dataset", "load", "read_table"}


def usual_call(function):
    """A method takes a left-hand series and regressors, or one frame. Any other needs a line below."""
    return lambda: function(Y, X) if "x" in inspect.signature(function).parameters else function(PAIR)


#: What follows a colon names a further result that a function leads to.
TESTS = {
    "adf": lambda: core.adf(Y),
    "rank_adf": lambda: core.rank_adf(Y),
    **{
        name: usual_call(FUNCTIONS[name])
        for name in ("cotrend", "engle_granger", "johansen", "lfst", "phillips_ouliaris")
    },
    "cotrend: restriction": lambda: core.cotrending.restriction_test(made("cotrend"), [1, -1]),
    "cotrend: simulated": lambda: core.cotrending.simulated_null(made("cotrend"), replications=100),
    "dols: wald": lambda: made("dols").wald(),
    "lfst: estimated": lambda: core.lfst(Y, X, beta="estimate"),
    "lfst: xi": lambda: core.lowfreq.xi_test(
        core.lfst(Y, DATA.iloc[:, 1:], beta="1, -1, 0; 0, 1, -1", replications=100), replications=100
    ),
    "relation_held": lambda: core.relation_held(PAIR, "2005Q4", replications=99),
    "transformed_cointegration": lambda: core.transformed_cointegration(Y, X, replications=99),
}
CALLS = {
    **{name: usual_call(function) for name, function in FUNCTIONS.items() if name not in READERS},
    **TESTS,
    "cotrend: set": lambda: core.cotrending.coefficient_set(made("cotrend")),
    "cotrend: free set": lambda: core.cotrending.coefficient_set(core.cotrend(DATA), others_free=True),
    "cotrend: response": lambda: core.cotrending.var_response(PAIR, lags=2),
    "dols: set": lambda: made("dols").confidence_set(),
    "find_break: gregory_hansen": lambda: made("find_break").gregory_hansen["level"],
    "lfst_confidence_set": lambda: core.lfst_confidence_set(Y, DATA.iloc[:, 1:]),
    "screen": lambda: core.screen(DATA, Y.name),
    "power_bound": lambda: core.power_bound(7, 0.5, trend="unr", draws=500),
    "power_bound: all": lambda: core.lowfreq.bounds.stored_bounds(7, 0.9),
    "power_bound: size": lambda: made("power_bound: all").size("i1"),
    "power_bound: null": lambda: core.lowfreq.bounds.closest_null(7, 0.5, q=4),
    "power_bound: least": lambda: core.lowfreq.bounds.least_upper_bound(7, 0.5, q=6, draws=500),
}


@cache
def made(name):
    return CALLS[name]()


def test_editors_see_the_lazy_exports():
    assert STUB.read_text(encoding="utf-8") == stub(), "Run python -m scripts.write_stub"
    assert all(callable(getattr(core, name)) for name in core.__all__), "A subpackage shadows an export"


@pytest.mark.parametrize("name", FUNCTIONS | HELPERS)
def test_help_names_every_parameter_and_its_example_runs(name, tmp_path, monkeypatch):
    function = (FUNCTIONS | HELPERS)[name]
    text = inspect.getdoc(function)
    section = re.split(r"\n\w[\w ]*\n-{4,}\n", text.partition("Parameters\n----------\n")[2])[0]
    headings = [line.partition(":")[0] for line in section.splitlines() if not line.startswith(" ")]
    assert set(re.findall(r"\w+", " ".join(headings))) == set(inspect.signature(function).parameters)

    examples = text.partition("Examples\n--------\n")[2]
    assert ">>> from longrunlab import core" in examples and f"{name.rpartition('.')[2]}(" in examples
    assert "+SKIP" not in examples
    monkeypatch.chdir(tmp_path)
    test = doctest.DocTestParser().get_doctest(examples, {}, name, None, None)
    assert not doctest.DocTestRunner(verbose=False, optionflags=doctest.NORMALIZE_WHITESPACE).run(test).failed


@pytest.mark.parametrize("name", CALLS)
def test_a_result_shows_itself(name):
    result = made(name)
    assert isinstance(result, Result)
    assert len(repr(result)) < 240 and "\n" not in repr(result) and type(result).__name__ in repr(result)
    html = result._repr_html_()
    assert TAG not in html and ("&lt;script&gt;" in html) == (TAG in result.summary())
    figure = result.plot()
    assert isinstance(figure, go.Figure) and figure.data and figure.layout.title.text
    assert TAG not in str(figure.to_dict()["data"]) + figure.layout.title.text


@pytest.mark.parametrize("name", TESTS)
def test_every_test_reads_alike(name):
    test = made(name)
    assert isinstance(test, HypothesisTest)
    assert np.isfinite(test.stat) and 0 <= test.pvalue <= 1 and 100 < test.nobs <= 120
    assert test.null_hypothesis.rstrip(".") in test.summary()
    assert test.rejects_at() is bool(test.rejects) is bool(test.pvalue <= 0.05)
    assert test.rejects_at(size=0.5) is bool(test.pvalue <= 0.5)


def test_no_figure_is_imported_before_plot():
    program = """
import sys, numpy as np, core
[getattr(core, name) for name in core.__all__]
test = core.lfst(np.random.default_rng(0).standard_normal(99))
repr(test), test._repr_html_()
assert not {"plotly", "core.figures", "matplotlib", "streamlit"} & set(sys.modules)
test.plot()
assert "core.figures" in sys.modules
"""
    subprocess.run([sys.executable, "-c", program], cwd=Path(core.__file__).parents[1], check=True)
