"""Populations and surveys, as people type them into the command or the form."""

import csv
import datetime
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from testcorr._core.doubts import DataError
from testcorr.reading import read_number

_PLACE_AND_NUMBER = re.compile(r"(?P<place>.+?)\s*[=;:,\t]\s*\"?(?P<number>[\d][\d.,'’\s]*)\"?")


def people(text: str, what: str) -> int:
    """A number of people, with or without marks for thousands."""
    number = read_number(text)
    if not number >= 1 or number % 1:
        raise DataError(f"The {what} {text!r} must be a whole number, such as 5,800,000.")
    return int(number)


def population(lines: Iterable[str]) -> int | dict[str, int] | None:
    """One number, or a line for each place. A header, and a place with no number, are skipped.

    Examples
    --------
    >>> population(["5.800.000"]), population(["Town;People", "Ærø;5.964", "Aix, Nord = 143,097"])
    (5800000, {'Ærø': 5964, 'Aix, Nord': 143097})
    """
    lines = [line.strip() for line in lines if line.strip()]
    if len(lines) == 1 and not re.search(r"[=;:\t]|[^\d\s],", lines[0]):
        return people(lines[0], "population")
    by_place = {}
    for number, line in enumerate(lines):
        if found := _PLACE_AND_NUMBER.fullmatch(line):
            place = found["place"].strip('"')
            if place in by_place:
                raise DataError(f"The population of {place} is given twice.")
            by_place[place] = people(found["number"].strip(), f"population of {place}")
        elif number and not line.endswith("="):
            raise DataError(
                f"Line {number + 1} of the populations is not a place and a number, such as "
                "Northby = 120,000."
            )
    return by_place or None


def population_from(file: Path) -> int | dict[str, int] | None:
    """The same from a CSV file, in which a third column could be taken for part of the number."""
    try:
        lines = file.read_text("utf-8-sig").splitlines()
    except UnicodeError:
        lines = []
    separator = next((mark for mark in ";\t" if mark in "".join(lines[:1])), ",")
    rows = [row for row in csv.reader(lines, delimiter=separator) if row]
    if {len(row) for row in rows} != {2}:
        raise DataError(
            f"{file.name} must have just two columns, a place and its population, and be saved as "
            "CSV in UTF-8."
        )
    return population(f"{place} = {number}" for place, number in rows)


def survey(start: str, end: str, infections: str, positives: str = "") -> dict[str, Any]:
    """One row of the table of surveys."""
    row = {"start": _date(start), "end": _date(end)}
    counts = {"infections": infections} | ({"positives": positives} if positives.strip() else {})
    return row | {name: people(text, f"survey's {name}") for name, text in counts.items()}


def _date(text: str) -> str:
    try:
        return datetime.date.fromisoformat(text.strip()).isoformat()
    except ValueError:
        raise DataError(f"The survey's date {text!r} must be written like 2022-01-31.") from None
