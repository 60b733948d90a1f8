"""One sheet's counts as they were published, with a row for each date and place."""

import re
from contextlib import suppress
from dataclasses import dataclass

import pandas as pd

from testcorr._core.doubts import DataError, Remedy
from testcorr._core.periods import dates_of
from testcorr._core.rhythm import once_a_week
from testcorr.reading.files.cells import Sheet
from testcorr.reading.layout.columns import Columns, candidates
from testcorr.reading.layout.line_lists import are_counts, identifiers, outcome_columns
from testcorr.reading.report import GravestFirst, ask, report
from testcorr.reading.request import Request
from testcorr.reading.series import rows, shares, tally
from testcorr.reading.series.places import index_of
from testcorr.reading.series.repeats import Repeats
from testcorr.reading.series.versions import newness
from testcorr.reading.values.dates import names_a_period, read_dates
from testcorr.reading.values.numbers import parse_numbers, parse_shares, report_possible_decimals
from testcorr.reading.words import names as by_name
from testcorr.reading.words.date_forms import looks_like_date
from testcorr.reading.words.names import find_named, has_named
from testcorr.reading.words.wording import as_text, each, listed

#: The start of the name under which another column of cases rides along, to check the chosen one.
BESIDE = "beside "


@dataclass(frozen=True)
class Published:
    """A sorted table with a column for each role that the sheet plays."""

    table: pd.DataFrame
    #: The cells that are neither numbers nor blank, by line.
    unread: pd.Series
    #: Whether the file names weeks or months, and not days.
    names_periods: bool
    #: The file's column of places, if the table has places.
    place: str | None = None


def as_published(sheet: Sheet, columns: Columns, totals: list[str], request: Request) -> Published:
    """Read the wanted rows of a sheet."""
    if len(columns["date"]) > 1:
        sheet = sheet.with_joined(_whole_date(sheet, columns["date"]))
    date = sheet.names[0] if len(columns["date"]) > 1 else columns["date"][0]
    taken = [name for names in columns.values() for name in names]
    counted = [n for role, names in columns.items() if role not in ("date", "place") for n in names]
    counted = list(dict.fromkeys(counted))
    where, latest = (_present(sheet, request, argument) for argument in ("where", "latest"))
    places = columns.get("place", [])
    # In a line list, a town is where one person lives.
    if not places and request.place is not False and not request.outcome:
        places = [name for name in candidates(sheet, "place") if name not in taken]
    beside = _other_columns(sheet, columns, totals)
    serial = identifiers(sheet)[:1] if request.outcome else []
    needed = [date, *counted, *where.values(), *latest.values(), *places, *beside, *serial]
    cells = sheet.read(list(dict.fromkeys(needed)))

    dates, months = read_dates(cells[date], request)
    rows.look_for_second_table(cells[[date, *counted]], dates)
    wanted = _wanted(cells, where, request)
    cells, dates = cells[wanted], dates[wanted]
    if dates.isna().all():
        _refuse_part_of_a_date(sheet, [date])
        unusual = not by_name.usual_names("date", [date]) and len(columns["date"]) == 1
        raise rows.not_dates(cells[date], private=unusual and bool(outcome_columns(sheet)))
    if request.outcome:
        for name in serial:
            once = tally.without_copies(cells, name, request)
            cells, dates = cells[once], dates[once]
        filled = dates.notna() | (each(cells[counted[0]], as_text) != "")
        table = tally.results(cells.loc[filled, counted[0]], request)
        tally.account_for_undated(table, dates[filled].notna(), date)
        tally.report_mixed(cells[[name for name in beside if name not in places]], request)
    else:
        rows.account_for_undated(cells[date], dates, cells[counted], columns.get("positives", []))
    cells, dates = cells[dates.notna()], dates.dropna()
    index = index_of(cells[places], dates, sheet.guessed_encoding, stated="place" in columns)
    if request.outcome:
        table, unread = tally.by_period(table.loc[cells.index].set_axis(index)), cells[date][:0]
    else:
        used = [date, *(name for name in taken if name != date)]
        if index.has_duplicates:
            _refuse_records(sheet, counted)
        if latest:
            cells, index = _newest(sheet, cells, index, columns, used, request)
        table, unread = _counts(sheet, cells, index, columns, beside, request)
        if index.has_duplicates:
            repeats = Repeats(sheet, table, cells.index, request)
            table = repeats.merged([role for role in totals if role in table], used)
    if months:
        starts = dates_of(table.index)
        table = table.assign(days=(starts + pd.DateOffset(months=months) - starts).days)
    place = next((n for n in places if len(places) == 1 or cells[n].nunique() > 1), None)
    names_periods = bool(months) or names_a_period(cells[date].iloc[0], request.date_format)
    return Published(
        table.sort_index(), unread, names_periods, place if index.nlevels == 2 else None
    )


