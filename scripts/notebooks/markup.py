"""The plain Markdown in which the book is written, which any viewer of notebooks can show."""

import re
from collections.abc import Callable

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_output

_ANCHOR = r'(?:<a id="(?P<label>[\w-]+)"></a>\s*)?'
ANCHOR = re.compile(r'<a id="(?P<label>[\w-]+)"></a>')
HEADING = re.compile(r"^#+ (?P<title>.+)$", re.M)
LINK = re.compile(
    r"(?<!!)\[(?P<text>[^][]*)\]\((?P<page>[\w./-]+\.(?:md|ipynb))?(?:#(?P<place>[^\s()]+))?\)"
)
TO_SOURCE = re.compile(r"\[`(?P<name>[\w.]+)`\]\(\.\./(?P<file>testcorr/[\w/]+\.py)\)")
BOX = re.compile(r"^> \*\*(?P<title>[^*\n]+)\*\* *(?P<body>(?:\n>.*)+)", re.M)
FOLD = re.compile(
    r"^<details[^>]*>\s*<summary>(?P<title>[^\n]*?)</summary>\s*(?P<body>.*?)\s*</details>",
    re.M | re.S,
)
EQUATION = re.compile(
    rf"^{_ANCHOR}\$\$(?P<tex>(?:(?!\$\$).)*?)\s*\\tag\{{(?P<number>[^}}]*)\}}\s*\$\$", re.M | re.S
)
# An exercise runs from its heading to its hint.
EXERCISE = re.compile(
    rf"^{_ANCHOR}### Exercise ?(?P<number>[\d.?]*): (?P<title>[^\n]+)"
    r"(?P<body>.*?)(?=^<details|^<a id=\S+\s+#|^##+ |\Z)",
    re.M | re.S,
)
SNIPPET = re.compile(
    r"^```python\n(?P<code>.*?)\n```$(?:\s*(?:Output:\s*)?^```text\n(?P<printed>.*?)\n```$)?",
    re.M | re.S,
)
_MARGIN = 'style="margin: 0 0 1.2em 2em"'
CHECK, HINT, SOLUTION = "One-minute check", "Hint", "Solution"


def fold(title: str, body: str) -> str:
    """A fold, with the blank lines without which its Markdown would be taken for HTML."""
    # With no margin, Jupyter shows the next paragraph as if it were the closed fold's answer.
    return f"<details {_MARGIN}>\n<summary>{title}</summary>\n\n{body}\n\n</details>"


def in_solutions(text: str, change: Callable[[re.Match[str]], str]) -> str:
    """The text, with each piece of a solution's code and what it prints replaced."""

    def changed(match: re.Match[str]) -> str:
        solves = match["title"] == SOLUTION
        return fold(SOLUTION, SNIPPET.sub(change, match["body"])) if solves else match[0]

    return FOLD.sub(changed, text)


def solution_cells(text: str) -> list[NotebookNode]:
    """The code in the text's solutions, as cells that hold what it is said to print."""
    bodies = [match["body"] for match in FOLD.finditer(text) if match["title"] == SOLUTION]
    cells = []
    for snippet in (snippet for body in bodies for snippet in SNIPPET.finditer(body)):
        outputs = [new_output("stream", text=snippet["printed"])] if snippet["printed"] else []
        cells.append(new_code_cell(snippet["code"], outputs=outputs))
    return cells
