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


def collect(file: IPyNbFile) -> Iterator[IPyNbCell]:
    """In place of the file's own `collect`: a test for each cell, and for each solution's code."""
    items = iter(list(IPyNbFile.collect(file)))
    tests = []
    for cell in file.nb.cells:
        if cell.cell_type == "code":
            tests.append((IPyNbCell, cell, next(items).options))
            continue
        for code in solution_cells(cell.source):
            code.execution_count = 1  # nbval compares nothing in a cell that never ran
            tests.append((Solution, code, defaultdict(bool, check=True)))
    for count, (kind, cell, options) in enumerate(test for test in tests if test[1].source):
        name = f"Cell {count}"
        yield kind.from_parent(file, name=name, cell_num=count, cell=cell, options=options)
