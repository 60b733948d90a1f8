"""Years and quarters, which may not start in January, and years of another calendar."""

import datetime
import re
from collections.abc import Sequence
from typing import Any

import pandas as pd

from testcorr._core.doubts import DataError, Remedy
from testcorr.reading.words.date_forms import YEAR, Written, full_year
from testcorr.reading.words.names import is_part, says_fiscal
from testcorr.reading.words.wording import as_text

BUDDHIST_ERA = 543

_ROMAN = {"I": 1, "II": 2, "III": 3, "IV": 4}


def from_buddhist(cell: Any) -> Any:
    """The cell with our year in place of a Buddhist one. 29 February exists only afterwards."""
    if isinstance(cell, datetime.date):
        cell = f"{cell.year}-{cell.month}-{cell.day}"
    text = re.sub(r"^(\d\d?([-/.])\d\d?\2)(\d\d)$", r"\g<1>25\3", as_text(cell))
    return re.sub(
        r"(?<!\d)25\d\d(?=(\d\d){,2}(?!\d))", lambda m: str(int(m[0]) - BUDDHIST_ERA), text, count=2
    )


def long_periods(
    distinct: Sequence[Any], written: dict[Any, Written], name: str
) -> dict[Any, Written]:
    """The cells that name a year ("y", "yy") or a quarter ("yq", "yyq"), if most do."""
    found = {cell: w for cell, w in written.items() if w.form in ("yy", "yq", "yyq")}
    numbered = {cell: w for cell, w in written.items() if w.form == "y?"}
    if is_part("quarter", name):
        found |= {c: Written("yq", *w[1:]) for c, w in numbered.items() if 1 <= w.second <= 4}
    elif all(w.second == (w.first + 1) % 100 for w in numbered.values()):
        named = is_part("year", name) or says_fiscal(name)
        if not (is_part("week", name) or is_part("month", name)) and (named or len(numbered) > 1):
            found |= {cell: Written("yy", w.first, 1) for cell, w in numbered.items()}
    if written:
        return found if len(found) > len(written) / 2 else {}
    found = {cell: w for cell in distinct if (w := _by_company(as_text(cell), name))}
    return (
        found if len(found) > sum(bool(re.search(r"\d", as_text(c))) for c in distinct) / 2 else {}
    )


def _by_company(text: str, name: str) -> Written | None:
    """Forms that could be anything, outside a column that is known to hold dates."""
    if year := re.fullmatch(rf"({YEAR})(\.0| ?\*+|年度?| ?\(\D+\))?", text):
        return Written("y", int(year[1]), 1)
    span = re.fullmatch(r"(?:FY ?)?(\d\d)[-/](\d\d)", text)
    if span and int(span[2]) == (int(span[1]) + 1) % 100:
        return Written("yy", full_year(int(span[1])), 1)
    if short := re.fullmatch(r"[QT]([1-4])[-/ ']+(\d\d)|([1-4])[QT](\d\d)", text):
        return Written("yq", full_year(int(short[2] or short[4])), int(short[1] or short[3]))
    if (part := re.fullmatch(rf"({YEAR})[-/](\d\d){{1,2}}-([1-4])", text)) and is_part(
        "quarter", name
    ):
        return Written("yyq", int(part[1]), int(part[3]))
    bare = re.fullmatch(rf"({YEAR})[-/. ]?([1-4]|IV|I{{1,3}})|(IV|I{{1,3}})[-/. ]+({YEAR})", text)
    if bare and is_part("quarter", name):
        number = bare[2] or bare[3]
        return Written("yq", int(bare[1] or bare[4]), _ROMAN.get(number) or int(number))
    return None


def first_days(
    found: dict[Any, Written], name: str, year_starts: str | None
) -> tuple[dict[Any, datetime.date], int]:
    """The day on which each year or quarter starts, and the months in each."""
    cell, example = next(iter(found.items()))
    if year_starts is None and (says_fiscal(name) or any("yy" in w.form for w in found.values())):
        starts = {"04-01": "April", "07-01": "July", "10-01": "October"}
        if not any("yy" in w.form for w in found.values()):
            starts["01-01"] = "January"
        raise DataError(
            f"The column {name!r} holds {as_text(cell)!r}, which looks like a financial year or a "
            "season. The file does not say on which day such a year starts.",
            *(
                Remedy(f"start it on 1 {month} {example.first}", {"year_starts": start})
                for start, month in starts.items()
            ),
        )
    month, day = _month_and_day("01-01" if year_starts is None else year_starts)
    quarters = sum(w.form.endswith("q") for w in found.values()) > len(found) / 2
    days = {
        cell: (pd.Timestamp(w.first, month, day) + pd.DateOffset(months=3 * w.second - 3)).date()
        for cell, w in found.items()
        if w.form.endswith("q") == quarters  # among quarters, a year is their total
    }
    return days, 3 if quarters else 12


def _month_and_day(year_starts: Any) -> tuple[int, int]:
    for form in ("%m-%d", "%d %B", "%B %d", "%B", "%m"):
        try:
            start = datetime.datetime.strptime(f"2001 {year_starts}", f"%Y {form}")
        except ValueError:
            continue
        return start.month, start.day
    raise DataError(
        f"The year's start, {year_starts!r}, must be a month and a day, as '04-01' is 1 April.",
        advice="Correct year_starts=.",
    )
