"""The counts of a line list, which has a row for each test. No message quotes a row."""

import numpy as np
import pandas as pd

from testcorr._core import periods
from testcorr._core.doubts import CountsWarning, Gravity, Remedy
from testcorr.counts.table import name_share
from testcorr.reading.doubts import report
from testcorr.reading.files.cells import Sheet
from testcorr.reading.layout.columns import Columns, taken
from testcorr.reading.layout.line_lists import identifiers
from testcorr.reading.request import Request
from testcorr.reading.series.outcomes import Outcomes
from testcorr.reading.series.rows import Selection, report_undated, select
from testcorr.reading.words.names import usual_names
from testcorr.reading.words.wording import as_text, each, listed

_LONGEST_PAUSE = 31
_MOST_ROWS = 2_000_000


def tally(sheet: Sheet, columns: Columns, request: Request) -> tuple[Selection, pd.DataFrame]:
    """The wanted rows, and their positives and tests in each place and period."""
    targets = [name for name in usual_names("target", sheet.names) if name not in taken(columns)]
    serial = identifiers(sheet)[:1]
    rows = select(sheet, columns, targets + serial, request)
    texts, dated = each(rows.cells[columns["outcome"][0]], as_text), rows.dates.notna()
    texts = texts[dated | (texts != "")]
    outcomes = Outcomes(texts, request)
    outcomes.query([way for name in targets for way in _report_mixed(rows.cells[name], request)])
    counted = {"positives": texts.isin(outcomes.positive), "tests": texts.isin(outcomes.tests)}
    table = pd.DataFrame(counted, dtype=float)
    for name in serial:
        table = _without_copies(table, rows.cells, name, request)
    dated = dated[table.index]
    if len(lost := table.index[~dated & (table["tests"] > 0)]):
        seen = (
            f"{len(lost):,} of the {table['tests'].sum():,.0f} tests have no valid date in "
            f"{rows.dates.name!r}, the first on {lost.name} {lost[0]}, and are left out."
        )
        report_undated(seen, table["positives"], lost)
    return rows, _by_period(table[dated].set_axis(rows.index(table.index[dated])))


def _report_mixed(cells: pd.Series, request: Request) -> list[Remedy]:
    """Report a column by which the rows are tests for different things, and offer each alone."""
    name, times = str(cells.name), each(cells, as_text).value_counts()
    if not 1 < len(kinds := [kind for kind in times.index[times > 1] if kind]) <= 50:
        return []
    ways = [Remedy(f"keep only {kind!r}", request.keeping({name: kind})) for kind in kinds[:6]]
    seen = (
        f"By the column {name!r} the rows are tests of several kinds, {listed(kinds)}, which were "
        "counted together."
    )
    report(seen, *ways, gravity=Gravity.LASTING)
    return ways


def _without_copies(
    table: pd.DataFrame, cells: pd.DataFrame, identifier: str, request: Request
) -> pd.DataFrame:
    """Rows that repeat another, identifier and all, are reported, and dropped if that is asked."""
    copies = cells.duplicated()[table.index]
    if copies.any():
        copies &= each(cells.loc[table.index, identifier], as_text) != ""
    if not copies.any() or request.repeated == "sum":
        return table
    seen = (
        f"In {copies.sum():,} of {len(table):,} rows the date, the result and the {identifier!r} "
        f"are those of an earlier row, first on {cells.index.name} {copies.idxmax()}. They hold "
        f"{name_share(table['positives'][copies].sum(), table['positives'].sum())}"
    )
    if request.repeated != "error":
        report(f"{seen}, and are left out.", gravity=Gravity.REMARK, kind=CountsWarning)
        return table[~copies]
    report(
        f"{seen}, and each was counted as another test.",
        Remedy("count each once", {"repeated": "first"}),
        Remedy("count them all", {"repeated": "sum"}),
        gravity=Gravity.LASTING if copies.mean() > 0.05 else Gravity.SOME_ROWS,
        kind=CountsWarning,
    )
    return table


def _by_period(rows: pd.DataFrame) -> pd.DataFrame:
    """The sums for each place and date. A short run of dates with no rows had no tests."""
    table = rows.groupby(level=list(range(rows.index.nlevels))).sum()
    dates = periods.dates_of(table.index).unique().sort_values()
    period = periods.usual_length(dates)
    if period not in periods.NAMES or (period == 7 and len(set(dates.day_of_week)) > 1):
        period = 1
    if period <= 7:
        steps = np.diff(periods.day_numbers(dates), append=0)
        repeats = np.where((steps > 0) & (steps <= _LONGEST_PAUSE), steps // period, 1)
        repeats = repeats.astype(np.intp)  # in a browser NumPy repeats by nothing wider
        within = np.arange(repeats.sum()) - np.repeat(np.cumsum(repeats) - repeats, repeats)
        dates = (dates.repeat(repeats) + pd.to_timedelta(period * within, "D")).as_unit(dates.unit)
    index: pd.Index = dates.rename("date")
    if table.index.nlevels == 2:
        if len(places := table.index.unique("place")) * len(dates) > _MOST_ROWS:
            return table
        index = pd.MultiIndex.from_product([places, index])
    if len(empty := index.difference(table.index)):
        report(
            f"No row is dated {periods.name_rows(empty, 3)}, which was taken to mean no tests.",
            gravity=Gravity.REMARK,
        )
    return table.reindex(index, fill_value=0)
