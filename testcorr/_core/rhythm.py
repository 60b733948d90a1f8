"""Counts that do not come at the pace of their rows. The reader and the methods both look."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from testcorr._core import periods
from testcorr._core.checks import Array
from testcorr._core.periods import WEEKDAYS as WEEKDAYS
from testcorr._core.periods import name_rows

Rows = NDArray[np.bool_]

#: Below this many tests or positives in a period, chance alone makes the patterns we look for.
ENOUGH = 20


class Timeline:
    """A sorted index, for comparing each row with others of the same place."""

    def __init__(self, index: pd.Index) -> None:
        self.index = index
        self.first = periods.first_rows(index)
        self.last = np.append(self.first[1:], True)
        # Places are set far apart on one axis, so that no offset reaches from one to the next.
        self._days = periods.day_numbers(index) + 10_000_000 * np.cumsum(self.first)
        self.steps = np.where(self.first, 0, np.diff(self._days, prepend=0))
        self._rows_at: dict[int, NDArray[np.intp]] = {}
        self.period = periods.usual_length(index)
        #: Whether each row comes after a missing period. Months differ by a few days.
        self.after_gap = self.steps > (self.period if self.period < 28 else 1.3 * self.period)
        #: Whether each row comes more or less than a period after the last.
        self.uneven = self.after_gap | (~self.first & (self.steps < 0.9 * self.period))

    def at(self, values: Array, days: int) -> Array:
        """Each row's value so many days later (or earlier), missing if there is no such row."""
        if days not in self._rows_at:
            self._rows_at[days] = self.around(np.arange(len(values)), [days])[:, 0]
        return np.append(values, np.nan)[self._rows_at[days]]

    def around(self, rows: NDArray[np.intp], days: ArrayLike) -> NDArray[np.intp]:
        """For each of these rows, the rows so many days away, and -1 where there is none."""
        wanted = self._days[rows, None] + np.asarray(days)
        found = np.minimum(np.searchsorted(self._days, wanted), len(self._days) - 1)
        return np.where(self._days[found] == wanted, found, -1)

    def name(self, rows: Rows) -> str:
        """The dates of the rows, for a message."""
        return name_rows(self.index[rows])


def once_a_week(index: pd.Index, values: Array) -> tuple[Rows, Rows]:
    """The days of a daily table that hold a whole week's count, and the empty days between."""
    heaps, empty = np.zeros((2, len(values) + 1), dtype=bool)  # the extra row stands for "none"
    size = np.append(np.abs(np.nan_to_num(values, posinf=0)), 0)
    rows = np.flatnonzero(values > ENOUGH * np.roll(size, 1)[:-1])
    if len(rows) > 1:
        time = Timeline(index)
        before = time.around(rows, range(-5, 0))
        alone = ENOUGH * size[before].sum(axis=1) < size[rows]
        rows = rows[alone & ((before[:, -1] >= 0) | time.first[rows])]
        heaps[rows] = True
        beside = (size * heaps)[time.around(rows, [-7, 7])].sum(axis=1)
        heaps[rows] = (beside > 0) & (beside + size[rows] >= ENOUGH)
        heaps[rows] |= heaps[time.around(rows, [-8, -6, 6, 8])].any(axis=1)  # moved by a holiday
        # In a long run of sparse counts, chance alone sets two of them a week apart.
        place = np.cumsum(time.first)
        often = (np.bincount(place, heaps[:-1]) > 2) | (np.bincount(place) <= 21)
        heaps[:-1] &= often[place]
        rows = np.flatnonzero(heaps)
        between = time.around(rows, range(-6, 7))
        empty[between[ENOUGH * size[between] < size[rows, None]]] = True
    return heaps[:-1], empty[:-1] & ~heaps[:-1]


def weekly_among_days(table: pd.DataFrame) -> tuple[Rows, str, str]:
    """The rows of a daily table in which a count comes weekly, what to say, and on which day."""
    counts = {role: table[role].to_numpy() for role in ("positives", "tests")}
    found = {role: once_a_week(table.index, values) for role, values in counts.items()}
    if not any(heaps.any() for heaps, _ in found.values()):
        found = {}
    if (counts["tests"] == counts["positives"]).any():
        heaps, empty = once_a_week(table.index, counts["tests"] - counts["positives"])
        if "tests" not in found or (empty & (counts["positives"] > 0)).any():
            found = {"negatives": (heaps, empty)} if heaps.any() else found
    roles = [role for role, (heaps, _) in found.items() if heaps.any()]
    if not roles:
        return np.zeros(len(table), dtype=bool), "", ""
    dates = table.index[found[roles[0]][0]]
    weekday = WEEKDAYS[np.bincount(periods.dates_of(dates).day_of_week).argmax()]
    seen = (
        f"The {' and '.join(roles)} come weekly although the rows are days: once a week, on "
        f"{name_rows(dates, 3)}, with nothing between. Only sums over weeks mean anything."
    )
    return np.logical_or.reduce([rows for pair in found.values() for rows in pair]), seen, weekday


