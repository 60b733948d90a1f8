"""Compare a student's answer with the wanted one, and say what is probably wrong."""

import copy
import functools
import io
import sys
import threading
import traceback
import warnings
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager, redirect_stderr
from dataclasses import dataclass
from types import CodeType, FrameType
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from testcorr.coursework._wording import as_input, written

#: The modules that would do a task for the student.
METHODS = (
    "anchoring",
    "cdr",
    "countries",
    "deaths",
    "final_size",
    "flows",
    "growth",
    "reading",
    "report",
    "serology",
    "sir",
    "ssi",
    "uncertainty",
    "waves",
    "worldwide",
)
#: How the line that names a failed check's inputs begins.
CALLED_AS = "It was called as"


class CheckFailed(AssertionError):
    """An answer did not pass a check."""

    def _render_traceback_(self) -> list[str]:
        # Jupyter shows this in place of a traceback, which would bury the advice.
        return [f"Not yet. {self}"]


@dataclass(frozen=True)
class _Call:
    """A call of a student's function, and the code that was running when it was made."""

    function: Callable[..., Any]
    arguments: tuple[Any, ...]
    callers: list[CodeType]

    def __str__(self) -> str:
        name = getattr(self.function, "__name__", "function")
        return f"{CALLED_AS} {name}({', '.join(map(as_input, self.arguments))})."


_last_call: _Call | None = None


def own_work(
    function: Callable[..., Any], *, allow: Collection[str] = (), unchanged: bool = False
) -> Callable[..., Any]:
    """Wrap a student's function, so that it fails if it hands its work to the library.

    What counts is the code that runs during the call, so neither the name that the library was
    imported under nor a mention in a comment matters. ``allow`` names modules that may be used.
    The function gets copies of its arguments, and its warnings are dropped, since nbgrader gives
    no marks to a cell that warns. An error in it, or the next :func:`expect` to fail in the same
    check, names the arguments. With ``unchanged``, it also fails if it alters an array or a table
    that it was given, as later cells would then get the altered one.

    Examples
    --------
    >>> own_work(lambda positives: 2 * positives)(21)
    42
    """
    name = getattr(function, "__name__", "Your function")

    @functools.wraps(function)
    def watched(*arguments: Any) -> Any:
        global _last_call
        callers = [frame.f_code for frame, _ in traceback.walk_stack(sys._getframe())]
        _last_call = call = _Call(function, arguments, callers)
        # A copy of a random generator would give every call the same numbers.
        copies = [a if isinstance(a, np.random.Generator) else copy.deepcopy(a) for a in arguments]
        with _library_calls(set(METHODS) - set(allow)) as calls, _quietly():
            try:
                result, failure = function(*copies), None
            except Exception as error:
                result, failure = None, error
        if calls:
            raise CheckFailed(
                f"{name} hands its work to testcorr.{calls[0]}, which earns no marks. Write the "
                "steps yourself, and compare with the library in a cell of its own."
            )
        if isinstance(failure, NotImplementedError):
            raise CheckFailed(f"{name}, or a function that it calls, has not been written.")
        if failure is not None:
            failure.add_note(str(call))
            raise failure
        if result is None:
            raise CheckFailed(
                f"{name} gives nothing back. Is its return statement missing?\n{call}"
            )
        if unchanged and any(map(_has_changed, arguments, copies)):
            raise CheckFailed(
                f"{name} alters what it is given, which later cells still need. Work on a copy, "
                "or write x = x - 1 in place of x -= 1."
            )
        return result

    return watched


