"""Which rows of a counts table the methods can use."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from testcorr._core import incomplete, periods, rhythm
from testcorr._core.doubts import CountsWarning, DataError, Gravity, ReadingWarning, warn
from testcorr._core.periods import name_rows
from testcorr.counts.table import NOT_SHARES, NOT_TOTALS, has_places, name_places, name_share, tidy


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
    table = tidy(counts)
    positives, tests = table["positives"].to_numpy(), table["tests"].to_numpy()
    known = np.isfinite(positives) & np.isfinite(tests)
    negative = known & ((positives < 0) | (tests < 0))
    faults = {
        "a count is missing": ~known,
        "a count is negative": negative,
        "positives exceed tests": known & ~negative & (positives > tests),
    }
    weekly, seen, weekday = rhythm.weekly_among_days(table)
    advice = f"Sum the days with counts.to_weeks(table, ending={weekday!r})." if seen else ""
    unusable = np.logical_or.reduce(list(faults.values()))
    if (weekly & unusable).any():
        # Without its heap a week's zeros would pass for true, and without its blanks the heap.
        place = np.cumsum(periods.first_rows(table.index))
        spoilt = weekly & np.isin(place, place[weekly & unusable])
        faults = {fault: rows & ~spoilt for fault, rows in faults.items()}
        faults = {"a day's positives and tests do not belong together": spoilt, **faults}
    elif seen:
        warn(CountsWarning(seen, advice=advice, gravity=Gravity.LASTING))
        seen = advice = ""
    unusable = np.logical_or.reduce(list(faults.values()))
    heaps = unusable & (weekly | (known & (positives > tests) & (positives >= rhythm.ENOUGH)))
    faults["zeros lead up to such a row"] = rhythm.zeros_before(table, heaps) & ~unusable
    longer = np.zeros(len(table), dtype=bool)
    if "days" not in counts and (longer := rhythm.longer_rows(table)[0] > 1).any():
        faults["the rhythm changes, and a row holds more than a day,"] = longer
        advice += " read_counts(table) gives each row its length."
    leave_out(table, faults, advice.strip(), seen=seen)
    if not longer.any():
        periods.warn_of_gaps(table.index, table["days"].to_numpy())
    incomplete.warn_if_incomplete(table)
    rows = rhythm.all_positive(table) & ~weekly
    held, whole = table["positives"][rows].sum(), table["positives"].sum()
    if rows.sum() > 2 and held > whole / 20:
        seen = f"{rhythm.say_all_positive(table.index[rows])} They hold {name_share(held, whole)}."
        warn(CountsWarning(seen, advice="counts.drop_dates removes dates."))
    _query_columns(table)
    return table


def _query_columns(table: pd.DataFrame) -> None:
    """Columns that may not be counts at all. The reader has the options that settle it."""
    queries = {}
    if 0 < table["positives"].max() < 1 < table["tests"].max():
        queries[NOT_SHARES] = (
            "Every value of positives is below 1, as shares are.",
            "positivity='positives'",
        )
    if looks_cumulative(table["tests"]):
        queries[NOT_TOTALS] = (
            "The tests rise from nearly every row to the next, as running totals do.",
            "cumulative='tests'",
        )
    for claim, (seen, option) in queries.items():
        if claim not in table.attrs.get("confirmed", ()):
            advice = (
                f"If that is what they are, use read_counts(table, {option}). If not, use "
                f"read_counts(table, confirm={claim!r})."
            )
            warn(ReadingWarning(seen, advice=advice, gravity=Gravity.WRONG_COLUMN))


def leave_out(
    table: pd.DataFrame, faults: Mapping[str, NDArray[np.bool_]], advice: str, *, seen: str = ""
) -> None:
    """Blank each fault's rows and say what went with them, or refuse if too little would stay."""
    rows = np.logical_or.reduce(list(faults.values()))
    if not rows.any():
        return
    cause = "; ".join(
        f"{f} on {name_rows(table.index[at])}" for f, at in faults.items() if at.any()
    )
    published = np.nan_to_num(table["positives"].to_numpy(), posinf=0, neginf=0)
    cases = published.clip(0)
    lost = f" They hold {name_share(cases[rows].sum(), cases.sum())}." if cases[rows].any() else ""
    # One bad row never costs the series: its own count is the likeliest thing to be wrong.
    if rows.all() or (rows.sum() > 1 and cases[rows].sum() > cases.sum() / 2):
        if not (advice or seen):
            seen = (
                "Keep the dates that have both counts. Both columns must be numbers of people or "
                "tests in each period, not rates or percentages. Are the columns swapped?"
            )
        what = "No row can" if rows.all() else "The rows with most of the positives cannot"
        raise DataError(f"{what} be used: {cause}.{lost} {seen}".strip(), advice=advice)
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
            lost += (
                f" Most are lost in {len(places):,} of the places, such as {name_places(places)}."
            )
    many = cases[rows].sum() > cases.sum() / 10 and rows.sum() > 1
    warn(
        CountsWarning(
            f"Rows are left out because {cause}.{lost} {seen}".strip(),
            advice=advice,
            gravity=Gravity.LASTING if many else Gravity.SOME_ROWS,
        )
    )
    table.loc[rows, ["positives", "tests"]] = np.nan


def looks_cumulative(values: pd.Series) -> bool:
    """Whether a sorted column rises so steadily, within places, that it must be a running total."""
    values = values.dropna()
    first, numbers = periods.first_rows(values.index), values.to_numpy(dtype=float)
    steps = np.diff(numbers)[~first[1:]]
    steps = steps[np.isfinite(steps) & (steps != 0)]
    if len(steps) < 6:
        return False
    dated = isinstance(values.index, pd.DatetimeIndex | pd.MultiIndex)
    apart = periods.steps_between(values.index)[~first] if dated else np.array([0])
    fourfold = steps.sum() >= 3 * numbers[first].sum()
    if len(steps) >= 13:
        # A revision may lower a total now and then, and a service may grow for years on end.
        return bool(np.mean(steps > 0) >= 0.95 and (fourfold or apart.min() < 89))
    # A short rise may be real growth, unless it is fourfold or runs unevenly through a weekend.
    return bool((steps > 0).all() and (fourfold or (apart.max() == 1 and len(set(steps)) > 3)))
