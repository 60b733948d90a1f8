"""Ask the three questions of a file, and hold the answers together."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from testcorr import growth
from testcorr._core.doubts import CountsWarning, Gravity, collected
from testcorr._core.results import Estimate
from testcorr.counts import Population, check
from testcorr.parameters import Parameters
from testcorr.report import page, repeating, summary, table
from testcorr.report.comparing import how_does_it_compare
from testcorr.report.contents import Contents
from testcorr.report.growing import is_it_growing
from testcorr.report.infected import Method, how_many
from testcorr.report.intake import Intake, take_in
from testcorr.report.usable import usable

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def assess(
    counts: Any,
    population: Population | None = None,
    *,
    covid: bool = False,
    surveys: Any = None,
    params: Parameters = Parameters(),
    exponent: float = 0.55,
    together: bool = False,
    title: str | None = None,
    **reading: Any,
) -> "Report":
    """Report whether an epidemic is growing, how it compares, and how many were infected.

    A fault that would spoil every answer, such as running totals, raises a
    :class:`~testcorr.DataError` whose remedies are options of this same call. Lesser doubts are
    not issued as warnings: the report shows them, and holds them in ``warnings``.

    Parameters
    ----------
    counts
        A counts table, or any file that :func:`~testcorr.read_counts` takes.
    population
        A number, or a Series by place. It is needed to rank places, and with ``covid``.
    covid
        Whether these are *all* of the place's COVID-19 tests. If so, and if there is no survey,
        infections come from :func:`testcorr.worldwide.correct`.
    surveys
        A table of ``start``, ``end``, ``infections`` and, if known, ``positives``, as for
        :func:`testcorr.anchoring.from_surveys`. For several places it also needs ``place``.
    params
        The disease, for :func:`testcorr.worldwide.correct`.
    exponent
        The power to which positives follow tests.
    together
        Add the places up, and report on their sum.
    title
        The report's heading. If left out, it is the file's name.
    **reading
        Any option of :func:`~testcorr.read_counts`.

    Examples
    --------
    >>> from testcorr.report import example_file
    >>> report = assess(example_file(), 5_800_000, covid=True, cumulative="Tests")
    >>> report.answers[0].headline, report.method
    ('Yes: it is growing.', 'worldwide')
    """
    for name, switch in {"covid": covid, "together": together}.items():
        if switch not in (True, False):
            raise ValueError(f"{name} = {switch!r} must be True or False.")
    surveys = None if surveys is None or not len(surveys) else pd.DataFrame(surveys)
    intake = counts if isinstance(counts, Intake) else take_in(counts, reading)
    data = usable(intake, population, together)

    with collected() as repeated:  # every method checks the table again
        check(data.table)
    with collected() as of_windows:
        comparing = how_does_it_compare(data, exponent)
    with collected() as doubts:
        growing = is_it_growing(data, exponent)
        infected = how_many(data, covid, surveys, params, exponent)
    with collected():
        change = growth.change(data.table, exponent=exponent)

    # A window is missing because its rows are, and what was left out has been said.
    doubts += [doubt for doubt in of_windows if doubt.gravity < Gravity.MISSING]
    new = {str(doubt): doubt for doubt in doubts if str(doubt) not in map(str, repeated)}
    doubts = [doubt for doubt in new.values() if not isinstance(doubt, CountsWarning)]
    rows = table.assemble(data, change, comparing.series, infected.rows)
    settings = {
        "population": population,
        "covid": covid or None,
        "surveys": surveys,
        "params": None if params == Parameters() else params,
        "exponent": exponent,
        "together": together or None,
        "title": title,
    }
    return Report(
        title=title or ", ".join([*intake.chosen[:3], *intake.names[:1]]) or "Cases and tests",
        answers=(growing, comparing, infected),
        table=rows,
        key=table.key(rows, data.unit, comparing.measure),
        unit=data.unit,
        what_was_read=str(intake),
        left_out=data.left_out,
        warnings=sorted([*data.doubts, *doubts], key=lambda doubt: doubt.gravity),
        settings=repeating.in_words(settings),
        code=repeating.in_python(intake.code, settings | intake.options),
    )


@dataclass(frozen=True, eq=False, repr=False)
class Report(Contents):
    """What :func:`assess` found. It shows itself in a notebook, and ``print`` gives its summary.

    Attributes
    ----------
    answers
        The three answers, each an :class:`Answer`.
    table, key
        The numbers behind them, and what each column holds. Daily counts are shown by the week.
    what_was_read, left_out
        In words.
    warnings
        Every doubt, as a :class:`~testcorr.DataWarning`, with the gravest first.
    settings, code
        The settings and version in words, and the Python that repeats the report.
    """

    @property
    def method(self) -> Method | None:
        """Where infections come from: ``"surveys"``, ``"worldwide"`` or None."""
        return self.answers[2].method

    @property
    def infections(self) -> Estimate | pd.DataFrame | None:
        """The total's ``estimate``, ``lower`` and ``upper``: by place, if there are several."""
        return self.answers[2].total

    def plot(self, question: int | None = None) -> "Figure":
        """The answers' pictures in one figure, or that of question 1, 2 or 3 alone."""
        from testcorr.report import pictures

        if question not in (None, 1, 2, 3):
            raise ValueError(f"question = {question!r} must be 1, 2 or 3, or left out for all.")
        return pictures.figure(self, [question] if question else [1, 2, 3])

    def html(self) -> str:
        """One page that holds its own pictures and table, and needs no network."""
        return page.document(self)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write that page to a file, such as ``"report.html"``."""
        if (file := Path(path).expanduser()).suffix.lower() not in (".html", ".htm"):
            raise ValueError(
                f"The report is a web page, so {file.name!r} must end in .html. For a PDF, open it "
                "in a browser and print it."
            )
        file.write_text(self.html(), encoding="utf-8")

    def __repr__(self) -> str:
        return summary.text(self)

    def _repr_html_(self) -> str:
        return page.article(self, top=3)
