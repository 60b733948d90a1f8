"""Whether each row of a table is one test, so that rows are to be counted and never summed."""

import pandas as pd

from testcorr.reading.files.cells import Sheet
from testcorr.reading.words import names as by_name
from testcorr.reading.words import outcomes
from testcorr.reading.words.date_forms import looks_like_date
from testcorr.reading.words.number_forms import looks_like_number
from testcorr.reading.words.wording import as_text, each


def outcome_columns(sheet: Sheet) -> list[str]:
    """The columns that hold each test's result, if the table is a line list."""
    if sheet.count:
        return []
    sample = sheet.top
    recur = (days := _days(sample)) is None or not days.is_unique
    found = [name for name in map(str, sample) if _holds_results(sample[name], recur)]
    if not found or any(_is_tally(sample, found[0], name) for name in map(str, sample)):
        return []
    return found


def holds_records(sheet: Sheet) -> bool:
    """Whether rows may be those of people, even if their results are in words that we lack."""
    sample = sheet.top
    if any(map(by_name.is_birth_date, sheet.names)) or outcome_columns(sheet):
        return True
    if any(by_name.names_a_count(name) and are_counts(sample[name]) for name in map(str, sample)):
        return False
    if (days := _days(sample)) is None:
        return len(sample) > 1 and not any(by_name.is_part("year", name) for name in sheet.names)
    # Counts come in a grid, with as many rows for one date as for the next.
    return days.value_counts(sort=False).iloc[:-1].nunique() > 2


def identifiers(sheet: Sheet) -> list[str]:
    """The columns that tell one test or one person from another."""
    sample = sheet.top
    return [
        str(name)
        for name, cells in sample.items()
        if cells.nunique() > max(20, 0.4 * len(cells))
        if not each(cells[:20], looks_like_date).any() and by_name.is_identifier(str(name))
    ]


def counts_nothing(cells: pd.Series) -> bool:
    """Whether a column holds identifiers, ages or measurements, by its name or by its values."""
    texts = each(cells, as_text)
    numbers = pd.to_numeric(texts[texts != ""], errors="coerce").dropna()
    serial = len(numbers) >= 10 and (numbers.diff().abs() == 1).mean() > 0.5 and numbers.is_unique
    alike = len(numbers) >= 20 and numbers.is_unique and numbers.min() > numbers.max() / 10 > 1e4
    return bool(serial or alike or by_name.is_personal(str(cells.name)))


def _days(sample: pd.DataFrame) -> pd.Series | None:
    """The first column of dates, without times of day."""
    dated = (cells for _, cells in sample.items() if each(cells[:20], looks_like_date).mean() > 0.5)
    return next((cells.str.replace(r"[T ]\d\d?:.*", "", regex=True) for cells in dated), None)


def _holds_results(texts: pd.Series, dates_recur: bool) -> bool:
    name, times = str(texts.name), texts[texts != ""].value_counts()
    if not 0 < len(times) <= 30:
        return False
    labels = list(map(str, times.index))
    meanings = list(map(outcomes.verdict, labels))
    if by_name.speaks_of_results(name) and not any(meanings):
        meanings = list(map(outcomes.coded, labels))
        # Small counts of positives are zeros and ones too, but each has a date of its own.
        if not by_name.usual_names("labels", [name]) and not (all(meanings) and dates_recur):
            return False
    if by_name.usual_names("tests", labels):
        return False
    known = times[[meaning is not None for meaning in meanings]].sum()
    return outcomes.NEGATIVE in meanings and known > times.sum() / 2


def are_counts(cells: pd.Series) -> bool:
    """Whether a column holds numbers that could be added up."""
    texts = each(cells, as_text)
    filled = texts[texts != ""]
    return bool(
        len(filled)
        and each(filled, looks_like_number).mean() > 0.5
        and not each(filled, looks_like_date).all()
        and not counts_nothing(texts)
    )


def _is_tally(sample: pd.DataFrame, outcome: str, name: str) -> bool:
    """Whether a column says how many tests a row stands for."""
    if name == outcome or by_name.is_rate(name) or not are_counts(sample[name]):
        return False
    fractions = sample[name].str.contains(r"[.,]\d\d?$") & ~sample[name].str.contains(r"[.,]0+$")
    if fractions.mean() > 0.25:
        return False
    named = by_name.usual_names("value", [name]) or by_name.usual_names("tests", [name])
    sample = sample.drop_duplicates()
    # A test's own number may be called "number" too, but seldom recurs.
    if named and sample[name].nunique() < max(30, 0.4 * len(sample)):
        return True
    # In a tally each group has its outcomes once. Columns that differ in most rows make no group.
    keys = [
        other
        for other in map(str, sample)
        if other not in (name, outcome) and sample[other].nunique() <= 0.6 * len(sample)
    ]
    groups = sample[keys].assign(**{"": _days(sample)}).fillna("")
    if groups.assign(**{outcome: sample[outcome]}).duplicated().any():
        return False
    return bool(sample[outcome].nunique() == 1 or (groups.value_counts() > 1).mean() > 0.5)
