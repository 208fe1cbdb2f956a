"""A run of Tables 1 and 2 as a JSON file, and the run that ships with the package."""

import json
import math
import os
import uuid
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass
from functools import cache
from pathlib import Path
from types import MappingProxyType
from typing import Any

import numpy as np
import numpy.typing as npt

from ...errors import DataError
from .cell import PowerBound, SizeBound, TrendBounds
from .least_upper import PARAMETRIC, LeastUpperBound
from .problem import checked_alternative, checked_draws
from .tables import Column, Comparison, Q, Result, columns

FORMAT = "longrunlab bounds 1"
STORED = Path(__file__).with_name("stored_run.json")
#: Far finer than the simulation error. It hides the last bits, which vary with the linear algebra library.
_DECIMALS = 6


@dataclass(frozen=True, eq=False)
class Run:
    """The columns computed so far with one seed and one number of draws."""

    seed: int
    draws: int
    results: Mapping[Column, Result]


@cache
def stored_run() -> Run:
    """Every column of Tables 1 and 2, as ``longrunlab simulate`` computes them by default.

    Returns
    -------
    Run

    Examples
    --------
    >>> from longrunlab import core
    >>> len(core.lowfreq.bounds.stored_run().results)
    48
    """
    return read_run(STORED)


def stored_bounds(B: npt.ArrayLike, R: npt.ArrayLike, *, q: int = Q) -> TrendBounds | None:
    """What `trend_bounds` returns with its default seed and draws, if the stored run has this alternative.

    Parameters
    ----------
    B : float or array_like
        The alternative: the error-correction term holds B/T times an I(1) trend. A number, or an (r, k) matrix with r +
        k = 3.
    R : float or array_like
        The long-run correlation of that trend's shocks with the noise, in the shape of `B`.
    q : int
        The number of cosines. The stored run has 12.

    Returns
    -------
    TrendBounds or None

    Examples
    --------
    >>> from longrunlab import core
    >>> round(core.lowfreq.bounds.stored_bounds(7, 0.9).power("i1").power, 2)
    0.95
    """
    alternative = checked_alternative(B, R, q)
    for column, result in stored_run().results.items():
        if isinstance(result, TrendBounds) and result.q == alternative.q:
            stored, wanted = (np.array([each.B, each.R]) for each in (column.alternative(), alternative))
            if stored.shape == wanted.shape and np.abs(stored - wanted).max() < 1e-9:
                return result
    return None


def read_run(path: str | os.PathLike[str]) -> Run:
    """The run that `simulate_tables` wrote to a file.

    Parameters
    ----------
    path : str or path
        The JSON file.

    Returns
    -------
    Run

    Examples
    --------
    >>> from longrunlab import core
    >>> bounds = core.lowfreq.bounds
    >>> bounds.read_run(bounds.store.STORED).draws
    20000
    """
    known = {column.key: column for column in columns()}
    try:
        content = json.loads(Path(path).read_text(encoding="utf-8"))
        if content["format"] != FORMAT:
            raise ValueError
        draws, seed = checked_draws(content["draws"], content["seed"])
        results = {known[key]: _decode(known[key], fields) for key, fields in content["columns"].items()}
    except OSError as error:
        raise DataError(f"{path} cannot be read ({error.strerror}). Choose another file.") from None
    except (ValueError, KeyError, TypeError, AttributeError, OverflowError, RecursionError):
        raise DataError(f"{path} is not a run written by 'longrunlab simulate'. Choose another file.") from None
    return Run(seed, draws, MappingProxyType(results))


def write_run(run: Run, path: Path) -> None:
    """Replace the file in one step, so that an interruption leaves the last complete version. One line a column."""
    lines = [
        f"  {json.dumps(column.key)}: {json.dumps(_plain(asdict(run.results[column])), allow_nan=False)}"
        for column in columns()
        if column in run.results
    ]
    head = f'{{"format": "{FORMAT}", "seed": {run.seed}, "draws": {run.draws}, "columns": {{\n'
    target = path.resolve()
    temporary = target.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        with temporary.open("x", encoding="utf-8") as file:
            file.write(head + ",\n".join(lines) + "\n}}\n")
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(target)
    except OSError as error:
        raise DataError(f"{path} cannot be written ({error.strerror}). Choose another file or folder.") from None
    finally:
        with suppress(OSError):
            temporary.unlink()


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _plain(item) for name, item in value.items()}
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float):
        # A tiny mass in a mixture still matters, so it is not rounded to zero.
        return (round(value, _DECIMALS) or float(f"{value:.2g}")) + 0.0
    return value


def _decode(column: Column, fields: dict[str, Any]) -> Result:
    """A column's result, which must hold exactly the bounds that the column has."""
    if column.panel == "2":
        result = _build(Comparison, fields, closest=PowerBound, least=LeastUpperBound)
        complete = all(tuple(b.trend for b in part) == PARAMETRIC for part in (result.closest, result.least))
    else:
        result, alternative = _build(TrendBounds, fields, powers=PowerBound, sizes=SizeBound), column.alternative()
        found = tuple(b.trend for b in result.powers), tuple((b.trend, b.actual) for b in result.sizes)
        complete = found == (alternative.trends, alternative.pairs)
    if not complete:
        raise ValueError
    return result


def _build(kind: Any, fields: dict[str, Any], **parts: Any) -> Any:
    """A result from its fields. `parts` gives the class of each field that lists other results."""
    nested = {name: tuple(_build(part, item) for item in fields[name]) for name, part in parts.items()}
    if not all(math.isfinite(fields[name]) for name in ("power", "size", "error") if name in fields):
        raise ValueError
    return kind(**{name: _frozen(value) for name, value in fields.items()} | nested)


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value
