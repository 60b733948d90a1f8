"""What a refresh writes for the author: numbers, folds, and a cell to work in for each exercise."""

import copy
import itertools
import re
from collections.abc import Iterator
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from notebooks import METADATA, links, prose
from notebooks.markup import EQUATION, EXERCISE, FOLD, LINK, SOLUTION, fold

_OWN_METADATA = ("lecture", "paper")
_QUOTES_A_NUMBER = re.compile(r"((?:[Ee]quations? )?\(|[Ee]xercise )[\d.?]*(\)?)")


def tidy(notebook: NotebookNode, path: Path) -> NotebookNode:
    """A copy in the form in which the notebook at this path is kept. Outputs stay as they are."""
    notebook = copy.deepcopy(notebook)
    own = {key: value for key, value in notebook.metadata.items() if key in _OWN_METADATA}
    notebook.metadata = nbformat.from_dict(METADATA | own)
    notebook.cells = list(_with_room_to_work(notebook.cells))
    for cell in notebook.cells:
        for key in ("execution", "jupyter", "collapsed", "trusted"):
            cell.metadata.pop(key, None)
        if cell.cell_type == "markdown":
            cell.source = FOLD.sub(lambda match: fold(match["title"], match["body"]), cell.source)
        elif "hide-input" in cell.metadata.get("tags", []):
            cell.metadata["jupyter"] = {"source_hidden": True}
    _number(notebook, path)
    return notebook


def _with_room_to_work(cells: list[NotebookNode]) -> Iterator[NotebookNode]:
    """Put one empty cell before each solution, and none anywhere else."""
    taken = {cell.id for cell in cells if cell.source.strip()}
    part_ids, work_ids = _fresh_ids("part", taken), _fresh_ids("your-work", taken)
    for cell in cells:
        if cell.cell_type != "markdown":
            if cell.source.strip():
                yield cell
            continue
        cuts = [match.start() for match in FOLD.finditer(cell.source) if match["title"] == SOLUTION]
        spans = itertools.pairwise([0, *cuts, len(cell.source)])
        own: NotebookNode | None = cell
        for count, text in enumerate([cell.source[start:end].strip("\n") for start, end in spans]):
            if count:
                yield new_code_cell(id=next(work_ids))
            if text.strip():
                part = own or new_markdown_cell(id=next(part_ids))
                part.source, own = text, None
                yield part


def _fresh_ids(stem: str, taken: set[str]) -> Iterator[str]:
    """Jupyter's own are random, and would differ at each refresh."""
    return (name for count in itertools.count(1) if (name := f"{stem}-{count}") not in taken)


def _number(notebook: NotebookNode, path: Path) -> None:
    """Number the equations and exercises as the book does, and so too the links to them."""
    cells = [cell for cell in notebook.cells if cell.cell_type == "markdown"]
    chapter = re.match(r"\d+", path.name)
    prefix = f"{int(chapter[0])}." if chapter else ""
    for pattern in (EQUATION, EXERCISE):
        numbers = (f"{prefix}{count}" for count in itertools.count(1))
        for cell in cells:
            cell.source = _renumbered(cell.source, pattern, numbers)
    here = links.places_in(prose(notebook))

    def quote(link: re.Match[str]) -> str:
        words = _QUOTES_A_NUMBER.fullmatch(link["text"])
        place = links.target(link, path.parent, here) if words else None
        if not (words and place and place.number):
            return link[0]
        return link[0].replace(link["text"], f"{words[1]}{place.number}{words[2]}", 1)

    for cell in cells:
        cell.source = LINK.sub(quote, cell.source)


def _renumbered(text: str, pattern: re.Pattern[str], numbers: Iterator[str]) -> str:
    def renumber(match: re.Match[str]) -> str:
        start, end = match.span("number")
        before = re.sub(r"Exercise$", "Exercise ", text[match.start() : start])
        return before + next(numbers) + text[end : match.end()]

    return pattern.sub(renumber, text)
