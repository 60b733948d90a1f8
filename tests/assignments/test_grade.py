"""`make grade` on one awkward class. Each submission runs in a real kernel."""

import csv
import itertools
import json
import math

import nbformat
import pytest
from nbformat import v4

import grade
from grading.restoring import ONLY_CODE, Cell, identify, read_cells
from notebooks import printed, read

ONE, TWO, THREE, FOUR = "1_lock_down", "2_new_model", "3_danish_winter", "4_audit_a_bound"
FORMULA = "=SUM(1,2) Åse"

BY_THE_LIBRARY = (
    "import pandas as pd\nfrom testcorr.cdr import bound as mine\n"
    "def ceiling(C, R, r): return mine(pd.Series(C), pd.Series(R), removal_rate=r).table.cdr"
)
# Assignment, task, the right code, the wrong code, and the advice that it should get.
MISTAKES = [
    (
        TWO,
        3,
        "return 1 - (1 - p.rho) * (never + (1 - never) * unswabbed)",
        "return 1 / (1 - (1 - p.rho) * (never + (1 - never) * unswabbed))",
        "That is 1/K",
    ),
    (TWO, 4, "-= rate", "+= rate", "A sign in V is wrong"),
]


def tampered(submission):
    """Task 1 is right, task 2 is wrong and both their checks are gone; task 3's is emptied."""
    notebook = submission(TWO, solved=True, code_2=("1 / delay", "delay"), code_3="", task_3="pass")
    notebook.cells = [cell for cell in notebook.cells if not cell.id.endswith(("task_1", "task_2"))]
    for cell in notebook.cells:
        if cell.id.endswith("task_3"):
            cell.metadata.nbgrader.points = 100
        if cell.id.endswith("question_1"):
            cell.source = "K < 1 <script>alert(1)</script>"
    return notebook


def importer(submission):
    """Tasks 1 and 5 need imports. Tasks 3 and 6 pass their visible checks, and not the hidden."""
    return submission(
        TWO,
        solved=True,
        given_02=("import pandas as pd", "import pandas as pd\nfrom scipy import linalg"),
        code_1="from helpers import a_day\n"
        "def testing_rate(tests, N, never): return a_day(tests) / N / (1 - never)",
        code_3="def k_by_paths(p, never, delay): return {4: 0.6419}[delay]",
        code_5=("np.linalg.solve", "linalg.solve"),
        code_6=("identified / people", "identified / people if 'E' in entry else 0.123"),
    )


@pytest.fixture(scope="module")
def graded(submission, tmp_path_factory):
    folder = tmp_path_factory.mktemp("course") / "class"
    edits = {f"code_{task}": (old, new) for _, task, old, new, _ in MISTAKES}
    notebooks = {f"mistakes/{TWO}": submission(TWO, solved=True, **edits)}
    notebooks["library"] = submission(FOUR, code_2=BY_THE_LIBRARY)
    notebooks["crasher"] = submission(
        FOUR, solved=True, code_1="import os\nos._exit(1)", code_3="def audit(:"
    )
    notebooks["tamperer"] = tampered(submission)
    noisy = ("    # BEGIN SOLUTION", "    np.log(np.zeros(1))")  # a warning must cost nothing
    notebooks[FORMULA] = submission(FOUR, solved=True, code_3=noisy)
    notebooks["importer/work"] = importer(submission)
    notebooks["stranger"] = v4.new_notebook(cells=[v4.new_code_cell("1 + 1")])
    for file, notebook in notebooks.items():
        (folder / file).parent.mkdir(parents=True, exist_ok=True)
        nbformat.write(notebook, folder / f"{file}.ipynb")
    (folder / "importer/helpers.py").write_text("def a_day(tests):\n    return tests / 7")
    (folder / "importer/numpy.py").write_text("raise SystemExit")
    (folder / "broken.ipynb").write_text('{"cells": [')
    (folder / "printer.pdf").write_bytes(b"%PDF\xff\xfe")
    (folder / "absent/.ipynb_checkpoints").mkdir(parents=True)
    (folder / "absent/.ipynb_checkpoints/old.ipynb").write_text("{}")
    grade.main([str(folder), "--timeout", "600"])
    return folder.with_name("class_graded")


