"""Every place's days on one line, so that one pass of NumPy serves them all."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from testcorr._core import periods
from testcorr._core.checks import Array


class Calendar:
    """The days of a checked table, with ``margin`` blank days before each place."""

    def __init__(self, table: pd.DataFrame, margin: int) -> None:
        self.days = table["days"].to_numpy()
        first = periods.first_rows(table.index)
        steps = np.where(first, margin + np.roll(self.days, 1), periods.steps_between(table.index))
        steps[0] = margin
        #: Where each row's first and last days lie on the line.
        self.starts = np.cumsum(steps)
        self.ends = self.starts + self.days - 1
        #: Where the first day of each row's place lies.
        self.opening = self.starts[first][np.cumsum(first) - 1]
        #: How many days of the line are margins.
        self.blank = margin * int(first.sum())
        #: The row that holds each day, or -1.
        self.rows: NDArray[np.int64] = np.full(self.ends[-1] + 1, -1)
        for day in range(self.days.max()):
            rows = np.flatnonzero(self.days > day)
            self.rows[self.starts[rows] + day] = rows

    def by_day(self, values: Array) -> Array:
        """Each row's value on each of its days. Days with no row are missing."""
        return np.append(values, np.nan)[self.rows]


def weighted_past(values: Array, weights: Array) -> Array:
    """For each day, the sum of ``weights[k]`` times the value ``k`` days before, where known."""
    return np.convolve(np.where(np.isnan(values), 0, values), weights)[: len(values)]
