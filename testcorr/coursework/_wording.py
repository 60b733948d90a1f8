"""Numbers and arguments, written out for a student to read."""

import inspect
from typing import Any

import numpy as np
import pandas as pd

from testcorr._core.checks import Array

_MOST_VALUES = 60


def written(values: Array, most: int = 8) -> str:
    if values.ndim == 0:
        return f"{values:.6g}" if values.dtype.kind == "f" else str(values)
    shown = [written(np.asarray(value), most) for value in values[:most]]
    return f"[{', '.join(shown)}{', ...' if len(values) > most else ''}]"


def as_input(value: Any) -> str:
    """An argument on one line, in enough detail for the student to try it."""
    if isinstance(value, pd.DataFrame | pd.Series):
        dated = isinstance(value.index, pd.DatetimeIndex) and len(value)
        dates = f" from {value.index[0]:%Y-%m-%d} to {value.index[-1]:%Y-%m-%d}" if dated else ""
        if isinstance(value, pd.Series):
            return f"Series({as_input(value.to_numpy())}{dates})"
        columns = (f"{name!r}: {as_input(column.to_numpy())}" for name, column in value.items())
        return f"DataFrame({{{', '.join(columns)}}}{dates})"
    if isinstance(value, np.ndarray):
        return written(value, _MOST_VALUES)
    if isinstance(value, np.random.Generator):
        return "rng"
    if inspect.isfunction(value):
        try:
            named = value.__name__ != "<lambda>"  # a lambda's source is its whole line
            return " ".join(inspect.getsource(value).split()) if named else "a lambda"
        except OSError:
            return value.__name__
    return " ".join(repr(value.item() if isinstance(value, np.generic) else value).split())
