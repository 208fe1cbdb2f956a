"""The Breaks page: its date, its links, and the Answer page's links to it."""

import pickle
from dataclasses import replace
from urllib.parse import parse_qs

import numpy as np
import pandas as pd

import core
from core.comparison.rolling import rolling_correlations
from core.data.align import assemble
from core.examples import EXAMPLES
from core.reports._breaks import BreaksReport


def links(app):
    return [(each.proto.label.replace("\\", ""), parse_qs(each.proto.query_string)) for each in app.get("page_link")]


def test_the_date_is_dragged_typed_and_linked_as_a_date(visit):
    app = visit("breaks", example="velocity-1989")
    app.named("slider", "Fit the relation").set_value(87)
    assert app.check().query_params["date"] in ("1980Q4", ["1980Q4"]) and "Relation up to 1980Q4" in app.numbers
    app.named("text_input", "Or type").set_value("1961")
    assert "Choose one from 1964Q4 to 2018Q4" in app.check().words and "Relation up to 1980Q4" in app.numbers
    assert "Relation up to 1975Q2" in visit("breaks", example="velocity-1989", start="1965", date="1975-05").numbers


def test_a_gap_that_closes_and_yet_left_its_range_is_explained(visit):
    both, one = (visit("breaks", example=example).words for example in ("consumption-2020", "velocity-1989"))
    assert "The gap closes" in both and "left the range" in both and "still closes over the whole sample" in both
    assert "still closes" not in one


def test_a_date_outlasts_a_change_of_sample():
    selection = EXAMPLES["fisher"].selection
    whole, later = (BreaksReport(assemble(replace(selection, start=start)), {}) for start in ("1953", "1960"))
    date = pickle.loads(pickle.dumps(whole.specs["date"].parse("1980")))
    assert (str(later.specs["date"].fit(date)), date - later.specs["date"].fit(date)) == ("1980-12", 84)


def test_links_open_each_stretch_and_the_model_with_the_shift(visit):
    found = links(visit("breaks", example="velocity-1989"))
    before, after = (query for label, query in found if label == "Low-frequency test" and query)
    assert "1959Q1 to 1989Q4" in visit("lfst", **before).words and "1990Q1 to 2019Q4" in visit("lfst", **after).words
    (model,) = (query for label, query in found if "shift" in label)
    assert model["dummies"] == ["step:1990Q1"]
    app = visit("error-correction", **model)
    assert "could not be used" not in app.words and not app.error and "1990Q1" in app.words


def test_a_saved_link_to_the_answers_rolling_tab_arrives_here(visit):
    app = visit("compare", example="gnp-m2-logs", end="1974", tab="Over time", windows="expanding", share=85, lags=1)
    assert app.title[0].value == "Breaks" and "could not be used" not in app.words
    assert "Windows start at 54 observations" in app.words and "1959Q1 to 1974Q4" in app.words
    assert "the long-run slope on log M2 runs from" in app.words


def test_the_last_window_is_the_long_run_correlation_of_its_rows():
    data = core.dataset("GS10", "TB3MS", start=2000, end=2004)
    last = rolling_correlations(data, 57, changes=False)[data.columns[1]].iloc[-1]
    direct = core.long_run_correlation(data.tail(57), changes=False)
    np.testing.assert_allclose(last, [direct.slope, *direct.slope_interval, direct.correlation, *direct.interval])


def test_a_long_sample_drags_a_rough_fan_and_no_pvalue():
    x, noise = np.random.default_rng(0).standard_normal((2, 1200))
    frame = pd.DataFrame({"y": x.cumsum() + noise, "x": x.cumsum()})
    report = BreaksReport(replace(assemble(EXAMPLES["fisher"].selection), frame=frame), {})
    (rough, _), numbers = report.preview()
    assert rough.data[0].name == "Rough range" and not report.remembers("held", ("date", "beta", "seed"))
    assert numbers == report.numbers()[:2]
    np.testing.assert_allclose(rough.data[0].y, report.held.plot().data[0].y, atol=0.2)
