"""How notebooks are stored, and the machinery that checks and refreshes them."""

import os
import re
import shutil
import subprocess
import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook, new_output

from notebooks import METADATA, NOTEBOOKS, ROOT, code_cells, links, prose, read
from notebooks.markup import EQUATION, FOLD
from notebooks.tidying import tidy
from tests.book.contents import CHAPTERS, PAGES, page_of, shown


def test_every_file_of_the_book_is_in_the_contents():
    sources = [*NOTEBOOKS, *(ROOT / "chapters").glob("*.md")]
    assert sorted(map(page_of, sources)) == sorted(PAGES)


@pytest.mark.parametrize("path", NOTEBOOKS, ids=page_of)
def test_a_notebook_is_tidy_and_carries_its_pictures(path):
    notebook = read(path)
    assert notebook == tidy(notebook, path), "run `make refresh`"
    for cell, _ in code_cells(notebook):
        for data in (output.data for output in cell.outputs if "data" in output):
            assert not re.search("widget|<script", str(data)), "run `make refresh`"
            if re.match("<(Figure|Explorer|Journeys)", data["text/plain"]):
                assert "image/png" in data, "run `make refresh`"


def test_the_stored_pictures_stay_under_5_mb():
    cells = [cell for path in NOTEBOOKS for cell, _ in code_cells(read(path))]
    pictures = [out.get("data", {}).get("image/png", "") for cell in cells for out in cell.outputs]
    assert 0 < sum(map(len, pictures)) < 5_000_000


@pytest.mark.parametrize("path", NOTEBOOKS, ids=page_of)
def test_a_notebook_has_no_markup_that_only_the_book_can_show(path):
    text = prose(read(path))
    myst = r"(?m)^ *[`:]{3,}\{.*|(?<![\w`])\{[a-z:]+\}`[^`\s].*?`|^\$\$ \(.*|^\(\S+\)=$"
    assert re.findall(myst, text) == []
    # Jupyter would take each > for a part of the formula.
    assert re.findall(r"(?m)^> *\$\$ *$", text) == []
    assert text.count("<details") == text.count("</details>") == len(FOLD.findall(text))
    assert text.count("\\tag") == len(EQUATION.findall(text))
    assert list(links.broken(path)) == []


@pytest.mark.parametrize("path", NOTEBOOKS, ids=page_of)
def test_no_cell_escapes_nbval(path):
    for cell, in_solution in code_cells(read(path)):
        assert in_solution or cell.execution_count, (
            "nbval does not compare a cell that was never run"
        )
        marks = f"{cell.source} {cell.metadata.get('tags')}"
        assert not re.search(r"(?i)(nbval|pytest.validate).(ignore|skip)|skip-execution", marks)


@pytest.mark.parametrize("path", CHAPTERS[1:7], ids=page_of)
def test_chapters_two_to_seven_have_an_explorer(path):
    assert shown(path, "Explorer")


def run_pytest(folder, *arguments, **variables):
    """Run pytest on the folder with the project's own settings."""
    for name in ("conftest.py", "pyproject.toml"):
        shutil.copy(ROOT / name, folder)
    command = [sys.executable, "-m", "pytest", "-q", *arguments]
    environment = os.environ | variables
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


def test_a_changed_number_fails_until_it_is_refreshed(tmp_path):
    stale = new_output("stream", name="stdout", text="K = 0.61\n")
    cell = new_code_cell("print('K = 0.62')", outputs=[stale], execution_count=1)
    path = tmp_path / "chapter.ipynb"
    nbformat.write(new_notebook(cells=[cell], metadata=METADATA), path)
    assert "Cell outputs differ" in run_pytest(tmp_path, path.name).stdout

    refresh = [sys.executable, ROOT / "scripts/refresh.py", path]
    assert "- K = 0.61\n+ K = 0.62" in subprocess.check_output(refresh, text=True)
    assert read(path).cells[0].outputs[0].text == "K = 0.62\n"
