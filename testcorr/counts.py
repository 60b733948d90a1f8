"""Check and reshape counts tables.

Every method takes its data as a *counts table*: a DataFrame in which a row holds one period's
``positives`` and ``tests``. The row is labelled by the ``date`` on which its period starts, after
its ``place`` if there are several. Days, weeks and calendar months are recognised from the dates;
a column ``days`` states any other length of period.
"""

from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from testcorr._core import checks, periods, rhythm
from testcorr._core.checks import Array
from testcorr._core.doubts import warn
from testcorr._core.periods import name_rows

__all__ = ["check", "drop_dates", "sum_places", "to_weeks"]

#: A number, or one number for each place.
Population: TypeAlias = float | pd.Series | Mapping[Any, float]

COUNT_COLUMNS = ("positives", "tests", "antigen_tests")


def check(counts: pd.DataFrame) -> pd.DataFrame:
    """The table as the methods see it: sorted, with ``days``, and with unusable rows blanked.

    A row is unusable if a count is missing or negative, or if positives exceed tests. Such rows,
    and gaps in the dates, are named in a :class:`~testcorr.DataWarning`, with the share of the
    positives that they hold. If several rows hold most of them, the table is refused. Counts that
    come weekly in a daily table bring a warning too. The input is not changed.

    Examples
    --------
    >>> dates = pd.to_datetime(["2021-01-11", "2021-01-04"])
    >>> check(pd.DataFrame({"positives": [5, 3], "tests": [90, 80]}, index=dates))
    ... # doctest: +NORMALIZE_WHITESPACE
                positives  tests  days
    date
    2021-01-04        3.0   80.0     7
    2021-01-11        5.0   90.0     7
    """
    table = _tidy(counts)
    positives, tests = table["positives"].to_numpy(), table["tests"].to_numpy()
    known = np.isfinite(positives) & np.isfinite(tests)
    negative = known & ((positives < 0) | (tests < 0))
    faults = {
        "a count is missing": ~known,
        "a count is negative": negative,
        "positives exceed tests": known & ~negative & (positives > tests),
    }
    weekly, advice = rhythm.weekly_among_days(table)
    unusable = np.logical_or.reduce(list(faults.values()))
    if (weekly & unusable).any():
        # Without its heap a week's zeros would pass for true, and without its blanks the heap.
        place = np.cumsum(periods.first_rows(table.index))
        spoilt = weekly & np.isin(place, place[weekly & unusable])
        faults = {fault: rows & ~spoilt for fault, rows in faults.items()}
        faults = {"a day's positives and tests do not belong together": spoilt, **faults}
    elif advice:
        warn(advice)
        advice = ""
    unusable = np.logical_or.reduce(list(faults.values()))
    heaps = unusable & (weekly | (known & (positives > tests) & (positives >= rhythm.ENOUGH)))
    faults["zeros lead up to such a row"] = rhythm.zeros_before(table, heaps) & ~unusable
    longer = np.zeros(len(table), dtype=bool)
    if "days" not in counts and (longer := rhythm.longer_rows(table)[0] > 1).any():
        faults["the rhythm changes, and a row holds more than a day,"] = longer
        advice += " read_counts(table) gives each row its length."
    leave_out(table, faults, advice.strip())
    if not longer.any():
        periods.warn_of_gaps(table.index, table["days"].to_numpy())
    rows, message = rhythm.all_positive(table)
    if rows.sum() > 2 and table["positives"][rows].sum() > table["positives"].sum() / 20:
        warn(message)
    if 0 < table["positives"].max() < 1 < table["tests"].max():
        warn(
            "Every value of positives is below 1, as shares are. If they are the share of tests "
            "that were positive, multiply them by the tests first."
        )
    if looks_cumulative(table["tests"]):
        warn(
            "The tests rise from nearly every row to the next, as running totals do. "
            "If they are running totals, take differences first (read_counts has `cumulative`)."
        )
    return table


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
    table = _tidy(counts)
    days = table.pop("days")
    if days.min() >= 7:
        require_daily(days.to_frame(), "Summing to weeks")
    for name, column in table.items():  # between weekly reports, a blank day is in the next report
        table[name] = column.mask(
            column.isna() & rhythm.once_a_week(table.index, column.to_numpy())[1], 0
        )
    dates = periods.dates_of(table.index)
    into_week = (dates.day_of_week - rhythm.WEEKDAYS.index(ending) - 1) % 7
    starts = (dates - pd.to_timedelta(into_week, unit="D")).rename("date")
    keys = [table.index.get_level_values("place"), starts] if has_places(table) else [starts]
    covered = table.notna().mul(days.where(into_week + days <= 7, 0), axis="index")
    weeks = table.groupby(keys).sum().where(covered.groupby(keys).sum() == 7).assign(days=7)
    way_out = (
        "If an absent day's counts are in the next day's row, add the absent days as zeros."
        if days.max() == 1
        else "Choose an ending= on which the rows' own periods end."
    )
    reason = "fewer than seven days have counts in the week of"
    return _complete_rows(weeks, table, "weeks", reason, way_out)


