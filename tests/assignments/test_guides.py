"""Each number in a marking guide is printed by the solution, follows from that, or is given.

test_copies.py shows that the stored outputs, which are read here, are what the solutions print.
"""

import re

import pytest
from nbgrader import utils

from variants.recipes import RECIPES
from variants.solving import NUMBER, reader


def test_no_assignment_is_left_out(assignments):
    assert list(RECIPES) == list(assignments)


@pytest.mark.parametrize("name", RECIPES)
def test_the_guides_quote_the_solutions_numbers(assignments, name):
    source, blank, recipe = assignments[name].source, assignments[name].blank, RECIPES[name]
    written = [cell for cell in source.cells if utils.is_grade(cell) and utils.is_solution(cell)]
    guides = rest = "\n".join(cell.source for cell in written)
    for claim in recipe.quoted(reader(source), recipe.Settings()):
        assert claim in guides
        rest = rest.replace(claim, "")
    # What is left may only repeat the questions, or be a small whole number as in a formula.
    asked = "\n".join(cell.source for cell in blank.cells if cell.cell_type == "markdown")
    given = {*re.findall(NUMBER, asked), *"0123456789"}
    assert set(re.findall(NUMBER, rest)) - given == set()