def zeros_before(table: pd.DataFrame, heaps: Rows) -> Rows:
    """The rows without positives that run up to one of the heaps, which may hold their cases."""
    zero = (table["positives"] == 0).to_numpy()
    if not (heaps[1:] & zero[:-1]).any():
        return np.zeros(len(zero), dtype=bool)
    first = periods.first_rows(table.index)
    following = pd.Series(np.where(zero & ~heaps, np.nan, heaps)).groupby(np.cumsum(first))
    return zero & (following.bfill(limit=6) == 1).to_numpy()


def longer_rows(
    table: pd.DataFrame, period_end: bool | None = None
) -> tuple[NDArray[np.int64], Rows]:
    """Each row's days where daily rows give way to weekly or monthly ones, or follow them.

    The second result marks the rows whose date ends its period. Rows that are a week apart but no
    larger than the days beside them are days with gaps between, and keep the length 1.
    """
    steps = periods.steps_between(table.index)
    days, ends = np.ones(len(steps), dtype=np.int64), np.zeros(len(steps), dtype=bool)
    if not (steps == 1).any():
        return days, ends
    size = sizes(table).to_numpy()
    to_next = np.append(steps[1:], 0)
    edges = np.flatnonzero(np.diff(to_next >= 7, prepend=False)).reshape(-1, 2)
    for first, last in edges[edges[:, 1] - edges[:, 0] >= 2]:
        apart = int(np.median(to_next[first:last]))
        period = 31 if 28 <= apart <= 31 else 7
        before = _daily_level(size, steps, first - 1, -1) if steps[first] else np.nan
        after = _daily_level(size, to_next, last + 1, 1) if to_next[last] else np.nan
        # Halfway, in logarithms, between the size of a day and that of the longer period.
        low, high = np.sqrt(period) * before, np.sqrt(period) * after
        larger = size[first + 1] > low or size[last - 1] > high
        if not larger or (apart != 7 and period == 7):
            continue
        starts_long, ends_long = not size[first] <= low, not size[last] <= high
        rows = np.arange(first + (not starts_long), last + ends_long)
        if period_end is not None:
            ends[rows] = period_end
        elif np.isfinite(before):  # the days that have no row must belong to a neighbour
            ends[rows] = not starts_long or steps[first] > 1
        else:
            ends[rows] = ends_long and to_next[last] == 1
        room = np.where(ends[rows], steps[rows], to_next[rows])
        usual = 7 if period == 7 else periods.dates_of(table.index[rows]).days_in_month
        days[rows] = np.where((room > 0) & (room <= period), room, usual)
    return days, ends


def _daily_level(size: Array, steps: NDArray[np.int64], row: int, direction: int) -> float:
    """The mean of a week of daily rows that starts at this one, if there is such a week."""
    rows = row + direction * np.arange(7)
    if rows.min() < 0 or rows.max() >= len(size) or not np.isin(steps[rows[:-1]], (1, 2, 3)).all():
        return np.nan
    known = size[rows][np.isfinite(size[rows])]
    return float(known.mean()) if known.sum() >= ENOUGH else np.nan


def sizes(table: pd.DataFrame) -> pd.Series:
    """The column that best shows how much a row holds: the tests, or else the largest count."""
    if "tests" in table:
        return table["tests"]
    return table[table.drop(columns="days", errors="ignore").sum().idxmax()]


def all_positive(table: pd.DataFrame) -> Rows:
    """The rows in which every one of many tests is positive."""
    return ((table["positives"] == table["tests"]) & (table["tests"] >= ENOUGH)).to_numpy()


def say_all_positive(index: pd.Index) -> str:
    """What to say of such rows."""
    return (
        f"Every test is positive on {name_rows(index)}, as when negative results are not "
        "reported. The count of tests is then too low."
    )
