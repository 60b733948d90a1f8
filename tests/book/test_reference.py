"""The library's reference, as the build leaves it."""

import dataclasses
import importlib
import inspect
import pkgutil
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

import testcorr
from book_site.reference.signatures import rewrite, typed
from testcorr import figures, ssi
from tests.book.contents import MODULE_PAGES, anchors, parse

# Every anchor of reference.html in either release, from a build of each.
RELEASED = Path(__file__).with_name("released_anchors.txt").read_text().split()


def public_names():
    found = [module.name for module in pkgutil.iter_modules(testcorr.__path__)]
    public = [f"testcorr.{name}" for name in found if name[0] != "_" and name != "data"]
    modules = map(importlib.import_module, ["testcorr", *public])
    return [f"{module.__name__}.{name}" for module in modules for name in module.__all__]


def entry(site, anchor):
    """Where reference.html#anchor leads: the element, or the page's heading."""
    address = urlsplit(parse(site / "chapters/reference.html").find(id=anchor)["data-forward"])
    page = parse(site / "chapters" / address.path)
    return page.find(id=address.fragment) if address.fragment else page.article.h1


def test_every_public_name_leads_to_its_entry_under_a_full_name_that_works(site):
    for name in public_names():
        shown = entry(site, name).get_text().strip().partition("(")[0].partition(" =")[0]
        full_name = shown.removeprefix("class ").removeprefix("exception ").split("[")[0]
        assert pkgutil.resolve_name(full_name.rstrip("#")) is pkgutil.resolve_name(name), name


def test_every_entry_says_what_it_is(site):
    terms = [
        term for name in MODULE_PAGES for term in parse(site / f"{name}.html").select("dt.sig")
    ]
    assert [t["id"] for t in terms if not t.find_next_sibling("dd").get_text(strip=True)] == []


def test_every_released_anchor_leads_to_its_entry_or_its_module(site):
    assert set(RELEASED) <= anchors(site / "chapters/reference.html")
    for anchor in RELEASED:
        found = entry(site, anchor)
        if anchor.startswith("testcorr."):
            assert found["id"].rpartition(".")[2] == anchor.rpartition(".")[2]
    assert entry(site, "ssi-the-power-law").get_text() == "testcorr.ssi#"


def test_an_old_address_goes_on_to_the_entry_and_from_there_to_its_source(visit, address):
    page = visit("chapters/index")
    page.goto(f"{address}chapters/reference.html#testcorr.ssi.adjust")
    page.wait_for_url("**/reference/ssi.html#testcorr.ssi.adjust")
    page.locator("dt:target").get_by_role("link", name="source").click()
    expect(page.locator(":target")).to_contain_text("def adjust(")
    expect(page.locator(":target")).to_be_in_viewport()


def test_every_function_and_class_links_to_the_line_that_defines_it(site):
    for name in public_names():
        value = pkgutil.resolve_name(name)
        if inspect.isfunction(value) or inspect.isclass(value):
            link = urlsplit(entry(site, name).select_one("a:has(.viewcode-link)")["href"])
            line = parse((site / "chapters/reference" / link.path).resolve()).find(id=link.fragment)
            assert line.get_text() == inspect.getsourcelines(value)[0][0], name


def test_every_task_links_to_an_entry_and_every_method_has_a_task(site):
    tasks = parse(site / "chapters/reference.html").find(id="i-want-to")
    assert [code.get_text() for code in tasks.select("code") if code.parent.name != "a"] == []
    linked = {f"chapters/{urlsplit(link['href']).path}" for link in tasks.select("a")}
    assert {f"{page}.html" for page in MODULE_PAGES} <= linked


def test_every_default_on_the_pages_is_short_python(site):
    for name in MODULE_PAGES:
        for default in parse(site / f"{name}.html").select(".default_value"):
            assert len(default.get_text()) <= 60
            compile(default.get_text(), name, "eval")


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (2 / 3, "2/3"),
        (0.017, "0.017"),
        (2**0.5, "1.41421"),
        (testcorr.Parameters(), "Parameters()"),
        (figures.TESTS, "TESTS"),
        (ssi.adjust, "adjust"),
        (object(), "..."),
        ((4, 13), "(4, 13)"),
    ],
)
def test_a_default_reads_as_it_would_be_typed(value, text):
    assert typed(value) == text


def test_a_dataclass_shows_what_its_factories_make():
    fields = [("a", int), ("b", list, dataclasses.field(default_factory=list))]
    assert rewrite(None, "class", "C", dataclasses.make_dataclass("C", fields))[0] == "(a, b=[])"
