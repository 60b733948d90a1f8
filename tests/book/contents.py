"""What the book holds, read from its sources so that a new page is tested unasked."""

import functools
import re
import shutil

from bs4 import BeautifulSoup
from playwright.sync_api import expect

from book_site.reference import library
from notebooks import NOTEBOOKS, ROOT, code_cells, read

PAGES = re.findall(r"(?:root|file): (\S+)", (ROOT / "_toc.yml").read_text("utf-8"))
MODULE_PAGES = list(map(library.page_of, library.modules()))
ALL_PAGES = PAGES + MODULE_PAGES
CHAPTERS = [path for path in NOTEBOOKS if path.name[0].isdigit()]


def page_of(notebook):
    return f"chapters/{notebook.stem}"


def shown(notebook, kind):
    """The stored text of each Figure, Explorer or Journeys that a notebook draws."""
    outputs = (output for cell, _ in code_cells(read(notebook)) for output in cell.outputs)
    texts = (output.get("data", {}).get("text/plain", "") for output in outputs)
    return [text for text in texts if re.match(f"<{kind}[ :]", text)]


@functools.cache
def parse(path):
    return BeautifulSoup(path.read_text("utf-8"), "html.parser")


@functools.cache
def anchors(path):
    return {element["id"] for element in parse(path).select("[id]")}


def first_with(kind):
    return next(path for path in CHAPTERS if shown(path, kind))


def unfold(page):
    """Open all folded code, answers and solutions."""
    page.evaluate("""() => {
      document.querySelectorAll("article details").forEach((fold) => (fold.open = true));
      document.querySelectorAll(".toggle-hidden").forEach((f) =>
        f.classList.remove("toggle-hidden"));
    }""")


def set_screen(page, width, theme):
    """Change the window's width and theme, and wait until the page has settled."""
    page.set_viewport_size({"width": width, "height": 900})
    page.emulate_media(color_scheme=theme)
    expect(page.locator("html")).to_have_attribute("data-theme", theme)
    page.wait_for_function("!document.getAnimations().length && document.fonts.status === 'loaded'")
    for _ in range(3):  # the book's scripts answer a change of size a frame or two later
        page.evaluate("new Promise(requestAnimationFrame)")


def copy_project(target):
    """The project's files as a fresh clone would have them."""
    built = [".*", "_build", "build", "dist", "*.egg-info", "__pycache__"]
    return shutil.copytree(ROOT, target, ignore=shutil.ignore_patterns(*built))
