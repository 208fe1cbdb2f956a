"""Redraw one figure from each of three papers, side by side, for the README: python -m scripts.paper_figures

It needs Chromium.
"""

import html
from pathlib import Path

from plotly.offline import get_plotlyjs

from core.replication import scorecard

from . import harness

PICTURE = Path(__file__).resolve().parents[1] / "docs" / "papers.png"
#: Each paper's figure, and what it shows.
PANELS = {
    "bierens": ("3", "Inflation and the funds rate rise and fall together"),
    "mueller-watson": ("Figure 2", "A stable labour's share passes LFST, and fails DOLS"),
    "hallman": ("Figure 2(h)", "Given GNP and M2 in levels, AVAS finds the logarithm"),
}
WIDTH, HEIGHT = 430, 360
STYLE = f"""body {{ margin: 0; font: 15px/1.3 sans-serif; color: #222; }}
main {{ display: grid; grid-template-columns: repeat(3, {WIDTH}px); gap: 0 14px; width: fit-content; padding: 12px; }}
small {{ grid-column: 1 / -1; color: #666; font-size: 11px; }}"""


def panel(paper: str, samples: scorecard.Samples) -> str:
    number, caption = PANELS[paper]
    (item,) = (item for item in scorecard.PAPERS[paper].gallery(samples) if item.number == number)
    figure = item.draw().update_layout(width=WIDTH, height=HEIGHT)
    drawn = figure.to_html(full_html=False, include_plotlyjs=False, config={"staticPlot": True}, validate=False)
    title = f"{item.paper}, Figure {number.removeprefix('Figure ')}"
    return f"<div><b>{html.escape(title)}</b><br>{html.escape(caption)}{drawn}</div>"


def main() -> None:
    samples = scorecard.Samples()
    panels = "".join(panel(paper, samples) for paper in PANELS)
    credit = "Redrawn by Long Run Lab. " + " ".join(data.credit() for data in samples.datasets.values())
    body = f"<main>{panels}<small>{html.escape(credit)}</small></main>"
    with harness.chromium() as browser:
        page = browser.new_page(viewport={"width": 1400, "height": 600}, device_scale_factor=1.5)
        page.set_content(f"<style>{STYLE}</style><script>{get_plotlyjs()}</script>{body}")
        page.locator(".cartesianlayer").nth(len(PANELS) - 1).wait_for(state="attached")
        page.locator("main").screenshot(path=PICTURE)


if __name__ == "__main__":
    main()
