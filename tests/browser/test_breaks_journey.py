"""An upload with a planted break: from the answer to the search, a drag of the date, and on to the later stretch."""

import numpy as np
import pandas as pd
from playwright.sync_api import expect

from scripts.break_accuracy import shifted
from scripts.harness import await_positions


def test_a_planted_break_is_found_dragged_past_and_left_behind(visit):
    quarters = pd.period_range("2000Q1", periods=80, freq="Q", name="date")
    data = pd.DataFrame(shifted(np.random.default_rng(0), 130, 0.3, 12)[90:170], quarters, ["retail", "wholesale"])
    page = visit("")
    finding = page.locator(".st-key-finding")
    upload = {"name": "mine.csv", "mimeType": "text/csv", "buffer": data.to_csv().encode()}
    page.locator("input[type=file]").set_input_files(upload)
    expect(finding).to_contain_text("From 2010Q1")
    page.get_by_role("link", name="See the break").click()
    expect(page.locator("h1")).to_have_text("Breaks")
    expect(finding).to_contain_text("From 2010Q1")

    page.get_by_role("tab", name="After a date").click()
    await_positions(page, "breaks-date")
    page.keyboard.down("Home")
    expect(page.locator(".lrl-numbers")).to_contain_text("Relation up to 2005Q4")
    page.keyboard.up("Home")
    expect(finding).to_contain_text("From 2010Q1 the gap left the range that the data up to 2005Q4 allowed")
    assert "date=2005Q4" in page.url

    page.locator(".st-key-stretch-1").get_by_role("link", name="Low-frequency test").click()
    expect(page.get_by_text("2006Q1 to 2019Q4, 56 observations")).to_be_visible()
