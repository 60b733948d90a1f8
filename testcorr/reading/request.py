"""The arguments of a reading, checked once."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from testcorr._core.checks import one_of
from testcorr._core.rhythm import WEEKDAYS
from testcorr.reading.words.wording import as_text

#: The options that mean nothing without positives and tests.
OF_TESTS = ("positives", "tests", "antigen_tests", "positivity", "percent", "outcome", "to_weeks")
_CHOICES = {
    "decimal": ".,",
    "weeks": ("iso", "mmwr"),
    "calendar": ["buddhist"],
    "to_weeks": WEEKDAYS,
}


@dataclass(frozen=True)
class Request:
    """What was asked of :func:`testcorr.read_counts`, whose docstring describes each field."""

    date: Any = None
    positives: Any = None
    tests: Any = None
    antigen_tests: Any = None
    positivity: str | None = None
    percent: bool | None = None
    place: Any = None
    where: Mapping[str, Any] | None = None
    pivot: Any = None
    cumulative: Any = ()
    span_gaps: bool = False
    repeated: str = "error"
    latest: str | None = None
    dayfirst: bool | None = None
    date_format: str | None = None
    weeks: str | None = None
    period_end: bool | None = None
    decimal: str | None = None
    separator: str | None = None
    encoding: str | None = None
    sheet: Any = None
    outcome: str | None = None
    year_starts: str | None = None
    calendar: str | None = None
    timezone: str | None = None
    to_weeks: str | None = None
    drop_dates: Any = None
    confirm: Any = None
    #: The counts that :func:`testcorr.read_table` wants, or True for all that there are.
    columns: Any = None

    def __post_init__(self) -> None:
        one_of("repeated", self.repeated, "error", "sum", "first", "last")
        for name, choices in _CHOICES.items():
            if getattr(self, name) is not None:
                one_of(name, getattr(self, name), *choices)
        for name in ("dayfirst", "period_end", "percent", "span_gaps"):
            if not isinstance(getattr(self, name), bool | None):
                raise ValueError(f"{name} = {getattr(self, name)!r} must be True or False.")
        if not isinstance(self.where, Mapping | None):
            raise ValueError(
                f"where = {self.where!r} must be a dictionary, such as {{'age': 'all'}}."
            )
        if self.pivot is not None and len(set(self.named("pivot"))) != 2:
            raise ValueError(
                f"pivot = {self.pivot!r} must name two columns, the labels and their counts, as "
                "in pivot=('Outcome', 'Count')."
            )
        if self.positivity and self.positives and self.tests:
            raise ValueError("positivity= stands in place of positives= or tests=: omit one.")
        for name in ("pivot", "positivity", "antigen_tests", "cumulative", "latest", "span_gaps"):
            if self.outcome and getattr(self, name):
                raise ValueError(f"outcome= counts rows, so {name}= has no meaning: omit one.")
        if self.columns and (given := [name for name in OF_TESTS if getattr(self, name)]):
            raise ValueError(f"{given[0]}= is for read_counts.")
        for name in ("positivity", "place", "latest", "outcome"):
            if len(self.named(name)) > 1:
                raise ValueError(f"{name} = {getattr(self, name)!r} must name one column.")

    def named(self, argument: str, *more: str) -> list[str]:
        """The names that the arguments give, of which each may give none, one or several."""
        value = getattr(self, argument)
        several = isinstance(value, Iterable) and not isinstance(value, str | bytes)
        names = [] if value is None or isinstance(value, bool) else value if several else [value]
        return [*map(as_text, names), *(self.named(*more) if more else [])]

    def known_text(self) -> list[str]:
        """Text that must stand in the file, which helps to find its header and its encoding."""
        arguments = "date positives tests antigen_tests positivity place where pivot latest outcome"
        values = [value for value in (self.where or {}).values() if isinstance(value, str)]
        return self.named(*arguments.split(), "columns") + values

    def keeping(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """The option that keeps only these values, as well as any that were asked for."""
        return {"where": {**(self.where or {}), **values}}
