"""Which days each row covers: dates that end a period, changes of rhythm, and running totals."""

from typing import Any

import numpy as np
import pandas as pd

from testcorr._core import periods as _periods
from testcorr._core import rhythm as _rhythm
from testcorr._core.periods import name_rows
from testcorr._core.rhythm import Timeline
from testcorr.reading.names import says_end, says_start, words_of
from testcorr.reading.report import Gravity, report
from testcorr.reading.wording import listed


def from_period_ends(
    table: pd.DataFrame, name: str, period_end: bool | None, *, known_starts: bool
) -> pd.DataFrame:
    """Move dates that end their period to its first day, or ask if they seem to."""
    time, dates = Timeline(table.index), _periods.dates_of(table.index)
    # Weeks that stand among days are moved with their change of rhythm.
    if period_end is False or ("days" not in table and (time.steps == 1).any()):
        return table
    if period_end is None:
        if time.period == 7 and words_of(name) & {"end", "ending", "ended"}:
            report(
                f"The dates in {name!r} end their weeks, so each was moved to its first day.",
                Gravity.REMARK,
            )
        else:
            # A saved table's weeks may start on any day, but its months never on their last.
            if not (known_starts and time.period == 7) and not says_start(name):
                _ask_about_ends(time, dates, name)
            return table
    if "days" in table:
        return moved(table, table["days"].fillna(1).to_numpy() - 1)
    if len(table) == time.first.sum():
        raise ValueError("One date does not show how long its period is: leave period_end out.")
    return moved(table, dates.day - 1 if 28 <= time.period <= 31 else time.period - 1)


def _ask_about_ends(time: Timeline, dates: pd.DatetimeIndex, name: str) -> None:
    weekday = _rhythm.WEEKDAYS[dates[0].day_of_week]
    if 28 <= time.period <= 31 and dates.is_month_end.all():
        sign = "are the last days of months"
    elif time.period == 7 and (says_end(name) or weekday in ("Saturday", "Sunday")):
        sign = f"are {weekday}s, and may end their weeks"
    else:
        return
    report(
        f"The dates in {name!r} {sign}, but were taken as first days. If they end their periods, "
        "pass period_end=True. To confirm that they start them, pass period_end=False."
    )


def moved(table: pd.DataFrame, days_back: Any) -> pd.DataFrame:
    """The table with each date so many days earlier."""
    dates = _periods.dates_of(table.index)
    dates = (dates - pd.to_timedelta(days_back, unit="D")).as_unit(dates.unit).rename("date")
    if table.index.nlevels == 1:
        return table.set_axis(dates)
    return table.set_axis(pd.MultiIndex.from_arrays([table.index.get_level_values(0), dates]))


def with_change_of_rhythm(table: pd.DataFrame, period_end: bool | None) -> pd.DataFrame:
    """State each row's length if weekly or monthly rows stand among daily ones."""
    days, ends = _rhythm.longer_rows(table, period_end)
    if days.max() == 1:
        return table
    reading = (
        "the days up to its date, and was moved to the first of them"
        if ends.any()
        else "the days from its date"
    )
    report(
        f"The rhythm changes: among daily rows, those of {name_rows(table.index[days > 1], 3)} "
        f"are {'weekly' if days.max() <= 7 else 'monthly'}. Each was taken to hold {reading}. The "
        "column days gives every row's length.",
        Gravity.LASTING,
    )
    time = Timeline(table.index)
    place = np.cumsum(time.first) - 1
    shortest = np.minimum.reduceat(np.where(time.first, 31, time.steps), np.flatnonzero(time.first))
    days = np.where(shortest[place] == 7, 7, days)  # a place that was weekly all along
    return moved(table, np.where(ends, days - 1, 0)).assign(days=days)


