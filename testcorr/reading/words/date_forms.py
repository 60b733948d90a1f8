"""The ways in which one cell may write a date."""

import datetime
import functools
import re
from typing import Any, NamedTuple

import pandas as pd

from testcorr.reading.words.wording import as_text, without_accents


class Written(NamedTuple):
    """A date's form, and its numbers in the order that the form names them."""

    #: "ymd"; "yw", an ISO week; "ym", a month; "y?", a week or a month; "??y", a day and a month
    #: in either order; "???", the same before a year of two digits; "yq", a quarter; "yy", a year
    #: that spans two; or "yyq", a quarter of such a year.
    form: str
    first: int
    second: int
    third: int = 1


# English, German, French, Danish, Norwegian, Swedish, Dutch, Italian, Spanish and Portuguese.
_MONTHS = [
    "january januar janner janvier januari gennaio enero janeiro",
    "february februar fevrier februari febbraio febrero fevereiro",
    "march marz maerz mrz mars marts maart mrt marzo marco",
    "april avril aprile abril",
    "may mai maj mei maggio mayo maio",
    "june juni juin giugno junio junho",
    "july juli juillet luglio julio julho",
    "august aout augusti augustus agosto",
    "september septembre settembre septiembre setembro",
    "october oktober octobre ottobre octubre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre desember dicembre diciembre dezembro",
]
_WEEKDAYS = """
    monday tuesday wednesday thursday friday saturday sunday montag dienstag mittwoch donnerstag
    freitag samstag sonntag lundi mardi mercredi jeudi vendredi samedi dimanche mandag tirsdag
    onsdag torsdag fredag lørdag søndag tisdag lordag sondag maandag dinsdag woensdag donderdag
    vrijdag zaterdag zondag lunedi martedi mercoledi giovedi venerdi sabato domenica lunes martes
    miercoles jueves viernes sabado domingo
"""
_FILLER = {"st", "nd", "rd", "th", "er", "of", "de", "del", "den", "d", "年", "月", "日"}
_IGNORED = _FILLER | {day[:length] for day in _WEEKDAYS.split() for length in range(2, 11)}

_ZONE = r"(?: ?(?:z|utc|gmt|[a-z]{1,3}t))?(?: ?[+-]\d\d?(?::?\d\d)?)?"
_CLOCK = r"(?:(?<=\d)[t:]|,? (?:at |kl\.? )?)\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]\.?m\.?)?"
_TIME = re.compile(rf"(?:{_CLOCK}|(?<=\d)t\d{{4,6}}|(?<=\d{{4}}) \d\d\.\d\d(?:\.\d\d)?){_ZONE}")
_RANGE = re.compile(r" (?:-|to|bis|til|au) | ?– ?")
_WEEK = r"(?:w|wk|week|kw|uge|uke|u|v|s)\.? ?"
#: A year of ours, or of the Buddhist calendar.
YEAR = r"(?:19|20|25)\d\d"
_FORMS = [
    ("ymd", r"(\d{4})([-/. ]+)(\d\d?)\2(\d\d?)(?:\.|z|[+-]\d\d:\d\d)?", (1, 3, 4)),
    ("ymd", rf"({YEAR})([01]\d)([0-3]\d)", (1, 2, 3)),
    ("??y", r"(\d\d?)([-/. ]+)(\d\d?)\2(\d{4})\.?", (1, 3, 4)),
    ("??y", r"(\d\d?)/(\d\d?)[- ](\d{4})", (1, 2, 3)),
    ("???", r"(\d\d?)([-/.])(\d\d?)\2(\d\d)", (1, 3, 4)),
    ("yw", rf"(\d{{4}})[-/_ ]*{_WEEK}(\d\d?)(?:-([1-7]))?", (1, 2, 3)),
    ("yw", rf"{_WEEK}(\d\d?)[-/, ]+(\d{{4}})", (2, 1)),
    ("ym", r"(\d{4})-?m(\d\d?)", (1, 2)),
    ("y?", rf"({YEAR})[-/](\d\d?)", (1, 2)),
    ("y?", rf"(\d\d?)[-/]({YEAR})", (2, 1)),
]
_COMPILED = [(form, re.compile(pattern), groups) for form, pattern, groups in _FORMS]

