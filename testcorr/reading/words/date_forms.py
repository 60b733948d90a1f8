"""The ways in which one cell may write a date."""

import datetime
import functools
import re
from typing import Any, NamedTuple

import pandas as pd

from testcorr.reading.words.calendar_words import (
    IGNORED,
    WEEK,
    YEAR,
    from_thai,
    full_year,
    month_named,
)
from testcorr.reading.words.wording import as_text, without_accents
from testcorr.reading.words.year_parts import is_long_period


class Written(NamedTuple):
    """A date's form, and its numbers in the order that the form names them."""

    #: "ymd"; "yw", an ISO week; "ym", a month; "y?", a week or a month; "??y", a day and a month
    #: in either order; or "???", the same before a year of two digits.
    form: str
    first: int
    second: int
    third: int = 1


_ZONE = r"(?: ?(?:z|utc|gmt|[a-z]{1,3}t))?(?: ?[+-]\d\d?(?::?\d\d)?)?"
_CLOCK = r"(?:(?<=\d)[t:]|,? (?:at |kl\.? )?)\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]\.?m\.?)?"
_TIME = re.compile(rf"(?:{_CLOCK}|(?<=\d)t\d{{4,6}}|(?<=\d{{4}}) \d\d\.\d\d(?:\.\d\d)?){_ZONE}")
_RANGE = re.compile(r" (?:-|to|bis|til|au) | ?– ?")
_FORMS = [
    ("ymd", r"(\d{4})([-/. ]+)(\d\d?)\2(\d\d?)(?:\.|z|[+-]\d\d:\d\d)?", (1, 3, 4)),
    ("ymd", rf"({YEAR})([01]\d)([0-3]\d)", (1, 2, 3)),
    ("??y", r"(\d\d?)([-/. ]+)(\d\d?)\2(\d{4})\.?", (1, 3, 4)),
    ("??y", r"(\d\d?)/(\d\d?)[- ](\d{4})", (1, 2, 3)),
    ("???", r"(\d\d?)([-/.])(\d\d?)\2(\d\d)", (1, 3, 4)),
    ("yw", rf"(\d{{4}})[-/_ ]*{WEEK}(\d\d?)(?:-([1-7]))?", (1, 2, 3)),
    ("yw", rf"{WEEK}(\d\d?)[-/, ]+(\d{{4}})", (2, 1)),
    ("ym", r"(\d{4})-?m(\d\d?)", (1, 2)),
    ("y?", rf"({YEAR})[-/](\d\d?)", (1, 2)),
    ("y?", rf"(\d\d?)[-/]({YEAR})", (2, 1)),
]
_COMPILED = [(form, re.compile(pattern), groups) for form, pattern, groups in _FORMS]


def looks_like_date(cell: Any) -> bool:
    """Whether the cell is a date, or is written as one."""
    return written_as(cell) is not None or is_long_period(as_text(cell))


def written_as(cell: Any) -> Written | None:
    """The form of a cell's date, whether it is text or already a date."""
    if isinstance(cell, pd.Period):
        cell = cell.start_time
    if isinstance(cell, datetime.date):
        return None if cell is pd.NaT else Written("ymd", cell.year, cell.month, cell.day)
    return recognise(as_text(cell))


@functools.lru_cache(maxsize=5000)  # finding the layout asks about the same cells many times
def recognise(text: str) -> Written | None:
    """The form of a date, or of the first of a range. Time and zone go, so the local day stays."""
    if not 5 <= len(text) <= 60 or (text.isdecimal() and len(text) != 8):
        return None
    text = (text.lower() if text.isascii() else without_accents(from_thai(text))).strip(" *")
    parts = _RANGE.split(_TIME.sub("", text).strip(" *"))
    ends = [_in_figures(end) or _with_words(end) for end in parts]
    return ends[0] if len(ends) <= 2 and all(ends) else None


def is_range(text: str) -> bool:
    """Whether a recognised date is written as a range from one day to another."""
    return len(set(_RANGE.split(text.lower()))) == 2


def calendar_day(form: str, first: int, second: int, third: int) -> datetime.date | None:
    """The day that the numbers stand for in a definite form, if there is such a day."""
    try:
        if form == "yw":
            return datetime.date.fromisocalendar(first, second, third)
        if form == "mmwr":
            import epiweeks

            return epiweeks.Week(first, second).startdate() + datetime.timedelta(third - 1)
        year, month, day = {"dmy": (third, second, first), "mdy": (third, first, second)}.get(
            form, (first, second, third)
        )
        return datetime.date(full_year(year), month, day)
    except (ValueError, OverflowError):
        return None


def _in_figures(text: str) -> Written | None:
    for form, pattern, groups in _COMPILED:
        if match := pattern.fullmatch(text):
            return Written(form, *(int(match[group] or 1) for group in groups))
    return None


def _with_words(text: str) -> Written | None:
    words, figures = re.findall(r"[^\W\d_]+", text), re.findall(r"\d+", text)
    if not words or not 1 <= len(figures) <= 3:
        return None
    if len(figures) == 3:  # a weekday beside a date in figures, or 2021年3月7日
        if not set(words) <= IGNORED:
            return None
        bare = re.sub(r"[^\W\d_]+\.?", " ", text).strip(" ,()")
        return _in_figures(bare)
    months = [word for word in words if month_named(word)]
    if not months:
        return None
    words.remove(months[-1])  # the last, since "mar" may also be Tuesday
    month = month_named(months[-1])
    if not set(words) <= IGNORED:
        return None
    if len(figures) == 1:
        return Written("ym", int(figures[0]), month) if len(figures[0]) == 4 else None
    day, year = figures[::-1] if len(figures[0]) == 4 else figures
    return Written("ymd", int(year), month, int(day)) if len(year) in (2, 4) else None
