"""How notebooks are stored, and the machinery that checks and refreshes them."""

import inspect
import os
import pkgutil
import re
import shutil
import subprocess
import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from notebooks import (
    METADATA,
    NOTEBOOKS,
    ROOT,
    bibliography,
    code_cells,
    links,
    printed,
    prose,
    read,
)
from notebooks.markup import EQUATION, FOLD, LINK, TO_SOURCE, fold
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


def test_the_plain_bibliography_is_that_of_references_bib():
    page = ROOT / "chapters/bibliography.md"
    advice = "run `make refresh ARGS=chapters/references.bib`"
    assert page.read_text("utf-8") == bibliography.with_entries(page), advice


@pytest.mark.parametrize("path", NOTEBOOKS, ids=page_of)
def test_each_citation_is_in_the_bibliography_and_does_not_stutter(path):
    works = links.places_in(links.text_of(ROOT / "chapters/bibliography.md"))
    for link in LINK.finditer(text := prose(read(path))):
        if link["page"] == links.BIBLIOGRAPHY and link["place"]:
            assert link["place"] in works
            # As in "Kermack and McKendrick (Kermack and McKendrick, 1927)".
            if author := re.match(r"[^\W\d]{3,}", link["text"]):
                before = text[max(0, link.start() - 45) : link.start()]
                assert not re.search(rf"\b{author[0]}\b[^.\]]*\($", before), before + link[0]


def test_a_link_to_the_library_leads_to_the_file_that_defines_the_name():
    pages = [*NOTEBOOKS, *(ROOT / "chapters").glob("*.md")]
    for link in (link for page in pages for link in TO_SOURCE.finditer(links.text_of(page))):
        thing = pkgutil.resolve_name(f"testcorr.{link['name']}")
        assert inspect.getfile(inspect.unwrap(thing)) == str(ROOT / link["file"]), link[0]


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


def run_pytest(folder, *arguments):
    """Run pytest on the folder with the project's own settings."""
    for name in ("conftest.py", "pyproject.toml"):
        shutil.copy(ROOT / name, folder)
    command = [sys.executable, "-m", "pytest", "-q", *arguments]
    environment = os.environ | {"PYTHONPATH": str(ROOT / "scripts")}
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


def test_a_changed_number_fails_until_it_is_refreshed_in_a_solution_too(tmp_path):
    stale = new_output("stream", name="stdout", text="K = 0.61\n")
    cell = new_code_cell("K = 0.62\nprint(f'{K = }')", outputs=[stale], execution_count=1)
    code = "```python\nround(1 / K, 2)\n```\n\n```text\n1.64\n```"
    solution = new_markdown_cell(fold("Solution", code))
    path = tmp_path / "chapter.ipynb"
    nbformat.write(new_notebook(cells=[cell, solution], metadata=METADATA), path)
    assert "2 failed" in run_pytest(tmp_path, path.name).stdout

    report = subprocess.check_output([sys.executable, ROOT / "scripts/refresh.py", path], text=True)
    assert "- K = 0.61\n+ K = 0.62" in report and "- 1.64\n+ 1.61" in report
    assert [printed(cell) for cell, _ in code_cells(read(path))] == ["K = 0.62", "1.61"]
