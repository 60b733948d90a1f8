"""Which column holds the dates, which the positives and which the tests."""

from collections.abc import Sequence
from typing import Any, TypeAlias

from testcorr._core.doubts import DataError, Remedy
from testcorr.counts import COUNT_COLUMNS
from testcorr.reading.files.cells import Sheet
from testcorr.reading.layout.shapes import counts_in
from testcorr.reading.layout.suggestions import pivot_for, refusal, suggestions
from testcorr.reading.request import Request
from testcorr.reading.words import names as by_name
from testcorr.reading.words.date_forms import looks_like_date
from testcorr.reading.words.names import find_named, has_named, usual_names
from testcorr.reading.words.number_forms import looks_like_number
from testcorr.reading.words.wording import listed

#: The columns that play each role. Several columns of counts are summed.
Columns: TypeAlias = dict[str, list[str]]

REQUIRED = ("date", "positives", "tests")

_NO_COUNTS = {"year", "month", "week", "population", "pop", "code", "fips", "lat", "long", "lon"}
_ONE_LAYOUT = "Read files of one layout apart, and use pandas.concat."


def candidates(sheet: Sheet, role: str) -> list[str]:
    """The columns that may play a role, by their names or, for dates, by their cells."""
    fits = usual_names(role, sheet.names)
    if role != "date" or (len(fits) == 1 and not by_name.is_part("year", fits[0])):
        return fits
    sample = sheet.sample()
    dated = [name for name in sample if sample[name].map(looks_like_date).mean() > 0.5]
    dated = [name for name in dated if not by_name.is_birth_date(str(name))]
    named = [name for name in fits if name in dated or not by_name.is_part("year", name)]
    if not dated and len(fits) == 1 and by_name.date_parts(sheet.names):
        return []  # a year is only part of the date
    return [name for name in named if name in dated] or named or list(map(str, dated)) or fits


def assign_columns(sheets: Sequence[Sheet], request: Request) -> list[tuple[Sheet, Columns]]:
    """The sheets that are needed, each with its columns: those named, or the only ones that fit."""
    every = list(dict.fromkeys(name for sheet in sheets for name in sheet.names))
    for argument in ("date", "place", "where", "latest"):
        for name in request.named(argument):
            find_named(argument, name, every)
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
            taken = {name for names in columns.values() for name in names}
            for role in sorted({"days", "antigen_tests"} & set(sheet.names) - taken):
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


def _choose_counts(sheets: Sequence[Sheet], chosen: list[Columns], request: Request) -> Columns:
    """Give each sheet its columns of counts. The result has the roles that remain in doubt."""
    every = [name for sheet in sheets for name in sheet.names]
    if request.outcome:
        if len(sheets) > 1:
            raise DataError("A row for each test must come in one file.", advice=_ONE_LAYOUT)
        chosen[0]["outcome"] = [find_named("outcome", request.outcome, every)]
        return {}
    named = {role: request.named(role) for role in (*COUNT_COLUMNS, "positivity")}
    if request.columns:
        named = {"columns": request.named("columns") or _all_counts(sheets, request)}
    for role, names in named.items():
        for name in names:
            if not has_named(name, every):
                _refuse_label(sheets, request, name)
            number = _holder(sheets, chosen, role, name)
            name = find_named(role, name, sheets[number].names)
            if role == "columns" and not count_roles({name: []}):
                raise DataError(f"A column of counts cannot be called {name!r}: rename it.")
            chosen[number].setdefault(name if role == "columns" else role, []).append(name)
    roles = [] if request.columns else [r for r in ("positives", "tests") if not named[r]]
    if request.positivity and roles:  # which stands in for one count
        has_tests = "tests" not in roles or usual_names("tests", counts_in(sheets))
        only_positives = not has_tests and usual_names("positives", counts_in(sheets))
        roles = [] if len(roles) == 1 else ["positives" if only_positives else "tests"]
    fits = {role: _choose_by_name(sheets, chosen, role, request) for role in roles}
    return {role: names for role, names in fits.items() if len(names) != 1}


