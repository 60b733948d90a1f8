"""The call that a table needs, when its columns cannot be found by their names."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from testcorr._core.doubts import DataError, Remedy
from testcorr.reading.files.cells import Sheet
from testcorr.reading.layout.line_lists import counts_nothing, holds_records, outcome_columns
from testcorr.reading.layout.shapes import column_of_labels, counts_in, split
from testcorr.reading.report import combined
from testcorr.reading.request import Request
from testcorr.reading.values.numbers import parse_shares
from testcorr.reading.words import names as by_name
from testcorr.reading.words.date_forms import looks_like_date
from testcorr.reading.words.names import usual_names
from testcorr.reading.words.number_forms import looks_like_number
from testcorr.reading.words.wording import listed


def suggestions(sheets: Sequence[Sheet], request: Request) -> dict[str, Any]:
    """Arguments for what cannot be found by name, where the table shows which are right."""
    found: dict[str, Any] = {}
    names = counts_in(sheets)
    positives = request.named("positives") or usual_names("positives", names)
    tests = request.named("tests") or usual_names("tests", names)
    lacking = not (request.outcome or request.columns) and (
        not positives or not tests or positives == tests
    )
    if lacking and len(sheets) == 1 and (results := outcome_columns(sheets[0])):
        found["outcome"] = (usual_names("labels", results) or results)[0]
        found |= {role: None for role in ("positives", "tests") if request.named(role)}
    elif lacking and (pivot := pivot_for(sheets, request)):
        request = replace(request, pivot=pivot)
        return {"pivot": pivot} | suggestions(split(sheets[0], request), request)
    elif lacking and (results := usual_names("labels", names)) and holds_records(sheets[0]):
        found["outcome"] = results[0]  # in words or codes that will be asked about
    elif lacking:
        shares = [] if request.positivity else by_name.positivities(names)
        if len(positives) == 1 and not tests and (others := by_name.other_outcomes(names)):
            found["tests"] = positives + others
        elif shares and not (positives and tests):
            share = min(shares, key=len)
            parts = len(sheets) == len(tests) == 1 and _positives_behind(sheets[0], share, tests[0])
            found |= {"positives": parts} if parts else {"positivity": share}
    if not request.named("date") and (parts := by_name.date_parts(sheets[0].names)):
        sample = sheets[0].sample()
        years = [name for name in parts if by_name.is_part("year", name)]  # such as 2014/15
        if not any(sample[name].map(looks_like_date).any() for name in sample if name not in years):
            found["date"] = parts
    return found


def _positives_behind(sheet: Sheet, share: str, tests: str) -> list[str]:
    """The columns whose sum is that share of the tests, and so gives the positives unrounded."""
    numbers = sheet.sample(200).iloc[:, :20].apply(parse_shares)
    if not {share, tests} <= set(numbers):
        return []
    numbers = numbers[(numbers[share] > 0) & (numbers[tests] > 0)]
    names = [n for n in map(str, numbers) if n != tests and not by_name.is_rate(n) and n != share]
    for size in (1, 2, 3) if len(numbers) >= 5 else ():
        for parts in map(list, itertools.combinations(names, size)):
            own = numbers[parts].to_numpy().sum(axis=1) / numbers[tests].to_numpy()
            if any(np.allclose(own, numbers[share] / whole, 0.01, 0.0006) for whole in (1, 100)):
                return parts
    return []


def pivot_for(
    sheets: Sequence[Sheet], request: Request, named: Sequence[str] = ()
) -> tuple[str, str] | None:
    """The columns of labels and of their counts, if the table has a row for each label."""
    if len(sheets) > 1 or request.pivot or outcome_columns(sheets[0]):
        return None
    sheet = sheets[0]
    labels, sample = column_of_labels(sheet, named), sheet.sample()
    numeric = [
        name
        for name in map(str, sample)
        if sample[name].map(looks_like_number).mean() > 0.5
        and not (by_name.is_rate(name) or name in by_name.date_parts(sheet.names))
        and not sample[name].map(looks_like_date).all()
        and not (counts_nothing(sample[name]) and not usual_names("value", [name]))
        and not by_name.is_part("year", name)
    ]
    fits = usual_names("value", numeric) or usual_names("tests", numeric) or numeric
    named_count = fits != numeric or by_name.usual_names("value", fits) or not holds_records(sheet)
    return (labels, fits[0]) if labels and len(fits) == 1 and named_count else None


#: For each option that may be suggested: the roles it settles, what shows it, and what it does.
_SUGGESTED = {
    "outcome": (
        "positives tests",
        "Each row seems to be one test, with its result in {!r}.",
        "count the rows",
    ),
    "pivot": (
        "positives tests",
        "The column {[0]!r} says what each row counts.",
        "make columns of its labels",
    ),
    "positivity": (
        "positives tests",
        "One count seems to be given only through the share in {!r}.",
        "work it out from that share",
    ),
    "positives": (
        "positives",
        "Other columns add up to the share of positive tests.",
        "take them for the positives",
    ),
    "tests": ("tests", "The tests seem to be the sum of their outcomes.", "add up the outcomes"),
    "date": ("date", "The date seems to be in several columns.", "join the parts of the date"),
}


def refusal(
    sheets: Sequence[Sheet], request: Request, unsettled: Mapping[str, list[str]]
) -> DataError:
    """Why columns could not be chosen. ``unsettled`` has the columns that fit each such role."""
    sheet, found = sheets[0], suggestions(sheets, request)
    if len(sheet.names) == 1:
        return DataError(
            f"Columns of dates, positives and tests are needed, but the file has only "
            f"{listed(sheet.names)}. Its cells may not be told apart.",
            advice="Name the character between them with separator=.",
        )
    offered = {option: _SUGGESTED[option] for option in found if found[option] is not None}
    settled = " ".join(roles for roles, _, _ in offered.values()).split()
    unsettled = {role: fits for role, fits in unsettled.items() if fits or role not in settled}
    if "date" in found:
        unsettled.pop("date", None)
    seen = [sign.format(found[option]) for option, (_, sign, _) in offered.items()]
    choices = [Remedy(" and ".join(does for _, _, does in offered.values()), found)]
    if "outcome" in found and len(results := outcome_columns(sheet)) > 1:
        choices = [Remedy(f"count the results in {n!r}", found | {"outcome": n}) for n in results]
    unnamed = []
    for role, fits in unsettled.items():
        seen.append(
            f"Several columns may hold the {role}: {listed(fits)}."
            if fits
            else f"No column has a usual name for the {role}."
        )
        fits = fits or by_name.likely_names(role, counts_in(sheets)) * (not holds_records(sheet))
        unnamed += [role] * (not fits)
        takes = [Remedy(f"take the {role} from {name!r}", {role: name}) for name in fits]
        choices = [combined(choice, take) for choice in choices for take in takes][:8]
    advice = [f"Name it with {' and '.join(f'{role}=' for role in unnamed)}."] * bool(unnamed)
    if set(unnamed) - {"date"} and sheets[-1].file == 0 and not request.columns:
        sign, way_out = _other_shapes(sheet, unnamed)
        seen.append(sign)
        advice.append(way_out)
    shown = dict.fromkeys([*counts_in(sheets), *sheet.names] if sheet.count else counts_in(sheets))
    if not all(unsettled.values()):
        seen.append(
            f"The {'file has only' if len(shown) == 2 else 'columns are'} {listed(shown, 60)}."
        )
    return DataError(" ".join(filter(None, seen)), *choices, advice=" ".join(advice))


def _other_shapes(sheet: Sheet, unnamed: list[str]) -> tuple[str, str]:
    """What else a file without positives or without tests may be, and how to read it then."""
    second_file = "If a second file holds the other count, pass [cases_file, tests_file]."
    if holds_records(sheet) and "positives" in unnamed:
        return "", "If each row is one test, name its column of results with outcome=."
    if "positives" not in unnamed:
        counts = [*usual_names("positives", sheet.counts), *filter(by_name.is_deaths, sheet.counts)]
        seen = "Cases cannot be corrected without the tests, which may be in a second file."
        if any(map(by_name.is_deaths, counts)):
            seen += " The deaths can give a rough count of infections, as chapter 12 shows."
        return (
            seen,
            f"{second_file} For counts with no tests, use read_table(source, columns={counts!r}).",
        )
    if len(sheet.names) == 2:
        return "The other count may be in a second file.", second_file
    return "", (
        "Several columns can be summed, as in positives=['A', 'B'], and a share of the tests is "
        "named with positivity=. If each outcome has a row of its own, name the labels and their "
        f"counts with pivot=. {second_file}"
    )