def expect(
    what: str,
    answer: Any,
    wanted: ArrayLike,
    mistakes: Mapping[str, ArrayLike] | None = None,
    *,
    tolerance: float = 1e-3,
    margin: float = 1e-12,
    form: type | pd.Index | None = None,
) -> None:
    """Fail unless an answer is close to the wanted one, and say what is probably wrong.

    Parameters
    ----------
    what
        The quantity, in words that can begin a sentence.
    answer, wanted
        Numbers, or sequences of them in any container.
    mistakes
        Advice, with the answer that calls for it.
    tolerance, margin
        An answer may be off by ``tolerance`` times the wanted value, plus ``margin``.
    form
        What later code relies on: ``float`` for one number, ``tuple`` for any flat sequence,
        ``np.ndarray`` for a flat array, or the index that a Series must have.

    Examples
    --------
    >>> expect("The factor", 0.5, 2, {"That is K.": 0.5})
    Traceback (most recent call last):
    testcorr.coursework.checks.CheckFailed: The factor should be 2, but yours is 0.5. That is K.
    """
    # A call made by an earlier check has nothing to do with this one.
    check = sys._getframe(1).f_code
    call = _last_call if _last_call and any(c is check for c in _last_call.callers) else None

    def failed(problem: str) -> CheckFailed:
        return CheckFailed(f"{problem}\n{call}" if call else problem)

    try:
        given = np.squeeze(np.array(answer, dtype=float))
    except (TypeError, ValueError):
        raise failed(f"{what} should be in numbers, but yours is {answer!r:.80}.") from None

    def matches(values: ArrayLike) -> bool:
        target = np.squeeze(np.array(values, dtype=float))
        return given.shape == target.shape and np.allclose(given, target, tolerance, margin)

    if not matches(wanted):
        advice = [text for text, values in (mistakes or {}).items() if matches(values)]
        right = np.squeeze(np.array(wanted, dtype=float))
        problem = f"{what} should be {written(right)}, but yours is {written(given)}."
        if given.shape != right.shape:
            problem += f" Its shape should be {right.shape}, not {given.shape}."
        raise failed(" ".join([problem, *advice[:1]]))
    if form is not None and (instead := _wrong_form(answer, form)):
        raise failed(f"The numbers are right, but later cells need them as {instead}.")


def require(condition: Any, advice: str) -> None:
    """Fail with this advice unless the condition holds."""
    if not condition:
        raise CheckFailed(advice)


@contextmanager
def _library_calls(modules: Collection[str]) -> Iterator[list[str]]:
    """Collect the names of those of the library's modules whose code runs."""
    calls: list[str] = []
    prefixes = tuple(f"testcorr.{module}" for module in modules)

    def notice(frame: FrameType, event: str, _: Any) -> None:
        if event == "call" and not calls:
            name = frame.f_globals.get("__name__") or ""
            if name.startswith(prefixes) and name.split(".")[1] in modules:
                calls.append(name.split(".")[1])

    before = sys.getprofile(), threading.getprofile()
    sys.setprofile(notice)
    threading.setprofile(notice)
    try:
        yield calls
    finally:
        sys.setprofile(before[0])
        threading.setprofile(before[1])


@contextmanager
def _quietly() -> Iterator[None]:
    with warnings.catch_warnings(), redirect_stderr(io.StringIO()):
        warnings.simplefilter("ignore")
        yield


def _has_changed(given: Any, now: Any) -> bool:
    """A column that was added to a table does no harm."""
    if isinstance(given, pd.DataFrame):
        return not given.equals(now.reindex(columns=given.columns))
    return isinstance(given, np.ndarray | pd.Series) and not np.array_equal(given, now)


def _wrong_form(answer: Any, form: type | pd.Index) -> str:
    """What to return instead, if later code would trip over an answer whose numbers are right."""
    if isinstance(form, pd.Index):
        fits = isinstance(answer, pd.Series | pd.DataFrame) and answer.index.equals(form)
        return "" if fits else "a Series with the table's own dates as its index"
    if form is float:
        return "" if np.ndim(answer) == 0 and not isinstance(answer, str) else "a plain number"
    is_flat = np.ndim(answer) == 1
    if form is np.ndarray:
        return (
            ""
            if is_flat and isinstance(answer, form)
            else "a flat NumPy array (np.ravel makes one)"
        )
    return "" if is_flat else "plain numbers, one after another"
