"""Which column holds the dates, which the positives and which the tests."""

from collections.abc import Sequence
from typing import Any, TypeAlias

from testcorr._core.doubts import DataError, Remedy
from testcorr.counts import COUNT_COLUMNS
from testcorr.reading.files.cells import Sheet
from testcorr.reading.layout.count_columns import countable
from testcorr.reading.layout.date_columns import candidates, date_in_parts
from testcorr.reading.layout.hints import pivot_for
from testcorr.reading.layout.shapes import counts_in, names_in
from testcorr.reading.layout.suggestions import refusal, suggestions
from testcorr.reading.request import Request
from testcorr.reading.words.names import find_named, has_named, usual_names
from testcorr.reading.words.wording import listed

#: The columns that play each role. Several columns of counts are summed.
Columns: TypeAlias = dict[str, list[str]]

REQUIRED = ("date", "positives", "tests")

_ONE_LAYOUT = "Read files of one layout apart, and use pandas.concat."


def assign_columns(sheets: Sequence[Sheet], request: Request) -> list[tuple[Sheet, Columns]]:
    """The sheets that are needed, each with its columns: those named, or the only ones that fit."""
    for argument in ("date", "place", "where", "latest"):
        for name in request.named(argument):
            find_named(argument, name, names_in(sheets))
    chosen: list[Columns] = [{} for _ in sheets]
    unsettled = _choose_counts(sheets, chosen, request)
    used = [(s, columns) for s, columns in zip(sheets, chosen, strict=True) if columns]
    for sheet, columns in used or [(sheets[0], {})]:
        unsettled |= _choose_keys(sheet, columns, request)
    if unsettled:
        raise refusal(sheets, request, unsettled)
    if idle := {sheet.file for sheet in sheets} - {sheet.file for sheet, _ in used}:
        raise DataError(
            f"No column of file {min(idle) + 1} would be used. A list joins a file of cases to one "
            "of tests: name its column.",
            advice=_ONE_LAYOUT,
        )
    for sheet, columns in used:
        _refuse_two_roles(sheets, columns, request)
        if is_counts_table(columns):
            for role in sorted({"days", "antigen_tests"} & set(sheet.names) - {*taken(columns)}):
                columns.setdefault(role, [role])
    return used


def is_counts_table(columns: Columns) -> bool:
    """Whether the columns are named as in a counts table, such as one that was saved."""
    return all(columns.get(role) == [role] for role in REQUIRED)


def count_roles(columns: Columns) -> list[str]:
    """The roles that hold counts. For :func:`testcorr.read_table` they are the file's own names."""
    return [
        role for role in columns if role not in ("date", "place", "days", "positivity", "outcome")
    ]


def taken(columns: Columns, *but: str) -> list[str]:
    """The names that have a role, other than these."""
    return list(
        dict.fromkeys(n for role, names in columns.items() if role not in but for n in names)
    )


def _choose_counts(sheets: Sequence[Sheet], chosen: list[Columns], request: Request) -> Columns:
    """Give each sheet its columns of counts. The result has the roles that remain in doubt."""
    if request.outcome:
        if len(sheets) > 1:
            raise DataError("A row for each test must come in one file.", advice=_ONE_LAYOUT)
        chosen[0]["outcome"] = [find_named("outcome", request.outcome, sheets[0].names)]
        return {}
    if request.columns:
        for wanted in request.named("columns") or _all_counts(sheets, request):
            number, name = _holder(sheets, chosen, "columns", wanted, request)
            if not count_roles({name: []}):
                raise DataError(f"A column of counts cannot be called {name!r}: rename it.")
            chosen[number].setdefault(name, []).append(name)
        return {}
    for role in (*COUNT_COLUMNS, "positivity"):
        for wanted in request.named(role):
            number, name = _holder(sheets, chosen, role, wanted, request)
            chosen[number].setdefault(role, []).append(name)
    roles = [role for role in ("tests", "positives") if not request.named(role)]
    if request.positivity:  # which stands in for one count
        usual = [role for role in roles if usual_names(role, counts_in(sheets))]
        roles = (usual or roles)[: len(roles) - 1]
    fits = {role: _choose_by_name(sheets, chosen, role, request) for role in reversed(roles)}
    return {role: names for role, names in fits.items() if len(names) != 1}


def _all_counts(sheets: Sequence[Sheet], request: Request) -> list[str]:
    keys = request.named("date", "place", "where", "latest")
    keys += [name for sheet in sheets for name in candidates(sheet, "date") + date_in_parts(sheet)]
    found = [name for sheet in sheets for name in countable(sheet) if not has_named(name, keys)]
    if not found:
        raise DataError("No column holds counts.", advice="Name them with columns=.")
    return found