def differenced(table: pd.DataFrame, totals: dict[str, list[str]]) -> pd.DataFrame:
    """Each period's own count from running totals, where the period before is known."""
    time, roles = Timeline(table.index), list(totals)
    steps = table[roles].diff()
    steps[time.first | time.after_gap] = np.nan
    filled = table[roles].groupby(np.cumsum(time.first)).ffill()
    rises = filled.diff().mask(np.broadcast_to(time.first[:, None], steps.shape))
    spanning = steps.isna() & table[roles].notna() & rises.notna()
    names = listed(dict.fromkeys(name for role in roles for name in totals[role]))
    message = (
        f"The running totals in {names} give no count for the first row, {time.name(time.first)}, "
        "which has no total before it."
    )
    after_gap = spanning.any(axis=1).to_numpy()
    if (unknown := table[roles].isna().any(axis=1).to_numpy()).any():
        message += f" A total is missing on {name_rows(table.index[unknown], 3)}."
    if after_gap.any():
        lost = " and ".join(
            f"{rises[role][spanning[role]].sum():,.0f} of {rises[role].sum():,.0f} {role}"
            for role in roles
            if spanning[role].any()
        )
        message = (
            f"{message} They give no count for {time.name(after_gap)}: the total before is "
            f"missing, so the rise belongs to more than one period. That leaves out {lost}."
        )
        if len(roles) > 1 or not time.after_gap.any():
            message += " To keep them as longer periods, pass span_gaps=True."
    report(message, Gravity.LASTING if after_gap.any() else Gravity.REMARK)
    _report_falling(steps, totals)
    return table.assign(**{role: steps[role] for role in roles})


def spanned(table: pd.DataFrame, totals: dict[str, list[str]]) -> pd.DataFrame:
    """A row for each stretch between dates that have both counts, with its length in ``days``."""
    if "positivity" in table:
        raise ValueError("span_gaps cannot add up a positivity: name a column of positives.")
    own = _own_lengths(table)
    table = table.drop(columns="days", errors="ignore")
    complete = table[["positives", "tests"]].notna().all(axis=1).to_numpy()
    first = _periods.first_rows(table.index[complete])
    if (first.all() and totals) or not complete.any():
        raise ValueError("span_gaps needs two dates that have both counts, and there are not two.")
    until = (_periods.day_numbers(table.index) + own)[complete]
    days = np.where(first, own[complete], np.diff(until, prepend=0))
    # Each row belongs to the next complete row of its place, and the first stands alone.
    stretch = np.cumsum(complete) - complete.astype(int)
    inside = complete | ~np.append(first, True)[stretch]
    rows = table[inside].groupby(stretch[inside])
    sums = rows.sum(min_count=1).set_axis(table.index[complete])
    if totals:  # beside running totals, another column is known only if each of its days is
        covered = table.notna().mul(own, axis=0)[inside].groupby(stretch[inside]).sum()
        sums = sums.where(covered.to_numpy() == days[:, None])
        sums[list(totals)] = table.loc[complete, list(totals)].diff()
        _report_falling(sums[~first], totals)
        inside &= ~np.isin(np.arange(len(table)), np.flatnonzero(complete)[first])
    else:
        days = _with_first_lengths(sums["tests"], days)
    if not inside.all():
        report(
            f"There is no count for {name_rows(table.index[~inside])}: a period runs from one "
            "date that has both counts to the next.",
            Gravity.REMARK,
        )
    result = moved(sums, days - own[complete]).assign(days=days)
    return result[~first] if totals else result


def _with_first_lengths(tests: pd.Series, days: Any) -> Any:
    """No gap shows before a first row, so it follows the row a week later if its size agrees."""
    time = Timeline(tests.index)
    later_days, later_tests = time.at(days, 7), time.at(tests.to_numpy(), 7)
    as_large = tests.to_numpy() > later_tests * np.sqrt(days / later_days)
    return np.where(time.first & as_large, later_days, days).astype(np.int64)


def _own_lengths(table: pd.DataFrame) -> Any:
    """The days of each row's own period. Dates at uneven steps are single days."""
    try:
        return _periods.lengths(table.index, table.get("days"))
    except ValueError:
        return np.ones(len(table), dtype=np.int64)


def _report_falling(steps: pd.DataFrame, totals: dict[str, list[str]]) -> None:
    falling = [
        name
        for role, names in totals.items()
        if (steps[role] < 0).sum() > max(2, steps[role].count() / 4)
        for name in names
    ]
    if falling:
        report(
            f"{listed(dict.fromkeys(falling))} often falls, so it may not be cumulative: check "
            "that it is.",
            Gravity.WRONG_COLUMN,
        )
