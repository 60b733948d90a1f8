"""Sums over days and over places."""

from typing import Any

import numpy as np
import pandas as pd

from testcorr._core import checks, periods, rhythm
from testcorr._core.doubts import DataError, GapWarning, warn
from testcorr._core.periods import name_rows
from testcorr.counts.table import has_places, name_places, name_share, require_daily, tidy


def to_weeks(counts: pd.DataFrame, ending: str = "Sunday") -> pd.DataFrame:
    """Sum days to weeks that end on the given day, and label each week by its first.

    Values are summed as published, so a negative revision cancels the excess that it corrects.
    A week without all seven days is left out, with a warning. Rows of several days may be among
    the days, if each lies within one week.

    Examples
    --------
    >>> days = pd.date_range("2021-01-04", periods=14)
    >>> to_weeks(pd.DataFrame({"positives": 2, "tests": 50}, index=days))["tests"].tolist()
    [350.0, 350.0]
    """
    checks.one_of("ending", ending, *rhythm.WEEKDAYS)
    table = tidy(counts)
    days = table.pop("days")
    if days.min() >= 7:
        require_daily(days.to_frame(), "Summing to weeks")
    for name, column in table.items():  # between weekly reports, a blank day is in the next report
        table[name] = column.mask(
            column.isna() & rhythm.once_a_week(table.index, column.to_numpy())[1], 0
        )
    dates = periods.dates_of(table.index)
    into_week = (dates.day_of_week - rhythm.WEEKDAYS.index(ending) - 1) % 7
    weeks = sum_over(table, days.to_numpy(), into_week, 7).assign(days=7)
    reason = "fewer than seven days have counts in the week of"
    if days.max() == 1:
        way_out = (
            "If an absent day's counts are in the next day's row, add the absent days as zeros."
        )
    else:
        ends = (dates + pd.to_timedelta(days.to_numpy() - 1, unit="D"))[days == days.max()]
        way_out = f"The longest rows end on a {ends[0].day_name()}, and so must the weeks."
    return _complete_rows(weeks, table, "weeks", reason, way_out)


def sum_over(table: pd.DataFrame, days: Any, into: Any, length: Any) -> pd.DataFrame:
    """Sums over longer periods, which are missing unless their rows cover every day.

    Each row has so many ``days``, and starts so many days ``into`` a period of this ``length``.
    """
    table, levels = periods.moved(table, into), list(range(table.index.nlevels))
    covers = table.notna().mul(np.where(into + days <= length, days / length, 0), axis="index")
    return table.groupby(level=levels).sum().where(covers.groupby(level=levels).sum() > 0.999)


def sum_places(counts: pd.DataFrame) -> pd.DataFrame:
    """Sum over places, giving one row for each date.

    A date on which some place has no count is left out, with a warning: its sum would look like
    a fall. Drop a place that reports only now and then before summing. A table without places is
    returned as it is.
    """
    table = tidy(counts)
    if not has_places(table):
        return table
    days = table.pop("days").groupby(level="date")
    mixed = days.nunique() > 1
    if mixed.any():
        raise DataError(
            f"The places' periods differ in length on {name_rows(mixed.index[mixed])}.",
            advice="Bring them to one length first, for example with to_weeks.",
        )
    reports = table[["positives", "tests"]].groupby(level="place").count().min(axis="columns")
    totals = table.groupby(level="date").sum(min_count=len(reports)).assign(days=days.first())
    fewest = name_places(reports.nsmallest(3).index)
    way_out = f"Drop the places with the fewest counts, such as {fewest}."
    return _complete_rows(totals, table, "dates", "not every place has counts on", way_out)


def drop_dates(counts: pd.DataFrame, dates: Any) -> pd.DataFrame:
    """Remove one date, or several, from every place."""
    table = tidy(counts)
    unwanted = periods.as_date_list(dates)
    present = periods.dates_of(table.index)
    absent = unwanted.difference(present)
    if len(absent):
        raise DataError(
            f"The table has no row for {name_rows(absent)}: its dates run from "
            f"{present.min():%Y-%m-%d} to {present.max():%Y-%m-%d}, each the start of a period."
        )
    return table[~present.isin(unwanted)]


def _complete_rows(
    sums: pd.DataFrame, parts: pd.DataFrame, what: str, reason: str, way_out: str
) -> pd.DataFrame:
    incomplete = sums[["positives", "tests"]].isna().any(axis="columns").to_numpy()
    if incomplete.any():
        cause = f"{reason} {name_rows(sums.index[incomplete])}"
        if incomplete.all():
            raise DataError(f"No {what} are complete: {cause}. {way_out}")
        whole = parts["positives"].sum()
        lost = whole - sums["positives"][~incomplete].sum()
        held = f" They hold {name_share(lost, whole)}." if 0.5 <= lost <= whole else ""
        warn(GapWarning(f"Some {what} are left out because {cause}.{held}"))
    sums.attrs = parts.attrs
    return sums[~incomplete]
