"""The index of a counts table: its dates, their order, and the length of each period."""

import datetime
from collections.abc import Iterable
from typing import Any, TypeVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from testcorr._core import checks
from testcorr._core.doubts import DataError, GapWarning, ReadingWarning, warn

Table = TypeVar("Table", pd.DataFrame, pd.Series)

#: The periods that dates can show, by their usual length in days.
NAMES = {1: "day", 7: "week", 30: "month", 91: "quarter", 183: "half-year", 365: "year"}
#: The months in those that follow the calendar.
MONTHS = {30: 1, 91: 3, 183: 6, 365: 12}
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_UNKNOWN = 0


def as_dates(labels: pd.Index) -> pd.DatetimeIndex:
    """Local calendar days. Text must be ISO, since 03/07 could be either of two days."""
    if isinstance(labels, pd.PeriodIndex):
        labels = labels.to_timestamp()
    if not isinstance(labels, pd.DatetimeIndex):
        try:
            labels = pd.DatetimeIndex([_local_time(label) for label in labels])
        except ValueError:
            raise ValueError(
                f"Dates are needed, such as '2021-03-07', but the labels are {list(labels[:3])}. "
                "Index the table by date, or let read_counts read other ways of writing them."
            ) from None
    if labels.hasnans:
        raise ValueError("A row has no date: give it one, or drop it.")
    # pandas would infer a frequency, which a later check could take for the user's own.
    return pd.DatetimeIndex(labels.tz_localize(None).normalize().to_numpy(), name="date")


def _local_time(label: Any) -> pd.Timestamp:
    """One label at a time, because the offset changes when the clocks do."""
    if isinstance(label, str):
        label = datetime.datetime.fromisoformat(label)
    if not (isinstance(label, datetime.date | np.datetime64) or pd.isna(label)):
        raise ValueError
    return pd.Timestamp(label).tz_localize(None)


def as_date_list(dates: Any) -> pd.DatetimeIndex:
    """One date or several, as an index."""
    several = isinstance(dates, Iterable) and not isinstance(dates, str)
    return as_dates(pd.Index(list(dates) if several else [dates], dtype=object))


def as_index(index: pd.Index) -> pd.Index:
    """The index as ``date`` or as (``place``, ``date``)."""
    if seen := resampled_weeks(index):
        warn(
            ReadingWarning(
                seen,
                advice="If they are last days, use read_counts(table, period_end=True), or sum the "
                "days with counts.to_weeks. If not, use period_end=False.",
            )
        )
    if not isinstance(index, pd.MultiIndex):
        return as_dates(index)
    if index.nlevels != 2:
        raise ValueError(f"The index has the levels {index.names}: use date, or (place, date).")
    if index.names[0] == "date" or index.names[1] == "place":
        index = index.swaplevel()
    if (index.codes[0] < 0).any():
        raise ValueError(
            "A row has no place. pandas reads a place called 'NA' as missing: "
            "use read_counts, which keeps it, or name those rows."
        )
    if (index.codes[1] < 0).any():
        raise ValueError("A row has no date: give it one, or drop it.")
    # Labels of rows that were dropped, such as a total, stay in the levels until removed.
    index = index.remove_unused_levels()
    # Rebuilding the levels makes them plain and sorted, and merges two times on one day.
    place_codes, places = pd.factorize(np.asarray(index.levels[0]), sort=True)
    date_codes, dates = as_dates(index.levels[1]).factorize(sort=True)
    codes: Any = [place_codes[index.codes[0]], date_codes[index.codes[1]]]
    levels: Any = [places, dates]
    return pd.MultiIndex(levels, codes, names=["place", "date"])


def resampled_weeks(index: pd.Index) -> str:
    """What to say of an index such as ``resample("W")`` makes, whose labels end their weeks."""
    levels = index.levels if isinstance(index, pd.MultiIndex) else [index]
    steps = " ".join(str(getattr(level, "freqstr", "")) for level in levels)
    # Mondays are far more often first days, from date_range.
    ends = [day for day in WEEKDAYS[1:] if f"W-{day[:3].upper()}" in steps]
    if not ends or any(isinstance(level, pd.PeriodIndex) for level in levels):
        return ""
    return (
        f"The dates are {ends[0]}s, marked as pandas marks the last days of weeks that "
        "it has summed. They were taken as first days, so each week may be dated six days late."
    )


