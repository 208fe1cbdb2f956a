"""Every name, import path and argument of each release still exists. The released*.txt lists never shrink."""

import inspect
import re
from importlib import import_module
from pathlib import Path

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
