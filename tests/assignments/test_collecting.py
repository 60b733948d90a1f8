"""From a download to the notebooks to mark, with no kernel. Every student here is invented.

The names follow Moodle's mod/assign/classes/downloader.php, Canvas's lib/content_zipper.rb, and
the examples in public tools for Blackboard's downloads.
"""

import json
import stat
from datetime import datetime
from zipfile import ZipInfo

import pytest

from grading import unpacking
from grading.choosing import choose
from grading.comparing import with_the_class
from grading.folder import GradedFolder
from grading.sites import read_label
from grading.students import by_student

ONE, TWO = "1_lock_down", "2_new_model"


@pytest.fixture
def work(submission):
    return submission(ONE, code_1="pass")


@pytest.fixture
def collect(assignments, zipped, tmp_path):
    """The submissions in a zip of these files, or in a folder of them."""

    def run(files, due=None, folder=False):
        download = tmp_path / "download"
        for name, content in files.items() if folder else ():
            (download / name).parent.mkdir(parents=True, exist_ok=True)
            is_bytes = isinstance(content, bytes)
            (download / name).write_bytes(content if is_bytes else json.dumps(content).encode())
        if not folder:
            download.write_bytes(zipped(files))
        (scratch := tmp_path / "scratch").mkdir(exist_ok=True)
        students = by_student(unpacking.unpack(download, scratch), assignments)
        return choose(students, assignments, due)

    return run


def names(submissions):
    return [(each.student.label.name, each.student.label.id) for each in submissions]


def notes(submission):
    return " ".join(submission.notes)


@pytest.mark.parametrize(
    ("name", "student", "number", "file", "late"),
    [
        ("Åse O'Example_101_assignsubmission_file_", "Åse O'Example", "101", "", False),
        ("Bo Example_102_assignsubmission_file", "Bo Example", "102", "", False),
        ("Participant_7_assignsubmission_file_1_a.ipynb", "Participant", "7", "1_a.ipynb", False),
        ("Default group_assignsubmission_file", "Default group", "", "", False),
        ("exampleada_201_9001_1_lock_down.ipynb", "exampleada", "201", "1_lock_down.ipynb", False),
        ("examplełukasz_LATE_202_9002_20_21_a.zip", "examplełukasz", "202", "20_21_a.zip", True),
        ("group3_203_9003_a.ipynb", "group3", "203", "a.ipynb", False),
        ("anon_aB3x9_9004_10_a.ipynb", "anon_aB3x9", "anon_aB3x9", "10_a.ipynb", False),
        ("LATE_anon_12345_9005_a.ipynb", "anon_12345", "anon_12345", "a.ipynb", True),
        ("Week_1_ada1_attempt_2026-03-02-11-59-30_a_b.ipynb", "ada1", "ada1", "a_b.ipynb", False),
        ("Uge 1_bo2_forsøg_2026-03-02-11-59-30_a.ipynb", "bo2", "bo2", "a.ipynb", False),
    ],
)
def test_a_sites_name_gives_the_student_and_their_own_name_for_the_file(
    name, student, number, file, late
):
    label = read_label(name)
    assert (label.name, label.id, label.file, label.late) == (student, number, file, late)


@pytest.mark.parametrize("name", ["1_lock_down.ipynb", "ada_2026_1_lock_down.ipynb", "Bo_7.ipynb"])
def test_an_ordinary_name_is_no_sites(name):
    assert read_label(name) is None


@pytest.mark.parametrize("folder", [False, True])
@pytest.mark.parametrize("above", ["", "week 1/", "Downloads/week 1/"])
def test_enclosing_folders_and_students_own_zips_are_looked_through(
    collect, zipped, work, above, folder
):
    own = zipped({"mine/a.ipynb": work, "mine/helpers.py": "", "__MACOSX/mine/._a.ipynb": "x"})
    files = {"Ada Example.ipynb": work, "Bo Example/a.ipynb": work, "Cy Example.zip": own}
    found = collect({above + name: content for name, content in files.items()}, folder=folder)
    assert names(found) == [("Ada Example", ""), ("Bo Example", ""), ("Cy Example", "")]
    assert [(each.assignment, each.notes) for each in found] == [(ONE, [])] * 3
    assert [list(each.beside) for each in found] == [[], [], ["helpers.py"]]


