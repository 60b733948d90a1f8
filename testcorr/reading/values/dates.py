"""From a column of cells to dates, with whatever is doubtful settled from the whole column."""

import datetime
import re
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from testcorr._core.doubts import DataError, Gravity, ReadingWarning, Remedy
from testcorr.reading.report import report
from testcorr.reading.request import Request
from testcorr.reading.values import clocks, years
from testcorr.reading.words.date_formats import (
    SPREADSHEET_DAY,
    by_format,
    formats_that_fit,
    names_weeks,
)
from testcorr.reading.words.date_forms import Written, calendar_day, is_range, written_as
from testcorr.reading.words.names import is_part, words_of
from testcorr.reading.words.wording import as_text, on_lines

_DATE_THEN_TIME = re.compile(r"([-\d./]{6,10}|[^:]{5,30}\d),?[T ]\d\d?:\d\d[-+:.\dZ APM]*")
_YEAR_AND_NUMBER = re.compile(r"((?:19|20)\d\d)(\d\d)")
_MILLISECONDS = re.compile(r"1\d{12}")  # since 1970, as JSON often has them
_SPREADSHEET_ORIGIN = datetime.date(1899, 12, 30)
_EPOCH = datetime.date(1970, 1, 1).toordinal()
_HALVES = "look like halves of years. Date each by its first day, and give its length in days."
_ORDERS = (
    Remedy("read 07/03 as 7 March", {"dayfirst": True}),
    Remedy("read 07/03 as 3 July", {"dayfirst": False}),
)


def parse_dates(
    cells: pd.Series,
    dayfirst: bool | None = None,
    date_format: str | None = None,
    weeks: str | None = None,
) -> pd.Series:
    """The column as calendar days, as they are written. A cell that holds no date is missing."""
    request = Request(dayfirst=dayfirst, date_format=date_format, weeks=weeks)
    return _days_written(_from_milliseconds(cells), request)[0]


def read_dates(cells: pd.Series, request: Request) -> tuple[pd.Series, int]:
    """The column as local days, and the months in each row if it names quarters or years."""
    cells = _from_milliseconds(cells)
    codes, distinct = pd.factorize(cells.to_numpy(dtype=object))
    dates, months = _days_written(cells, request)
    if request.timezone is None:
        clocks.report_local_midnights(list(distinct[:1000]), str(cells.name))
    elif len(distinct):
        as_written = pd.DatetimeIndex(dates[codes >= 0].groupby(codes[codes >= 0]).first())
        local = clocks.in_zone(list(distinct), as_written, request.timezone).as_unit(dates.dt.unit)
        dates = dates.mask(codes >= 0, local.to_numpy()[codes])
    return dates, months


def _from_milliseconds(cells: pd.Series) -> pd.Series:
    if not all(_MILLISECONDS.fullmatch(as_text(cell)) for cell in cells.dropna()) or cells.empty:
        return cells
    return pd.to_datetime(pd.to_numeric(cells), unit="ms", utc=True).astype(object)


def _days_written(cells: pd.Series, request: Request) -> tuple[pd.Series, int]:
    codes, distinct = pd.factorize(cells.to_numpy(dtype=object))
    # Without their times of day, a million different cells are a few hundred.
    tidy = distinct if request.date_format else list(map(_without_time, distinct))
    bare = np.array([*(map(years.from_buddhist, tidy) if request.calendar else tidy), ""], object)
    cells = pd.Series(bare[codes], index=cells.index, name=cells.name, dtype=object)
    codes, distinct = pd.factorize(bare[codes])
    days, months = _each_day(cells, list(distinct), request)
    missing = np.iinfo(np.int64).min
    numbers = np.array([day.toordinal() - _EPOCH if day else missing for day in [*days, None]])
    dates = pd.Series(numbers[codes].astype("datetime64[D]"), index=cells.index, name=cells.name)
    with suppress(pd.errors.OutOfBoundsDatetime):
        # The unit that this version of pandas would choose, so that tables compare equal.
        dates = dates.dt.as_unit(pd.to_datetime(["2020-01-01"]).unit)
    return dates, months


