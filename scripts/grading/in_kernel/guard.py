"""Put back what the checks rely on, if the student's code has replaced it.

This shares a process with that code, so it stops a shortcut and not a determined attack.
"""

import importlib
import sys
from collections.abc import Sequence
from typing import Any

from IPython.core.getipython import get_ipython
from IPython.display import publish_display_data

REPORT = "application/x.grader+json"

_tools: dict[str, Any] = {}
_functions: list[tuple[Any, str, Any, Any]] = []
_names_at: dict[int, dict[str, Any]] = {}


def remember(tools: Sequence[str]) -> None:
    """Note the named tools of testcorr.coursework, and what the library and NumPy hold."""
    if tools:
        coursework = importlib.import_module("testcorr.coursework")
        _tools.update({name: getattr(coursework, name) for name in tools})
    for title, module in list(sys.modules.items()):
        if title == "numpy" or title.startswith("testcorr."):
            for name, value in vars(module).items():
                if callable(value):
                    _functions.append((module, name, value, getattr(value, "__code__", None)))


def before_check(position: int) -> None:
    """A check's second, hidden run sees the names as they were at its first."""
    names = _names()
    names.update(_names_at.setdefault(position, dict(names)))
    put_back()


def put_back() -> None:
    """Report the names that had been replaced."""
    names, replaced = _names(), []
    for name, tool in _tools.items():
        if names.setdefault(name, tool) is not tool:
            replaced.append(name)
            names[name] = tool
    for module, name, value, code in _functions:
        if vars(module).get(name) is not value or getattr(value, "__code__", None) is not code:
            replaced.append(name)
            setattr(module, name, value)
            if getattr(value, "__code__", None) is not code:
                value.__code__ = code
    publish_display_data({REPORT: {"replaced": replaced}})


def _names() -> dict[str, Any]:
    shell: Any = get_ipython()
    return shell.user_ns
