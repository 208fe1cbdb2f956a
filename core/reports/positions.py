"""A report's preview at every position of a slider, packed so that a browser can show any of them by itself."""

import base64
import json
from collections.abc import Callable, Hashable, Iterable
from functools import partial
from typing import Any

import numpy as np

from ..errors import DataError, InfeasibleError
from ..registry import PAGES
from ..settings import Setting
from ..simulate.runner import checkpoint
from .base import Report
from .memo import Memo

#: The setting whose slider moves a page's first figures while it is dragged.
LIVE = {key: page.live for key, page in PAGES.items() if page.live}
#: Observations × series. More would make a message of over about 8 MB.
MAX_VALUES = 12_000
#: Curves travel in single precision if that moves no point by more than this share of their range.
_UNSEEN = 1e-6


def stops(spec: Setting) -> dict[Any, str]:
    """The values at which a setting's slider stops, each with its label.

    A window's slider has the supersmoother, every small window, then ever wider steps up to the whole sample.

    Parameters
    ----------
    spec : Setting
        A setting with a range.

    Examples
    --------
    >>> stops(Setting("alpha", "α", 0.5, "", 0.1, 0.3, 0.1))
    {0.1: '0.1', 0.2: '0.2', 0.3: '0.3'}
    """
    if spec.stops:
        return dict(spec.stops)
    low, high = spec.low or 0, spec.high or 0
    if spec.key == "window":
        widths = [*range(2, 61), *(round(60 * 1.05**power) for power in range(1, 200))]
        return {0: "Supersmoother"} | {k: str(k) for k in [*(k for k in widths if k < high), int(high)]}
    steps = range(round((high - low) / spec.step) + 1)
    return {(value := type(spec.default)(round(low + step * spec.step, 10))): spec.shown(value) for step in steps}


def stops_with(spec: Setting, value: Any) -> dict[Any, str]:
    """`stops`, in order, and a value that a link may name between two of them.

    Parameters
    ----------
    spec : Setting
        A setting with a range.
    value : int or float
        The slider's present value.

    Examples
    --------
    >>> list(stops_with(Setting("q", "q", 6, "", 4, 8, 2), 5))
    [4, 5, 6, 8]
    """
    return dict(sorted(({value: spec.shown(value)} | stops(spec)).items()))


def can_follow(report: Report) -> bool:
    """Whether a report has a live slider, and series short enough for all its positions to be sent.

    Parameters
    ----------
    report : Report
        Any method's report.
    """
    return report.page in LIVE and report.frame.size <= MAX_VALUES


def task(report: Report) -> tuple[Hashable, Callable[[], str]]:
    """A key that names every setting but the slider's own, and a call of `pack` that can be sent to another process.

    Parameters
    ----------
    report : Report
        A report that has a live slider.
    """
    others = tuple(value for key, value in report.values.items() if key != LIVE[report.page])
    return (report.page, "positions", report.example, *others), partial(pack, report, between=checkpoint)


def pack(report: Report, *, between: Callable[[], object] = lambda: None, values: Iterable[Any] = ()) -> str:
    """The first figures and the quick key numbers at each stop of a report's live slider, as JSON.

    The JSON is a list of nodes, in which whatever positions have in common stands once. A node is a plain value; an
    object or a list whose members are the numbers of earlier nodes; ``["f4" or "f8", base 64]``, an array of floats;
    or ``["runs", [first, count], ...]``, a list of stretches of nodes. The last node is the list of positions. Each has
    `value`, `figures`, `numbers` (label, value and small print) and `problem`, the reason if there is no result.

    Parameters
    ----------
    report : Report
        Gives the data and the other settings. Its stored results are left alone.
    between : callable, optional
        Called before each position. It may pause, or stop the work by raising.
    values : iterable, optional
        The slider's values, in place of its usual stops.

    Examples
    --------
    >>> from longrunlab.core.data.align import assemble
    >>> from longrunlab.core.examples import EXAMPLES
    >>> from longrunlab.core.reports.cotrend import CotrendReport
    >>> report = CotrendReport(assemble(EXAMPLES["funds-rate"].selection), {})
    >>> len(json.loads(pack(report))[-1])
    81
    """
    key, memo, nodes = LIVE[report.page], Memo(), _Nodes()
    positions = []
    for value in values or stops(report.specs[key]):
        between()
        moved = type(report)(report.data, report.values | {key: value}, example=report.example, memo=memo)
        positions.append(nodes.add({"value": value} | _position(moved)))
    return json.dumps([*nodes.listed, positions], separators=(",", ":"), allow_nan=False)


def _position(report: Report) -> dict[str, Any]:
    try:
        figures, numbers = report.preview()
    except (DataError, InfeasibleError) as error:
        return {"figures": [], "numbers": [], "problem": str(error)}
    return {
        # `to_dict` would copy and encode every array, which takes a third of the time.
        "figures": [{"data": figure._data, "layout": figure._layout} for figure in figures],
        "numbers": [[number.label, number.value, number.beside] for number in numbers],
        "problem": "",
    }


class _Nodes:
    """Values with each repeated part stored once."""

    def __init__(self) -> None:
        self.listed: list[Any] = []
        self._places: dict[Hashable, int] = {}

    def add(self, value: Any) -> int:
        if isinstance(value, np.ndarray) and value.dtype.kind in "iuf":
            exact = value.astype("<f8")
            return self._place(exact.tobytes(), lambda: _numbers(exact))
        if isinstance(value, np.ndarray):
            words = value.tolist()
            return self._place(("words", *words), lambda: self._runs(words))
        if isinstance(value, dict):
            members = {name: self.add(member) for name, member in value.items()}
            return self._place((dict, *members.items()), lambda: members)
        if isinstance(value, list | tuple):
            items = list(map(self.add, value))
            return self._place((list, *items), lambda: items)
        if isinstance(value, np.generic):
            value = value.item()
        if isinstance(value, float) and not np.isfinite(value):
            value = None
        return self._place((type(value).__name__, value), lambda: value)

    def _place(self, key: Hashable, node: Callable[[], Any]) -> int:
        if key not in self._places:
            self.listed.append(node())
            self._places[key] = len(self.listed) - 1
        return self._places[key]

    def _runs(self, words: list[str]) -> list[Any]:
        """Most lists of dates are stretches of an earlier one."""
        places = np.array([self._place(("str", word), word.__str__) for word in words], dtype=int)
        stretches = np.split(places, np.flatnonzero(np.diff(places) != 1) + 1) if words else []
        return ["runs", *([int(stretch[0]), len(stretch)] for stretch in stretches)]


def _numbers(exact: np.ndarray) -> list[str]:
    """An array in the least precision that draws the same."""
    finite = exact[np.isfinite(exact)]
    with np.errstate(over="ignore"):
        short = finite.size > 0 and np.abs(finite.astype("f4") - finite).max() <= _UNSEEN * np.ptp(finite)
    return ["f4" if short else "f8", base64.b64encode(exact.astype("<f4" if short else "<f8").tobytes()).decode()]
