"""Every name, import path and argument of the release still exists. Lines are only ever added to released.txt."""

import inspect
import re
from importlib import import_module
from pathlib import Path

import pytest

_, *BLOCKS = re.split(r"\n(?=\S)", Path(__file__).with_name("released.txt").read_text(encoding="utf-8").strip())
RELEASED = {module: entries for module, *entries in (block.split("\n  ") for block in BLOCKS)}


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
