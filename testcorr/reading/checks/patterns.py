"""Shapes in a series of counts that come from reporting, and not from an epidemic."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from testcorr._core.checks import Array
from testcorr._core.rhythm import ENOUGH, Rows, Timeline

_EXPONENT = 0.55  # the power to which positives follow tests, in chapter 2


def zeros(time: Timeline, positives: Array, tests: Array) -> tuple[Rows, Rows, Rows]:
    """Heaps that follow zeros, the zeros before them, and zeros that no heap makes up for."""
    heaps, unreported, dark = np.zeros((3, len(tests) + 1), dtype=bool)
    for values in (tests, positives):
        zero = values == 0
        starts = np.flatnonzero(zero & (time.first | ~np.roll(zero, 1)))
        ends = np.flatnonzero(zero & (time.last | ~np.roll(zero, -1)))
        length, padded = ends - starts + 1, np.append(values, np.nan)
        heap = np.where(time.last[ends], -1, ends + 1)
        before = np.where(time.first[starts], -1, starts - 1)
        after = np.where(np.append(time.last, True)[heap], -1, heap + 1)
        # A day is ordinary if it neither is a zero nor follows one.
        plain = np.append(np.where(zero | np.roll(zero, 1) & ~time.first, np.nan, values), np.nan)
        ordinary = np.fmin(plain[before], plain[after])
        is_heap = (ordinary >= ENOUGH / 2) & (padded[heap] > np.maximum(1.5, length / 2) * ordinary)
        # Chance could give a small count one zero before a high day, though hardly two.
        is_heap &= (length > 1) | (ordinary >= ENOUGH)
        is_heap |= (
            np.isnan(ordinary)
            & (np.minimum(padded[before], padded[heap]) >= 2 * ENOUGH)
            & (length < 6)
        )
        heaps[heap[is_heap]] = True
        run = np.cumsum(np.isin(np.arange(len(values)), starts)) - 1
        unreported[:-1] |= zero & np.append(is_heap, False)[run]
    if len(starts) and len(tests) >= 7:
        tested = np.add.reduceat(np.where(zero, np.nan_to_num(tests), 0), starts) / length
        usual = np.fmin(*(np.append(tests, np.nan)[side] for side in (before, heap)))
        level = np.fmin(np.fmin(padded[before], padded[heap]), ordinary)
        # With no tests either, a day or two is a closed laboratory.
        false = (level >= ENOUGH) & ((tested > usual / 2) | ((length > 2) & (before >= 0)))
        dark[:-1] = zero & (false & ~heaps[heap])[run]
    return heaps[:-1], unreported[:-1], dark[:-1]


def spikes(time: Timeline, values: Array) -> Array:
    """How many times its neighbours a row is, where it towers over them, and missing elsewhere."""
    lower = np.fmin(np.roll(values, 1), np.roll(values, -1))
    rows = np.flatnonzero((values >= 5 * ENOUGH) & (values > 3 * lower) & ~time.first)
    if time.period == 1:
        others = time.around(rows, [*range(-7, 0), *range(1, 8)])
    else:  # with no later period, a leap may be the epidemic's own
        rows = rows[~time.last[rows]]
        others = np.minimum(rows[:, None] + [-2, -1, 1, 2], len(values) - 1)
        others[time.first[rows - 1], 0], others[time.last[rows + 1], 3] = -1, -1
    around = pd.DataFrame(np.append(values, np.nan)[others])
    usual = around.median(axis=1).to_numpy()
    # The highest neighbour is passed over, as a backlog may take two days to clear.
    high = np.sort(around.fillna(0).to_numpy(), axis=1)[:, -2 if time.period == 1 else -1]
    found = (values[rows] > 5 * usual) & (values[rows] > 3 * high) & (usual > 0)
    found &= around.count(axis=1).to_numpy() >= (6 if time.period == 1 else 3)
    times = np.full(len(values), np.nan)
    times[rows[found]] = values[rows[found]] / usual[found]
    return times


def far_off(time: Timeline) -> Rows:
    """A first or last row that lies many periods from a run with hardly another gap."""
    place, far = np.cumsum(time.first), time.steps > max(28, 4 * time.period)
    rows = np.bincount(place)
    steady = (rows >= 8) & (np.bincount(place, time.after_gap) <= np.maximum(2, rows / 50))
    return steady[place] & ((time.last & far) | (time.first & np.roll(far, -1)))


def repeated_week(time: Timeline, positives: Array) -> Iterator[str]:
    """The same count stands on seven days in a row, week after week."""
    changes = np.flatnonzero((positives != np.roll(positives, 1)) & (positives >= ENOUGH))
    weeks = changes[:-1][np.diff(changes) == 7]
    weeks = weeks[positives[weeks] == positives[weeks + 6]]
    if time.period == 1 and len(weeks) >= 3:
        yield (
            f"The positives keep one value for seven days at a time, from "
            f"{time.name(np.isin(np.arange(len(positives)), weeks))}. If that is the week's total, "
            "it is counted seven times: keep one row of each week."
        )


def step_in_tests(time: Timeline, positives: Array, tests: Array) -> Iterator[str]:
    """Tests move from one steady level to another, and positives do not follow as they should."""
    week = range(0, 7, time.period)

    def weekly(values: Array) -> tuple[Array, Array]:
        """The week from each row, and the log of that over the week before."""
        total = sum(time.at(values, day) for day in week) + np.zeros(len(values))
        total[~(total >= ENOUGH)] = np.nan
        return total, np.log(total / time.at(total, -7))

    jump = weekly(tests)[1]
    size, sign = np.abs(jump), np.sign(jump)
    if not (size > np.log(1.3)).any():
        return
    before, after = time.at(jump, -7), time.at(jump, 7)
    wobble = np.fmax(np.abs(before), np.abs(after))
    # A dip such as Christmas is undone within weeks, or itself undoes an earlier one.
    undone = np.fmax.reduce([-sign * time.at(jump, day) for day in (-21, -14, 14, 21)])
    lasting = (wobble < 0.4 * size) & ~(undone > 0.6 * size)
    usual = pd.Series(size).groupby(np.cumsum(time.first)).transform("quantile", 0.4).to_numpy()
    # The more weeks and places there are, the larger is the largest step that chance makes.
    lasting &= size > usual * max(3, np.log(len(tests) * time.period / 7))
    # Holidays make many a fall, so a fall needs a second steady week on each side.
    further = np.fmax(np.abs(time.at(jump, -14)), np.abs(time.at(jump, 14)))
    lasting &= (jump > 0) | ~(np.fmax(wobble, further) > size / 4)
    lasting &= np.isfinite(after) | (jump > np.log(1.5))  # a last low week may be incomplete

    cases, growth = weekly(positives)
    earlier, later = time.at(growth, -7), time.at(growth, 7)
    low, high = np.fmin(earlier, later), np.fmax(earlier, later)
    trend = np.nan_to_num(np.clip(0, low, high))  # the growth that the weeks on both sides share
    shortfall = _EXPONENT * size - sign * (growth - trend)
    chance = np.sqrt(1 / cases + 1 / time.at(cases, -7))
    noise = np.fmax.reduce([3 * chance, 0.6 * _EXPONENT * size, high - low + np.abs(trend)])
    # With too few positives to tell, only a trebling is worth a word.
    unexplained = np.where(np.isnan(growth), jump > np.log(3), shortfall > noise)

    daily = np.log(np.where(tests > 0, tests, np.nan))
    daily = (daily - time.at(daily, -7)) * sign
    sharpness = daily - np.nan_to_num(time.at(daily, -time.period))
    found = (size > np.log(1.3)) & (daily > size / 2) & (time.at(tests, -7) >= ENOUGH)
    rivals = np.where(found, size + sharpness / 7, np.nan)
    for offset in week[1:]:  # judge each step once, on its sharpest day
        found &= ~(time.at(rivals, -offset) >= rivals) & ~(time.at(rivals, offset) > rivals)
    found &= lasting & unexplained & (sharpness > size / 2)
    if found.any():
        factor = f"{np.exp(jump[found][0]):.1f}" + (" at the first" if found.sum() > 1 else "")
        yield (
            f"The level of tests changes suddenly around {time.name(found)}, by a factor of "
            f"{factor}, and stays there, but positives do not follow. Check whether the definition "
            "of a test changed, as when antigen tests are added."
        )
