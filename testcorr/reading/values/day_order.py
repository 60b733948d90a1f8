"""Whether 07/03 has the day or the month first."""

import datetime
import re
from collections.abc import Iterable
from typing import Any

import pandas as pd

from testcorr._core.doubts import DataError, Remedy
from testcorr.reading.words.date_forms import Written, calendar_day
from testcorr.reading.words.wording import as_text, on_lines

_ORDERS = (
    Remedy("read 07/03 as 7 March", {"dayfirst": True}),
    Remedy("read 07/03 as 3 July", {"dayfirst": False}),
)


def day_order(cells: pd.Series, written: dict[Any, Written], dayfirst: bool | None) -> str:
    """The order that was stated or that the column shows, as "dmy" or "mdy"."""
    doubtful = {cell: w for cell, w in written.items() if w.form in ("??y", "???")}
    if not doubtful:
        return "dmy"
    order = _shown(cells, doubtful) if dayfirst is None else ("mdy", "dmy")[dayfirst]
    days, others = _days(doubtful, order), _days(doubtful, "dmy" if order == "mdy" else "mdy")
    if wrong := [
        c for c, day, other in zip(doubtful, days, others, strict=True) if other and not day
    ]:
        first = "day" if order == "dmy" else "month"
        raise doubt(cells, wrong, f"cannot have the {first} first.", _ORDERS[order == "dmy"])
    # A spreadsheet of the other convention swaps the dates that it can, and leaves the rest.
    converted = {cell: w for cell, w in written.items() if w.form == "ymd"}
    swapped = [calendar_day("ymd", w.first, w.third, w.second) for w in converted.values()]
    if converted and all(swapped) and _span(swapped + days) < _span(_days(converted, "ymd") + days):
        raise doubt(
            cells,
            [next(iter(converted)), next(iter(doubtful))],
            "are in two forms, and a spreadsheet seems to have swapped day and month in the "
            "first. Read the agency's own file, not one that a spreadsheet has saved.",
        )
    return order


def _shown(cells: pd.Series, doubtful: dict[Any, Written]) -> str:
    days_first = [cell for cell, w in doubtful.items() if w.first > 12 >= w.second]
    months_first = [cell for cell, w in doubtful.items() if w.second > 12 >= w.first]
    if days_first and months_first:
        complaint = "put the day and the month in different orders. Correct one of them."
        raise doubt(cells, [days_first[0], months_first[0]], complaint)
    order, year_first = "mdy" if months_first else "dmy", _days(doubtful, "ymd")
    short = all(w.form == "???" for w in doubtful.values())
    if short and all(year_first) and _span(year_first) < _span(_days(doubtful, order)):
        form = re.sub(r"\d+(.)\d+.\d+", r"%y\1%m\1%d", as_text(next(iter(doubtful))), count=1)
        remedy = Remedy("read the year first", {"date_format": form})
        raise doubt(cells, doubtful, "may start with the year.", remedy, *_ORDERS)
    differing = [cell for cell, w in doubtful.items() if w.first != w.second]
    if differing and not days_first and not months_first:
        complaint = "could have the day or the month first, and no day above 12 settles it."
        raise doubt(cells, differing, complaint, *_ORDERS)
    return order


def _days(written: dict[Any, Written], form: str) -> list[datetime.date | None]:
    return [calendar_day(form, *w[1:]) for w in written.values()]


def _span(days: Iterable[datetime.date | None]) -> int:
    numbers = [day.toordinal() for day in days if day]
    return max(numbers, default=0) - min(numbers, default=0)


def doubt(
    cells: pd.Series, examples: Iterable[Any], complaint: str, *remedies: Remedy
) -> DataError:
    """A refusal that quotes two of a column's dates."""
    shown = on_lines(cells[cells.isin(list(examples)[:2])])
    return DataError(f"In the column {cells.name!r}, dates such as {shown} {complaint}", *remedies)