def _holder(
    sheets: Sequence[Sheet], chosen: list[Columns], role: str, name: str, request: Request
) -> tuple[int, str]:
    """The sheet that has a named column, and its spelling there. Of two files, cases come first."""
    if holders := [n for n, sheet in enumerate(sheets) if has_named(name, sheet.counts)]:
        number = holders[0 if role.startswith("positiv") else -1]
    elif holders := [n for n, sheet in enumerate(sheets) if has_named(name, sheet.names)]:
        number = max(holders, key=lambda n: bool(chosen[n]))
    else:
        pivot = pivot_for(sheets, request, [name])
        if pivot and has_named(name, list(sheets[0].read(pivot[:1])[pivot[0]].unique())):
            raise DataError(
                f"{name!r} is a label in the column {pivot[0]!r}, and not a column.",
                Remedy("make columns of its labels", {"pivot": pivot}),
            )
        return 0, find_named(role, name, counts_in(sheets))  # which explains
    return number, find_named(role, name, sheets[number].names)


def _choose_by_name(
    sheets: Sequence[Sheet], chosen: list[Columns], role: str, request: Request
) -> list[str]:
    """The usual columns for a role. If there is just one, it is given the role."""
    summed = request.named("tests") if role == "positives" else []
    spoken_for = request.named("date", "place", "antigen_tests", "positivity", "positives")
    spoken_for += summed if len(summed) == 1 else []
    usual = usual_names(role, [n for n in counts_in(sheets) if not has_named(n, spoken_for)])
    fits = [(n, name) for n, sheet in enumerate(sheets) for name in sheet.counts if name in usual]
    if not fits and len(sheets) == 2 == sheets[-1].file + 1:  # [cases, tests], each with a "value"
        number = int(role == "tests")
        fits = [(number, name) for name in usual_names("value", sheets[number].counts)]
    if len(fits) == 1:
        chosen[fits[0][0]][role] = [fits[0][1]]
    elif len(fits) > len(usual) == 1:
        raise DataError(
            f"More than one file has {usual[0]!r}. Give one of cases and one of tests.",
            advice=_ONE_LAYOUT,
        )
    return [name for _, name in fits]


def _choose_keys(sheet: Sheet, columns: Columns, request: Request) -> Columns:
    """Give a sheet its dates and any named place, or else return the columns that may be dates."""
    for role in ("place", "date"):
        if own := [name for name in request.named(role) if has_named(name, sheet.names)]:
            columns[role] = [find_named(role, name, sheet.names) for name in own]
    if "date" in columns:
        return {}
    dates, spoken_for = candidates(sheet, "date"), taken(columns) + request.named("latest")
    fits = [name for name in dates if not has_named(name, spoken_for)]
    columns["date"] = fits or (dates[:1] if request.latest else [])
    return {} if len(columns["date"]) == 1 else {"date": fits}


def _refuse_two_roles(sheets: Sequence[Sheet], columns: Columns, request: Request) -> None:
    """Only the positives may have a second role, as part of a sum of tests."""
    roles = dict(columns)
    if len(request.named("tests")) > len(request.named("positives") or [None]):
        roles["tests"] = [n for n in roles.get("tests", []) if n not in roles.get("positives", [])]
    given = [name for names in roles.values() for name in names]
    twice = [name for name in given if given.count(name) > 1]
    twice += [n for names in columns.values() for n in names if names.count(n) > 1]
    if twice:
        call = {"positives": None, "tests": None} | suggestions(sheets, request)
        by_results = Remedy("tell its rows apart by their results", call)
        raise DataError(
            f"The column {twice[0]!r} is given two roles: name a column for each.",
            by_results if call.keys() & {"pivot", "outcome"} else None,
        )


def roles_with_totals(cumulative: Any, columns: Columns) -> list[str]:
    """The roles of the columns that the user says are running totals."""
    roles = {role: columns[role] for role in count_roles(columns)}
    if cumulative is True:
        return list(roles)
    wanted, counted = Request(cumulative=cumulative or None).named("cumulative"), taken(roles)
    found = {find_named("cumulative", name, counted) for name in wanted if has_named(name, counted)}
    by_role = [name for name in wanted if not has_named(name, counted)]
    if unknown := [name for name in by_role if name not in roles]:
        rest = [name for name in wanted if name not in unknown]
        raise DataError(
            f"{unknown[0]!r} is said to be cumulative, but is not one of the columns of counts "
            f"being read. Choose from {listed(counted)}.",
            Remedy("stop treating it as a running total", {"cumulative": rest}),
        )
    for names in roles.values():
        if found & set(names) and not found >= set(names):
            every = list(dict.fromkeys([*wanted, *names]))
            raise DataError(
                f"The columns {listed(names)} are summed, so all or none must be running totals.",
                Remedy("treat them all as running totals", {"cumulative": every}),
            )
    return [role for role, names in roles.items() if role in by_role or found >= set(names)]
