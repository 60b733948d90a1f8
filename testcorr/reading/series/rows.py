"""Which rows are data, and which of them are wanted."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from testcorr._core.doubts import DataError, Gravity, ReadingWarning
from testcorr.counts.table import name_share
from testcorr.reading.report import report
from testcorr.reading.series.shares import as_positivity
from testcorr.reading.values.numbers import parse_numbers
from testcorr.reading.words.date_formats import format_remedies
from testcorr.reading.words.names import TOTAL, is_usual, positivities, simplified
from testcorr.reading.words.number_forms import is_blank, looks_like_number
from testcorr.reading.words.wording import as_text, each, listed, on_lines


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
            choices = f" Choose from {listed(present, 30)}." * (
                len(present) < max(4, len(texts) / 2)
            )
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


def not_dates(labels: pd.Series, *, private: bool = False) -> DataError:
    """The refusal of a column in which no date was recognised. ``private`` cells are not quoted."""
    shown = labels[each(labels, as_text) != ""]
    if shown.empty:
        return DataError(f"There are no dates under the header {labels.name!r}: is it empty?")
    remedies = [] if private else format_remedies(list(shown.unique()), str(labels.name))
    holds = "cells" if private else f"{on_lines(shown)},"
    return DataError(
        f"The column {labels.name!r} holds {holds} which are not read as dates."
        + " A date needs its year." * (not remedies),
        *remedies,
        advice="Name another column with date=, or the columns of its parts as a list, or describe "
        "these dates with date_format=, in the codes of Python's strptime." * (not remedies),
    )


def account_for_undated(
    labels: pd.Series, dates: pd.Series, counts: pd.DataFrame, positives: Sequence[str] = ()
) -> None:
    """Report rows with counts but no date. Blank rows, totals and notes need no report."""
    undated = dates.isna()
    if undated.all():
        raise not_dates(labels)
    if not undated.any():
        return
    has_counts = pd.concat(
        [each(column[undated], looks_like_number) for _, column in counts.items()], axis=1
    ).any(axis=1)
    lost = each(labels[undated][has_counts], as_text).astype(object)
    dated_lines = dates.index[~undated]
    outside = (lost.index < dated_lines[0]) | (lost.index > dated_lines[-1])
    worded = each(lost, lambda text: bool(text) and not re.search(r"\d|^#|unk|^na$", text.lower()))
    totals = each(lost, lambda text: bool(TOTAL.search(text)))
    lost = lost[~(totals | (outside & worded & totals.cummax()))]  # notes may follow a total
    if lost.empty or (len(lost) == 1 and _is_sum(counts.loc[lost.index], counts[~undated])):
        return
    advice = "If they are dates in an unusual form, pass date_format=."
    if (~(outside & worded)[lost.index]).sum() > max(2, len(dated_lines) / 4):
        raise DataError(
            f"Many rows have counts but no valid date in the column {labels.name!r}: "
            f"{on_lines(lost)}. Correct them in the file. Merged cells must be filled in.",
            advice=advice,
        )
    seen, many = f"Rows with counts but no valid date are left out: {on_lines(lost)}.", False
    with suppress(DataError):  # a doubtful decimal mark will be asked about in its turn
        numbers = parse_numbers(counts.loc[dated_lines.union(lost.index)])
        cases = numbers[list(positives)].sum(axis=1)
        if positives and cases.sum() > 0:
            seen += f" They hold {name_share(cases[lost.index].sum(), cases.sum())}."
            many = cases[lost.index].sum() > cases.sum() / 10
    report(
        ReadingWarning(
            f"{seen} Correct them in the file.",
            advice=advice,
            gravity=Gravity.MISREAD if many or not positives else Gravity.SOME_ROWS,
        )
    )


def _is_sum(row: pd.DataFrame, others: pd.DataFrame) -> bool:
    numbers = parse_numbers(pd.concat([row, others]), decimal=None).to_numpy()
    return bool(np.allclose(numbers[0], np.nansum(numbers[1:], axis=0), rtol=1e-9))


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
