"""The whole book as one PDF, printed by Chromium."""

import io
import tempfile
from pathlib import Path

from playwright.sync_api import Page as Tab
from playwright.sync_api import sync_playwright
from pypdf import PdfReader

from editions import chromium
from editions.pages import Page, read_pages
from editions.pdf.binding import bind
from editions.pdf.bookmarks import pages_of_targets, with_bookmarks

MOST_PASSES = 5


def write_pdf(site: Path, pages: list[Page] | None = None) -> Path:
    """Add testcorr.pdf to the built book, with these pages or else all of them."""
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        tab = chromium.launch(playwright).new_page(offline=True)
        tab.set_default_timeout(300_000)
        tab.emulate_media(media="print")
        source = Path(folder) / "book.html"
        source.write_text(bind(site.resolve(), pages or read_pages(site)), "utf-8")
        tab.goto(source.as_uri())
        tab.evaluate("prepare()")
        pdf = _print_with_page_numbers(tab)
        outline = tab.evaluate("outline()")
    target = site / "testcorr.pdf"
    with_bookmarks(pdf, outline).write(target)
    return target


def _print_with_page_numbers(tab: Tab) -> PdfReader:
    """Chromium cannot quote a page number, so print until those that we fill in hold still."""
    quoted: dict[str, int] = {}
    for _ in range(MOST_PASSES):
        tagged = bool(quoted)  # for screen readers; it is slow, and the first pass is never kept
        printed = tab.pdf(prefer_css_page_size=True, print_background=True, tagged=tagged)
        pdf = PdfReader(io.BytesIO(printed))
        if (found := pages_of_targets(pdf)) == quoted:
            return pdf
        quoted = found
        tab.evaluate("quotePages", quoted)
    raise RuntimeError(f"The PDF's page numbers were still moving after {MOST_PASSES} passes.")
