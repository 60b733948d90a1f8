"""Read the counts, stop at a fault that would spoil everything, and say what was read."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from testcorr._core import periods
from testcorr._core.doubts import CountsWarning, DataError, DataWarning, Gravity, collected
from testcorr.counts import COUNT_COLUMNS, drop_dates, has_places
from testcorr.reading import read_counts
from testcorr.report import words
from testcorr.report.example import ExampleFile
from testcorr.report.options import READING, as_list, given


@dataclass(frozen=True, eq=False)
class Intake:
    """A counts table as it was published, and how it came to be read."""

    table: pd.DataFrame
    #: The files' names, without their folders. A table from Python has none.
    names: list[str]
    #: Python for the source.
    code: str
    options: dict[str, Any]
    columns: Mapping[str, list[str]]
    doubts: list[DataWarning]

    @property
    def places(self) -> list[str]:
        """The places that are kept apart, if there are any."""
        return list(self.table.index.unique("place")) if has_places(self.table) else []

    @property
    def chosen(self) -> list[str]:
        """The values by which rows were kept, of which one may name the place."""
        return [str(v) for kept in self.options.get("where", {}).values() for v in as_list(kept)]

    def remarks(self, of_rows: bool) -> list[str]:
        """What the reader did that is no fault: to rows that it left out, or to the rest."""
        remarks = [doubt for doubt in self.doubts if doubt.gravity == Gravity.REMARK]
        return [words.plain(r.seen) for r in remarks if isinstance(r, CountsWarning) == of_rows]

    def __str__(self) -> str:
        table, unit = self.table, periods.name_of(self.table["days"])
        starts = periods.dates_of(table.index)
        places = f" in {len(self.places):,} places" if self.places else ""
        origin = f"From {words.listed(self.names)}: " if self.names else ""
        columns = [f"{role} from “{'” + “'.join(names)}”" for role, names in self.columns.items()]
        said = [
            f"{origin}{table['positives'].sum():,.0f} positives and {table['tests'].sum():,.0f} "
            f"tests{places}, over {words.count(starts.nunique(), unit)} from "
            f"{words.dates(starts.min(), periods.last_days(table).max())}.",
            f"{words.capital(', '.join(columns))}." if columns and self.names else "",
            "Running totals were turned into each period's own counts."
            * ("cumulative" in self.options),
            f"Days were summed to weeks that end on a {self.options.get('to_weeks')}."
            * ("to_weeks" in self.options),
            *(
                f"Only rows with {words.listed(as_list(kept))} under “{column}” were kept."
                for column, kept in self.options.get("where", {}).items()
            ),
            *self.remarks(of_rows=False),
        ]
        return " ".join(filter(None, said))


def take_in(source: Any, options: Mapping[str, Any]) -> Intake:
    """Read a file, or look over a counts table for the faults that a file may have."""
    if unknown := sorted(options.keys() - READING.keys()):
        raise TypeError(f"assess has no option {unknown[0]!r}, and neither has read_counts.")
    options, sources = given(options), as_list(source)
    if isinstance(source, pd.DataFrame) and {"positives", "tests"} <= set(source) and not options:
        source = source.filter(["place", "date", *COUNT_COLUMNS, "days"])

    table, doubts = _read(source, options)
    # Counts that come once a week mean nothing by the day, and summing them loses nothing.
    grave = (r for doubt in doubts if doubt.gravity <= Gravity.LASTING for r in doubt.remedies)
    if weekly := next((r for r in grave if r.options.keys() == {"to_weeks"}), None):
        options |= weekly.options
        table, doubts = _read(source, options)
    if doubts and (fault := doubts[0]).gravity == Gravity.WRONG_COLUMN:
        raise DataError(fault.seen, *fault.remedies, advice=fault.advice)

    codes = ", ".join(map(_as_code, sources))
    tidy = drop_dates(table, [])  # which states each row's days
    tidy.attrs = table.attrs
    return Intake(
        table=tidy,
        names=[name for name in map(_name, sources) if name],
        code=codes if len(sources) == 1 else f"[{codes}]",
        options=options,
        columns=table.attrs.get("columns", {}),
        doubts=doubts,
    )


def _read(source: Any, options: Mapping[str, Any]) -> tuple[pd.DataFrame, list[DataWarning]]:
    files = [file for file in as_list(source) if hasattr(file, "seek") and file.seekable()]
    starts = [file.tell() for file in files]
    try:
        with collected() as doubts:
            return read_counts(source, **options), doubts
    finally:  # so that an open file can be read again, with a remedy
        for file, start in zip(files, starts, strict=True):
            file.seek(start)


def _name(source: Any) -> str:
    """A report is handed on, so it names no folder."""
    if isinstance(source, pd.DataFrame):
        return ""
    name = source.get("name") if isinstance(source, Mapping) else getattr(source, "name", source)
    return Path(name).name if isinstance(name, str | os.PathLike) else ""


def _as_code(source: Any) -> str:
    if isinstance(source, ExampleFile):
        return "example_file()"
    return repr(name) if (name := _name(source)) else "counts"
