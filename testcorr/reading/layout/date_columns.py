"""Which columns could hold the date, alone or between them."""

import pandas as pd

from testcorr._core.doubts import DataError, Remedy
from testcorr.reading.files.cells import Sheet
from testcorr.reading.words import names as by_name
from testcorr.reading.words.date_formats import formats_that_fit
from testcorr.reading.words.names import is_part, is_year, speaks_of, usual_names, words_of
from testcorr.reading.words.vocabulary import BIRTH, DATE, FISCAL, HALF, QUARTER
from testcorr.reading.words.wording import listed
from testcorr.reading.words.year_parts import is_long_period, year_part


def candidates(sheet: Sheet, role: str) -> list[str]:
    """The columns that may play a role, by their names or, for dates, by their cells."""
    named = usual_names(role, sheet.names)
    if role != "date":
        return named
    if len(named) == 1 and speaks_of(DATE, named[0]) and named[0] in sheet.dated:  # the usual case
        return named
    fits = _finest(sheet, _whole_dates(sheet))
    named, dated = usual_names(role, fits), [name for name in fits if name in sheet.dated]
    return [name for name in named if name in dated] or named or dated or fits


def _whole_dates(sheet: Sheet) -> list[str]:
    """The columns that could date a row with no help from another."""
    parts = date_in_parts(sheet)
    fits = [n for n in sheet.names if usual_names("date", [n]) or n in sheet.dated or is_year(n)]
    fits = [name for name in fits if name not in parts and not is_birth_date(name)]
    whole = [name for name in fits if speaks_of(DATE, name) or not _is_bare(sheet, name)]
    if parts:  # beside them, one date in every row is that of the export
        return [name for name in whole if usual_names("date", [name]) or _variety(sheet, name) > 1]
    return whole or fits


def _finest(sheet: Sheet, names: list[str]) -> list[str]:
    """Without any quarters or years that only group the days, weeks or months of another column."""
    long = [name for name in names if _is_long(sheet, name)]
    finest = max((_variety(sheet, name) for name in names if name not in long), default=0)
    return [n for n in names if n not in long or not finest or _variety(sheet, n) >= max(3, finest)]


def _is_long(sheet: Sheet, name: str) -> bool:
    if is_year(name) or speaks_of(f"{QUARTER} {HALF} {FISCAL}", name):
        return not speaks_of(f"{DATE} week month", name)
    return name in sheet.top and sheet.top[name][:50].map(is_long_period).mean() > 0.9


def _variety(sheet: Sheet, name: str) -> int:
    return sheet.top[name].nunique() if name in sheet.top else 0


def is_birth_date(name: str) -> bool:
    """Whether the name is that of a date of birth."""
    return bool(BIRTH.search(" ".join(words_of(name))))


def date_in_parts(sheet: Sheet) -> list[str]:
    """The columns that make a date between them, from the year down."""
    parts = by_name.date_parts(sheet.names)
    if not parts and len(years := list(filter(is_year, sheet.names))) == 1:
        worded = [str(name) for name, cells in sheet.top.items() if _names_parts(cells)]
        parts = [*years, *worded] if len(worded) == 1 else []
    return parts if all(_is_bare(sheet, name) for name in parts[1:]) else []


def _names_parts(cells: pd.Series) -> bool:
    """Whether cells such as Q1 or March would be dates beside a year."""
    parts = [year_part(f"2000 {cell}") for cell in cells.unique()[:4]]
    return len(set(parts)) > 1 and all(part and part.unit not in ("", "year") for part in parts)


def _is_bare(sheet: Sheet, name: str) -> bool:
    """Whether a column lacks the year that would make its cells dates."""
    if name in sheet.dated or name not in sheet.top or sheet.top.empty:
        return False
    cells = sheet.top[name]
    return cells.str.contains(r"\d{4}").mean() < 0.5 and not formats_that_fit(cells.unique(), name)


def with_one_date(sheet: Sheet, given: list[str]) -> tuple[Sheet, str]:
    """The sheet with its date in one column, and the name of that column."""
    if len(given) == 1 and given[0] in sheet.dated:
        return sheet, given[0]
    parts = date_in_parts(sheet)
    # Without its month, a day would pass for a week.
    if set(given) < set(parts) and set(given) != set(parts[: len(given)]):
        raise DataError(
            f"The date is in several columns, and {listed(given)} is only part of it.",
            Remedy("join the parts of the date", {"date": parts}),
        )
    if len(given) == 1:
        return sheet, given[0]
    in_order = by_name.date_parts(given)
    if len(in_order) < len(given) == 3 and is_part("week", given[2]):
        seen = f"The weeks in {given[2]!r} would be read as days of the month."
        raise DataError(seen, Remedy("number them within the year", {"date": given[::2]}))
    sheet = sheet.with_joined(in_order if len(in_order) == len(given) else given)
    return sheet, sheet.names[0]
