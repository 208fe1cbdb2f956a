"""A quick guard on the table that scripts/verdict_accuracy.py measures in full."""

import functools

import numpy as np
import pytest
from scipy.stats import binom

from core import dataset, verdict
from scripts import verdict_accuracy as study

DRAWS, LOOKALIKES = 30, 39
UNRELATED = [name for name, design in study.REQUIRED.items() if design.counted == "together" and design.high < 100]


@functools.cache
def count(name):
    design, seed = study.REQUIRED[name], (7, list(study.REQUIRED).index(name))
    return round(study.shares(design, DRAWS, LOOKALIKES, seed)[design.counted] * DRAWS / 100)


@pytest.mark.parametrize("name", study.REQUIRED)
def test_each_design_is_within_chance_of_its_requirement(name):
    design = study.REQUIRED[name]
    assert binom.ppf(0.005, DRAWS, design.low / 100) <= count(name) <= binom.ppf(0.995, DRAWS, design.high / 100)


def test_false_ties_over_all_unrelated_designs_are_within_the_requirement():
    """One design has too few draws to tell 8% from 20%. Together they can."""
    draws = DRAWS * len(UNRELATED)
    most = 0.08 * draws
    assert binom.cdf(most, draws, 0.12) < 0.02, "An error rate of 12% must fail."
    assert sum(map(count, UNRELATED)) <= most


def test_pvalues_of_unrelated_walks_are_uniform():
    rng = np.random.default_rng(0)
    pvalues = [verdict(study.walks(rng, n=60, drift=0.5), replications=19, seed=seed).pvalue for seed in range(200)]
    assert np.nanquantile(pvalues, [0.1, 0.5, 0.9]) == pytest.approx([0.1, 0.5, 0.9], abs=0.1)


def test_the_stated_power_is_the_real_one():
    rng = np.random.default_rng(1)
    results = (verdict(study.walks(rng), replications=199, seed=seed) for seed in range(12))
    stated = [result.reach for result in results if result.answer == "undecided"]
    for position, reach in enumerate(stated[0]):
        design = study.Design(lambda rng, reach=reach: study.tied(rng, 0.5 ** (1 / reach.half_life)))
        real = study.shares(design, 80, LOOKALIKES, (position,))["together"] / 100
        assert np.mean([found[position].power for found in stated]) == pytest.approx(real, abs=0.15)


@pytest.mark.parametrize(
    ("series", "answer"),
    [
        (("GS10", "TB3MS"), "together"),
        (("FEDFUNDS", "TB3MS"), "together"),
        (("UNRATE", "SP_DIVIDEND"), "no-trend"),
        (("log:GDP", "log:M2SL"), "apart"),
    ],
)
def test_real_pairs(series, answer):
    assert verdict(dataset(*series), replications=199).answer == answer
