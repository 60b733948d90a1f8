"""Let nbval run the code in a notebook's solutions too, each piece where it stands."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from nbformat import NotebookNode
from nbformat.v4 import new_output
from nbval.plugin import IPyNbCell, IPyNbFile

from notebooks import printed
from notebooks.markup import solution_cells


class Solution(IPyNbCell):
    """Markdown holds what the code shows as one text, whether it was printed or returned."""

    def compare_outputs(self, test: list[Any], ref: list[Any], skip_compare: Any = None) -> bool:
        texts = (printed(NotebookNode(outputs=outputs)) for outputs in (test, ref))
        return super().compare_outputs(*([new_output("stream", text=text)] for text in texts))


def with_solutions(file: IPyNbFile, items: list[IPyNbCell]) -> Iterator[IPyNbCell]:
    """The items that nbval collected from a file, and one for each piece of a solution's code."""
    remaining, count = iter(items), 0
    for cell in file.nb.cells:
        if cell.cell_type == "code":
            yield next(remaining)
        for code in solution_cells(cell.source) if cell.cell_type == "markdown" else []:
            code.execution_count = count = count + 1  # nbval passes over a cell that never ran
            options = defaultdict(bool, check=True)
            name = f"Solution {count}"
            yield Solution.from_parent(file, name=name, cell_num=count, cell=code, options=options)
