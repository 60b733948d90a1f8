"""Turn a page's plain Markdown into MyST, with the book's boxes, as Sphinx reads it."""

import json
import re
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell
from sphinx.application import Sphinx

from notebooks import NEEDS_ORIGINALS, bibliography, code_cells, links, markup, prose
from notebooks.markup import CHECK, HINT, SOLUTION
from notebooks.running import Results, results_of

_BOX_AND_FOLD = re.compile(
    markup.BOX.pattern
    + r"(?:\s*<details[^>]*>\s*<summary>Answer</summary>(?P<answer>(?s:.*?))</details>)?",
    re.M,
)
_GLOSSARY = re.compile(r"(?<=## Glossary\n\n)(?:\*\*[^*\n]+\*\*: (?:.|\n(?=.))+(?:\n\n(?=\*\*))?)+")
_CODE_GOES_HERE = "\0"
_LANGUAGE = {"name": "python", "pygments_lexer": "ipython3"}


def convert(app: Sphinx, name: str, source: list[str]) -> None:
    path = Path(app.env.doc2path(name))
    if path.suffix == ".md":
        source[0] = Converter(path, source[0]).myst(whole_page(source[0]))
        return
    notebook = nbformat.reads(source[0], as_version=4)
    stored = [cell for cell, _ in code_cells(notebook)]
    results = stored if path.name == NEEDS_ORIGINALS.name else results_of(path)
    source[0] = json.dumps(for_the_book(notebook, path, results))


def whole_page(text: str) -> str:
    """What only pages of Markdown have: a bibliography, a glossary, or the text of another file."""
    if (link := markup.LINK.fullmatch(text.strip())) and link["page"]:
        return f"```{{include}} {link['page']}\n```\n"
    if bibliography.MARK in text:
        return text.partition(bibliography.MARK)[0] + "```{bibliography}\n:all:\n```\n"
    return _GLOSSARY.sub(_glossary, text)


def _glossary(match: re.Match[str]) -> str:
    entries = (entry.removeprefix("**").partition("**: ") for entry in match[0].split("\n\n"))
    body = "\n\n".join(f"{term}\n  {' '.join(meaning.split())}" for term, _, meaning in entries)
    return _directive("glossary", "", "sorted:", body)


def for_the_book(notebook: NotebookNode, path: Path, results: Results) -> NotebookNode:
    """The notebook in MyST, with its results, its solutions' code as cells, and no empty cell."""
    converter, remaining, cells = Converter(path, prose(notebook)), iter(results), []
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            first, *rest = converter.myst(cell.source).split(_CODE_GOES_HERE)
            cells.append(new_markdown_cell(first))
            for text in rest:
                cells += [next(remaining), new_markdown_cell(text)]
        elif cell.cell_type == "code" and cell.source.strip():
            cells.append(NotebookNode(next(remaining), metadata=cell.metadata))
    metadata = NotebookNode(notebook.metadata, language_info=_LANGUAGE)
    return NotebookNode(notebook, cells=cells, metadata=metadata)


class Converter:
    """Converts one page, cell by cell. It remembers which exercise a solution belongs to."""

    def __init__(self, path: Path, whole_text: str) -> None:
        self._path = path
        self._places = links.places_in(whole_text)
        self._solved = iter([self._label(each) for each in markup.EXERCISE.finditer(whole_text)])

    def myst(self, text: str) -> str:
        if self._path.suffix == ".ipynb":
            text = markup.in_solutions(text, lambda _: _CODE_GOES_HERE)
        text = markup.LINK.sub(self._link, text)
        text = markup.TO_SOURCE.sub(r"{py:obj}`\g<name>`", text)  # the book has the reference
        text = markup.EQUATION.sub(self._equation, text)
        text = markup.EXERCISE.sub(self._exercise, text)
        text = _BOX_AND_FOLD.sub(_box, text)
        text = markup.FOLD.sub(self._fold, text)
        return re.sub(rf"(?m)^{markup.ANCHOR.pattern}$", r"(\g<label>)=", text)

    def _label(self, match: re.Match[str], kind: str = "exercise") -> str:
        return match["label"] or f"{kind}-{self._path.stem}-{match['number']}".replace(".", "-")

    def _equation(self, match: re.Match[str]) -> str:
        return f"$$\n{match['tex'].strip()}\n$$ ({self._label(match, 'number')})"

    def _exercise(self, match: re.Match[str]) -> str:
        label = f"label: {self._label(match)}"
        return _directive("exercise", match["title"], label, match["body"]) + "\n\n"

    def _fold(self, match: re.Match[str]) -> str:
        title, body = match["title"], match["body"]
        if title == SOLUTION:
            start = _directive("solution-start", next(self._solved, "?"), "class: dropdown", "")
            return f"{start}\n\n{body}\n\n```{{solution-end}}\n```"
        answers = title.startswith(("Answer", "What the slider"))
        kind = "hint " if title == HINT else "" if answers else "note "
        return _directive("admonition", title, f"class: {kind}dropdown", body)

    def _link(self, link: re.Match[str]) -> str:
        text, page, name = link["text"], link["page"], link["place"]
        if not name:
            return link[0]
        if page == links.BIBLIOGRAPHY:
            return f"[{text}](cite:{name})"
        if page == links.REFERENCE and name.startswith("testcorr"):
            return f"[{text}](#{name})"
        place = links.target(link, self._path.parent, self._places)
        if place and place.kind == "equation" and text.endswith(number := f"({place.number})"):
            return f"{text.removesuffix(number)}{{eq}}`{name}`"
        if place and place.kind != "anchor":
            return f"{{ref}}`{text} <{name}>`"
        return f"[{text}](#{name})" if place else link[0]


def _box(match: re.Match[str]) -> str:
    title, body = match["title"], re.sub(r"(?m)^> ?", "", match["body"])
    kind = {CHECK: "check", "In this chapter": "tip"}.get(title, "note")
    if title.startswith(("Predict", "Guess")):
        kind = "important"
    if not match["answer"]:
        return _directive("admonition", title, f"class: {kind}", body)
    answer = _directive("admonition", "Answer", "class: dropdown", match["answer"])
    return _directive("admonition", title, f"class: {kind}", f"{body}\n\n{answer}")


def _directive(name: str, argument: str, option: str, body: str) -> str:
    fence = "`" * (1 + max(map(len, re.findall("`+", f"`` {body}"))))
    return f"{fence}{{{name}}} {argument}\n:{option}\n\n{body.strip()}\n{fence}"
