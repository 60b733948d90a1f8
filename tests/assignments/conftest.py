"""The assignments, and submissions made from the students' copies."""

import copy
import io
import json
import zipfile

import nbformat
import pytest
from nbformat import v4

from grading.editions import read_assignments
from make_assignments import read_sources, student_copy


@pytest.fixture(scope="session")
def assignments():
    return read_assignments()


@pytest.fixture(scope="session")
def submission(assignments):
    """A student's copy, with the tasks solved or not, and then edited.

    Each edit names a cell, such as code_2, and gives its new text or a pair (old, new).
    """

    def make(name, *, solved=False, **edits):
        assignment = assignments[name]
        notebook = copy.deepcopy(assignment.blank)
        for cell, source in zip(notebook.cells, assignment.source.cells, strict=True):
            label = cell.id.split("_", 1)[1]
            if solved and label.startswith("code"):
                cell.source = source.source
            edit = edits.pop(label, cell.source)
            if isinstance(edit, tuple):
                assert edit[0] in cell.source
                edit = cell.source.replace(*edit)
            cell.source = edit
        assert not edits
        return notebook

    return make


@pytest.fixture(scope="session")
def zipped():
    """The bytes of a zip, from names (or ZipInfo) and their text, bytes or notebook."""

    def make(files):
        with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in files.items():
                archive.writestr(
                    name, json.dumps(content) if isinstance(content, dict) else content
                )
        return buffer.getvalue()

    return make


@pytest.fixture(scope="session")
def quiz(tmp_path_factory):
    """A folder with a teacher's own assignment, which imports nothing and so runs quickly."""

    def cell(make, name, text, **flags):
        marks = {"grade": False, "solution": False, "locked": False, "schema_version": 3, **flags}
        return make(text, id=name, metadata={"nbgrader": {"grade_id": name, **marks}})

    code, words = v4.new_code_cell, v4.new_markdown_cell
    hidden = "# BEGIN HIDDEN TESTS\nassert double(5) == 10\n# END HIDDEN TESTS"
    guide = "<!-- BEGIN SOLUTION -->\nMarking guide: $2x$ is even.\n<!-- END SOLUTION -->"
    cells = [
        cell(words, "given_1", "### Task 1: double it (2 marks)", locked=True),
        cell(
            code, "code_1", "# BEGIN SOLUTION\ndouble = (2).__mul__\n# END SOLUTION", solution=True
        ),
        cell(code, "task_1", f"assert double(2) == 4\n{hidden}", grade=True, points=2),
        cell(code, "given_2", "print('Twice 21 is', double(21))", locked=True),
        cell(words, "given_3", "### Question 1: why? (3 marks)\n\nIs it even?", locked=True),
        cell(words, "question_1", guide, grade=True, solution=True, points=3),
    ]
    folder = tmp_path_factory.mktemp("source")
    nbformat.write(v4.new_notebook(cells=cells), folder / "quiz.ipynb")
    return folder


@pytest.fixture(scope="session")
def quiz_copy(quiz):
    """A student's copy of the quiz, with their code and their answer."""

    def make(code="def double(x): return 2 * x", answer="It is."):
        notebook = student_copy(read_sources(quiz)["quiz"])
        notebook.cells[1].source = code
        notebook.cells[-1].source = answer or notebook.cells[-1].source
        return notebook

    return make
