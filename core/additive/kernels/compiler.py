"""Compiles the kernels with Numba, on demand or in the background, and caches the machine code on disk.

The compiled copies live in a module of their own, named after a digest of the source. Numba's cache records a
function's module, so this lets `core` and `longrunlab.core` share one cache, and a change to any kernel renews all.
Numba keeps the cache beside the source or, if that folder is read-only, in the user's cache folder.
"""

import contextlib
import hashlib
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextvars import ContextVar
from functools import partial
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any, get_args

from . import alternation, regression, smoothers, variance

#: While the compiled kernels are on their way, samples up to this many values are fitted by the interpreter.
INTERPRETED_VALUES = 5000

_MODULES = (regression, smoothers, variance, alternation)
_FOLDER = Path(__file__).parent
#: The kernels that Python calls. The others need no wrapper, which would double their compilation time.
_ENTRIES = {"alternate", "adf_statistics", "plan_smoother", "smooth"}
#: Released, but called by no method, so it is left to the interpreter.
_NOT_COMPILED = {"rebuild"}
_SCALARS = {int: "int64", float: "float64", bool: "boolean", None: "void"}
#: Its input closes however its parent ends, and then it ends too.
_CHILD = """
import os, sys, threading
threading.Thread(target=lambda: (os.read(0, 1), os._exit(0)), daemon=True).start()
sys.path.insert(0, sys.argv[1])
from kernels import compiler
compiler.kernels()
"""

_interpreted = ModuleType("interpreted")
for _module in _MODULES:
    vars(_interpreted).update({name: value for name, value in vars(_module).items() if not name.startswith("_")})

_compiled: ModuleType | None = None
_warming: threading.Thread | None = None
_compile_lock, _start_lock = threading.Lock(), threading.Lock()
_impatient = ContextVar("impatient", default=False)


def is_ready() -> bool:
    """Whether the compiled kernels are loaded. Also True if a warm-up failed, so that nobody polls for ever."""
    return _compiled is not None or (_warming is not None and not _warming.is_alive())


def warm_up() -> None:
    """Start loading the compiled kernels in the background, and return at once. Later calls do nothing.

    Until `is_ready`, small single fits run interpreted, while bootstraps and simulations wait.
    """
    global _warming
    with _start_lock:
        if _warming is None and _compiled is None:
            thread = threading.Thread(target=_warm, name="longrunlab-kernels", daemon=True)
            thread.start()
            _warming = thread


@contextlib.contextmanager
def without_waiting() -> Iterator[None]:
    """Inside this block, small single fits run interpreted unless the compiled kernels are loaded already."""
    token = _impatient.set(True)
    try:
        yield
    finally:
        _impatient.reset(token)


def kernels(values: int | None = None) -> ModuleType:
    """The kernels for a single fit of so many `values`, or for heavy work if None."""
    if _compiled is not None:
        return _compiled
    if values is not None and values <= INTERPRETED_VALUES and (_warming is not None or _impatient.get()):
        return _interpreted
    if _warming is not None:
        _warming.join()
    return _load()


def _warm() -> None:
    """Compile in a child process, where it cannot hold this one's interpreter lock, then load the child's cache."""
    if not any((_FOLDER / "__pycache__").glob(f"*.alternate_{_digest()}-*.nbi")):
        command = [sys.executable, "-P", "-c", _CHILD, str(_FOLDER.parent)]
        with (
            contextlib.suppress(OSError),
            subprocess.Popen(command, stdin=subprocess.PIPE, stderr=subprocess.DEVNULL) as child,
            contextlib.suppress(subprocess.TimeoutExpired),
        ):
            child.wait(300)
    _load()


def _load() -> ModuleType:
    global _compiled
    with _compile_lock:
        if _compiled is None:
            _compiled = _compile()
        return _compiled


def _digest() -> str:
    return hashlib.sha256(b"".join(path.read_bytes() for path in sorted(_FOLDER.glob("*.py")))).hexdigest()[:12]


def _compile() -> ModuleType:
    import numba

    digest = _digest()
    module = ModuleType(f"_longrunlab_kernels_{digest}")
    sys.modules.setdefault(module.__name__, module)
    names = vars(module)
    names.update({name: value for name, value in vars(_interpreted).items() if not name.startswith("_")})
    for source in _MODULES:
        for name, function in vars(source).items():
            if not isinstance(function, FunctionType) or function.__module__ != source.__name__:
                continue
            if name in _NOT_COMPILED:
                continue
            copy = FunctionType(function.__code__, names, name)
            copy.__qualname__ = f"{name}_{digest}"
            jit = partial(
                numba.njit,
                _signature(function),
                nogil=True,
                error_model="numpy",
                no_cpython_wrapper=name not in _ENTRIES,
                no_cfunc_wrapper=True,
                _nrt=False,  # Kernels allocate nothing, so they need no reference counts.
            )
            with _light_optimisation():
                try:
                    names[name] = jit(cache=True)(copy)
                except (RuntimeError, OSError):  # No folder is writable.
                    names[name] = jit(cache=False)(copy)
    return module


@contextlib.contextmanager
def _light_optimisation() -> Iterator[None]:
    """LLVM's level 1 compiles these loops a third sooner than Numba's default, and they run as fast."""
    from numba.core import config
    from numba.core.compiler_lock import global_compiler_lock

    settings = vars(config)
    with global_compiler_lock:
        level = settings["OPT"]
        settings["OPT"] = type(level)(1)
        try:
            yield
        finally:
            settings["OPT"] = level


def _signature(function: FunctionType) -> str:
    hints: dict[str, Any] = function.__annotations__
    *arguments, result = (get_args(hint)[1] if get_args(hint) else _SCALARS[hint] for hint in hints.values())
    return f"{result}({', '.join(arguments)},)"
