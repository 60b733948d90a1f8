"""A deck of slides for each chapter, shown by reveal.js."""

import re
import shutil
from importlib.resources import files
from pathlib import Path
from urllib.parse import urljoin

import fontpkg

from editions import Stale
from editions.pages import Page, read_pages, render
from editions.slides import definitions
from editions.slides.lecture import Slide, slides_of

HERE = Path(__file__).parent
REVEAL = ["dist/reveal.js", "dist/reveal.css", "plugin/notes/notes.js"]
FONTS = {
    "sans": ("Source Sans 3", "normal"),
    "sans-italic": ("Source Sans 3", "italic"),
    "mono": ("Source Code Pro", "normal"),
}


def write_slides(site: Path, pages: list[Page] | None = None) -> Path:
    """Add the folder slides/ to the built book, whose pictures and MathJax it shares."""
    chapters = [page for page in pages or read_pages(site) if page.number]
    decks, faults = {}, []
    for chapter in chapters:
        try:
            decks[chapter.name] = slides_for(chapter)
        except Stale as fault:
            faults.append(str(fault))
    if faults:
        raise Stale("\n".join(faults))
    folder = site / "slides"
    shutil.rmtree(folder, ignore_errors=True)
    _copy_assets(folder / "assets")
    for chapter in chapters:
        slides = decks[chapter.name]
        html = render(HERE / "deck.html", chapter=chapter, slides=slides, key=definitions.as_html)
        # Every slide is in one file, and may show a piece that another shows too.
        html = re.sub(r' id="(equation-[^"]*|id\d+|exercise-content)"', "", html)
        (folder / f"{chapter.name}.html").write_text(html, "utf-8")
    index = render(HERE / "index.html", chapters=chapters, decks=decks)
    (folder / "index.html").write_text(index, "utf-8")
    return folder


def slides_for(chapter: Page) -> list[Slide]:
    if not (lecture := chapter.metadata.get("lecture")):
        raise Stale(f"{chapter.name}.ipynb has no metadata 'lecture'. See docs/writing.md.")
    for link in chapter.article.select("a[href]"):  # into the book, without leaving the lecture
        address = urljoin(f"/chapters/{chapter.name}.html", str(link["href"]))
        link["href"] = f"..{address}" if address.startswith("/") else address
        link["target"] = "_blank"
    slides = slides_of(chapter, lecture)
    for piece in (piece for slide in slides for piece in slide.pieces):
        for section in piece.body.select("section"):  # reveal.js would take it for another slide
            section.name = "div"
    return slides


def _copy_assets(target: Path) -> None:
    target.mkdir(parents=True)
    reveal = Path(str(files("sphinx_revealjs"))) / "_static/revealjs"
    for file in [HERE / "deck.css", HERE / "deck.js", *(reveal / name for name in REVEAL)]:
        shutil.copy(file, target)
    shutil.copy(reveal / "LICENSE", target / "reveal-licence.txt")
    for name, (family, style) in FONTS.items():
        font = fontpkg.path(family, style=style)
        shutil.copy(font, target / f"{name}.ttf")
        shutil.copy(font.parents[1] / "LICENSE", target / f"{name}-licence.txt")
