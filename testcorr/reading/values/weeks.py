"""Whether 2021-03 is a week, and whether weeks start on Monday or on Sunday."""

import re
from typing import Any

import pandas as pd

from testcorr._core.doubts import Gravity, Remedy
from testcorr.reading.doubts import report
from testcorr.reading.values.day_order import doubt
from testcorr.reading.words.date_forms import Written, calendar_day
from testcorr.reading.words.names import is_part, words_of
from testcorr.reading.words.wording import as_text

_MMWR = Remedy("read them as the MMWR weeks of the Americas, from Sunday", {"weeks": "mmwr"})
_ISO = Remedy("read them as ISO weeks, from Monday", {"weeks": "iso"})


def are_weeks(cells: pd.Series, numbered: dict[Any, Written]) -> bool:
    """Whether cells such as 2021-03 are weeks, and not months. If they may be either, ask."""
    name, highest = str(cells.name), max(w.second for w in numbered.values())
    if is_part("week", name) or highest > 12:
        return True
    several_years = len({w.first for w in numbered.values()}) > 1
    if is_part("month", name) or (several_years and highest > 4):
        return False
    example = as_text(next(iter(numbered)))
    months = re.sub(r"\d+", lambda number: "%Y" if len(number[0]) == 4 else "%m", example)
    formats = {"months": months, "ISO weeks": months.replace("%Y", "%G").replace("%m", "%V")}
    if highest <= 4:
        quarters = {"quarters": months.replace("%m", "%q")}
        formats = quarters | formats if several_years or len(numbered) == 4 else formats | quarters
    raise doubt(
        cells,
        numbered,
        f"could be months or weeks{', or quarters' if highest <= 4 else ''}.",
        *(Remedy(f"read them as {unit}", {"date_format": form}) for unit, form in formats.items()),
    )


def kind_of_week(name: str, weeks: dict[Any, Written]) -> str:
    """ISO weeks, unless the file shows otherwise. Only a notation or a name goes unremarked."""
    words, read_as = words_of(name), f"The weeks in {name!r} were read as"
    if "mmwr" in words:
        seen = f"{read_as} MMWR weeks, from Sunday, as the header says, and not as ISO weeks."
        report(seen, _MMWR, gravity=Gravity.REMARK)
        return "mmwr"
    present = {(w.first, w.second) for w in weeks.values()}
    not_iso, not_mmwr = _misfits(present, "yw"), _misfits(present, "mmwr")
    american = any(word == "cdc" or word.startswith("epi") for word in words)
    bare = "and" in words or as_text(next(iter(weeks))).isdecimal()
    bare = bare and not words & {"iso", "kw", "uge", "woche"}
    # One missing week could be a gap, so it counts only where the calendar is in doubt.
    if not_iso and not not_mmwr and (american or bare or (not_iso[0], 53) in present):
        seen = (
            f"{read_as} MMWR weeks, from Sunday, since the number of weeks in {not_iso[0]} fits "
            "that calendar and not ISO's."
        )
        report(seen, _MMWR)
        return "mmwr"
    if american or (bare and (not_iso or not not_mmwr)):
        report(f"{read_as} ISO weeks, but the file does not say so.", _MMWR, _ISO)
    return "iso"


def _misfits(present: set[tuple[int, int]], form: str) -> list[int]:
    """The years whose end is not as in this calendar. The two give a week 53 to different years."""
    ended = {year for year, week in present if week == 53 or {(year, 52), (year + 1, 1)} <= present}
    return [y for y in sorted(ended) if ((y, 53) in present) != bool(calendar_day(form, y, 53, 1))]