def sum_places(counts: pd.DataFrame) -> pd.DataFrame:
    """Sum over places, giving one row for each date.

    A date on which some place has no count is left out, with a warning: its sum would look like
    a fall. Drop a place that reports only now and then before summing. A table without places is
    returned as it is.
    """
    table = _tidy(counts)
    if not has_places(table):
        return table
    days = table.pop("days").groupby(level="date")
    mixed = days.nunique() > 1
    if mixed.any():
        raise ValueError(
            f"The places' periods differ in length on {name_rows(mixed.index[mixed])}. "
            "Bring them to one length first, for example with to_weeks."
        )
    reports = table[["positives", "tests"]].groupby(level="place").count().min(axis="columns")
    totals = table.groupby(level="date").sum(min_count=len(reports)).assign(days=days.first())
    way_out = f"Drop the places with the fewest counts, such as {list(reports.nsmallest(3).index)}."
    return _complete_rows(totals, table, "dates", "not every place has counts on", way_out)


def drop_dates(counts: pd.DataFrame, dates: Any) -> pd.DataFrame:
    """Remove one date, or several, from every place."""
    table = _tidy(counts)
    unwanted = periods.as_date_list(dates)
    present = periods.dates_of(table.index)
    absent = unwanted.difference(present)
    if len(absent):
        raise ValueError(
            f"The table has no row for {name_rows(absent)}: its dates run from "
            f"{present.min():%Y-%m-%d} to {present.max():%Y-%m-%d}, each the start of a period."
        )
    return table[~present.isin(unwanted)]


def has_places(table: pd.DataFrame | pd.Series) -> bool:
    """Whether the table is indexed by place as well as by date."""
    return table.index.nlevels == 2


def require_daily(table: pd.DataFrame, purpose: str) -> None:
    """Refuse a checked table whose periods are longer than a day."""
    longest = table["days"].max()
    if longest > 1:
        raise ValueError(
            f"{purpose} needs daily counts, but these periods are up to {longest} days long. "
            "Pass a table with one row for each day."
        )


def looks_cumulative(values: pd.Series) -> bool:
    """Whether a sorted column rises so steadily, within places, that it must be a running total."""
    values = values.dropna()
    first, numbers = periods.first_rows(values.index), values.to_numpy(dtype=float)
    steps = np.diff(numbers)[~first[1:]]
    steps = steps[np.isfinite(steps) & (steps != 0)]
    if len(steps) >= 13:
        return bool(np.mean(steps > 0) >= 0.95)  # a revision may lower a total now and then
    if len(steps) < 6 or (steps < 0).any():
        return False
    # A short rise may be real growth, unless it is fourfold or runs unevenly through a weekend.
    dated = isinstance(values.index, pd.DatetimeIndex | pd.MultiIndex)
    daily = dated and periods.steps_between(values.index).max() == 1
    return bool(steps.sum() >= 3 * numbers[first].sum() or (daily and len(set(steps)) > 3))


def by_row(table: pd.DataFrame, name: str, values: Population) -> Array:
    """Spread a number, or one number for each place, over the rows of a checked table."""
    if not isinstance(values, pd.Series | Mapping):
        return np.full(len(table), checks.single(name, checks.non_negative(name, values)))
    by_place = pd.Series(values)
    if not has_places(table):
        raise ValueError(f"{name} is given by place, but the table has no places: pass a number.")
    if by_place.index.has_duplicates:
        twice = by_place.index[by_place.index.duplicated()][0]
        raise ValueError(f"{name} lists {twice!r} more than once: give each place one number.")
    first = periods.first_rows(table.index)
    matched = by_place.reindex(table.index[first].get_level_values("place"))
    if matched.isna().any():
        raise ValueError(
            f"{name} is missing for {list(matched.index[matched.isna()])[:5]}: "
            "give it for every place, spelled as in the table, or drop those places."
        )
    return checks.non_negative(name, matched.to_numpy())[np.cumsum(first) - 1]


def check_with_population(
    counts: pd.DataFrame, population: Population
) -> tuple[pd.DataFrame, Array]:
    """The checked table, less any row with more tests a day than people, and each row's people."""
    table = check(counts)
    people = checks.positive("population", by_row(table, "population", population))
    places = periods.first_rows(table.index).sum()
    if places > 1 and not isinstance(population, pd.Series | Mapping):
        warn(
            f"Each of the {places} places is given the population {people[0]:,.0f}. If that is "
            "their total, use counts.sum_places first; otherwise pass a Series by place."
        )
    daily_tests = (table["tests"] / table["days"]).to_numpy()
    too_many = daily_tests > people
    if too_many.sum() > np.sum(daily_tests > 0) / 2:
        raise ValueError(
            f"population = {people[too_many][0]:,.10g} is below the {daily_tests[too_many][0]:,.0f}"
            " tests a day. Pass the number of people (5_800_000, not 5.8), and each period's own "
            "tests, not running totals."
        )
    leave_out(table, {"there are more tests a day than people": too_many}, "Check the population.")
    return table, people


