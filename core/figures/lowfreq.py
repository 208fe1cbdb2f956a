"""Figures for the low-frequency test and its confidence sets (Müller and Watson 2009)."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from .._inputs import Array, require_whole
from ..errors import DataError
from ..geometry.hypothesis import Beta, Choice, positions, read_coefficients
from ..geometry.outline import landmarks, outline
from ..geometry.quadric import Quadric
from ..lowfreq import ConfidenceSet, Lfst, power_curve, pvalue_over_q
from ..text import number
from .chart import BLUE, GREEN, GREY, RED, Trace, chart, line, points, region, style

_STYLES = {"LFST": (BLUE, "solid"), "DOLS": (RED, "dash")}
_NOTES = {"empty": " (empty)", "everything": " (covers everything)"}
#: Smaller p-values are drawn at this height.
_FLOOR = 1e-6
#: The top of an axis of p-values.
_TOP = 1.05


def term_figure(test: Lfst, *, term: int = 0, units: str = "") -> go.Figure:
    """One error-correction term (counted from 0), with its projection on the q cosines."""
    term = require_whole("term", term, 0, test.r - 1)
    series, fit = test.terms.iloc[:, term], test.projection.iloc[:, term]
    kept = f"Cycles of {number(test.period, 3)} {test.period_unit} or more (q = {test.q})"
    traces = [
        line(series.index, series, "Error-correction term", colour=GREY, width=1.4),
        line(fit.index, fit, kept, width=3),
    ]
    title = f"{series.name}, and its projection on {test.q} cosines"
    return chart(traces, title=title, x=_time_axis(series.index), y=_with("Error-correction term", units))


def terms_figure(tests: Mapping[str, Lfst], *, units: str = "") -> go.Figure:
    """Figure 1: the first error-correction term of several data sets, each less its mean."""
    terms = {name: test.terms.iloc[:, 0] for name, test in tests.items()}
    traces = [line(term.index, term - term.mean(), name, **style(i)) for i, (name, term) in enumerate(terms.items())]
    first = next(iter(terms.values()))
    y = _with("Deviation from the mean", units)
    return chart(traces, title=str(first.name), x=_time_axis(first.index), y=y, hlines={0: ""})


def sets_figure(
    first: ConfidenceSet, *others: ConfidenceSet, beta: Beta = None, coefficients: Choice = None
) -> go.Figure:
    """Figure 2: confidence sets of any shape, with the hypothesis `beta` marked if it satisfies their constraints.

    `coefficients` picks one or two, by number from 1 or by name; the default is the first two free ones. A pair is
    drawn in the plane, and a single one as its p-value curve over the shaded set. Others are projected out.
    """
    sets = (first, *others)
    for other in others:
        first.require_comparable(other)
    chosen = positions(coefficients, first.names, "coefficients") or tuple(i - 1 for i in first.free[:2])
    if len(chosen) > 2:
        raise DataError(f"A figure shows one or two coefficients, not {len(chosen)}. Choose fewer.")
    null = None if beta is None else read_coefficients(beta, len(first.names))
    mark = null[list(chosen)] if null is not None and first.constraints.hold_at(null) else None
    shadows = [each.quadric.project(chosen) for each in sets]
    window = _window(shadows, mark)
    labels = [f"b{i + 1}: coefficient of {first.names[i]}" for i in chosen]
    title = "Confidence sets" if len(sets) > 1 else "Confidence set"
    if shadows[0].dimension < first.quadric.dimension:
        title += f", projected from {len(first.free)} free coefficients"
    if str(first.constraints):
        title += f", with {first.constraints}"
    x_range = (window[0, 0], window[0, 1])
    if len(chosen) == 1:
        traces = [trace for pair in zip(sets, shadows, strict=True) for trace in _on_line(*pair, chosen[0], window[0])]
        if mark is not None:
            traces.append(line([mark[0]] * 2, [0, _TOP], "Hypothesis", colour=GREEN, dash="dot"))
        size = 1 - first.level
        return chart(
            traces, title=title, x=labels[0], y="p-value" if len(first.free) == 1 else "Highest p-value",
            hlines={size: f"{100 * size:g}%"}, x_range=x_range, y_range=(0, _TOP), height=440,
        )  # fmt: skip
    traces = [trace for pair in zip(sets, shadows, strict=True) for trace in _in_plane(*pair, window)]
    if mark is not None:
        traces.append(points(mark[:1], mark[1:], "Hypothesis", colour=GREEN, symbol="cross", size=14))
    y_range = (window[1, 0], window[1, 1])
    return chart(traces, title=title, x=labels[0], y=labels[1], x_range=x_range, y_range=y_range, height=440)


def pvalue_figure(test: Lfst, *, max_q: int | None = None) -> go.Figure:
    """The p-value over q on a log scale, with the current q marked."""
    pvalues = pvalue_over_q(test, max_q=max_q)["p-value"]
    shown, size = np.maximum(pvalues, _FLOOR), 1 - test.level
    name = "p-value" if test.r == 1 else f"p-value from {test.replications:,} draws"
    if (pvalues < _FLOOR).any():
        name += f" (drawn at {_FLOOR:f} where smaller)"
    current = f"q = {test.q} ({number(test.period, 3)} {test.period_unit})"
    traces = [
        line(shown.index, shown, name, markers=True),
        points([test.q], [shown[test.q]], current, colour=RED, symbol="diamond", size=13),
        line(
            shown.index[[0, -1]], [size, size], f"Rejected below {100 * size:g}%", colour=GREY, dash="dash", width=1.5
        ),
    ]
    return chart(
        traces, title="The LFST p-value over q", x="q (a larger q lets in shorter cycles)", y="p-value",
        log_y=True, y_range=(min(shown.min(), size) / 2, 1.3),
    )  # fmt: skip


def power_figure(test: Lfst) -> go.Figure:
    """The exact power of a test of one vector, beside the best that any b could give."""
    curve, size = power_curve(test), 1 - test.level
    traces = [
        line(curve.index, curve["Power"], f"LFST with b = {number(test.b)}", **style(0)),
        line(curve.index, curve["Envelope"], "Envelope: b = B", **style(1)),
    ]
    return chart(
        traces, title=f"Power of the {100 * size:g}% test with q = {test.q}",
        x="B: size of the I(1) trend left in the term", y="Probability of rejecting",
        hlines={size: f"{100 * size:g}%"}, y_range=(0, 1.02),
    )  # fmt: skip


def _with(label: str, units: str) -> str:
    return f"{label} ({units})" if units else label


def _time_axis(index: pd.Index) -> str:
    return "" if isinstance(index, pd.PeriodIndex | pd.DatetimeIndex) else "Observation"


def _window(shadows: Sequence[Quadric], mark: Array | None) -> Array:
    """[low, high] for each coordinate: every set's landmarks and the mark, with more room if a set is unbounded."""
    parts = [landmarks(shadow) for shadow in shadows] + ([] if mark is None else [mark[np.newaxis]])
    # A set that is empty or everything has no landmarks, so the least-squares fit gives the place and the scale.
    for shadow, part in zip(shadows, parts.copy(), strict=False):
        if not len(part):
            reach = np.linalg.norm(shadow.axes, axis=1) / 2
            parts.append(np.array([shadow.origin - reach, shadow.origin + reach]))
    seen = np.concatenate(parts)
    low, high = seen.min(axis=0), seen.max(axis=0)
    width = np.where(high > low, high - low, np.maximum(np.abs(high), 1))
    margin = width * (0.12 if all(shadow.bounded for shadow in shadows) else 0.5)
    return np.column_stack([low - margin, high + margin])


