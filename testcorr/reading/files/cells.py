"""From any source to named columns of cells, which are not yet dates or numbers."""

import codecs
import functools
import itertools
import operator
import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from testcorr._core.doubts import DataError, Remedy
from testcorr.reading.files import json_records
from testcorr.reading.files.delimited import SEPARATORS, Delimited
from testcorr.reading.files.encoding import find_encoding
from testcorr.reading.files.header import (
    SAMPLE_COLUMNS,
    SAMPLE_ROWS,
    Row,
    column_names,
    dates_across,
    find_header,
    has_date,
    is_data,
)
from testcorr.reading.files.source import load
from testcorr.reading.files.workbook import Workbook, is_workbook
from testcorr.reading.words.date_forms import looks_like_date
from testcorr.reading.words.names import is_part, simplified
from testcorr.reading.words.number_forms import looks_like_number
from testcorr.reading.words.wording import as_text, each, listed

_TOP_CELLS = 20_000


@dataclass(frozen=True)
class Sheet:
    """A table in a file. Only the columns that are asked for are ever held in memory."""

    names: list[str]
    rows: Callable[[], Iterator[Row]]
    #: What a message calls a row: a text file has lines.
    unit: str = "row"
    guessed_encoding: str | None = None
    separator: str = ""
    #: Which of several files the table is from.
    file: int = 0
    #: The one column of counts, in a table that has been reshaped.
    count: str | None = None
    #: The table of which this one has the rows of one label.
    whole: "Sheet | None" = None
    #: Whether it is indexed as the library's tables are, or starts as ``save_csv``'s files do.
    like_ours: bool = False

    @property
    def counts(self) -> list[str]:
        """The columns that may hold counts."""
        return [self.count] if self.count else self.names

    def read(
        self, names: Sequence[str], lines: Collection[int] | None = None, most: int | None = None
    ) -> pd.DataFrame:
        """The named columns, indexed by line, for every row or for the given lines."""
        rows = self.rows()
        if lines is not None:
            last = max(lines, default=-1)
            rows = itertools.takewhile(lambda row: row[0] <= last, rows)
            rows = (row for row in rows if row[0] in lines)
        return self._collect(names, rows if most is None else itertools.islice(rows, most))

    def sample(self, rows: int = SAMPLE_ROWS // 4) -> pd.DataFrame:
        """The first columns of the first rows."""
        return self.read(self.names[:SAMPLE_COLUMNS], most=rows)

    @functools.cached_property
    def top(self) -> pd.DataFrame:
        """A longer sample, as text."""
        cells = self.sample(max(SAMPLE_ROWS // 4, _TOP_CELLS // len(self.names)))
        return cells.apply(lambda column: each(column, as_text)) if len(cells) else cells

    @functools.cached_property
    def dated(self) -> list[str]:
        """The columns that hold dates, to judge by their first cells."""
        shares = self.sample().map(looks_like_date).mean()
        return list(shares.index[shares > 0.5])

    @functools.cached_property
    def numeric(self) -> list[str]:
        """The columns that hold numbers, to judge by the first of their cells that are filled."""
        filled = {str(name): cells[cells != ""].iloc[:100] for name, cells in self.top.items()}
        return [
            name
            for name, cells in filled.items()
            if name not in self.dated and sum(map(looks_like_number, cells)) > len(cells) / 2
        ]

    def with_joined(self, names: Sequence[str]) -> "Sheet":
        """The sheet with a new first column that joins others, as 2021 and 9 make 2021-9."""
        positions, yearly = [self.names.index(name) for name in names], is_part("year", names[0])

        def rows() -> Iterator[Row]:
            year = ""
            for line, cells in self.rows():
                first, *rest = (
                    _whole_number(cells[at]) if at < len(cells) else "" for at in positions
                )
                year = first or year  # a merged cell stands on the first of its rows alone
                parts = [year if yearly and all(rest) else first, *rest]
                yield line, ["-".join(filter(None, parts)), *cells]

        return replace(self, names=[" and ".join(names), *self.names], rows=rows)

    def _collect(self, names: Sequence[str], rows: Iterator[Row]) -> pd.DataFrame:
        position_of = {name: position for position, name in enumerate(self.names)}
        positions = [position_of[name] for name in names]
        width = max(positions) + 1
        pick = operator.itemgetter(*positions, positions[0])  # two or more, to get a tuple
        lines: list[int] = []
        values: list[Any] = []
        for line, cells in rows:
            if len(cells) < width:
                cells = [*cells, *[""] * (width - len(cells))]
            lines.append(line)
            values += pick(cells)
        grid = np.fromiter(values, dtype=object, count=len(values))
        grid = grid.reshape(-1, len(positions) + 1)[:, :-1]
        index = pd.Index(lines, name=self.unit, dtype="int64")
        return pd.DataFrame(grid, index=index, columns=list(names), dtype=object)


def _whole_number(cell: Any) -> str:
    """A cell's text, with 2021 for the 2021.0 or 2.021E+03 that a spreadsheet may save."""
    text = as_text(cell)
    if re.fullmatch(r"\d+(\.0+|(\.\d+)?[eE]\+?0?\d)", text):
        return as_text(float(text))
    return text


def open_sheet(
    source: Any,
    *,
    names: Sequence[str] = (),
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
) -> Sheet:
    """Find the table in a source. Names known to stand in it help to find its header."""
    if isinstance(source, Sheet):
        return source
    if isinstance(source, pd.DataFrame):
        return replace(_from_frame(source), like_ours="date" not in source)
    content = load(source)
    if isinstance(content, str):
        content, encoding = content.encode(errors="replace"), "utf-8"
    if is_workbook(content):
        return _from_workbook(Workbook(content), sheet, names)
    encoding, guessed = find_encoding(content, encoding, names)
    if json_records.is_json(content[:400].decode(encoding, errors="ignore")):
        table = _from_json(json_records.tables_in(content.decode(encoding)), sheet)
    else:
        table = _from_text(Delimited(content, encoding, ","), separator, names)
        table = replace(table, like_ours=content.startswith(codecs.BOM_UTF8))
    return replace(table, guessed_encoding=encoding if guessed else None)


def read_cells(source: Any) -> pd.DataFrame:
    """Every cell of a text file, under its header."""
    sheet = open_sheet(source)
    return sheet.read(sheet.names)


def _from_frame(frame: pd.DataFrame) -> Sheet:
    if any(frame.index.names) or not pd.api.types.is_integer_dtype(frame.index):
        kept = [n for n, name in enumerate(frame.index.names) if name not in list(frame.columns)]
        frame = frame.reset_index(level=kept) if kept else frame
    if frame.columns.empty:
        raise DataError("The DataFrame has no columns: it needs dates, positives and tests.")
    names = [" ".join(map(as_text, n)) if isinstance(n, tuple) else n for n in frame.columns]
    return Sheet(column_names(names), lambda: enumerate(frame.itertuples(index=False, name=None)))


def _from_text(text: Delimited, separator: str | None, names: Sequence[str]) -> Sheet:
    if separator is not None and (not isinstance(separator, str) or len(separator) != 1):
        raise DataError(f"The separator {separator!r} must be one character, such as ';' or '\\t'.")

    def merit(text: Delimited) -> tuple[int, bool, int, int]:
        sample, failed = [], False
        try:
            for _, cells in itertools.islice(text.rows(), SAMPLE_ROWS):
                sample.append(cells[:SAMPLE_COLUMNS])
        except ValueError:  # if this is the separator, the reading itself will say why
            failed = True
        wide = [sum(len(cells) >= least for cells in sample) for least in (3, 2)]
        return sum(map(is_data, sample)), failed and not any(wide), wide[0], wide[1]

    text.refuse_endless_line()
    separators = separator or text.stated_separator() or SEPARATORS
    text = max((replace(text, separator=mark) for mark in separators), key=merit)
    line, header = find_header(list(itertools.islice(text.rows(), SAMPLE_ROWS)), names)
    return Sheet(
        column_names(header), lambda: text.body(line, len(header)), "line", separator=text.separator
    )


def _from_workbook(book: Workbook, sheet: str | None, names: Sequence[str]) -> Sheet:
    def sample(name: str) -> list[Row]:
        return list(itertools.islice(book.rows(name), SAMPLE_ROWS))

    def has_counts(name: str) -> bool:
        return any(is_data(cells) for _, cells in sample(name)) or bool(dates_across(sample(name)))

    likely = [] if sheet else list(filter(has_counts, book.visible)) or book.visible
    name = _one_sheet(sheet, book.names, likely)
    line, header = find_header(sample(name), names)
    return Sheet(column_names(header), lambda: itertools.islice(book.rows(name), line, None))


def _from_json(tables: dict[str, list[json_records.Record]], sheet: str | None) -> Sheet:
    dated = [name for name, rows in tables.items() if rows and has_date(list(rows[0].values()))]
    longest = max(map(len, tables.values()))
    likely = dated or [name for name, rows in tables.items() if len(rows) == longest]
    frame = json_records.as_frame(tables[_one_sheet(sheet, list(tables), likely)])
    table = _from_frame(frame)
    return replace(table, rows=lambda: ((n + 1, cells) for n, cells in table.rows()), unit="record")


def _one_sheet(wanted: str | None, names: list[str], likely: list[str]) -> str:
    fits = likely if wanted is None else [n for n in names if simplified(n) == simplified(wanted)]
    if len(fits) != 1:
        problem = "Several sheets may hold the counts" if fits else f"There is no sheet {wanted!r}"
        raise DataError(
            f"{problem}. Choose from {listed(fits or names, 30)}.",
            *(Remedy(f"read the sheet {name!r}", {"sheet": name}) for name in fits or names),
            Remedy("join the two sheets", {"sheet": fits}) if len(fits) == 2 else None,
        )
    return fits[0]