def leave_out(table: pd.DataFrame, faults: Mapping[str, NDArray[np.bool_]], advice: str) -> None:
    """Blank each fault's rows and say what went with them, or refuse if too little would stay."""
    rows = np.logical_or.reduce(list(faults.values()))
    if not rows.any():
        return
    cause = "; ".join(
        f"{f} on {name_rows(table.index[at])}" for f, at in faults.items() if at.any()
    )
    published = np.nan_to_num(table["positives"].to_numpy(), posinf=0, neginf=0)
    cases = published.clip(0)
    lost = f" They hold {_share(cases[rows].sum(), cases.sum())}." if cases[rows].any() else ""
    # One bad row never costs the series: its own count is the likeliest thing to be wrong.
    if rows.all() or (rows.sum() > 1 and cases[rows].sum() > cases.sum() / 2):
        advice = advice or (
            "Keep the dates that have both counts. Both columns must be numbers of people or "
            "tests in each period, not rates or percentages. Are the columns swapped?"
        )
        what = "No row can" if rows.all() else "The rows with most of the positives cannot"
        raise ValueError(f"{what} be used: {cause}.{lost} {advice}")
    if published[rows].sum() < 0:
        lost += (
            f" The total used, {published[~rows].sum():,.0f}, exceeds the table's "
            f"{published.sum():,.0f} positives by {-published[rows].sum():,.0f}, because a "
            "revision is left out and the error that it corrects is not."
        )
    if has_places(table):
        starts = np.flatnonzero(periods.first_rows(table.index))
        most = np.add.reduceat(cases * rows, starts) > np.add.reduceat(cases, starts) / 2
        if places := list(table.index[starts[most]].get_level_values("place")):
            lost += f" Most are lost in {len(places):,} of the places, such as {places[:3]}."
    warn(f"Rows are left out because {cause}.{lost} {advice}".strip())
    table.loc[rows, ["positives", "tests"]] = np.nan


def _share(lost: float, positives: float) -> str:
    share = lost / positives
    shown = "under 0.1%" if share < 0.001 else f"{share:.1%}" if share < 0.1 else f"{share:.0%}"
    return f"{shown} of the positives ({lost:,.0f} of {positives:,.0f})"


def _tidy(counts: pd.DataFrame) -> pd.DataFrame:
    """A sorted copy of the count columns as floats, with each period's length."""
    if not isinstance(counts, pd.DataFrame):
        raise ValueError(
            f"counts is a {type(counts).__name__}, not a counts table: pass a DataFrame with "
            "the columns positives and tests, indexed by date. read_counts makes one from a file."
        )
    if any(list(counts.columns).count(name) != 1 for name in ("positives", "tests")):
        raise ValueError(
            "A counts table has one column named positives and one named tests, but this one has "
            f"{list(counts.columns)}. Rename them, or use read_counts."
        )
    if counts.empty:
        raise ValueError("The counts table has no rows: check the dates or places selected.")
    keys = [name for name in ("place", "date") if name in counts and name not in counts.index.names]
    if keys:
        counts = counts.set_index(keys, append="date" not in keys or "place" in counts.index.names)
    columns = {name: _numbers(counts[name]) for name in (*COUNT_COLUMNS, "days") if name in counts}
    table = pd.DataFrame(columns, index=periods.as_index(counts.index))
    table = periods.in_order(table)
    table["days"] = periods.lengths(table.index, table.get("days"))
    return table


def _numbers(column: pd.Series) -> ArrayLike:
    if not pd.api.types.is_numeric_dtype(column):
        text = [value for value in column.dropna() if not pd.api.types.is_number(value)]
        if text:
            raise ValueError(
                f"The column {column.name} holds {text[0]!r}, which is not a number. "
                "read_counts turns text such as '1.234' into numbers safely."
            )
    return pd.to_numeric(column).to_numpy(dtype=float, na_value=np.nan)


def _complete_rows(
    sums: pd.DataFrame, parts: pd.DataFrame, what: str, reason: str, way_out: str
) -> pd.DataFrame:
    incomplete = sums[["positives", "tests"]].isna().any(axis="columns").to_numpy()
    if incomplete.any():
        cause = f"{reason} {name_rows(sums.index[incomplete])}"
        if incomplete.all():
            raise ValueError(f"No {what} are complete: {cause}. {way_out}")
        whole = parts["positives"].sum()
        lost = whole - sums["positives"][~incomplete].sum()
        held = f" They hold {_share(lost, whole)}." if 0.5 <= lost <= whole else ""
        warn(f"Some {what} are left out because {cause}.{held}")
    return sums[~incomplete]
