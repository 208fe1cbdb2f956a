"""Simulated series as references, ``sim:CODE.y`` and ``sim:CODE.x``, so that a link can open them with nothing stored.

A code holds the design and the seed, scrambled. That keeps the scenario from the eye, and not from `decode`.
"""

import base64
import hashlib
import struct

from .._inputs import require_whole
from ..errors import DataError
from ..simulate._scenarios import Design, simulate
from .selection import Pick, Selection
from .source import Sourced

PREFIX = "sim:"
MAX_ROWS = 5000
#: A code names its scenario by position here, so new ones go at the end.
_SCENARIOS = ("walks", "drift", "cointegration", "near-unit", "break", "nonlinear", "stationary", "correlated", "shift")
#: Scenario, n, then persistence, noise and c in hundredths, and the seed.
_FIELDS = struct.Struct(">BHbHHI")
_CHECK = 3


def encode(design: Design, seed: int) -> str:
    """24 letters and digits, whatever the design. A change in any field changes all of them."""
    require_whole("seed", seed, 0)
    hundredths = [round(100 * value) for value in (design.persistence, design.noise, design.c)]
    try:
        fields = _FIELDS.pack(_SCENARIOS.index(design.scenario), design.n, *hundredths, seed)
        exact = _read(fields) == (design, seed)
    except (struct.error, DataError):
        exact = False
    if not exact:
        raise DataError(
            f"A link can hold at most {MAX_ROWS:,} rows, a seed below 2³², and settings up to 655 with two decimals."
        )
    check = hashlib.sha256(fields).digest()[:_CHECK]
    return base64.b32encode(check + _scrambled(fields, check)).decode().lower()


def decode(code: str) -> tuple[Design, int]:
    """The design and the seed. A code that was cut short or mistyped is refused, and never read as another."""
    try:
        raw = base64.b32decode(code.upper())
        fields = _scrambled(raw[_CHECK:], raw[:_CHECK])
        if hashlib.sha256(fields).digest()[:_CHECK] == raw[:_CHECK]:
            return _read(fields)
    except (ValueError, IndexError, struct.error, DataError):
        pass
    raise DataError(f"'{code[:40]}' is not the code of a simulated series. Copy the whole link again.")


def selection(design: Design, seed: int) -> Selection:
    """The pair that ``simulate(design, seed)`` gives."""
    code = encode(design, seed)
    return Selection(tuple(Pick(f"{PREFIX}{code}.{name}") for name in "yx"))


def sourced(ref: str) -> Sourced:
    code, _, name = ref.removeprefix(PREFIX).partition(".")
    design, seed = decode(code)
    if name not in ("x", "y"):
        raise DataError(f"A simulated series ends in .y or .x, and '{ref[:40]}' does not. Copy the whole link again.")
    label = describe(ref)
    series = simulate(design, seed)[label]
    return Sourced(series, label, label, "", "Simulated by Long Run Lab, not real data", f"case {code[:4]}")


def describe(ref: str) -> str:
    return f"Simulated {ref[-1]}"


def _read(fields: bytes) -> tuple[Design, int]:
    scenario, n, persistence, noise, c, seed = _FIELDS.unpack(fields)
    if n > MAX_ROWS:
        raise DataError(f"A link can hold at most {MAX_ROWS:,} rows.")
    return Design(_SCENARIOS[scenario], n, persistence / 100, noise / 100, c / 100), seed


def _scrambled(fields: bytes, check: bytes) -> bytes:
    """Its own inverse."""
    return bytes(a ^ b for a, b in zip(fields, hashlib.shake_128(check).digest(len(fields)), strict=True))
