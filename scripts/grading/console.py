"""Printing for the teachers' commands."""

import io
import math
import os
import sys
from collections import Counter
from collections.abc import Iterable


def print_any_name() -> None:
    """Where output is not UTF-8, as in a Windows pipe, Łukasz must not stop the program."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")


def command(target: str, script: str = "") -> str:
    """How to run another of our commands, in the way that this one was run."""
    return f"make {target}" if "MAKELEVEL" in os.environ else f"scripts/{script or target}.py"


def time_left(seconds: float) -> str:
    if seconds >= 90:
        return f"[about {seconds / 60:.0f} min left]"
    return f"[about {math.ceil(seconds / 5) * 5} s left]" if seconds else ""


def told_apart(students: Iterable[tuple[str, str]]) -> dict[tuple[str, str], str]:
    """What to call each (name, id): namesakes get their ids."""
    everyone = set(students)
    counts = Counter(name.casefold() for name, _ in everyone)
    return {
        (name, id_): f"{name} ({id_})" if id_ and counts[name.casefold()] > 1 else name
        for name, id_ in everyone
    }
