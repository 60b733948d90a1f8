"""Numbers as the marking guides write them, and drawing one of several settings."""

from collections.abc import Iterable
from typing import Any

import numpy as np

WORDS = ["no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"]


def one_of(rng: np.random.Generator, *options: Any) -> Any:
    return options[rng.integers(len(options))]


def listed(values: Iterable[Any], form: str = "") -> str:
    *most, last = (format(value, form) for value in values)
    return f"{', '.join(most)} and {last}"


def percents(values: Iterable[float], form: str = ".0f") -> str:
    return listed(f"{value:{form}}%" for value in values)


def about(value: float, figures: int = 2) -> str:
    return f"{float(f'{value:.{figures}g}'):,.0f}"
