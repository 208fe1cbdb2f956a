"""The main paths, in real Chromium."""

import re
import zipfile

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

from core.registry import PAGES
from scripts.harness import choose_in_menu, settle
from tests.fred_stand_in import KEY
from tests.selection_session import walks

pytestmark = pytest.mark.browser

HOSTILE = ["=1+1", "<b>x</b>", "a_b & 5%", "$x$", '"); print(1']
OPENS_WITH = {
    "home": "nonlinear trend",
    "cotrend": "0.20144",
    "lfst": "0.2063",
    "transformed": "bootstrap p",
    "statespace": "0.9794",
    "error-correction": "A gap closes by half",
    "bounds": "LFST detects this alternative 36%",
    "compare": "have a correlation of",
    "breaks": "what the relation gives",
    "screen": "series tried",
    "teaching": "Spurious regression",
    "replication": "Table 3: statistic for r = 1",
    "data": "Federal Funds Effective Rate",
}


def body(page):
    return page.get_by_test_id("stMain")


def finding(page):
    return page.locator(".st-key-finding")


def csv_file(names=("north", "south"), name="mine.csv", edit=lambda frame: frame):
    rng = np.random.default_rng(0)
    values = rng.standard_normal((180, 1)).cumsum(axis=0) + rng.standard_normal((180, len(names)))
    frame = pd.DataFrame(values, pd.period_range("2000-01", periods=180, freq="M", name="date"), list(names))
    return {"name": name, "mimeType": "text/csv", "buffer": edit(frame).to_csv().encode()}


def choose_source(page, source):
    page.locator(".st-key-source").get_by_text(source, exact=True).click()


def upload(page, *files):
    choose_source(page, "Upload")
    page.locator("input[type=file]").set_input_files(list(files))


def go_to(page, key):
    choose_in_menu(page, key)
    expect(page.locator("h1")).to_have_text(PAGES[key].title)
    settle(page)


def open_tab(page, name):
    page.get_by_role("tab", name=name, exact=True).click()
    page.wait_for_url(re.compile("tab=" + re.escape(name.split()[0].rstrip(","))))
    settle(page)


def download(page, label):
    with page.expect_download() as started:
        page.get_by_role("button", name=label).first.click()
    return started.value.path()


@pytest.mark.exhaustive
def test_a_cold_deep_link_leads_to_every_page(visit):
    page = visit(PAGES["data"].path)
    for key in PAGES:
        go_to(page, key)
        expect(body(page)).to_contain_text(OPENS_WITH[key])
        expect(page.get_by_test_id("stAlertContentError")).to_have_count(0)
        if key not in ("home", "replication", "teaching"):
            expect(page.locator(".js-plotly-plot .trace").first).to_be_attached()


@pytest.mark.exhaustive
def test_each_slider_changes_the_result_and_survives_a_page_switch(visit):
    page, after = visit(""), {}
    numbers = page.locator(".lrl-numbers")
    moves = {"cotrend": "alpha=0.51", "lfst": "q=13", "transformed": "window=2", "statespace": "trend_lags=3"}
    for key, parameter in moves.items():
        go_to(page, key)
        expect(body(page)).to_contain_text(OPENS_WITH[key])
        before = numbers.text_content()
        page.locator(f".st-key-{key}-{parameter.split('=')[0]}").get_by_role("slider").press("ArrowRight")
        expect(numbers).not_to_have_text(before)
        page.wait_for_url(re.compile(parameter))
        expect(page.locator("body.lrl-moving")).to_have_count(0)
        settle(page)
        after[key] = numbers.text_content()
    for key, text in after.items():
        go_to(page, key)
        expect(numbers).to_have_text(text)


def test_the_back_button_undoes_a_move(visit):
    page = visit("cotrending")
    page.locator(".st-key-cotrend-alpha").get_by_role("slider").press("ArrowRight")
    page.wait_for_url(re.compile("alpha=0.51"))
    page.wait_for_timeout(1500)  # A URL that changes within a second of a move is taken to be a stale one.
    page.go_back()
    expect(body(page)).to_contain_text("0.20144")


def test_the_sample_slider_cuts_the_sample(visit):
    page = visit("cotrending")
    page.locator("[class*=st-key-sample]").get_by_role("slider").last.press("ArrowLeft")
    expect(body(page)).to_contain_text("1954-07 to 1994-11, 485 observations")


@pytest.mark.exhaustive
def test_an_upload_is_analysed_on_every_page_and_its_link_asks_for_it(visit):
    page = visit("cotrending")
    upload(page, csv_file())
    expect(finding(page)).to_contain_text("north and south")
    for key in ("statespace", "error-correction", "compare", "cotrend", "lfst"):
        go_to(page, key)
        expect(page.locator(".st-key-series")).to_contain_text("north (mine.csv)")
    page.locator(".st-key-lfst-q").get_by_role("slider").press("ArrowRight")
    page.wait_for_url(re.compile("q=13"))
    open_tab(page, "Export")
    expect(body(page)).to_contain_text("must upload mine.csv")
    result, link = finding(page).text_content(), page.get_by_test_id("stCode").text_content()
    other = visit(link)
    expect(body(other)).to_contain_text("the file mine.csv, which a link cannot carry")
    other.locator("input[type=file]").set_input_files(csv_file(name="mine (1).csv"))
    expect(finding(other)).to_have_text(result)