def _present(sheet: Sheet, request: Request, argument: str) -> dict[str, str]:
    """Those of an argument's columns that this sheet has, as it spells them."""
    names = [name for name in request.named(argument) if has_named(name, sheet.names)]
    return {name: find_named(argument, name, sheet.names) for name in names}


def _counts(
    sheet: Sheet,
    cells: pd.DataFrame,
    index: pd.Index,
    columns: Columns,
    beside: list[str],
    request: Request,
) -> tuple[pd.DataFrame, pd.Series]:
    """A column of numbers for each role, and the cells that could not be read."""
    counts = {role: names for role, names in columns.items() if role not in ("date", "place")}
    counted = list(dict.fromkeys(name for names in counts.values() for name in names))
    numbers = _numbers(cells[counted], columns.get("positivity", []), sheet, request)
    unread = pd.concat([rows.unread_cells(cells[name], numbers[name]) for name in counted])
    table = pd.DataFrame(
        {role: _sum(numbers[names], index, role) for role, names in counts.items()}
    )
    if "positivity" in table:
        table["positivity"] /= shares.out_of(
            cells[columns["positivity"][0]], table, request.percent
        )
    for name in beside:
        with suppress(ValueError):
            table[BESIDE + name] = parse_numbers(cells[[name]], request.decimal)[name]
    return table.set_axis(index), unread


def _newest(
    sheet: Sheet,
    cells: pd.DataFrame,
    index: pd.Index,
    columns: Columns,
    used: list[str],
    request: Request,
) -> tuple[pd.DataFrame, pd.Index]:
    """The rows that are the newest of their date and place."""
    (name,) = _present(sheet, request, "latest").values()
    order = newness(cells[name], request).set_axis(index)
    newest = (order == order.groupby(level=list(range(index.nlevels))).transform("max")).to_numpy()
    if not newest.all():
        with GravestFirst() as reports:  # the older issues' own faults are of no concern
            every = _counts(sheet, cells, index, columns, [], request)[0]
            reports.doubts()
        Repeats(sheet, every, cells.index, request).check_newest(newest, [*used, name])
    return cells[newest], index[newest]


def _refuse_records(sheet: Sheet, counted: list[str]) -> None:
    """Refuse to add up a line list's identifiers or ages."""
    sample = sheet.sample(500)
    summed = [name for name in counted if name in sample and not are_counts(sample[name])]
    if summed and (results := outcome_columns(sheet)):
        raise DataError(
            f"Each row seems to be one test, and {summed[0]!r} is no count that could be added up.",
            Remedy("count the rows", {"outcome": results[0], "positives": None, "tests": None}),
        )


