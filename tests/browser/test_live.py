"""Live sliders in Chromium: on the pages, and in an exported slide."""

import base64
import html
import re
from dataclasses import replace

import numpy as np
import pytest
from playwright.sync_api import expect

from core.data.align import assemble
from core.errors import DataError
from core.examples import EXAMPLES
from core.figures.chart import title_of
from core.registry import PAGES
from core.reports import report_for
from core.reports.cotrend import CotrendReport
from core.reports.positions import LIVE, stops
from scripts.harness import await_positions, settle
from ui.exports import slide

pytestmark = pytest.mark.browser

HOSTILE = ["</script><script>window.hacked = 1</script>", "<img src=x onerror=window.hacked=1> $x$ & ${css}"]
#: What each chart shows, after the frame in which a move is drawn.
CHARTS = """async () => {
  await new Promise(requestAnimationFrame);
  await new Promise(requestAnimationFrame);
  return [...document.querySelectorAll(".js-plotly-plot")].map((plot) => {
    const all = (selector, read) => [...plot.querySelectorAll(selector)].map(read);
    return {
      title: plot.previousSibling.textContent,
      curves: plot._fullData.map(({ x, y }) => [Array.from(x), Array.from(y)]),
      legend: all(".legendtext", (entry) => entry.textContent),
      paths: all(".scatterlayer path", (path) => path.getAttribute("d")),
      ticks: all(".xtick text, .ytick text", (tick) => [tick.textContent, tick.getAttribute("transform")]),
    };
  });
}"""
#: While `window.down` is set, new connections fail.
BREAKABLE_SOCKET = """window.WebSocket = class extends WebSocket {
  constructor(url, ...rest) { super(window.down ? url + "-down" : url, ...rest); window.socket = this; }
};"""


def report_at(key, value=None):
    example = report_for(key).examples()[0]
    values = {} if value is None else {LIVE[key]: value}
    return report_for(key)(assemble(EXAMPLES[example].selection), values, example=example)


def values_of(array):
    return np.frombuffer(base64.b64decode(array["bdata"]), array["dtype"]) if isinstance(array, dict) else array


def assert_shows(page, report):
    """The charts and the undimmed key numbers are the ones that Python computes."""
    (figures, numbers), charts = report.preview(), page.evaluate(CHARTS)
    assert [chart["title"] for chart in charts] == [title_of(figure) for figure in figures]
    for chart, figure in zip(charts, figures, strict=True):
        traces = figure.to_dict()["data"]
        assert chart["legend"] == [html.unescape(trace["name"]) for trace in traces if trace["showlegend"]]
        for curve, trace in zip(chart["curves"], traces, strict=True):
            for shown, true in zip(curve, (values_of(trace["x"]), values_of(trace["y"])), strict=True):
                if true.dtype.kind == "f":
                    np.testing.assert_allclose(np.array(shown, float), true, rtol=1e-6)
                else:
                    assert shown == true.tolist()
    bright = [text for text, opacity in key_numbers(page) if opacity == 1]
    assert bright[: len(numbers)] == [number.label + number.value + number.beside for number in numbers]
    return charts


def key_numbers(page):
    script = "items => items.map((item) => [item.textContent, Number(getComputedStyle(item).opacity)])"
    return page.locator(".lrl-numbers > div").evaluate_all(script)


def point_of(slider, place):
    """Where the thumb's middle is at a stop."""
    box, last = slider.bounding_box(), int(slider.get_attribute("max"))
    return box["x"] + 7 + (box["width"] - 14) * place / last, box["y"] + box["height"] / 2


def settled(page):
    expect(page.locator("body.lrl-moving")).to_have_count(0)