def test_a_gap_is_settled_with_one_click(visit):
    page = visit("cotrending")
    upload(page, csv_file(edit=lambda frame: frame.assign(south=frame.south.drop(frame.index[100]))))
    expect(body(page)).to_contain_text("south has no value at 2008-05")
    page.get_by_role("button", name="Use the longest unbroken stretch").click()
    expect(body(page)).to_contain_text("2000-01 to 2008-04, 100 observations")


def test_a_repeated_date_lets_the_user_choose(visit):
    page = visit("data")
    upload(page, csv_file(edit=lambda frame: pd.concat([frame, frame[-1:] + 1])))
    expect(page.get_by_test_id("stAlertContentError")).to_contain_text("2014-12")
    body(page).get_by_role("button", name=re.compile("last", re.IGNORECASE)).click()
    expect(body(page)).to_contain_text("Your file mine.csv")


@pytest.mark.exhaustive
def test_fred_by_id_and_by_search_with_a_private_key(visit, server):
    page = visit("data")
    choose_source(page, "FRED")
    page.get_by_text("Key, vintage and cache").click()
    page.get_by_label("Your FRED key", exact=True).fill(KEY)
    page.keyboard.press("Enter")
    page.get_by_label("FRED series ids").fill("gdp")
    page.get_by_role("button", name="Add from FRED").click()
    expect(body(page)).to_contain_text("FRED, live")
    expect(body(page)).to_contain_text("not endorsed or certified")
    open_tab(page, "Search")
    page.get_by_label("Search FRED").fill("gross")
    page.get_by_role("button", name="Search", exact=True).click()
    expect(page.get_by_role("button", name="Add this series")).to_be_visible()
    assert KEY not in page.url + server.log.read_text()
    other = visit("data?tab=Search")
    other.get_by_label("Search FRED").fill("gross")
    other.get_by_role("button", name="Search", exact=True).click()
    expect(other.get_by_test_id("stAlertContentError")).to_contain_text("key")


@pytest.mark.exhaustive
def test_names_stay_plain_text_in_pages_and_downloads(visit):
    page = visit(
        "cotrending?" + "&".join("series=file:odd.csv%23" + "".join(f"%{ord(c):02X}" for c in n) for n in HOSTILE)
    )
    page.locator("input[type=file]").set_input_files(csv_file(HOSTILE, "odd.csv"))
    expect(page.locator(".legendtext")).to_contain_text(HOSTILE)
    for key in ("compare", "statespace", "transformed", "lfst", "cotrend"):
        go_to(page, key)
        for name in HOSTILE:
            expect(body(page)).to_contain_text(name)
        expect(page.locator("b:text-is('x'), .katex, tspan[style*=bold]")).to_have_count(0)
    open_tab(page, "Export")
    assert "&lt;b&gt;x&lt;/b&gt;" in download(page, "HTML report").read_text(encoding="utf-8")
    assert download(page, "PNG").read_bytes().startswith(b"\x89PNG")
    assert b"'=1+1" in zipfile.ZipFile(download(page, "Python script")).read("data.csv")


def test_a_lessons_step_fits_a_projector(visit):
    page = visit("teaching?lesson=spurious")
    page.set_viewport_size({"width": 1366, "height": 768})
    page.get_by_role("button", name="Draw again").click()
    expect(page.locator(".lrl-numbers")).to_contain_text("23.1")
    expect(page.locator(".lrl-chart").last).to_be_in_viewport(ratio=1)
    page.get_by_role("tab", name="3. Many draws").click()
    expect(body(page)).to_contain_text("Engle-Granger rejects")


@pytest.mark.exhaustive
def test_the_scorecard_extends_to_the_latest_data(visit):
    page = visit("replication?tab=Findings&paper=bierens")
    page.get_by_role("button", name="Extend to the latest data").click()
    expect(body(page)).to_contain_text("1954-07 to 2025-09")


def test_settings_outlast_a_question_and_back_undoes_its_answer(visit):
    """Only a browser drops the widgets of a stopped page, and keeps a history."""
    page = visit("low_frequency?series=file:mine.csv%23p&level=0.9")
    whole = walks("p")
    for frame, shown in ((whole, "60 observations"), (whole.drop(whole.index[30]), "has no value at 1997Q3")):
        file = {"name": "mine.csv", "mimeType": "text/csv", "buffer": frame.to_csv().encode()}
        page.locator("input[type=file]").set_input_files(file)
        expect(page.get_by_test_id("stMain")).to_contain_text(shown)
        settle(page)
    page.get_by_role("button", name="Interpolate").click()
    page.wait_for_url(re.compile("gaps=interpolate"))
    settle(page)
    page.get_by_role("button", name="Use the longest").click()
    page.wait_for_url(re.compile("gaps=longest"))
    assert "level=0.9" in page.url
    page.go_back()
    expect(page.get_by_test_id("stMain")).to_contain_text("interpolated linearly")
    settle(page)
    assert "gaps=interpolate" in page.url and "level=0.9" in page.url
