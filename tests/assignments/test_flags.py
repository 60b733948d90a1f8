"""Marks that must not pass in silence: other variants and assignments, and code that is alike."""

import copy
import csv
import shutil

import nbformat
import pytest

import grade
import gradebook
import make_assignments
from grading import editions, likeness
from grading.marking import Result
from grading.restoring import Assignment, cells_of, identify, read_cells
from notebooks import read

LONG = """def double(x):
    parts = [x / n for n in (2, 4, 8, 8)]
    total = sum(part + part for part in parts)
    while total < 2 * x - 1 and len(parts) < 100:
        parts.append(min(parts) / 2)
        total += parts[-1] + parts[-1]
    return round(total) if total > 0 else -round(abs(total))
"""


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return {row.get("student") or row["name"]: row for row in csv.DictReader(file)}


@pytest.fixture
def course(quiz, tmp_path, monkeypatch):
    """Two variants of the quiz, and a homework. No kernel runs: every task earns its marks."""
    source = read(quiz / "quiz.ipynb")
    homework = copy.deepcopy(source)
    for cell in homework.cells:
        cell.id = cell.metadata.nbgrader.grade_id = f"2_{cell.id}"
        cell.source += "\n# Homework"
    for variant, number in [("ours", "21"), ("theirs", "33")]:
        (folder := tmp_path / variant / "source").mkdir(parents=True)
        source.cells[3].source = f"print(double({number}))"
        nbformat.write(source, folder / "quiz.ipynb")
        nbformat.write(homework, folder / "homework.ipynb")
        make_assignments.main(["--source", str(folder)])

    def mark(path, assignments, *_):
        assignment = identify(cells := read_cells(path), assignments)
        return Result.of(assignment.restore(cells)[0], assignment.name)

    monkeypatch.setattr(grade, "mark", mark)
    monkeypatch.setattr(grade.workspace, "warm_up", lambda: None)
    return Course(tmp_path)


class Course:
    def __init__(self, root):
        self.root, self.marks = root, root / "week_graded/marks.csv"

    def hand_in(self, student, copy="ours/student/quiz", code="double = (2).__mul__"):
        notebook = read(self.root / f"{copy}.ipynb")
        notebook.cells[1].source = code
        (self.root / "week" / student).mkdir(parents=True, exist_ok=True)
        nbformat.write(notebook, self.root / "week" / student / "work.ipynb")

    def grade(self, variant=None, *options):
        source = ["--source", str(self.root / variant / "source")] if variant else []
        grade.main([str(self.root / "week"), *source, *options])
        return rows(self.marks)

    def totals(self):
        gradebook.main([str(self.marks)])
        with self.marks.with_name("gradebook.csv").open(encoding="utf-8-sig") as file:
            return [
                (row["name"], row["total"], row.get("flag", "")) for row in csv.DictReader(file)
            ]


def test_a_folder_remembers_its_source_and_refuses_another(course, capsys):
    course.hand_in("Ada")
    course.grade("ours")
    course.hand_in("Bo")
    assert [(r["automatic"], r["notes"]) for r in course.grade().values()] == [("2", "")] * 2
    before = course.marks.read_bytes()
    with pytest.raises(SystemExit):
        course.grade("theirs")
    assert "give both --source and --again" in capsys.readouterr().err
    (course.root / "ours").rename(course.root / "moved")
    with pytest.raises(SystemExit):
        course.grade()
    assert "which has gone" in capsys.readouterr().err
    assert course.marks.read_bytes() == before
    assert course.totals() == [("Ada", "2", ""), ("Bo", "2", "")]
    assert course.grade("moved")["Ada"]["recheck"] == ""


