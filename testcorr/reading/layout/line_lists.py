"""Whether each row of a table is one test, so that rows are to be counted and never summed."""

import pandas as pd

from testcorr.reading.files.cells import Sheet
from testcorr.reading.words import names as by_name
from testcorr.reading.words import outcomes
from testcorr.reading.words.date_forms import looks_like_date
from testcorr.reading.words.number_forms import looks_like_number
from testcorr.reading.words.wording import as_text, each

_SAMPLE_CELLS = 20_000


def outcome_columns(sheet: Sheet) -> list[str]:
    """The columns that hold each test's result, if the table is a line list."""
    if sheet.count:
        return []
    sample = _sample(sheet)
    found = [name for name in map(str, sample) if _holds_results(sample[name])]
    if not found or any(_is_tally(sample, found[0], name) for name in map(str, sample)):
        return []
    return found


def holds_records(sheet: Sheet) -> bool:
    """Whether rows may be those of people, even if their results are in words that we lack."""
    sample = _sample(sheet)
    if any(map(by_name.is_birth_date, sheet.names)) or outcome_columns(sheet):
        return True
    if any(by_name.names_a_count(name) and _are_counts(sample[name]) for name in map(str, sample)):
        return False
    dated = [name for name in sample if each(sample[name], looks_like_date).mean() > 0.5]
    days = sample[dated[0]].str[:10] if dated else pd.Series([""] * len(sample))
    # Counts come in a grid, with as many rows for one date as for the next.
    return bool(
        days.value_counts(sort=False).iloc[:-1].nunique() > 2
        or (len(days) > 1 and not dated and not by_name.date_parts(sheet.names))
    )


def counts_nothing(cells: pd.Series) -> bool:
    """Whether a column holds identifiers, ages or measurements, by its name or by its values."""
    texts = each(cells, as_text)
    numbers = pd.to_numeric(texts[texts != ""], errors="coerce").dropna()
    serial = len(numbers) >= 10 and (numbers.diff().abs() == 1).mean() > 0.5 and numbers.is_unique
    alike = len(numbers) >= 20 and numbers.is_unique and numbers.min() > numbers.max() / 10 > 1e4
    return bool(serial or alike or by_name.is_personal(str(cells.name)))


def _sample(sheet: Sheet) -> pd.DataFrame:
    cells = sheet.sample(max(50, _SAMPLE_CELLS // len(sheet.names)))
    return cells.apply(lambda column: each(column, as_text)) if len(cells) else cells


def _holds_results(texts: pd.Series) -> bool:
    name, times = str(texts.name), texts[texts != ""].value_counts()
    if not 0 < len(times) <= 30:
        return False
    labels = list(map(str, times.index))
    meanings = list(map(outcomes.verdict, labels))
    named = by_name.usual_names("labels", [name]) or by_name.usual_names("positives", [name])
    if named and not any(meanings):
        meanings = list(map(outcomes.coded, labels))
        # Small counts of positives are zeros and ones too, with a few twos.
        if not all(meanings) and not by_name.usual_names("labels", [name]):
            return False
    if by_name.usual_names("tests", labels):
        return False
    known = times[[meaning is not None for meaning in meanings]].sum()
    return outcomes.NEGATIVE in meanings and known > times.sum() / 2


def _are_counts(texts: pd.Series) -> bool:
    filled = texts[texts != ""]
    return bool(
        len(filled)
        and each(filled, looks_like_number).mean() > 0.5
        and not each(filled, looks_like_date).all()
        and not counts_nothing(texts)
    )


def _is_tally(sample: pd.DataFrame, outcome: str, name: str) -> bool:
    """Whether a column says how many tests a row stands for."""
    if name == outcome or by_name.is_rate(name) or not _are_counts(sample[name]):
        return False
    fractions = sample[name].str.contains(r"[.,]\d\d?$") & ~sample[name].str.contains(r"[.,]0+$")
    if fractions.mean() > 0.25:
        return False
    if by_name.usual_names("value", [name]) or by_name.usual_names("tests", [name]):
        return True
    # In a tally each group has its outcomes once. Columns that differ in most rows make no group.
    keys = [
        other
        for other in map(str, sample)
        if other not in (name, outcome) and sample[other].nunique() <= 0.6 * len(sample)
    ]
    if not keys or sample.duplicated([*keys, outcome]).any():
        return False
    return bool((sample.groupby(keys).size() > 1).mean() > 0.5)
