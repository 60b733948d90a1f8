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
    name = str(cells.name)
    parts = _by_format(cells, request.date_format) if request.date_format else _of_one_unit(cells)
    if not parts:
        return {}, 0
    unit, joined = next(iter(parts.values())).unit, "and" in words_of(name)
    labelled = any(part.two_years or part.marked for part in parts.values())
    ending = speaks_of(ENDING, name) if request.period_end is None else request.period_end
    unusual = labelled or speaks_of(FISCAL, name) or (speaks_of(ENDING, name) and unit == "year")
    # Mar 2019 is a month of the calendar, but the year in a column of its own may be a season.
    own_year = labelled or (joined and bool(unusual or request.year_starts))
    if unit in ("month", "week") and not own_year:
        return {}, 0
    if unusual and request.year_starts is None:
        raise _ask_for_the_start(parts, name)
    start = _month_and_day(request.year_starts or "01-01")
    early = ending and start != (1, 1)
    written = {
        cell: _first_day(
            part._replace(year=part.year - (early and not part.two_years)),
            *(start if own_year or not part.month else (1, 1)),
        )
        for cell, part in parts.items()
    }
    return written, 0 if unit in ("month", "week") else 12 // MOST[unit]


def _first_day(part: YearPart, month: int, day: int) -> Written:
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
    unit, days = (
        "quarter" if "q" in codes else "year",
        {c: by_format(c, date_format) for c in cells},
    )
    return {c: YearPart(day.year, unit, (day.month + 2) // 3) for c, day in days.items() if day}


def _of_one_unit(cells: pd.Series) -> Parts:
    """The cells of the commonest kind, if they are most. Among quarters, a year is their total."""
    name = str(cells.name)
    named = [unit for unit in MOST if is_part(unit, name)]
    # Under "Season and Week", 2010-11-10 is no day.
    in_parts = "and" in words_of(name) and not is_part("day", name) and set(named) - {"year"}
    forms = {cell: written.form for cell in cells if (written := written_as(cell))}
    texts = {
        cell: with_century(as_text(cell))
        for cell in cells
        if in_parts or forms.get(cell) not in ("ymd", "??y", "???")
    }
    parts = {cell: part for cell, text in texts.items() if (part := year_part(text))}
    if {"month", "week"} & set(named):  # under these, 2011-12 is no year and S1 no semester
        parts = {c: p for c, p in parts.items() if p.unit != "year" or c not in forms}
        parts = {c: p._replace(unit="week") if p.unit == "half" else p for c, p in parts.items()}
    if not parts:
        return {}
    unit = Counter(part.unit for part in parts.values()).most_common(1)[0][0]
    kinds = ("week", "half") if unit == "week" else (unit,)
    parts = {cell: part for cell, part in parts.items() if part.unit in kinds}
    others = [c for c in cells if c in forms or re.fullmatch(r"[\W_]*\d[\d\W]*", as_text(c))]
    if len(parts) <= len(set(others) - set(parts)):
        return {}
    unit = unit or _unit_of_numbers(parts, named, name)
    return {cell: part._replace(unit=unit) for cell, part in parts.items() if unit}


def _unit_of_numbers(parts: Parts, named: list[str], name: str) -> str:
    """What the 2 of 2019-2 is the number of, if the header or the other numbers show it."""
    fits = [unit for unit, most in MOST.items() if most >= max(p.number for p in parts.values())]
    if said := [unit for unit in named if unit in fits and unit != "year"]:
        return said[-1]
    of_seasons = any(part.two_years for part in parts.values())
    if fits[0] == "year" or not (of_seasons or (fits[0] == "half" and len(parts) > 3)):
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
