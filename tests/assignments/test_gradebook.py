"""From each site's download to the gradebook, under nbgrader. Every student here is invented."""

import csv
import importlib.util
import io
import json
import shutil
import sys
import threading

import pytest

import grade
import gradebook

SQUARE = "def double(x): return x * x"  # passes the visible check, and fails the hidden one


def read(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def enter(folder, *changes, encoding="utf-8-sig", delimiter=",", reverse=False):
    """Edit the first rows of marks.csv, and save it as a spreadsheet might."""
    rows = read(folder / "marks.csv")
    for row, change in zip(rows, changes, strict=False):
        row.update(change)
    with (folder / "marks.csv").open("w", encoding=encoding, errors="replace", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), delimiter=delimiter)
        writer.writeheader()
        writer.writerows(rows[::-1] if reverse else rows)


def totals(folder):
    gradebook.main([str(folder)])
    return [tuple(row.values()) for row in read(folder / "gradebook.csv")]


@pytest.fixture(scope="module")
def run(quiz, zipped):
    def grade_zip(folder, files, *options):
        (folder / "week.zip").write_bytes(zipped(files))
        grade.main([str(folder / "week.zip"), "--source", str(quiz), "--timeout=600", *options])
        return folder / "week_graded"

    return grade_zip


@pytest.fixture(scope="module")
def moodle_files(quiz_copy, zipped):
    own = {
        "mine/quiz.ipynb": quiz_copy("from helpers import *"),
        "mine/helpers.py": "double=(2).__mul__",
    }
    return {
        "Ada Example_007_assignsubmission_file/quiz.ipynb": quiz_copy(SQUARE, answer=""),
        "Łukasz Example_12_assignsubmission_file/mine.zip": zipped(own),
        "Łukasz Example_12_assignsubmission_onlinetext/onlinetext.html": "Here it is.",
    }


@pytest.fixture(scope="module")
def moodle_once(run, moodle_files, tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "cp1252"))
        folder = run(tmp_path_factory.mktemp("moodle"), moodle_files)
        gradebook.main([str(folder)])
    return folder


@pytest.fixture
def moodle(moodle_once, tmp_path):
    return shutil.copytree(moodle_once, tmp_path / "week_graded")


def test_moodle_from_download_to_feedback(moodle):
    enter(moodle, {}, {"question_1": "2.5", "comment_1": "Say *why*.", "comment": "=Well done"})
    assert totals(moodle) == [
        ("Ada Example", "007", "0", ""),
        ("Łukasz Example", "12", "4.5", "'=Well done"),
    ]
    ada, lukasz = (page.read_text("utf-8") for page in sorted((moodle / "feedback").iterdir()))
    for text in ("4.5 out of 5", "2.5 of 3", "It is.", "Say <em>why</em>", "<p>=Well", "21 is 42"):
        assert text in lukasz
    assert "AssertionError" in ada and "Left blank" in ada
    assert "Ada" not in lukasz and "Marking guide" not in lukasz and "double(5)" not in ada


def test_canvas_and_a_student_who_installs_a_package(run, quiz_copy, zipped, tmp_path):
    about = "doubler-1.dist-info"
    wheel = {
        "doubler.py": "def double(x): return 2 * x",
        f"{about}/METADATA": "Metadata-Version: 2.1\nName: doubler\nVersion: 1",
        f"{about}/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any",
        f"{about}/RECORD": "",
    }
    install, use = "pip install --no-index doubler-1-py3-none-any.whl", "from doubler import double"
    files = {"exampletwo_LATE_33_905_quiz.ipynb": quiz_copy(use), "exampletwo_33_text.html": ""}
    for sender, mark in [("exampleada_31", "%"), ("examplebo_32", "!")]:
        files[f"{sender}_901_quiz.ipynb"] = quiz_copy(f"{mark}{install}\n{use}")
        files[f"{sender}_902_doubler-1-py3-none-any.whl"] = zipped(wheel)
    rows = read(run(tmp_path, files) / "marks.csv")
    assert [(row["id"], row["automatic"]) for row in rows] == [
        ("31", "2"),
        ("32", "2"),
        ("33", "0"),
    ]
    assert rows[2]["notes"].startswith("Late. It imports doubler, which is neither installed")
    importlib.invalidate_caches()
    assert importlib.util.find_spec("doubler") is None


