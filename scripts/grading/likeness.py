"""Recognise a function that has been copied, whatever its comments, layout and names."""

import ast
import contextlib
import warnings
from collections.abc import Iterable
from typing import NamedTuple

# Honest answers to a short task are bound to be alike, and one formula in common is no evidence.
FEWEST_PARTS, FEWEST_IN_ALL = 25, 50


class Structure(NamedTuple):
    """A function's body, with its own names numbered in the order of their use."""

    parts: int
    tree: str


def is_telling(shared: Iterable[Structure]) -> bool:
    return sum(structure.parts for structure in shared) >= FEWEST_IN_ALL


def functions_in(sources: Iterable[str]) -> dict[Structure, str]:
    """Each function's name, by its bare structure. Of two with one name, the later counts."""
    found: dict[str, Structure] = {}
    for source in sources:
        lines = [line for line in source.splitlines() if not line.lstrip().startswith(("%", "!"))]
        with contextlib.suppress(SyntaxError, ValueError, RecursionError, MemoryError):
            with warnings.catch_warnings(action="ignore"):
                tree = ast.parse("\n".join(lines))
            found |= {f.name: _structure(f) for f in tree.body if isinstance(f, ast.FunctionDef)}
    return {structure: name for name, structure in found.items() if structure.parts >= FEWEST_PARTS}


def _structure(function: ast.FunctionDef) -> Structure:
    nodes = list(ast.walk(function))
    own = {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
    own |= {n.arg for n in nodes if isinstance(n, ast.arg)}
    own |= {n.name for n in nodes if isinstance(n, ast.FunctionDef)}
    body = ast.Module([line for line in function.body if not _does_nothing(line)], [])
    numbers: dict[str, str] = {}
    for node in ast.walk(body):
        for field in ("id", "arg", "name"):
            if (name := getattr(node, field, None)) in own:
                setattr(node, field, numbers.setdefault(name, str(len(numbers))))
    parts = sum(isinstance(node, ast.expr) for node in ast.walk(body))
    return Structure(parts, ast.dump(body))


def _does_nothing(line: ast.stmt) -> bool:
    is_text = isinstance(line, ast.Expr) and isinstance(line.value, ast.Constant)
    return is_text or isinstance(line, ast.Import | ast.ImportFrom | ast.Pass | ast.Raise)
