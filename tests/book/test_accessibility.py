"""The built book as axe-core, an eye and a thumb find it. A visit also fails on any error."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.book.contents import ALL_PAGES, first_with, page_of, set_screen, unfold

SMALLEST_TEXT = 12 / 72 / 6.4  # 12 points, as a share of a figure's width

# Whatever reaches past the window's edge, unless it sits in a box that scrolls.
CUT_OFF = """() => {
  const scrolls = (box) => box.tagName !== "ARTICLE" &&
    (getComputedStyle(box).overflowX === "auto" || scrolls(box.parentElement));
  const parts = "article :is(p, li, h1, h2, dt, a, code, pre, img, table, input, mjx-container)";
  return [...document.querySelectorAll(parts)]
    .filter((part) => part.getBoundingClientRect().right > innerWidth + 1)
    .filter((part) => !scrolls(part.parentElement))
    .map((part) => part.outerHTML.slice(0, 200));
}"""
# The contrast ratio of WCAG 2, against the nearest opaque background.
FAINT = """() => {
  const pen = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
  const pixel = (colour) => {
    pen.clearRect(0, 0, 1, 1);
    pen.fillStyle = colour;
    pen.fillRect(0, 0, 1, 1);
    return [...pen.getImageData(0, 0, 1, 1).data].map((value) => value / 255);
  };
  const linear = (c) => (c <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4);
  const light = ([r, g, b]) => 0.2126 * linear(r) + 0.7152 * linear(g) + 0.0722 * linear(b) + 0.05;
  const ground = (box) => {
    const colour = pixel(getComputedStyle(box).backgroundColor);
    return colour[3] === 1 || !box.parentElement ? colour : ground(box.parentElement);
  };
  return [...document.querySelectorAll("article :is(p, td, th, pre, code, label span, .tc-button)")]
    .filter((part) => part.textContent.trim())
    .filter((part) => {
      const ratio = light(pixel(getComputedStyle(part).color)) / light(ground(part));
      return Math.max(ratio, 1 / ratio) < 4.5;
    })
    .map((part) => part.outerHTML.slice(0, 200));
}"""

# Punctuation that begins a line, where the formula before it ends the line above.
ADRIFT = """() => [...document.querySelectorAll("article span.math")].filter((formula) => {
  const next = formula.nextSibling;
  if (!/^[.,;:?)]/.test(next?.data ?? "") || formula.closest(".too-wide")) return false;
  const mark = new Range();
  mark.setStart(next, 0);
  mark.setEnd(next, 1);
  return mark.getBoundingClientRect().left < formula.getBoundingClientRect().right - 2;
}).map((formula) => formula.parentElement.textContent.slice(0, 200))"""


# Most of axe's time goes on the contrast of thousands of words of code that look alike. So it
# judges the first few with each combination of colours and size, which is all that contrast is.
AXE = """() => {
  const seen = new Map();
  const grounds = (box) => {
    if (!box) return [];
    const { backgroundColor, backgroundImage, opacity } = getComputedStyle(box);
    const own = `${backgroundColor} ${backgroundImage} ${opacity}`;
    return [...grounds(box.parentElement), ...(own === "rgba(0, 0, 0, 0) none 1" ? [] : [own])];
  };
  for (const part of document.querySelectorAll("article :is(pre, code, table, p) *")) {
    const words = [...part.childNodes].some((node) => /\\w\\w/.test(node.data ?? ""));
    const { color, fontSize, fontWeight } = getComputedStyle(part);
    const look = `${words} ${color} ${fontSize} ${fontWeight} ${grounds(part)}`;
    const visible = part.checkVisibility({ visibilityProperty: true });
    seen.set(look, (seen.get(look) ?? 0) + visible);
    part.toggleAttribute("data-judged", seen.get(look) > 5);
  }
  axe.configure({ rules: [{ id: "color-contrast", selector: ":not([data-judged])" }] });
  // By default axe also fetches the style sheets again, and looks for an @import in the wrong
  // folder. Only an experimental rule, which is off by default, reads them.
  return axe.run({ resultTypes: ["violations"], preload: { assets: ["media"] } })
    .then((report) => report.violations);
}"""


def serious_faults(page):
    if not page.evaluate("'axe' in window"):
        page.evaluate(Axe().axe_script)
    return [
        f"{rule['id']}: {node['html'][:150]} {node['failureSummary']}"
        for rule in page.evaluate(AXE)
        for node in rule["nodes"]
        if node["impact"] in ("serious", "critical")
    ]


def test_axe_notices_a_fault_and_one_faint_word_among_many(page):
    words = "<span>plain</span> " * 50 + "<span style='color: #bbb'>faint</span>"
    page.set_content(f"<html lang=en><title>A page</title><button></button><article><p>{words}")
    faults = [fault.split(":")[0] for fault in serious_faults(page)]
    assert faults == ["button-name", "color-contrast"]


@pytest.mark.parametrize("name", [*ALL_PAGES, "search", "genindex", "py-modindex"])
def test_a_page_is_whole_and_legible_on_a_dark_phone_and_a_light_desktop(visit, name):
    page = visit(name, width=390, color_scheme="dark")
    unfold(page)
    assert page.locator("article .math:not(:has(mjx-container))").all_text_contents() == []
    # MathJax sets a command that it does not know in red.
    mistakes = page.locator("mjx-merror, mjx-assistive-mml mtext[mathcolor=red]")
    assert mistakes.all_text_contents() == []
    page.evaluate("Promise.all([...document.images].map((image) => image.decode()))")
    for width, theme in [(390, "dark"), (1280, "light")]:
        set_screen(page, width, theme)
        assert page.evaluate(CUT_OFF) == []
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        assert page.evaluate(FAINT) == []
        assert page.evaluate(ADRIFT) == []
        assert serious_faults(page) == [], theme


def test_a_file_of_source_is_legible_on_a_phone(visit):
    page = visit("_source/testcorr/final_size.py", width=390, color_scheme="dark")
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert serious_faults(page) == []


@pytest.mark.parametrize(("kind", "tag"), [("Figure", "img"), ("Explorer", "svg")])
def test_a_phone_shows_a_figure_s_text_at_ten_pixels_and_a_tap_at_fourteen(visit, kind, tag):
    page = visit(page_of(first_with(kind)), width=390, has_touch=True)
    picture = page.locator(f".enlargeable > {tag}").first
    expect(page.get_by_role("button", name="Tap to enlarge").first).to_be_visible()
    small = picture.bounding_box()["width"]
    assert small * SMALLEST_TEXT >= 10
    picture.tap()
    assert picture.bounding_box()["width"] * SMALLEST_TEXT >= 14
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    page.get_by_role("button", name="tap to shrink").press("Enter")
    assert picture.bounding_box()["width"] == small
    set_screen(page, 1280, "light")
    expect(page.get_by_role("button", name="Tap to enlarge")).to_have_count(0)


def test_the_pages_are_set_in_the_pdf_s_typefaces(visit):
    page = visit(page_of(first_with("Figure")))
    unfold(page)
    page.evaluate("async () => { await document.fonts.ready }")
    browser = page.context.new_cdp_session(page)
    for part in ("DOM", "CSS"):
        browser.send(f"{part}.enable")
    root = browser.send("DOM.getDocument")["root"]["nodeId"]
    families = {"h1": "Source Sans 3", "section > p": "Source Serif 4", "pre": "Source Code Pro"}
    for selector, family in families.items():
        node = browser.send(
            "DOM.querySelector", {"nodeId": root, "selector": f"article {selector}"}
        )
        font = browser.send("CSS.getPlatformFontsForNode", node)["fonts"][0]
        assert font["isCustomFont"]
        assert font["familyName"].startswith(family)
