"""The built book in Chromium. Every visit also fails on an error or a request to another host."""

import re

import pytest
from playwright.sync_api import expect

from notebooks import NOTEBOOKS
from tests.book.contents import CHAPTERS, first_with, page_of, parse, shown, unfold

WITH_EXPLORERS = [path for path in NOTEBOOKS if shown(path, "Explorer")]


def open_explorers(visit, notebook, **options):
    page = visit(page_of(notebook), **options)
    unfold(page)
    expect(page.locator(".tc-explorer :disabled")).to_have_count(0)
    return page.locator(".tc-explorer").all()


def state(explorer):
    """What the reader sees: the picture and the read-out."""
    return explorer.locator("svg").inner_html(), explorer.locator(".tc-readout").text_content()


@pytest.mark.parametrize("notebook", WITH_EXPLORERS, ids=page_of)
def test_each_slider_moves_its_picture_by_keyboard_and_resets(visit, notebook):
    stored = shown(notebook, "Explorer")
    for explorer, text in zip(open_explorers(visit, notebook), stored, strict=True):
        start = state(explorer)
        assert text.endswith(f"{start[1]}>")  # nbval holds this text to the library's value
        for slider in explorer.locator("input").all():
            slider.press("Home")
            lowest = state(explorer)
            slider.press("ArrowRight")
            expect(slider).to_have_value("1")
            slider.press("End")
            assert state(explorer)[0] != lowest[0], slider.get_attribute("aria-label")
            explorer.get_by_role("button", name="Reset").press("Enter")
            assert state(explorer) == start


def test_an_animation_plays_to_the_end_that_its_notebook_stores(visit):
    notebook = first_with("Journeys")
    page = visit(page_of(notebook))
    page.clock.install()
    animation = page.locator(".tc-journeys").first
    animation.get_by_role("button", name="Play").click()
    page.clock.run_for(15_000)
    stored = shown(notebook, "Journeys")[0]
    expect(animation.locator(".tc-readout")).to_have_text(stored.partition(": ")[2][:-1])


def test_a_slider_moves_by_touch(visit):
    explorer = open_explorers(visit, WITH_EXPLORERS[0], width=390, has_touch=True)[0]
    start = state(explorer)
    explorer.locator("input").first.tap(position={"x": 60, "y": 16})
    assert state(explorer) != start


def test_the_starting_picture_shows_without_scripts_and_in_print(visit):
    notebook = WITH_EXPLORERS[0]
    page = visit(page_of(notebook), java_script_enabled=False)
    plain, scripted = page.locator(".tc-explorer").first, open_explorers(visit, notebook)[0]
    assert state(plain) == state(scripted)
    for media in ("screen", "print"):
        page.emulate_media(media=media)
        marks = plain.locator("[data-curve] > path, [data-curve] use")
        expect(marks.filter(visible=True)).not_to_have_count(0)


def test_answers_hints_and_solutions_start_folded_and_open(visit):
    page = visit(page_of(first_with("Explorer")))
    for kind in (".check > .dropdown", ".cell + .dropdown", ".exercise + .dropdown", ".solution"):
        box = page.locator(kind).first
        words = box.locator("p:not(.admonition-title)").first
        expect(box).to_have_class(re.compile("toggle-hidden"))
        expect(words).to_be_hidden()
        box.locator(".admonition-title").first.click()
        expect(box).not_to_have_class(re.compile("toggle-hidden"))
        expect(words).to_be_visible()


def test_the_site_s_root_leads_to_the_front_page(page, address):
    page.goto(address)
    page.wait_for_url("**/chapters/index.html")
    expect(page.locator("article h1").first).to_be_visible()


def test_search_finds_a_chapter_and_quotes_its_prose(visit, site):
    opening = parse(site / f"{page_of(CHAPTERS[0])}.html").select_one("article section > p")
    word = max(re.findall(r"[a-z]+", opening.get_text()), key=len)
    page = visit("chapters/index")
    page.locator(".search-button-field:visible").first.click()
    page.keyboard.type(word)
    page.keyboard.press("Enter")
    page.wait_for_url(f"**/search.html?q={word}")
    results = page.locator("#search-results li")
    chapter = results.filter(has=page.locator(f"a[href*='{CHAPTERS[0].stem}']"))
    expect(chapter.locator(".context", has_text=word).first).to_be_visible()
    expect(results.filter(has_text=re.compile(r"\.pdf|\.ipynb|Show the code"))).to_have_count(0)


def test_the_menu_opens_on_a_phone(visit):
    page = visit("chapters/index", width=390, has_touch=True)
    page.locator(".primary-toggle:visible").first.tap()
    page.locator(".bd-sidebar-primary a[href^='02_']").first.tap()
    page.wait_for_url(f"**/{CHAPTERS[1].stem}.html")
