"""Find the two stretches of days that each row compares, and add up their counts."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from testcorr._core import periods
from testcorr._core.checks import Array
from testcorr._core.doubts import (
    AssumptionWarning,
    Gravity,
    MissingResultWarning,
    PrecisionWarning,
    warn,
)
from testcorr._core.periods import name_rows
from testcorr._core.rhythm import Rows
from testcorr.growth._calendar import Calendar, weighted_past

_WEEK = np.ones(7)
_FEWEST_DAYS = 4
#: The band takes cases to be independent, which matters most when they are few.
_FEW = 40


@dataclass(frozen=True)
class Pairs:
    """A row for each of a table's rows, by position."""

    #: ``positives``, ``tests`` and ``exposure`` (the sum of tests to the power b), for equal times.
    now: pd.DataFrame
    then: pd.DataFrame
    #: How far apart the two are.
    weeks: Array
    dates: pd.DataFrame
    #: Whether the earlier stretch lies before the place's first day.
    too_early: Rows


def pairs(table: pd.DataFrame, weeks: int, exponent: float) -> Pairs:
    days = table["days"].to_numpy()
    rows = table[["positives", "tests"]].reset_index(drop=True)
    rows["exposure"] = days * (rows["tests"] / days) ** exponent
    # Looking further back than the table goes finds nothing, however far.
    lag = min(7 * weeks, int(np.ptp(periods.day_numbers(table.index)) + days.max()))
    calendar = Calendar(table, margin=max(lag, days.max()) + 7)
    now, then = _whole_weeks(rows, calendar, lag)
    starts, ends = np.minimum(calendar.starts, calendar.ends - 6), calendar.ends
    earlier_starts, earlier_ends = starts - lag, ends - lag

    if (long := days > 7).any():
        looked_at = ((starts + ends) // 2 - np.maximum(lag, days))[long]
        other = calendar.rows[looked_at]
        now[long], then[long] = rows.to_numpy()[long], rows.reindex(other).to_numpy()
        earlier_starts[long] = np.where(other < 0, looked_at, calendar.starts[other])
        earlier_ends[long] = np.where(other < 0, looked_at, calendar.ends[other])
        then[long] *= (days[long] / days[other])[:, None]

    unusable = ~((now[:, 1] > 0) & (then[:, 1] > 0))
    too_early = earlier_starts < calendar.opening
    now[unusable | too_early] = then[unusable | too_early] = np.nan
    to_date = periods.day_numbers(table.index) - calendar.starts
    edges = {"start": starts, "end": ends}
    edges |= {"earlier_start": earlier_starts, "earlier_end": earlier_ends}
    dates = pd.DataFrame(
        {name: pd.to_datetime(to_date + at, unit="D") for name, at in edges.items()}
    )
    return Pairs(
        now=pd.DataFrame(now, columns=rows.columns),
        then=pd.DataFrame(then, columns=rows.columns),
        weeks=(starts + ends - earlier_starts - earlier_ends) / 14,
        dates=dates.mask(pd.Series(unusable | too_early), axis="index"),
        too_early=too_early,
    )


def _whole_weeks(rows: pd.DataFrame, calendar: Calendar, lag: int) -> tuple[Array, Array]:
    """Sums over the seven days that end with each row, and over those ``lag`` days earlier."""
    daily = np.array([calendar.by_day(rows[name].to_numpy() / calendar.days) for name in rows])
    earlier = np.roll(daily, lag, axis=1)
    paired = np.isfinite(daily + earlier).all(axis=0)
    enough = weighted_past(paired * 1.0, _WEEK)[calendar.ends] >= _FEWEST_DAYS
    now, then = (
        np.column_stack([weighted_past(one * paired, _WEEK)[calendar.ends] for one in values])
        for values in (daily, earlier)
    )
    now[~enough] = np.nan
    return now, then


def warn_of_pairs(table: pd.DataFrame, compared: Pairs, wanted: Rows) -> None:
    """Say why any of the wanted rows has no result, or an unusual one."""
    index, now, then = table.index, compared.now, compared.then
    missing = now["tests"].isna().to_numpy()
    place = np.cumsum(periods.first_rows(index)) - 1
    never = np.bincount(place, wanted & ~compared.too_early)[place] == 0
    reasons = {
        "the counts do not go back far enough": never & np.append(np.diff(place) != 0, True),
        "one of the two periods lacks counts or tests": wanted & missing & ~compared.too_early,
        "the earlier period had no positives": wanted & (then["positives"] == 0).to_numpy(),
    }
    for reason, rows in reasons.items():
        if rows.any():
            seen = f"There is no factor of growth for {name_rows(index[rows], 3)}, as {reason}."
            warn(MissingResultWarning(seen))

    if (long := wanted & ~missing & (table["days"] > 7).to_numpy()).any():
        period = periods.name_of(table["days"][long])
        warn(
            AssumptionWarning(
                f"Each {period} is set against an earlier {period}, since the table has no weeks. "
                "The band was tried on weeks only, and a change may be no more than the season.",
                gravity=Gravity.REMARK,
            )
        )
    few = wanted & (now["positives"] + then["positives"] < _FEW).to_numpy()
    if few.any():
        warn(
            PrecisionWarning(
                f"On {name_rows(index[few], 3)}, the two periods have fewer than {_FEW} positives "
                "between them, so one household or outbreak can make the whole change.",
                gravity=Gravity.SOME_ROWS,
            )
        )
