"""One student's kernel: started in its sandbox, held to its limits, and thrown away."""

import json
import logging
import os
import re
import subprocess
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from nbclient import NotebookClient
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode, v4

from grading import workspace
from grading.in_kernel.clock import IGNORED_FOR, OUT_OF_TIME_STATUS
from grading.limits import watch
from grading.sandbox import Sandbox
from testcorr.coursework import CALLED_AS

MOST_OUTPUTS = 50
LONGEST_TEXT = 10_000
OUT_OF_TIME = "CellTimeoutError"
STOPPED_KERNEL = "StoppedKernel"
# The notes in the table of marks say what went wrong, so the kernel's own log would be noise.
SILENT = logging.Logger(__name__, logging.CRITICAL)


class Lost(Exception):
    """A cell took the kernel with it. The argument says how."""


class Kernel(NotebookClient):
    """Runs one piece of code after another, and keeps only so much of the output."""

    passed: list[str]

    def run(self, code: str, *, remembered: bool = True) -> list[NotebookNode]:
        """The outputs, which later code can still update. Code not ``remembered`` is not in In."""
        self.nb.cells.append(cell := v4.new_code_cell(code))
        manager: Any = self.km
        try:
            self.execute_cell(cell, len(self.nb.cells) - 1, store_history=remembered)
        except CellTimeoutError:
            raise Lost(OUT_OF_TIME) from None
        except DeadKernelError:
            timed_out = manager.provisioner.process.poll() == OUT_OF_TIME_STATUS
            how = OUT_OF_TIME if timed_out else STOPPED_KERNEL
            raise Lost(self.passed[0] if self.passed else how) from None
        for output in cell.outputs:
            if output.output_type == "error":
                output.update(_without_traceback(output))
        return cell.outputs

    def output(self, outs: list[Any], msg: Any, display_id: Any, cell_index: int) -> Any:
        if msg["msg_type"] != "error" and len(outs) >= MOST_OUTPUTS:
            return None
        if msg["msg_type"] == "stream":
            msg["content"]["text"] = msg["content"]["text"][:LONGEST_TEXT]
        return super().output(outs, msg, display_id, cell_index)


@contextmanager
def started(
    sandbox: Sandbox, timeout: int, beside: Mapping[str, Path], tools: Sequence[str], kept: Path
) -> Iterator[Kernel]:
    """``tools`` are the names to guard, and ``kept`` a folder for what outlasts a restart."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        private = Path(scratch).resolve()
        python, variables = workspace.make(private, beside, sandbox.variables())
        settings = {
            "limits": sandbox.resource_limits(),
            "timeout": timeout,
            "tools": list(tools),
            "endless": str(kept / "endless"),
        }
        kernel = Kernel(
            v4.new_notebook(),
            log=SILENT,
            allow_errors=True,
            on_cell_executed=_show_any_error,
            # The kernel's own clock comes first, but a loop in compiled code can stop that.
            timeout=timeout + 2 * IGNORED_FOR,
            startup_timeout=600,
            record_timing=False,
            store_widget_state=False,
            shutdown_kernel="immediate",
        )
        manager: Any = kernel.create_kernel_manager()
        manager.connection_file = str(private / "kernel.json")
        if os.name != "nt":  # sockets in a folder need no network, and cannot clash as ports can
            manager.transport, manager.ip = "ipc", str(private / ".kernel")
        manager.kernel_spec.env = {}
        manager.kernel_spec.argv = [
            *sandbox.command(private, [kept]),
            *(python, "-P", "-m", "_grader", json.dumps(settings), "-f", "{connection_file}"),
        ]
        quiet = dict.fromkeys(["stdout", "stderr"], subprocess.DEVNULL)
        with (
            kernel.setup_kernel(cwd=private / "work", env=variables, **quiet),
            watch(manager.provisioner.pid, sandbox.limits) as kernel.passed,
        ):
            yield kernel


def error(name: str, text: str) -> NotebookNode:
    return v4.new_output("error", ename=name, evalue=text, traceback=[f"{name}: {text}"])


def _show_any_error(cell: NotebookNode, execute_reply: Any, **_: Any) -> None:
    """A cell can fail without showing it, and one that shows no error would earn its marks."""
    reply = execute_reply["content"]
    if reply["status"] != "ok" and not any(o.output_type == "error" for o in cell.outputs):
        cell.outputs.append(error(reply.get("ename", "Error"), reply.get("evalue", "")))


def _without_traceback(failure: NotebookNode) -> NotebookNode:
    """A traceback would quote the checks, so keep only its note of the inputs."""
    if failure.ename == "KeyboardInterrupt":
        return error(OUT_OF_TIME, "This cell was stopped, since it did not finish in time.")
    plain = re.sub(r"\x1b\[[\d;]*m", "", "\n".join(failure.traceback))
    calls = re.findall(rf"^{CALLED_AS} .*", plain, re.MULTILINE)
    text = (
        failure.evalue if CALLED_AS in failure.evalue else "\n".join([failure.evalue, *calls[-1:]])
    )
    return error(failure.ename, text[:LONGEST_TEXT])
