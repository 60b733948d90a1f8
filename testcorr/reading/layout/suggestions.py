"""The call that a table needs, when its columns cannot be found by their names."""

import functools
import itertools
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from testcorr._core.doubts import DataError, Remedy
from testcorr.reading.doubts import combined
from testcorr.reading.files.cells import Sheet
from testcorr.reading.layout.kinds import candidates, countable, date_in_parts
from testcorr.reading.layout.line_lists import holds_records, outcome_columns
from testcorr.reading.layout.shapes import column_of_labels, counts_in, names_in, split
from testcorr.reading.request import Request
from testcorr.reading.values.numbers import parse_shares
from testcorr.reading.words import names as by_name
from testcorr.reading.words.names import likely_names, usual_names
from testcorr.reading.words.vocabulary import RESULT
from testcorr.reading.words.wording import as_call, listed

_PAIR = ("positives", "tests")
_SECOND_FILE = "If a second file holds the other count, pass [cases_file, tests_file]."


class Hint(NamedTuple):
    """Something that the table shows, the ways to act on it, and the roles that they settle."""

    seen: str
    remedies: list[Remedy]
    settles: tuple[str, ...] = _PAIR


def suggestions(sheets: Sequence[Sheet], request: Request) -> dict[str, Any]:
    """Arguments for what cannot be found by name, where the table shows which are right."""
    return _certain(_about_counts(sheets, request) + _about_date(sheets[0], request))


def refusal(
    sheets: Sequence[Sheet], request: Request, unsettled: Mapping[str, list[str]]
) -> DataError:
    """Why columns could not be chosen. ``unsettled`` has the columns that fit each such role."""
    if len(sheets[0].names) == 1:
        return DataError(
            f"Columns of dates, positives and tests are needed, but the file has only "
            f"{listed(sheets[0].names)}. Its cells may not be told apart.",
            advice="Name the character between them with separator=.",
        )
    hints = _about_counts(sheets, request) + _about_date(sheets[0], request)
    settled = [role for hint in hints for role in hint.settles]
    open_roles = {role: fits for role, fits in unsettled.items() if fits or role not in settled}
    hints += [_by_name(sheets, role, fits) for role, fits in open_roles.items()]
    seen, advice = [hint.seen for hint in hints], []
    if unnamed := [hint.settles[0] for hint in hints if not hint.remedies]:
        more = f", and pass {as_call(shown)}" if (shown := _certain(hints)) else ""
        advice.append(f"Name it with {' and '.join(f'{role}=' for role in unnamed)}{more}.")
    if set(unnamed) & set(_PAIR) and sheets[-1].file == 0:
        sign, way_out = _other_shapes(sheets[0], unnamed)
        seen, advice = [*seen, sign], [*advice, way_out]
    if not all(open_roles.values()):
        names = list(dict.fromkeys(counts_in(sheets) + names_in(sheets[:1])))
        seen.append(
            f"The {'file has only' if len(names) == 2 else 'columns are'} {listed(names, 60)}."
        )
    ways = itertools.islice(itertools.product(*(hint.remedies for hint in hints)), 8)
    calls = [functools.reduce(combined, way) for way in ways if way]
    return DataError(" ".join(filter(None, seen)), *calls, advice=" ".join(advice))


def pivot_for(
    sheets: Sequence[Sheet], request: Request, named: Sequence[str] = ()
) -> tuple[str, str] | None:
    """The columns of labels and of their counts, if the table has a row for each label."""
    if len(sheets) > 1 or request.pivot or outcome_columns(sheet := sheets[0]):
        return None
    labels = column_of_labels(sheet, named)
    fits = usual_names("value", [name for name in sheet.numeric if name in sheet.counts])
    fits = fits or usual_names("tests", countable(sheet))
    fits = fits or ([] if holds_records(sheet) else countable(sheet))
    return (labels, fits[0]) if labels and len(fits) == 1 else None


def _certain(hints: list[Hint]) -> dict[str, Any]:
    only = [hint.remedies[0] for hint in hints if len(hint.remedies) == 1]
    return {option: value for remedy in only for option, value in remedy.options.items()}


