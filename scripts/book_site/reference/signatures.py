"""Defaults as a person would type them: 2/3 and Parameters(), not 0.6666666666666666."""

import contextlib
import dataclasses
import inspect
from collections.abc import Mapping
from enum import Enum
from fractions import Fraction
from typing import Any

from sphinx.application import Sphinx

from book_site.reference import library

LONGEST = 60  # characters
UNTYPEABLE = "..."


class _Verbatim(str):
    __repr__ = str.__str__


def rewrite(app: Sphinx, kind: str, name: str, value: Any, *_: Any) -> tuple[str, None] | None:
    if inspect.isclass(value) and issubclass(value, Exception | Enum):
        return "", None  # users catch these or pick from them, and call neither
    if kind not in ("function", "method", "class"):
        return None
    fields = dataclasses.fields(value) if dataclasses.is_dataclass(value) else ()
    made = {f.name: f.default_factory() for f in fields if callable(f.default_factory)}
    parameters = []
    for parameter in inspect.signature(value).parameters.values():
        default = made.get(parameter.name, parameter.default)
        if default is not parameter.empty:
            default = _Verbatim(typed(default))
        if parameter.name != "self":
            parameters.append(parameter.replace(annotation=parameter.empty, default=default))
    return str(inspect.Signature(parameters)), None


def typed(value: Any, *, by_name: bool = True) -> str:
    """Python that gives the value: a public constant's name, unless it is a plain number."""
    if by_name and not isinstance(value, int | float | None):
        for entry in library.entries():
            if entry.value is value:
                return entry.names[0].rpartition(".")[2]
    if isinstance(value, float):
        return _number(float(value))
    if isinstance(value, Enum):
        return f"{type(value).__name__}.{value.name}"
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        with contextlib.suppress(TypeError):  # it has no defaults of its own
            if value == type(value)():
                return f"{type(value).__name__}()"
    if inspect.isroutine(value):
        return value.__name__ if value.__name__.isidentifier() else UNTYPEABLE
    text = repr(dict(value) if isinstance(value, Mapping) else value)
    return text if len(text) <= LONGEST and not text.startswith("<") else UNTYPEABLE


def _number(value: float) -> str:
    if float(f"{value:.6g}") == value or value != value:
        return repr(value)
    fraction = Fraction(value).limit_denominator(400)
    return str(fraction) if float(fraction) == value else f"{value:.6g}"