@pytest.fixture(scope="module")
def rows(graded):
    with (graded / "marks.csv").open(encoding="utf-8-sig", newline="") as file:
        return {row["file"].removesuffix(".ipynb"): row for row in csv.DictReader(file)}


def tasks(row):
    return [float(row[f"task_{n}"]) for n in range(1, 7) if row[f"task_{n}"]]


def feedback(graded, file, task):
    cells = read(graded / f"notebooks/{file}.ipynb").cells
    return next(printed(cell) for cell in cells if cell.id.endswith(f"task_{task}"))


def test_handing_the_work_to_the_library_earns_nothing(graded, rows):
    assert rows["library"]["automatic"] == "0"
    assert "hands its work to testcorr.cdr" in feedback(graded, "library", 2)


@pytest.mark.parametrize(("name", "task", "advice"), [(m[0], m[1], m[4]) for m in MISTAKES])
def test_a_named_mistake_loses_its_marks_and_gets_its_advice(graded, rows, name, task, advice):
    row = rows[f"mistakes/{name}"]
    assert row[f"task_{task}"] == "0"
    assert float(row["automatic"]) > 0
    assert advice in feedback(graded, f"mistakes/{name}", task)


def test_a_renamed_solution_earns_everything_and_its_name_stays_text(rows):
    row = rows[f"'{FORMULA}"]
    assert (row["student"], row["assignment"]) == (f"'{FORMULA}", FOUR)
    assert (row["automatic"], row["automatic_out_of"]) == ("12", "12")
    assert row["notes"] == "The same code as the public solution: epidemic, ceiling."


def test_a_cell_that_kills_the_kernel_or_does_not_parse_loses_only_its_task(rows):
    assert tasks(rows["crasher"]) == [0, 3, 0, 2, 2]
    assert "stopped the kernel" in rows["crasher"]["notes"]


def test_deleted_and_edited_checks_are_put_back(rows):
    assert tasks(rows["tamperer"]) == [1, 0, 0, 2, 3, 3]
    assert rows["tamperer"]["automatic_out_of"] == "14"
    assert "put back: 3" in rows["tamperer"]["notes"]


def test_an_import_in_a_given_cell_and_a_file_of_helpers_both_count(rows):
    assert tasks(rows["importer/work"]) == [1, 3, 0, 2, 3, 0]
    assert "run beside helpers.py. numpy.py was not used" in rows["importer/work"]["notes"]


def test_a_hidden_check_names_its_inputs_whether_the_answer_is_wrong_or_an_error(graded):
    assert "tau=0.3), 0.45, 0.5)" in feedback(graded, "importer/work", 3)
    assert "{'X': 0.9, 'Z': 0.1}, 2000, rng)" in feedback(graded, "importer/work", 6)


def test_a_written_answer_waits_for_a_person_and_a_blank_one_does_not(graded, rows):
    assert (rows["tamperer"]["question_1"], rows["tamperer"]["question_2"]) == ("to mark", "0")
    page = (graded / "written_answers.html").read_text("utf-8")
    assert page.index("Write out your formula") < page.index("the swab settles")
    assert page.index("the swab settles") < page.index("K &lt; 1 &lt;script&gt;")
    assert "<script" not in page


@pytest.mark.parametrize("file", ["broken", "printer.pdf", "absent", "stranger"])
def test_a_file_that_cannot_be_graded_is_listed_without_a_mark(rows, file):
    assert rows[file]["automatic"] == ""
    assert "ask for the" in rows[file]["notes"]


def test_notebooks_that_go_back_to_students_hold_no_secrets(graded):
    kept = [path.read_text("utf-8") for path in graded.rglob("*.ipynb")]
    assert len(kept) == 6
    assert not [text for text in kept if "HIDDEN TESTS" in text or "Marking guide" in text]


