"""Cosine transforms, which hold a series' slowest cycles."""

import math

import numpy as np

from ._inputs import Array


def cosine_transform(values: Array, q: int) -> Array:
    """A(j) = ι(j) T⁻¹ Σ √2 cos(jπ(t - ½)/T) a(t) for j = 1..q, with ι(j) = sin(jπ/2T) / (jπ/2T). (T, n) -> (q, n)."""
    rows = len(values)
    half_turns = np.arange(1, q + 1)[:, None] / (2 * rows)
    spectrum = np.fft.rfft(values - values.mean(axis=0), 2 * rows, axis=0)[1 : q + 1]
    return math.sqrt(2) / rows * np.sinc(half_turns) * (spectrum * np.exp(-1j * np.pi * half_turns)).real


def cosine_projection(values: Array, q: int) -> Array:
    """The least-squares fit of each column on a constant and the first q cosines. (T, n) -> (T, n)."""
    scale = np.abs(values).max(axis=0)
    spectrum = np.fft.rfft(np.concatenate([values, values[::-1]]) / scale, axis=0)[: q + 1]
    return np.fft.irfft(spectrum, 2 * len(values), axis=0)[: len(values)] * scale
