"""The counts of a line list, which has a row for each test. No message quotes a row."""

import numpy as np
import pandas as pd

from testcorr._core import periods
from testcorr._core.doubts import CountsWarning, DataError, Gravity, ReadingWarning, Remedy
from testcorr.counts.table import name_share
from testcorr.reading.report import ask, report
from testcorr.reading.request import Request
from testcorr.reading.words import outcomes
from testcorr.reading.words.outcomes import NEGATIVE, NO_RESULT, POSITIVE
from testcorr.reading.words.wording import as_text, each, listed

_MOST_LABELS = 50
_LONGEST_PAUSE = 31
_MOST_ROWS = 2_000_000


def results(cells: pd.Series, request: Request) -> pd.DataFrame:
    """For each row, 1 or 0 under ``positives`` and ``tests``. What is neither is reported."""
    texts, name = each(cells, as_text), str(cells.name)
    times = texts.value_counts()
    if len(times) > max(_MOST_LABELS, len(texts) / 20) or (times == 1).sum() > max(
        5, len(texts) / 2
    ):
        raise DataError(
            f"The column {name!r} holds {len(times):,} different values, too many for results.",
            advice="Name the column of results with outcome=.",
        )
    meaning = _meanings(times, name, request)
    positive, negative, unknown = (
        [label for label in meaning if meaning[label] == kind]
        for kind in (POSITIVE, NEGATIVE, None)
    )
    if not negative:
        _refuse_without_negatives(times, name, positive, unknown)
    if unknown and times[unknown].sum() > times[positive].sum() / 20:
        recurring = [label for label in unknown if _may_be_quoted(label, times)]
        ask(
            f"The column {name!r} holds results that are not understood, and were left out: "
            f"{_tallied(times[unknown])}.",
            *(
                Remedy(
                    f"count them as {kind}",
                    {"positives": ones, "tests": positive + negative + recurring},
                )
                for kind, ones in [(POSITIVE, positive + recurring), (NEGATIVE, positive)]
                if recurring and ones
            ),
            about=[name],
            claim="other results are no tests",
        )
    if others := [label for label in meaning if label not in positive + negative]:
        void = [
            label for label in others if label and meaning[label] and _may_be_quoted(label, times)
        ]
        report(
            CountsWarning(
                f"The result is neither positive nor negative in {times[others].sum():,} of "
                f"{len(texts):,} rows: {_tallied(times[others])}. Such rows count as no test.",
                *[Remedy("count them among the tests", {"tests": positive + negative + void})]
                * bool(void),
                gravity=Gravity.REMARK
                if times[others].sum() < len(texts) / 10
                else Gravity.LASTING,
            )
        )
    counted = {"positives": texts.isin(positive), "tests": texts.isin(positive + negative)}
    return pd.DataFrame(counted, dtype=float)


def _meanings(times: pd.Series, name: str, request: Request) -> dict[str, str | None]:
    labels = list(map(str, times.index))
    meaning = {label: outcomes.verdict(label) for label in labels}
    codes = {label: outcomes.coded(label) for label in labels}
    # 1 is positive beside 0, but may be either beside 2.
    if NEGATIVE in codes.values() and NEGATIVE not in meaning.values():
        meaning = {label: meaning[label] or codes[label] for label in labels}
    named = {}
    for role in ("positives", "tests"):
        wanted = {label.casefold() for label in request.named(role)}
        named[role] = [label for label in labels if label.casefold() in wanted]
        if absent := wanted - {label.casefold() for label in labels}:
            raise DataError(
                f"No row has the result {listed(absent)} in the column {name!r}, which holds "
                f"{_tallied(times)}.",
                Remedy("let the results be recognised", {role: None}),
            )
    if named["tests"]:
        meaning = {k: POSITIVE if v == POSITIVE else NO_RESULT for k, v in meaning.items()}
        meaning |= {label: NEGATIVE for label in named["tests"] if meaning[label] != POSITIVE}
    if named["positives"]:
        # What is no longer positive, as with another virus, was a test all the same.
        meaning = {k: NEGATIVE if v == POSITIVE else v for k, v in meaning.items()}
        meaning |= dict.fromkeys(named["positives"], POSITIVE)
        rest = [label for label in labels if meaning[label] is None]
        if len(rest) == 1 and NEGATIVE not in meaning.values():
            meaning[rest[0]] = NEGATIVE
    return meaning


