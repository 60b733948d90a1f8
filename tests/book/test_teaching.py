"""The habits that every chapter keeps, read from its source."""

import re
import subprocess
import sys
from itertools import pairwise

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook

from notebooks import code_cells, printed, prose, read
from notebooks.markup import BOX
from tests.book.contents import CHAPTERS, page_of

each_chapter = pytest.mark.parametrize("path", CHAPTERS, ids=page_of)


def undefined_in_visible_code(cells):
    """The names that ruff cannot resolve once the folded cells are taken away."""
    visible = [cell for cell in cells if "hide-input" not in cell.metadata.get("tags", [])]
    options = ["--select=F821", "--ignore-noqa", "--output-format=concise"]
    ruff = subprocess.run(
        [sys.executable, "-m", "ruff", "check", *options, "--stdin-filename=visible.ipynb"],
        input=nbformat.writes(new_notebook(cells=visible)),
        capture_output=True,
        encoding="utf-8",
    )
    assert ruff.returncode < 2, ruff.stderr
    return sorted(set(re.findall(r"Undefined name `(\w+)`", ruff.stdout)))


def test_a_name_from_a_folded_cell_is_noticed():
    folded = new_code_cell("import numpy as np\ndays = 3", metadata={"tags": ["hide-input"]})
    cells = [folded, new_code_cell("rate = np.log(days)"), new_code_cell("days = rate")]
    assert undefined_in_visible_code(cells) == ["days", "np"]


@each_chapter
def test_visible_code_uses_nothing_that_only_a_folded_cell_defines(path):
    assert undefined_in_visible_code([cell for cell, _ in code_cells(read(path))]) == []


@each_chapter
def test_a_chapter_has_one_minute_checks_with_folded_answers(path):
    text = prose(read(path))
    checks = [box for box in BOX.finditer(text) if box["title"] == "One-minute check"]
    assert len(checks) == text.count("**One-minute check") >= 3
    for check in checks:
        assert re.match(r"\n\n<details.*\n<summary>Answer<", text[check.end() :]), check[0]


@each_chapter
def test_a_slider_follows_a_question_and_its_answer_is_folded(path):
    cells, asked = read(path).cells, False
    for cell, following in pairwise(cells):
        asked |= "> **Predict, then move the slider" in cell.source
        if cell.cell_type == "code" and re.search(r"(?m)^<(Explorer|Journeys) at ", printed(cell)):
            assert asked, f"nothing to predict before {printed(cell)}"
            answer = re.match("<details.*\n<summary>What the slider", following.source)
            assert answer, f"no folded answer after {printed(cell)}"
            asked = False


@each_chapter
def test_each_exercise_has_a_folded_hint_an_empty_cell_and_a_folded_solution(path):
    cells = read(path).cells
    text = "\n".join(cell.source or "<summary>An empty cell</summary>" for cell in cells)
    exercises = text.split("### Exercise ")[1:]
    assert len(exercises) >= 3
    for exercise in exercises:
        assert re.findall("<summary>(.*)</summary>", exercise)[:3] == [
            "Hint",
            "An empty cell",
            "Solution",
        ]
