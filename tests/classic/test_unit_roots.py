import json

import numpy as np
import pandas as pd
import pytest
from arch.unitroot import ADF, DFGLS, KPSS, PhillipsPerron
from pytest import approx
from scipy.signal import lfilter

from core import DataError, pretests, unit_roots
from core._profile import profile
from core.cli import main

SHOCKS = np.random.default_rng(0).standard_normal((3, 200))
DATA = pd.DataFrame(
    {
        "walk": lfilter([1], [1, -0.5, 0.3], SHOCKS[0]).cumsum(),
        "calm": lfilter([1], [1, -0.8], SHOCKS[1]),
        "drifting": (0.5 + SHOCKS[2]).cumsum(),
    }
)


def test_the_table_equals_arch():
    result = unit_roots(DATA)
    assert result.trends.tolist() == ["c", "c", "ct"]
    for name, series in DATA.items():
        for form, values, trend in (("Levels", series, result.trends[name]), ("Changes", series.diff()[1:], "c")):
            peers = [kind(values, trend=trend, max_lags=14) for kind in (ADF, DFGLS)]
            peers += [kind(values, trend=trend) for kind in (PhillipsPerron, KPSS)]
            ours = result.table.loc[name].filter(like=form).to_numpy()
            assert ours == approx(np.array([(peer.stat, peer.lags, peer.pvalue) for peer in peers]), rel=1e-6)


def test_it_agrees_with_the_pretests_and_the_profile():
    result = unit_roots(DATA, trend="c")
    for test in ("ADF", "Phillips-Perron", "KPSS"):
        assert result.table["Levels"].xs(test, level="Test").tolist() == approx(pretests(DATA).table[test].tolist())
    assert result.readings.equals(profile(DATA).table()["Looks like"])


def test_the_changes_of_white_noise_look_stationary():
    assert unit_roots(SHOCKS.T).table["Changes, p-value"].xs("KPSS", level="Test").min() > 0.05


def test_a_reading_against_the_table_gives_its_reason():
    typed = DATA["walk"].copy()
    typed[100] = 900
    assert "without its outliers" in unit_roots(typed).notes[0]
    assert "reading" not in unit_roots(DATA["walk"]).notes[0]


@pytest.mark.parametrize(("data", "message"), [(DATA[:15], "at least 21"), (np.arange(50.0), "straight line")])
def test_refusals(data, message):
    with pytest.raises(DataError, match=message):
        unit_roots(data)


def test_the_command(capsys):
    assert main(["unit-roots", "GS10", "--lags", "2", "--json"]) == 0
    rows = json.loads(capsys.readouterr().out)["tests"]
    assert [row["levels_lags"] for row in rows[:2]] == [2, 2] and rows[0]["changes_pvalue"] < 0.01