@pytest.mark.parametrize("key", [key for key in LIVE if PAGES[key].paper])
def test_a_drag_shows_pythons_results_without_the_server_and_settles_on_release(visit, key):
    page, name = visit(PAGES[key].path), f"{key}-{LIVE[key]}"
    expect(page.locator(".st-key-verdict-line")).to_contain_text("See why")
    await_positions(page, name)
    spec = report_at(key).specs[LIVE[key]]
    slider, values = page.locator(f".st-key-{name}").get_by_role("slider", name=spec.label), list(stops(spec))
    ticks = [chart["ticks"] for chart in page.evaluate(CHARTS)]
    page.evaluate("""() => { const send = WebSocket.prototype.send; window.sent = 0;
        WebSocket.prototype.send = function (message) { window.sent++; send.call(this, message); }; }""")
    page.mouse.move(*point_of(slider, slider.evaluate("input => input.valueAsNumber")))
    page.mouse.down()
    for place in (len(values) - 1, 1, 20, 21):
        page.mouse.move(*point_of(slider, place))
        expect(slider).to_have_attribute("aria-valuetext", stops(spec)[values[place]])
        charts = assert_shows(page, report_at(key, values[place]))
        assert [chart["ticks"] for chart in charts] == ticks
    # The last step moved the curves alone. A whole redraw must give the same picture.
    page.locator(".js-plotly-plot").evaluate_all("plots => plots.forEach((plot) => plot.redraw({ afresh: true }))")
    assert page.evaluate(CHARTS) == charts
    expect(page.locator(".st-key-finding")).to_have_css("opacity", "0.3")
    dimmed = [text for text, opacity in key_numbers(page) if opacity < 1]
    assert all("bootstrap" in text for text in dimmed) and bool(dimmed) == (key == "transformed")
    expect(page.locator(".st-key-verdict-line")).to_have_css("opacity", "1")
    if key == "lfst":
        expect(page.locator(".st-key-period")).to_have_css("opacity", "0.3")
    assert page.evaluate("window.sent") == 0

    page.mouse.up()
    settled(page)
    assert f"{spec.key}={values[21]}" in page.url
    assert_shows(page, report_at(key, values[21]))
    assert all(opacity == 1 for _, opacity in key_numbers(page))
    expect(page.locator(".st-key-finding")).to_have_css("opacity", "1")


def test_a_move_released_while_the_connection_is_down_catches_up(browser, server):
    with browser.new_context(extra_http_headers={"Accept-Encoding": "identity"}) as context:
        page = context.new_page()
        page.add_init_script(BREAKABLE_SOCKET)
        page.goto(server.url + "low_frequency")
        settle(page)
        await_positions(page, "lfst-q")
        page.evaluate("window.down = true; window.socket.close()")
        expect(page.get_by_test_id("stApp")).not_to_have_attribute("data-test-connection-state", "CONNECTED")
        page.keyboard.press("ArrowRight")
        expect(page.locator("body.lrl-moving")).to_have_count(1)
        assert "q=13" not in page.url
        page.evaluate("window.down = false")
        page.wait_for_url(re.compile("q=13"))
        settled(page)
        assert_shows(page, report_at("lfst", 13))

        # Where a year more or less leaves q as it is, each press still moves it.
        slider = page.locator(".st-key-lfst-q").get_by_role("slider")
        slider.press("Home")
        settled(page)
        lowest = int(slider.get_attribute("aria-valuetext"))
        for button, q in (("Down", lowest + 1), ("Down", lowest + 2), ("Up", lowest + 1)):
            page.locator(".st-key-period").get_by_test_id(f"stNumberInputStep{button}").click()
            expect(slider).to_have_attribute("aria-valuetext", str(q))
            settle(page)


@pytest.mark.exhaustive
def test_keys_touch_and_play_move_the_slider_and_other_settings_renew_its_positions(visit):
    page = visit("cotrending?alpha=0.505")
    await_positions(page, "cotrend-alpha")
    box = page.locator(".st-key-cotrend-alpha")
    slider = box.get_by_role("slider")
    expect(slider).to_have_attribute("aria-valuetext", "0.505")
    for _ in range(3):
        page.keyboard.down("ArrowRight")
    assert_shows(page, report_at("cotrend", 0.53))
    assert "alpha=0.505" in page.url
    page.keyboard.up("ArrowRight")
    # A move that follows at once must not be undone by the answer to the first.
    page.keyboard.press("ArrowRight")
    settled(page)
    assert "alpha=0.54" in page.url

    before = page.evaluate("window.longRunLabLive.url")
    page.get_by_text("A linear trend", exact=True).click()
    page.wait_for_function("before => window.longRunLabLive.url !== before", arg=before)
    await_positions(page, "cotrend-alpha")
    touch = page.context.new_cdp_session(page)
    for kind, place in (("touchStart", 44), ("touchMove", 30), ("touchMove", 10)):
        point = dict(zip("xy", point_of(slider, place), strict=True))
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
    expect(slider).to_have_attribute("aria-valuetext", "0.2")
    detrended = report_at("cotrend", 0.2)
    detrended.values["trend"] = "ct"
    assert_shows(page, detrended)
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    settled(page)
    assert "alpha=0.2" in page.url

    box.get_by_role("button", name="Play").click()
    page.wait_for_function("input => input.valueAsNumber > 12", arg=slider.element_handle())
    box.get_by_role("button", name="Pause").click()
    settled(page)
    assert f"alpha={slider.get_attribute('aria-valuetext')}" in page.url

    # On another tab nothing can follow, so the slider asks the server.
    page.get_by_role("tab", name="Sensitivity").click()
    expect(box.get_by_role("button", name="Play")).to_be_disabled()
    slider.press("End")
    expect(page.locator(".shapelayer, .shape-label").get_by_text("α = 0.9").first).to_be_attached()
    settled(page)


