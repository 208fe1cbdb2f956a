import numpy as np
import pytest
from scipy import integrate, stats

from core.errors import DataError
from core.lowfreq import lfst_critical_value, lfst_power, lfst_pvalue
from core.lowfreq.exact import local_level_variances, probability_positive


def test_reference_critical_values_and_power():
    values = [lfst_critical_value(size=size) for size in (0.01, 0.05, 0.1)]
    assert values == pytest.approx([2.4415, 1.9807, 1.8042], abs=5e-5)
    assert [lfst_power(7), lfst_power(-14)] == pytest.approx([0.3612, 0.6291], abs=5e-5)
    assert lfst_power(0, q=30, b=3, size=0.1) == pytest.approx(0.1, rel=1e-9)


@pytest.mark.parametrize(("up", "down"), [(1, 1), (1, 2), (1, 199), (3, 9), (100, 100), (199, 1), (2, 498)])
@pytest.mark.parametrize("ratio", [1e-9, 1e-3, 0.05, 0.9, 1, 3, 20, 1e9])
def test_two_distinct_weights_give_the_f_distribution_in_both_tails(up, down, ratio):
    weights = np.repeat([1.0, -ratio], [up, down])
    expected = stats.f.sf(ratio * down / up, up, down)
    assert probability_positive(weights) == pytest.approx(expected, rel=1e-8, abs=1e-290)


@pytest.mark.parametrize(("q", "b", "stat"), [(6, 10, 3.0), (12, 10, 1.63), (15, 4, 1.3), (40, 25, 1.6)])
def test_agrees_with_imhofs_integral(q, b, stat):
    weights = 1 - stat / local_level_variances(q, b)

    def integrand(u):
        return np.sin(np.arctan(weights * u).sum() / 2) / (u * np.prod((1 + (weights * u) ** 2) ** 0.25))

    expected = 0.5 + integrate.quad(integrand, 0, np.inf, epsabs=1e-11, limit=500)[0] / np.pi
    assert lfst_pvalue(stat, q=q, b=b) == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("q", [2, 3, 12, 60, 200, 500])
def test_pvalues_fall_from_one_to_zero(q):
    variances = local_level_variances(q, 10)
    inside = variances[-1] + np.ptp(variances) / (1 + np.exp(-np.linspace(-30, 30, 300)))
    pvalues = np.array([lfst_pvalue(stat, q=q) for stat in [0.5, *inside, 12]])
    assert (pvalues[0], pvalues[-1]) == (1, 0)
    assert (np.diff(pvalues) <= 0).all()
    assert (np.diff(pvalues[(pvalues > 1e-300) & (pvalues < 0.99)]) < 0).all()


@pytest.mark.parametrize("q", [3, 12, 200])
@pytest.mark.parametrize("b", [0.05, 10, 5000])
@pytest.mark.parametrize("size", [1e-6, 0.05, 0.5, 0.999])
def test_critical_value_inverts_the_pvalue(q, b, size):
    assert lfst_pvalue(lfst_critical_value(q=q, b=b, size=size), q=q, b=b) == pytest.approx(size, rel=1e-4)


@pytest.mark.parametrize("setting", [{"q": 1}, {"q": 2.5}, {"q": 501}, {"b": 0}, {"b": np.nan}, {"size": 1}])
def test_bad_settings_are_named(setting):
    with pytest.raises(DataError, match=f"^{next(iter(setting))} must"):
        lfst_power(7, **setting)
