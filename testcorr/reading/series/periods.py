"""Which days each row covers: dates that end a period, and changes of rhythm."""

import numpy as np
import pandas as pd

from testcorr._core import periods as _periods
from testcorr._core import rhythm as _rhythm
from testcorr._core.doubts import DataError, Gravity, Remedy
from testcorr._core.periods import months_in, moved, name_rows
from testcorr._core.rhythm import Timeline
from testcorr.reading.doubts import report
from testcorr.reading.files.cells import Sheet
from testcorr.reading.layout.columns import Columns, is_counts_table
from testcorr.reading.request import Request
from testcorr.reading.series.published import Published
from testcorr.reading.words.names import is_part, says_end, says_start, speaks_of
from testcorr.reading.words.vocabulary import ENDING

_STARTS = Remedy("keep them as first days", {"period_end": False})


def by_first_days(
    part: Published, sheet: Sheet, columns: Columns, request: Request
) -> pd.DataFrame:
    """A sheet's table, with each row dated by the first day of its period."""
    # A counts table has first days, unless pandas' resample has summed it to Sundays.
    sundays = (_periods.dates_of(part.table.index).day_of_week == 6).all()
    starts = is_counts_table(columns) and (sheet.like_ours or not sundays)
    period_end = False if part.names_periods else request.period_end
    table = from_period_ends(part.table, columns["date"][0], period_end, known_starts=starts)
    shifted = table is not part.table and "days" not in table and not request.drop_dates
    if shifted and (strays := _periods.off_step(table.index)).any():
        report(_periods.say_off_step(part.table.index[strays]))  # as the file has it
    return table


def from_period_ends(
    table: pd.DataFrame, name: str, period_end: bool | None, *, known_starts: bool
) -> pd.DataFrame:
    """Move dates that end their period to its first day, or ask if they seem to."""
    time, dates = Timeline(table.index), _periods.dates_of(table.index)
    daily = (time.steps == 1).any() and not _periods.off_step(table.index).any()
    # Weeks that stand among days are moved with their change of rhythm.
    if period_end is False or ("days" not in table and daily):
        return table
    months = months_in(time.period)
    # "Quarter ending Mar 2019" has become 1 March by now.
    closing = dates.is_month_start & (dates.month % 3 == 0) & (months > 1)
    whole_months = months and (dates.is_month_end | closing).all() and not is_part("week", name)
    if period_end is None:
        if not ((time.period == 7 or whole_months) and speaks_of(ENDING, name)):
            # A saved table's weeks may start on any day, but its months never on their last.
            if not (known_starts and dates.is_month_end.mean() < 1) and not says_start(name):
                _ask_about_ends(time.period, dates, name)
            return table
        unit = _periods.NAMES.get(time.period, "period")
        seen = f"The dates in {name!r} end their {unit}s, so each was moved to its first day."
        report(seen, gravity=Gravity.REMARK)
    if "days" in table:
        return moved(table, table["days"].fillna(1).to_numpy() - 1)
    if len(table) == time.first.sum():
        raise DataError("One date does not show how long its period is.", _STARTS)
    if months:
        by_month = months == 1 or dates.is_month_start.all()
        after = dates + (pd.offsets.MonthBegin() if by_month else pd.Timedelta(days=1))
        return moved(table, (dates - (after - pd.DateOffset(months=months))).days)
    return moved(table, time.period - 1)


def _ask_about_ends(period: int, dates: pd.DatetimeIndex, name: str) -> None:
    weekday = _rhythm.WEEKDAYS[dates[0].day_of_week]
    if months_in(period) and dates.is_month_end.all():
        sign = "are the last days of months"
    elif months_in(period) > 1 and (says_end(name) or (dates.month % 3 == 0).all()):
        sign = "may fall in the last month of each period"
    elif period == 7 and (says_end(name) or weekday in ("Saturday", "Sunday")):
        sign = f"are {weekday}s, and may end their weeks"
    else:
        return
    report_ends(f"The dates in {name!r} {sign}, but were taken as first days.")


def report_ends(seen: str, gravity: Gravity = Gravity.MISREAD) -> None:
    """Ask whether dates start their periods or end them."""
    report(seen, Remedy("take them as last days", {"period_end": True}), _STARTS, gravity=gravity)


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
        gravity=Gravity.LASTING,
    )
    time = Timeline(table.index)
    place = np.cumsum(time.first) - 1
    shortest = np.minimum.reduceat(np.where(time.first, 31, time.steps), np.flatnonzero(time.first))
    days = np.where(shortest[place] == 7, 7, days)  # a place that was weekly all along
    return moved(table, np.where(ends, days - 1, 0)).assign(days=days)
