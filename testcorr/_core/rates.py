"""Rates that may be numbers or SymPy expressions."""

import sys
from typing import Any, TypeAlias

#: A number or a SymPy expression.
Rate: TypeAlias = Any


def is_symbolic(value: Rate) -> bool:
    """Whether this is a SymPy expression. Nobody has one unless SymPy is loaded already."""
    return "sympy" in sys.modules and isinstance(value, sys.modules["sympy"].Expr)


def is_zero(value: Rate) -> bool:
    """Whether a rate is known to be zero."""
    return bool(value.is_zero) if is_symbolic(value) else value == 0
