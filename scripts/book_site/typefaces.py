"""A Sphinx extension that gives the pages the PDF's typefaces, from the book's own host."""

import shutil
from pathlib import Path
from typing import Any

import fontpkg
from sphinx.application import Sphinx

# As typefaces.css names them. They are copied whole: cutting them down would slow every build.
FILES = {
    "serif.ttf": ("Source Serif 4", "normal"),
    "serif-italic.ttf": ("Source Serif 4", "italic"),
    "sans.ttf": ("Source Sans 3", "normal"),
    "sans-italic.ttf": ("Source Sans 3", "italic"),
    "code.ttf": ("Source Code Pro", "normal"),
}


def setup(app: Sphinx) -> dict[str, Any]:
    app.add_css_file("typefaces.css")
    app.connect("build-finished", copy_fonts)
    return {"parallel_read_safe": True}


def copy_fonts(app: Sphinx, error: Exception | None) -> None:
    folder = Path(app.outdir, "_static/fonts")
    folder.mkdir(parents=True, exist_ok=True)
    for name, (family, style) in FILES.items():
        font = Path(fontpkg.path(family, style=style))
        shutil.copyfile(font, folder / name)
        shutil.copyfile(font.parents[1] / "LICENSE", folder / f"{family} licence.txt")