def _about_counts(sheets: Sequence[Sheet], request: Request) -> list[Hint]:
    sheet, names = sheets[0], counts_in(sheets)
    positives, tests = (request.named(role) or usual_names(role, names) for role in _PAIR)
    if request.outcome or request.columns or (positives and tests and positives != tests):
        return []
    if pivot := pivot_for(sheets, request):
        remedy, request = (
            Remedy("make columns of its labels", {"pivot": pivot}),
            replace(request, pivot=pivot),
        )
        rest = _about_counts(split(sheet, request), request)
        return [Hint(f"The column {pivot[0]!r} says what each row counts.", [remedy]), *rest]
    if len(sheets) == 1 and holds_records(sheet):
        # Results in words or codes that we lack will be asked about.
        results = outcome_columns(sheet) or [n for n in names if by_name.speaks_of(RESULT, n)]
        undo = {role: None for role in _PAIR if request.named(role)}
        counted = [Remedy(f"count the results in {n!r}", {"outcome": n} | undo) for n in results]
        return [Hint("Each row seems to be one test.", counted)] if results else []
    if len(positives) == 1 and not tests and (others := by_name.other_outcomes(names)):
        remedy = Remedy("add up the outcomes", {"tests": positives + others})
        return [Hint("The tests seem to be the sum of their outcomes.", [remedy], ("tests",))]
    shares = request.named("positivity") or by_name.positivities(names)
    if shares and not (positives and tests):
        return _about_share(sheets, min(shares, key=len), positives, tests)
    return []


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
        roles = [(role, name) for role in _PAIR for name in likely_names(role, names)]
        roles = roles or [(role, name) for name in names for role in _PAIR if len(names) == 1]
        ways = [combined(_taking(role, name), ways[0]) for role, name in roles]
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


def _by_name(sheets: Sequence[Sheet], role: str, fits: list[str]) -> Hint:
    sheet, none = sheets[0], f"No column has a usual name for the {role}."
    if fits:  # one value in every row, such as the day of the export, is the least likely
        fits = sorted(fits, key=lambda name: name in sheet.top and sheet.top[name].nunique() == 1)
        seen = f"Several columns may hold the {role}: {listed(fits)}."
        return Hint(seen, [_taking(role, name) for name in fits], (role,))
    if holds_records(sheet):
        return Hint(none, [], (role,))
    ways = [_taking(role, n) for each in sheets for n in likely_names(role, countable(each))]
    if not ways and len(sheets) == 1 and (name := _by_size(sheet).get(role)):
        ways = [Remedy(f"take the {role} from {name!r}, if that is what it holds", {role: name})]
    return Hint(none, ways, (role,))


def _taking(role: str, name: str) -> Remedy:
    return Remedy(f"take the {role} from {name!r}", {role: name})


def _other_shapes(sheet: Sheet, unnamed: list[str]) -> tuple[str, str]:
    """What else a file without positives or without tests may be, and how to read it then."""
    if holds_records(sheet) and "positives" in unnamed:
        return "", "If each row is one test, name its column of results with outcome=."
    if "positives" not in unnamed:
        cases = usual_names("positives", sheet.counts) or likely_names("positives", sheet.counts)
        deaths = list(filter(by_name.is_deaths, sheet.counts))
        seen = "Cases cannot be corrected without the tests, which may be in a second file."
        if deaths:
            seen += " The deaths can give a rough count of infections, as chapter 12 shows."
        call = f"read_table(source, columns={cases + deaths!r})" if cases else "read_table(source)"
        return seen, f"{_SECOND_FILE} For counts with no tests, use {call}."
    if len(sheet.names) == 2:
        return "The other count may be in a second file.", _SECOND_FILE
    return "", (
        "Several columns can be summed, as in positives=['A', 'B'], and a share of the tests is "
        "named with positivity=. If each outcome has a row of its own, name the labels and their "
        f"counts with pivot=. {_SECOND_FILE} For counts of another kind, use read_table."
    )