def test_a_class_of_one_and_files_that_only_look_like_canvas_keep_their_students(collect, work):
    assert names(collect({f"Ada/{ONE}.ipynb": work, f"Ada/{ONE} (1).ipynb": work})) == [("Ada", "")]
    files = {f"{name}/work_2026_11_30_a.ipynb": work for name in ("Ada", "Bo")}
    assert names(collect(files)) == [("Ada", ""), ("Bo", "")]


@pytest.mark.parametrize(
    "pattern",
    [
        f"week/{ONE}_{{}}.ipynb",
        "Assignment_1_12345_{}.ipynb",
        "Week_10_12345_{}.ipynb",
        "week_06_12345_{}.ipynb",
    ],
)
def test_a_class_that_names_its_files_alike_is_not_taken_for_one_student(collect, work, pattern):
    files = {pattern.format(name): work for name in ("Ada", "Bo")}
    assert [(each.file, each.notes) for each in collect(files)] == [(file, []) for file in files]


def test_a_class_in_an_enclosing_folder_may_keep_the_assignments_name(collect, work):
    files = {f"course/week/{name}/{ONE}.ipynb": work for name in ("Ada", "Bo")}
    assert names(collect(files)) == [("Ada", ""), ("Bo", "")]


def test_a_stray_file_beside_the_enclosing_folder_hides_nobody(collect, work):
    found = collect({"week/Ada.ipynb": work, "week/Bo.ipynb": work, "list.csv": ""})
    assert names(found) == [("Ada", ""), ("Bo", ""), ("list", "")]


def test_one_late_student_is_not_named_after_a_folder_of_their_own(collect, zipped, work):
    assert names(collect({"Ada.zip": zipped({"mine/a.ipynb": work})})) == [("Ada", "")]
    assert names(collect({"Ada/mine/a.ipynb": work})) == [("Ada", "")]


def test_namesakes_stay_apart_and_online_text_is_no_submission(collect, work):
    ada, namesake, bo = collect(
        {
            "Ada Example_1_assignsubmission_file/a.ipynb": work,
            "Ada Example_1_assignsubmission_onlinetext/onlinetext.html": "Enjoy!",
            "Ada Example_2_assignsubmission_file/a.ipynb": work,
            "Bo Example_3_assignsubmission_onlinetext/onlinetext.html": "Sorry.",
        }
    )
    assert names([ada, namesake]) == [("Ada Example", "1"), ("Ada Example", "2")]
    assert (ada.notes, ada.beside, bo.notebook) == ([], {}, None)
    assert "No notebook was handed in" in notes(bo)


def test_blackboards_latest_attempt_is_marked_with_the_helpers_that_it_had(collect, work):
    first, second, third = (f"Week 1_a_example_attempt_2026-03-0{n}-10-00-00" for n in (1, 2, 3))
    files = {
        f"{second}_a.ipynb": work,
        f"{second}.txt": "Name: Ada (Addy) Example (a_example)\r\nAssignment: Week 1",
        f"{first}_z (9).ipynb": work,
        f"{first}_helpers.py": "early",
        f"{third}_helpers.py": "too late",
    }
    [ada] = collect(files, due=datetime(2026, 3, 1, 12))
    assert names([ada]) == [("Ada (Addy) Example", "a_example")]
    assert ada.beside["helpers.py"].read_text() == "early"
    assert notes(ada) == (
        "Late: it came at 2026-03-02 10:00:00. Marked a.ipynb of 2026-03-02 10:00:00, not "
        "z (9).ipynb of 2026-03-01 10:00:00, "
        "helpers.py of 2026-03-03 10:00:00 (late, no assignment)."
    )


def test_canvas_orders_uploads_by_number_and_renames_helpers(collect, work):
    files = {"example_11_999_z.ipynb": work, "example_LATE_11_1000_a.ipynb": work}
    [ada] = collect(files | {"example_LATE_11_1001_helpers-1.py": ""})
    assert notes(ada) == "Late. Marked a.ipynb, not z.ipynb."
    assert list(ada.beside) == ["helpers.py"]


@pytest.mark.parametrize(
    ("older", "newer"),
    [
        (("z (3).ipynb", 1, 0), ("a.ipynb", 2, 0)),  # another day
        (("a (9).ipynb", 1, 20), ("a (10).ipynb", 1, 0)),  # zipped together
    ],
)
def test_without_a_sites_record_the_date_decides_and_then_the_number(collect, work, older, newer):
    folder = "Ada Example_1_assignsubmission_file"
    [ada] = collect(
        {ZipInfo(f"{folder}/{n}", (2026, 3, day, 9, 0, s)): work for n, day, s in (older, newer)}
    )
    assert ada.file == f"{folder}/{newer[0]}"


