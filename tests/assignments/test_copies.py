"""The students' copies: up to date, free of answers, and what nbgrader itself would make."""

import csv
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import nbformat
import pytest
from nbgrader import utils

from make_assignments import SOURCES, main
from notebooks import ROOT, printed, read
from variants import solving

COPIES = ROOT / "assignments/student"
NAMES = sorted(path.stem for path in SOURCES.glob("*.ipynb"))
SECRET = re.compile(r"BEGIN (?:SOLUTION|HIDDEN TESTS)(.*?)END (?:SOLUTION|HIDDEN TESTS)", re.DOTALL)


def test_the_committed_copies_are_what_the_script_writes(tmp_path):
    main(["--out", str(tmp_path)])
    written, committed = (
        {path.name: path.read_text("utf-8") for path in folder.glob("*.ipynb")}
        for folder in (tmp_path, COPIES)
    )
    assert len(written) == 6
    assert written == committed, "run `make assignments`"


def test_the_sources_are_never_overwritten(tmp_path, capsys):
    source = shutil.copy(SOURCES / f"{NAMES[0]}.ipynb", tmp_path)
    with pytest.raises(SystemExit):
        main(["--source", str(tmp_path), "--out", str(tmp_path)])
    assert "would be overwritten" in capsys.readouterr().err
    assert read(source) == read(SOURCES / f"{NAMES[0]}.ipynb")


@pytest.mark.parametrize("name", NAMES)
def test_no_answer_reaches_a_student_or_the_page_of_downloads(name):
    source, handed_out = read(SOURCES / f"{name}.ipynb"), read(COPIES / f"{name}.ipynb")
    public = "\n".join(cell.source for cell in handed_out.cells)
    public += "".join(file.read_text("utf-8") for file in ROOT.glob("testcorr/coursework/*.py"))
    public += "".join(page.read_text("utf-8") for page in (ROOT / "chapters").glob("*.md"))
    for cell in source.cells:
        if utils.is_solution(cell) or utils.is_grade(cell):
            regions = SECRET.findall(cell.source)
            assert regions, f"{cell.id} has no solution or hidden check"
            for region in regions:
                assert max(region.splitlines(), key=len).strip() not in public
    assert not re.search("Marking guide|BEGIN ", "".join(c.source for c in handed_out.cells))
    assert not any(cell.get("outputs") for cell in handed_out.cells)


@pytest.mark.parametrize("name", NAMES)
def test_the_marks_stated_are_the_marks_given(name):
    cells = read(SOURCES / f"{name}.ipynb").cells
    graded = [cell for cell in cells if utils.is_grade(cell)]
    text = "\n".join(cell.source for cell in cells)
    points = [cell.metadata.nbgrader.points for cell in graded]
    assert [int(n) for n in re.findall(r"^### .*\((\d+) marks?\)$", text, re.MULTILINE)] == points
    written = [cell for cell in graded if utils.is_solution(cell)]
    for guide in written:
        parts = re.findall(r"^- (\d) marks?:", guide.source, re.MULTILINE)
        assert sum(map(int, parts)) == guide.metadata.nbgrader.points
    by_person = sum(cell.metadata.nbgrader.points for cell in written)
    assert re.search(
        f"are {sum(points)} marks: {sum(points) - by_person} for .* and {by_person} for", text
    )


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    """A course run by nbgrader's own commands, with a student who solves all and one who idles.

    They hand in one assignment only, as the tests below run all six without a kernel for each.
    """
    folder = tmp_path_factory.mktemp("course")
    # nbgrader looks for the program alembic on the PATH.
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    environment = os.environ | {"PATH": path}

    def nbgrader(*arguments):
        command = [sys.executable, "-m", "nbgrader", *arguments]
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr

    (folder / "nbgrader_config.py").write_text("c.Execute.timeout = 600")
    shutil.copytree(SOURCES, folder / "source/all")
    nbgrader("generate_assignment", "all")
    for student, origin in [("solver", SOURCES), ("idler", COPIES)]:
        (folder / f"submitted/{student}/all").mkdir(parents=True)
        shutil.copy(origin / "2_new_model.ipynb", folder / f"submitted/{student}/all")
    nbgrader("autograde", "all")
    nbgrader("export")
    return folder


def test_nbgrader_gives_the_solution_every_automatic_mark_and_the_blank_none(course):
    with (course / "grades.csv").open() as file:
        scores = {row["student_id"]: float(row["score"]) for row in csv.DictReader(file)}
    assert scores == {"solver": 14, "idler": 0}  # as the assignment announces


@pytest.mark.parametrize("name", NAMES)
def test_nbgrader_would_hand_out_the_same_cells(course, name):
    theirs = nbformat.read(course / f"release/all/{name}.ipynb", 4)
    assert theirs.cells == read(COPIES / f"{name}.ipynb").cells


@pytest.mark.parametrize(
    ("name", "announced"), [*zip(NAMES, [13, 14, 12, 12, 12, 12], strict=True)]
)
def test_the_solution_earns_every_mark_and_prints_what_its_guides_quote(name, announced):
    stored, fresh = read(SOURCES / f"{name}.ipynb"), read(SOURCES / f"{name}.ipynb")
    names = solving.solve(fresh)
    assert solving.marks(fresh, names) == (announced, announced)
    assert solving.marks(fresh, names, solutions=read(COPIES / f"{name}.ipynb"))[0] == 0
    for before, now in zip(stored.cells, fresh.cells, strict=True):
        if before.cell_type == "code" and not utils.is_grade(before):
            assert printed(now).split() == re.sub("<Figure .*>", "", printed(before)).split(), (
                now.id
            )


@pytest.mark.parametrize("name", ["1_lock_down", "5_after_the_survey", "6_brief_the_minister"])
def test_running_a_blank_copy_does_not_reveal_the_truth(name):
    names, shown = {}, ""
    plt.switch_backend("agg")
    with plt.rc_context():
        for cell in read(COPIES / f"{name}.ipynb").cells:
            try:
                shown += solving.run(cell.source, names) if cell.cell_type == "code" else ""
            except Exception as error:
                shown += str(error)
    plt.close("all")
    assert "first. The truth can wait." in shown
    assert not re.search(r"truth (is )?\d", shown)
