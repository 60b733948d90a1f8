"""Functions that a release offered and that the stages no longer use. Old paths lead here."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack
from typing import Any

import numpy as np
import pandas as pd

from testcorr._core.checks import Array
from testcorr._core.doubts import Gravity, ReadingWarning, collected, warn
from testcorr._core.incomplete import warn_if_incomplete
from testcorr._core.rhythm import Timeline
from testcorr.reading.checks.faults import Faults
from testcorr.reading.checks.left_aside import report_left_aside
from testcorr.reading.checks.suspects import Suspects
from testcorr.reading.files.cells import Sheet
from testcorr.reading.layout.columns import Columns, assign_columns, roles_with_totals
from testcorr.reading.layout.suggestions import refusal
from testcorr.reading.request import Request
from testcorr.reading.series.repeats import Repeats
from testcorr.reading.series.rows import unread_cells
from testcorr.reading.values.numbers import parse_numbers
from testcorr.reading.words.date_formats import format_remedies
from testcorr.reading.words.vocabulary import TOTAL as TOTAL
from testcorr.reading.words.wording import on_lines


def report(message: str, gravity: Gravity = Gravity.MISREAD) -> None:
    """Warn in these words."""
    warn(ReadingWarning(message, gravity=gravity))


class GravestFirst:
    """A ``with`` block whose reports are issued as it ends, each once."""

    def __enter__(self) -> "GravestFirst":
        self._block = ExitStack()
        self._doubts = self._block.enter_context(collected())
        return self

    def taken(self) -> list[str]:
        """The reports so far, which will then not be issued."""
        self._block.close()
        words = list(map(str, self._doubts))
        self.__enter__()
        return words

    def __exit__(self, *_: object) -> None:
        self._block.close()
        for doubt in self._doubts:
            warn(doubt)


def choose_columns(sheet: Sheet, named: Mapping[str, Any]) -> dict[str, str]:
    """``assign_columns`` for one sheet, and one column in each role."""
    ((_, columns),) = assign_columns([sheet], Request(**named))
    return {role: names[0] for role, names in columns.items()}


def cumulative_roles(cumulative: Any, chosen: Mapping[str, str]) -> list[str]:
    """``roles_with_totals`` for one column in each role."""
    return roles_with_totals(cumulative, {role: [name] for role, name in chosen.items()})


def explained(sheets: Sequence[Sheet], request: Request, problems: list[str]) -> str:
    """The problems in choosing columns, and any call that the table's shape suggests."""
    error = refusal(sheets, request, {})
    remedies = [str(remedy) for remedy in error.remedies if remedy.options]
    return " ".join([*problems, error.seen, *remedies])


def advice_on_format(cells: Sequence[Any], name: str) -> str:
    """What to do about a column in which no date was recognised."""
    offers = " ".join(map(str, format_remedies(cells, name)))
    return offers or "A date needs its year. Name another column with date=, or pass date_format=."


def explain_repeats(sheet: Sheet, index: pd.Index, lines: pd.Index, used: Iterable[str]) -> str:
    """A message that names the columns in which rows of one date differ."""
    # Without the counts, every row is given a size of its own, and none is taken for a total.
    table = pd.DataFrame({"tests": -np.arange(len(index))}, index)
    return Repeats(sheet, table, lines, Request()).explained(list(used))


def read_numbers(cells: pd.DataFrame, decimal: str | None) -> pd.DataFrame:
    """The counts as numbers, with a report of any cell that holds something else."""
    numbers = parse_numbers(cells, decimal)
    for name, column in cells.items():
        if len(unread := unread_cells(column, numbers[name])):
            report(
                f"The column {name!r} holds {on_lines(unread)}: not numbers, so read as missing."
            )
    return numbers


def find_faults(
    table: pd.DataFrame, columns: Mapping[str, str], differenced: list[str]
) -> Iterator[str]:
    """A message for each kind of fault in a counts table. ``columns`` has the file's names."""
    with GravestFirst() as reports:
        faults = Faults(table, {role: [name] for role, name in columns.items()})
        faults.report_all(differenced, table.isna(), pd.Series(dtype=object))
        return iter(reports.taken())


def wrong_counts(table: pd.DataFrame, time: Timeline, columns: Columns, totals: list[str]) -> str:
    """The first reason to think that the columns do not hold each period's own counts."""
    with GravestFirst() as reports:
        wrong, messages = Suspects(table, columns, totals).query(), reports.taken()
    return messages[0] if wrong else ""


def columns_left_aside(
    sheets: Sequence[Sheet], columns: Columns, request: Request
) -> Iterator[str]:
    """Signs, in the columns that were not chosen, that the tests are not all the tests."""
    with GravestFirst() as reports:
        report_left_aside(sheets, columns, request)
        return iter(reports.taken())


def incomplete_end(time: Timeline, tests: Array) -> Iterator[str]:
    """The last periods have far fewer tests than those before them lead us to expect."""
    with collected() as doubts:
        warn_if_incomplete(pd.DataFrame({"tests": tests, "days": time.period}, time.index))
    return map(str, doubts)
