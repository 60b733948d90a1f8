"""The call that a table needs, when its columns cannot be found by their names."""

import functools
import itertools
from collections.abc import Mapping, Sequence
from typing import Any

from testcorr._core.doubts import DataError
from testcorr.reading.doubts import combined
from testcorr.reading.files.cells import Sheet
from testcorr.reading.layout.hints import PAIR, Hint, about_name, about_shape
from testcorr.reading.layout.line_lists import holds_records
from testcorr.reading.layout.shapes import counts_in, names_in
from testcorr.reading.request import Request
from testcorr.reading.words import names as by_name
from testcorr.reading.words.names import likely_names, usual_names
from testcorr.reading.words.wording import as_call, listed

_SECOND_FILE = "If a second file holds the other count, pass [cases_file, tests_file]."


def suggestions(sheets: Sequence[Sheet], request: Request) -> dict[str, Any]:
    """Arguments for what cannot be found by name, where the table shows which are right."""
    return _certain(about_shape(sheets, request))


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
    hints = about_shape(sheets, request)
    settled = [role for hint in hints for role in hint.settles]
    open_roles = {role: fits for role, fits in unsettled.items() if fits or role not in settled}
    hints += [about_name(sheets, role, fits) for role, fits in open_roles.items()]
    seen, advice = [hint.seen for hint in hints], []
    if unnamed := [hint.settles[0] for hint in hints if not hint.remedies]:
        more = f", and pass {as_call(shown)}" if (shown := _certain(hints)) else ""
        advice.append(f"Name it with {' and '.join(f'{role}=' for role in unnamed)}{more}.")
    if set(unnamed) & set(PAIR) and sheets[-1].file == 0:
        sign, way_out = _other_shapes(sheets[0], unnamed)
        seen, advice = [*seen, sign], [*advice, way_out]
    if not all(open_roles.values()):
        names = list(dict.fromkeys(counts_in(sheets) + names_in(sheets[:1])))
        are = "The file has only" if len(names) == 2 else "The columns are"
        seen.append(f"{are} {listed(names, 60)}.")
    ways = itertools.islice(itertools.product(*(hint.remedies for hint in hints)), 8)
    calls = [functools.reduce(combined, way) for way in ways if way]
    return DataError(" ".join(filter(None, seen)), *calls, advice=" ".join(advice))


def _certain(hints: list[Hint]) -> dict[str, Any]:
    only = [hint.remedies[0] for hint in hints if len(hint.remedies) == 1]
    return {option: value for remedy in only for option, value in remedy.options.items()}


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
