"""The base of every result, and the plainest of them."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd


class Result:
    """Equality for a dataclass that holds arrays or tables, whose own ``==`` is not true or false.

    Declare a subclass with ``@dataclass(frozen=True, eq=False)``, or this is overwritten.
    """

    def __eq__(self, other: object) -> bool:
        return type(self) is type(other) and all(
            _same(value, vars(other)[name]) for name, value in vars(self).items()
        )

    def __hash__(self) -> int:
        values = vars(self).values()
        return hash(tuple(v for v in values if not (isinstance(v, float) and np.isnan(v))))


@dataclass(frozen=True, eq=False, repr=False)
class Estimate(Result):
    """A value, and the ends of its interval. One that cannot be computed is NaN.

    Attributes
    ----------
    estimate, lower, upper
        A share is given as one, so that 0.01 is 1%.
    """

    estimate: float
    lower: float
    upper: float

    def __repr__(self) -> str:
        return f"Estimate({self.estimate:.3g}, from {self.lower:.3g} to {self.upper:.3g})"


def _same(one: Any, other: Any) -> bool:
    """A value that is missing in both counts as the same."""
    if isinstance(one, pd.DataFrame | pd.Series):
        return one.equals(other)
    if isinstance(one, float | np.ndarray) and isinstance(other, float | np.ndarray):
        return np.array_equal(one, other, equal_nan=True)
    return bool(np.array_equal(one, other))
