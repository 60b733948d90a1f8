"""The decks in Chromium, opened as files and from a sub-path."""

import re

import pytest

from editions.pages import read_page
from editions.slides import slides_for
from editions.slides.definitions import undefined
from notebooks import read
from serving import serve
from tests.book.contents import CHAPTERS, page_of, shown

# With everything on a slide revealed: what leaves its frame, and the size of its words.
MEASURE = """() => Reveal.getSlides().map((slide, number) => {
  Reveal.slide(number, 0, 99);
  const frame = slide.querySelector(".body").getBoundingClientRect();
  const parts = ".body :is(p, li, pre, table, img, svg, input, button, mjx-math)";
  const outside = [...slide.querySelectorAll(parts)].filter((part) => {
    const box = part.getBoundingClientRect();
    const beyond = [frame.left - box.left, box.right - frame.right];
    return box.width && Math.max(...beyond, frame.top - box.top, box.bottom - frame.bottom) > 3;
  });
  const words = slide.querySelector(".words");
  return {
    title: slide.querySelector("h1, h2").textContent,
    outside: outside.length + (words.scrollWidth > words.clientWidth + 2),
    type: parseFloat(getComputedStyle(words).fontSize),
    broken: [...slide.querySelectorAll("img")].filter((image) => !image.naturalWidth).length,
    tex: /\\\\[([]/.test(slide.querySelector(".body").innerText),
    notes: slide.querySelector(".notes").textContent.length,
  };
})"""


@pytest.fixture
def present(browser, whole_site):
    """Open a deck. The test fails if it errs, or asks for anything outside the book's folder."""
    faults = []
    with browser.new_context(viewport={"width": 1920, "height": 1080}) as context:

        def open_deck(name, address=None):
            root = address or f"{whole_site.as_uri()}/"
            page = context.new_page()
            page.on("request", lambda r: r.url.startswith((root, "blob:")) or faults.append(r.url))
            page.on("pageerror", lambda error: faults.append(str(error)))
            page.on("console", lambda m: m.type == "error" and faults.append(m.text))
            page.goto(f"{root}slides/{name}.html")
            page.locator(".reveal.ready, .decks").wait_for(timeout=90_000)
            return page

        yield open_deck
    assert faults == []


@pytest.fixture
def served(whole_site):
    with serve(whole_site.parent) as server:
        yield f"{server.address}{whole_site.name}/"


def first_with(kind):
    return next(path.stem for path in CHAPTERS if shown(path, kind))


def go_to(page, selector):
    """Turn to the first slide that holds this, with nothing revealed."""
    slide = page.locator(".slides > section", has=page.locator(selector)).first
    slide.evaluate("slide => Reveal.slide(Reveal.getIndices(slide).h, 0, -1)")
    return slide


@pytest.mark.parametrize("notebook", CHAPTERS, ids=lambda path: path.stem)
def test_a_deck_shows_its_lecture_legibly_and_within_the_frame(present, notebook):
    page = present(notebook.stem)
    slides = page.evaluate(MEASURE)
    titles = [entry["title"].replace("'", "’") for entry in read(notebook).metadata.lecture]
    assert [slide["title"] for slide in slides[1:]] == titles
    assert [s for s in slides if s["outside"] or s["broken"] or s["tex"] or s["type"] < 24] == []
    assert sum(slide["notes"] for slide in slides) > 6000  # about a thousand words
    assert page.locator(".tc-explorer").count() == len(shown(notebook, "Explorer"))
    assert page.locator("mjx-merror, merror, .tc-panel :disabled").count() == 0


@pytest.mark.parametrize("notebook", CHAPTERS, ids=lambda path: path.stem)
def test_a_deck_defines_what_it_uses(site, notebook):
    page = read_page(site, page_of(notebook), "")
    assert list(undefined(slides_for(page), page.article)) == []


def test_a_slider_comes_after_its_question_and_before_its_answer(present, served):
    page = present(first_with("Explorer"), served)
    slide = go_to(page, ".tc-explorer")
    question = slide.locator(".slider-piece > .admonition")
    slider, answer = slide.locator("input").first, slide.locator(".answer")
    assert question.is_visible() and not slider.is_visible() and not answer.is_visible()
    page.keyboard.press("PageDown")
    readouts = set()
    for key in ("End", "Home"):
        slider.press(key)
        readouts.add(slide.locator(".tc-readout").inner_text())
    assert len(readouts) == 2
    assert question.is_visible() and not answer.is_visible()
    page.keyboard.press("ArrowRight")
    assert slider.input_value() == "1"
    page.keyboard.press("PageDown")  # a clicker's key, while the slider has the focus
    answer.wait_for()
    assert slider.input_value() == "1"
    page.keyboard.press("PageDown")
    assert "past" in slide.get_attribute("class")


def test_the_animation_plays(present):
    page = present(first_with("Journeys"))
    slide = go_to(page, ".tc-journeys")
    page.keyboard.press("Space")
    slide.get_by_text("Day 0:").wait_for()
    slide.get_by_role("button", name="Play").click()
    slide.get_by_text("Day 0:").wait_for(state="hidden")


def test_a_checks_answer_waits_for_a_key(present):
    page = present(CHAPTERS[0].stem)
    answer = go_to(page, ".check-piece").locator(".answer")
    assert not answer.is_visible()
    page.keyboard.press("Space")
    answer.wait_for()


def test_the_speakers_window_shows_the_prose_with_its_formulas(present):
    page = present(CHAPTERS[3].stem)
    slide = go_to(page, ".notes p math")
    prose = max(re.findall(r"[a-z ]+", slide.locator(".notes").text_content()), key=len).strip()
    with page.expect_popup() as opened:
        page.keyboard.press("s")
    notes = opened.value.locator(".speaker-controls-notes")
    notes.get_by_text(prose).first.wait_for(timeout=90_000)
    assert notes.locator("math").count() > 0
    page.keyboard.press("n")
    page.locator(".speaker-notes").get_by_text(prose).first.wait_for()


def test_the_list_leads_to_every_deck_and_licence(present, whole_site):
    links = present("index").locator("a:not([href^=http])")
    targets = links.evaluate_all("links => links.map((link) => link.getAttribute('href'))")
    assert {f"{path.stem}.html" for path in CHAPTERS} <= set(targets)
    assert [target for target in targets if not (whole_site / "slides" / target).exists()] == []
