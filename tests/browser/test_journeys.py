"""From the home page to an answer, on a projector and on a phone, without contacting any other server."""

import re

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

from core.registry import METHODS
from scripts.break_accuracy import shifted
from scripts.harness import await_positions, choose_in_menu, settle

pytestmark = pytest.mark.browser

PROJECTOR = {"viewport": {"width": 1366, "height": 768}}
PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
MAIN_SLIDERS = {"cotrend": "alpha", "lfst": "q", "transformed": "window", "statespace": "trend_lags"}


@pytest.fixture
def home(browser, server):
    """Open the home page as a new visitor. Afterwards, check where the browser was sent."""
    contexts, requests = [], []

    def open_home(screen, **options):
        contexts.append(browser.new_context(**screen, **options, extra_http_headers={"Accept-Encoding": "identity"}))
        contexts[-1].on("request", lambda request: requests.append(request.url))
        page = contexts[-1].new_page()
        page.set_default_timeout(60_000)
        page.goto(server.url)
        expect(page.locator(".st-key-card-lfst img")).to_be_visible()
        settle(page)
        assert not [url for url in requests if "plotly" in url.lower()]
        return page

    yield open_home
    for context in contexts:
        # A headless browser does not fetch the icon, so its address is checked instead.
        requests += context.pages[0].eval_on_selector_all("link[href]", "links => links.map(link => link.href)")
        context.close()
    assert [url for url in requests if not url.startswith((server.url, "data:", "blob:"))] == []


def finding(page):
    return page.locator(".st-key-finding")


def body(page):
    return page.get_by_test_id("stMain")


def expect_in_view(page, *more):
    """The finding, the key numbers and the whole of the first row of charts."""
    expect(page.locator(".js-plotly-plot .trace").first).to_be_attached()
    settle(page)
    charts = page.locator("[data-testid=stHorizontalBlock]:has(.lrl-chart)").first.locator(".lrl-chart").all()
    assert charts
    for part in (finding(page), page.locator(".lrl-numbers"), *charts, *more):
        expect(part).to_be_in_viewport(ratio=0.99, timeout=10_000)


def test_a_ready_question_then_every_method_fits_a_projector(home):
    page = home(PROJECTOR)
    page.get_by_role("link", name="The term spread").click()
    expect(finding(page)).to_contain_text("Does the gap between them close? Yes")
    expect_in_view(page)
    for key, slider in MAIN_SLIDERS.items():
        choose_in_menu(page, key)
        expect(page.locator("h1")).to_have_text(METHODS[key].title)
        expect(finding(page)).to_be_visible()
        expect_in_view(page, page.locator(f".st-key-{key}-{slider}"))


def test_an_upload_in_levels_then_logs_then_the_verdict_then_a_report(home):
    rng = np.random.default_rng(1)
    trend = (0.01 + 0.02 * rng.standard_normal((240, 1))).cumsum(axis=0)
    levels = np.exp(trend + 0.01 * rng.standard_normal((240, 2))) * [50, 2]
    frame = pd.DataFrame(levels, pd.period_range("2000-01", periods=240, freq="M", name="date"), ["price", "dividend"])
    page = home(PROJECTOR, color_scheme="dark")
    page.locator("input[type=file]").set_input_files(
        {"name": "mine.csv", "mimeType": "text/csv", "buffer": frame.to_csv().encode()}
    )
    expect(body(page)).to_contain_text("price and dividend grow exponentially")
    page.get_by_role("button", name="Use logs").click()
    expect(finding(page)).to_contain_text("Does the gap between them close? Yes")
    expect(body(page)).not_to_contain_text("exponentially")
    expect_in_view(page)
    page.get_by_role("tab", name="Export").click()
    with page.expect_download() as started:
        page.get_by_role("button", name="HTML report").click()
    report = started.value.path().read_text(encoding="utf-8")
    assert "log price" in report and "It closes" in report and "Your file mine.csv" in report
    assert not re.search(r"""<(script|link|img)[^>]+(src|href)=["']?http""", report)


def test_two_fred_ids_on_a_phone(home):
    page = home(PHONE)
    page.get_by_label("FRED series ids").fill("unrate, cpiaucsl")
    page.get_by_role("button", name="Fetch from FRED").tap()
    expect(body(page)).to_contain_text("has no value at 2025-10")
    page.get_by_role("button", name="Interpolate").tap()
    page.get_by_role("button", name="Use inflation").tap()
    expect(body(page)).to_contain_text("1949-01 to 2025-12")
    expect(body(page)).to_contain_text("FRED, live (UNRATE)")
    expect(finding(page)).to_contain_text("Do their long swings go together?")
    assert body(page).evaluate("main => main.scrollWidth <= main.clientWidth")


