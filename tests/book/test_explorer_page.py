"""An explorer's HTML, alone in a file, against positions worked out by hand."""

import numpy as np
import pytest
from playwright.sync_api import expect

from testcorr import Parameters, final_size
from testcorr.figures import Slider, View, explore

MARKUP = "<img src=x onerror=alert(1)></script> $a$ & b"


def whole_figure(ax):
    """Axes that fill a figure of 144 by 72 points, so that (x, y) is at (72 x, 72 - 18 log₂ y)."""
    ax.figure.set_layout_engine("none")
    ax.set(position=(0, 0, 1, 1), yscale="log", xlim=(0, 2), ylim=(1, 16))


def steps(height):
    curves = {"_line": ([0, 0.5, 1, 1.5, 2], [1, 2, np.nan, height, 1]), "_dot": (1, height)}
    return View(curves, readout=f"{height} {MARKUP}", labels={(1, 2): f"{MARKUP} {height}"})


@pytest.fixture
def explorer(page, tmp_path):
    height = Slider(MARKUP, [4, 8])
    html = explore(steps, height=height, background=whole_figure, figsize=(2, 1), alt=MARKUP)
    (tmp_path / "page.html").write_text(f"<meta charset=utf-8>{html.to_html() * 2}", "utf-8")
    page.goto((tmp_path / "page.html").as_uri())
    return page.locator(".tc-explorer").first


def test_curves_gaps_and_markers_land_where_the_axes_say(explorer, page):
    for position, y in [("0", "36"), ("1", "18")]:
        explorer.locator("input").fill(position)
        path = explorer.locator("[data-curve='0'] > path")
        expect(path).to_have_attribute("d", f"M0 72L36 54M108 {y}L144 72")
        expect(explorer.locator("[data-curve='1'] use")).to_have_attribute("y", y)
    expect(page.locator("[data-curve='1'] use").last).to_have_attribute("y", "36")


def test_the_starting_curve_stays_as_a_ghost_until_reset(explorer):
    ghost, note = explorer.locator("g.tc-ghost path"), explorer.get_by_text("Pale marks")
    expect(ghost).to_be_hidden()
    explorer.locator("input").fill("1")
    expect(ghost).to_be_visible()
    expect(note).to_be_visible()
    expect(ghost).to_have_attribute("d", "M0 72L36 54M108 36L144 72")
    expect(explorer.locator("g.tc-ghost use")).to_have_attribute("y", "36")
    explorer.get_by_role("button", name="Reset").click()
    expect(ghost).to_be_hidden()


def test_a_read_out_is_the_library_s_value_for_both_sliders(page, tmp_path):
    def identified(tau, rho):
        share = final_size.fraction_identified(Parameters(tau=tau, rho=rho))
        return View({"K": (tau, share)}, readout=f"{share:.0%} identified")

    html = explore(identified, tau=Slider("τ", [0, 0.03, 0.125]), rho=Slider("ρ", [0.2, 0.5]))
    (tmp_path / "page.html").write_text(f"<meta charset=utf-8>{html.to_html()}", "utf-8")
    page.goto((tmp_path / "page.html").as_uri())
    for slider in page.locator("input").all():
        slider.press("End")
    # By hand: 1 - 1 / (2 × 1.375³) = 0.808.
    expect(page.locator(".tc-readout")).to_have_text("81% identified")


def test_text_stays_text(explorer):
    explorer.locator("input").fill("1")
    expect(explorer.locator(".tc-readout")).to_have_text(f"8 {MARKUP}")
    expect(explorer.locator(".tc-label")).to_have_text(f"{MARKUP} 8")
    expect(explorer.locator(".tc-name")).to_have_text(MARKUP)
    expect(explorer.locator("img")).to_have_count(0)
