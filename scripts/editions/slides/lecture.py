"""From a chapter's picks to its slides, with the chapter's prose shared out as their notes."""

import re
from dataclasses import dataclass, field
from typing import Any

from bs4 import Tag

from editions import Stale
from editions.pages import Page
from editions.slides.pieces import Piece, blocks_of, find, pieces_of

_NUMBER = re.compile(r"\d+(?:[.,]\d+)*")


@dataclass
class Slide:
    title: str
    pieces: list[Piece]
    definitions: list[str] = field(default_factory=list)
    notes: list[Tag] = field(default_factory=list)


def slides_of(chapter: Page, lecture: list[dict[str, Any]]) -> list[Slide]:
    """The title slide, then a slide for each entry of the lecture. Lists every fault at once."""
    blocks = blocks_of(chapter.article)
    pieces = pieces_of(blocks)
    slides, faults = [Slide(chapter.title, [])], []
    for entry in lecture:
        try:
            slides.append(_slide(entry, pieces))
        except Stale as fault:
            faults.append(f"{chapter.name}.ipynb, in the metadata 'lecture': {fault}")
    if faults:
        raise Stale("\n".join(faults))
    _share_out_prose(blocks, slides)
    return slides


def _slide(entry: dict[str, Any], pieces: list[Piece]) -> Slide:
    match entry:
        case {"title": str(title), "show": [str(), *_] as picks}:
            slide = Slide(title, [find(pick, pieces) for pick in picks])
        case _:
            raise Stale(f'{entry!r} is not {{"title": "...", "show": ["kind: some words"]}}.')
    slide.definitions = entry.get("define", [])
    if not isinstance(slide.definitions, list) or set(map(type, slide.definitions)) - {str}:
        raise Stale(f'"define", on the slide {title!r}, is not a list like ["$K$: its meaning"].')
    # The chapter supplies everything on a slide but its title and its definitions.
    known = {number for piece in pieces for number in _NUMBER.findall(piece.text)}
    for text in (title, *slide.definitions):
        if unknown := set(_NUMBER.findall(text)) - known:
            raise Stale(f"{text!r} says {min(unknown)}, and the chapter does not. Mend it.")
    return slide


def _share_out_prose(blocks: list[Tag], slides: list[Slide]) -> None:
    """Give each paragraph to the slide that shows it, or else to the nearest in its section."""
    shown = [(piece.place, slide) for slide in slides for piece in slide.pieces]
    shown = [(0, slides[0]), *sorted(shown, key=lambda pair: pair[0])]
    for place, block in enumerate(blocks):
        if block.name in ("p", "ul", "ol") or "math" in block.get_attribute_list("class"):
            near = [pair for pair in shown if blocks[pair[0]].parent is block.parent] or shown
            owners = [slide for at, slide in near if at == place]
            for slide in owners or [min(near, key=lambda pair: abs(pair[0] - place))[1]]:
                if block not in slide.notes:
                    slide.notes.append(block)
    for slide in slides:
        slide.notes += [piece.answer for piece in slide.pieces if piece.answer]
