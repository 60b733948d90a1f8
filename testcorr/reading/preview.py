"""A look at a file before it is read, for a program that lets its user choose the columns."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from testcorr.reading.files.cells import Sheet
from testcorr.reading.layout.date_columns import candidates
from testcorr.reading.layout.line_lists import holds_records
from testcorr.reading.layout.shapes import counts_in, names_in, open_sheets
from testcorr.reading.layout.suggestions import suggestions
from testcorr.reading.request import Request
from testcorr.reading.values.numbers import parse_numbers
from testcorr.reading.words.names import usual_names
from testcorr.reading.words.wording import as_text, each


@dataclass(frozen=True, eq=False)
class Outline:
    """What :func:`outline` found in a source.

    Attributes
    ----------
    columns
        The names that ``date``, ``place``, ``where``, ``latest`` and ``pivot`` may take.
    counts
        The names that ``positives``, ``tests`` and ``positivity`` may take.
    first_rows
        The top of each file's table, as text. It has no rows if they may be those of people.
    usual
        The columns that :func:`read_counts` would take for ``date``, ``positives``, ``tests`` and
        ``place`` if none were named, where exactly one fits.
    suggested
        Further arguments that the file seems to need.
    """

    columns: list[str]
    counts: list[str]
    first_rows: list[pd.DataFrame] = field(repr=False)
    usual: dict[str, str]
    suggested: dict[str, Any]
    _sheets: list[Sheet] = field(repr=False)

    def values(self, column: str) -> list[str]:
        """The different values in a column, as ``where`` takes them."""
        if column not in self.columns:
            raise ValueError(f"There is no column {column!r}: choose from {self.columns[:60]}.")
        files = {s.file: s.whole or s for s in self._sheets if column in s.names}
        cells = pd.concat([sheet.read([column])[column] for sheet in files.values()])
        return sorted(each(cells, as_text).unique())


def outline(
    source: Any,
    *,
    pivot: tuple[str, str] | None = None,
    separator: str | None = None,
    encoding: str | None = None,
    sheet: str | list[str] | None = None,
) -> Outline:
    """A source's columns and first rows. The arguments are those of :func:`read_counts`.

    Examples
    --------
    >>> found = outline(b"Day,Positive,Negative\\n2021-03-13,9,171\\n2021-03-14,12,203")
    >>> found.usual
    {'date': 'Day', 'positives': 'Positive'}
    >>> found.suggested
    {'tests': ['Positive', 'Negative']}
    """
    request = Request(pivot=pivot, separator=separator, encoding=encoding, sheet=sheet)
    sheets = open_sheets(source, request)
    files = list(
        {each_sheet.file: each_sheet.whole or each_sheet for each_sheet in sheets}.values()
    )
    fits = {
        role: usual_names(role, counts_in(sheets))
        if role in ("positives", "tests")
        else list({name for file in files for name in candidates(file, role)})
        for role in ("date", "positives", "tests", "place")
    }
    return Outline(
        columns=names_in(files),
        counts=counts_in(sheets),
        first_rows=[
            file.sample().head(0 if holds_records(file) else 3).map(as_text) for file in files
        ],
        usual={role: names[0] for role, names in fits.items() if len(names) == 1},
        suggested=suggestions(sheets, request),
        _sheets=sheets,
    )


def read_number(text: str) -> float:
    """A count as a person types it, with any mark for thousands. Missing if it is no number.

    Examples
    --------
    >>> read_number("5.800.000"), read_number("5,800"), read_number("many")
    (5800000.0, 5800.0, nan)
    """
    return float(parse_numbers(pd.DataFrame({"number": [text, "1"]}))["number"].iloc[0])