def swipe(page, x, y, right=0, down=0):
    """A finger's drag, which Playwright's own touchscreen lacks."""
    session = page.context.new_cdp_session(page)
    for step in range(7):
        point = {"x": x + right * step / 6, "y": y + down * step / 6}
        session.send(
            "Input.dispatchTouchEvent", {"type": "touchMove" if step else "touchStart", "touchPoints": [point]}
        )
    session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


@pytest.mark.exhaustive
def test_charts_tables_and_sliders_on_a_phone(browser, server):
    with browser.new_context(**PHONE, extra_http_headers={"Accept-Encoding": "identity"}) as context:
        page = context.new_page()
        page.set_default_timeout(60_000)
        page.goto(server.url + "cotrending")
        chart, main = page.locator(".lrl-chart").first, page.get_by_test_id("stMain")
        legend, plot = chart.locator(".legend"), chart.locator(".js-plotly-plot")
        legend.wait_for()
        settle(page)

        cells = page.locator("table.lrl td")
        assert cells.count() and cells.evaluate_all("all => all.every(td => td.getBoundingClientRect().right <= 390)")
        toolbar = chart.locator(".modebar").bounding_box()
        assert toolbar["y"] + toolbar["height"] <= legend.bounding_box()["y"]

        # A slider brings a chart into view above the settings.
        page.get_by_test_id("stExpandSidebarButton").tap()
        slider = page.locator(".st-key-cotrend-alpha").get_by_role("slider")
        slider.tap(position={"x": 30, "y": 10})
        expect(slider).not_to_have_attribute("aria-valuetext", "0.5")
        settle(page)
        box, sheet = chart.bounding_box(), page.get_by_test_id("stSidebar").bounding_box()
        assert 0 <= box["y"] < box["y"] + box["height"] <= sheet["y"]
        assert "\\" not in page.get_by_test_id("stSidebar").aria_snapshot().replace('\\"', "")

        # A swipe zooms only just after the zoom button was pressed, and otherwise scrolls.
        chart.get_by_label("Zoom").tap()
        swipe(page, 150, box["y"] + 140, right=120, down=90)
        page.wait_for_function(
            "plot => !plot.layout.xaxis.autorange && !plot.layout.dragmode", arg=plot.element_handle()
        )
        ranges = "plot => [plot.layout.xaxis.range, plot.layout.yaxis.range]"
        before, top = plot.evaluate(ranges), main.evaluate("main => main.scrollTop")
        swipe(page, 200, box["y"] + 260, down=-120)
        page.wait_for_function("([main, top]) => main.scrollTop > top + 50", arg=[main.element_handle(), top])
        assert plot.evaluate(ranges) == before


@pytest.mark.exhaustive
def test_a_term_is_explained_once_by_touch_and_by_keyboard(home, server):
    page = home(PHONE)
    meaning = page.locator("#lrl-meaning")
    page.locator("dfn", has_text="cointegrat").tap()
    expect(meaning).to_contain_text("cannot drift apart")
    expect(meaning).to_be_in_viewport(ratio=1)
    page.set_viewport_size(PROJECTOR["viewport"])
    page.goto(server.url + "low_frequency?tab=How+it+works")
    expect(finding(page).locator("dfn")).to_have_text(["null", "I(0)", "DOLS", "unit roots"])
    expect(page.locator("dfn", has_text="I(0)")).to_have_count(1)
    finding(page).locator("dfn").first.focus()
    page.keyboard.press("Tab")
    expect(meaning).to_contain_text("Integrated of order zero")
    page.keyboard.press("Escape")
    expect(meaning).to_be_hidden()
    # The marks must leave nothing behind when the sentence that holds them is rewritten.
    page.get_by_label("Hypothesis", exact=True).fill("1, 0, 0")
    page.keyboard.press("Enter")
    expect(finding(page)).to_have_text(re.compile(r"^The null that Wages − Prices is stable, or I\(0\), [^I]*$"))
    expect(finding(page).locator("dfn")).to_have_text(["null", "I(0)"])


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
