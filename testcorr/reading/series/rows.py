"""Which rows are data, and which of them are wanted."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from testcorr._core.doubts import DataError, Gravity
from testcorr.counts.table import name_share
from testcorr.reading.doubts import report, taking
from testcorr.reading.files.cells import Sheet
from testcorr.reading.layout.columns import Columns, taken
from testcorr.reading.layout.date_columns import candidates, with_one_date
from testcorr.reading.layout.line_lists import outcome_columns
from testcorr.reading.request import Request
from testcorr.reading.series.places import index_of
from testcorr.reading.series.shares import as_positivity
from testcorr.reading.values.dates import read_dates
from testcorr.reading.values.numbers import parse_numbers
from testcorr.reading.words.date_formats import format_remedies
from testcorr.reading.words.names import (
    find_named,
    has_named,
    is_usual,
    positivities,
    simplified,
    usual_names,
)
from testcorr.reading.words.number_forms import is_blank, looks_like_number
from testcorr.reading.words.vocabulary import TOTAL
from testcorr.reading.words.wording import as_text, each, listed, on_lines


@dataclass(frozen=True)
class Selection:
    """The wanted rows of a sheet, by line: their cells, and their dates where they have one."""

    sheet: Sheet
    columns: Columns
    cells: pd.DataFrame
    dates: pd.Series
    #: The months in each row, if the file names quarters or years.
    months: int
    #: The columns that may hold places.
    places: list[str]

    def index(self, lines: pd.Index) -> pd.Index:
        """The dates of these lines, under their places if there are any."""
        places, stated = self.cells[self.places].loc[lines], "place" in self.columns
        return index_of(places, self.dates.loc[lines], self.sheet.guessed_encoding, stated=stated)


def select(sheet: Sheet, columns: Columns, others: list[str], request: Request) -> Selection:
    """Read the columns that have a role, and these others, in the rows that are wanted."""
    sheet, date = with_one_date(sheet, columns["date"])
    counted, places = taken(columns, "date", "place"), columns.get("place", [])
    # In a line list, a town is where one person lives.
    if not places and request.place is not False and not request.outcome:
        places = [name for name in candidates(sheet, "place") if name not in taken(columns)]
    where = {
        find_named("where", name, sheet.names): value
        for name, value in (request.where or {}).items()
        if has_named(name, sheet.names)
    }
    cells = sheet.read(list(dict.fromkeys([date, *counted, *where, *places, *others])))
    dates, months = read_dates(cells[date], request)
    look_for_second_table(cells[[date, *counted]], dates)
    if where:
        wanted = np.all([matching(cells[name], value) for name, value in where.items()], axis=0)
        if not wanted.any():
            raise DataError(
                f"No row has the values asked for in all of {listed(where)}: loosen one."
            )
        cells, dates = cells[wanted], dates[wanted]
    if dates.isna().all():
        unusual = not usual_names("date", [date]) and len(columns["date"]) == 1
        raise _not_dates(cells[date], sheet.dated, private=unusual and bool(outcome_columns(sheet)))
    return Selection(sheet, columns, cells, dates, months, places)


def matching(cells: pd.Series, wanted: Any) -> pd.Series:
    """Whether each cell is the wanted value, or one of the wanted values."""
    texts = each(cells, as_text)
    present = list(texts.unique())
    several = isinstance(wanted, Iterable) and not isinstance(wanted, str)
    kept = []
    for value in map(as_text, wanted if several else [wanted]):
        # The exact text comes first: "0" may be a total where "00" is an age group.
        fits = [value] if value in present else [t for t in present if _alike(t, value)]
        if not fits:
            # Values that differ from row to row may be people's.
            few = len(present) < max(4, len(texts) / 2)
            choices = f" Choose from {listed(present, 30)}." if few else ""
            raise DataError(
                f"No row has {value!r} in the column {cells.name!r}.{choices}",
                advice="Correct where=.",
            )
        kept += fits
    return texts.isin(kept)


def _alike(text: str, value: str) -> bool:
    digits = text.removesuffix(".0")  # as pandas saves whole numbers in a column with blanks
    if digits.isdecimal() and value.isdecimal():
        return digits.lstrip("0") == value.lstrip("0")
    return text.casefold() == value.casefold()


def look_for_second_table(cells: pd.DataFrame, dates: pd.Series) -> None:
    """Object to another header among the rows. ``cells`` has the dates and then the counts."""
    dated = dates.notna()
    inside = cells[~dated & dated.cummax() & dated[::-1].cummax()[::-1]]
    if inside.empty:
        return
    texts = inside.apply(lambda column: each(column, simplified))
    same = (texts == [simplified(name) for name in cells.columns]).all(axis=1)
    usual = texts.apply(lambda column: each(column, is_usual)).sum(axis=1) >= 2
    if (usual & ~same).any():
        raise DataError(
            f"Another table starts at {on_lines(inside.iloc[:, 0][usual & ~same], 1)}, under a "
            "different header. Save each table as a file or a sheet of its own."
        )
    titles = inside.iloc[:, 0][(texts.iloc[:, 0] != "") & (texts.iloc[:, 1:] == "").all(axis=1)]
    if same.any() and len(titles):
        report(
            f"The header comes again after {on_lines(titles)}, and the rows below were read as "
            "part of one table. Check that they count the same thing."
        )


def _not_dates(labels: pd.Series, dated: Sequence[str] = (), *, private: bool = False) -> DataError:
    """The refusal of a column in which no date was recognised. ``private`` cells are not quoted."""
    shown = labels[each(labels, as_text) != ""]
    if shown.empty:
        return DataError(f"There are no dates under the header {labels.name!r}: is it empty?")
    holds = "cells" if private else f"{on_lines(shown)},"
    seen = f"The column {labels.name!r} holds {holds} which are not read as dates."
    if not private and (remedies := format_remedies(list(shown.unique()), str(labels.name))):
        return DataError(seen, *remedies)
    return DataError(
        f"{seen} A date needs its year, in our calendar or the Buddhist one.",
        *(taking("date", n) for n in dated if n != labels.name),
        advice="Name another column with date=, or the columns of its parts as a list, or describe "
        "these dates with date_format=, in the codes of Python's strptime.",
    )


def account_for_undated(
    labels: pd.Series,
    dates: pd.Series,
    counts: pd.DataFrame,
    cases: Sequence[str] = (),
    what: str = "positives",
) -> None:
    """Report rows with counts but no date. Blank rows, totals and notes need no report."""
    undated = dates.isna()
    if undated.all():
        raise _not_dates(labels)
    if not undated.any():
        return
    filled = counts[undated].apply(lambda column: each(column, looks_like_number))
    lost = each(labels[undated][filled.any(axis=1)], as_text).astype(object)
    dated_lines = dates.index[~undated]
    outside = (lost.index < dated_lines[0]) | (lost.index > dated_lines[-1])
    worded = each(lost, lambda text: bool(text) and not re.search(r"\d|^#|unk|^na$", text.lower()))
    totals = each(lost, lambda text: bool(TOTAL.search(text)))
    # A note follows a total, or is like "Source: the ministry, 2021".
    notes = (
        outside
        & worded
        & (totals.cummax() | (lost.str.contains(":") & ~filled.all(axis=1)[lost.index]))
    )
    lost = lost[~(totals | notes)]
    if lost.empty:
        return
    numbers = pd.DataFrame(index=counts.index)
    with suppress(DataError):  # a doubtful decimal mark will be asked about in its turn
        numbers = parse_numbers(counts.loc[dated_lines.union(lost.index)])
        if np.allclose(numbers.loc[lost.index].sum(), numbers.loc[dated_lines].sum(), rtol=1e-9):
            return  # they are totals by another name, such as each year's among its quarters
    advice = "If they are dates in an unusual form, pass date_format=."
    if (~(outside & worded)[lost.index]).sum() > max(2, len(dated_lines) / 4):
        raise DataError(
            f"Many rows have counts but no valid date in the column {labels.name!r}: "
            f"{on_lines(lost)}. Correct them in the file. Merged cells must be filled in.",
            advice=advice,
        )
    seen = f"Rows with counts but no valid date are left out: {on_lines(lost)}."
    report_undated(seen, numbers.filter(list(cases)).sum(axis=1).rename(what), lost.index, advice)


def report_undated(seen: str, cases: pd.Series, lines: pd.Index, advice: str = "") -> None:
    """Say what share of a count goes with the lines that have no date."""
    lost, whole = cases[lines].sum(), cases.sum()
    held = f" They hold {name_share(lost, whole, str(cases.name))}." if whole > 0 else ""
    gravity = Gravity.SOME_ROWS if lost < whole / 10 else Gravity.MISREAD
    report(f"{seen}{held} Correct them in the file.", advice=advice, gravity=gravity)


def unread_cells(cells: pd.Series, numbers: pd.Series) -> pd.Series:
    """The cells that hold neither a number nor a blank, of which there must not be many."""
    missing = cells[numbers.isna()]
    unread = missing[~each(missing, is_blank).astype(bool)]
    if len(missing) == len(cells) and unread.empty:
        raise DataError(f"The column {cells.name!r} is blank in every row read: name another.")
    if len(unread) > len(cells) - len(missing):
        name = str(cells.name)
        seen = f"The column {name!r} holds {on_lines(unread)}, which are not counts."
        if positivities([name]) or as_text(unread.iloc[0]).endswith("%"):
            raise DataError(seen, as_positivity(name))
        raise DataError(
            f"{seen} Name a column of counts, not of words.", advice="Check any decimal= too."
        )
    return unread
