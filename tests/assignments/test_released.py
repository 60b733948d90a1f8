"""What teachers and students made with the releases must still work.

released.zip holds the first release's sources and students' copies, an invented class of two, and
the folder that its `make grade` wrote for them. released_with_gradebooks.zip holds the second
release's students' copies, a private variant of assignment 4, and two graded folders with their
gradebooks: week4 of that variant, and week5 of assignment 5. Neither is ever brought up to date.
"""

import csv
import re
import shutil
from pathlib import Path

import nbformat
import pytest

import grade
import gradebook
from grading.editions import other_variant
from grading.restoring import identify, read_cells
from make_assignments import read_sources
from notebooks import read


@pytest.fixture
def released(tmp_path):
    shutil.unpack_archive(Path(__file__).with_name("released.zip"), tmp_path)
    return tmp_path


@pytest.fixture
def later(tmp_path):
    shutil.unpack_archive(
        Path(__file__).with_name("released_with_gradebooks.zip"), tmp_path / "later"
    )
    return tmp_path / "later"


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_every_released_cell_has_its_place(released, later, assignments):
    for path in [*(released / "student").iterdir(), *(later / "student").iterdir()]:
        cells = read_cells(path)
        assignment = identify(cells, assignments)
        assert assignment.name == path.stem
        assert list(map(assignment.position, cells)) == list(range(len(assignment.blank.cells)))
        assert assignment.restore(cells)[1] == 0
        assert assignment.is_blank(cells)
        assert not other_variant(cells, assignment)


def test_a_private_variant_of_the_released_sources_earns_every_mark(released):
    (released / "class").mkdir()
    for name, source in read_sources(released / "source").items():
        last_task = [cell for cell in source.cells if "_task_" in cell.id][-1]
        last_task.metadata.nbgrader.points += 10
        del source.cells[source.cells.index(last_task) + 1 :]  # the rest is slow, and unmarked
        nbformat.write(source, released / f"source/{name}.ipynb")
        copy, solved = read(released / f"student/{name}.ipynb"), source.cells
        copy.cells = copy.cells[: len(solved)]
        for cell, solution in zip(copy.cells, solved, strict=True):
            cell.source = solution.source if "_code_" in cell.id else cell.source
        nbformat.write(copy, released / f"class/Example {name}.ipynb")
    grade.main([str(released / "class"), "--source", str(released / "source"), "--timeout=600"])
    marked = rows(released / "class_graded/marks.csv")
    assert [row["automatic"] for row in marked] == ["23", "24", "22", "22"]
    for row in marked:
        assert re.fullmatch(r"The same code as the public solution: [\w, ]+\.", row["notes"])
        assert not row["recheck"]


def test_a_released_table_of_marks_opens_and_survives_grading_again(released):
    folder = released / "week2_graded"
    marks = folder / "marks.csv"
    marks.write_bytes(marks.read_bytes().replace(b"to mark,to mark", b"2,1.5"))
    before = rows(marks)
    for regrade in (False, True):
        if regrade:
            grade.main([str(released / "week2"), "--timeout=600"])
        gradebook.main([str(folder)])
        totals = [(row["name"], row["total"]) for row in rows(folder / "gradebook.csv")]
        assert totals == [("Bo Example", ""), ("Åse Example", "6.5")]
        page = folder / "feedback/Åse Example 2_new_model feedback.html"
        assert "The delay plays no part." in page.read_text("utf-8")
    for old, new in zip(before, rows(marks), strict=True):
        assert list(new.items())[: len(old)] == list(old.items())


@pytest.mark.parametrize("week", ["week4", "week5"])
def test_a_released_gradebook_is_written_again_byte_for_byte(later, week):
    before = (later / f"{week}_graded/gradebook.csv").read_bytes()
    gradebook.main([str(later / f"{week}_graded")])
    assert (later / f"{week}_graded/gradebook.csv").read_bytes() == before


def test_a_released_folder_of_a_variant_is_never_regraded_as_the_public_one(
    later, monkeypatch, capsys
):
    marks = later / "week4_graded/marks.csv"
    before = marks.read_bytes()
    for options in ([], ["--again"]):
        with pytest.raises(SystemExit):
            grade.main([str(later / "week4"), *options])
        assert "holds marks for another variant of 4_audit_a_bound" in capsys.readouterr().err
        assert marks.read_bytes() == before
    monkeypatch.delattr(grade, "mark")  # the release's own result is still good
    for options in (["--source", str(later / "course/source")], []):
        grade.main([str(later / "week4"), "--timeout=600", *options])
        [row] = rows(marks)
        assert (row["automatic"], row["question_1"], row["recheck"]) == ("12", "2.5", "")


def test_work_on_the_released_assignment_5_is_marked_by_the_checks_that_it_was_shown(later):
    path = later / "week5/Bo Example.ipynb"
    text = path.read_text("utf-8")
    assert "return np.array(ratios)" in text
    path.write_text(text.replace("return np.array(ratios)", "return ratios"), "utf-8")
    grade.main([str(later / "week5"), "--timeout=600"])
    gradebook.main([str(later / "week5_graded")])
    assert rows(later / "week5_graded/gradebook.csv")[0]["total"] == "14.5"
    page = (later / "week5_graded/written_answers.html").read_text("utf-8")
    assert "5_after_the_survey, in an earlier edition" in page
