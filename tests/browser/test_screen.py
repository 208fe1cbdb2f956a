"""From a file of many series to one pair's answer, and back."""

import numpy as np
import pandas as pd
from playwright.sync_api import expect

NAME = 'a&b <i>"tied"</i>'


def test_a_row_opens_its_pair_with_the_same_numbers(visit):
    steps = np.random.default_rng(3).standard_normal((120, 9))
    data = pd.DataFrame(steps.cumsum(axis=0), pd.period_range("1990Q1", periods=120, freq="Q")).add_prefix("x")
    data[NAME] = (data["x0"] + steps[:, 1]).mask(data.index == "2015Q1")
    page = visit("screen?file=many.csv")
    content = data.to_csv(index_label="date").encode()
    page.locator("input[type=file]").set_input_files({"name": "many.csv", "mimeType": "text/csv", "buffer": content})
    finding = page.locator(".st-key-finding")
    expect(finding).to_contain_text("1 of the 9 series tried is found to move with x0")
    size = page.locator("table.lrl tbody tr").first.locator("td").nth(1).inner_text()

    page.locator(".ytick text", has_text="tied").click()
    expect(page.locator("h1")).to_have_text("Answer")
    expect(page.get_by_test_id("stMain")).to_contain_text(size)
    expect(page.get_by_test_id("stMain")).to_contain_text("picked from 9")
    page.go_back()
    expect(page.get_by_role("link", name=NAME)).to_be_visible()
