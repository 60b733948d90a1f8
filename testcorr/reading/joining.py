"""Join the tables of several sheets on date and place."""

from collections.abc import Sequence

import pandas as pd

from testcorr._core import periods as _periods
from testcorr._core.periods import name_rows
from testcorr._core.rhythm import Timeline
from testcorr.reading.cells import Sheet
from testcorr.reading.names import is_minor_outcome
from testcorr.reading.periods import moved
from testcorr.reading.report import Gravity, report
from testcorr.reading.wording import listed


def joined(sheets: Sequence[Sheet], tables: list[pd.DataFrame], *, totals: bool) -> pd.DataFrame:
    """One table with every date of any sheet. A role that several sheets play is their sum."""
    if len(tables) == 1:
        return tables[0]
    if len({table.index.nlevels for table in tables}) > 1:
        places = next(table for table in tables if table.index.nlevels == 2).index.unique("place")
        raise ValueError(
            f"One count is given for the places {listed(places)}, and the other is not. Name the "
            "column of places with place=, or keep the matching rows with where=."
        )
    if not totals:
        tables = _in_longest_periods(tables)
    index = tables[0].index
    for table in tables[1:]:
        index = index.union(table.index)
    wide = [table.reindex(index) for table in tables]
    for sheet, table, own in zip(sheets, wide, tables, strict=True):
        is_part = "tests" in own and sum("tests" in other for other in tables) > 1
        if sheet.count and is_part and not totals:
            _fill_absent_outcome(sheet.count, table, own)
    roles = dict.fromkeys(role for table in tables for role in table)
    result = pd.DataFrame({r: sum(table[r] for table in wide if r in table) for r in roles})
    if not result.notna().all(axis=1).any():
        starts = " and ".join(f"from {name_rows(table.index, 1)}" for table in tables)
        raise ValueError(
            f"The counts have no date and place in common: they run {starts}. Spell the places "
            "alike, and label weeks by the same day."
        )
    return result


def _fill_absent_outcome(label: str, table: pd.DataFrame, own: pd.DataFrame) -> None:
    """A tally has no row for an outcome that did not occur, which only a rare one can do."""
    absent = ~table.index.isin(own.index)
    if absent.any() and (0 < own["tests"].min() <= 5 or is_minor_outcome(label)):
        table.loc[absent] = 0
        report(
            f"There is no row for {label!r} on {name_rows(table.index[absent])}, which was taken "
            "to mean that no test had this outcome.",
            Gravity.MISSING,
        )


def _in_longest_periods(tables: list[pd.DataFrame]) -> list[pd.DataFrame]:
    """Sum daily counts over the weeks or months in which another sheet's counts come."""
    times = [Timeline(table.index) for table in tables]
    regular = [t for t in times if t.period == 7 or 28 <= t.period <= 31]
    # A rare outcome has few rows at uneven steps, and no rhythm of its own.
    longer = [t for t in regular if len(t.index) > 2 and t.steps[~t.first].min() >= 7]
    if not longer:
        return tables
    weekly, start = longer[0].period == 7, _periods.dates_of(longer[0].index)[0]
    if any((time.period == 7) != weekly for time in longer):
        raise ValueError(
            "One count comes by weeks and one by months: sum both to one period first."
        )
    summed = []
    for table, time in zip(tables, times, strict=True):
        if time.period == 1 and "positivity" in table:
            raise ValueError("A daily positivity cannot be matched with tests of longer periods.")
        if time.period == 1:
            dates = _periods.dates_of(table.index)
            table = moved(table, (dates - start).days % 7 if weekly else dates.day - 1)
            groups = table.groupby(level=list(range(table.index.nlevels)))
            sums = groups.sum()
            days = 7 if weekly else _periods.dates_of(sums.index).days_in_month
            table = sums.where(groups.count().eq(days, axis=0))
            report(
                f"The {' and '.join(table.columns.intersection(['positives', 'tests']))} come "
                f"daily and the other count does not, so they were summed over its "
                f"{'weeks' if weekly else 'months'}, of which one starts on {start:%Y-%m-%d}.",
                Gravity.REMARK,
            )
        summed.append(table)
    return summed
