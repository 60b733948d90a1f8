"""Checks on numbers that every module shares."""

from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[np.float64]
#: A number, or an array of them when the input holds arrays.
Values: TypeAlias = Any


def floats(name: str, value: ArrayLike) -> Array:
    """The value as an array of floats, which may be missing or infinite."""
    try:
        values = np.asarray(value)
        if values.dtype.kind in "USMmc":
            raise TypeError
        if values.dtype == object:
            # NumPy would read the text "1.234" as a number, though it may mean 1,234.
            if any(isinstance(item, str | bytes) for item in values.flat):
                raise TypeError
            values = np.where(pd.isna(values), np.nan, values)
        return np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        raise ValueError(
            f"{name} = {value!r:.60} is not a number: pass a number or an array of numbers."
        ) from None


def require(name: str, values: ArrayLike, holds: ArrayLike, complaint: str) -> None:
    """Raise an error that quotes the first of the values for which the rule does not hold."""
    if not np.all(holds):
        values, holds = np.broadcast_arrays(values, holds)
        raise ValueError(f"{name} = {values[~holds].flat[0]:.10g} {complaint}")


def non_negative(name: str, value: ArrayLike) -> Array:
    """Finite numbers, zero or above."""
    values = floats(name, value)
    require(name, values, np.isfinite(values), "is missing or infinite: pass a finite number.")
    require(name, values, values >= 0, "is negative: it must be 0 or more.")
    return values


def positive(name: str, value: ArrayLike) -> Array:
    """Finite numbers above zero."""
    values = non_negative(name, value)
    require(name, values, values > 0, "is not allowed: it must be above 0.")
    return values


def share(name: str, value: ArrayLike) -> Array:
    """Numbers from 0 to 1."""
    values = non_negative(name, value)
    largest = values.max(initial=0)
    way_out = (
        f"For {largest:g}%, pass {name}={largest / 100:g}."
        if largest <= 100
        else "If it is a number of people, divide it by the population."
    )
    require(name, largest, largest <= 1, f"is not a share: it must lie from 0 to 1. {way_out}")
    return values


def confidence_level(level: float) -> float:
    """One share strictly between 0 and 1."""
    level = single("level", share("level", level))
    require("level", level, 0 < level < 1, "must lie strictly between 0 and 1, such as 0.95.")
    return level


def single(name: str, values: ArrayLike) -> float:
    """One number, where an array would have no meaning."""
    if np.size(values) != 1:
        raise ValueError(
            f"{name} holds {np.size(values)} values, but one is needed here: loop over them."
        )
    return float(np.asarray(values).item())


def whole(name: str, value: Any, *, at_least: int = 1) -> int:
    """One whole number."""
    number = single(name, non_negative(name, value))
    holds = number.is_integer() and number >= at_least
    require(name, number, holds, f"must be a whole number, {at_least} or more.")
    return int(number)


def one_of(name: str, value: Any, *choices: str) -> None:
    """Refuse an option that does not exist, and list those that do."""
    if value not in choices:
        raise ValueError(
            f"{name} = {value!r} is not known: choose {' or '.join(map(repr, choices))}."
        )


def plain(values: ArrayLike) -> Values:
    """A Python float for a single value, so that it prints cleanly; otherwise the array."""
    array = np.asarray(values, dtype=float)
    return float(array) if array.ndim == 0 else array
