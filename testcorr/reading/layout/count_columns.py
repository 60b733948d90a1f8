"""Which columns could be added up: no rates, ages, identifiers or parts of dates."""

import pandas as pd

from testcorr.reading.files.cells import Sheet
from testcorr.reading.words import names as by_name
from testcorr.reading.words.vocabulary import NO_COUNT


def countable(sheet: Sheet) -> list[str]:
    """The columns that could hold counts, by their names and their first cells."""
    return [name for name in sheet.numeric if name in sheet.counts and _may_count(sheet.top[name])]


def is_serial(cells: pd.Series) -> bool:
    """Whether a column numbers the rows."""
    numbers = pd.to_numeric(cells[cells != ""], errors="coerce").dropna()
    return (
        len(numbers) >= 10 and numbers.is_unique and bool((numbers.diff().abs() == 1).mean() > 0.5)
    )


def _may_count(cells: pd.Series) -> bool:
    name = str(cells.name)
    if by_name.is_rate(name) or by_name.is_personal(name):
        return False
    likely = by_name.likely_names("positives", [name]) + by_name.likely_names("tests", [name])
    if likely or by_name.is_deaths(name):
        return True
    if by_name.is_usual(name) or by_name.is_year(name) or by_name.speaks_of(NO_COUNT, name):
        return False  # a date, a place or a code
    fractions = cells.str.contains(r"[.,](?:\d\d?|\d{4,})$") & ~cells.str.contains(r"[.,]0+$")
    return not (fractions.mean() > 0.25 or is_serial(cells))
