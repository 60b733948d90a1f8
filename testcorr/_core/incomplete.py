"""A last period whose counts are not all in. The reader and the methods both look."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from testcorr._core import periods
from testcorr._core.checks import Array
from testcorr._core.doubts import CountsWarning, warn
from testcorr._core.rhythm import ENOUGH, Rows

_OUTSTANDING_DAYS = 3
_HISTORY = 12
_FASTEST_RISE = 1.2
#: The share of the expected tests below which a period is short.
_SHORT, _SHORT_IF_STEADY, _SHORT_IF_WILD = 0.6, 0.9, 0.35


class IncompleteWarning(CountsWarning):
    """The last period has far fewer tests than the earlier ones foretell."""


def last_rows(table: pd.DataFrame) -> Rows:
    """The rows that end a place's series with far fewer tests than the earlier ones foretell.

    That is at most one period, or three days. The table is sorted, and has the column ``days``.
    A true collapse of testing looks the same, and in a series that swings, a period that lacks
    less than two fifths of its tests passes.
    """
    return np.isfinite(_expected_where_short(table))


def warn_if_incomplete(table: pd.DataFrame) -> None:
    """Name the rows of :func:`last_rows`."""
    expected = _expected_where_short(table)
    if (rows := np.isfinite(expected)).any():
        warn(
            IncompleteWarning(
                f"The last {periods.name_of(table['days'][rows])} looks incomplete: "
                f"{periods.name_rows(table.index[rows])} had far fewer tests than expected "
                f"({table['tests'][rows].iloc[0]:,.0f} against {expected[rows][0]:,.0f}). If so, "
                "its positives are too few as well, and so is any estimate made from them.",
                advice="Remove such dates with counts.drop_dates, or state the days that they "
                "cover in a column named days.",
            )
        )


def _expected_where_short(table: pd.DataFrame) -> Array:
    days, tests = table["days"].to_numpy(), table["tests"].to_numpy(dtype=float)
    found = np.full(len(table), np.nan)
    known = np.flatnonzero(np.isfinite(tests))
    place = np.cumsum(periods.first_rows(table.index).astype(np.int64))
    # Places are set far apart on one axis, so that no look back reaches from one to the next.
    clock = (periods.day_numbers(table.index) + 10_000_000 * place)[known]
    place, days, tests = place[known], days[known], tests[known]

    rows = np.flatnonzero(np.diff(place, append=-1) != 0)
    # A period that is stated to be of another length has nothing like it to be held against.
    rows = rows[np.abs(np.log(days[rows] / days[rows - 1])) < 0.3]
    for _ in range(_OUTSTANDING_DAYS):
        before = _earlier(rows, clock, place, days, tests / days) * days[rows, None]
        expected = _foretold(before)[:, 0]
        short = _is_short(tests[rows], expected, before, days[rows])
        found[known[rows[short]]] = expected[short]
        rows = rows[short & (days[rows] == 1)] - 1
    return found


def _earlier(
    rows: NDArray[np.intp],
    clock: NDArray[np.int64],
    place: NDArray[np.int64],
    days: NDArray[np.int64],
    daily_tests: Array,
) -> Array:
    """Tests a day in the like periods before each row, latest first: for a day, its weekday."""
    back = np.arange(1, _HISTORY + 1)
    others = rows[:, None] - back
    same_place = (others >= 0) & (place[others.clip(0)] == place[rows, None])
    previous = np.where(same_place, daily_tests[others.clip(0)], np.nan)
    wanted = clock[rows, None] - 7 * back
    at = np.searchsorted(clock, wanted)
    weekdays = np.where(clock[at] == wanted, daily_tests[at], np.nan)
    # With no week to compare, a day may be a quiet Sunday.
    weekdays[:, 0] = np.where(
        np.isnan(weekdays[:, :2]).all(axis=1), previous[:, :3].min(axis=1) / 2, weekdays[:, 0]
    )
    previous[np.isnan(previous[:, 1])] = np.nan  # Two periods alone may be a change of policy.
    return np.where(days[rows, None] == 1, weekdays, previous)


def _foretold(before: Array) -> Array:
    """What each period, with the two before it, leads us to expect of the next.

    A trend goes on only if both steps show it, and a lone rise is taken for a spike.
    """
    last, second, third = before[:, :-2], before[:, 1:-1], before[:, 2:]
    with np.errstate(divide="ignore", invalid="ignore"):
        step, earlier_step = last / second, second / third
        falling = last * np.fmin(1, np.fmax(step, earlier_step))
        rising = second * np.fmax(1, earlier_step).clip(max=_FASTEST_RISE) ** 2
    return np.fmin(falling, rising)


def _is_short(tests: Array, expected: Array, before: Array, days: NDArray[np.int64]) -> Rows:
    """Judge the shortfall by how well the same rule foretold the earlier periods."""
    with np.errstate(divide="ignore", invalid="ignore"):
        surprises = np.abs(np.log(before[:, :-3] / _foretold(before)[:, 1:]))
    worst = np.exp(-np.fmax.reduce(surprises, axis=1))
    steady = np.isfinite(surprises).sum(axis=1) >= 5
    share = np.where(steady, worst**3, 0).clip(_SHORT, _SHORT_IF_STEADY)
    # From month to month, testing that has leapt before may well leap again.
    share[(days > 7) & (worst < _SHORT)] = _SHORT_IF_WILD
    beyond_chance = (expected - tests) ** 2 > 9 * (expected + tests)
    return (tests < share * expected) & (expected >= ENOUGH) & beyond_chance
