"""What a link between the book's pages leads to, read from their sources."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from notebooks import prose, read
from notebooks.markup import ANCHOR, EQUATION, EXERCISE, HEADING, LINK

BIBLIOGRAPHY, REFERENCE, NOTATION = "bibliography.md", "reference.md", "notation.md"


@dataclass(frozen=True)
class Place:
    """An "equation", an "exercise" or another "anchor". The first two have a number."""

    kind: str
    number: str = ""


def text_of(page: Path) -> str:
    return prose(read(page)) if page.suffix == ".ipynb" else page.read_text("utf-8")


def places_in(text: str) -> dict[str, Place]:
    """What each <a id="..."></a> of a page marks."""
    places = {match["label"]: Place("anchor") for match in ANCHOR.finditer(text)}
    for kind, pattern in (("equation", EQUATION), ("exercise", EXERCISE)):
        labelled = (match for match in pattern.finditer(text) if match["label"])
        places |= {match["label"]: Place(kind, match["number"]) for match in labelled}
    return places


def target(link: re.Match[str], folder: Path, here: dict[str, Place]) -> Place | None:
    """The marked place that a link names, on its own page or another."""
    if not link["page"] or not link["place"]:
        return here.get(link["place"])
    page = folder / link["page"]
    return places_in(text_of(page)).get(link["place"]) if page.is_file() else None


def slug(heading: str) -> str:
    """A heading's address, in the book and on GitHub."""
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


def broken(page: Path) -> Iterator[str]:
    """The links that lead nowhere. Only a whole build can check citations and the reference."""
    for link in LINK.finditer(text_of(page)):
        other = page.parent / (link["page"] or page.name)
        if not other.is_file():
            yield f"{link[0]}: there is no such page"
        elif link["place"] and link["page"] not in (BIBLIOGRAPHY, REFERENCE):
            text = text_of(other)
            if link["place"] not in {*places_in(text), *map(slug, HEADING.findall(text))}:
                yield f"{link[0]}: {other.name} has no such heading or anchor"
