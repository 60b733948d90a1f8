"""The built pages, read as files."""

import re
from urllib.parse import unquote, urlsplit

import pytest

from notebooks import NOTEBOOKS, ROOT
from tests.book.contents import ALL_PAGES, anchors, page_of, parse, shown


def test_only_the_contents_are_published(site):
    pages = {path.relative_to(site).with_suffix("").as_posix() for path in site.rglob("*.html")}
    generated = {"index", "genindex", "py-modindex", "search"}
    written = {page for page in pages if not page.startswith(("_static/", "_source/"))}
    assert written - generated == set(ALL_PAGES)


@pytest.mark.parametrize("name", ALL_PAGES)
def test_a_page_is_under_one_and_a_half_megabytes(site, name):
    assert (site / f"{name}.html").stat().st_size < 1_500_000


@pytest.mark.parametrize("name", ALL_PAGES)
def test_internal_links_resolve(site, name):
    page = site / f"{name}.html"
    for link in parse(page).select("a[href]"):
        url = urlsplit(link["href"])
        if not url.scheme:
            target = (page.parent / unquote(url.path)).resolve() if url.path else page
            assert target.is_file(), link["href"]
            assert not url.fragment or unquote(url.fragment) in anchors(target), link["href"]


@pytest.mark.parametrize("name", ALL_PAGES)
def test_no_path_of_the_building_machine_is_shown(site, name):
    text = parse(site / f"{name}.html").article.get_text()
    assert not re.search(rf"{re.escape(str(ROOT))}|ipykernel_\d+|site-packages", text)


@pytest.mark.parametrize("name", ALL_PAGES)
def test_a_table_has_one_row_of_headers_and_none_is_empty(site, name):
    for head in parse(site / f"{name}.html").select("article thead"):
        headers = [cell.get_text(strip=True) for cell in head.select("th")]
        assert len(head.select("tr")) == 1, headers
        assert all(headers), headers


@pytest.mark.parametrize("notebook", NOTEBOOKS, ids=page_of)
def test_a_page_shows_and_describes_every_figure_that_its_notebook_draws(site, notebook):
    page = parse(site / f"{page_of(notebook)}.html")
    figures, explorers = page.select(".cell_output > img"), page.select(".tc-panel > svg")
    assert len(figures) == len(shown(notebook, "Figure"))
    assert len(explorers) == len(shown(notebook, "Explorer") + shown(notebook, "Journeys"))
    pictures = page.select(".cell_output img")  # those within a report too
    for description in [p["alt"] for p in pictures] + [e["aria-label"] for e in explorers]:
        assert len(description.split()) > 4, f"give this picture alt text: {description}"


@pytest.mark.parametrize("notebook", NOTEBOOKS, ids=page_of)
def test_a_page_offers_its_notebook(site, notebook):
    page = site / f"{page_of(notebook)}.html"
    link = parse(page).select_one("a.btn-download-source-button")
    assert (page.parent / link["href"]).read_bytes() == notebook.read_bytes()
