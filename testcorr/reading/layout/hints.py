"""What a table shows about the options that it needs."""

import itertools
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from testcorr._core.doubts import Remedy
from testcorr.reading.doubts import combined, taking
from testcorr.reading.files.cells import Sheet
from testcorr.reading.layout.count_columns import countable, is_serial
from testcorr.reading.layout.date_columns import candidates, date_in_parts
from testcorr.reading.layout.line_lists import holds_records, outcome_columns
from testcorr.reading.layout.shapes import column_of_labels, counts_in, split
from testcorr.reading.request import Request
from testcorr.reading.values.numbers import parse_shares
from testcorr.reading.words import names as by_name
from testcorr.reading.words.names import likely_names, usual_names
from testcorr.reading.words.vocabulary import RESULT
from testcorr.reading.words.wording import listed

PAIR = ("positives", "tests")


class Hint(NamedTuple):
    """Something that the table shows, the ways to act on it, and the roles that they settle."""

    seen: str
    remedies: list[Remedy]
    settles: tuple[str, ...] = PAIR


def about_shape(sheets: Sequence[Sheet], request: Request) -> list[Hint]:
    """Signs that the counts or the date are not simply in a column each."""
    return _about_counts(sheets, request) + _about_date(sheets[0], request)


def about_name(sheets: Sequence[Sheet], role: str, fits: list[str]) -> Hint:
    """The columns to offer for a role, which several fit or none."""
    sheet, none = sheets[0], f"No column has a usual name for the {role}."
    if fits:  # one value in every row, such as the day of the export, is the least likely
        fits = sorted(fits, key=lambda name: name in sheet.top and sheet.top[name].nunique() == 1)
        seen = f"Several columns may hold the {role}: {listed(fits)}."
        return Hint(seen, [taking(role, name) for name in fits], (role,))
    if holds_records(sheet):
        return Hint(none, [], (role,))
    ways = [taking(role, n) for each in sheets for n in likely_names(role, countable(each))]
    if not ways and len(sheets) == 1 and (name := _by_size(sheet).get(role)):
        ways = [Remedy(f"take the {role} from {name!r}, if that is what it holds", {role: name})]
    return Hint(none, ways, (role,))


def pivot_for(
    sheets: Sequence[Sheet], request: Request, named: Sequence[str] = ()
) -> tuple[str, str] | None:
    """The columns of labels and of their counts, if the table has a row for each label."""
    if len(sheets) > 1 or request.pivot or outcome_columns(sheet := sheets[0]):
        return None
    labels = column_of_labels(sheet, named)
    # The values of several indicators may have rates among them.
    fits = [n for n in usual_names("value", sheet.numeric) if not is_serial(sheet.top[n])]
    fits = fits or usual_names("tests", countable(sheet))
    fits = fits or ([] if holds_records(sheet) else countable(sheet))
    return (labels, fits[0]) if labels and len(fits) == 1 else None


def _about_counts(sheets: Sequence[Sheet], request: Request) -> list[Hint]:
    sheet, names = sheets[0], counts_in(sheets)
    positives, tests = (request.named(role) or usual_names(role, names) for role in PAIR)
    if request.outcome or request.columns or (positives and tests and positives != tests):
        return []
    if pivot := pivot_for(sheets, request):
        pivoted = replace(request, pivot=pivot)
        remedy = Remedy("make columns of its labels", {"pivot": pivot})
        hint = Hint(f"The column {pivot[0]!r} says what each row counts.", [remedy])
        return [hint, *_about_counts(split(sheet, pivoted), pivoted)]
    if len(sheets) == 1 and (ways := _ways_to_count(sheet, request)):
        return [Hint("Each row seems to be one test.", ways)]
    if len(positives) == 1 and not tests and (others := by_name.other_outcomes(names)):
        remedy = Remedy("add up the outcomes", {"tests": positives + others})
        return [Hint("The tests seem to be the sum of their outcomes.", [remedy], ("tests",))]
    shares = request.named("positivity") or by_name.positivities(names)
    if shares and not (positives and tests):
        return _about_share(sheets, min(shares, key=len), positives, tests)
    return []


def _ways_to_count(sheet: Sheet, request: Request) -> list[Remedy]:
    results = outcome_columns(sheet)
    if not results and holds_records(sheet):  # words or codes that we lack will be asked about
        results = [name for name in sheet.counts if by_name.speaks_of(RESULT, name)]
    undo = {role: None for role in PAIR if request.named(role)}
    return [Remedy(f"count the results in {name!r}", {"outcome": name} | undo) for name in results]


def _about_share(
    sheets: Sequence[Sheet], share: str, positives: list[str], tests: list[str]
) -> list[Hint]:
    if len(sheets) == 1 and not positives and (found := _counts_behind(sheets[0], share, tests)):
        taken = [f"the {role} from {listed(names)}" for role, names in found.items()]
        options = {role: names[0] if len(names) == 1 else names for role, names in found.items()}
        remedy = Remedy(f"take {' and '.join(taken)}", options)
        return [Hint(f"Other columns give the share in {share!r}, and are not rounded.", [remedy])]
    ways = [Remedy("work it out from that share", {"positivity": share})]
    if not (positives or tests):
        names = [name for sheet in sheets for name in countable(sheet)]
        roles = [(role, name) for role in PAIR for name in likely_names(role, names)]
        roles = roles or [(role, name) for name in names for role in PAIR if len(names) == 1]
        ways = [combined(taking(role, name), ways[0]) for role, name in roles]
    seen = f"One count seems to be given only through the share in {share!r}."
    return [Hint(seen, ways)] if ways else []


def _counts_behind(sheet: Sheet, share: str, tests: list[str]) -> dict[str, list[str]]:
    """The columns of which that share was worked out, as far as their names do not show them."""
    names = countable(sheet)[:20]
    if share not in sheet.top or not set(tests) <= set(names):
        return {}
    numbers = sheet.top[list({share, *names})].iloc[:200].apply(parse_shares)
    for whole in tests or names:
        rows = numbers[(numbers[share] > 0) & (numbers[whole] > 0)]
        others = [name for name in names if name != whole] if len(rows) >= 5 else []
        for size in (1, 2, 3) if tests else (1,):
            for parts in map(list, itertools.combinations(others, size)):
                own = rows[parts].to_numpy().sum(axis=1) / rows[whole].to_numpy()
                if any(np.allclose(own, rows[share] / unit, 0.01, 0.0006) for unit in (1, 100)):
                    return {"positives": parts} | ({} if len(tests) == 1 else {"tests": [whole]})
    return {}


def _by_size(sheet: Sheet) -> dict[str, str]:
    """The roles of just two counts with no usual names, if one could be a part of the other."""
    names = countable(sheet)
    if len(names) != 2 or any(by_name.is_deaths(n) or by_name.names_a_count(n) for n in names):
        return {}
    numbers = sheet.top[names].apply(parse_shares)
    part, whole = numbers.sum().sort_values().index
    misnamed = likely_names("positives", [whole]) or by_name.is_negative(whole)
    if misnamed or likely_names("tests", [part]) or (numbers[part] > numbers[whole]).any():
        return {}
    return {"positives": part, "tests": whole}


def _about_date(sheet: Sheet, request: Request) -> list[Hint]:
    if request.named("date") or candidates(sheet, "date") or not (parts := date_in_parts(sheet)):
        return []
    remedy = Remedy("join the parts of the date", {"date": parts})
    return [Hint("The date seems to be in several columns.", [remedy], ("date",))]