def test_another_variant_has_no_total_until_the_teacher_has_looked(course):
    course.hand_in("Ada")
    course.hand_in("Bo", "theirs/student/quiz")
    stamp = make_assignments.STAMPED.search(
        read(course.root / "theirs/student/quiz.ipynb").cells[0].source
    )
    assert course.grade("ours")["Bo"]["notes"].startswith(
        f"This is a copy of variant {stamp[1]} but"
    )
    assert course.totals() == [("Ada", "2", ""), ("Bo", "", "another variant was handed in")]
    course.marks.write_bytes(course.marks.read_bytes().replace(b",variant,", b",,"))
    course.grade()
    assert course.totals() == [("Ada", "2", ""), ("Bo", "2", "")]


def test_a_first_run_against_the_wrong_source_is_mended_by_naming_the_right_one(course, capsys):
    course.hand_in("Ada")
    assert course.grade("theirs")["Ada"]["recheck"] == "variant"
    assert "Does --source name the one that you released?" in capsys.readouterr().out
    row = course.grade("ours")["Ada"]
    assert (row["notes"], row["recheck"]) == ("", "")


def test_the_public_copy_is_told_from_a_variant_even_with_no_metadata(assignments, submission):
    public = assignments["4_audit_a_bound"]
    source = copy.deepcopy(public.source)
    source.cells[1].source += "\nSEED = 7"
    notebook = submission(public.name, solved=True)
    for cell in notebook.cells:
        cell.metadata.clear()
    assert (
        editions.other_variant(cells_of(notebook), Assignment(public.name, source))
        == "the public version"
    )
    notebook.cells[1].source += "\nimport math"  # the student's own change makes no variant
    assert editions.other_variant(cells_of(notebook), public) == ""


def test_the_wrong_assignment_and_then_the_right_one_give_one_total(course):
    course.hand_in("Ada")
    course.hand_in("Bo", "ours/student/homework")
    course.grade("ours")  # with one of each, there is no telling which is wrong
    shutil.rmtree(course.root / "week")
    course.hand_in("Bo")
    course.hand_in("Cy")
    course.grade()
    wrong = ("Bo", "", "the class handed in another assignment")
    assert course.totals() == [("Ada", "2", ""), wrong, ("Bo", "2", ""), ("Cy", "2", "")]
    shutil.rmtree(course.root / "week")
    course.hand_in("Di", "ours/student/homework")
    assert course.grade()["Di"]["recheck"] == "assignment"


def test_marks_that_fall_for_the_same_code_are_flagged(course, monkeypatch):
    course.hand_in("Ada")
    course.grade("ours")
    mark = grade.mark

    def stricter(*arguments):
        result = mark(*arguments)
        result.marks["task_1"] = 0
        return result

    monkeypatch.setattr(grade, "mark", stricter)
    assert (
        course.grade(None, "--again")["Ada"]["notes"]
        == "The same code earned 2 when it was last graded."
    )
    assert course.totals() == [("Ada", "", "the same code earned more before")]


def test_a_classmates_code_is_noted_for_the_teacher_alone_and_namesakes_get_ids(course, capsys):
    course.hand_in("Ada_1_assignsubmission_file", code=LONG)
    course.hand_in("Ada_2_assignsubmission_file")
    course.hand_in("Cy_4_assignsubmission_file")
    assert course.grade("ours")["Cy"]["notes"] == ""
    assert "Ada (2): 2 of 2." in capsys.readouterr().out
    shutil.rmtree(course.root / "week")
    disguised = (
        LONG.replace("parts", "bits").replace("total", "t").replace(":\n", ":\n    'Mine.'\n", 1)
    )
    course.hand_in("Bo_3_assignsubmission_file", code=f"# My own work\n{disguised}")
    assert course.grade()["Bo"]["notes"] == "The same code as Ada (1): double."
    assert ("Bo", "2", "") in course.totals()
    assert "Ada" not in (course.marks.parent / "feedback/Bo 3 quiz feedback.html").read_text(
        "utf-8"
    )


def test_other_working_short_answers_and_broken_code_are_not_alike():
    assert (
        likeness.functions_in([LONG]).keys()
        != likeness.functions_in([LONG.replace("sum", "max")]).keys()
    )
    assert likeness.functions_in(["def f(x, y): return x * (y / 2) ** 3", "def broken(:"]) == {}
