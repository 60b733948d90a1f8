"""Bring the numbers in the visible checks into line with a variant's solutions.

The hidden checks are left alone. They reach their answers by another route, and so test the
solutions in turn.
"""

import ast
import contextlib
import json
import sys
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from variants.draft import HIDDEN, Draft, Unsuitable
from variants.solving import Names, run

#: By task: some words of a piece of advice, and the edit of the solution that earns that advice.
Slips = Mapping[int, Mapping[str, tuple[str, str]]]


def renumber(draft: Draft, names: Names, slips: Slips) -> None:
    """Where the right answer has changed, only the advice that has a slip can be kept."""
    for label, check in draft.cells.items():
        if label.startswith("task_"):
            task = int(label.removeprefix("task_"))
            solution = draft.cells[f"code_{task}"].source
            visible = check.source.partition(HIDDEN)[0]
            wrong = {}
            for advice, (old, new) in slips.get(task, {}).items():
                if old not in solution or advice not in visible:
                    raise Unsuitable(f"the slip {advice!r} does not fit task {task}.")
                wrong[advice] = _answers(visible, solution.replace(old, new), names)
            changes = _changes(visible, _answers(visible, solution, names), wrong)
            check.source = _with(check.source, dict(changes))


def _answers(check: str, solution: str, names: Names) -> dict[int, Any]:
    """What each call of `expect` is given as the student's answer, by its line."""
    answers = {}

    def note(what: str, answer: Any, *_: Any, **__: Any) -> None:
        answers[sys._getframe(1).f_lineno] = np.array(answer, dtype=float)

    with contextlib.suppress(AssertionError):
        run(
            f"{check}\ncheck()",
            _after(solution, names | {"expect": note, "require": lambda *_: None}),
        )
    return answers


def _after(code: str, names: Names) -> Names:
    run(code, names)
    return names


def _changes(
    check: str, right: Mapping[int, Any], wrong: Mapping[str, Mapping[int, Any]]
) -> Iterator[tuple[ast.expr, str]]:
    nodes = sorted(
        (n for n in ast.walk(ast.parse(check)) if isinstance(n, ast.Call | ast.Dict)),
        key=lambda node: node.lineno,
    )
    tables = [node for node in nodes if isinstance(node, ast.Dict)]
    for call in nodes:
        if not (isinstance(call, ast.Call) and getattr(call.func, "id", "") == "expect"):
            continue
        was, now = _value(call.args[2]), right[call.lineno]
        # A margin marks an answer that is random, and a name one that the check works out itself.
        if was is None or any(option.arg == "margin" for option in call.keywords):
            continue
        if changed := not _is_close(was, now):
            yield call.args[2], _written(now)
        if len(call.args) > 3:
            table = [each for each in tables if each.lineno < call.lineno and _is_advice(each)][-1]
            lines = []
            for key, value in zip(table.keys, table.values, strict=True):
                advice = ast.literal_eval(key or "")
                found = [got[call.lineno] for words, got in wrong.items() if words in advice]
                for number in found[:1] or [_value(value)] * (not changed):
                    if not _is_close(number, now):
                        lines.append(f"        {json.dumps(advice)}: {_written(number)},\n")
            yield table, "{\n" + "".join(lines) + "    }" if lines else "{}"


def _is_advice(table: ast.Dict) -> bool:
    return all(isinstance(key, ast.Constant) and " " in str(key.value) for key in table.keys)


def _value(node: ast.expr) -> Any:
    is_number = not any(isinstance(part, ast.Name) for part in ast.walk(node))
    return np.array(eval(ast.unparse(node)), dtype=float) if is_number else None


def _is_close(one: Any, other: Any) -> bool:
    return np.shape(one) == np.shape(other) and np.allclose(one, other, rtol=3e-4, atol=1e-12)


def _written(values: Any) -> str:
    if np.ndim(values):
        return f"[{', '.join(map(_written, values))}]"
    return f"{values:.0f}" if abs(values) >= 1e5 else f"{values:.5g}"


def _with(code: str, changes: Mapping[ast.expr, str]) -> str:
    lines = code.encode().splitlines(keepends=True)  # a node's columns count bytes
    for node in sorted(changes, key=lambda node: -node.lineno):
        first, last = node.lineno - 1, (node.end_lineno or node.lineno) - 1
        before, after = lines[first][: node.col_offset], lines[last][node.end_col_offset :]
        lines[first : last + 1] = [before + changes[node].encode() + after]
    return b"".join(lines).decode()
