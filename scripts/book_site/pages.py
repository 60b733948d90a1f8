"""Adjustments to the pages themselves."""

import re
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment


def tie_punctuation_to_formulas(app: Sphinx, tree: nodes.document, page: str) -> None:
    """Keep whatever touches a formula on its line. Browsers would break on either side of it."""
    for formula in list(tree.findall(nodes.math)):
        siblings = formula.parent
        place = siblings.index(formula)
        before = _take(siblings, place - 1, r"\S+\Z") if place else ""
        after = _take(siblings, place + 1, r"\A\S+")
        if before or after:
            tied = nodes.inline(classes=["tied"])
            siblings[place] = tied
            tied.extend([nodes.Text(before), formula, nodes.Text(after)])


def _take(siblings: nodes.Element, place: int, pattern: str) -> str:
    """Cut the pattern out of the text at this place, if there is text, and return it."""
    text = siblings[place] if place < len(siblings) else None
    if not isinstance(text, nodes.Text) or not (match := re.search(pattern, text)):
        return ""
    siblings[place] = nodes.Text(re.sub(pattern, "", text))
    return match[0]


def list_citations(app: Sphinx, page: str, template: str, context: dict[str, Any], _: Any) -> None:
    """Docutils gives a bibliography's entries a retired role, so its list seems to have none."""
    if "body" in context:
        context["body"] = context["body"].replace('role="doc-biblioentry"', 'role="listitem"')


def rewrite_all(app: Sphinx, environment: BuildEnvironment) -> list[str]:
    """Write every page again, since each shows the titles, numbers or citations of others."""
    return sorted(environment.found_docs)
