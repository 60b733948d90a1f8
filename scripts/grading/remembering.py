"""Which sources a folder was graded against, so that late work meets the same ones."""

import json
from collections.abc import Mapping
from pathlib import Path

from grading import editions
from grading.folder import GradedFolder
from grading.restoring import Assignment
from make_assignments import SOURCES

FILE = ".source.json"


def source_of(folder: GradedFolder) -> Path:
    """Only the place is kept, so that a graded folder never holds the solutions."""
    note = folder.path / FILE
    private = json.loads(note.read_bytes())["folder"] if note.exists() else None
    return Path(private) if private else SOURCES


def keep(folder: GradedFolder, source: Path) -> None:
    if folder.marks.exists():
        private = None if source.resolve() == SOURCES else str(source.resolve())
        (folder.path / FILE).write_text(json.dumps({"folder": private}))


def conflict(folder: GradedFolder, assignments: Mapping[str, Assignment]) -> str:
    """How these sources differ from the folder's. Its notebooks tell, even in an older folder."""
    for row, cells in folder.graded():
        if assignment := assignments.get(row["assignment"]):
            if other := editions.other_variant(cells, assignment.edition_of(cells)):
                ours = editions.described(assignment)
                return (
                    f"{folder.path} holds marks for {other} of {assignment.name}, not for {ours}."
                )
        elif not any(a.position(cell) is not None for a in assignments.values() for cell in cells):
            return f"{folder.path} holds marks for {row['assignment']}, which these sources lack."
    return ""