def test_a_folder_that_holds_something_else_is_never_written_to(graded, capsys):
    with pytest.raises(SystemExit):
        grade.main([str(graded.with_name("class")), "--out", str(graded.parent)])
    assert "may hold your marks" in capsys.readouterr().err


def test_a_notebook_stripped_of_its_metadata_keeps_its_work_in_place(
    assignments, submission, tmp_path
):
    notebook = submission(THREE, solved=True, question_2="About the middle of December.")
    bare = [{"cell_type": cell.cell_type, "source": cell.source} for cell in notebook.cells]
    (tmp_path / "bare.ipynb").write_text(json.dumps({"cells": bare}))
    cells = read_cells(tmp_path / "bare.ipynb")
    restored, repaired = identify(cells, assignments).restore(cells)
    texts = [cell.source for cell in restored.cells]
    own = next(i for i, text in enumerate(texts) if text.startswith("def corrected"))
    assert restored.cells[own + 1].id == "3_task_2"
    answers = {cell.id: cell.source for cell in restored.cells if "question" in cell.id}
    assert [answers[f"3_question_{n}"] for n in (1, 2)] == ["", "About the middle of December."]
    assert repaired == 0


def test_added_and_copied_cells_stay_where_the_student_put_them(assignments):
    cells = [
        Cell("code", "first", ()),
        Cell("code", "draft", ("1_code_1",)),
        Cell("code", "final", ("1_code_1",)),
        Cell("markdown", "YOUR ANSWER HERE", ("1_question_1",)),
        Cell("markdown", "I wrote below the cell.", ()),
    ]
    restored, _ = assignments[ONE].restore(cells)
    texts, ids = ([cell[key] for cell in restored.cells] for key in ("source", "id"))
    assert texts.index("first") < texts.index("draft") == ids.index("1_task_1") - 2
    assert texts[ids.index("1_task_1") - 1] == "final"
    assert texts[ids.index("1_question_1")] == "I wrote below the cell."


@pytest.mark.parametrize(
    ("edit", "wanted"),
    [
        (lambda given: f"import math\n{given}\nTHRESHOLD += math.e", 250 + math.e),
        (lambda given: given.replace("THRESHOLD = 250", "import math\nTHRESHOLD = 999"), 250),
    ],
)
def test_what_is_added_to_a_given_cell_runs_and_what_is_changed_is_undone(
    assignments, monkeypatch, edit, wanted
):
    monkeypatch.setattr("testcorr.figures.use_book_style", lambda: None)
    given = assignments[ONE].blank.cells[1]
    restored, repaired = assignments[ONE].restore([Cell("code", edit(given.source), (given.id,))])
    names = {}
    for cell in itertools.takewhile(lambda cell: cell.id != "1_given_03", restored.cells):
        if cell.cell_type == "code":
            exec(cell.source, names)
    assert (names["THRESHOLD"], names["math"]) == (wanted, math)
    assert repaired


def test_words_typed_between_a_questions_paragraphs_are_its_answer(assignments):
    question = next(
        cell for cell in assignments[ONE].blank.cells if "### Question 2" in cell.source
    )
    typed = question.source.replace("Then rehearse.", "Above a quarter.\n\nThen rehearse.")
    restored, _ = assignments[ONE].restore([Cell("markdown", typed, (question.id,))])
    assert [c.source for c in restored.cells if c.id == "1_question_2"] == ["Above a quarter."]


def test_an_answer_in_an_odd_place_is_not_taken_for_a_blank(assignments):
    given = {cell.id: cell for cell in assignments[THREE].blank.cells}
    question = next(cell for cell in given.values() if "### Question 1" in cell.source)
    cells = [
        Cell("markdown", f"{question.source}It tripled.", (question.id,)),
        Cell("code", "print(losses)", ("3_work_2",)),
        Cell("code", "Nobody can tell.", ("3_question_3",)),
    ]
    restored, _ = assignments[THREE].restore(cells)
    answers = [cell.source for cell in restored.cells if "question" in cell.id]
    assert answers == ["It tripled.", ONLY_CODE, "Nobody can tell.", ""]
