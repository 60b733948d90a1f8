"""Stop a cell that runs out of time, and stop its endless function much sooner the next time.

The function is not simply disabled, since it may well end on other inputs.
"""

import os
import signal
import sys
import threading
import time
import traceback
from pathlib import Path
from types import FrameType
from typing import Any

TICK = 0.2
SECOND_CHANCE = 1 / 20  # of the time for a cell
IGNORED_FOR = 5  # seconds, after which an interrupted cell takes the kernel with it
OUT_OF_TIME_STATUS = 124


class Clock(threading.Thread):
    """``endless`` is a file of the functions' names, which outlasts a restart of the kernel."""

    def __init__(self, shell: Any, timeout: float, endless: Path) -> None:
        super().__init__(daemon=True)
        self.shell, self.timeout, self.endless = shell, timeout, endless
        self.known = set(endless.read_text("utf-8").split()) if endless.exists() else set()
        self.folder = str(Path.cwd())
        self.began: float | None = None
        shell.events.register("pre_run_cell", lambda _: setattr(self, "began", time.monotonic()))
        shell.events.register("post_run_cell", lambda _: setattr(self, "began", None))

    def run(self) -> None:
        since: dict[FrameType, float] = {}
        while True:
            time.sleep(TICK)
            cell, now = self.began, time.monotonic()
            since = {call: since.get(call, now) for call in self._calls()}
            ages = [(call.f_code.co_qualname, now - first) for call, first in since.items()]
            if cell is not None and now - cell > self.timeout:
                # The innermost call that lasted: those inside it returned, and are innocent.
                self.known.update([name for name, age in ages if age > self.timeout / 2][:1])
                self.endless.write_text("\n".join(self.known), "utf-8")
                self._interrupt(cell)
            elif cell is not None and any(
                name in self.known and age > max(1, SECOND_CHANCE * self.timeout)
                for name, age in ages
            ):
                self._interrupt(cell)

    def _calls(self) -> list[FrameType]:
        """The running calls of the student's functions, from the innermost outwards."""
        innermost = sys._current_frames()[threading.main_thread().ident or 0]
        return [
            frame
            for frame, _ in traceback.walk_stack(innermost)
            if frame.f_globals is self.shell.user_ns
            or frame.f_code.co_filename.startswith(self.folder)
            # Every task's check has the one name, and a name in brackets is nobody's function.
            if not frame.f_code.co_qualname.startswith(("<", "check"))
        ]

    def _interrupt(self, cell: float) -> None:
        if sys.platform == "win32":
            signal.raise_signal(signal.SIGINT)
        else:
            signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)
        for _ in range(round(IGNORED_FOR / TICK)):
            time.sleep(TICK)
            if self.began != cell:
                return
        os._exit(OUT_OF_TIME_STATUS)
