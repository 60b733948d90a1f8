"""Put a student's own cells into a clean copy of the assignment.

nbgrader's gradebook does this by file name and cell metadata, and gives up on a notebook that has
lost either. Submissions come renamed, reordered and with cells missing, so we go by any sign left.
"""

import copy
import json
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from nbformat import NotebookNode, from_dict, v4
from nbgrader import utils

from grading import pictures
from make_assignments import STAMPED, student_copy

ONLY_CODE = "(No words, but there is code for this question in the notebook.)"
NOT_A_NOTEBOOK = "This is not a readable notebook: ask for the .ipynb file."
OWN_VERSION = (
    "\n\n# That was your version of the next cell, which has been put back as it was given."
)


class Unreadable(ValueError):
    """A file that cannot be graded at all."""


@dataclass(frozen=True)
class Cell:
    """As much of a submitted cell as is used. Its outputs never are.

    It is ``as_handed_out`` if it fits its own checksum, whichever version it came from.
    """

    kind: str
    text: str
    labels: tuple[str, ...]
    attachments: Mapping[str, Any] = field(default_factory=dict)
    as_handed_out: bool = False
    variant: str = ""


def read_cells(path: Path) -> list[Cell]:
    try:
        return [_cell(cell) for cell in json.loads(path.read_bytes())["cells"]]
    except (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise Unreadable(NOT_A_NOTEBOOK) from None


def cells_of(notebook: NotebookNode) -> list[Cell]:
    return [_cell(cell) for cell in notebook.cells]


class Assignment:
    """One source, with the means to recognise its cells in a submission."""

    def __init__(self, name: str, source: NotebookNode) -> None:
        self.name, self.source, self.blank = name, source, student_copy(source)
        self.earlier: list[Assignment] = []
        self._by_label: dict[str, int] = {}
        self._by_text: dict[str, int] = {}
        for position, cell in enumerate(self.blank.cells):
            self._by_label |= dict.fromkeys(_cell(cell).labels, position)
            if not utils.is_solution(cell):
                self._by_text[cell.source] = position

    def position(self, cell: Cell) -> int | None:
        """Where the cell belongs in the assignment, or None if the student added it."""
        known = [self._by_label[label] for label in cell.labels if label in self._by_label]
        return known[0] if known else self._by_text.get(cell.text)

    def edition_of(self, cells: list[Cell]) -> "Assignment":
        """This, or the earlier edition whose given cells the notebook holds more of."""
        editions = [self, *self.earlier]
        return max(editions, key=lambda e: sum(cell.text in e._by_text for cell in cells))

    def question(self, answer: int) -> int:
        """The position of the words that a written answer replies to."""
        before = enumerate(self.blank.cells[:answer])
        return max((n for n, cell in before if cell.cell_type == "markdown"), default=0)

    def is_blank(self, cells: list[Cell]) -> bool:
        """Whether the student has written nothing at all."""
        return _only_from(self.blank, [cell for cell in cells if not cell.as_handed_out])

    def is_source(self, cells: list[Cell]) -> bool:
        """Whether this is the teacher's own version, with the solutions."""
        return _only_from(self.source, cells)

    def restore(self, cells: list[Cell]) -> tuple[NotebookNode, int]:
        """The notebook to run, and how many of the given code cells were missing or changed."""
        own, intact = self._own_cells(cells)
        notebook = copy.deepcopy(self.blank)
        notebook.cells, repaired = list(map(_new_cell, own[-1])), 0
        for position, blank in enumerate(self.blank.cells):
            cell, added = copy.deepcopy(blank), own[position]
            if is_written(cell):
                around = range(self.question(position), position + 1)
                nearby = [c for near in around for c in own[near]]
                cell.source = self._answer(nearby, position)
                if pasted := {name: data for c in nearby for name, data in c.attachments.items()}:
                    kept = {"id": cell.id, "metadata": cell.metadata, "attachments": pasted}
                    cell = v4.new_markdown_cell(cell.source, **kept)
                added = [c for c in added if c.kind == "code" and self.position(c) != position]
            elif utils.is_solution(cell):
                cell.source = ""  # the student's version is among the added cells
            else:
                cell.metadata.editable = False
                repaired += cell.cell_type == "code" and position not in intact
            if cell.source or utils.is_grade(cell):
                notebook.cells.append(cell)
            notebook.cells += map(_new_cell, added)
        return notebook, repaired

    def _own_cells(self, cells: list[Cell]) -> tuple[dict[int, list[Cell]], set[int]]:
        """What the student wrote, by the position that it follows; and what was left intact."""
        own: dict[int, list[Cell]] = defaultdict(list)
        here, seen, intact = 0, set(), set()
        for cell in cells:
            position = self.position(cell)
            if position is None:
                own[here].append(cell)
                continue
            blank = self.blank.cells[position]
            # A pasted copy keeps its original's labels, but stands where the student put it.
            is_copy = position in seen
            here = here if is_copy else position
            seen.add(position)
            if cell.as_handed_out or cell.text.strip() == blank.source.strip():
                intact.add(position)
            elif utils.is_solution(blank) or is_copy:
                own[here].append(cell)
            elif cell.text == self.source.cells[position].source:  # a teacher trying the solution
                intact.add(position)
            elif blank.cell_type == cell.kind == "code":
                for place, text in zip((here - 1, here), _additions(cell, blank), strict=True):
                    own[place] += [Cell("code", text, ())] if text.strip() else []
            elif words := _words_added(cell, blank):
                own[here].append(Cell("markdown", words, (), cell.attachments))
        return own, intact

    def _answer(self, cells: list[Cell], position: int) -> str:
        """The words written for a question: people use the answer's cell, or any near it."""
        untouched = {"", *(cell.source for cell in self.blank.cells)}
        filled = [cell for cell in cells if cell.text.strip() not in untouched]
        words = [c.text for c in filled if c.kind != "code" or self.position(c) == position]
        return "\n\n".join(words) or (ONLY_CODE if filled else "")


def identify(cells: list[Cell], assignments: Mapping[str, Assignment]) -> Assignment:
    """The assignment that most of the cells come from, whatever the file is called."""
    shared = {
        name: sum(assignment.position(cell) is not None for cell in cells)
        for name, assignment in assignments.items()
    }
    best = max(shared, key=shared.__getitem__)
    if not shared[best]:
        raise Unreadable("This notebook has no cell of any assignment: ask for the right file.")
    return assignments[best].edition_of(cells)


def is_written(cell: NotebookNode) -> bool:
    """Whether the cell holds an answer that a person marks."""
    return bool(utils.is_grade(cell) and utils.is_solution(cell))


def is_given(cell: NotebookNode) -> bool:
    """Whether a cell of a restored notebook is the teacher's, and not the student's."""
    return cell.metadata.get("editable") is False


def _only_from(notebook: NotebookNode, cells: list[Cell]) -> bool:
    texts = {"", *(cell.source.strip() for cell in notebook.cells)}
    return all(cell.text.strip() in texts for cell in cells)


def _additions(cell: Cell, given: NotebookNode) -> tuple[str, str]:
    """The student's code to run before and after a given cell that they have changed."""
    before, found, after = f"\n{cell.text}\n".partition(f"\n{given.source}\n")
    if found:
        return before.strip("\n"), after.strip("\n")
    # Theirs runs first, so that its imports and functions last, and the given values win.
    return (cell.text + OWN_VERSION if cell.text.strip() else ""), ""


def _words_added(cell: Cell, given: NotebookNode) -> str:
    """What the student typed into the teacher's text, at its end or between its paragraphs."""
    text = cell.text
    for line in filter(str.strip, given.source.splitlines()):
        text = text.replace(line, "", 1)
    return text.strip()


def _cell(cell: Mapping[str, Any]) -> Cell:
    grade_id = ((cell.get("metadata") or {}).get("nbgrader") or {}).get("grade_id")
    labels = tuple(label for label in (grade_id, cell.get("id")) if isinstance(label, str))
    text = "".join(cell["source"]).encode(errors="replace").decode().replace("\r\n", "\n")
    text, attachments = pictures.named_apart(text, cell.get("attachments"))
    stamp = STAMPED.search(text)
    text, variant = STAMPED.sub("", text), stamp[1] if stamp else ""
    return Cell(cell["cell_type"], text, labels, attachments, _fits_its_checksum(cell), variant)


def _fits_its_checksum(cell: Mapping[str, Any]) -> bool:
    try:
        node = from_dict({**cell, "source": "".join(cell["source"])})
        return bool(node.metadata.nbgrader.checksum == utils.compute_checksum(node))
    except (AttributeError, LookupError, TypeError, ValueError):
        return False


def _new_cell(cell: Cell) -> NotebookNode:
    if cell.kind == "code":
        return v4.new_code_cell(cell.text)
    pasted = {"attachments": dict(cell.attachments)} if cell.attachments else {}
    return v4.new_markdown_cell(cell.text, **pasted)
