"""The book's notebooks: where they are, and what they print. docs/writing.md describes their form.

bibliography  the works cited, in plain Markdown
markup        the patterns of that form
tidying       what a refresh writes for the author: numbers, folds and cells to work in
links         what a link leads to
running       running the code, that of solutions included, and keeping the results
kernels       starting the kernels for that
storing       which of those results a notebook carries
pictures      making its pictures small
checking      holding what a solution prints against what is stored
"""

from collections.abc import Iterator
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from notebooks.markup import solution_cells

ROOT = Path(__file__).resolve().parents[2]
NOTEBOOKS = sorted((ROOT / "chapters").glob("*.ipynb"))
# It needs the agencies' original files, so the build shows its stored figures instead.
NEEDS_ORIGINALS = ROOT / "chapters/daily_files.ipynb"
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


def read(path: Path) -> NotebookNode:
    return nbformat.read(path, as_version=4)


def prose(notebook: NotebookNode) -> str:
    """All the Markdown of a notebook."""
    return "\n\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")


def code_cells(notebook: NotebookNode) -> Iterator[tuple[NotebookNode, bool]]:
    """All the code in order, as cells, and whether each stands in a solution's Markdown."""
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            yield from ((code, True) for code in solution_cells(cell.source))
        elif cell.cell_type == "code" and cell.source.strip():
            yield cell, False


def printed(cell: NotebookNode) -> str:
    """The text that a code cell shows."""
    texts = (
        output.get("text") or output.get("evalue") or output.get("data", {}).get("text/plain", "")
        for output in cell.outputs
    )
    return "\n".join(text.rstrip("\n") for text in texts)
