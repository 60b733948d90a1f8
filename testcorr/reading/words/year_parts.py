"""The ways in which one cell may write a year, or a part of one: 2014/15, Q3 2019, FY20 H1."""

import functools
import re
from typing import NamedTuple

from testcorr.reading.words.calendar_words import WEEK, YEAR, full_year, month_named
from testcorr.reading.words.wording import without_accents

#: How many of each part a year may have.
MOST = {"year": 1, "half": 2, "quarter": 4, "month": 12, "week": 53}

_YEAR = re.compile(rf"(fy ?)?({YEAR})")
_NUMBER = r"(\d\d?|iv|i{1,3})"
_ORDINAL = r"(?:st|nd|rd|th|er|e|eme|do|o|°)?\.?"
_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4}
_WORDS = {
    "": "|s|sem",  # a semaine, or a semester
    "half": r"h|hy|hj|semester|semestre|half|halbjahr|halvar",
    "quarter": r"q|qtr|quarter|quartal|kv?|kvt|kvartal|kwartaal|t|trim|trimestre"
    r"|кв|квартал|季度|四半期",
    "week": WEEK,
}
_NUMBERED = {
    unit: re.compile(rf"(?:{words})\.?[- ]?{_NUMBER}|第?{_NUMBER}{_ORDINAL}[- ]?(?:{words})")
    for unit, words in _WORDS.items()
}
_MONTH_TO_MONTH = re.compile(r"([^\W\d]+)(?: ?(?:[-–]| to ) ?([^\W\d]+))?")


class YearPart(NamedTuple):
    """A year, and which part of it is meant."""

    year: int
    #: A key of ``MOST``, or nothing if the cell has a number with no word for it.
    unit: str = "year"
    number: int = 1
    #: The month of the calendar in which the part starts, if the cell names it.
    month: int = 0
    #: Whether the label has two years, as 2014/15 has, and whether it is marked FY.
    two_years: bool = False
    marked: bool = False


def is_long_period(text: str) -> bool:
    """Whether a cell is a quarter, a half or a financial year, with no column to judge by."""
    part = not text.isdecimal() and year_part(text)
    return bool(part and (part.unit in ("half", "quarter") or part.two_years or part.marked))


def with_century(text: str) -> str:
    """The cell with 2019 for the 19 of Q1-19, FY19 or 19/20. Others stay as they are."""
    if re.search(r"\d{3}", text):
        return text
    longer = re.sub(r"\d\d", lambda year: str(full_year(int(year[0]))), text, count=1)
    return longer if is_long_period(longer) else text


@functools.lru_cache(maxsize=5000)
def year_part(text: str) -> YearPart | None:
    """The year and the part of it that a cell may stand for."""
    if len(text) > 60 or not (found := _YEAR.search(text := without_accents(text))):
        return None
    year, before, after = int(found[2]), text[: found.start()], text[found.end() :]
    second = re.match(rf" ?[-/–]? ?({year + 1}|{(year + 1) % 100:02})(?!\d)", after)
    rest = f"{before} {after[second.end() :] if second else after}"
    rest = re.sub(r"\.0$|\(\D+\)|年度?| de ", " ", rest).strip(" -/_,.:()'*")
    part = _part(rest)
    return part and YearPart(year, *part, two_years=bool(second), marked=bool(found[1]))


def _part(text: str) -> tuple[str, int, int] | None:
    if not text:
        return "year", 1, 0
    for unit, pattern in _NUMBERED.items():
        if match := pattern.fullmatch(text):
            number = _ROMAN.get(match[1] or match[2]) or int(match[1] or match[2])
            if 1 <= number <= MOST[unit or "week"]:
                return unit, number, 0
    if names := _MONTH_TO_MONTH.fullmatch(text):
        first, last = month_named(names[1]), month_named(names[2] or names[1])
        unit = {0: "month", 2: "quarter", 5: "half"}.get((last - first) % 12, "")
        if first and last and unit:
            return unit, 1, first
    return None
