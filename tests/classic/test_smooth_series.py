"""The profile's detectors of what misleads the rank tests."""

import numpy as np
import pandas as pd
import pytest

from core._profile import SeriesProfile

WALKS = np.random.default_rng(0).standard_normal((20, 181)).cumsum(axis=1)
TIME = np.arange(181)


def share(fact, make):
    return np.mean([getattr(SeriesProfile("z", make(walk), pd.RangeIndex(181)), fact) for walk in WALKS])


def test_twice_integrated():
    assert share("twice_integrated", np.cumsum) >= 0.85 and share("twice_integrated", np.copy) == 0


@pytest.mark.parametrize(
    ("make", "expected"),
    [
        (lambda walk: np.interp(TIME, TIME[::3], walk[::3]).round(1), 1),
        (lambda walk: np.log(np.interp(TIME, TIME[::12], 100 + walk[::12])), 1),
        (lambda walk: walk[TIME // 4 * 4], 1),
        (np.round, 0),
        (lambda walk: walk + 30 * (TIME % 12 == 0), 0),
    ],
    ids=["rounded lines", "logs of lines", "held", "few digits", "seasonal"],
)
def test_interpolated(make, expected):
    assert share("interpolated", make) == expected
