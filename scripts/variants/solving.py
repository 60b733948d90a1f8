"""Run a source's own code in this process, which is far quicker than a kernel for each draw."""

import ast
import io
import re
import warnings
from collections.abc import Callable
from contextlib import redirect_stdout
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from nbformat import NotebookNode, v4
from nbgrader import utils

from notebooks import printed

NUMBER = r"\d[\d,]*\d(?:\.\d+)?|\d(?:\.\d+)?"

Names = dict[str, Any]
#: From a cell's label and how its lines start, to the numbers that it prints: a row for each line.
Reader = Callable[..., Any]


def solve(notebook: NotebookNode) -> Names:
    """Run everything but the checks, store what it prints, and return the names that it made."""
    names: Names = {"__name__": "solution"}
    plt.switch_backend("agg")
    with plt.rc_context():
        for cell in notebook.cells:
            if cell.cell_type == "code":
                text = "" if utils.is_grade(cell) else run(cell.source, names)
                cell.outputs = [v4.new_output("stream", name="stdout", text=text)] * bool(text)
                cell.execution_count = None
    plt.close("all")
    return names


def marks(
    notebook: NotebookNode, names: Names, solutions: NotebookNode | None = None
) -> tuple[float, float]:
    """What the notebook's functions earn, or else those in ``solutions``, and the most possible."""
    names, earned, possible = dict(names), 0.0, 0.0
    for cell in (solutions or notebook).cells:
        if "_code_" in cell.id:
            run(cell.source, names)
    for cell in notebook.cells:
        if cell.cell_type == "code" and utils.is_grade(cell):
            possible += cell.metadata.nbgrader.points
            try:
                run(cell.source, names)
            except Exception:  # as in grading, any error costs the task's marks
                continue
            earned += cell.metadata.nbgrader.points
    return earned, possible


def run(code: str, names: Names) -> str:
    """What a cell prints, followed as in Jupyter by the value of its last line."""
    lines = ast.parse(code).body
    last = lines.pop() if lines and isinstance(lines[-1], ast.Expr) else None
    with redirect_stdout(io.StringIO()) as shown, warnings.catch_warnings(action="ignore"):
        exec(compile(ast.Module(lines, []), "<cell>", "exec"), names)
        if isinstance(last, ast.Expr):
            value = eval(compile(ast.Expression(last.value), "<cell>", "eval"), names)
            print("" if value is None else repr(value), end="")
    return shown.getvalue()


def reader(notebook: NotebookNode) -> Reader:
    def numbers(label: str, start: str = "[a-zA-Z]") -> Any:
        [cell] = [cell for cell in notebook.cells if cell.id.endswith(label)]
        lines = [line for line in printed(cell).splitlines() if re.match(start, line)]
        return np.array([[float(n.replace(",", "")) for n in re.findall(NUMBER, x)] for x in lines])

    return numbers