def _refuse_without_negatives(
    times: pd.Series, name: str, positive: list[str], unknown: list[str]
) -> None:
    seen = (
        f"The column {name!r} holds {_tallied(times)}, and no result that is known to be negative."
    )
    if not unknown:
        raise DataError(f"{seen} A list of cases alone cannot give the number of tests.")
    few = [label for label in unknown if _may_be_quoted(label, times)] * (len(unknown) <= 3)
    if positive:
        does = "count {!r} as negative"
        remedies = [Remedy(does.format(label), {"tests": [*positive, label]}) for label in few]
    else:  # the commonest result is the likeliest to be the negative one
        pairs = [(one, few[0]) for one in few[1:]] + [tuple(few)] * (len(few) == 2)
        remedies = [
            Remedy(
                f"count {one!r} as positive and {other!r} as negative",
                {"positives": one, "tests": [one, other]},
            )
            for one, other in pairs
        ]
    raise DataError(
        seen, *remedies, advice="Name the results with positives= and tests=." * (not remedies)
    )


def _may_be_quoted(label: str, times: pd.Series) -> bool:
    """A remark that stands in one row alone may say who the person is."""
    return bool(times[label] > 1 or (len(label.split()) <= 2 and outcomes.verdict(label)))


def _tallied(times: pd.Series) -> str:
    quoted = [label for label in map(str, times.index) if _may_be_quoted(label, times)][:8]
    parts = [f"{listed([label]) if label else 'blank'} ({times[label]:,})" for label in quoted]
    rest = times.sum() - times[quoted].sum()
    return ", ".join(parts + [f"others ({rest:,})"] * bool(rest))


def account_for_undated(rows: pd.DataFrame, dated: pd.Series, name: str) -> None:
    """Report the tests that have no date, by their lines alone."""
    lost = rows[~dated & (rows["tests"] > 0)]
    if lost.empty:
        return
    seen = (
        f"{len(lost):,} of the {rows['tests'].sum():,.0f} tests have no valid date in {name!r}, "
        f"the first on {rows.index.name} {lost.index[0]}, and are left out. They hold "
        f"{name_share(lost['positives'].sum(), rows['positives'].sum())}."
    )
    many = len(lost) > rows["tests"].sum() / 10
    report(ReadingWarning(seen, gravity=Gravity.MISREAD if many else Gravity.SOME_ROWS))


def without_copies(cells: pd.DataFrame, identifier: str, request: Request) -> pd.Series:
    """The rows to count. Those that repeat another, identifier and all, are reported or dropped."""
    copies = cells.duplicated()
    if copies.any():
        copies &= each(cells[identifier], as_text) != ""
    if request.repeated in ("first", "last"):
        return ~copies
    if copies.any() and request.repeated == "error":
        report(
            CountsWarning(
                f"In {copies.sum():,} of {len(cells):,} rows the date, the result and the "
                f"{identifier!r} are those of an earlier row, first on {cells.index.name} "
                f"{copies.idxmax()}. Each was counted as another test.",
                Remedy("count each once", {"repeated": "first"}),
                Remedy("count them all", {"repeated": "sum"}),
                gravity=Gravity.LASTING if copies.mean() > 0.05 else Gravity.SOME_ROWS,
            )
        )
    return pd.Series(True, cells.index)


def by_period(rows: pd.DataFrame) -> pd.DataFrame:
    """The sums for each place and date. A short run of dates with no rows had no tests."""
    table = rows.groupby(level=list(range(rows.index.nlevels))).sum()
    dates = periods.dates_of(table.index).unique().sort_values()
    period = periods.usual_length(dates)
    if period not in periods.NAMES or (period == 7 and len(set(dates.day_of_week)) > 1):
        period = 1
    if period <= 7:
        steps = np.diff(periods.day_numbers(dates), append=0)
        repeats = np.where((steps > 0) & (steps <= _LONGEST_PAUSE), steps // period, 1)
        repeats = repeats.astype(np.intp)  # in a browser NumPy repeats by nothing wider
        within = np.arange(repeats.sum()) - np.repeat(np.cumsum(repeats) - repeats, repeats)
        dates = (dates.repeat(repeats) + pd.to_timedelta(period * within, "D")).as_unit(dates.unit)
    index: pd.Index = dates.rename("date")
    if table.index.nlevels == 2:
        if len(places := table.index.unique("place")) * len(dates) > _MOST_ROWS:
            return table
        index = pd.MultiIndex.from_product([places, index])
    if len(empty := index.difference(table.index)):
        report(
            f"No row is dated {periods.name_rows(empty, 3)}, which was taken to mean no tests.",
            Gravity.REMARK,
        )
    return table.reindex(index, fill_value=0)


def report_mixed(cells: pd.DataFrame, request: Request) -> None:
    """Report a column by which the rows are tests for different things."""
    for name, column in cells.items():
        times = each(column, as_text).value_counts()
        if 1 < len(kinds := [k for k in times.index if k and times[k] > 1]) <= _MOST_LABELS:
            report(
                ReadingWarning(
                    f"By the column {name!r} the rows are tests of several kinds, {listed(kinds)}, "
                    "which were counted together.",
                    *(
                        Remedy(f"keep only {k!r}", request.keeping({str(name): k}))
                        for k in kinds[:6]
                    ),
                    gravity=Gravity.LASTING,
                )
            )
