"""Polygons and curves that trace a quadric set in the plane, within a window."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from .._inputs import Array
from .quadric import Quadric, roots

_POINTS = 120


@dataclass(frozen=True)
class Outline:
    """Pieces of shape (points, 2). A set with no area, which lies on a line or is a point, has edges only."""

    areas: list[Array]
    edges: list[Array]


def outline(shape: Quadric, window: Array) -> Outline:
    """Trace a set with two coordinates. `window` is [[left, right], [bottom, top]]; an ellipse is traced whole."""
    if shape.kind == "empty":
        return Outline([], [])
    if shape.kind == "point":
        return Outline([], [shape.centre[np.newaxis]])
    if shape.dimension == 1:
        return Outline([], _segments(shape, window))
    if shape.kind == "everything":
        return Outline([np.column_stack([window[0, [0, 1, 1, 0]], window[1, [0, 0, 1, 1]]])], [])
    if shape.kind == "ellipse":
        ring = _ellipse(shape)
        return Outline([ring], [ring])
    return _sliced(shape, window)


def landmarks(shape: Quadric) -> Array:
    """Points that a picture of the set should hold: the ends of its axes and of its projections. (points, p)."""
    if shape.kind in ("empty", "everything"):
        return np.empty((0, len(shape.origin)))
    centre = shape.centre
    if shape.kind == "point":
        return centre[np.newaxis]
    if shape.kind in ("ellipse", "outside ellipse"):
        return _ellipse(shape)
    if shape.kind in ("interval", "two rays", "hyperbola"):
        arms = _semi_axes(shape).T
        return centre + np.concatenate([arms, -arms])
    return shape.origin + np.concatenate([shape.axes.T, -shape.axes.T])


def _semi_axes(shape: Quadric) -> Array:
    curvatures, directions = np.linalg.eigh(shape.form[1:, 1:])
    height = shape.form[0, 0] - np.sum((directions.T @ shape.form[1:, 0]) ** 2 / curvatures)
    return shape.axes @ directions * np.sqrt(np.abs(height / curvatures))


def _ellipse(shape: Quadric) -> Array:
    angles = np.linspace(0, 2 * np.pi, _POINTS + 1)
    return shape.centre + np.column_stack([np.cos(angles), np.sin(angles)]) @ _semi_axes(shape).T


def _segments(shape: Quadric, window: Array) -> list[Array]:
    row = int(np.argmax(np.abs(shape.axes[:, 0]) / np.ptp(window, axis=1)))
    steps = [(np.clip(span, *window[row]) - shape.origin[row]) / shape.axes[row, 0] for span in shape.intervals(row)]
    return [shape.origin + np.outer(step, shape.axes[:, 0]) for step in steps]


def _sliced(shape: Quadric, window: Array) -> Outline:
    """Cut the window into vertical slices, each of which meets the edge at most twice."""
    (left, right), (bottom, top) = window
    turns = [end for span in shape.intervals(0) for end in span]
    turns += [end for span in Quadric(shape.origin, shape.axes, -shape.form).intervals(0) for end in span]
    exits = _crossings(shape, window[1], along=0)[0].ravel()
    knots = np.unique(np.clip([left, right, *turns, *exits], left, right))
    spacing = (1 - np.cos(np.linspace(0, np.pi, 2 * _POINTS))) / 2
    areas, edges = [], []
    # Between two knots the edge neither turns back nor leaves the window, so the middle speaks for the whole stretch.
    for start, stop in pairwise(knots):
        across = start + (stop - start) * np.clip(spacing, 1e-9, 1 - 1e-9)
        heights, between = _crossings(shape, across, along=1)
        middle = heights[:, len(across) // 2]
        low, high = np.clip(heights, bottom, top)
        floor, ceiling = np.full_like(low, bottom), np.full_like(low, top)
        crossed = middle[0] < middle[1]
        layers = [(low, high)] if between else [(floor, low), (high, ceiling)] if crossed else [(floor, ceiling)]
        areas += [
            np.column_stack([np.append(across, across[::-1]), np.append(under, over[::-1])])
            for under, over in layers
            if (over > under).any() and (crossed or not between)
        ]
        curves = zip((low, high), middle, strict=True)
        edges += [np.column_stack([across, curve]) for curve, at in curves if crossed and bottom < at < top]
    return Outline(areas, edges)


def _crossings(shape: Quadric, positions: Array, *, along: int) -> tuple[Array, bool]:
    """Where lines parallel to one axis meet the edge, (2, lines), and whether the set lies between the two points."""
    inverse = np.linalg.inv(shape.axes)
    speed = np.linalg.norm(inverse[:, along])
    direction = inverse[:, along] / speed
    starts = np.outer(positions - shape.origin[1 - along], inverse[:, 1 - along])
    # Each line is started at its point nearest the origin, so that a long thin set loses no digits.
    shift = starts @ direction
    feet = np.column_stack([np.ones(len(starts)), starts - np.outer(shift, direction)])
    # A line parallel to an asymptote meets the edge once; a tiny curvature sends the other crossing out of sight.
    curvature = float(direction @ shape.form[1:, 1:] @ direction) or 1e-30
    steps = roots(curvature, feet @ shape.form[:, 1:] @ direction, np.sum(feet @ shape.form * feet, axis=1))
    return shape.origin[along] + (steps - shift) / speed, curvature > 0
