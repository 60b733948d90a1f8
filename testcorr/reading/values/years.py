"""Years and their parts, where a year may not start in January or may be of another calendar."""

import datetime
import re
from collections import Counter
from typing import Any

import pandas as pd

from testcorr._core.doubts import DataError, Remedy
from testcorr.reading.doubts import report
from testcorr.reading.request import Request
from testcorr.reading.words.calendar_words import month_named
from testcorr.reading.words.date_formats import by_format
from testcorr.reading.words.date_forms import Written, written_as
from testcorr.reading.words.names import is_part, speaks_of, words_of
from testcorr.reading.words.vocabulary import ENDING, FISCAL
from testcorr.reading.words.wording import as_text
from testcorr.reading.words.year_parts import MOST, YearPart, with_century, year_part

BUDDHIST_ERA = 543

Parts = dict[Any, YearPart]


def from_buddhist(cell: Any) -> Any:
    """The cell with our year in place of a Buddhist one. 29 February exists only afterwards."""
    if isinstance(cell, datetime.date):
        cell = f"{cell.year}-{cell.month}-{cell.day}"
    text = re.sub(r"^(\d\d?([-/.])\d\d?\2)(\d\d)$", r"\g<1>25\3", as_text(cell))
    return re.sub(
        r"(?<!\d)25\d\d(?=(\d\d){,2}(?!\d))", lambda m: str(int(m[0]) - BUDDHIST_ERA), text, count=2
    )


def long_periods(cells: pd.Series, request: Request) -> tuple[dict[Any, Written], int]:
    """Where the cells are years or parts of them, the start of each, and their length in months.

    Months and weeks belong here only if their years may start later than January. Their length is
    given as 0, since the dates show it.
    """
    name, form = str(cells.name), request.date_format
    if not (parts := _by_format(cells, form) if form else _of_one_unit(cells, request)):
        return {}, 0
    first = next(iter(parts.values()))
    labelled = any(part.two_years or part.marked for part in parts.values())
    short = first.unit in ("month", "week")
    # Mar 2019 is a month of the calendar, but a year in a column of its own may be a season.
    if (short or first.month) and not labelled and not _are_seasons(parts, name, request):
        parts, start = {} if short else parts, (1, 1)
    elif request.year_starts is not None:
        start = _month_and_day(request.year_starts)
    elif labelled or speaks_of(FISCAL, name) or (speaks_of(ENDING, name) and first.unit == "year"):
        raise _ask_for_the_start(parts, name)
    else:
        start = 1, 1
    ending = speaks_of(ENDING, name) if request.period_end is None else request.period_end
    written = {cell: _first_day(part, *start, ending=ending) for cell, part in parts.items()}
    return written, 0 if short else 12 // MOST[first.unit]


def _are_seasons(parts: Parts, name: str, request: Request) -> bool:
    """Whether plain years, beside the calendar's months or weeks, start later than January."""
    if len(given := request.named("date")) < 2:
        return False
    if request.year_starts:
        return True
    if not any(speaks_of(FISCAL, column) for column in given if not is_part("week", column)):
        return False
    order = [(part.year, part.month or part.number) for part in parts.values()]
    if order not in (sorted(order), sorted(order, reverse=True)):
        return True
    report(
        f"The years in {name!r} were read as calendar years. If they start later than January, "
        "some rows are dated a year out.",
        advice="Give the day on which they start with year_starts=.",
    )
    return False


