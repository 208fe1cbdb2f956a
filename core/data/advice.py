"""Noticing that a series enters in a form that makes a linear long-run relation implausible, and naming the remedy."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from .._inputs import Array, names, periods
from .align import Dataset
from .selection import Pick, Selection
from .source import Sourced
from .transforms import transformed_name

_MIN_LENGTH = 20
# Files and keyless downloads have no units, so names and FRED's ids count too.
_PRICE_INDEX = re.compile(
    r"\b(h?cpi|hicp|ppi|rpi|pcepi|gdpdef|gnpdef)|deflator"
    r"|(consumer|producer|retail|wholesale) price|price (index|level)"
)
_OTHER_PRICE = re.compile(r"stock|share|s&p|equity|house|home|inflation|\breal\b")
_RATE = re.compile(r"\b(rates?|yields?|interest|inflation|fedfunds|unrate|dff|d?gs\d+|d?tb\d+\w*|t ?bills?|aaa|baa)\b")
_PERCENT = re.compile(r"%|percent")


@dataclass(frozen=True)
class Advice:
    """`sentence` says what is amiss and `action` names the remedy. `picks` are all the series, with it applied."""

    sentence: str
    action: str
    picks: tuple[Pick, ...]


def advise(selection: Selection, data: Dataset, *, levels_wanted: bool = False) -> list[Advice]:
    """Suggest inflation for a price index that is paired with a rate, and logs for series that grow exponentially.

    Parameters
    ----------
    selection : Selection
        The chosen series.
    data : Dataset
        What `selection` gives. Growth is judged on its sample.
    levels_wanted : bool
        Suggest no logs, because the method learns its own transforms.

    Examples
    --------
    >>> from longrunlab.core.data.align import assemble
    >>> selection = Selection((Pick("GDP"), Pick("M2SL")))
    >>> [str(pick) for pick in advise(selection, assemble(selection))[0].picks]
    ['log:GDP', 'log:M2SL']
    """
    if len(data.frame) < _MIN_LENGTH:
        return []
    columns = list(enumerate(zip(selection.picks, data.sources, data.frame.to_numpy().T, strict=True)))
    rates = [i for i, column in columns if _is_rate(*column)]
    prices = [i for i, column in columns if rates and i not in rates and _is_price_index(*column)]
    levels = {
        i: values
        for i, (pick, _, values) in columns
        if pick.transform == "level" and i not in rates + prices and values.min() > 0
    }
    advice = [_inflation(selection, data.frame, prices, rates)] if prices else []
    if not levels_wanted and (fast := [i for i, values in levels.items() if _grows_exponentially(values)]):
        # A log beside the level of another growing series would be no better than two levels.
        growing = [i for i, values in levels.items() if i in fast or _grows(np.log(values), 1.2)]
        advice.append(_logs(selection, data.frame, fast, growing))
    return advice


def _inflation(selection: Selection, frame: pd.DataFrame, prices: list[int], rates: list[int]) -> Advice:
    transform = "logdiff" if periods.frequency(frame.index) == "undated" else "yoy"
    looks = "looks like a price index" if len(prices) == 1 else "look like price indices"
    sentence = (
        f"{names(frame.iloc[:, prices])} {looks} and {frame.columns[rates[0]]} like a rate. "
        "A rate is usually compared with inflation."
    )
    return Advice(sentence, "Use inflation", _transformed(selection, prices, transform))


def _logs(selection: Selection, frame: pd.DataFrame, fast: list[int], growing: list[int]) -> Advice:
    sentence = (
        f"{names(frame.iloc[:, fast])} {'grows' if len(fast) == 1 else 'grow'} exponentially. In levels the last "
        "years outweigh the rest, so p-values and intervals can mislead."
    )
    action = "Use logs" if growing == fast else f"Use logs of {names(frame.iloc[:, growing])}"
    return Advice(sentence, action, _transformed(selection, growing, "log"))


def _transformed(selection: Selection, positions: list[int], transform: str) -> tuple[Pick, ...]:
    def changed(pick: Pick) -> Pick:
        label = transformed_name(pick.label, transform) if pick.label and pick.transform == "level" else ""
        return replace(pick, transform=transform, label=label)

    return tuple(changed(pick) if i in positions else pick for i, pick in enumerate(selection.picks))


def _words(source: Sourced) -> str:
    return f"{source.name} {source.title}".lower().replace("_", " ").replace("-", " ")


def _is_rate(pick: Pick, source: Sourced, values: Array) -> bool:
    if pick.transform != "level":
        return False
    if source.units:
        return bool(_PERCENT.search(source.units.lower()))
    named = _RATE.search(words := _words(source)) and not re.search("exchange|wage", words)
    return bool(named and np.median(np.abs(values)) < 50)


def _is_price_index(pick: Pick, source: Sourced, values: Array) -> bool:
    if not _PRICE_INDEX.search(words := _words(source)) or _OTHER_PRICE.search(words):
        return False
    if pick.transform == "level":
        return bool(values.min() > 0) and _grows(np.log(values), 1.05)
    return pick.transform == "log" and _grows(values, 1.05)


def _grows(logs: Array, factor: float) -> bool:
    """Whether the series rises steadily, and its last tenth is at least `factor` times its first."""
    tenth = len(logs) // 10
    return bool(logs[-tenth:].mean() - logs[:tenth].mean() >= np.log(factor) and _straightness(logs) > 0.85)


def _grows_exponentially(values: Array) -> bool:
    """Whether it at least doubles and its log is the straighter line: by far, or with changes that grow with it."""
    logs = np.log(values)
    if not _grows(logs, 2):
        return False
    scaled = values / values.max()
    # The Gaussian likelihood of the changes in logs, with its Jacobian, against that of the changes in levels.
    proportional = np.diff(logs).std() * np.exp(np.log(scaled[1:]).mean()) < np.diff(scaled).std()
    return 1 - _straightness(logs) < (1 if proportional else 0.5) * (1 - _straightness(scaled))


def _straightness(values: Array) -> float:
    """The correlation with time."""
    return float(np.corrcoef(np.arange(len(values)), values)[0, 1])