def _all_counts(sheets: Sequence[Sheet], request: Request) -> list[str]:
    keys = [name for role in ("date", "place", "where", "latest") for name in request.named(role)]
    found = [
        name
        for sheet in sheets
        for name, cells in sheet.sample().items()
        if name in sheet.counts and cells.map(looks_like_number).mean() > 0.5
        if not has_named(
            name, [*keys, *candidates(sheet, "date"), *by_name.date_parts(sheet.names)]
        )
        if not (by_name.is_rate(str(name)) or by_name.is_personal(str(name)))
        if not by_name.words_of(str(name)) & _NO_COUNTS
    ]
    if not found:
        raise DataError("No column holds counts.", advice="Name them with columns=.")
    return list(map(str, found))


def _refuse_label(sheets: Sequence[Sheet], request: Request, name: str) -> None:
    if pivot := pivot_for(sheets, request, [name]):
        labels = sheets[0].read(pivot[:1])[pivot[0]].unique()
        if has_named(name, list(labels)):
            raise DataError(
                f"{name!r} is a label in the column {pivot[0]!r}, and not a column.",
                Remedy("make columns of its labels", {"pivot": pivot}),
            )


def _holder(sheets: Sequence[Sheet], chosen: list[Columns], role: str, name: str) -> int:
    """The sheet that has a named column. If two files do, cases come first and tests last."""
    holders = [n for n, sheet in enumerate(sheets) if has_named(name, sheet.counts)]
    if holders:
        return holders[0 if role.startswith("positiv") else -1]
    beside = [n for n, sheet in enumerate(sheets) if has_named(name, sheet.names)]
    if not beside:
        find_named(role, name, counts_in(sheets))  # which explains
    return max(beside, key=lambda n: bool(chosen[n]))


def _choose_by_name(
    sheets: Sequence[Sheet], chosen: list[Columns], role: str, request: Request
) -> list[str]:
    """The usual columns for a role. If there is just one, it is given the role."""
    summed = request.named("tests") if role == "positives" else []
    taken = [n for a in ("date", "place", "antigen_tests", "positivity") for n in request.named(a)]
    taken += request.named("positives") + (summed if len(summed) == 1 else [])
    free = [name for name in counts_in(sheets) if not has_named(name, taken)]
    usual = usual_names(role, free)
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
    counted = [name for names in columns.values() for name in names]
    for role in ("place", "date"):
        if own := [name for name in request.named(role) if has_named(name, sheet.names)]:
            columns[role] = [find_named(role, name, sheet.names) for name in own]
    if "date" in columns:
        return {}
    taken = counted + columns.get("place", []) + request.named("latest")
    fits = [name for name in candidates(sheet, "date") if not has_named(name, taken)]
    columns["date"] = fits or candidates(sheet, "date")[:1] * bool(request.latest)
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
        found = suggestions(sheets, request)
        shown = found.keys() & {"pivot", "outcome"}
        raise DataError(
            f"The column {twice[0]!r} is given two roles: name a column for each.",
            *[
                Remedy(
                    "tell its rows apart by their results",
                    {"positives": None, "tests": None} | found,
                )
            ]
            * bool(shown),
        )


def roles_with_totals(cumulative: Any, columns: Columns) -> list[str]:
    """The roles of the columns that the user says are running totals."""
    roles = {role: columns[role] for role in count_roles(columns)}
    if cumulative is True:
        return list(roles)
    counted = list(dict.fromkeys(name for names in roles.values() for name in names))
    wanted = [cumulative] if isinstance(cumulative, str | int) and cumulative else cumulative
    found: set[str] = set()
    by_role = []
    for name in [] if wanted is None or wanted is False else wanted:
        if has_named(name, counted):
            found.add(find_named("cumulative", name, counted))
        elif name in roles:
            by_role.append(name)
        else:
            raise DataError(
                f"{name!r} is said to be cumulative, but is not one of the columns of counts being "
                f"read. Choose from {listed(counted)}.",
                Remedy(
                    "stop treating it as a running total",
                    {"cumulative": [n for n in wanted if n != name]},
                ),
            )
    for names in roles.values():
        if found & set(names) and not found >= set(names):
            raise DataError(
                f"The columns {listed(names)} are summed, so all or none must be running totals.",
                Remedy(
                    "treat them all as running totals",
                    {"cumulative": list(dict.fromkeys([*wanted, *names]))},
                ),
            )
    return [role for role, names in roles.items() if role in by_role or found >= set(names)]
