"""Join the tables of several sheets on date and place."""

import functools
from collections.abc import Sequence

import pandas as pd

from testcorr._core import periods as _periods
from testcorr._core.doubts import DataError, Gravity
from testcorr._core.periods import months_in, name_rows
from testcorr._core.rhythm import Timeline
from testcorr.counts.reshaping import sum_over
from testcorr.counts.table import name_share
from testcorr.reading.doubts import report
from testcorr.reading.files.cells import Sheet
from testcorr.reading.request import Request
from testcorr.reading.series.periods import report_ends
from testcorr.reading.series.published import BESIDE
from testcorr.reading.words.names import has_named, is_minor_outcome, usual_names
from testcorr.reading.words.wording import listed


def joined(
    sheets: Sequence[Sheet], tables: list[pd.DataFrame], *, totals: bool, known_starts: bool = True
) -> pd.DataFrame:
    """One table with every date of any sheet. A role that several sheets play is their sum."""
    if len(tables) == 1:
        return tables[0]
    by_place = [table for table in tables if table.index.nlevels == 2]
    if 0 < len(by_place) < len(tables):
        raise DataError(
            f"One count is given for the places {listed(by_place[0].index.unique('place'))}, and "
            "the other is not. Name the column of places in both, or keep only the matching place.",
            advice="The options for these are place= and where=.",
        )
    tables = tables if totals else _in_longest_periods(tables, known_starts)
    index = functools.reduce(pd.Index.union, [table.index for table in tables])
    wide = [table.reindex(index) for table in tables]
    parts = [n for n, table in enumerate(tables) if "tests" in table]
    for n in parts if len(parts) > 1 and not totals else ():
        _fill_absent_outcome(sheets[n].count, wide[n], tables[n])
    columns = pd.concat(wide, axis=1)
    result = pd.DataFrame({role: columns[[role]].sum(axis=1, skipna=False) for role in columns})
    if "days" in result:
        result["days"] = columns[["days"]].max(axis=1)
    if not result.notna().all(axis=1).any():
        starts = " and ".join(f"from {name_rows(table.index, 1)}" for table in tables)
        raise DataError(
            f"The counts have no date and place in common: they run {starts}. Spell the places "
            "alike, and label weeks by the same day."
        )
    return result


def report_one_sided_filter(sheets: list[Sheet], request: Request) -> None:
    """A place that is chosen in one file alone would be matched with the whole of the other."""
    places = usual_names("place", request.named("where"))
    filtered = [any(has_named(n, sheet.names) for n in request.named("where")) for sheet in sheets]
    if places and not all(filtered):
        report(
            f"A place is chosen by {places[0]!r}, a column that only one of the files has. "
            "Check that the other covers the same place."
        )


def _fill_absent_outcome(label: str | None, table: pd.DataFrame, own: pd.DataFrame) -> None:
    """A tally has no row for an outcome that did not occur, which only a rare one can do."""
    absent = ~table.index.isin(own.index)
    if label and absent.any() and (0 < own["tests"].min() <= 5 or is_minor_outcome(label)):
        table.loc[absent] = 0
        report(
            f"There is no row for {label!r} on {name_rows(table.index[absent])}, which was taken "
            "to mean that no test had this outcome.",
            gravity=Gravity.MISSING,
        )


def _in_longest_periods(tables: list[pd.DataFrame], known_starts: bool) -> list[pd.DataFrame]:
    """Sum counts over the weeks, months, quarters or years in which another sheet's come."""
    times = [Timeline(table.index) for table in tables]
    # A rare outcome has few rows at uneven steps, and no rhythm of its own.
    regular = [
        time
        for time, table in zip(times, tables, strict=True)
        if ("days" in table or len(time.index) > 2) and (time.period == 7 or months_in(time.period))
        if time.steps[~time.first].min() >= 7
    ]
    if not regular:
        return tables
    longest = max(regular, key=lambda time: time.period)
    months, start = months_in(longest.period), _periods.dates_of(longest.index)[0]
    units = f"{_periods.NAMES.get(longest.period, 'period')}s"
    if months and any(time.period == 7 for time in regular):
        raise DataError(
            f"One count comes by weeks and one by {units}: sum both to one period first."
        )
    summed = list(tables)
    for n, (table, time) in enumerate(zip(tables, times, strict=True)):
        if time.period == 1 or (time in regular and months_in(time.period) < months):
            if "positivity" in table:
                raise DataError("A positivity cannot be matched with counts of longer periods.")
            if not (months or known_starts):
                _ask_about_ends(_periods.dates_of(longest.index), _periods.dates_of(table.index))
            summed[n] = _summed_over(table, months, start)
            roles = [name for name in map(str, summed[n]) if not name.startswith(BESIDE)]
            seen = (
                f"The {' and '.join(roles)} come more often than the other count, so they were "
                f"summed over its {units}, of which one starts on {start:%Y-%m-%d}."
            )
            whole = table[roles[0]].sum()
            if (lost := whole - summed[n][roles[0]].sum()) > 0:
                seen += (
                    f" Incomplete {units} are left out, with {name_share(lost, whole, roles[0])}."
                )
            report(seen, gravity=Gravity.REMARK)
    return summed


def _ask_about_ends(weeks: pd.DatetimeIndex, days: pd.DatetimeIndex) -> None:
    if (days.max() - weeks.max()).days < 6 and (weeks.min() - days.min()).days == 6:
        seen = "The weekly count starts six days after the daily one, so its dates may end weeks."
        report_ends(seen, Gravity.WRONG_COLUMN)


def _summed_over(table: pd.DataFrame, months: int, start: pd.Timestamp) -> pd.DataFrame:
    """Sums over periods of so many months, or else weeks, of which one begins on ``start``."""
    dates, counts = _periods.dates_of(table.index), table.drop(columns="days", errors="ignore")
    daily = _periods.usual_length(table.index) == 1
    days = 1 if daily else _periods.lengths(table.index, table.get("days"))
    if not months:
        return sum_over(counts, days, (dates - start).days % 7, 7)
    late = (dates.month - start.month).to_numpy() % months
    starts = pd.DatetimeIndex(dates.to_numpy().astype("datetime64[M]") - late)
    return sum_over(counts, days, (dates - starts).days, _periods.days_in(starts, months))
