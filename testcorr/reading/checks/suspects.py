"""Signs that a column is not what it was taken for."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np
import pandas as pd

from testcorr._core.doubts import Gravity, ReadingWarning, Remedy
from testcorr._core.periods import first_rows, name_rows
from testcorr._core.rhythm import Timeline
from testcorr.counts import COUNT_COLUMNS, looks_cumulative
from testcorr.counts.table import NOT_SHARES, NOT_TOTALS
from testcorr.reading.checks.smoothness import like_percentages, too_smooth
from testcorr.reading.files.cells import Sheet
from testcorr.reading.layout.columns import Columns, count_roles
from testcorr.reading.layout.shapes import counts_in
from testcorr.reading.report import ask, report
from testcorr.reading.request import Request
from testcorr.reading.series.published import BESIDE
from testcorr.reading.series.shares import as_positivity
from testcorr.reading.values.numbers import parse_numbers, parse_shares
from testcorr.reading.words import names as by_name
from testcorr.reading.words.wording import listed

_OWN_COUNT = "The methods need each period's own count"


def query_counts(
    table: pd.DataFrame,
    time: Timeline,
    columns: Columns,
    totals: list[str],
    others: Sequence[str] = (),
) -> bool:
    """Report the first reason to think that the columns do not hold each period's own counts.

    ``others`` are the file's other columns, one of which may be offered in place of a wrong one.
    """
    if _by_name(columns, others) or _running_totals(table, time, columns, totals):
        return True
    if "positives" not in columns or "tests" not in table:
        return _fractions(table, time, columns, others)
    return (
        _stock(table, time, columns, totals)
        or _swapped(table, columns)
        or _too_smooth(table, time, columns, others)
        or _fractions(table, time, columns, others)
    )


def _instead(role: str, others: Sequence[str]) -> list[Remedy]:
    fits = by_name.usual_names(role, others) if role in ("positives", "tests") else []
    return [Remedy(f"take the {role} from {name!r}", {role: name}) for name in fits[:3]]


def _by_name(columns: Columns, others: Sequence[str]) -> bool:
    signs = [
        (
            by_name.is_rate,
            NOT_SHARES,
            "a rate or an average, such as a percentage, or a rolling 7-day sum",
        ),
        (
            by_name.is_stock,
            "not a stock",
            "a stock, such as active cases, which counts a person every day",
        ),
    ]
    for fits, claim, what in signs:
        found = {role: list(filter(fits, columns[role])) for role in count_roles(columns)}
        found = {role: names for role, names in found.items() if names}
        if not found:
            continue
        role, names = next(iter(found.items()))
        every = dict.fromkeys(name for own in found.values() for name in own)
        share = role == "positives" and (
            by_name.positivities(names) or by_name.says_percent(names[0])
        )
        if ask(
            f"By its name, the column {listed(every)} holds {what}. {_OWN_COUNT}.",
            *[as_positivity(names[0])] * bool(share),
            *_instead(role, others),
            about=every,
            claim=claim,
        ):
            return True
    return False


def _running_totals(
    table: pd.DataFrame, time: Timeline, columns: Columns, totals: list[str]
) -> bool:
    roles = [role for role in count_roles(columns) if role not in (*totals, "antigen_tests")]
    if not (found := [role for role in roles if _is_total(table[role], columns[role][0])]):
        return False
    # Beside one running total, a column that never falls is another, however few its rows.
    steps = {role: _steps(table[role]) for role in roles}
    found = [r for r in roles if r in found or (len(steps[r]) >= 4 and (steps[r] > 0).all())]
    names = list(dict.fromkeys(name for role in found for name in columns[role]))
    every = [
        name for role in count_roles(columns) if role in found + totals for name in columns[role]
    ]
    daily = [name for name in columns.get("positives", []) if name in every]
    if daily and "positives" not in found + totals:
        return ask(
            f"The tests look like running totals, but {listed(daily)}, which is summed into "
            "them, does not. Sum columns of one kind: all each period's own, or all to date.",
            about=names,
            claim=NOT_TOTALS,
        )
    options: dict[str, object] = {"cumulative": list(dict.fromkeys(every))}
    if len(found) == len(roles) > 1 and (
        time.after_gap.any() or table[found].isna().any(axis=None)
    ):
        options["span_gaps"] = True
    return ask(
        f"The values of {listed(names)} hardly ever fall between {name_rows(table.index[:1])} and "
        f"{name_rows(table.index[-1:])}, so they look like running totals.",
        Remedy(f"use the differences between the running totals in {listed(names)}", options),
        about=names,
        claim=NOT_TOTALS,
    )


def _steps(values: pd.Series) -> pd.Series:
    known = values.dropna()
    return known.diff()[~first_rows(known.index)]


def _is_total(values: pd.Series, name: str) -> bool:
    """A column that is named as a running total needs less evidence from its values."""
    steps = _steps(values)
    return looks_cumulative(values) or (
        by_name.is_running_total(name) and (steps < 0).mean() < 0.25
    )


def _swapped(table: pd.DataFrame, columns: Columns) -> bool:
    above = (table["positives"] > table["tests"]) & (table["tests"] > 0)
    swap = {"positives": columns.get("tests"), "tests": columns["positives"]}
    return above.mean() > 0.5 and ask(
        f"Positives exceed tests on {name_rows(table.index[above])}, which is most rows. Are "
        "the columns swapped, or the tests given as a rate?",
        *[Remedy("swap the columns", swap)] * all(len(names or []) == 1 for names in swap.values()),
        about=columns["positives"],
        claim="not swapped",
    )


def _too_smooth(
    table: pd.DataFrame, time: Timeline, columns: Columns, others: Sequence[str]
) -> bool:
    names, positives = columns["positives"], table["positives"].to_numpy()
    unusual = len(names) == 1 and not by_name.usual_names("positives", names)
    if unusual and like_percentages(time, positives, table["tests"].to_numpy()):
        return ask(
            f"The values of {listed(names)} stay under 100 and vary less than such small counts "
            "would, so they look like percentages.",
            as_positivity(names[0]),
            about=names,
            claim=NOT_SHARES,
        )
    return too_smooth(time, positives) and ask(
        f"The values of {listed(names)} are too smooth for daily counts. They look like rolling "
        f"7-day sums or averages, or a stock such as active cases. {_OWN_COUNT}: a sum over 7 "
        "days gives seven times too many.",
        *_instead("positives", others),
        about=names,
        claim="not rolling sums",
    )


def _fractions(
    table: pd.DataFrame, time: Timeline, columns: Columns, others: Sequence[str]
) -> bool:
    for role in count_roles(columns):
        values, names = table[role].to_numpy(), columns[role]
        if not (rows := np.abs(values - np.round(values)) > 1e-6).any():
            continue
        seen = (
            f"The column {listed(names)} is not whole on {time.name(rows)}: {values[rows][0]:g}. "
            "It may be an average, a rate or a percentage, or a mark for thousands was taken for a "
            "decimal point."
        )
        if rows.mean() < 0.2:
            report(seen)
            return False
        percent = role == "positives" and len(names) == 1 and np.nanmax(values) <= 100
        percent = percent and (np.nanmax(values) < 1 or not by_name.usual_names(role, names))
        remedies = [as_positivity(names[0])] * bool(percent) + _instead(role, others)
        return ask(seen, *remedies, about=names, claim=NOT_SHARES)
    return False


def _stock(table: pd.DataFrame, time: Timeline, columns: Columns, totals: list[str]) -> bool:
    """The positives add up to far more than the file's other column of cases allows."""
    for other in [name for name in table if str(name).startswith(BESIDE)]:
        name, values = str(other).removeprefix(BESIDE), table[other]
        rises = looks_cumulative(values)
        new = values.diff().mask(time.first) if rises else values
        both = new.notna() & table["positives"].notna()
        chosen = table["positives"][both].sum()
        # Tests of people already known to be positive can double a count, but not treble it.
        if chosen > 3 * new[both].sum() > 100 and (rises or _is_smoother(table["positives"], new)):
            summed = [name for role in totals for name in columns[role]]
            options = {"positives": name} | ({"cumulative": [*summed, name]} if rises else {})
            return ask(
                f"{listed(columns['positives'])} sums to {table['positives'].sum():,.0f}, while "
                f"{name!r} {'rises by' if rises else 'sums to'} only {new.sum():,.0f}. It looks "
                "like a stock, such as active cases, or a rolling sum, which counts a person on "
                "several days.",
                Remedy(f"take the new cases from {name!r}", options),
                about=columns["positives"],
                claim="not a stock",
            )
    return False