def _name(each: ConfidenceSet, shadow: Quadric) -> str:
    note = _NOTES.get(shadow.kind, "" if shadow.bounded else " (unbounded)")
    return f"{each.method} {100 * each.level:g}% set{note}"


def _in_plane(each: ConfidenceSet, shadow: Quadric, window: Array) -> list[Trace]:
    (colour, dash), name = _STYLES[each.method], _name(each, shadow)
    # Traced beyond the visible window, so that an unbounded set does not seem to end when the reader pans.
    traced = outline(shadow, window + np.outer(np.ptp(window, axis=1), [-1, 1]))
    if shadow.kind == "point":
        return [points(*_joined(traced.edges), name, colour=colour, size=10)]
    if shadow.kind == "ellipse":
        return [region(*_joined(traced.areas), name, colour=colour, dash=dash)]
    if shadow.dimension == 1 and traced.edges:
        return [line(*_joined(traced.edges), name, colour=colour, dash=dash, width=4)]
    edge = [line(*_joined(traced.edges), colour=colour, dash=dash)] if traced.edges else []
    return [region(*_joined(traced.areas), name, colour=colour), *edge]


def _on_line(each: ConfidenceSet, shadow: Quadric, row: int, limits: Array) -> list[Trace]:
    (colour, dash), name = _STYLES[each.method], _name(each, shadow)
    if shadow.kind == "point":
        return [points(shadow.centre, [1 - each.level], name, colour=colour, size=10)]
    spans = [np.clip(span, *limits) for span in shadow.intervals(0)]
    boxes = [np.column_stack([span[[0, 1, 1, 0]], [0, 0, _TOP, _TOP]]) for span in spans]
    shaded = region(*_joined(boxes), name, colour=colour, opacity=0.15)
    if shadow.dimension == 0:
        return [shaded]
    # The set and the estimate get points of their own, so that a narrow set keeps its peak.
    grids = [low + (high - low) * np.linspace(-0.5, 1.5, 61) for low, high in spans]
    grids += [np.linspace(limits[0], limits[1], 61), each.estimate[[row]]]
    grid = np.unique(np.clip(np.concatenate(grids), *limits))
    return [shaded, line(grid, each.profile(grid, row + 1), f"{each.method} p-value", colour=colour, dash=dash)]


def _joined(pieces: Sequence[Array]) -> tuple[Array, Array]:
    """The pieces' x and y with NaN between them. No pieces give one NaN, which keeps the legend entry."""
    gap = np.full((1, 2), np.nan)
    stacked = np.concatenate([part for piece in pieces for part in (gap, piece)][1:] or [gap])
    return stacked[:, 0], stacked[:, 1]
