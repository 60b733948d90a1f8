"""Private variants of the assignments: draw the settings, rewrite, solve, and quote the results.

- ``recipes``: for each assignment, what can vary, and which numbers its marking guides quote.
- ``draft``: editing a source.
- ``solving``: running it, and reading what it prints.
- ``renumbering``: the numbers in its visible checks.
"""

import hashlib

import numpy as np
from nbformat import NotebookNode

from variants import renumbering, solving
from variants.draft import Draft, Unsuitable
from variants.recipes import RECIPES

__all__ = ["Unsuitable", "vary"]

DRAWS = 60


def vary(name: str, public: NotebookNode, word: str) -> tuple[NotebookNode, float, float]:
    """The variant, the automatic marks that the public solutions earn in it, and the most."""
    if name not in RECIPES:
        raise Unsuitable("it has no recipe in scripts/variants/recipes.")
    recipe = RECIPES[name]
    rng = np.random.default_rng(list(hashlib.sha256(f"{word}\n{name}".encode()).digest()))
    quoted = recipe.quoted(solving.reader(public), recipe.Settings())
    for _ in range(DRAWS):
        settings, draft = recipe.draw(rng), Draft(public)
        recipe.rewrite(draft, settings)
        names = solving.solve(draft.notebook)
        try:
            instead = recipe.quoted(solving.reader(draft.notebook), settings)
        except Unsuitable:  # what the guides say in words is not true of these data
            continue
        draft.requote(dict(zip(quoted, instead, strict=True)))
        renumbering.renumber(draft, names, recipe.SLIPS)
        earned, possible = solving.marks(draft.notebook, names)
        if earned < possible:
            raise Unsuitable(f"its own solutions earn only {earned:g} of {possible:g}.")
        pasted, _ = solving.marks(draft.notebook, names, solutions=public)
        if 2 * pasted < possible:
            return draft.notebook, pasted, possible
    raise Unsuitable(f"none of {DRAWS} draws suited its marking guides. Try another word.")
