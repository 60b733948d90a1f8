"""The sources to grade against, and which variant of them a student's copy was made from."""

import zipfile
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbgrader import utils

from grading.restoring import Assignment, Cell
from make_assignments import SOURCES, read_sources, variant_of

EARLIER = SOURCES.with_name("earlier")


def read_assignments(folder: Path = SOURCES) -> dict[str, Assignment]:
    """A public assignment comes with its earlier editions, on which students may have begun."""
    assignments = {name: Assignment(name, source) for name, source in read_sources(folder).items()}
    for name, assignment in assignments.items():
        editions = public_editions(name)
        if editions and variant_of(assignment.blank) == variant_of(editions[0].blank):
            assignment.earlier = editions[1:]
    return assignments


@cache
def public_editions(name: str) -> list[Assignment]:
    """Today's first. There are none of a teacher's own assignment."""
    return [Assignment(name, source) for source in _public_sources(f"{name}.ipynb")]


def other_variant(cells: list[Cell], assignment: Assignment) -> str:
    """What the notebook is a copy of, in words, if that is not this variant of the assignment.

    A copy that names no variant gives itself away by given code which is not ours, and which the
    student cannot have written: its checksum still fits, or it is the public version's.
    """
    stamps = [stamp for cell in cells if (stamp := cell.variant)]
    if stamps:
        return "" if stamps[0] == variant_of(assignment.blank) else f"variant {stamps[0]}"
    ours = _given_code(assignment)
    foreign = [cell for cell in cells if cell.kind == "code" and cell.text not in ours]
    public = {text for edition in public_editions(assignment.name) for text in _given_code(edition)}
    if any(cell.as_handed_out and cell.text not in public for cell in foreign):
        return "another variant"
    return "the public version" if any(cell.text in public for cell in foreign) else ""


def described(assignment: Assignment) -> str:
    public = {variant_of(edition.blank) for edition in public_editions(assignment.name)}
    variant = variant_of(assignment.blank)
    return "the public version" if variant in public else f"variant {variant}"


def _given_code(assignment: Assignment) -> set[str]:
    cells = [*assignment.blank.cells, *filter(utils.is_locked, assignment.source.cells)]
    return {cell.source for cell in cells if cell.cell_type == "code"}


def _public_sources(file: str) -> Iterator[NotebookNode]:
    if (SOURCES / file).is_file():
        yield nbformat.read(SOURCES / file, as_version=4)
    for path in sorted(EARLIER.glob("*.zip")):
        with zipfile.ZipFile(path) as archive:
            if file in archive.namelist():
                yield nbformat.reads(archive.read(file).decode(), as_version=4)