def _is_smoother(values: pd.Series, other: pd.Series) -> bool:
    roughness = [series.diff().abs().sum() / series.sum() for series in (values, other)]
    return bool(roughness[0] < roughness[1] / 3)


def report_left_aside(sheets: Sequence[Sheet], columns: Columns, request: Request) -> None:
    """Signs, in the columns that were not chosen, that the tests are not all the tests."""
    names, tests = counts_in(sheets), columns["tests"]
    positives = columns.get("positives", [])
    if any(map(by_name.is_negative, tests)) and not set(positives) & set(tests):
        minor = [name for name in names if by_name.is_minor_outcome(name) and name not in tests]
        ask(
            f"By its name, {listed(tests)} holds negative results, so the positives are missing "
            "from the tests.",
            *[Remedy("add up the outcomes", {"tests": positives + tests + minor})]
            * bool(positives),
            about=tests,
            claim="all the tests",
        )
    elif len(sheets) == 1 and positives and (total := _sum_of(sheets[0], positives + tests)):
        ask(
            f"The column {total!r} is the sum of {listed(positives + tests)}, so {listed(tests)} "
            "seems to hold negative results.",
            Remedy(f"take the tests from {total!r}", {"tests": total}),
            about=tests,
            claim="all the tests",
        )
    taken = [name for role in COUNT_COLUMNS for name in columns.get(role, [])]
    unnamed = [
        role for role in ("tests", "positives") if role in columns and not request.named(role)
    ]
    aside: Columns = {
        role: others
        for role in unnamed
        if not any(map(by_name.is_antigen, columns[role])) and "antigen_tests" not in columns
        if (others := [name for name in by_name.antigen_columns(role, names) if name not in taken])
        if not any(_includes(sheet, columns[role][0], others[0], request) for sheet in sheets)
    }
    if aside:
        both = {role: columns[role] + others[:1] for role, others in aside.items()}
        alone = {role: columns[role][0] for role in aside}
        report(
            ReadingWarning(
                f"There is another column of {next(iter(aside))}, "
                f"{listed(name for others in aside.values() for name in others)}, which was left "
                "aside. Positives and tests must count the same kinds of test.",
                Remedy("add the antigen tests, if they are missing", both),
                Remedy("leave them aside", alone),
                gravity=Gravity.LASTING,
            )
        )