_QUARTER_WORD = r"(?:q|qtr|quarter|quartal|kv?|kvt|kvartal|kwartaal|t|trim|trimestre|кв|квартал)\.?"
_NUMERALS = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "jan": 1, "apr": 2, "jul": 3, "oct": 4}
_NTH = r"([1-4]|iv|i{1,3})"
_QUARTER = re.compile(
    rf"{_QUARTER_WORD}[- ]?0?{_NTH}|{_NTH}(?:st|nd|rd|th|er|e|eme|do|o|°)?\.?[- ]?{_QUARTER_WORD}"
    r"|第?([1-4])(?:季度|四半期)|(jan(?=\w* ?(?:[-–]|to) ?mar)|apr(?=\w* ?(?:[-–]|to) ?jun)"
    r"|jul(?=\w* ?(?:[-–]|to) ?sep)|oct(?=\w* ?(?:[-–]|to) ?dec))\w* ?(?:[-–]|to) ?\w+"
)
_YEAR_OR_TWO = re.compile(rf"(?:fy ?)?({YEAR})(?: ?[-/–] ?((?:\d\d)?\d\d)(?!\d))?")


def looks_like_date(cell: Any) -> bool:
    """Whether the cell is a date, or is written as one."""
    return written_as(cell) is not None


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
    text = (text.lower() if text.isascii() else without_accents(text)).strip(" *")
    parts = _RANGE.split(_TIME.sub("", text).strip(" *"))
    ends = [_in_figures(end) or _with_words(end) for end in parts]
    return ends[0] if len(ends) <= 2 and all(ends) else _quarter_or_span(text)


def is_range(text: str) -> bool:
    """Whether a recognised date is written as a range from one day to another."""
    return len(set(_RANGE.split(text.lower()))) == 2


def full_year(year: int) -> int:
    """A year of two digits, read as strptime reads it."""
    return year if year >= 100 else year + (1900 if year >= 69 else 2000)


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


def _quarter_or_span(text: str) -> Written | None:
    if not (years := _YEAR_OR_TWO.search(text)):
        return None
    year, rest = (
        int(years[1]),
        text.replace(years[0], " ").replace(" de ", " ").strip(" -/_,.:()年"),
    )
    if years[2] and int(years[2]) % 100 != (year + 1) % 100:
        return None
    if not rest:
        return Written("yy", year, 1) if years[2] else None
    if not (quarter := _QUARTER.fullmatch(rest)):
        return None
    number = next(filter(None, quarter.groups()))
    spans = years[2] or years[0].startswith("fy")
    if spans and quarter[4]:  # Jan-Mar 2014/15 would need two readings of the year
        return None
    return Written("yyq" if spans else "yq", year, _NUMERALS.get(number) or int(number))


def _with_words(text: str) -> Written | None:
    words, figures = re.findall(r"[^\W\d_]+", text), re.findall(r"\d+", text)
    if not words or not 1 <= len(figures) <= 3:
        return None
    if len(figures) == 3:  # a weekday beside a date in figures, or 2021年3月7日
        if not set(words) <= _IGNORED:
            return None
        bare = re.sub(r"[^\W\d_]+\.?", " ", text).strip(" ,()")
        return _in_figures(bare)
    months = [word for word in words if _month(word)]
    if not months:
        return None
    words.remove(months[-1])  # the last, since "mar" may also be Tuesday
    month = _month(months[-1])
    if not set(words) <= _IGNORED:
        return None
    if len(figures) == 1:
        return Written("ym", int(figures[0]), month) if len(figures[0]) == 4 else None
    day, year = figures[::-1] if len(figures[0]) == 4 else figures
    return Written("ymd", int(year), month, int(day)) if len(year) in (2, 4) else None


@functools.lru_cache(maxsize=1000)
def _month(word: str) -> int:
    """The month that the word names or shortens, or 0."""
    fits = [
        number
        for number, names in enumerate(_MONTHS, start=1)
        if any(name.startswith(word) for name in names.split())
    ]
    return fits[0] if len(word) >= 3 and len(fits) == 1 else 0
