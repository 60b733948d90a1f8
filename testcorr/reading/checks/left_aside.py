"""Signs, in the columns that were not chosen, that the tests are not all the tests."""

from collections.abc import Sequence
from contextlib import suppress

import pandas as pd

from testcorr._core.doubts import Gravity, Remedy
from testcorr.reading.doubts import ask, report, taking
from testcorr.reading.files.cells import Sheet
from testcorr.reading.layout.columns import Columns, taken
from testcorr.reading.layout.shapes import counts_in
from testcorr.reading.request import Request
from testcorr.reading.values.numbers import parse_numbers, parse_shares
from testcorr.reading.words import names as by_name
from testcorr.reading.words.names import speaks_of
from testcorr.reading.words.wording import listed

_ALL = "all the tests"


def report_left_aside(sheets: Sequence[Sheet], columns: Columns, request: Request) -> None:
    """Report tests that lack their positives, and antigen tests in a column of their own."""
    _query_negatives(sheets, columns.get("positives", []), columns["tests"])
    if "antigen_tests" in columns:
        return
    free = [name for name in counts_in(sheets) if name not in taken(columns)]
    viruses = [n for n in by_name.likely_names("tests", free) if speaks_of("flu influenza rsv", n)]
    if viruses and not request.tests and speaks_of("sars covid covid19", columns["tests"][0]):
        seen = f"The tests are those in {listed(columns['tests'])}, and not {listed(viruses, 3)}."
        report(seen, advice="For another virus, name its positives= and tests=.")
    aside: Columns = {
        role: others
        for role in ("tests", "positives")
        if role in columns and not request.named(role)
        if not any(map(by_name.is_antigen, columns[role]))
        if (others := by_name.antigen_columns(role, free))
        if not any(_includes(sheet, columns[role][0], others[0], request) for sheet in sheets)
    }
    if aside:
        both = {role: columns[role] + others[:1] for role, others in aside.items()}
        report(
            f"There is another column of {next(iter(aside))}, {listed(taken(aside))}, which "
            "was left aside. Positives and tests must count the same kinds of test.",
            Remedy("add the antigen tests, if they are missing", both),
            Remedy("leave them aside", {role: columns[role][0] for role in aside}),
            gravity=Gravity.LASTING,
        )


def _query_negatives(sheets: Sequence[Sheet], positives: list[str], tests: list[str]) -> None:
    if any(map(by_name.is_negative, tests)) and not set(positives) & set(tests):
        minor = [n for n in counts_in(sheets) if by_name.is_minor_outcome(n) and n not in tests]
        seen = f"By its name, {listed(tests)} holds negative results, so the positives are missing"
        remedy = Remedy("add up the outcomes", {"tests": positives + tests + minor})
        ask(f"{seen} from the tests.", remedy if positives else None, about=tests, claim=_ALL)
    elif len(sheets) == 1 and positives and (total := _sum_of(sheets[0], positives + tests)):
        seen = f"The column {total!r} is the sum of {listed(positives + tests)}, so {listed(tests)}"
        remedy = taking("tests", total)
        ask(f"{seen} seems to hold negative results.", remedy, about=tests, claim=_ALL)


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