def test_blank_copies_and_solutions_beside_the_work_are_passed_over(
    collect, assignments, submission, work
):
    files = {"a.ipynb": work, "b.ipynb": submission(ONE), "c.ipynb": submission(TWO)}
    files["d.ipynb"] = assignments[ONE].source
    [ada] = collect({f"example_11_9{n}_{name}": nb for n, (name, nb) in enumerate(files.items())})
    others = "b.ipynb (blank), c.ipynb (blank), d.ipynb (the solutions)"
    assert notes(ada) == f"Marked a.ipynb, not {others}."


def test_the_public_solutions_handed_in_as_they_are_get_a_note(collect, assignments):
    [ada] = collect({"Ada.ipynb": assignments[ONE].source})
    assert notes(ada) == f"This is the source of {ONE}, with its solutions."


def test_a_blank_copy_of_the_wrong_assignment_gets_a_note(
    collect, submission, work, assignments, tmp_path
):
    _, wrong, idle = everyone = collect(
        {"Ada.ipynb": work, "Bo.ipynb": submission(TWO), "Cy.ipynb": submission(ONE)}
    )
    with_the_class(everyone, assignments, GradedFolder(tmp_path / "graded"))
    assert notes(idle) == f"This is a blank copy of {ONE}."
    assert notes(wrong) == (
        f"This is a blank copy of {TWO}. The class handed in {ONE}, so this may be the wrong file."
    )


def test_a_name_in_utf_8_without_its_flag_is_read_as_such(collect, zipped, work):
    own = zipped({"XXukasz Example.ipynb": work, "Bo.ipynb": work}).replace(b"XXu", "Łu".encode())
    assert names(collect({"class.zip": own}))[1] == ("Łukasz Example", "")


@pytest.mark.parametrize("name", ["../up.ipynb", "/top.ipynb", "a\\..\\..\\up.ipynb", "C:/a.ipynb"])
def test_a_path_that_leaves_its_folder_is_left_out(collect, zipped, work, tmp_path, name):
    ada, _ = collect({"Ada.zip": zipped({name: work}), "Bo.ipynb": work})
    assert ada.notebook is None
    assert "leads outside its own folder" in notes(ada)
    assert not list(tmp_path.parent.glob("up.ipynb")) + list(tmp_path.rglob("*.ipynb"))


def test_a_link_is_not_followed(collect, zipped, work, tmp_path):
    (tmp_path / "elsewhere.ipynb").write_text(json.dumps(work))
    (tmp_path / "download").mkdir()
    (tmp_path / "download/Bo.ipynb").symlink_to(tmp_path / "elsewhere.ipynb")
    link = ZipInfo("a.ipynb")
    link.external_attr = stat.S_IFLNK << 16
    found = collect({"Ada.zip": zipped({link: "../elsewhere.ipynb"})}, folder=True)
    assert [(each.notebook, "is a link" in notes(each)) for each in found] == [(None, True)] * 2


def test_a_zip_that_is_too_much_costs_only_its_own_student(collect, zipped, work, monkeypatch):
    monkeypatch.setattr(unpacking, "OWN_ZIP", unpacking.Limit(files=5, size=10**6))
    half = zipped({"zeros": bytes(600_000)})
    problems = {
        "the most is 5 files and 1 MB": zipped({"zeros": bytes(2 * 10**6)}),
        "it holds 6 files": zipped(dict.fromkeys("abcdef", "")),
        "the most is 2 files": zipped({"a.zip": half, "b.zip": half}),
        "inside 2 others": zipped({"a.zip": zipped({"b.zip": zipped({"c.ipynb": work})})}),
        "not a readable zip": b"PK",
        "damaged": zipped({ZipInfo("a.ipynb"): "intact"}).replace(b"intact", b"broken"),
    }
    files = {f"{n}.zip": content for n, content in enumerate(problems.values())}
    *refused, ada = collect(files | {"Ada.ipynb": work})
    assert ada.assignment == ONE
    for each, problem in zip(refused, problems, strict=True):
        assert problem in notes(each)
