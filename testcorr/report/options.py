"""Every option of the reader, as the command and the form offer it.

The list comes from the signature of ``read_counts``, so neither can lack one.
"""

import inspect
import os
import shlex
import subprocess
from collections import abc
from collections.abc import Mapping
from dataclasses import dataclass
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

from testcorr.reading import read_counts

#: Each option in a few words that need no Python, in the order in which they are offered.
LABELS = {
    "date": "Dates (or their year, then week or month)",
    "positives": "Positives (several are added)",
    "tests": "Tests (several are added)",
    "place": "Places",
    "where": "Column by which to keep some rows",
    "cumulative": "Running totals",
    "outcome": "Result, if each row is one test",
    "positivity": "Share of the tests that were positive",
    "percent": "That share is a percentage",
    "antigen_tests": "Antigen tests, counted apart",
    "pivot": "A row for each outcome: its name, then its count",
    "latest": "Date of revision, to keep the newest",
    "repeated": "What to do with rows of one date and place",
    "span_gaps": "A row also covers the gap before it",
    "to_weeks": "Sum days to weeks, ending on this day",
    "drop_dates": "Dates to leave out",
    "dayfirst": "07/03 means 7 March",
    "period_end": "A date is its period's last day",
    "weeks": "Numbered weeks start on Monday (iso) or Sunday (mmwr)",
    "year_starts": "A year such as 2014/15 starts on (MM-DD)",
    "calendar": "The calendar of the years",
    "timezone": "The place's time zone",
    "date_format": "The form of the dates, such as %Y%m for 202103",
    "sheet": "The workbook's sheet",
    "separator": "The mark between cells",
    "decimal": "The decimal mark",
    "encoding": "The text's encoding",
    "confirm": "What you have confirmed",
}
#: The options whose values are names of columns.
COLUMNS = {
    *("date", "positives", "tests", "place", "cumulative", "outcome", "positivity"),
    *("antigen_tests", "pivot", "latest"),
}


@dataclass(frozen=True)
class Option:
    """An argument of ``read_counts``, and the kinds of value that it takes."""

    name: str
    default: Any
    kinds: frozenset[Any]
    choices: tuple[Any, ...]

    @property
    def label(self) -> str:
        """What it is, in plain words."""
        return LABELS.get(self.name, self.name.replace("_", " ").capitalize())

    @property
    def shape(self) -> Literal["switch", "mapping", "pair", "list", "one"]:
        """How its value is given."""
        if self.kinds == {bool}:
            return "switch"
        if abc.Mapping in self.kinds:
            return "mapping"
        if tuple in self.kinds:
            return "pair"
        return "list" if abc.Sequence in self.kinds else "one"


def _option(parameter: inspect.Parameter, hint: Any) -> Option:
    members = get_args(hint) if get_origin(hint) in (Union, UnionType) else (hint,)
    choices = [c for member in members if get_origin(member) is Literal for c in get_args(member)]
    kinds = {get_origin(member) or member for member in members} - {NoneType}
    return Option(parameter.name, parameter.default, frozenset(kinds), tuple(choices))


def _of_the_reader() -> dict[str, Option]:
    hints, parameters = get_type_hints(read_counts), inspect.signature(read_counts).parameters
    names = [name for name in {**LABELS, **parameters} if name in parameters and name != "source"]
    return {name: _option(parameters[name], hints[name]) for name in names}


READING = _of_the_reader()


def given(options: Mapping[str, Any]) -> dict[str, Any]:
    """Those of the reader's options that are not at their defaults."""
    return {
        name: value
        for name, value in options.items()
        if value is not None and value != [] and value != READING[name].default
    }


def flag(name: str) -> str:
    """The command's flag for an argument."""
    return f"--{name.replace('_', '-')}"


def as_flags(options: Mapping[str, Any]) -> list[str]:
    """Arguments as the words of a command.

    Examples
    --------
    >>> as_flags({"cumulative": ["Swabs"], "where": {"Age": "All"}, "dayfirst": False})
    ['--cumulative', 'Swabs', '--where', 'Age=All', '--no-dayfirst']
    """
    words = []
    for name, value in options.items():
        if isinstance(value, bool):
            words += [flag(name if value else f"no_{name}")]
        elif isinstance(value, Mapping):
            for column, kept in value.items():
                words += [flag(name), *(f"{column}={one}" for one in as_list(kept))]
        elif any(str(one).startswith("-") for one in as_list(value)):  # such as -05:00
            words += [f"{flag(name)}={one}" for one in as_list(value)]
        elif value is not None:
            words += [flag(name), *map(str, as_list(value))]
    return words


def for_a_shell(words: list[str]) -> str:
    """The words, quoted as this system's shell needs."""
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)


def as_list(value: Any) -> list[Any]:
    """None, one value or several, as a list."""
    return list(value) if isinstance(value, list | tuple) else [] if value is None else [value]
