"""The table behind the answers, and the key to its columns.

Days are shown as weeks, counted back from the last, so that every column covers the same time.
"""

import pandas as pd

from testcorr._core import periods
from testcorr.counts import has_places
from testcorr.report.usable import Usable

_KEY = {
    "place": "As the counts name it.",
    "date": "The {unit}'s first day.",
    "days": "Its days that have usable counts.",
    "positives, tests": "As reported on those days.",
    "reported": "{measure}, as reported.",
    "adjusted": "{measure}, at the usual level of testing.",
    "adjusted_lower, adjusted_upper": "Its 95% interval, which allows for chance alone.",
    "change": "Infections as a multiple of those {earlier}, allowing for testing: 1.2 is +20%.",
    "change_lower, change_upper": "Its 90% band.",
    "infections": "The infections behind the {unit}'s cases. They began before they were reported.",
    "infections_lower, infections_upper": "Their 90% band.",
}


def assemble(
    data: Usable, change: pd.DataFrame, adjusted: pd.DataFrame | None, found: pd.DataFrame | None
) -> pd.DataFrame:
    """The methods' own tables, side by side."""
    summed = data.table[["days", "positives", "tests"]]
    summed = summed.assign(days=summed["days"].where(summed["positives"].notna(), 0))
    if found is not None:
        summed = summed.join(found.filter(like="infections"))
    change = change[["adjusted", "lower", "upper"]]
    if data.daily:
        summed, change = _weekly_sums(summed, data), window_ends(change, data)
    parts = [summed.iloc[:, :3], _named(change, "change"), summed.iloc[:, 3:]]
    if adjusted is not None:
        per_head = has_places(adjusted) and data.population is not None
        adjusted = adjusted if per_head else adjusted.drop(columns="raw")
        parts.insert(1, _named(adjusted, "adjusted").rename(columns={"raw": "reported"}))
    return pd.concat([part.reindex(summed.index) for part in parts], axis="columns", sort=False)


def key(table: pd.DataFrame, unit: str, measure: str) -> dict[str, str]:
    """What each of this table's columns holds."""
    earlier = "two weeks earlier" if unit == "week" else f"of the {unit} before"
    present = {*table.columns, *table.index.names}
    return {
        names: meaning.format(unit=unit, measure=measure, earlier=earlier)
        for names, meaning in _KEY.items()
        if names.split(",")[0] in present
    }


def window_ends(rolling: pd.DataFrame, data: Usable) -> pd.DataFrame:
    """Of seven-day windows by their last days, those that are the report's weeks."""
    starts = _week_starts(rolling.index, data)
    whole = (periods.dates_of(rolling.index) - periods.dates_of(starts)).days == 6
    return rolling.set_axis(starts)[whole]


def _weekly_sums(days: pd.DataFrame, data: Usable) -> pd.DataFrame:
    starts = _week_starts(days.index, data)
    return days.set_axis(starts).groupby(level=starts.names).sum(min_count=1)


def _week_starts(index: pd.Index, data: Usable) -> pd.Index:
    last = periods.dates_of(data.table.dropna(subset="positives").index).max()
    dates = periods.dates_of(index)
    starts = (dates + pd.to_timedelta((last - dates).days % 7 - 6, unit="D")).rename("date")
    places = [index.get_level_values("place")] if index.nlevels == 2 else []
    return pd.MultiIndex.from_arrays([*places, starts]) if places else starts


def _named(part: pd.DataFrame, name: str) -> pd.DataFrame:
    names = {"adjusted": name, "lower": f"{name}_lower", "upper": f"{name}_upper"}
    return part.rename(columns=names)
