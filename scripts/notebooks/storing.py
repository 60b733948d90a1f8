"""The results that a notebook carries, so that it can be read before it is run."""

import copy
import re

from nbformat import NotebookNode

from notebooks import printed
from notebooks.markup import in_solutions
from notebooks.pictures import Picture, slider_still, small
from notebooks.running import Results

WIDGET = "application/vnd.jupyter.widget-view+json"
_RUN_TO_SEE = "<em>This part needs Python: choose Run, then Run All Cells.</em>"


def with_results(notebook: NotebookNode, results: Results, *, sharp: bool = False) -> NotebookNode:
    """A copy with the results in place. With `sharp`, pictures keep all their pixels."""
    notebook, remaining, count = copy.deepcopy(notebook), iter(copy.deepcopy(results)), 0
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = in_solutions(cell.source, lambda _: _snippet(next(remaining)))
        elif cell.cell_type == "code" and cell.source.strip():
            before = [output.get("data", {}).get("image/png") for output in cell.outputs]
            cell.outputs = next(remaining).outputs
            cell.execution_count = count = count + 1
            for output in cell.outputs:
                if "execution_count" in output:
                    output.execution_count = count
                if "traceback" in output:  # it holds the paths of the machine that ran it
                    output.traceback = [f"{output.ename}: {output.evalue}"]
                if "data" in output:
                    _trim(output, [png for png in before if png], sharp)
    return notebook


def _snippet(cell: NotebookNode) -> str:
    if any("image/png" in output.get("data", {}) for output in cell.outputs):
        raise SystemExit(f"A solution may print text and tables, but this draws:\n{cell.source}")
    text = printed(cell)
    return f"```python\n{cell.source}\n```" + (
        f"\n\nOutput:\n\n```text\n{text}\n```" if text else ""
    )


def _trim(output: NotebookNode, before: list[str], sharp: bool) -> None:
    """Keep the text, and the one richer form that needs neither a kernel nor a script."""
    data, html = output.data, output.data.get("text/html", "")
    kept = {kind: data[kind] for kind in ("text/plain", "text/latex") if kind in data}
    metadata: dict[str, object] = {}
    if WIDGET in data or "<script" in html:
        metadata["needs_running"] = True  # for the notice in our JupyterLab
    if "image/png" in data:
        if "tc-panel" in html:
            picture = slider_still(data["image/png"], html)
        else:
            width = output.metadata.get("image/png", {}).get("width")
            picture = Picture.decode(data["image/png"], width)
        kept["image/png"] = small(picture, before, sharp=sharp)
        metadata["image/png"] = {"width": picture.width}
    elif metadata:
        kept["text/html"] = _RUN_TO_SEE
    elif html:
        kept["text/html"] = re.sub(r"<style scoped>.*?</style>\n", "", html, flags=re.S)
    output.update(data=kept, metadata=metadata)