def _includes(sheet: Sheet, whole: str, part: str, request: Request) -> bool:
    """Whether the file has the rest beside the part, so that adding it would count it twice."""
    if not {whole, part} <= set(sheet.names):
        return False
    words = by_name.words_of(whole) | by_name.words_of(part) | {"pcr"}
    rest = [n for n in sheet.names if n not in (whole, part) and by_name.words_of(n) & words]
    # The parts may be blank for the first year, so a sample from the top would not do.
    numbers = {}
    for name, cells in sheet.read([whole, part, *rest[:20]], most=20_000).items():
        with suppress(ValueError):
            numbers[name] = parse_numbers(cells.to_frame(), request.decimal)[name]
    table = pd.DataFrame(numbers).reindex(columns=[whole, part, *rest[:20]])
    table = table[table[part] > 0]
    errors = table[rest[:20]].sub(table[whole] - table[part], axis=0).abs().div(table[part], axis=0)
    return bool((errors.median() < 0.02).any())


def _sum_of(sheet: Sheet, parts: list[str]) -> str | None:
    """Another column that equals the sum of these throughout the first rows."""
    sample = sheet.sample()
    if len(set(parts)) < len(parts) or not set(parts) < set(sample) or len(sample) < 5:
        return None
    numbers = sample.iloc[:, :40].apply(parse_shares).reindex(columns=sample.columns)
    total = numbers[parts].sum(axis=1, skipna=False)
    if (numbers[parts] > 0).all(axis=1).sum() < 5:
        return None
    fits = [name for name in numbers if (numbers[name] == total)[total.notna()].all()]
    return str(fits[0]) if fits else None
