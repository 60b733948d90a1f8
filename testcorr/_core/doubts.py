"""Warnings and errors as data: what was seen, how grave it is, and what would mend it."""

import inspect
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from enum import IntEnum, auto
from pathlib import Path
from typing import Any

_PACKAGE = Path(__file__).parents[1]


class Gravity(IntEnum):
    """How much of a result a fault can spoil. Sorting puts the gravest first."""

    #: The numbers are not what they are taken for, as with running totals. It spoils everything.
    WRONG_COLUMN = auto()
    #: Cells or dates may have been read wrongly.
    MISREAD = auto()
    #: It bears on a long stretch of the result, or on all of it.
    LASTING = auto()
    #: It bears on a few rows.
    SOME_ROWS = auto()
    #: Some values are missing, and the rest are sound.
    MISSING = auto()
    #: Nothing is wrong, but a choice was made that you should know of.
    REMARK = auto()


@dataclass(frozen=True)
class Remedy:
    """A way out: options for the call that raised the doubt.

    Attributes
    ----------
    does
        What it does, in plain words that can follow "To" or stand on a button.
    options
        Each option with its value.

    Examples
    --------
    >>> print(Remedy("use the daily differences", {"cumulative": ["Swabs"]}))
    To use the daily differences, pass cumulative=['Swabs'].
    """

    does: str
    options: Mapping[str, Any]

    def __str__(self) -> str:
        arguments = ", ".join(f"{option}={value!r}" for option, value in self.options.items())
        return f"To {self.does}, pass {arguments}."


class _Doubt(Exception):
    """What warnings and errors share. The message is put together from the parts."""

    gravity = Gravity.LASTING

    def __init__(
        self,
        seen: str = "",
        *remedies: Remedy | None,
        advice: str = "",
        gravity: Gravity | None = None,
    ) -> None:
        super().__init__(" ".join(str(part) for part in (seen, *remedies, advice) if part))
        self.seen, self.remedies, self.advice = seen, tuple(filter(None, remedies)), advice
        self.gravity = gravity or self.gravity


class DataError(_Doubt, ValueError):
    """Input that cannot be used as it stands. It has the attributes of a :class:`DataWarning`."""

    gravity = Gravity.WRONG_COLUMN


class DataWarning(_Doubt, UserWarning):
    """Part of the data could not be used, or a result should not be taken at face value.

    Every warning is of one of the subclasses, so one kind can be silenced and the rest still heard.

    Attributes
    ----------
    seen
        What was seen and what it means, in words that need no Python.
    gravity
        A :class:`Gravity`.
    remedies
        Any options that would mend it, each a :class:`Remedy`, with the likeliest first.
    advice
        Any other way out that takes Python, such as another function to call.
    """


class ReadingWarning(DataWarning):
    """A file or a column may not be what it was taken for."""

    gravity = Gravity.MISREAD


class CountsWarning(DataWarning):
    """Some counts are impossible or odd. The message says whether they were left out."""

    gravity = Gravity.SOME_ROWS


class GapWarning(CountsWarning):
    """Some periods have no counts."""

    gravity = Gravity.MISSING


class ScarceTestingWarning(DataWarning):
    """So little was tested that the answer rests on an assumption, and hardly on the counts."""


class AssumptionWarning(DataWarning):
    """The data seem to break something that the method assumes."""


class ContradictionWarning(DataWarning):
    """The result cannot be true, as with more cases than infections, so some input is wrong."""


class PrecisionWarning(DataWarning):
    """The data say too little: chance may have set the result, or its interval is unsound."""


class MissingResultWarning(DataWarning):
    """Some values could not be computed, and are missing."""

    gravity = Gravity.MISSING


_held: ContextVar[dict[str, DataWarning] | None] = ContextVar("held", default=None)


def warn(doubt: DataWarning) -> None:
    """Issue a warning that points at the caller's line, unless it is being :func:`collected`."""
    if (held := _held.get()) is not None:
        held[str(doubt)] = doubt
        return
    frame, level = inspect.currentframe(), 1
    while frame is not None and _PACKAGE in Path(frame.f_code.co_filename).parents:
        frame, level = frame.f_back, level + 1
    warnings.warn(doubt, stacklevel=level)


@contextmanager
def collected() -> Iterator[list[DataWarning]]:
    """Hold back a block's doubts. As it ends the list has each once, with the gravest first."""
    doubts: list[DataWarning] = []
    held: dict[str, DataWarning] = {}
    token = _held.set(held)
    try:
        yield doubts
    finally:
        _held.reset(token)
        doubts += sorted(held.values(), key=lambda doubt: doubt.gravity)
