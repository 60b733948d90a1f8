"""From a column of cells to dates, with whatever is doubtful settled from the whole column."""

import datetime
import re
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from testcorr.reading.doubts import report
from testcorr.reading.request import Request
from testcorr.reading.values import clocks, years
from testcorr.reading.values.day_order import day_order, doubt
from testcorr.reading.values.weeks import are_weeks, kind_of_week
from testcorr.reading.words.date_formats import (
    SPREADSHEET_DAY,
    by_format,
    formats_that_fit,
    names_weeks,
)
from testcorr.reading.words.date_forms import Written, calendar_day, is_range, written_as
from testcorr.reading.words.wording import as_text, each

_DATE_THEN_TIME = re.compile(r"([-\d./]{6,10}|[^:]{5,30}\d),?[T ]\d\d?:\d\d[-+:.\dZ APM]*")
_YEAR_AND_NUMBER = re.compile(r"((?:19|20)\d\d)(\d\d)")
_MILLISECONDS = re.compile(r"1\d{12}")  # since 1970, as JSON often has them
_SPREADSHEET_ORIGIN = datetime.date(1899, 12, 30)
_EPOCH = datetime.date(1970, 1, 1).toordinal()

Days = dict[Any, datetime.date | None]


def parse_dates(
    cells: pd.Series,
    dayfirst: bool | None = None,
    date_format: str | None = None,
    weeks: str | None = None,
) -> pd.Series:
    """The column as calendar days, as they are written. A cell that holds no date is missing."""
    return _dates(cells, Request(dayfirst=dayfirst, date_format=date_format, weeks=weeks))[0]


def read_dates(cells: pd.Series, request: Request) -> tuple[pd.Series, int]:
    """The column as local days, and the months in each row if it names quarters or years."""
    if request.timezone is None:
        stamps = _from_milliseconds(cells.drop_duplicates().iloc[:1000])
        clocks.query_local_midnights(list(stamps), str(cells.name))
    return _dates(cells, request)


def names_a_period(cell: Any, date_format: str | None) -> bool:
    """Whether a date that was read is a week, a month or a range, and so stands for its start."""
    if date_format is not None:
        return names_weeks(date_format)
    if (written := written_as(cell)) is None:
        return bool(_YEAR_AND_NUMBER.fullmatch(as_text(cell)))
    return (
        written.form in ("yw", "y?", "ym") or isinstance(cell, pd.Period) or is_range(as_text(cell))
    )


def _dates(cells: pd.Series, request: Request) -> tuple[pd.Series, int]:
    codes, _ = pd.factorize(cells.to_numpy(dtype=object), use_na_sentinel=False)
    stamps = _from_milliseconds(cells.iloc[np.unique(codes, return_index=True)[1]])
    # Without their times of day, a million different cells are a few hundred.
    bare = stamps if request.date_format else map(_without_time, stamps)
    bare = map(years.from_buddhist, bare) if request.calendar else bare
    labels = pd.Series(list(bare), stamps.index, name=cells.name, dtype=object)
    days, months = _each_day(labels.dropna().drop_duplicates(), request)
    numbers = {cell: day.toordinal() - _EPOCH for cell, day in days.items() if day}
    counted = each(labels, lambda cell: numbers.get(cell, np.iinfo(np.int64).min))
    dates = pd.DatetimeIndex(counted.to_numpy(dtype=np.int64).astype("datetime64[D]"))
    if request.timezone is not None and len(dates):
        dates = clocks.in_zone(list(stamps), dates, request.timezone)
    with suppress(pd.errors.OutOfBoundsDatetime):
        # The unit that this version of pandas would choose, so that tables compare equal.
        dates = dates.as_unit(pd.to_datetime(["2020-01-01"]).unit)
    return pd.Series(dates[codes], cells.index, name=cells.name), months


def _from_milliseconds(cells: pd.Series) -> pd.Series:
    if not all(_MILLISECONDS.fullmatch(as_text(cell)) for cell in cells.dropna()) or cells.empty:
        return cells
    return pd.to_datetime(pd.to_numeric(cells), unit="ms", utc=True).astype(object)


def _without_time(cell: Any) -> Any:
    if isinstance(cell, str):
        return timed[1] if (timed := _DATE_THEN_TIME.fullmatch(cell)) else cell
    return cell.date() if isinstance(cell, datetime.datetime) else cell


def _each_day(cells: pd.Series, request: Request) -> tuple[Days, int]:
    """The day of each distinct cell, and the months that each stands for."""
    written, months = years.long_periods(cells, request)
    if not written and request.date_format:
        return {cell: by_format(cell, request.date_format, request.weeks) for cell in cells}, 0
    written = written or {cell: w for cell in cells if (w := written_as(cell))}
    if not written:
        fits = formats_that_fit(list(cells), str(cells.name), request.weeks)
        if len(fits) != 1 or len(cells) < 3:
            return _counted_days(cells), 0
        if not names_weeks(fits[0]):
            return {cell: by_format(cell, fits[0]) for cell in cells}, 0
        found = {cell: _YEAR_AND_NUMBER.fullmatch(as_text(cell)) for cell in cells}
        written = {cell: Written("yw", int(m[1]), int(m[2])) for cell, m in found.items() if m}
    forms = _definite_forms(cells, written, request)
    days = {c: calendar_day(forms[w.form], *w[1:]) for c, w in written.items() if w.form in forms}
    _refuse_rolling_windows(cells, days)
    return days, months


def _definite_forms(
    cells: pd.Series, written: dict[Any, Written], request: Request
) -> dict[str, str]:
    """What each form means in this column. Among days, "March 2021" heads a section or a total."""

    def those(*forms: str) -> dict[Any, Written]:
        return {cell: w for cell, w in written.items() if w.form in forms}

    order = day_order(cells, written, request.dayfirst)
    forms = {"ymd": "ymd", "??y": order, "???": order}
    weekly = ["yw"]
    if len(those("ym", "y?")) > len(written) / 2:
        forms |= {"ym": "ymd", "y?": "ymd"}
    if len(those("y?")) > len(written) / 2 and (request.weeks or are_weeks(cells, those("y?"))):
        weekly.append("y?")
    if numbered := those(*weekly):
        kind = request.weeks or kind_of_week(str(cells.name), numbered)
        forms |= dict.fromkeys(weekly, "yw" if kind == "iso" else "mmwr")
    return forms


def _refuse_rolling_windows(cells: pd.Series, days: Days) -> None:
    starts = {day.toordinal(): c for c, day in days.items() if day and is_range(as_text(c))}
    if start := next((start for start in starts if start + 1 in starts), None):
        raise doubt(
            cells,
            [starts[start], starts[start + 1]],
            "overlap, so each count would be used several times. Use a file of single days, or "
            "keep every seventh row.",
        )


def _counted_days(cells: pd.Series) -> Days:
    """Dates that show as a spreadsheet's days from the end of 1899."""
    found = {cell: SPREADSHEET_DAY.fullmatch(as_text(cell)) for cell in cells}
    days: Days = {
        c: _SPREADSHEET_ORIGIN + datetime.timedelta(int(m[1])) for c, m in found.items() if m
    }
    if len(days) <= len(cells) / 2:
        return {}
    cell, day = next(iter(days.items()))
    report(
        f"The column {cells.name!r} holds numbers, which were read as a spreadsheet's dates: "
        f"{as_text(cell)} as {day}. Check that this is the right day."
    )
    return days
