"""Long Run Lab's computations. Names are imported on first use, so that no caller pays for methods it leaves alone.

Editors and type checkers read `__init__.pyi`, which scripts/write_stub.py writes from the same list.
"""

import sys
from importlib import import_module
from typing import Any

from . import _aliases
from .registry import PAGES as _PAGES

__version__ = "0.1.0"

sys.meta_path.insert(0, _aliases.Finder())

_GENERAL = {
    "errors": ("DataError", "GapError", "InfeasibleError"),
    "data.snapshot": ("load",),
    "data.spelling": ("dataset",),
    "data.reader": ("read_table",),
}
_HOME = {
    name: module
    for exports in (_GENERAL, *(page.exports for page in _PAGES.values()))
    for module, names in exports.items()
    for name in names
}
__all__ = sorted(_HOME)


def __getattr__(name: str) -> Any:
    if name in _HOME:
        return getattr(import_module(f".{_HOME[name]}", __name__), name)
    if name in _aliases.MODULES or name in {module.partition(".")[0] for module in _HOME.values()}:
        return import_module(f".{name}", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