def in_order(table: Table) -> Table:
    """Sorted by place and date, none of which may be repeated."""
    if not table.index.is_monotonic_increasing:
        table = table.sort_index()
    repeated = (steps_between(table.index) == 0) & ~first_rows(table.index)
    if repeated.any():
        raise ValueError(
            f"Dates are repeated: {name_rows(table.index[repeated].unique())}. Each may appear "
            "once. If the rows are for different places, index them by (place, date); "
            "otherwise select or sum them yourself."
        )
    return table


def dates_of(index: pd.Index) -> pd.DatetimeIndex:
    """Each row's date."""
    return pd.DatetimeIndex(index.get_level_values(-1))


def last_days(table: pd.DataFrame) -> pd.DatetimeIndex:
    """The day on which each row's period ends, in a table that has the column ``days``."""
    return dates_of(table.index) + pd.to_timedelta(table["days"].to_numpy() - 1, unit="D")


def day_numbers(index: pd.Index) -> NDArray[np.int64]:
    """Each row's date as a count of days. Rows that are only numbered keep their numbers."""
    if pd.api.types.is_integer_dtype(index):
        return index.to_numpy(dtype=np.int64)
    return dates_of(index).to_numpy().astype("datetime64[D]").astype(np.int64)


def first_rows(index: pd.Index) -> NDArray[np.bool_]:
    """True on the first row of each place in a sorted index."""
    if isinstance(index, pd.MultiIndex):
        return np.diff(index.codes[0], prepend=-1) != 0
    return np.arange(len(index)) == 0


def steps_between(index: pd.Index) -> NDArray[np.int64]:
    """Days since the place's previous row, and 0 on its first."""
    return np.where(first_rows(index), 0, np.diff(day_numbers(index), prepend=0))


def lengths(index: pd.Index, stated: pd.Series | None) -> NDArray[np.int64]:
    """The days in each row's period, as stated or as the spacing of the dates shows."""
    steps = steps_between(index)
    if stated is None:
        return _inferred_lengths(index)
    days = checks.positive("days", stated.to_numpy())
    checks.require("days", days, days % 1 == 0, "must be a whole number of days.")
    overlaps = (steps[1:] > 0) & (steps[1:] < days[:-1])
    if overlaps.any():
        raise ValueError(
            f"By the column days, the period of {name_rows(index[:-1][overlaps])} runs into the "
            "next. Each date must be the first day of its period, and periods must not overlap."
        )
    return days.astype(np.int64)


def usual_length(index: pd.Index) -> int:
    """The days in most rows' period: a key of ``NAMES``, or else the commonest step."""
    shown = _periods_shown(index)
    if not shown.all():
        shown = steps_between(index)[~first_rows(index)]
    return int(np.bincount(shown, minlength=2)[1:].argmax()) + 1


def months_in(days: int) -> int:
    """The months in a period of about this many days, or 0 if it is not of whole months."""
    months = round(days / 30.44)
    return months if abs(days - 30.44 * months) < 3 else 0


def days_in(starts: pd.DatetimeIndex, months: int) -> NDArray[np.int64]:
    """The days in so many months from each date."""
    return np.asarray((starts + pd.DateOffset(months=months) - starts).days, dtype=np.int64)


def moved(table: pd.DataFrame, days_back: Any) -> pd.DataFrame:
    """The table with each date so many days earlier."""
    dates = dates_of(table.index)
    dates = (dates - pd.to_timedelta(days_back, unit="D")).as_unit(dates.unit).rename("date")
    if table.index.nlevels == 1:
        return table.set_axis(dates)
    return table.set_axis(pd.MultiIndex.from_arrays([table.index.get_level_values(0), dates]))


def name_of(days: pd.Series) -> str:
    """What to call rows of these lengths: "week", for example, or else "period"."""
    for usual, name in NAMES.items():
        if days.between(usual - 2 * (usual > 7), usual + (usual > 7)).all():
            return name
    return "period"


