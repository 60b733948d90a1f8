"""Refresh one notebook, and build its page, its deck and its PDF alone, in _build/preview.

The other pages are there as titles only, so that the chapter has its own number. It need not be
in _toc.yml.
"""

import argparse
import re
import shutil
import sys
from pathlib import Path

import nbformat
import yaml

from build_book import BUILD, discard_stale_pages, write_pages
from editions import Stale
from editions.pages import read_page
from editions.pdf import paper, write_pdf
from editions.slides import slides_for, write_slides
from editions.slides.definitions import undefined
from notebooks import ROOT, bibliography, links, read
from notebooks.markup import LINK
from refresh import refresh

BOOK = BUILD / "preview"
SITE = BOOK / "_build/html"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("notebook", type=Path)
    parser.add_argument("--pdf", action="store_true", help="print the PDF, as well as checking it")
    options = parser.parse_args()
    path = options.notebook.resolve()
    if path.parent != ROOT / "chapters" or path.suffix != ".ipynb" or not path.is_file():
        parser.error(f"{options.notebook} is not a notebook in chapters/")
    refresh([path])
    write_sources(path)
    discard_stale_pages(BOOK)
    write_pages(BOOK)
    print(f"The page: {(SITE / f'chapters/{path.stem}.html').as_uri()}")
    faults = [*links.broken(path), *check_deck(path), *check_paper(path, options.pdf)]
    sys.exit("\n".join(faults) or 0)


def write_sources(path: Path) -> None:
    """A small book: the notebook, the bibliography, and a title for each earlier chapter."""
    chapters = BOOK / "chapters"
    shutil.rmtree(chapters, ignore_errors=True)
    shutil.copytree(ROOT / "chapters/_static", chapters / "_static")
    for name in ("_config.yml", "chapters/references.bib"):
        shutil.copy2(ROOT / name, BOOK / name)
    (chapters / "bibliography.md").write_text(f"# Bibliography\n\n{bibliography.MARK}\n")
    number = int(path.name[:2]) if path.name[:2].isdigit() else 0
    earlier = [f"chapter_{count}" for count in range(1, number)]
    for name in {"index", *earlier} - {path.stem}:
        (chapters / f"{name}.md").write_text(f"# {name.replace('_', ' ').capitalize()}\n")
    notebook = read(path)
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = LINK.sub(_within_reach, cell.source)
    nbformat.write(notebook, chapters / path.name)
    parts: list[dict[str, object]] = [{"chapters": [{"file": "chapters/bibliography"}]}]
    if path.stem != "index":
        entries = [{"file": f"chapters/{name}"} for name in [*earlier, path.stem]]
        parts.insert(0, {"numbered": min(number, 1), "chapters": entries})
    contents = {"format": "jb-book", "root": "chapters/index", "parts": parts}
    (BOOK / "_toc.yml").write_text(yaml.safe_dump(contents))


def _within_reach(link: re.Match[str]) -> str:
    """A link to a page that is not there leads to the front page."""
    return link[0] if link["page"] in (None, links.BIBLIOGRAPHY) else f"[{link['text']}](index)"


def check_deck(path: Path) -> list[str]:
    page = read_page(SITE, f"chapters/{path.stem}", "")
    if not page.number:
        return []
    try:
        too_early = list(undefined(slides_for(page), page.article))
        write_slides(SITE, [read_page(SITE, f"chapters/{path.stem}", "")])
    except Stale as fault:
        return [str(fault)]
    print(f"The deck: {(SITE / f'slides/{path.stem}.html').as_uri()}")
    return [f"The slide {use}, which no slide has yet defined." for use in too_early]


def check_paper(path: Path, printed: bool) -> list[str]:
    names = dict.fromkeys(["index", path.stem, "bibliography"])
    pages = [read_page(SITE, f"chapters/{name}", "") for name in names]
    if path.stem != "index":
        pages[0].metadata = {}
    try:
        if printed:
            print(f"The PDF: {write_pdf(SITE, pages).as_uri()}")
        else:
            paper.adapt(pages)
    except Stale as fault:
        return [str(fault)]
    return []


if __name__ == "__main__":
    main()
