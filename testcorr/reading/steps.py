"""A file's way through the stages, in order."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from testcorr import counts
from testcorr._core import periods as _periods
from testcorr._core.doubts import CountsWarning, DataError, DataWarning, Gravity, collected
from testcorr.counts.table import NOT_TOTALS, name_share
from testcorr.reading.checks.faults import Faults
from testcorr.reading.checks.left_aside import report_left_aside
from testcorr.reading.checks.suspects import Suspects
from testcorr.reading.doubts import confirming, report
from testcorr.reading.files.cells import Sheet
from testcorr.reading.layout.columns import (
    Columns,
    assign_columns,
    count_roles,
    roles_with_totals,
    taken,
)
from testcorr.reading.layout.shapes import counts_in, open_sheets
from testcorr.reading.request import Request
from testcorr.reading.series import periods, shares
from testcorr.reading.series.joining import joined, report_one_sided_filter
from testcorr.reading.series.published import as_published
from testcorr.reading.series.totals import differenced, run_on, spanned
from testcorr.reading.words.names import is_running_total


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
    try:
        with collected() as doubts, confirming(inherited + request.named("confirm")) as needed:
            for frame in frames if request.period_end is None else ():
                if seen := _periods.resampled_weeks(frame.index):
                    periods.report_ends(seen)
            table = _read(open_sheets(sources, request), request)
    except DataError as refusal:
        return Reading(None, refusal, doubts)
    if claims := sorted({*needed, *table.attrs.pop("confirmed", ())}):
        table.attrs["confirmed"] = claims
    return Reading(table, None, doubts)


def _read(sheets: list[Sheet], request: Request) -> pd.DataFrame:
    chosen = assign_columns(sheets, request)
    used = [sheet for sheet, _ in chosen]
    columns: Columns = {}
    for _, own in chosen:
        columns |= {role: list(dict.fromkeys(columns.get(role, []) + own[role])) for role in own}
    totals = roles_with_totals(request.cumulative, columns)
    if totals and any(map(is_running_total, columns.get("positivity", []))):
        raise DataError("A positivity must be each period's own, not to date: name the positives.")
    report_one_sided_filter(used, request)

    parts = [as_published(sheet, own, totals, request) for sheet, own in chosen]
    tables = [periods.by_first_days(part, *chosen[n], request) for n, part in enumerate(parts)]
    settled = request.period_end is not None or any(part.names_periods for part in parts)
    table = joined(used, tables, totals=bool(totals), known_starts=settled)
    table, blanks = _own_counts(table, {role: columns[role] for role in totals}, request)
    for place in filter(None, (part.place for part in parts)):
        columns.setdefault("place", [place])

    if "tests" in columns and not request.columns:
        report_left_aside(sheets, columns, request)
    others = [name for name in counts_in(sheets) if name not in taken(columns)]
    wrong = Suspects(table, columns, totals, others).query()
    kept = count_roles(columns) if request.columns else counts.COUNT_COLUMNS
    table = _reshaped(table.filter([*kept, "days"]), request)
    unread = pd.concat([part.unread for part in parts])
    blanks = blanks.iloc[:0] if request.to_weeks else blanks
    Faults(table, columns, request).report_rows(totals, blanks, unread, wrong_columns=wrong)
    return _finished(table, columns, totals, melted=any(sheet.unit == "cell" for sheet in used))


def _finished(
    table: pd.DataFrame, columns: Columns, totals: list[str], *, melted: bool
) -> pd.DataFrame:
    """With whole counts as integers, and a record of how it was read."""
    whole = ((table.round() == table) & (table.abs() < 2**53)).all()
    table = table.astype(dict.fromkeys(table.columns[whole], "int64"))
    # A table that was spread across the top has no names of its own for its cells.
    made_up = ["date", "place", "value"] if melted else []
    table.attrs = {"columns": {r: names for r, names in columns.items() if names[0] not in made_up}}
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
    table = run_on(table, totals) if totals else table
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
    if len(unwanted := _periods.as_date_list(request.named("drop_dates"))):
        dates, cases = _periods.dates_of(table.index), table.iloc[:, 0]
        if len(absent := unwanted.difference(dates)):
            raise DataError(f"There is no row to leave out on {_periods.name_rows(absent)}.")
        if (going := dates.isin(unwanted)).all():
            raise DataError("Without the dates that are to be left out, no row remains.")
        held = name_share(cases[going].sum(), cases.sum(), str(cases.name))
        seen = f"As asked, the rows of {_periods.name_rows(unwanted)} are left out, with {held}."
        report(seen, gravity=Gravity.REMARK, kind=CountsWarning)
        table = table[~going]
    return counts.to_weeks(table, request.to_weeks) if request.to_weeks else table
