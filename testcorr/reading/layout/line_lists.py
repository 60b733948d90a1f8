"""Whether each row of a table is one test, so that rows are to be counted and never summed."""

import pandas as pd

from testcorr._core.doubts import DataError, Remedy
from testcorr.reading.doubts import ask
from testcorr.reading.files.cells import Sheet
from testcorr.reading.layout.count_columns import countable
from testcorr.reading.layout.date_columns import is_birth_date
from testcorr.reading.request import Request
from testcorr.reading.words import outcomes
from testcorr.reading.words.names import (
    is_year,
    likely_names,
    names_a_count,
    speaks_of,
    usual_names,
    words_of,
)
from testcorr.reading.words.vocabulary import IDENTIFIER, PERSON, PLACE, RESULT

_NUMBER, _ONE_TEST = "number no nr n nummer numero", "case test sample specimen"


def outcome_columns(sheet: Sheet) -> list[str]:
    """The columns that hold each test's result, if the table is a line list."""
    if sheet.count:
        return []
    recur = (days := _days(sheet)) is None or not days.is_unique
    found = [str(name) for name, cells in sheet.top.items() if _holds_results(cells, recur)]
    if found and any(_is_tally(sheet, found[0], n) for n in countable(sheet) if n not in found):
        return []
    return sorted(found, key=lambda name: not usual_names("labels", [name]))


def holds_records(sheet: Sheet) -> bool:
    """Whether rows may be those of people, even if their results are in words that we lack."""
    if any(map(is_birth_date, sheet.names)) or outcome_columns(sheet):
        return True
    if any(map(names_a_count, countable(sheet))):
        return False
    if (days := _days(sheet)) is None:
        return len(sheet.top) > 1 and not any(map(is_year, sheet.names))
    # Counts come in a grid, with as many rows for one date as for the next.
    return days.value_counts(sort=False).iloc[:-1].nunique() > 2


def refuse_to_add_up(sheet: Sheet, counted: list[str], request: Request) -> None:
    """Object if these columns of a line list would be summed where its rows should be counted."""
    if not (results := outcome_columns(sheet)):
        return
    if set(results) & set(counted):  # a result of 1 or 0 may be summed, beside a column of ones
        sound = request.repeated == "sum"
    else:
        counts = [
            n for n in countable(sheet) if not (_numbers_records(n) or _are_codes(sheet.top[n]))
        ]
        sound = set(counted) <= set(counts)
        sound = sound and (request.repeated != "error" or bool(request.latest))
    if sound and not request.pivot:
        return
    seen = f"Each row seems to be one test, with its result in {results[0]!r}, and not a count."
    if request.columns:
        raise DataError(
            seen, advice=f"Count the rows with read_counts(source, outcome={results[0]!r})."
        )
    undo = {name: None for name in ("pivot", "positives", "tests") if request.named(name)}
    remedy = Remedy("count the rows", {"outcome": results[0], **undo})
    ask(seen, remedy, about=counted, claim="counts", stop=True)


def private_columns(sheet: Sheet) -> list[str]:
    """The columns that may say who a person is, and that no message may quote."""
    names = [name for name in sheet.names if speaks_of(f"{PERSON} {IDENTIFIER}", name)]
    return [n for n in names if not speaks_of(PLACE, n)] if names and holds_records(sheet) else []


def identifiers(sheet: Sheet) -> list[str]:
    """The columns that tell one test or one person from another."""
    return [
        name
        for name in map(str, sheet.top)
        if sheet.top[name].nunique() > max(20, 0.4 * len(sheet.top)) and name not in sheet.dated
        if speaks_of(f"{IDENTIFIER} {_NUMBER} sample specimen", name)
    ]


def _numbers_records(name: str) -> bool:
    """Whether the name is like "Case" or "Test number", and not like "Number of tests"."""
    return speaks_of(_ONE_TEST, name) and words_of(name) <= set(f"{_ONE_TEST} {_NUMBER}".split())


def _are_codes(cells: pd.Series) -> bool:
    """Whether numbers are long, of one length and all different, as patients' are."""
    numbers = pd.to_numeric(cells[cells != ""], errors="coerce").dropna()
    return bool(
        len(numbers) >= 20 and numbers.is_unique and numbers.min() > numbers.max() / 10 > 1e4
    )


def _days(sheet: Sheet) -> pd.Series | None:
    """The first column of dates that varies, without times of day."""
    dates = sheet.dated or usual_names("date", list(map(str, sheet.top)))
    days = [sheet.top[name].str.replace(r"[T ]\d\d?:.*", "", regex=True) for name in dates]
    return min(days, key=lambda cells: cells.nunique() == 1, default=None)


def _holds_results(texts: pd.Series, dates_recur: bool) -> bool:
    name, times = str(texts.name), texts[texts != ""].value_counts().iloc[:30]
    labels = list(map(str, times.index))
    meanings = list(map(outcomes.verdict, labels))
    if outcomes.NEGATIVE not in meanings:
        meanings = list(map(outcomes.coded, labels))
        # Small counts of positives are zeros and ones too, but each has a date of its own.
        of_positives = speaks_of("detected", name) or likely_names("positives", [name])
        ones = of_positives and all(meanings) and dates_recur
        if not (ones or speaks_of(RESULT, name) or {"+", "-"} <= set(labels)):
            return False
    known = times[[meaning is not None for meaning in meanings]].sum() if labels else 0
    is_result = outcomes.NEGATIVE in meanings and known > (texts != "").sum() / 2
    is_norm = speaks_of("reference referencia referenz normal", name)
    return is_result and not (is_norm or usual_names("tests", labels))


def _is_tally(sheet: Sheet, outcome: str, name: str) -> bool:
    """Whether a column of numbers says how many tests a row stands for."""
    sample = sheet.top.drop_duplicates()
    if set(sample[name]) == {"1"}:
        return False
    named = usual_names("value", [name]) or usual_names("tests", [name])
    named = [] if _numbers_records(name) else named
    # A test's own number may be called "number" too, but seldom recurs.
    if named and sample[name].nunique() < max(30, 0.4 * len(sample)):
        return True
    # In a tally each group has its outcomes once. Columns that differ in most rows make no group.
    keys = [
        n for n in sample if n not in (name, outcome) and sample[n].nunique() <= 0.6 * len(sample)
    ]
    groups = sample[keys].assign(**{"": _days(sheet)}).fillna("")
    if groups.assign(**{outcome: sample[outcome]}).duplicated().any():
        return False
    paired = sample[outcome].nunique() == 1 or (groups.value_counts() > 1).mean() > 0.5
    return bool(paired or (named and not speaks_of(_NUMBER, name)))
