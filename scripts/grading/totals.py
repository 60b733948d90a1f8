"""Add up a row of marks.csv, and find what is wrong or missing in it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from nbformat import NotebookNode
from nbgrader import utils

from grading import sheet
from grading.choosing import OTHER_VARIANT
from grading.comparing import OTHER_ASSIGNMENT
from grading.console import command
from grading.folder import MARKS_FELL, GradedFolder
from grading.marking import TO_MARK, column
from grading.sheet import Row

FLAGS = {
    OTHER_VARIANT: "another variant was handed in",
    OTHER_ASSIGNMENT: "the class handed in another assignment",
    MARKS_FELL: "the same code earned more before",
}


@dataclass
class Total:
    """One student's marks for one assignment. ``notebook`` is theirs, as it ran."""

    row: Row
    notebook: NotebookNode | None = None
    notes: str = ""
    marks: dict[str, float] = field(default_factory=dict)
    out_of: dict[str, float] = field(default_factory=dict)
    wrong: list[str] = field(default_factory=list)
    waiting: list[str] = field(default_factory=list)

    @property
    def total(self) -> str:
        """Empty until every part is marked, so that a part sum never passes for the result."""
        return "" if self.waiting or self.wrong else f"{sum(self.marks.values()):g}"


def add_up(row: Row, folder: GradedFolder, sources: Mapping[str, NotebookNode]) -> Total:
    row, record = folder.restored(row), folder.record(row)
    result = folder.result(record, row["assignment"])
    notes = record.row.get("notes", "").replace(record.confidential, "").strip()
    total = Total(row, result.notebook, notes) if result else Total(row)
    if folder.is_outdated(row):
        total.wrong.append(
            "this row was saved over a newer one: close the spreadsheet and run "
            f"{command('grade')} again, which keeps what you entered"
        )
        return total
    # The student's own notebook knows its marks even if it is a private variant.
    scheme = total.notebook or sources.get(row["assignment"])
    if not scheme:
        typed = row["assignment"].strip()
        mistyped = f"assignment is {typed!r}, but must be one of {', '.join(sources)}"
        total.waiting.append(mistyped if typed else "no notebook of a known assignment")
        return total
    graded = filter(utils.is_grade, scheme.cells)
    total.out_of = {column(cell): cell.metadata.nbgrader.points for cell in graded}
    for name, most in total.out_of.items():
        text = row.get(name, "").strip()
        if text in ("", TO_MARK):
            total.waiting.append(name)
        elif (mark := sheet.number(text)) is not None and 0 <= mark <= most:
            total.marks[name] = mark
        else:
            total.wrong.append(f"{name} is {text!r}, but must be a number from 0 to {most:g}")
    for name in sorted(row.keys() - total.out_of.keys()):
        if re.fullmatch(r"(task|question)_\d+", name) and row[name].strip():
            total.wrong.append(f"{name} is {row[name]!r}, but {row['assignment']} has no such part")
    if result and "automatic" in folder.entered(row):
        tasks = sum(total.marks.get(name, 0) for name in result.marks)
        if sheet.number(row["automatic"]) not in (tasks, sum(total.marks.values())):
            total.wrong.append(
                f"automatic is {row['automatic']!r}, but the tasks add up to {tasks:g}: "
                "change a task's own mark instead"
            )
    if doubts := doubts_in(row):
        total.waiting.append(f"{doubts} (check, then empty recheck)")
    return total


def doubts_in(row: Row) -> str:
    """The column recheck, in words."""
    names = row.get("recheck", "").split()
    changed = " ".join(name for name in names if name not in FLAGS)
    doubts = [FLAGS[name] for name in names if name in FLAGS]
    return "; ".join([*doubts, *[f"{changed} changed after marking"] * bool(changed)])