def _each_day(
    cells: pd.Series, distinct: list[Any], request: Request
) -> tuple[list[datetime.date | None], int]:
    if form := request.date_format:
        months = 3 if "%q" in form else 12 if re.findall("%.", form) == ["%Y"] else 0
        return [by_format(cell, form, request.weeks) for cell in distinct], months
    written = {cell: w for cell in distinct if (w := written_as(cell))}
    if found := years.long_periods(distinct, written, str(cells.name)):
        days, months = years.first_days(found, str(cells.name), request.year_starts)
        return [days.get(cell) for cell in distinct], months
    # Among shorter periods, a quarter heads a section or a subtotal.
    written = {cell: w for cell, w in written.items() if w.form not in ("yy", "yq", "yyq")}
    return _by_form(cells, distinct, written, request.dayfirst, request.weeks), 0


def names_a_period(cell: Any, date_format: str | None) -> bool:
    """Whether a date that was read is a week, a month or a range, and so stands for its start."""
    if date_format is not None:
        return names_weeks(date_format)
    if (written := written_as(cell)) is None:
        return bool(_YEAR_AND_NUMBER.fullmatch(as_text(cell)))
    return (
        written.form in ("yw", "y?", "ym") or isinstance(cell, pd.Period) or is_range(as_text(cell))
    )


def _without_time(cell: Any) -> Any:
    if isinstance(cell, str):
        return timed[1] if (timed := _DATE_THEN_TIME.fullmatch(cell)) else cell
    return cell.date() if isinstance(cell, datetime.datetime) else cell


def _by_form(
    cells: pd.Series,
    distinct: list[Any],
    written: dict[Any, Written],
    dayfirst: bool | None,
    weeks: str | None,
) -> list[datetime.date | None]:
    if not written:
        fits = formats_that_fit(distinct, str(cells.name), weeks)
        if len(fits) != 1 or len(distinct) < 3:
            return _counted_days(cells, distinct)
        if not names_weeks(fits[0]):
            return [by_format(cell, fits[0], weeks) for cell in distinct]
        found = {cell: _YEAR_AND_NUMBER.fullmatch(as_text(cell)) for cell in distinct}
        written = {cell: Written("yw", int(m[1]), int(m[2])) for cell, m in found.items() if m}
    meaning = {"ym": "ymd"}
    if doubtful := {c: w for c, w in written.items() if w.form in ("??y", "???")}:
        order = _day_order(cells, doubtful) if dayfirst is None else ("mdy", "dmy")[dayfirst]
        _refuse_contradiction(cells, doubtful, order)
        _refuse_half_converted(cells, written, doubtful, order)
        meaning |= {"??y": order, "???": order}
    doubtful = {c: w for c, w in written.items() if w.form == "y?"}
    if len(doubtful) > len(written) / 2:
        meaning["y?"] = "yw" if weeks else _weeks_or_months(cells, doubtful)
    if len(months := [c for c, w in written.items() if w.form in ("ym", "y?")]) <= len(written) / 2:
        for cell in months:  # among days, "March 2021" heads a section or a subtotal
            del written[cell]
    if numbered := {c: w for c, w in written.items() if meaning.get(w.form, w.form) == "yw"}:
        _refuse_halves(cells, numbered)
        kind = weeks or _kind_of_week(str(cells.name), numbered)
        meaning |= {w.form: "yw" if kind == "iso" else "mmwr" for w in numbered.values()}
    days = {c: calendar_day(meaning.get(w.form, w.form), *w[1:]) for c, w in written.items()}
    _refuse_rolling_windows(cells, days)
    return [days.get(cell) for cell in distinct]


