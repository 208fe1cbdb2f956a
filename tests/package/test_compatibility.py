"""Every name, import path and argument of each release still exists. The released*.txt lists never shrink."""

import inspect
import re
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest

import core
from core._aliases import MODULES
from core.registry import PAGES

RELEASED = {}
for listing in sorted(Path(__file__).parent.glob("released*.txt")):
    for block in re.split(r"\n(?=\S)", listing.read_text(encoding="utf-8").strip())[1:]:
        module, *entries = block.split("\n  ")
        RELEASED.setdefault(module, []).extend(entries)


def fault(module, entry):
    path, called, arguments = entry.removesuffix(")").partition("(")
    name, _, attribute = path.partition(".")
    if not hasattr(module, name):
        return "is gone"
    value = getattr(module, name)
    if attribute:
        if attribute in getattr(value, "__dataclass_fields__", ()):
            return ""
        if not hasattr(value, attribute):
            return "is gone"
        unbound = inspect.isfunction(inspect.getattr_static(value, attribute))
        value = getattr(value, attribute)
        if unbound:
            value = value.__get__(object())
    # A property may return something callable, as `rejects` does. Its own tests call it.
    return call_fault(value, arguments) if called and not isinstance(value, property) else ""


def call_fault(function, arguments):
    """Why a call with the released arguments, by position or by name, all of them or the required ones, would fail."""
    signature, words = inspect.signature(function), re.findall(r"[^, ]+", arguments)
    named = [word for word in words if word[0] != "*"]
    positional = words[: next((i for i, word in enumerate(words) if word[0] == "*"), None)]
    if [word.rstrip("=") for word in positional] != list(signature.parameters)[: len(positional)]:
        return f"is now {signature}"
    try:
        signature.bind_partial(*positional)
        signature.bind(**{word.rstrip("="): None for word in named})
        signature.bind(**{word: None for word in named if word[-1] != "="})
    except TypeError as error:
        return str(error)
    kinds = {parameter.kind for parameter in signature.parameters.values()}
    needed = {
        inspect.Parameter.VAR_KEYWORD if word[1] == "*" else inspect.Parameter.VAR_POSITIONAL
        for word in words
        if word[0] == "*" and word != "*"
    }
    return "" if needed <= kinds else f"is now {signature}"


@pytest.mark.parametrize("name", RELEASED)
def test_a_released_module_keeps_its_names_and_arguments(name):
    module = import_module(name)
    faults = [f"{entry} {found}" for entry in RELEASED[name] if (found := fault(module, entry))]
    assert not faults, "\n".join(faults)


def test_a_module_is_released_public_or_marked_internal():
    """Otherwise a program could come to rely on it, and it could never change."""
    root = Path(core.__file__).parent
    public = {module.partition(".")[0] for page in PAGES.values() for module in page.exports}
    unmarked = []
    for path in root.rglob("*.py"):
        parts = [part for part in path.relative_to(root).with_suffix("").parts if part != "__init__"]
        known = ".".join(["core", *parts]) in RELEASED or ".".join(parts) in public
        if not known and not any(part.startswith("_") for part in parts):
            unmarked.append(".".join(parts))
    assert not unmarked


def test_an_alias_is_the_present_module_and_not_a_copy():
    for released, present in MODULES.items():
        assert import_module(f"core.{released}") is import_module(f"core.{present}")


@pytest.mark.parametrize(
    ("now", "broken"),
    [
        (lambda a, b=1, new=2, *, c=3: None, False),
        (lambda b=1, a=2, *, c=3: None, True),
        (lambda a, b, *, c=3: None, True),
        (lambda a, *, b=1, c=3: None, True),
        (lambda a, b=1, *, renamed=3: None, True),
        (lambda a, b=1, *, new, c=3: None, True),
    ],
)
def test_the_check_notices_a_changed_signature(now, broken):
    assert bool(call_fault(now, "a, b=, *, c=")) == broken


#: What commit 02d0a63 computed for consumption y and income x, with its defaults. Only a correction may change one.
VALUES = {
    "data.iloc[-1]": [9.2791759, 9.3526469],
    "core.adf(y).stat": -1.60633191,
    "core.engle_granger(data).pvalue": 0.201058395,
    "core.johansen(data).stat": 17.285596,
    "core.phillips_ouliaris(data).stat": -3.33085475,
    "core.cotrend(data).statistics": [0.334499478, 1.68711674],
    "core.lfst(y - x).pvalue": 1.548618e-05,
    "core.dols(y, x).params": [1.05675737],
    "core.dols(y, x).std_errors": [0.00703304335],
    "core.ace(y, x).rsquared": 0.999598969,
    "core.transformed_cointegration(y, x, replications=99).pvalue": 0.84,
    "core.verdict(data, replications=99).pvalue": 0.04,
    "core.error_correction(data, rank=1).loadings": [-0.00120878215, 0.0912283679],
    "core.error_correction(data, rank=1).half_life": 8.48942767,
}


@pytest.mark.parametrize("call", VALUES)
def test_a_released_call_gives_its_released_value(call):
    data = core.dataset("log:PCECC96", "log:DPIC96", start=1960, end=2007)
    value = eval(call, {"core": core, "data": data, "y": data.iloc[:, 0], "x": data.iloc[:, 1]})
    np.testing.assert_allclose(np.ravel(value), VALUES[call], rtol=1e-6)