def test_blackboard_with_a_late_second_attempt(run, quiz_copy, tmp_path):
    files = {}
    for day, notebook in [(1, quiz_copy(SQUARE)), (3, quiz_copy())]:
        attempt = f"gradebook/Quiz 1_aexample_attempt_2026-03-0{day}-09-00-00"
        files |= {f"{attempt}.txt": "Name: Åse Example (aexample)", f"{attempt}_a.ipynb": notebook}
    folder = run(tmp_path, files, "--due", "2026-03-02")
    assert "Late: it came at 2026-03-03" in read(folder / "marks.csv")[0]["notes"]
    enter(folder, {"question_1": "3"})
    assert totals(folder) == [("Åse Example", "aexample", "5", "")]


def test_what_is_unmarked_is_listed_and_has_no_total(moodle, capsys):
    assert [row[2] for row in totals(moodle)] == ["0", ""]
    assert "Still to mark for Łukasz Example: question_1." in capsys.readouterr().out


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        *(({"question_1": t}, "must be a number from 0 to 3") for t in ("3.5", "-1", "nan", "2/3")),
        ({"task_1": "3"}, "task_1 is '3', but must be a number from 0 to 2"),
        ({"automatic": "1"}, "change a task's own mark"),
        ({"question_2": "1"}, "quiz has no such part"),
    ],
)
def test_a_mark_that_cannot_be_right_is_refused(moodle, change, complaint):
    (moodle / "gradebook.csv").unlink()
    enter(moodle, change)
    with pytest.raises(SystemExit, match=f"Ada Example: .*{complaint}"):
        gradebook.main([str(moodle)])
    assert not (moodle / "gradebook.csv").exists()


@pytest.mark.parametrize(("encoding", "delimiter"), [("cp1252", ";"), ("utf-16", "\t")])
def test_grading_again_keeps_all_that_was_entered_however_it_was_saved(
    run, moodle, moodle_files, monkeypatch, encoding, delimiter
):
    monkeypatch.delattr(grade, "mark")  # nothing has changed, so nothing may be run
    ada = {"task_1": "1", "id": "7", "notes": "Saw her on Friday.", "my own": "x"}
    lukasz = {"question_1": "1,5", "comment": "Næsten;\nsee me"}
    enter(moodle, ada, lukasz, encoding=encoding, delimiter=delimiter, reverse=True)
    wanted = [("Łukasz Example", "12", "3.5", "Næsten;\nsee me"), ("Ada Example", "007", "1", "")]
    assert totals(moodle) == wanted
    for _ in range(2):
        run(moodle.parent, moodle_files)
    assert totals(moodle) == wanted
    row = read(moodle / "marks.csv")[1]
    assert (row["notes"], row["my own"]) == ("Saw her on Friday.", "x")


def test_a_new_download_adds_to_the_marks_and_flags_those_that_it_outdates(
    run, moodle, quiz_copy, capsys
):
    enter(moodle, {}, {"question_1": "1"})
    files = {
        "Ada Example_007_assignsubmission_file/quiz (1).ipynb": quiz_copy(),
        "Łukasz Example_12_assignsubmission_file/quiz.ipynb": quiz_copy(answer="On reflection..."),
        "Zed Example_13_assignsubmission_file/quiz.pdf": "%PDF",
    }
    ada, lukasz, zed = read(run(moodle.parent, files) / "marks.csv")
    assert (ada["task_1"], ada["question_1"], ada["recheck"]) == ("2", "to mark", "")
    assert (lukasz["question_1"], lukasz["recheck"]) == ("1", "question_1")
    assert [row[2] for row in totals(moodle)] == ["", "", ""]
    assert "question_1 changed after marking" in capsys.readouterr().out

    enter(moodle, {"question_1": "0"}, {"recheck": ""})
    run(moodle.parent, {"Zed Example_13_assignsubmission_file/quiz.ipynb": quiz_copy(answer="")})
    assert [row[2] for row in totals(moodle)] == ["2", "3", "2"]