def _kind_of_week(name: str, weeks: dict[Any, Written]) -> str:
    """ISO weeks, unless the file shows otherwise. Only a notation or a name goes unremarked."""
    present = {(w.first, w.second) for w in weeks.values()}
    # The two calendars give a week 53 to different years, so the end of a year may tell.
    ended = {year for year, week in present if week == 53 or {(year, 52), (year + 1, 1)} <= present}
    not_iso, not_mmwr = (
        [y for y in sorted(ended) if ((y, 53) in present) != bool(calendar_day(form, y, 53, 1))]
        for form in ("yw", "mmwr")
    )
    words, example = words_of(name), as_text(next(iter(weeks)))
    mmwr = Remedy("read them as the MMWR weeks of the Americas, from Sunday", {"weeks": "mmwr"})
    iso = Remedy("read them as ISO weeks, from Monday", {"weeks": "iso"})
    read_as = f"The weeks in {name!r} were read as"
    if "mmwr" in words:
        seen = f"{read_as} MMWR weeks, from Sunday, as the header says, and not as ISO weeks."
        report(ReadingWarning(seen, mmwr, gravity=Gravity.REMARK))
        return "mmwr"
    american = any(word == "cdc" or word.startswith("epi") for word in words)
    bare = ("and" in words or example.isdecimal()) and not words & {"iso", "kw", "uge", "woche"}
    # One missing week could be a gap, so it counts only where the calendar is in doubt.
    if not_iso and not not_mmwr and (american or bare or (not_iso[0], 53) in present):
        seen = (
            f"{read_as} MMWR weeks, from Sunday, since the number of weeks in {not_iso[0]} fits "
            "that calendar and not ISO's."
        )
        report(ReadingWarning(seen, mmwr))
        return "mmwr"
    if american or (bare and (not_iso or not not_mmwr)):
        report(ReadingWarning(f"{read_as} ISO weeks, but the file does not say so.", mmwr, iso))
    return "iso"


def _refuse_halves(cells: pd.Series, weeks: dict[Any, Written]) -> None:
    """S is for a semaine, but also for a semester."""
    if len(weeks) > 1 and all(re.search(r"(?i)s ?[12]\b", as_text(cell)) for cell in weeks):
        raise _doubt(cells, weeks, _HALVES)


def _refuse_rolling_windows(cells: pd.Series, days: dict[Any, datetime.date | None]) -> None:
    starts = {day.toordinal(): c for c, day in days.items() if day and is_range(as_text(c))}
    for start, cell in starts.items():
        if start + 1 in starts:
            raise _doubt(
                cells,
                [cell, starts[start + 1]],
                "overlap, so each count would be used several times. Use a file of single days, "
                "or keep every seventh row.",
            )


def _day_order(cells: pd.Series, doubtful: dict[Any, Written]) -> str:
    days_first = [cell for cell, w in doubtful.items() if w.first > 12 >= w.second]
    months_first = [cell for cell, w in doubtful.items() if w.second > 12 >= w.first]
    if days_first and months_first:
        raise _doubt(
            cells,
            [days_first[0], months_first[0]],
            "put the day and the month in different orders. Correct one of them.",
        )
    order = "mdy" if months_first else "dmy"
    if all(w.form == "???" for w in doubtful.values()):
        year_first = [calendar_day("ymd", *w[1:]) for w in doubtful.values()]
        if all(year_first) and _span(year_first) < _span(_days(doubtful, order)):
            raise _doubt(
                cells,
                doubtful,
                "may start with the year.",
                Remedy(
                    "read the year first",
                    {
                        "date_format": re.sub(
                            r"\d+(.)\d+.\d+", r"%y\1%m\1%d", as_text(next(iter(doubtful))), count=1
                        )
                    },
                ),
                *_ORDERS,
            )
    differing = [cell for cell, w in doubtful.items() if w.first != w.second]
    if differing and not days_first and not months_first:
        raise _doubt(
            cells,
            differing[:2],
            "could have the day or the month first, and no day above 12 settles it.",
            *_ORDERS,
        )
    return order


