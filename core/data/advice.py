"""The warnings about a selection. Each changes what a reader should do, and carries its remedy."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from .. import text
from .._inputs import Array, names, periods
from .._profile import SeriesProfile, profile
from .._profile.growth import rises_by
from ._mending import missing_entry
from .align import Dataset
from .selection import Pick, Selection
from .source import Sourced
from .transforms import transformed_name

_MIN_LENGTH, _MOST_NAMED = 20, 2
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
    #: The selection's other fields that the remedy sets.
    fields: Mapping[str, Any] = field(default_factory=dict, hash=False)


def advise(
    selection: Selection,
    data: Dataset,
    *,
    levels_wanted: bool = False,
    seasons_matter: bool = False,
    takes_logs: bool = False,
) -> list[Advice]:
    """Name outliers, and suggest inflation for a price index beside a rate, and logs for exponential growth.

    Parameters
    ----------
    selection : Selection
        The chosen series.
    data : Dataset
        What `selection` gives. Growth is judged on its sample.
    levels_wanted : bool
        Suggest no logs, because the method learns its own transforms.
    seasons_matter : bool
        Suggest removing seasonal patterns, because they mislead the method.
    takes_logs : bool
        The page's own result is in logs already, so that they are suggested only for what follows.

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
    facts = profile(data.frame)
    others = (i for i, (pick, _, _) in columns if pick.transform == "level" and i not in rates + prices)
    levels = {i: facts.series[i] for i in others}
    advice = list(_outliers(selection, data))
    if prices:
        advice.append(_inflation(selection, data.frame, prices, rates))
    if not levels_wanted and (fast := [i for i, each in levels.items() if each.exponential]):
        advice.append(_logs(selection, data.frame, fast, [i for i, each in levels.items() if each.logs], takes_logs))
    if seasons_matter and selection.seasons == "keep" and (seasonal := [each.name for each in facts if each.season]):
        sentence = f"{text.agreeing(seasonal, 'is', 'are')} seasonal, which misleads this method."
        advice.append(Advice(sentence, "Remove the seasons", selection.picks, {"seasons": "remove"}))
    return advice


def _outliers(selection: Selection, data: Dataset) -> Iterator[Advice]:
    """They are sought in the series as given, where no transform or mean has yet hidden the value that was typed."""
    found = {}
    for pick, source in zip(selection.picks, data.sources, strict=True):
        series = _behind(source.series.dropna(), data.frame.index, pick.transform)
        for outlier in SeriesProfile(source.name, series.to_numpy(float), series.index).outliers:
            found[missing_entry(pick.ref, outlier.date)] = outlier.sentence
    if found.keys() - set(selection.missing):
        sentences, others = list(found.values())[:_MOST_NAMED], len(found) - _MOST_NAMED
        if others > 0:
            sentences.append(f"There {'is' if others == 1 else 'are'} {others} more like that.")
        action = f"Treat {'it' if len(found) == 1 else 'them'} as missing"
        missing = tuple(dict.fromkeys((*selection.missing, *found)))
        yield Advice(" ".join(sentences), action, selection.picks, {"missing": missing})


def _behind(series: pd.Series, sample: pd.Index, transform: str) -> pd.Series:
    """The values of a series that enter the sample."""
    index = series.index
    if isinstance(index, pd.PeriodIndex):
        first, last = np.searchsorted(periods.convert(index, sample[0]).asi8, [sample.asi8[0], sample.asi8[-1] + 1])
    else:
        first, last = index.searchsorted([sample[0], sample[-1] + 1])
    earlier = round(periods.periods_per_year(index) or 1) if transform == "yoy" else int("diff" in transform)
    return series.iloc[max(first - earlier, 0) : last]


def _inflation(selection: Selection, frame: pd.DataFrame, prices: list[int], rates: list[int]) -> Advice:
    transform = "logdiff" if periods.frequency(frame.index) == "undated" else "yoy"
    looks = "looks like a price index" if len(prices) == 1 else "look like price indices"
    sentence = (
        f"{names(frame.iloc[:, prices])} {looks} and {frame.columns[rates[0]]} like a rate. "
        "A rate is usually compared with inflation."
    )
    return Advice(sentence, "Use inflation", _transformed(selection, prices, transform))


def _logs(selection: Selection, frame: pd.DataFrame, fast: list[int], growing: list[int], taken: bool) -> Advice:
    grow = text.agreeing(list(frame.columns[fast]), "grows", "grow")
    if taken:
        sentence = f"{grow} exponentially, so this answer takes logs. The other tests and pages need them too."
    else:
        sentence = (
            f"{grow} exponentially. In levels the last years outweigh the rest, so p-values and intervals can mislead."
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
    if source.parts or not _PRICE_INDEX.search(words := _words(source)) or _OTHER_PRICE.search(words):
        return False
    if pick.transform == "level":
        return bool(values.min() > 0) and rises_by(np.log(values), 1.05)
    return pick.transform == "log" and rises_by(values, 1.05)