def _periods_shown(index: pd.Index) -> NDArray[np.int64]:
    """Each row's period: the shortest step between its place's dates, if all of them fit it."""
    first, steps = first_rows(index), steps_between(index)
    starts, place = np.flatnonzero(first), np.cumsum(first) - 1
    shortest = np.minimum.reduceat(np.where(first, np.iinfo(np.int64).max, steps), starts)
    fits = {1: np.ones(len(starts), dtype=bool), 7: np.gcd.reduceat(steps, starts) % 7 == 0}
    shows = {usual: fits[usual] & (shortest == usual) for usual in fits}
    if not (shows[1] | shows[7]).all() and not pd.api.types.is_integer_dtype(index):
        dates = dates_of(index)
        on_the_first = np.logical_and.reduceat(dates.day == 1, starts)
        months = np.where(first, 0, np.diff(12 * dates.year + dates.month, prepend=0))
        for usual, apart in MONTHS.items():
            fits[usual] = on_the_first & (np.gcd.reduceat(months, starts) % apart == 0)
            shows[usual] = fits[usual] & (shortest <= usual + 1)
    period = np.select(list(shows.values()), list(shows), _UNKNOWN)
    # A place with few rows shows no rhythm of its own, so it follows the others.
    for few in (~np.isin(period, (1, 7, 30)), period == _UNKNOWN):
        if few.any() and len(shown := np.unique(period[~few])) == 1:
            period[few & fits[shown[0]]] = shown[0]
    return period[place]


def _inferred_lengths(index: pd.Index) -> NDArray[np.int64]:
    days = _periods_shown(index)
    if (strays := off_step(index)).any():
        raise DataError(
            say_off_step(index[strays]),
            advice="If it is right, state each row's length in a column named days.",
        )
    if (days == _UNKNOWN).any():
        dates = dates_of(index)[days == _UNKNOWN]
        ends = len(dates) > 1 and dates.is_month_end.all()
        raise DataError(
            f"The dates {name_rows(index[days == _UNKNOWN])} do not show whether a row is a day, "
            "a week, a month, a quarter or a year. Label each row by its period's first day.",
            advice="These are last days, which read_counts(table, period_end=True) moves."
            if ends
            else "If it is labelled so, state the days that it covers in a column named days: "
            "counts.assign(days=7) for a week, or days=365 for a year.",
        )
    for usual, months in MONTHS.items():
        if (rows := days == usual).any():
            days[rows] = days_in(dates_of(index)[rows], months)
    return days


def off_step(index: pd.Index) -> NDArray[np.bool_]:
    """The few dates that break a place's steady run of weeks, months, quarters or years."""
    steps, strays = steps_between(index), np.zeros(len(index), dtype=bool)
    if (steps >= 7).sum() < 3:
        return strays
    dates, place = dates_of(index), np.cumsum(first_rows(index)) - 1
    rows = np.bincount(place)
    weekdays = np.bincount(7 * place + dates.day_of_week, minlength=7 * len(rows)).reshape(-1, 7)
    has_days = np.bincount(place, (steps == 1) & (np.roll(steps, 1) == 1)) > 0
    for steady, off in [
        (steps == 7, dates.day_of_week != weekdays.argmax(axis=1)[place]),
        (steps >= 28, dates.day != 1),
    ]:
        few = np.bincount(place, off) <= np.maximum(1, rows / 10)
        strays |= off & (few & ~has_days & (np.bincount(place, steady) >= (rows + 1) / 2))[place]
    return strays


def say_off_step(strays: pd.Index) -> str:
    """What to say of such dates."""
    return (
        f"The date {name_rows(strays)} is off the steady step of the others, so it may be "
        "mistyped. Correct it or leave it out, or the length of its period cannot be known."
    )


def warn_of_gaps(index: pd.Index, days: NDArray[np.int64]) -> None:
    """Name the rows after which a period is missing."""
    before_gap = steps_between(index)[1:] > days[:-1]
    if before_gap.any():
        warn(
            GapWarning(
                f"There is a gap in the dates after {name_rows(index[:-1][before_gap])}. Missing "
                "periods are left out, not counted as zero.",
                advice="If some rows cover more days than others, state their lengths in a "
                "column named days.",
            )
        )


def name_rows(index: pd.Index, most: int = 5) -> str:
    """The first few rows' dates and places, for a message."""
    shown = [_name(row) for row in index[:most]]
    return ", ".join(shown) + (f" and {len(index) - most:,} more" if len(index) > most else "")


def _name(row: Any) -> str:
    if isinstance(row, tuple):
        return f"{row[1]:%Y-%m-%d} ({row[0]})"
    return f"{row:%Y-%m-%d}" if isinstance(row, pd.Timestamp) else f"period {row}"
