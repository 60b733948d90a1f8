"""The arguments of a reading, checked once."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from testcorr._core.checks import one_of
from testcorr.reading.wording import as_text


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

    def __post_init__(self) -> None:
        one_of("repeated", self.repeated, "error", "sum", "first", "last")
        for name, choices in {"decimal": ".,", "weeks": ("iso", "mmwr")}.items():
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
        if self.positivity is not None and self.positives is not None:
            raise ValueError("positivity= stands in place of positives=: pass only one of them.")
        for name in ("positivity", "place", "latest"):
            if len(self.named(name)) > 1:
                raise ValueError(f"{name} = {getattr(self, name)!r} must name one column.")

    def named(self, argument: str) -> list[str]:
        """The names that an argument gives, which may be none, one or several."""
        value = getattr(self, argument)
        if value is None or value is False:
            return []
        return list(map(as_text, value if isinstance(value, list | tuple | Mapping) else [value]))

    def known_text(self) -> list[str]:
        """Text that must stand in the file, which helps to find its header and its encoding."""
        arguments = "date positives tests antigen_tests positivity place where pivot latest"
        values = [value for value in (self.where or {}).values() if isinstance(value, str)]
        return [name for argument in arguments.split() for name in self.named(argument)] + values
