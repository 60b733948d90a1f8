"""A file's way through the stages, in order."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from testcorr import counts
from testcorr._core import periods as _periods
from testcorr._core.doubts import CountsWarning, DataError, DataWarning, Gravity, collected
from testcorr._core.rhythm import Timeline
from testcorr.counts.table import NOT_TOTALS, name_share
from testcorr.reading.checks.faults import Faults
from testcorr.reading.checks.suspects import query_counts, report_left_aside
from testcorr.reading.files.cells import Sheet
from testcorr.reading.layout.columns import (
    Columns,
    assign_columns,
    count_roles,
    is_counts_table,
    roles_with_totals,
)
from testcorr.reading.layout.shapes import counts_in, open_sheets
from testcorr.reading.report import GravestFirst, report
from testcorr.reading.request import Request
from testcorr.reading.series import periods, shares
from testcorr.reading.series.joining import joined
from testcorr.reading.series.published import as_published
from testcorr.reading.series.totals import differenced, spanned
from testcorr.reading.words.names import has_named, is_running_total, usual_names


@dataclass(frozen=True, eq=False)
class Reading:
    """How one attempt ended: with a table or with a refusal, and with the gravest doubt first."""

    table: pd.DataFrame | None
    refusal: DataError | None
    doubts: list[DataWarning]


def attempt(sources: list[Any], request: Request) -> Reading:
    """Read the sources, and return what would be raised or warned of."""
    frames = [source for source in sources if isinstance(source, pd.DataFrame)]
    inherited = [claim for frame in frames for claim in frame.attrs.get("confirmed", ())]
    with GravestFirst([*inherited, *request.named("confirm")]) as reports:
        if request.period_end is None:
            for seen in filter(None, (_periods.resampled_weeks(frame.index) for frame in frames)):
                report(periods.about_ends(seen))
        try:
            table = _read(open_sheets(sources, request), request)
        except DataError as refusal:
            return Reading(None, refusal, reports.doubts())
        if claims := sorted({*reports.claims, *table.attrs.pop("confirmed", ())}):
            table.attrs["confirmed"] = claims
        return Reading(table, None, reports.doubts())


def _read(sheets: list[Sheet], request: Request) -> pd.DataFrame:
    chosen = assign_columns(sheets, request)
    columns: Columns = {}
    for _, own in chosen:
        columns |= {
            role: list(dict.fromkeys(columns.get(role, []) + names)) for role, names in own.items()
        }
    totals = roles_with_totals(request.cumulative, columns)
    if totals and any(map(is_running_total, columns.get("positivity", []))):
        raise DataError("A positivity must be each period's own, not to date: name the positives.")
    _report_one_sided_filter([sheet for sheet, _ in chosen], request)

    tables, unread = [], []
    for sheet, own in chosen:
        part = as_published(sheet, own, totals, request)
        period_end = False if part.names_periods else request.period_end
        starts = is_counts_table(own)
        tables.append(
            periods.from_period_ends(part.table, own["date"][0], period_end, known_starts=starts)
        )
        unread.append(part.unread)
        if part.place:
            columns.setdefault("place", [part.place])
    table = joined([sheet for sheet, _ in chosen], tables, totals=bool(totals))
    table, blanks = _own_counts(table, {role: columns[role] for role in totals}, request)

    if "tests" in columns and not request.columns:
        report_left_aside(sheets, columns, request)
    others = [name for name in counts_in(sheets) if name not in sum(columns.values(), [])]
    wrong = query_counts(table, Timeline(table.index), columns, totals, others)
    table = table.filter(
        [*(count_roles(columns) if request.columns else counts.COUNT_COLUMNS), "days"]
    )
    table = _reshaped(table, request)
    blanks = blanks.iloc[:0] if request.to_weeks else blanks
    Faults(table, columns, request).report_rows(
        totals, blanks, pd.concat(unread), wrong_columns=wrong
    )

    whole = ((table.round() == table) & (table.abs() < 2**53)).all()
    table = table.astype(dict.fromkeys(table.columns[whole], "int64"))
    # A table that was spread across the top has no names of its own for its cells.
    made_up = ["date", "place", "value"] * any(sheet.unit == "cell" for sheet, _ in chosen)
    own_names = {role: names for role, names in columns.items() if names[0] not in made_up}
    table.attrs = {"columns": own_names}
    if "tests" in totals and counts.looks_cumulative(table["tests"]):  # testing really grew
        table.attrs["confirmed"] = [NOT_TOTALS]
    if isinstance(table.index, pd.DatetimeIndex):
        table.index.freq = None  # type: ignore[misc]
    return table


def _own_counts(
    table: pd.DataFrame, totals: Columns, request: Request
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Each period's own counts, and which of them the file itself lacks."""
    blanks = table.isna().rename(
        columns={"positivity": "tests" if "positives" in table else "positives"}
    )
    if request.span_gaps:
        table, blanks = spanned(table, totals), blanks.iloc[:0]
    elif totals:
        table = differenced(table, totals)
        blanks[list(totals)] = False  # the warning about their differences has named these
    elif "days" not in table and not request.outcome:
        table = periods.with_change_of_rhythm(table, request.period_end)
        blanks = blanks.set_axis(table.index)
    return shares.with_other_count(table) if "positivity" in table else table, blanks


def _reshaped(table: pd.DataFrame, request: Request) -> pd.DataFrame:
    """Without the dates to drop, and summed to weeks if that was asked for."""
    unwanted = _periods.as_date_list(request.named("drop_dates"))
    if request.to_weeks:
        with collected() as doubts:
            table = counts.to_weeks(_without(table, unwanted), request.to_weeks)
        for doubt in doubts:
            report(doubt)
        return table
    return _without(table, unwanted)


def _without(table: pd.DataFrame, unwanted: pd.DatetimeIndex) -> pd.DataFrame:
    if unwanted.empty:
        return table
    dates, cases = _periods.dates_of(table.index), table.iloc[:, 0]
    if len(absent := unwanted.difference(dates)):
        raise DataError(f"There is no row to leave out on {_periods.name_rows(absent)}.")
    if (going := dates.isin(unwanted)).all():
        raise DataError("Without the dates that are to be left out, no row remains.")
    held = name_share(cases[going].sum(), cases.sum(), str(cases.name))
    seen = f"As asked, the rows of {_periods.name_rows(unwanted)} are left out, with {held}."
    report(CountsWarning(seen, gravity=Gravity.REMARK))
    return table[~going]


def _report_one_sided_filter(sheets: list[Sheet], request: Request) -> None:
    """A place that is chosen in one file alone would be matched with the whole of the other."""
    places = usual_names("place", request.named("where"))
    filtered = [any(has_named(n, sheet.names) for n in request.named("where")) for sheet in sheets]
    if places and not all(filtered):
        report(
            f"A place is chosen by {places[0]!r}, a column that only one of the files has. "
            "Check that the other covers the same place."
        )