def _whole_date(sheet: Sheet, parts: list[str]) -> list[str]:
    """The parts of a date, from the year down if their names show the order."""
    if not any(
        by_name.is_part(unit, part) for unit in ("week", "month", "quarter") for part in parts
    ):
        _refuse_part_of_a_date(sheet, parts)  # or a day of the month would pass for a week
    in_order = by_name.date_parts(parts)
    parts = in_order if len(in_order) == len(parts) else parts
    seasons = [re.fullmatch(r"\d{4}[-/](\d\d){1,2}", as_text(c)) for c in sheet.sample()[parts[0]]]
    if (
        by_name.is_part("year", parts[0])
        and any(seasons)
        and not by_name.is_part("quarter", parts[1])
    ):
        raise DataError(
            f"The column {parts[0]!r} holds seasons that span two years, so it does not show in "
            f"which of them {parts[1]!r} falls. Give each row its calendar year."
        )
    if by_name.says_fiscal(parts[0]) and not by_name.is_part("quarter", parts[1]):
        report(
            f"The years in {parts[0]!r} were read as calendar years. If they start later than "
            "January, some rows are dated a year out: give each row its calendar year."
        )
    return parts


def _refuse_part_of_a_date(sheet: Sheet, given: list[str]) -> None:
    parts = by_name.date_parts(sheet.names)
    years = [name for name in sheet.names if by_name.is_part("year", name) and name not in given]
    if not parts and len(years) == len(given) == 1:  # beside a year, Q1 or March is a date
        pairs = sheet.read([*years, *given], most=5).map(as_text).agg("-".join, axis=1)
        worded = all(looks_like_date(pair) and re.search("[a-zA-Z]", pair) for pair in pairs)
        parts = [*years, *given] * (worded and len(pairs) > 0)
    if set(given) < set(parts):
        raise DataError(
            f"The date is in several columns, and {listed(given)} is only part of it.",
            Remedy("join the parts of the date", {"date": parts}),
        )


def _other_columns(sheet: Sheet, columns: Columns, totals: list[str]) -> list[str]:
    """Columns to check the chosen ones by: other counts of cases, or what a test was for."""
    taken = [name for names in columns.values() for name in names]
    if "outcome" in columns:
        return [name for name in by_name.usual_names("target", sheet.names) if name not in taken]
    if "positives" not in columns or "positives" in totals:
        return []
    others = [
        name
        for name in sheet.counts
        if name not in taken
        and by_name.usual_names("positives", [name])
        and not (by_name.is_antigen(name) or "pcr" in by_name.words_of(name))
    ]
    return others[:2]


def _wanted(cells: pd.DataFrame, where: dict[str, str], request: Request) -> pd.Series:
    wanted = pd.Series(True, index=cells.index)
    for name, value in (request.where or {}).items():
        if as_text(name) in where:
            wanted &= rows.matching(cells[where[as_text(name)]], value)
    if where and not wanted.any():
        raise DataError(f"No row has the values asked for in all of {listed(where)}: loosen one.")
    return wanted


def _numbers(cells: pd.DataFrame, rates: list[str], sheet: Sheet, request: Request) -> pd.DataFrame:
    counts = cells.drop(columns=rates)
    numbers = parse_numbers(counts, request.decimal) if len(counts.columns) else counts.copy()
    if request.decimal is None:
        report_possible_decimals(counts, numbers, sheet.separator)
    for name in rates:
        numbers[name] = parse_shares(cells[name])
    return numbers


def _sum(parts: pd.DataFrame, index: pd.Index, role: str) -> pd.Series:
    """The sum of the columns, with a report if one of them is the total of the others."""
    if len(parts.columns) > 1 and parts.isna().any(axis=None) and index.is_unique:
        order = index.argsort()
        for name, part in parts.items():  # between weekly reports, a blank is in the next report
            between = once_a_week(index[order], part.to_numpy()[order])[1][order.argsort()]
            parts = parts.assign(**{str(name): part.mask(part.isna() & between, 0)})
    total = parts.sum(axis=1, skipna=False)
    for name, part in parts.items() if len(parts.columns) > 2 else ():
        if total.sum() > 0 and (2 * part == total)[total > 0].mean() > 0.8:
            ask(
                f"The column {name!r} is the total of the others that it is summed with, so "
                "everything is counted twice.",
                Remedy("use it alone", {role: name}),
                about=[str(name)],
                claim="not a total",
            )
    return total
