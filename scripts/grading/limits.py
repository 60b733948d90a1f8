"""How much memory and how many processes one notebook may have, and a watch on them."""

import contextlib
import os
import threading
from collections.abc import Iterator
from dataclasses import dataclass, field

import psutil

OUT_OF_MEMORY = "MemoryError"
TOO_MANY_PROCESSES = "TooManyProcesses"
GIGABYTE = 2**30
LARGEST_FILE = GIGABYTE // 2
TICK = 0.2


@dataclass(frozen=True)
class Limits:
    """``memory`` is in gigabytes.

    Setting ``cancelled`` ends every notebook that runs under these limits.
    """

    memory: float = 2
    processes: int = 32
    cancelled: threading.Event = field(default_factory=threading.Event, compare=False, repr=False)

    def for_each_process(self) -> dict[str, int]:
        """Where the system enforces these, Python gets an error, and the kernel lives."""
        most = round(self.memory * GIGABYTE)
        return {"RLIMIT_DATA": most, "RLIMIT_FSIZE": LARGEST_FILE, "RLIMIT_CORE": 0}

    def side_by_side(self) -> int:
        """How many notebooks this computer has the cores and the memory for."""
        usable = getattr(os, "sched_getaffinity", lambda _: range(os.cpu_count() or 1))(0)
        room = psutil.virtual_memory().available / GIGABYTE / self.memory
        return max(1, min(len(usable), int(room)))


@contextlib.contextmanager
def watch(pid: int, limits: Limits) -> Iterator[list[str]]:
    """Kill a process and its offspring if together they pass a limit, and list which."""
    kernel, done = psutil.Process(pid), threading.Event()
    passed: list[str] = []

    def look() -> None:
        while not done.wait(TICK):
            family = _family(kernel)
            if len(family) > limits.processes:
                passed.append(TOO_MANY_PROCESSES)
            elif _holds_more(family, limits.memory * GIGABYTE):
                passed.append(OUT_OF_MEMORY)
            if passed or limits.cancelled.is_set():
                _kill(family)

    (watcher := threading.Thread(target=look, daemon=True)).start()
    try:
        yield passed
    finally:
        done.set()
        watcher.join()


def _family(kernel: psutil.Process) -> list[psutil.Process]:
    try:
        return [kernel, *kernel.children(recursive=True)]
    except psutil.Error:
        return []


def _holds_more(family: list[psutil.Process], most: float) -> bool:
    """Forked processes share memory, but finding each one's share is slow, so that comes second."""
    return all(sum(_bytes(p, shared) for p in family) > most for shared in (False, True))


def _bytes(process: psutil.Process, shared: bool) -> int:
    try:
        with contextlib.suppress(psutil.AccessDenied, AttributeError):
            if shared:
                return process.memory_full_info().pss
        return process.memory_info().rss
    except psutil.Error:
        return 0


def _kill(family: list[psutil.Process]) -> None:
    for process in family:
        with contextlib.suppress(psutil.Error):
            process.kill()
