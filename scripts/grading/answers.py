"""A page of the class's written answers, question by question, under the marking guide."""

import itertools
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from html import escape

from nbformat import NotebookNode
from nbgrader import utils

from grading import markup
from grading.marking import Result, column
from grading.restoring import Assignment, cells_of, is_given, is_written

HOW = (
    "<p>Enter marks and comments in <code>marks.csv</code>, whose rows are in this order. The "
    "outputs come from running each notebook here.</p>"
)


def page(results: Sequence[tuple[str, Result]], assignments: Mapping[str, Assignment]) -> str:
    """``results`` pairs each result with the heading to show above its answers."""
    contents, parts = [], []
    for name, assignment in assignments.items():
        by_edition = defaultdict(list)
        for heading, result in results:
            if result.notebook and result.assignment == name:
                by_edition[assignment.edition_of(cells_of(result.notebook))].append(
                    (heading, result)
                )
        for edition, handed_in in by_edition.items():
            title = name + ", in an earlier edition" * (edition is not assignment)
            guides = [cell for cell in edition.source.cells if is_written(cell)]
            links = [f'<a href="#{_anchor(title, g)}">{escape(column(g))}</a>' for g in guides]
            contents.append(f"<li>{escape(title)}: {', '.join(links)}</li>")
            parts += [f"<h2>{escape(title)}</h2>", *_questions(edition, title, handed_in)]
    return markup.document("Written answers", [HOW, "<ul>", *contents, "</ul>", *parts])


def answer(notebook: NotebookNode, name: str) -> str:
    """A student's words for one question, with the outputs that they refer to."""
    cells = notebook.cells
    here = next(n for n, cell in enumerate(cells) if is_written(cell) and column(cell) == name)
    # What was run since the last task or answer; a student's cells go with the one they follow.
    start = max((n + 1 for n in range(here) if utils.is_grade(cells[n])), default=0)
    before = itertools.dropwhile(lambda cell: not is_given(cell), cells[start:here])
    after = itertools.takewhile(lambda cell: not is_given(cell), cells[here + 1 :])
    code = [cell for cell in (*before, *after) if cell.cell_type == "code"]
    own = [cell for cell in code if not is_given(cell)]
    parts = [
        markup.markdown(cells[here].source, cells[here].get("attachments")),
        *map(markup.outputs, own),
        _folded("The code", "".join(markup.preformatted(cell.source) for cell in own)),
        _folded(
            "What the given cells showed", "".join(map(markup.outputs, filter(is_given, code)))
        ),
    ]
    return f'<div class="answer">{"".join(parts)}</div>'


def _questions(
    assignment: Assignment, section: str, results: Sequence[tuple[str, Result]]
) -> Iterator[str]:
    cells = assignment.source.cells
    for position, guide in enumerate(cells):
        if is_written(guide):
            name, question = column(guide), cells[assignment.question(position)]
            title = f"{escape(name)}, out of {guide.metadata.nbgrader.points:g}"
            yield f'<h3 id="{_anchor(section, guide)}">{title}</h3>'
            if not any(result.written.get(name) for _, result in results):
                yield '<p class="aside">Nobody answered this.</p>'
                continue
            yield f'<div class="question">{markup.markdown(question.source)}</div>'
            advice = re.sub(r".*(BEGIN|END) SOLUTION.*", "", guide.source)
            yield f'<div class="guide">{markup.markdown(advice)}</div>'
            for heading, result in results:
                if result.notebook and result.written.get(name):
                    yield f"<h4>{escape(heading)}</h4>\n{answer(result.notebook, name)}"
            if silent := [heading for heading, result in results if not result.written.get(name)]:
                yield f'<p class="aside">No answer from: {escape("; ".join(silent))}.</p>'


def _folded(title: str, html: str) -> str:
    return f"<details><summary>{title}</summary>{html}</details>" if html else ""


def _anchor(assignment: str, guide: NotebookNode) -> str:
    return re.sub(r"\W", "_", f"{assignment}_{column(guide)}")
