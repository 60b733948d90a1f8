"""Kernels that start at once, as forks of a process that has done the slow imports.

Importing pandas, SciPy and matplotlib would otherwise take a third of each chapter's time.
"""

import gc
import multiprocessing
import os
import signal
import sys
import threading
from pathlib import Path
from typing import Any

from jupyter_client import AsyncKernelManager
from jupyter_client.connect import KernelConnectionInfo
from jupyter_client.provisioning import LocalProvisioner

from notebooks import ROOT

# Never the library itself, which each kernel must find from its own folder, as a reader's would.
SLOW_IMPORTS = [
    *("ipykernel.kernelapp", "ipykernel.debugger", "ipywidgets", "nbclient", "pandas", "sympy"),
    *("matplotlib.pyplot", "matplotlib.backends.backend_agg", "matplotlib.backends.backend_svg"),
    *("scipy.integrate", "scipy.interpolate", "scipy.optimize", "scipy.signal", "scipy.stats"),
]


def manager(private: Path) -> AsyncKernelManager:
    """A manager for one kernel, whose sockets lie in the private folder, where none can clash."""
    if os.name == "nt":  # Windows has neither such sockets nor forks
        return AsyncKernelManager()
    kernels = AsyncKernelManager(transport="ipc", ip=str(private / "kernel"))
    kernels.provisioner = _Forking(kernel_spec=kernels.kernel_spec, parent=kernels)
    return kernels


class _Forking(LocalProvisioner):
    """Forks where Jupyter would run a command."""

    _fork: Any = None

    @property
    def has_process(self) -> bool:
        return self._fork is not None

    async def launch_kernel(self, cmd: list[str], **options: Any) -> KernelConnectionInfo:
        os.environ.setdefault("PYDEVD_DISABLE_FILE_VALIDATION", "1")  # a warning at each start
        forks = multiprocessing.get_context("forkserver")
        forks.set_forkserver_preload(SLOW_IMPORTS)
        arguments = cmd[cmd.index("-f") + 1], options["cwd"]
        self._fork = forks.Process(target=_serve, args=arguments)
        self._fork.start()
        return self.connection_info

    async def poll(self) -> int | None:
        return self._fork.exitcode if self._fork else 0

    async def wait(self) -> int | None:
        self._fork.join()
        status, self._fork = self._fork.exitcode, None
        return status

    async def send_signal(self, signum: int) -> None:
        if await self.poll() is None:
            os.kill(self._fork.pid, signum)

    async def kill(self, restart: bool = False) -> None:
        await self.send_signal(signal.SIGKILL)

    terminate = kill


def _serve(connection_file: str, folder: str) -> None:
    from ipykernel.kernelapp import IPKernelApp

    gc.freeze()  # or each collection would copy the memory that the forks share
    if sys.dont_write_bytecode:  # as in many containers: each would compile the library anew
        sys.dont_write_bytecode, sys.pycache_prefix = False, str(ROOT / "_build/.bytecode")
    threading.Thread(target=_end_with_the_build, daemon=True).start()
    os.chdir(folder)
    options = ["-f", connection_file, "--HistoryManager.enabled=False"]
    IPKernelApp.launch_instance(options, parent_handle=os.getppid())


def _end_with_the_build() -> None:
    """Jupyter watches only a kernel's parent, which here lives as long as any kernel does."""
    if build := multiprocessing.parent_process():
        build.join()
        os._exit(1)
