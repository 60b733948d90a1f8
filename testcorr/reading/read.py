"""The two ways in: a counts table, or any dated counts."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal

import pandas as pd

from testcorr._core.doubts import Gravity, warn
from testcorr.reading.files.cells import Sheet
from testcorr.reading.files.source import Loaded, load
from testcorr.reading.remedies import completed
from testcorr.reading.request import OF_TESTS, Request
from testcorr.reading.steps import attempt

Names = str | Sequence[str] | None


def read_counts(
    source: Any,
    *,
    date: Names = None,
    positives: Names = None,
    tests: Names = None,
    place: str | Literal[False] | None = None,
    where: Mapping[str, Any] | None = None,
    cumulative: str | Sequence[str] | bool = (),
    dayfirst: bool | None = None,
    antigen_tests: Names = None,
    positivity: str | None = None,
    percent: bool | None = None,
    pivot: tuple[str, str] | None = None,
    latest: str | None = None,
    span_gaps: bool = False,
    weeks: Literal["iso", "mmwr"] | None = None,
    period_end: bool | None = None,
    repeated: Literal["error", "sum", "first", "last"] = "error",
    date_format: str | None = None,
    decimal: Literal[".", ","] | None = None,
    separator: str | None = None,
    encoding: str | None = None,
    sheet: Names = None,
    outcome: str | None = None,
    year_starts: str | None = None,
    calendar: Literal["buddhist"] | None = None,
    timezone: str | None = None,
    to_weeks: Literal["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"]
    | None = None,
    drop_dates: Names = None,
    confirm: Names = None,
) -> pd.DataFrame:
    """Read an agency's file of positives and tests into a counts table.

    The layout is worked out from the file. Where the file could mean two things, the
    :class:`~testcorr.DataError` offers each whole call that works. Values stay as published: a
    fault in them is reported, with its dates, in one :class:`~testcorr.DataWarning`, and the
    gravest comes first. :doc:`/chapters/reading_files` shows what each shape of file needs.

    Parameters
    ----------
    source
        A path, an open file, bytes or a DataFrame. A file is CSV, TSV, xlsx or JSON. A list of
        two, the cases and then the tests, is joined on date and place.
    date, positives, tests
        The file's names for these columns, in any case. Each may be left out when exactly one
        column has a usual name. A date in several columns is a list, such as ``["year", "week"]``.
        A list of counts is summed, and the positives may also be among the tests.
    place
        The column that keeps places apart. If left out, it is the one column with a usual name
        that holds several places. ``False`` means that there is none.
    where
        The rows to keep, as ``{column: value}`` or ``{column: [values]}``.
    cumulative
        The columns that hold running totals, which are differenced. The first row, and a row
        after a gap, then have no count. Totals for the year to date may start again each year.
    dayfirst
        Whether ``07/03/2021`` is 7 March. Needed only if no day above 12 shows it.
    antigen_tests
        A column of antigen tests that ``tests`` does not include.
    positivity, percent
        A column with the share of tests that were positive. It gives whichever of positives and
        tests the file lacks, rounded to whole numbers. ``percent`` says whether 0.5 is 0.5% or a
        half, where no value above 1 shows it.
    pivot
        Two columns, such as ``("Outcome", "Count")``. Each label in the first becomes the name of
        a column, which holds the counts in the second.
    latest
        A column of dates or version numbers. Of the rows of one date and place, those that are
        newest by it are kept.
    span_gaps
        Make one longer period of each gap and the row after it, with its length in ``days``.
        Running totals are differenced between the dates that have both.
    weeks
        Whether numbered weeks are ``"iso"``, from Monday, or ``"mmwr"``, from Sunday, as in the
        Americas. If left out they are ISO's, unless the header or a week 53 shows otherwise.
    period_end
        Whether a date is the last day of its period, and must be moved to the first. If left
        out, dates are moved only under a header such as "Week ending" or "Quarter ended".
    repeated
        What to do with rows of one date and place: refuse them, ``"sum"`` them, or keep the
        ``"first"`` or ``"last"`` in the file.
    date_format
        A :meth:`~datetime.datetime.strptime` format, for dates that are not recognised.
        ``%q`` stands for the number of a quarter.
    decimal, separator, encoding, sheet
        The decimal mark, the character between cells, the encoding and the workbook's sheet,
        where the file does not make them plain. ``sheet`` also chooses among the lists of records
        in JSON, and may name two, of cases and of tests.
    outcome
        The column of results, where each row is one test. The rows are counted, and those that are
        neither positive nor negative are left out. ``positives`` and ``tests`` then name results,
        if theirs are not usual words or 1 and 0. Places are kept apart only if ``place`` is named.
    year_starts
        The month and day on which a financial year or a season starts, such as ``"04-01"``. A
        label such as 2014/15 stands for the year that starts in 2014. So does 2014 alone, unless
        ``period_end`` says that the year ends in 2014.
    calendar
        ``"buddhist"`` if 2565 stands for 2022.
    timezone
        The zone in whose days to count time stamps, such as ``"Europe/Rome"`` or ``"+01:00"``.
        Stamps that name no zone are then taken as UTC. If left out, days stay as written.
    to_weeks, drop_dates
        The day on which to end weeks that the days are summed to, and dates to leave out before
        that. Faults are looked for in what remains.
    confirm
        Statements that end a grave doubt and leave the values as they stand, such as
        ``"Swabs: not running totals"``. Each such warning offers its own.

    Returns
    -------
    DataFrame
        ``positives`` and ``tests``, sorted and indexed by ``date`` or by (``place``, ``date``).
        If periods differ in length, ``days`` gives each. ``attrs["columns"]`` has the file's
        columns that were used for each role.

    Examples
    --------
    >>> upload = b"Dato;Test;Positive\\n14.03.2021;2.150;12\\n13.03.2021;1.980;9\\nI alt;4.130;21"
    >>> read_counts(upload)  # doctest: +NORMALIZE_WHITESPACE
                positives  tests
    date
    2021-03-13          9   1980
    2021-03-14         12   2150
    """
    request = Request(**{name: value for name, value in locals().items() if name != "source"})
    return _read(source, request)


def read_table(source: Any, columns: Names = None, **layout: Any) -> pd.DataFrame:
    """Read dated counts of any kind, such as cases and deaths, under the file's own names.

    Parameters
    ----------
    source
        As for :func:`read_counts`. The files of a list are joined on date and place.
    columns
        The columns to read. If left out, they are all those that hold counts.
    **layout
        The options of :func:`read_counts`, but for those that concern positives and tests, and
        ``to_weeks``.

    Examples
    --------
    >>> upload = b"Date;Cases;Deaths\\n13.03.2021;1.054;3\\n14.03.2021;916;5"
    >>> read_table(upload, ["Cases", "Deaths"])  # doctest: +NORMALIZE_WHITESPACE
                Cases  Deaths
    date
    2021-03-13   1054       3
    2021-03-14    916       5
    """
    if unknown := layout.keys() - (vars(Request()).keys() - set(OF_TESTS)):
        raise TypeError(f"read_table has no option {min(unknown)}=. Name the counts in columns=.")
    return _read(source, Request(columns=columns or True, **layout))


def _read(source: Any, request: Request) -> pd.DataFrame:
    sources = [
        one if isinstance(one, pd.DataFrame | Sheet) else Loaded(load(one))
        for one in (source if isinstance(source, list | tuple) else [source])
    ]
    reading = attempt(sources, request)
    for doubt in reading.doubts:
        grave = doubt.gravity == Gravity.WRONG_COLUMN and not reading.refusal
        warn(completed(doubt, sources, request) if grave else doubt)
    if reading.refusal:
        raise completed(reading.refusal, sources, request)
    assert reading.table is not None
    return reading.table
