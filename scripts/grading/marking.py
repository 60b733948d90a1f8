"""From one submitted file to its marks."""

import re
from collections.abc import Iterator, Mapping, Set
from dataclasses import dataclass, field
from pathlib import Path

from nbformat import NotebookNode
from nbgrader import preprocessors, utils

from grading import kernel, limits, pictures, running, workspace
from grading.restoring import Assignment, Unreadable, identify, is_written, read_cells
from grading.sandbox import Sandbox

TO_MARK = "to mark"
MISHAPS = {
    kernel.OUT_OF_TIME: "A cell ran out of time.",
    kernel.STOPPED_KERNEL: "A cell stopped the kernel, so the notebook was run without it.",
    running.NOT_RUN: "The kernel stopped again and again, and the last cells were not run.",
    limits.OUT_OF_MEMORY: "A cell ran out of memory.",
    limits.TOO_MANY_PROCESSES: "A cell started too many processes, and was stopped.",
    "StdinNotImplementedError": "A cell calls input(), but nobody is there to answer.",
    running.DISTURBED: "Its code interfered with a check, which therefore earned nothing.",
}


@dataclass
class Result:
    """The marks by task, the written answers by question, and the notebook as it ran."""

    assignment: str = ""
    marks: dict[str, float] = field(default_factory=dict)
    out_of: float = 0
    written: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    notebook: NotebookNode | None = None

    @classmethod
    def of(cls, notebook: NotebookNode, assignment: str) -> "Result":
        """What a notebook that has been run has earned."""
        result = cls(assignment, notebook=notebook)
        for cell in filter(utils.is_grade, notebook.cells):
            if is_written(cell):
                result.written[column(cell)] = cell.source
            else:
                earned, possible = utils.determine_grade(cell)
                result.marks[column(cell)] = earned
                result.out_of += possible
        return result

    def row(self) -> dict[str, object]:
        """Its part of a row in the table of marks. Without a notebook, the marks stay empty."""
        totals = {"automatic": sum(self.marks.values()), "automatic_out_of": self.out_of}
        return {
            "assignment": self.assignment,
            **(totals if self.notebook else {}),
            **self.marks,
            **{question: TO_MARK if text else 0 for question, text in self.written.items()},
            "notes": " ".join(self.notes),
        }


def mark(
    path: Path,
    assignments: Mapping[str, Assignment],
    timeout: int,
    beside: Mapping[str, Path] | None = None,
    sandbox: Sandbox | None = None,
) -> Result:
    """``beside`` holds the files that came with the notebook, by name."""
    try:
        cells = read_cells(path)
        assignment = identify(cells, assignments)
    except Unreadable as problem:
        return Result(notes=[str(problem)])
    notebook, repaired = assignment.restore(cells)
    beside = beside or {}
    used = {name: file for name, file in beside.items() if not workspace.hides_a_package(name)}
    # The notebook can go back to the student, so it never holds more than was handed out.
    pairs = zip(assignment.blank.cells, assignment.source.cells, strict=True)
    hidden = {blank.id: full.source for blank, full in pairs if running.is_check(full)}
    replaced = running.run(notebook, timeout, used, hidden=hidden, sandbox=sandbox)
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            pictures.attach_files(cell, used)
        elif cell.cell_type == "code" and utils.is_grade(cell):
            # nbgrader fails a check that warns, though the warning may be the library's own.
            cell.outputs = [output for output in cell.outputs if not _is_warning(output)]

    result = Result.of(notebook, assignment.name)
    result.notes = [*_notes(notebook, repaired), *_notes_on_files(beside.keys(), used.keys())]
    if replaced:
        names = ", ".join(sorted(replaced)[:5])
        result.notes.append(f"It replaces {names}, which the checks use and which was put back.")
    result.notebook, _ = preprocessors.LimitOutput().preprocess(notebook, {})
    return result


def column(cell: NotebookNode) -> str:
    """A graded cell's name without its assignment's number: task_2 for 1_task_2."""
    return re.sub(r"^\d+_", "", cell.metadata.nbgrader.grade_id)


def _notes(notebook: NotebookNode, repaired: int) -> Iterator[str]:
    if repaired:
        yield f"Given cells that were changed or deleted, and have been put back: {repaired}."
        yield "Any code added to them was still run."
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    errors = {output.get("ename") for output in outputs}
    yield from (note for error, note in MISHAPS.items() if error in errors)
    messages = "\n".join(output.get("evalue", "") for output in outputs)
    if "No matching distribution" in "".join(output.get("text", "") for output in outputs):
        yield "It asks pip for a package that pip could not fetch."
    for module in sorted(set(re.findall(r"No module named '([\w.]{1,60})'", messages))):
        yield f"It imports {module}, which is neither installed nor among the student's files."


def _notes_on_files(sent: Set[str], used: Set[str]) -> Iterator[str]:
    if code := sorted(name for name in used if name.endswith(".py")):
        yield f"It was run beside {', '.join(code[:5])}{' and more' * (len(code) > 5)}."
    for name in sorted({name.split("/")[0] for name in sent - used}):
        yield f"{name} was not used, since it would hide the installed package of that name."


def _is_warning(output: NotebookNode) -> bool:
    return output.get("name") == "stderr" and "Warning: " in output.text
