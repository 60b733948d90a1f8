"""Run a submission, so that a cell that crashes or never ends costs little else.

The notebook first runs as it was handed out, and those outputs are what the student gets back.
Only then do the hidden checks enter the kernel, and of them only a verdict is kept.
"""

import copy
import re
import tempfile
from collections.abc import Mapping
from concurrent.futures import CancelledError
from dataclasses import dataclass, field
from pathlib import Path

from nbformat import NotebookNode
from nbgrader import utils

from grading import kernel
from grading.in_kernel.guard import REPORT
from grading.sandbox import Sandbox
from testcorr import coursework

ATTEMPTS = 4
LONGEST_ADVICE = 2000
NOT_RUN = "NotRun"
DISTURBED = "CheckDisturbed"
GUARD = "__import__('_grader.guard').guard"
# The lines that give a hidden check away. Its inputs are named on purpose.
TELLING = re.compile(r"HIDDEN TESTS|(?:expect\(|require\(|assert |wanted = ).{4,20}")


def run(
    notebook: NotebookNode,
    timeout: int,
    beside: Mapping[str, Path] | None = None,
    *,
    hidden: Mapping[str, str] | None = None,
    sandbox: Sandbox | None = None,
) -> set[str]:
    """Fill in the outputs, and return the names that the checks use and the student replaced.

    ``hidden`` holds each check in full, by its cell's id. After a cell takes the kernel with it,
    the notebook starts again without that cell, and in the end without any that follow.
    """
    code = {n: cell for n, cell in enumerate(notebook.cells) if cell.cell_type == "code"}
    sandbox, tools = sandbox or Sandbox.found(), _tools(notebook)
    skipped: dict[int, str] = {}
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        kept = Path(tempfile.mkdtemp(dir=scratch)).resolve()
        for count in range(1, ATTEMPTS + 2):
            attempt = _Attempt({n: code[n] for n in code if n not in skipped}, hidden or {})
            try:
                with kernel.started(sandbox, timeout, beside or {}, tools, kept) as running:
                    attempt.run(running)
                break
            except kernel.Lost as lost:
                if sandbox.limits.cancelled.is_set():
                    raise CancelledError from None
                skipped[attempt.reached] = lost.args[0]
            if count == ATTEMPTS:
                skipped = {n: NOT_RUN for n in code if n > attempt.reached} | skipped
            if attempt.saw_secrets:  # it could have left them there for the next attempt to print
                kept = Path(tempfile.mkdtemp(dir=scratch)).resolve()
    for position, cell in code.items():
        # nbgrader gives full marks to a check that shows no error, even one that never ran.
        unfinished = kernel.error(skipped.get(position, NOT_RUN), "This cell did not finish.")
        cell.outputs, cell.execution_count = attempt.outputs.get(position, [unfinished]), None
    return attempt.replaced


def is_check(cell: NotebookNode) -> bool:
    return bool(utils.is_grade(cell) and not utils.is_solution(cell))


@dataclass
class _Attempt:
    """One kernel's life. A check has no outputs here until its verdict is final."""

    cells: Mapping[int, NotebookNode]
    hidden: Mapping[str, str]
    outputs: dict[int, list[NotebookNode]] = field(default_factory=dict)
    replaced: set[str] = field(default_factory=set)
    reached: int = 0
    saw_secrets: bool = False

    def run(self, running: kernel.Kernel) -> None:
        waiting: dict[int, list[NotebookNode]] = {}
        for position, cell in self.cells.items():
            self.reached = position
            shown = (
                self._check(running, cell.source) if is_check(cell) else running.run(cell.source)
            )
            has_more = self.hidden.get(cell.id, cell.source) != cell.source and not _errors(shown)
            (waiting if has_more else self.outputs)[position] = shown
        # Copies, since code can update what an earlier cell displayed.
        self.outputs, waiting = copy.deepcopy((self.outputs, waiting))
        self.saw_secrets = True
        for position, shown in waiting.items():
            self.reached, check = position, self.hidden[self.cells[position].id]
            self.outputs[position] = _verdict(shown, self._check(running, check), check)

    def _check(self, running: kernel.Kernel, check: str) -> list[NotebookNode]:
        before = _replaced(running, f"before_check({self.reached})")
        outputs = running.run(check, remembered=False)
        during = _replaced(running, "put_back()")
        self.replaced.update(() if self.saw_secrets else (*(before or ()), *(during or ())))
        if before is None or during != []:
            return [kernel.error(DISTURBED, "The notebook's code interfered with this check.")]
        return outputs


def _replaced(running: kernel.Kernel, call: str) -> list[str] | None:
    """What the guard had to put back, or None if it did not answer."""
    for output in running.run(f"{GUARD}.{call}", remembered=False):
        if report := output.get("data", {}).get(REPORT):
            return [str(name)[:40] for name in report["replaced"]]
    return None


def _verdict(
    shown: list[NotebookNode], outputs: list[NotebookNode], check: str
) -> list[NotebookNode]:
    """What may be kept of a hidden check: its advice, or the number that gives part marks."""
    for failure in _errors(outputs):
        if any(line in f"{failure.ename} {failure.evalue}" for line in TELLING.findall(check)):
            return [kernel.error(DISTURBED, "The error quoted the hidden check, and is left out.")]
        return [kernel.error(failure.ename[:60], failure.evalue[:LONGEST_ADVICE])]
    kept = [output for output in shown if output.output_type != "execute_result"]
    for output in outputs:
        text = output.data.get("text/plain", "") if output.output_type == "execute_result" else ""
        if re.fullmatch(r"\d{1,4}(\.\d{1,20})?", text):
            kept.append(NotebookNode(output, data={"text/plain": text}, metadata={}))
    return kept


def _errors(outputs: list[NotebookNode]) -> list[NotebookNode]:
    return [output for output in outputs if output.output_type == "error"]


def _tools(notebook: NotebookNode) -> list[str]:
    """What the given cells import from testcorr.coursework."""
    given = "\n".join(cell.source for cell in notebook.cells if utils.is_locked(cell))
    imported = " ".join(re.findall(r"from testcorr\.coursework import (\([^)]*|.*)", given))
    return [name for name in coursework.__all__ if re.search(rf"\b{name}\b", imported)]