def _first_day(part: YearPart, month: int, day: int, *, ending: bool) -> Written:
    if ending and not part.two_years and (month, day) != (1, 1):  # it is named for its last day
        part = part._replace(year=part.year - 1)
    start = pd.Timestamp(part.year, month, day)
    if part.unit == "week":  # which goes by its Thursday, as ISO's do
        return Written("yw", part.year + (7 * part.number - 3 < start.day_of_year), part.number)
    if named := part.month or (part.unit == "month" and part.number):
        return Written("ym", part.year + (named < month), named)
    start += pd.DateOffset(months=12 // MOST[part.unit] * (part.number - 1))
    return Written("ymd", start.year, start.month, start.day)


def _by_format(cells: pd.Series, date_format: str) -> Parts:
    codes = set(re.findall("%(.)", date_format.lower()))
    if not codes <= {"y", "q"}:
        return {}
    unit = "quarter" if "q" in codes else "year"
    days = {cell: by_format(cell, date_format) for cell in cells}
    return {c: YearPart(day.year, unit, (day.month + 2) // 3) for c, day in days.items() if day}


def _of_one_unit(cells: pd.Series, request: Request) -> Parts:
    """The cells of the commonest kind, if they are most. Among quarters, a year is their total."""
    name = str(cells.name)
    named = [unit for unit in MOST if is_part(unit, name)] + (["week"] if request.weeks else [])
    forms = {cell: written.form for cell in cells if (written := written_as(cell))}
    # Joined from a season and a week, 2010-11-10 is no day.
    joined = len(request.named("date")) == 2 and named[1:] and not is_part("day", name)
    labels = [cell for cell in cells if joined or forms.get(cell) not in ("ymd", "??y", "???")]
    parts = {cell: part for cell in labels if (part := year_part(with_century(as_text(cell))))}
    units = Counter(part.unit for part in parts.values())
    if {"month", "week"} & set(named):  # among these, 2011-12 is no year
        del units["year"]
    unit = max(units, key=units.__getitem__, default=None)
    parts = {cell: part for cell, part in parts.items() if part.unit == unit}
    figures = {c for c in cells if c in forms or re.fullmatch(r"[\W_]*\d[\d\W]*", as_text(c))}
    if len(parts) <= len(figures - parts.keys()):
        return {}
    unit = unit or _unit_of_numbers(parts, named, name)
    return {cell: part._replace(unit=unit) for cell, part in parts.items() if unit}


def _unit_of_numbers(parts: Parts, named: list[str], name: str) -> str:
    """What the 2 of 2019-2 is the number of, if the header or the other numbers show it."""
    fits = [unit for unit, most in MOST.items() if most >= max(p.number for p in parts.values())]
    if said := [unit for unit in named if unit in fits and unit != "year"]:
        return said[-1]
    of_seasons = any(part.two_years for part in parts.values())
    if fits[0] == "year" or not (of_seasons or (fits[0] == "half" and len(parts) > 2)):
        return ""
    report(
        f"The numbers in {name!r} run up to {max(p.number for p in parts.values())} in each year, "
        f"so each was read as a {fits[0].replace('half', 'half-year')}."
    )
    return fits[0]


def _ask_for_the_start(parts: Parts, name: str) -> DataError:
    (cell, first), last = next(iter(parts.items())), list(parts.values())[-1]
    months = [4, 7, 10]
    if ends := [month_named(word) for word in words_of(name) if month_named(word)]:
        months = [ends[0] % 12 + 1]  # as under "Year ended 30 June"
    starts = [datetime.date(2001, month, 1) for month in months]
    # The newest year is the likeliest to be there from its start.
    in_order = list(parts.values())[:: 1 if first.year <= last.year else -1]
    opening = max(in_order, key=lambda part: part.year)
    if opening.unit == "week" and opening.number > 13:
        starts.insert(0, datetime.date(2001, 1, 1) + datetime.timedelta(7 * opening.number - 7))
    elif (month := opening.month or (opening.unit == "month") * opening.number) > 1:
        starts.insert(0, datetime.date(2001, month, 1))
    # FY2020 starts in 2020 in Japan, but ends in it in the United States.
    readings = [None] if first.two_years else [True] if speaks_of(ENDING, name) else [None, True]
    choices = [(start, ending) for ending in readings for start in dict.fromkeys(starts)]
    if not first.two_years and not ends:
        choices.append((datetime.date(2001, 1, 1), None))
    return DataError(
        f"The column {name!r} holds {as_text(cell)!r}, which looks like a financial year or a "
        "season. The file does not say on which day such a year starts.",
        *(
            Remedy(
                f"start it on {start.day} {start:%B} {first.year - bool(ending)}",
                {"year_starts": f"{start:%m-%d}"} | ({"period_end": True} if ending else {}),
            )
            for start, ending in choices
        ),
    )


def _month_and_day(year_starts: Any) -> tuple[int, int]:
    for form in ("%m-%d", "%d %B", "%B %d", "%B", "%m"):
        try:
            start = datetime.datetime.strptime(f"2001 {year_starts}", f"%Y {form}")
        except ValueError:
            continue
        return start.month, start.day
    raise DataError(
        f"The year's start, {year_starts!r}, must be a month and a day, as '04-01' is 1 April.",
        advice="Correct year_starts=.",
    )
