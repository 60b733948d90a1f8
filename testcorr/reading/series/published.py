"""One sheet's counts as they were published, with a row for each date and place."""

from contextlib import suppress
from dataclasses import dataclass

import pandas as pd

from testcorr._core.doubts import Remedy, collected
from testcorr._core.periods import dates_of, days_in, usual_length
from testcorr._core.rhythm import once_a_week
from testcorr.counts.table import NOT_SHARES
from testcorr.reading.doubts import ask
from testcorr.reading.files.cells import Sheet
from testcorr.reading.layout.columns import Columns, count_roles, taken
from testcorr.reading.layout.line_lists import refuse_to_add_up
from testcorr.reading.request import Request
from testcorr.reading.series import shares
from testcorr.reading.series.repeats import Repeats
from testcorr.reading.series.rows import Selection, account_for_undated, select, unread_cells
from testcorr.reading.series.tally import tally
from testcorr.reading.series.versions import newness
from testcorr.reading.values.dates import names_a_period
from testcorr.reading.values.numbers import parse_numbers, parse_shares, report_possible_decimals
from testcorr.reading.words import names as by_name
from testcorr.reading.words.date_forms import written_as
from testcorr.reading.words.names import find_named, has_named
from testcorr.reading.words.wording import as_text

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
    unread = pd.Series(dtype=object)
    if request.outcome:
        rows, table = tally(sheet, columns, request)
    else:
        latest = [
            find_named("latest", n, sheet.names)
            for n in request.named("latest")
            if has_named(n, sheet.names)
        ]
        beside = _other_cases(sheet, columns, totals)
        rows = select(sheet, columns, latest + beside, request)
        table, unread = _one_row_each(rows, latest, beside, totals, request)
    table = table.sort_index()
    if rows.months:
        table["days"] = days_in(dates_of(table.index), rows.months)
    label = rows.cells[rows.dates.name].iloc[rows.dates.notna().argmax()]
    names_periods = bool(rows.months) or names_a_period(label, request.date_format)
    # Where rows are further apart, Mar 2019 may be the month that ends a quarter.
    if not rows.months and (written := written_as(label)) and written.form in ("ym", "y?"):
        names_periods = names_periods and usual_length(table.index) < 45
    places = [n for n in rows.places if len(rows.places) == 1 or rows.cells[n].nunique() > 1]
    return Published(table, unread, names_periods, places[0] if table.index.nlevels == 2 else None)


def _one_row_each(
    rows: Selection, latest: list[str], beside: list[str], totals: list[str], request: Request
) -> tuple[pd.DataFrame, pd.Series]:
    """The counts of each date and place, and the cells that could not be read."""
    date, counted = str(rows.dates.name), taken(rows.columns, "date", "place")
    positives = rows.columns.get("positives", [])
    lines = rows.dates.dropna().index
    if (index := rows.index(lines)).has_duplicates:
        refuse_to_add_up(rows.sheet, counted, request)
    role = "positives" if positives else next(iter(count_roles(rows.columns)), "")
    account_for_undated(
        rows.cells[date], rows.dates, rows.cells[counted], rows.columns.get(role, []), role
    )
    for name in positives:
        if "%" in map(as_text, rows.cells.loc[: lines[0], name]):
            seen = f"By the unit under its header, {name!r} holds percentages."
            ask(seen, shares.as_positivity(name), about=[name], claim=NOT_SHARES)
    used = list(dict.fromkeys([date, *taken(rows.columns), *latest]))
    for name in latest:
        order = newness(rows.cells.loc[lines, name], request).set_axis(index)
        newest = (order == order.groupby(level=index.names).transform("max")).to_numpy()
        if not newest.all():
            with collected():  # the older issues' own faults are of no concern
                every = _counts(rows, lines, index, [], request)[0]
            Repeats(rows.sheet, every, lines, request).check_newest(newest, used)
        lines, index = lines[newest], index[newest]
    table, unread = _counts(rows, lines, index, beside, request)
    if index.has_duplicates:
        repeats = Repeats(rows.sheet, table, lines, request)
        table = repeats.merged([role for role in totals if role in table], used)
    return table, unread


def _counts(
    rows: Selection, lines: pd.Index, index: pd.Index, beside: list[str], request: Request
) -> tuple[pd.DataFrame, pd.Series]:
    """A column of numbers for each role, and the cells that could not be read."""
    columns, cells = rows.columns, rows.cells.loc[lines]
    counts = cells[taken(columns, "date", "place", "positivity")]
    numbers = parse_numbers(counts, request.decimal)
    if request.decimal is None:
        report_possible_decimals(counts, numbers, rows.sheet.separator)
    for name in columns.get("positivity", []):
        numbers[name] = parse_shares(cells[name])
    unread = pd.concat([unread_cells(cells[name], numbers[name]) for name in numbers])
    roles = [role for role in columns if role not in ("date", "place")]
    table = pd.DataFrame({role: _sum(numbers[columns[role]], index, role) for role in roles})
    for name in columns.get("positivity", []):
        table["positivity"] /= shares.out_of(cells[name], table, request.percent)
    for name in beside:
        with suppress(ValueError):
            table[BESIDE + name] = parse_numbers(cells[[name]], request.decimal)[name]
    return table.set_axis(index), unread


def _other_cases(sheet: Sheet, columns: Columns, totals: list[str]) -> list[str]:
    """Other counts of cases, to check the chosen one by."""
    if "positives" not in columns or "positives" in totals:
        return []
    return [
        name
        for name in sheet.counts
        if name not in taken(columns) and by_name.usual_names("positives", [name])
        if not (by_name.is_antigen(name) or by_name.speaks_of("pcr", name))
    ][:2]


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