class FailsAtTheTop(CotrendReport):
    def preview(self):
        if self.values["alpha"] == 0.9:
            raise DataError(f"{HOSTILE[1]} is too short.")
        return super().preview()


@pytest.mark.exhaustive
def test_a_slide_works_offline_and_keeps_names_as_text(browser, tmp_path):
    data = report_at("cotrend").data
    data = replace(data, frame=data.frame.set_axis(HOSTILE, axis=1))
    (file := tmp_path / "slide.html").write_text(slide.to_html(FailsAtTheTop(data, {"alpha": 0.3})), encoding="utf-8")
    with browser.new_context(offline=True) as context:
        page, requests, errors = context.new_page(), [], []
        page.on("request", lambda request: requests.append(request.url))
        page.on("pageerror", lambda error: errors.append(error))
        page.goto(file.as_uri())
        expect(page.locator("h1")).to_contain_text(", ".join(HOSTILE))
        expect(page.locator("footer")).to_contain_text(data.credit())
        assert_shows(page, CotrendReport(data, {"alpha": 0.3}))
        slider = page.get_by_role("slider")
        slider.press("End")
        expect(page.locator(".lrl-chart").first).to_have_attribute(
            "data-problem", f"No result at 0.9. {HOSTILE[1]} is too short."
        )
        expect(page.locator(".js-plotly-plot").first).to_be_hidden()
        assert not key_numbers(page)
        # A release in the same frame as the move must still fit the axes to the new curves.
        slider.evaluate("""async input => { input.stepDown(); input.dispatchEvent(new Event("input"));
            for (let turn = 0; turn < 50; turn++) await null;
            input.dispatchEvent(new Event("change")); }""")
        trends = assert_shows(page, CotrendReport(data, {"alpha": 0.89}))[1]
        assert next(year for year, _ in trends["ticks"] if year.startswith("19")) >= "1975"

        # With reduced motion, play shows a few stills from end to end, and comes back.
        page.emulate_media(reduced_motion="reduce")
        page.clock.install()
        page.clock.pause_at(page.evaluate("Date.now() / 1000 + 5"))
        page.get_by_role("button", name="Play").click()
        seen = []
        for _ in range(22):
            page.clock.fast_forward(400)
            seen.append(slider.get_attribute("aria-valuetext"))
        assert list(dict.fromkeys(seen)) == ["0.1", "0.3", "0.5", "0.7", "0.9", "0.89"]
        assert page.evaluate("window.hacked") is None and not errors
        assert [url for url in requests if not url.startswith("data:")] == [file.as_uri()]


def test_a_placeholder_stands_in_for_the_chart_library_and_the_first_charts_fit_the_window(browser, server):
    with browser.new_context(viewport={"width": 1366, "height": 600}) as context:
        page, held = context.new_page(), []
        page.route("**/plotly.min.js*", lambda route: held.append(route))
        page.goto(server.url + "cotrending")
        plot = page.locator(".lrl-chart > div").first
        expect(page.locator(".lrl-numbers")).to_be_visible()
        assert "Loading the chart" in plot.evaluate("plot => getComputedStyle(plot, '::before').content")
        held[0].continue_(headers={"Accept-Encoding": "identity"})
        expect(plot.locator(".trace").first).to_be_attached()
        expect(plot.locator(".main-svg").first).to_be_in_viewport(ratio=1)
        assert plot.bounding_box()["height"] < 380
