"""`make variants`, once for all six, and its result in the grader."""

import csv
import re

import nbformat
import numpy as np
import pytest
from nbgrader import utils

import grade
import make_variants
from make_assignments import STAMPED, read_sources
from notebooks import ROOT, read
from variants import solving, vary
from variants.draft import Draft, Unsuitable
from variants.recipes import RECIPES

FOUR = "4_audit_a_bound"


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    make_variants.main(["marmalade", "--out", str(folder)])
    return folder


def texts(notebook, kind):
    return [cell.source for cell in notebook.cells if f"_{kind}_" in cell.id]


@pytest.mark.parametrize("name", RECIPES)
def test_every_task_and_the_guides_differ_and_the_copy_gives_nothing_away(
    course, assignments, name
):
    public, variant = assignments[name].source, read(course / f"source/{name}.ipynb")
    for ours, theirs in zip(texts(variant, "code"), texts(public, "code"), strict=True):
        assert ours != theirs
    assert texts(variant, "question") != texts(public, "question")
    copy = (course / f"student/{name}.ipynb").read_text("utf-8")
    assert STAMPED.search(read(course / f"student/{name}.ipynb").cells[0].source)
    assert not re.search("marmalade|BEGIN |Marking guide", copy)


@pytest.mark.parametrize("name", RECIPES)
def test_a_guide_keeps_no_number_of_the_public_one_that_the_variant_does_not_bear_out(course, name):
    """A number may be rounded from one that is printed, or else the questions must give it."""
    variant = read(course / f"source/{name}.ipynb")
    asked = " ".join(
        c.source for c in variant.cells if not utils.is_solution(c) and c.cell_type == "markdown"
    )
    shown = " ".join(o.text for cell in variant.cells for o in cell.get("outputs", []))
    known = np.array(
        [float(n.replace(",", "")) for n in re.findall(solving.NUMBER, f"{asked} {shown}")]
    )
    code = " ".join(texts(variant, "given"))
    known = np.append(known, [100 * float(share) for share in re.findall(r"0\.\d+", code)])
    public = set(re.findall(solving.NUMBER, " ".join(texts(read_sources()[name], "question"))))
    kept = public & set(re.findall(solving.NUMBER, " ".join(texts(variant, "question"))))
    derived = {*"0123456789", "0.975", "39", "0.005", "10", "000"}  # the last two are of 10{,}000
    for number in kept - derived:
        assert np.isclose(known, float(number.replace(",", "")), rtol=0.05).any(), number


@pytest.mark.parametrize("name", RECIPES)
def test_any_settings_fit_the_sources_and_leave_code_that_parses(assignments, name):
    rng = np.random.default_rng(0)
    for _ in range(1 if name.startswith("1") else 8):
        RECIPES[name].rewrite(draft := Draft(assignments[name].source), RECIPES[name].draw(rng))
        for cell in draft.notebook.cells:
            if cell.cell_type == "code":
                compile(cell.source, cell.id, "exec")


def test_the_word_decides_the_variant(course, assignments):
    same, other = (
        vary(FOUR, assignments[FOUR].source, word)[0] for word in ("marmalade", "quince")
    )
    assert same.cells == read(course / f"source/{FOUR}.ipynb").cells
    assert texts(same, "task") != texts(other, "task")


def test_the_public_solutions_earn_under_half_in_the_grader_and_are_noted(course, assignments):
    (course / "week").mkdir()
    variant = read(course / f"source/{FOUR}.ipynb")
    for student, solutions in [("Ada", variant), ("Bo", assignments[FOUR].source)]:
        copy = read(course / f"student/{FOUR}.ipynb")
        for cell, solution in zip(copy.cells, solutions.cells, strict=True):
            cell.source = solution.source if "_code_" in cell.id else cell.source
        nbformat.write(copy, course / f"week/{student}.ipynb")
    grade.main([str(course / "week"), "--source", str(course / "source"), "--timeout=600"])
    with (course / "week_graded/marks.csv").open(encoding="utf-8-sig") as file:
        ada, bo = csv.DictReader(file)
    assert (ada["automatic"], ada["notes"]) == ("12", "")
    assert float(bo["automatic"]) < 6
    assert bo["notes"] == "The same code as the public solution: epidemic, ceiling."


def test_what_was_released_is_never_overwritten_and_nothing_is_written_in_the_repository(
    course, capsys
):
    for out, complaint in [
        (course, "is in use"),
        (ROOT / "assignments/mine", "could be published"),
    ]:
        with pytest.raises(SystemExit):
            make_variants.main(["quince", "--out", str(out)])
        assert complaint in capsys.readouterr().err


def test_a_recipe_that_no_longer_fits_its_source_says_where(assignments):
    with pytest.raises(Unsuitable, match="expects the words 'not there'"):
        Draft(assignments[FOUR].source).edit("given_01", {"not there": ""})
