"""A copy of a public source, on its way to being a variant."""

import copy
import re
from collections.abc import Mapping

from nbformat import NotebookNode
from nbgrader import utils

HIDDEN = "    # BEGIN HIDDEN TESTS"


class Unsuitable(ValueError):
    """A recipe does not fit its source, or a guide does not fit the data that were drawn."""


class Draft:
    """Cells go by their ids without the assignment's number. An edit that misses is an error."""

    def __init__(self, public: NotebookNode) -> None:
        self.notebook = copy.deepcopy(public)
        self.cells = {cell.id.split("_", 1)[1]: cell for cell in self.notebook.cells}

    def edit(self, label: str, changes: Mapping[str, object]) -> None:
        """Replace each key by its value."""
        _replace([self.cells[label]], changes)

    def everywhere(self, changes: Mapping[str, object]) -> None:
        _replace(self.notebook.cells, changes)

    def requote(self, changes: Mapping[str, object]) -> None:
        _replace(
            [c for c in self.notebook.cells if utils.is_grade(c) and utils.is_solution(c)], changes
        )

    def also_ask(self, label: str, words: str) -> None:
        self.cells[label].source += f"\n\n{words}"

    def also_check(self, label: str, *lines: str) -> None:
        """Add to the visible part of a check."""
        self.edit(label, {HIDDEN: "".join(f"    {line}\n" for line in lines) + HIDDEN})

    def solve(self, label: str, *lines: str) -> None:
        """Replace the last solution in a cell of functions."""
        before, begin, rest = self.cells[label].source.rpartition("    # BEGIN SOLUTION\n")
        body = "".join(f"    {line}\n" for line in lines)
        self.cells[label].source = before + begin + body + rest[rest.index("    # END SOLUTION") :]


def needs(*conditions: object) -> None:
    """State what a guide's words take for granted."""
    if not all(conditions):
        raise Unsuitable(f"condition {[bool(c) for c in conditions].index(False) + 1} is not met.")


def _replace(cells: list[NotebookNode], changes: Mapping[str, object]) -> None:
    """All at once, so that one change's new text is never taken for another's old."""
    for old in changes:
        if not any(old in cell.source for cell in cells):
            raise Unsuitable(f"its recipe expects the words {old!r}, which are not there.")
    pattern = "|".join(map(re.escape, sorted(changes, key=len, reverse=True)))
    for cell in cells:
        cell.source = re.sub(pattern, lambda found: str(changes[found[0]]), cell.source)
