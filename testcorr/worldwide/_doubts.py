"""Warn where a place's total owes little to its counts, or cannot be true."""

import numpy as np
import pandas as pd

from testcorr._core.checks import Array
from testcorr._core.doubts import (
    ContradictionWarning,
    Gravity,
    MissingResultWarning,
    PrecisionWarning,
    ScarceTestingWarning,
    warn,
)
from testcorr.counts import has_places
from testcorr.worldwide.curve import FLOOR

_MUCH_OF_A_TOTAL, _MANY_DAYS, _MOST_NAMED = 1 / 4, 1 / 10, 5
_SURVEY = "If you have a survey, use anchoring.from_surveys."


def warn_of_doubts(result: pd.DataFrame, days: pd.Series, people: Array) -> None:
    """Each doubt is raised once, and names the places that it concerns."""
    rows = {
        "infections": result["infections"],
        "floored": result["infections"].where(result["fraction_identified"] <= FLOOR),
        "days": days,
        "untested": days.where(result["tau"] == 0),
        "per_head": result["infections"] / people,
        "top_per_head": result["infections_upper"] / people,
    }
    places = result.index.get_level_values(0) if has_places(result) else np.full(len(result), "")
    sums = pd.DataFrame(rows).groupby(places).sum()

    if share := _above(sums["floored"] / sums["infections"], _MUCH_OF_A_TOTAL, "{:.0%}"):
        seen = (
            "Much of the total comes from periods with under 4 tests a day for every million "
            f"people ({share}). So few tests say almost nothing, and each case there is simply "
            f"taken to stand for {1 / FLOOR:,.0f} infections."
        )
        warn(ScarceTestingWarning(seen, advice=_SURVEY))
    if share := _above(sums["untested"] / sums["days"], _MANY_DAYS, "{:.0%}"):
        seen = (
            f"No tests were counted on many of the days ({share}). Whoever was infected then is "
            "left out of the total and of its band."
        )
        warn(MissingResultWarning(seen))
    if len(blank := sums.index[(sums["infections"] == 0) & (sums["untested"] < sums["days"])]):
        where = f" in {', '.join(map(str, blank[:_MOST_NAMED]))}" if has_places(result) else ""
        seen = (
            f"No test was positive{where}, so the estimate and its band are 0. That does not show "
            "that nobody was infected."
        )
        warn(PrecisionWarning(seen))
    if each := _above(sums["per_head"], 1, "{:.2f} a head"):
        seen = (
            f"The estimate is more infections than people ({each}). Over a long time that can be "
            "reinfection. Otherwise the estimate is too high, as it is when only the sick are "
            "tested, or when the counts hold only some of the tests."
        )
        warn(ContradictionWarning(seen, advice=_SURVEY))
    if each := _above(sums["top_per_head"][sums["per_head"] <= 1], 1, "{:.2f} a head"):
        seen = (
            f"The top of the band is more infections than people ({each}), so these counts cannot "
            "rule out that nearly everyone was infected."
        )
        warn(PrecisionWarning(seen, advice=_SURVEY, gravity=Gravity.REMARK))


def _above(by_place: pd.Series, limit: float, form: str) -> str:
    """The values above the limit in words, the largest first, or none if there are none."""
    values = by_place[by_place > limit].sort_values(ascending=False, kind="stable")
    named = [
        form.format(value) + (f" in {place}" if place != "" else "")
        for place, value in values.iloc[:_MOST_NAMED].items()
    ]
    more = f" and {len(values) - _MOST_NAMED:,} more places" if len(values) > _MOST_NAMED else ""
    return ", ".join(named) + more
