"""Grading a class of 30, by the wall clock, beside nbgrader's own command."""

import copy
import csv
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.timing import Row, duration, seconds

STUDENTS, FOR_THE_PEER, GOAL = 30, 6, 180


def class_of_30() -> Iterator[Row]:
    """Five students solve each assignment in full, but one of the thirty has an endless loop."""
    from make_assignments import SOURCES

    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        possible = _hand_in(folder / "class")
        ours = _timed(folder, SOURCES.parents[1] / "scripts/grade.py", "class")
        with (folder / "class_graded/marks.csv").open(encoding="utf-8-sig") as file:
            full = sum(row["automatic"] == row["automatic_out_of"] for row in csv.DictReader(file))

        for place in ("source/all", "submitted/solver/all"):
            shutil.copytree(SOURCES, folder / place)
        (folder / "nbgrader_config.py").write_text("c.Execute.timeout = 60")
        _timed(folder, "-m", "nbgrader", "generate_assignment", "all")
        peer = _timed(folder, "-m", "nbgrader", "autograde", "all") * STUDENTS / FOR_THE_PEER
    yield Row(
        f"Grade a class of {STUDENTS}, with one endless loop",
        duration(ours),
        f"under {GOAL} s",
        ours < GOAL and full == possible,
        f"nbgrader autograde: {duration(peer)}, scaled from {FOR_THE_PEER} with no loop",
        f"{full} of {possible} right answers had full marks",
    )


def _hand_in(folder: Path) -> int:
    """Returns how many of the notebooks deserve every mark."""
    import nbformat

    from grading.editions import read_assignments

    folder.mkdir()
    assignments = list(read_assignments().values())
    for student in range(STUDENTS):
        assignment = assignments[student % len(assignments)]
        notebook = copy.deepcopy(assignment.blank)
        for cell, solved in zip(notebook.cells, assignment.source.cells, strict=True):
            if "_code_" in cell.id or "_work_" in cell.id:
                cell.source = solved.source
            if student == 0 and cell.id.endswith("code_3"):
                cell.source = cell.source.replace("# BEGIN SOLUTION", "while True: pass")
        nbformat.write(notebook, folder / f"Student {student:02}.ipynb")
    return STUDENTS - 1


def _timed(folder: Path, *arguments: str | Path) -> float:
    # nbgrader looks for the program alembic on the PATH.
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])

    def run() -> None:
        command, variables = [sys.executable, *arguments], os.environ | {"PATH": path}
        subprocess.run(command, cwd=folder, env=variables, capture_output=True, check=True)

    return seconds(run, time.perf_counter)
