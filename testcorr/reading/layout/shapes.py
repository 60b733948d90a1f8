"""Bring every shape of table to one: sheets that have their dates down a column.

Two files are two sheets. So are the labels of a table with a row for each outcome or indicator,
which lets each have its own repeats and its own rhythm. The sheets are joined once they are read.
"""

import functools
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from testcorr._core.doubts import DataError, Remedy
from testcorr.reading.files.cells import Sheet, open_sheet
from testcorr.reading.files.header import Row, dates_among, has_date, is_data
from testcorr.reading.files.source import MOST_COLUMNS, Loaded, load
from testcorr.reading.layout.line_lists import refuse_to_add_up
from testcorr.reading.request import Request
from testcorr.reading.words.date_forms import looks_like_date
from testcorr.reading.words.names import find_named, has_named, names_a_count, usual_names
from testcorr.reading.words.number_forms import is_blank, looks_like_number
from testcorr.reading.words.wording import as_text, each

_MOST_TO_MELT = 5_000_000


def open_sheets(source: Any, request: Request) -> list[Sheet]:
    """The sheets of one source, or of several."""
    sources = list(source) if isinstance(source, list | tuple) else [source]
    if not sources:
        raise ValueError("source is an empty list: pass a file, or one of cases and one of tests.")
    names: Sequence[str | None] = request.named("sheet") or [None]
    if len(sources) == 1 < len(names) and not isinstance(sources[0], pd.DataFrame):
        sources = [Loaded(load(sources[0]))] * len(names)
    if len(names) not in (1, len(sources)):
        raise ValueError(f"sheet = {request.sheet!r} must name one sheet, or one for each file.")
    options = {"encoding": request.encoding, "separator": request.separator}
    files = [
        open_sheet(one, names=request.known_text(), sheet=names[n % len(names)], **options)
        for n, one in enumerate(sources)
    ]
    if _have_places_across(files, request):
        files = [_melted(file, file.names[1:], "place") for file in files]
    files = [replace(_dates_down(file), file=number) for number, file in enumerate(files)]
    for name in request.named("pivot"):
        find_named("pivot", name, names_in(files))
    return [sheet for file in files for sheet in split(file, request)]


def counts_in(sheets: Sequence[Sheet]) -> list[str]:
    """The names of all columns that may hold counts."""
    return list(dict.fromkeys(name for sheet in sheets for name in sheet.counts))


def column_of_labels(sheet: Sheet, named: Sequence[str] = ()) -> str | None:
    """The column whose cells are names of counts, such as Positive and Negative, if one is."""
    worded = [name for name in map(str, sheet.top) if name not in sheet.dated + sheet.numeric]
    if not worded:
        return None
    for name, cells in sheet.read(worded[:10]).items():
        labels = list(map(as_text, cells.unique()[:500]))
        known = any(has_named(n, labels) for n in named) or any(map(names_a_count, labels))
        if len(labels) > 1 and (known or usual_names("labels", [str(name)])):
            return str(name)
    return None


def names_in(sheets: Sequence[Sheet]) -> list[str]:
    """The names of all columns."""
    return list(dict.fromkeys(name for sheet in sheets for name in sheet.names))


def _dates_down(sheet: Sheet) -> Sheet:
    names = list(map(_unnumbered, sheet.names))
    dates = dates_among(names, unusual=True)
    # Codes of places may look like a run of dates, but then the dates stand in a column.
    if not dates or (not has_date(names) and any(map(is_data, sheet.sample().to_numpy().tolist()))):
        return sheet
    return _melted(sheet, [sheet.names[n] for n in dates], "date")


def _unnumbered(name: str) -> str:
    return re.sub(r" \(column \d+\)$", "", name)


def _have_places_across(files: Sequence[Sheet], request: Request) -> bool:
    """Two files that name no count, and have the same columns after their dates."""
    if len(files) != 2 or request.positives or request.tests or request.pivot or request.columns:
        return False
    first, second = (set(file.names[1:]) for file in files)
    names = names_in(files)
    return (
        len(first & second) >= max(2, len(first | second) / 2)
        and not any(names_a_count(n) or looks_like_date(n) for n in names)
        and not any(usual_names(role, names) for role in ("value", "place"))
        and all(
            looks_like_number(cell) or is_blank(cell)
            for file in files
            for cell in file.sample().iloc[:3, 1:].to_numpy().ravel()
        )
    )


def _melted(sheet: Sheet, across: list[str], heading: str) -> Sheet:
    """A row for each cell under the given columns, whose names go into a column of their own."""
    spread = set(across)
    kept = [name for name in sheet.names if name not in spread]
    labels = [f"{name} (of the row)" if name in (heading, "value") else name for name in kept]

    @functools.cache
    def melt() -> list[Any]:
        wide = sheet.read(sheet.names, most=_MOST_TO_MELT // len(across) + 1)
        if len(wide) * len(across) > _MOST_TO_MELT:
            raise DataError(
                f"With its {heading}s across the top, a table may hold {_MOST_TO_MELT:,} counts. "
                "Keep only the rows that you need."
            )
        wide = wide[(wide[across].to_numpy(na_value="") != "").any(axis=1)]  # not the notes
        wide = wide.rename(columns=dict(zip(kept, labels, strict=True)))
        long = wide.melt(labels, across, heading, "value")
        long[heading] = each(long[heading], _unnumbered)
        return [column.to_numpy(dtype=object) for _, column in long.items()]

    def rows() -> Iterator[Row]:
        return enumerate(zip(*melt(), strict=True), start=1)

    return replace(sheet, names=[*labels, heading, "value"], rows=rows, unit="cell", count="value")


def split(sheet: Sheet, request: Request) -> list[Sheet]:
    """A sheet for each label, in which the column of counts has that label for its name."""
    pivot = request.named("pivot")
    if not pivot and sheet.count:
        named = request.named("positives", "tests", "positivity", "columns")
        pivot = [column, sheet.count] if (column := column_of_labels(sheet, named)) else []
    if not pivot or not all(has_named(name, sheet.names) for name in pivot):
        return [sheet]
    column, counts = (find_named("pivot", name, sheet.names) for name in pivot)
    spellings: dict[str, set[Any]] = {}
    for cell in sheet.read([column])[column].dropna().unique():
        spellings.setdefault(as_text(cell), set()).add(cell)
    spellings.pop("", None)
    if not 0 < len(spellings) <= MOST_COLUMNS:
        raise DataError(
            f"The labels in {column!r} would make {len(spellings):,} columns, and there can be "
            f"from 1 to {MOST_COLUMNS:,}. Name the labels first, and then their counts."
        )
    if column in sheet.numeric and counts not in sheet.numeric:
        swap = Remedy("name them the other way round", {"pivot": (counts, column)})
        raise DataError("The column of labels comes first, and then that of their counts.", swap)
    refuse_to_add_up(sheet, [counts], request)
    return [_labelled(sheet, column, cells, counts, label) for label, cells in spellings.items()]


def _labelled(sheet: Sheet, column: str, cells: set[Any], counts: str, label: str) -> Sheet:
    at = sheet.names.index(column)

    def rows() -> Iterator[Row]:
        return (row for row in sheet.rows() if len(row[1]) > at and row[1][at] in cells)

    others = {label: f"{label} (before the pivot)", counts: label}
    names = [others.get(name, name) for name in sheet.names]
    return replace(sheet, names=names, rows=rows, count=label, whole=sheet)
