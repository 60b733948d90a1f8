"""From running totals, and rows that hold a gap's counts, to each period's own."""

from typing import Any

import numpy as np
import pandas as pd

from testcorr._core import periods as _periods
from testcorr._core import rhythm as _rhythm
from testcorr._core.doubts import DataError, GapWarning, Gravity, Remedy
from testcorr._core.periods import moved, name_rows
from testcorr._core.rhythm import Rows, Timeline
from testcorr.counts.table import name_share
from testcorr.reading.doubts import ask, report
from testcorr.reading.layout.columns import taken
from testcorr.reading.words.names import speaks_of
from testcorr.reading.words.wording import listed


def run_on(table: pd.DataFrame, totals: dict[str, list[str]]) -> pd.DataFrame:
    """Totals for the year to date, as they would be if they did not start again each year."""
    roles, place = list(totals), np.cumsum(_periods.first_rows(table.index))
    before = table[roles].groupby(place).ffill().groupby(place).shift()
    # A week 1 may start in December, and a financial year in any month.
    new_year = (_periods.dates_of(table.index) + pd.Timedelta(days=3)).day_of_year < 12
    named = any(speaks_of("ytd year season", name) for name in taken(totals))
    rebounds = table[roles].groupby(place).shift(-1) - table[roles] > 0.75 * before  # after a slip
    fallen = (table[roles] < 0.75 * before) & ~rebounds
    again = fallen.all(axis=1).to_numpy() & (new_year | named)
    if not again.any():
        return table
    seen = f"The running totals were taken to start again on {name_rows(table.index[again], 3)}."
    report(seen, gravity=Gravity.REMARK)
    carried = before.mul(again, axis=0).fillna(0).groupby(place).cumsum()
    return table.assign(**{role: table[role] + carried[role] for role in roles})


def differenced(table: pd.DataFrame, totals: dict[str, list[str]]) -> pd.DataFrame:
    """Each period's own count from running totals, where the period before is known."""
    time, roles = Timeline(table.index), list(totals)
    steps = table[roles].diff()
    steps[time.first | time.after_gap] = np.nan
    filled = table[roles].groupby(np.cumsum(time.first)).ffill()
    rises = filled.diff().mask(np.broadcast_to(time.first[:, None], steps.shape))
    spanning = steps.isna() & table[roles].notna() & rises.notna()
    names = listed(taken(totals))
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
    spans = after_gap.any() and (len(roles) > 1 or not time.after_gap.any())
    report(
        message,
        Remedy("keep them as longer periods", {"span_gaps": True}) if spans else None,
        gravity=Gravity.LASTING if after_gap.any() else Gravity.REMARK,
        kind=GapWarning,
    )
    _report_falling(steps, totals)
    return table.assign(**{role: steps[role] for role in roles})


def spanned(table: pd.DataFrame, totals: dict[str, list[str]]) -> pd.DataFrame:
    """A row for each stretch between dates that have both counts, with its length in ``days``."""
    if "positivity" in table:
        raise DataError("A positivity cannot be added up across a gap: name a column of positives.")
    own = _own_lengths(table)
    table = table.drop(columns="days", errors="ignore")
    needed = ["positives", "tests"] if {"positives", "tests"} <= set(table) else list(table)
    complete = table.filter(needed).notna().all(axis=1).to_numpy()
    first = _periods.first_rows(table.index[complete])
    if (first.all() and totals) or not complete.any():
        raise DataError("No two dates have both counts, so there is no gap to span.")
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
        days = _with_first_lengths(_rhythm.sizes(sums), days)
    result = moved(sums, days - own[complete]).assign(days=days)
    result = result[~first] if totals else result
    if not inside.all():
        _report_unspanned(table, ~inside, result, totals)
    return result


def _report_unspanned(
    table: pd.DataFrame, rows: Rows, result: pd.DataFrame, totals: dict[str, list[str]]
) -> None:
    places = table.groupby(np.cumsum(_periods.first_rows(table.index)))
    whole = table.sum().mask(table.columns.isin(totals), (places.last() - places.first()).sum())
    lost = (1 - result[whole.index].sum() / whole).fillna(0)
    role = "positives" if "positives" in table else str(lost.idxmax())
    held = name_share(lost[role] * whole[role], whole[role], role)
    report(
        f"There is no count for {name_rows(table.index[rows])}: a period runs from one date that "
        f"has both counts to the next.{f' That leaves out {held}.' if lost[role] > 0 else ''}",
        kind=GapWarning,
        gravity=Gravity.LASTING if lost[role] > 0.1 else Gravity.REMARK,
    )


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
    rising = [role for role in totals if (steps[role] < 0).sum() <= max(2, steps[role].count() / 4)]
    if falling := taken(totals, *rising):
        rest = [name for name in taken(totals) if name not in falling]
        ask(
            f"{listed(falling)} often falls, so it may not be cumulative.",
            Remedy("take it as each period's own count", {"cumulative": rest}),
            about=falling,
            claim="running totals",
        )