def _refuse_contradiction(cells: pd.Series, doubtful: dict[Any, Written], order: str) -> None:
    other = "dmy" if order == "mdy" else "mdy"
    readings = zip(doubtful, _days(doubtful, order), _days(doubtful, other), strict=True)
    if wrong := [cell for cell, day, other_day in readings if other_day and not day]:
        first = "day" if order == "dmy" else "month"
        raise _doubt(cells, wrong, f"cannot have the {first} first.", _ORDERS[order == "dmy"])


def _refuse_half_converted(
    cells: pd.Series, written: dict[Any, Written], doubtful: dict[Any, Written], order: str
) -> None:
    """A spreadsheet of the other convention swaps the dates that it can, and leaves the rest."""
    converted = {cell: w for cell, w in written.items() if w.form == "ymd"}
    swapped = [calendar_day("ymd", w.first, w.third, w.second) for w in converted.values()]
    rest = _days(doubtful, order)
    if converted and all(swapped) and _span(swapped + rest) < _span(_days(converted, "ymd") + rest):
        raise _doubt(
            cells,
            [next(iter(converted)), next(iter(doubtful))],
            "are in two forms, and a spreadsheet seems to have swapped day and month in the "
            "first. Read the agency's own file, not one that a spreadsheet has saved.",
        )


def _weeks_or_months(cells: pd.Series, doubtful: dict[Any, Written]) -> str:
    if is_part("week", str(cells.name)) or any(w.second > 12 for w in doubtful.values()):
        return "yw"
    several_years = len({w.first for w in doubtful.values()}) > 1
    up_to_four = all(w.second <= 4 for w in doubtful.values())
    if is_part("month", str(cells.name)) or (several_years and not up_to_four):
        return "ymd"
    if several_years and {w.second for w in doubtful.values()} == {1, 2} and len(doubtful) > 3:
        raise _doubt(cells, doubtful, _HALVES)
    example = as_text(next(iter(doubtful)))
    months = re.sub(r"\d+", lambda number: "%Y" if len(number[0]) == 4 else "%m", example)
    formats = {"months": months, "ISO weeks": months.replace("%Y", "%G").replace("%m", "%V")}
    if up_to_four:
        quarters = {"quarters": months.replace("%m", "%q")}
        formats = quarters | formats if several_years or len(doubtful) == 4 else formats | quarters
    raise _doubt(
        cells,
        doubtful,
        f"could be months or weeks{', or quarters' * up_to_four}.",
        *(Remedy(f"read them as {unit}", {"date_format": form}) for unit, form in formats.items()),
    )


def _counted_days(cells: pd.Series, distinct: list[Any]) -> list[datetime.date | None]:
    """Dates that show as a spreadsheet's days from the end of 1899."""
    matches = [SPREADSHEET_DAY.fullmatch(as_text(cell)) for cell in distinct]
    days = [_SPREADSHEET_ORIGIN + datetime.timedelta(int(m[1])) if m else None for m in matches]
    found = [(cell, day) for cell, day in zip(distinct, days, strict=True) if day]
    if len(found) <= len(distinct) / 2:
        return [None] * len(distinct)
    report(
        f"The column {cells.name!r} holds numbers, which were read as a spreadsheet's dates: "
        f"{as_text(found[0][0])} as {found[0][1]}. Check that this is the right day."
    )
    return days


def _days(written: dict[Any, Written], form: str) -> list[datetime.date | None]:
    return [calendar_day(form, *w[1:]) for w in written.values()]


def _span(days: Iterable[datetime.date | None]) -> int:
    numbers = [day.toordinal() for day in days if day]
    return max(numbers, default=0) - min(numbers, default=0)


def _doubt(
    cells: pd.Series, examples: Iterable[Any], complaint: str, *remedies: Remedy
) -> DataError:
    shown = cells[cells.isin(list(examples)[:2])].drop_duplicates()
    return DataError(
        f"In the column {cells.name!r}, dates such as {on_lines(shown)} {complaint}", *remedies
    )
