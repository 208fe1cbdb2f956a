"""The correlation's p-value must be fine enough for a threshold of 10% ÷ thousands of series."""

import numpy as np
import pytest

from core.covariability._posterior import draw_covariances, rarer_sign_probability


@pytest.mark.parametrize(("q", "slope"), [(4, 0.5), (12, 1), (12, -1.5), (40, 0.4)])
def test_the_summed_tail_agrees_with_many_draws(q, slope):
    transforms = np.random.default_rng(q).standard_normal((q, 2)) @ [[1, slope], [0, 1]]
    between = draw_covariances(transforms, 200_000, 0)[:, 0, 1]
    count = min(np.sum(between > 0), np.sum(between < 0))
    assert count > 10
    assert 200_000 * rarer_sign_probability(transforms) == pytest.approx(count, abs=4 * count**0.5 + 0.03 * count)
