"""Dates that need a format, and the formats that fit a given column."""

import datetime
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from testcorr._core.doubts import Remedy
from testcorr.reading.words.calendar_words import YEAR
from testcorr.reading.words.date_forms import calendar_day
from testcorr.reading.words.names import is_part
from testcorr.reading.words.wording import as_text

SPREADSHEET_DAY = re.compile(r"(4\d{4})(?:[.,]\d+)?")  # July 2009 to November 2036

_MONTHS = ["%Y%m", "%m%Y", "%y-%b", "%y%b"]
_MONTHS += [f"{month}{mark}%y" for month in ("%b", "%B", "%m") for mark in ("-", " ", "/", ".")]
_MONTHS += ["%b%y", "%Y.%m", "%m.%Y"]
_FORMATS = [*_MONTHS, "%G%V", "%y%m%d", "%d%m%y", "%m%d%y", "%d%m%Y", "%m%d%Y"]


def names_weeks(date_format: str) -> bool:
    """Whether the format has the number of a week, and no day of that week."""
    return bool(re.search("%[VWU]", date_format)) and not re.search("%[uwaA]", date_format)


def by_format(cell: Any, date_format: str, weeks: str | None = None) -> datetime.date | None:
    """The day that a cell stands for in a format of strptime's. A week stands for its first."""
    if isinstance(cell, datetime.date):
        return cell
    text = as_text(cell)
    try:
        if "%q" in date_format:  # strptime has no quarters, so it reads their numbers as months
            day = datetime.datetime.strptime(text, date_format.replace("%q", "%m"))
            return day.replace(month=3 * day.month - 2)
        if names_weeks(date_format) and "%V" in date_format:
            # strptime knows one calendar of weeks, so it is asked only for the two numbers.
            numbers = date_format.replace("%G", "%Y").replace("%V", "%j")
            parts = datetime.datetime.strptime(text, numbers).timetuple()
            return calendar_day("mmwr" if weeks == "mmwr" else "yw", parts[0], parts.tm_yday, 1)
        if names_weeks(date_format):
            text, date_format = f"{text} {0 if '%U' in date_format else 1}", f"{date_format} %w"
        return datetime.datetime.strptime(text, date_format)
    except (ValueError, re.error):
        return None


def formats_that_fit(cells: Sequence[Any], name: str, weeks: str | None = None) -> list[str]:
    """The formats in which the cells make the fullest run of days, weeks or months."""
    texts = sorted(text for text in map(as_text, cells[:2000]) if re.search(r"\d", text))
    fullness = {}
    weekly = is_part("week", name) and not is_part("month", name)
    for date_format in _FORMATS[len(_MONTHS) if weekly else 0 :] if texts else []:
        if _exactly(texts[len(texts) // 2], date_format):
            days = [day for text in texts if (day := _exactly(text, date_format))]
            if len(days) >= 0.9 * len(texts):
                fullness[date_format] = _fullness(days, date_format)
    for meant, formats in [
        (weeks or is_part("week", name), ["%G%V"]),
        (is_part("month", name), _MONTHS),
    ]:
        if meant and (named := [form for form in formats if form in fullness]):
            return named[:1]
    best = max(fullness.values(), default=0)
    return [form for form, full in fullness.items() if full >= max(0.5, 0.8 * best)]


def is_run_of_dates(cells: Sequence[Any]) -> bool:
    """Whether cells such as 2016, 202201 or 44445, none alone a date, follow as dates do."""
    texts = list(map(as_text, cells))
    if len(texts) < 4 or formats_that_fit(texts, ""):
        return len(texts) >= 4
    if all(re.fullmatch(YEAR, text) for text in texts):
        return set(np.diff(list(map(int, texts)))) in ({1}, {-1})
    days = [int(match[1]) for match in map(SPREADSHEET_DAY.fullmatch, texts) if match]
    return len(days) == len(texts) and set(np.abs(np.diff(days))) in ({1}, {7})


def format_remedies(cells: Sequence[Any], name: str) -> list[Remedy]:
    """The formats to offer for a column in which no date was recognised."""
    remedies = []
    for date_format in formats_that_fit(cells, name):
        cell = next(cell for cell in cells if _exactly(as_text(cell), date_format))
        unit = "month" if date_format in _MONTHS else "week" if "%V" in date_format else "day"
        does = f"read {as_text(cell)!r} as the {unit} of {by_format(cell, date_format):%d %B %Y}"
        remedies.append(Remedy(does, {"date_format": date_format}))
    return remedies


def _exactly(text: str, date_format: str) -> datetime.date | None:
    """The day, if the format writes it just so. Alone, strptime lets 2022 be 2 February."""
    if date_format == "%G%V":
        is_week = re.fullmatch(r"(19|20)\d{4}", text)
        return is_week and (by_format(text, "%G%V") or by_format(text, "%G%V", "mmwr")) or None
    day = by_format(text, date_format)
    return day if day and day.strftime(date_format).lower() == text.lower() else None


def _fullness(days: list[datetime.date], date_format: str) -> float:
    numbers = np.unique([day.toordinal() for day in days])
    weekly = not (np.diff(numbers) % 7).any()
    period = 30.4 if date_format in _MONTHS else 7 if weekly or "%V" in date_format else 1
    return float(len(numbers) / (np.ptp(numbers) / period + 1))
