"""The pieces of a chapter that a slide can show, and finding the one that a pick names."""

import copy
import re
from collections.abc import Iterator
from dataclasses import dataclass
from html import escape

from bs4 import Tag

from editions import Stale
from editions.pages import element, one, slider_boxes, words

KINDS = ["figure", "slider", "table", "output", "code", "equation", "check", "exercise"]
KINDS += ["sentence", "paragraph", "list"]
_BETWEEN_SENTENCES = re.compile(r"(?<=[.?!])(?<!\bal\.)(?<!\b[A-Z]\.)\s+(?![a-z])")


@dataclass
class Piece:
    """Something to show, the words that it is known by, and where in the chapter it stands."""

    kind: str
    text: str
    place: int
    body: Tag
    question: Tag | None = None
    answer: Tag | None = None


def blocks_of(article: Tag) -> list[Tag]:
    """The chapter's headings, paragraphs, cells and boxes, in order."""
    blocks = article.select("section > :not(section, span)")
    return [block for block in blocks if not block.find_parent(class_="admonition")]


def pieces_of(blocks: list[Tag]) -> list[Piece]:
    return [piece for place, block in enumerate(blocks) for piece in _pieces(block, place)]


def find(pick: str, pieces: list[Piece]) -> Piece:
    """The one piece that a pick such as "figure: six countries" names."""
    kind, _, wanted = words(pick).partition(": ")
    if kind not in KINDS or not wanted:
        raise Stale(f"{pick!r} is not 'kind: some words'. The kinds are {', '.join(KINDS)}.")
    found = [piece for piece in pieces if piece.kind == kind and wanted in piece.text]
    if not found:
        raise Stale(f"no {kind} has the words {wanted!r}. Quote words that it has now, or drop it.")
    if len(found) > 1:
        starts = " and ".join(repr(piece.text[:50]) for piece in found)
        raise Stale(f"{pick!r} fits {starts}. Quote words that only one of them has.")
    return found[0]


def _pieces(block: Tag, place: int) -> Iterator[Piece]:
    classes = block.get_attribute_list("class")
    if "cell" in classes:
        yield from _cell_pieces(block, place)
    elif "math" in classes:
        label = str(block.get("id", "")).removeprefix("equation-")
        yield Piece("equation", f"({label}) {words(block)}", place, block)
    elif "check" in classes:
        question = copy.copy(block)
        answer = one(question, ".dropdown").extract()
        yield Piece("check", words(question), place, question, answer=answer)
    elif "exercise" in classes:
        yield Piece("exercise", words(block), place, block, answer=_solution_in_words(block))
    elif "pst-scrollable-table-container" in classes:
        yield Piece("table", words(block), place, block)
    elif block.name in ("ul", "ol"):
        heading = block.find_previous(["h1", "h2", "h3"]) or ""
        yield Piece("list", f"{words(heading)} {words(block)}", place, block)
    elif block.name == "p":
        yield Piece("paragraph", words(block), place, block)
        for sentence in _sentences(block):
            yield Piece("sentence", words(sentence), place, sentence)


def _cell_pieces(cell: Tag, place: int) -> Iterator[Piece]:
    if code := cell.select_one(".cell_input"):
        yield Piece("code", words(code), place, cell)
    for image in cell.select(".cell_output img"):
        yield Piece("figure", words(str(image["alt"])), place, image)
    for panel in cell.select(".tc-panel"):
        question, answer = slider_boxes(panel)
        text = words(question or str(one(panel, "svg")["aria-label"]))
        yield Piece("slider" if question else "figure", text, place, panel, question, answer)
    for table in cell.select("table"):
        yield Piece("table", words(table), place, table)
    for printed in cell.select(".cell_output .output:has(pre)"):
        yield Piece("output", words(printed), place, printed)


def _solution_in_words(exercise: Tag) -> Tag | None:
    solution = exercise.find_next_sibling(class_="solution")
    paragraphs = solution.select("section > p") if solution else []
    return element(f"<div>{''.join(map(str, paragraphs))}</div>") if paragraphs else None


def _sentences(paragraph: Tag) -> list[Tag]:
    """Split between sentences, but never inside a link, a formula or bold type."""
    sentences, so_far = [""], ""
    for child in paragraph.children:
        text = child.get_text()
        if isinstance(child, Tag):
            sentences[-1] += str(child)
        else:  # the full stop may belong to the child before, so search with that in view
            ends = [gap.end() for gap in _BETWEEN_SENTENCES.finditer(so_far + text, len(so_far))]
            cuts = [end - len(so_far) for end in ends]
            parts = [escape(text[a:b]) for a, b in zip([0, *cuts], [*cuts, None], strict=True)]
            sentences[-1] += parts[0]
            sentences += parts[1:]
        so_far += text
    return [element(f"<p>{sentence}</p>") for sentence in sentences if sentence.strip()]
