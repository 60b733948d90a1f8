"""Which of a file's first rows is the header."""

import re
import statistics
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from testcorr._core.doubts import DataError
from testcorr.reading.files.source import MOST_COLUMNS, refuse_if_wide
from testcorr.reading.words.date_formats import is_run_of_dates
from testcorr.reading.words.date_forms import looks_like_date
from testcorr.reading.words.names import is_usual, simplified
from testcorr.reading.words.number_forms import looks_like_number
from testcorr.reading.words.wording import as_text

#: A row's number in the file, and its cells.
Row: TypeAlias = tuple[int, Sequence[Any]]

#: The top left corner in which the layout is worked out.
SAMPLE_ROWS = SAMPLE_COLUMNS = 200


def has_date(cells: Sequence[Any]) -> bool:
    """Whether some cell is written as a date."""
    return any(map(looks_like_date, cells[:SAMPLE_COLUMNS]))


def is_data(cells: Sequence[Any]) -> bool:
    """Whether a row has the shape of a row of counts: a date and a number."""
    numbers = (looks_like_number(c) and not looks_like_date(c) for c in cells[:SAMPLE_COLUMNS])
    return has_date(cells) and any(numbers)


def dates_among(cells: Sequence[Any], *, unusual: bool) -> list[int]:
    """Where a header has dates, if they are many. ``unusual`` ones need the whole run to show."""
    dates = [n for n, cell in enumerate(cells) if looks_like_date(cell)]
    if unusual and not dates:
        forms = [re.sub(r"[^\W\d]+", "a", re.sub(r"\d", "9", as_text(cell))) for cell in cells]
        commonest = statistics.mode([form for form in forms if "9" in form] or ["9"])
        dates = [n for n, form in enumerate(forms) if form == commonest]
        dates *= is_run_of_dates([cells[n] for n in dates])
    return dates if len(dates) >= max(2, _width(cells) / 4) else []


def dates_across(sample: Sequence[Row]) -> Row | None:
    """The row of dates that stands above rows of numbers, if the table is laid out so."""
    undated = not any(is_data(cells) for _, cells in sample)
    for above, row in enumerate(sample[:20], start=1):
        cells = row[1][:SAMPLE_COLUMNS]
        if (dates := dates_among(cells, unusual=undated)) and not is_data(cells):
            under = [r[n] for _, r in sample[above : above + 5] for n in dates if n < len(r)]
            if any(map(looks_like_number, under)) and not has_date(under):
                return row
    return None


def find_header(sample: Sequence[Row], names: Sequence[str]) -> Row:
    """The row that holds the most names that we expect, and is as wide as the data."""
    if across := dates_across(sample):
        return across
    expected = set(map(simplified, names))

    def is_known(label: str) -> bool:
        return simplified(label) in expected or is_usual(label)

    data = _records(sample, is_known)
    width = statistics.median_low([_width(cells) for cells in data.values()] or [0])

    def merit(row: Row) -> tuple[int, int]:
        labels = [
            text for text in map(as_text, row[1][:SAMPLE_COLUMNS]) if any(map(str.isalpha, text))
        ]
        return sum(map(is_known, set(labels))) + 2 * (_width(row[1]) >= width), len(labels)

    others = [row for row in sample if row[0] not in data and _width(row[1])]
    if not others and not data:
        raise DataError("The file has no table near its top: delete what stands above the header.")
    middle = statistics.median_high(data or [sample[-1][0]])
    header = max((row for row in others if row[0] <= middle), key=merit, default=None)
    if header is None:
        raise DataError(
            f"The rows start on line {min(data)}, under no header. Add a first row that names the "
            "columns, such as date,positives,tests."
        )
    return header


def _records(sample: Sequence[Row], is_known: Callable[[str], bool]) -> dict[int, Sequence[Any]]:
    """The rows that cannot be the header: those of counts, and those that are like other rows."""
    texts = [tuple(map(as_text, cells[:SAMPLE_COLUMNS])) for _, cells in sample]
    kinds = [[looks_like_number(text) or looks_like_date(text) for text in row] for row in texts]
    # A header that is printed again counts once, and so shares no cell with other rows.
    times = Counter(cell for row in set(texts) for cell in enumerate(row))
    records = {}
    for n, (line, cells) in enumerate(sample):
        filled = [cell for cell in enumerate(texts[n]) if cell[1]]
        own = [text for at, text in filled if times[at, text] <= 3]
        shares = len(own) < len(filled) and (any(kinds[n]) or not any(map(is_known, own)))
        like_next = any(kinds[n]) and kinds[n] in kinds[max(n - 1, 0) : n] + kinds[n + 1 : n + 2]
        if is_data(cells) or ((shares or like_next) and len(filled) > 1):
            records[line] = cells
    return records


def column_names(cells: Sequence[Any]) -> list[str]:
    """The header's cells as distinct names: blank and repeated ones are numbered."""
    if len(cells) > MOST_COLUMNS:  # a workbook pads its rows out to any stray cell
        cells = cells[: _width(cells)]
        refuse_if_wide(len(cells), "The table")
    names = [as_text(cell) or f"column {number}" for number, cell in enumerate(cells, start=1)]
    times = Counter(names)
    return [
        f"{name} (column {number})" if times[name] > 1 else name
        for number, name in enumerate(names, start=1)
    ]


def _width(cells: Sequence[Any]) -> int:
    return next((n for n in range(len(cells), 0, -1) if as_text(cells[n - 1])), 0)