def test_work_that_could_not_be_run_can_be_marked_by_hand(run, quiz, tmp_path):
    folder = run(tmp_path, {"Ada Example.pdf": "%PDF"})
    enter(folder, {"assignment": "quiz", "task_1": "2", "question_1": "1", "id": "s1"})
    run(tmp_path, {"Ada Example.pdf": "%PDF"})
    gradebook.main([str(folder), "--source", str(quiz)])
    assert list(read(folder / "gradebook.csv")[0].values()) == ["Ada Example", "s1", "3", ""]


def test_a_student_with_two_rows_is_pointed_out_until_one_is_deleted(
    run, quiz, quiz_copy, tmp_path, capsys
):
    folder = run(tmp_path, {"Ada Example.pdf": "%PDF"})
    enter(folder, {"assignment": "quiz", "task_1": "1", "question_1": "1"})
    run(tmp_path, {"Ada Example.ipynb": quiz_copy(answer="")})
    gradebook.main([str(folder), "--source", str(quiz)])
    assert "Ada Example has 2 rows for quiz" in capsys.readouterr().out

    header, _, new = (folder / "marks.csv").read_bytes().splitlines(keepends=True)
    (folder / "marks.csv").write_bytes(header + new)
    assert totals(folder) == [("Ada Example", "", "2", "")]
    assert "Ada Example" not in capsys.readouterr().out
    (folder / "marks.csv").write_bytes(header)
    assert totals(folder) == []
    assert capsys.readouterr().out.count("Ada Example was graded, but") == 1


def test_a_mistyped_assignment_is_told_from_the_real_ones(run, quiz, tmp_path, capsys):
    enter(folder := run(tmp_path, {"Ada Example.pdf": "%PDF"}), {"assignment": "Quiz 1"})
    gradebook.main([str(folder), "--source", str(quiz)])
    assert "assignment is 'Quiz 1', but must be one of quiz" in capsys.readouterr().out


def test_a_spreadsheet_left_open_cannot_bring_back_old_marks(run, moodle, quiz_copy):
    on_screen = (moodle / "marks.csv").read_bytes()
    better = {"Ada Example_007_assignsubmission_file/quiz.ipynb": quiz_copy()}
    run(moodle.parent, better)
    (moodle / "marks.csv").write_bytes(on_screen)
    enter(moodle, {"question_1": "1", "comment": "Typed later"}, {"question_1": "3"})
    with pytest.raises(SystemExit, match="Ada Example: this row was saved over a newer one"):
        totals(moodle)
    ada = read(run(moodle.parent, better) / "marks.csv")[0]
    assert (ada["task_1"], ada["question_1"], ada["recheck"]) == ("2", "1", "question_1")
    enter(moodle, {"recheck": ""})
    assert [row[2:] for row in totals(moodle)] == [("3", "Typed later"), ("5", "")]


def test_marks_saved_in_another_format_are_pointed_out(moodle, capsys):
    (moodle / "marks.xlsx").touch()
    totals(moodle)
    assert "marks.xlsx is newer" in capsys.readouterr().out


def test_a_mark_entered_while_grading_goes_on_is_kept(run, moodle, moodle_files, monkeypatch):
    both_running = threading.Barrier(2, lambda: enter(moodle, {"comment": "Typed meanwhile"}), 60)

    def mark_meanwhile(*_):
        both_running.wait()
        raise OSError("No kernel")

    monkeypatch.setattr(grade, "mark", mark_meanwhile)
    enter(moodle, {}, {"question_1": "2"})
    ada, lukasz = read(run(moodle.parent, moodle_files, "--again", "--jobs=2") / "marks.csv")
    assert (ada["comment"], lukasz["question_1"]) == ("Typed meanwhile", "2")
    assert "Grading failed" in lukasz["notes"]


def test_a_warning_in_a_check_costs_nothing(run, quiz_copy, tmp_path):
    code = "import warnings\ndef double(x): return warnings.warn('Mind!') or 2 * x"
    folder = run(tmp_path, {"Ada Example.ipynb": json.dumps(quiz_copy(code))})
    assert read(folder / "marks.csv")[0]["automatic"] == "2"
