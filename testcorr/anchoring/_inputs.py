"""Check what anchoring is given, and say where the data contradict it."""

from typing import Any

import numpy as np
import pandas as pd

from testcorr._core import checks, periods
from testcorr._core.doubts import warn
from testcorr._core.periods import dates_of, name_rows
from testcorr._core.series import dated
from testcorr.counts import check, has_places


def surveyed_infections(infections: float) -> float:
    """One number of people."""
    found = checks.single("infections", checks.positive("infections", infections))
    complaint = "is not a number of people. If it is a share, multiply it by the population."
    checks.require("infections", found, found > 1, complaint)
    return found


def one_place(counts: pd.DataFrame) -> pd.DataFrame:
    """The checked table, with the periods that had no tests blanked."""
    table = check(counts)
    if has_places(table) and len(places := table.index.unique("place")) > 1:
        raise ValueError(
            f"counts holds {len(places)} places, but a survey anchors one. Select it, as in "
            f"counts.loc[{places[0]!r}], or add them up with counts.sum_places."
        )
    if (untested := table["tests"] == 0).any():
        warn(f"Rows are left out because there are no tests on {name_rows(table.index[untested])}.")
        table.loc[untested, ["positives", "tests"]] = np.nan
    return table


def anchor_rows(table: pd.DataFrame, start: Any, end: Any) -> pd.Series:
    """True for the periods whose first days lie from start to end."""
    start, end = _one_date("start", start), _one_date("end", end)
    if end < start:
        raise ValueError(f"end = {end:%Y-%m-%d} is before start = {start:%Y-%m-%d}: swap them.")
    dates, span = dates_of(table.index), f"from {start:%Y-%m-%d} to {end:%Y-%m-%d}"
    anchor = pd.Series((start <= dates) & (dates <= end), index=table.index)
    if not anchor.any():
        raise ValueError(
            f"No period starts {span}. The table's periods start from {dates[0]:%Y-%m-%d} to "
            f"{dates[-1]:%Y-%m-%d}: give survey dates that include the first day of at least one."
        )
    used = table[anchor].dropna(subset="positives")
    if not used["positives"].any():
        raise ValueError(
            f"There are no positives {span}, so no scale can turn them into the survey's "
            "infections. Anchor on a survey of a time that had cases."
        )
    if days := _days_without_counts(used, start, end):
        warn(
            f"The table has no counts for {days} of the survey's days {span}. Any infections in "
            "them are given to the other days, which makes every estimate too high. Pass the "
            "dates and infections of the part that has counts."
        )
    return anchor


def _days_without_counts(used: pd.DataFrame, start: pd.Timestamp, end: pd.Timestamp) -> int:
    dates, days = dates_of(used.index), used["days"].to_numpy()
    # A start in mid-period is no gap: that period began earlier, so the survey does not cover it.
    before = (dates[0] - start).days // days[0] * days[0]
    span = max((end - dates[0]).days + 1, (dates[-1] - dates[0]).days + days[-1])
    return int(before + span - days.sum())


def _one_date(name: str, value: Any) -> pd.Timestamp:
    try:
        (date,) = periods.as_date_list(value)
    except ValueError:
        raise ValueError(
            f"{name} = {value!r:.60} is not one date: write it as year-month-day, like "
            "'2022-01-31'."
        ) from None
    return date


def warn_if_above_one(identified: pd.Series, cases: float, found: float) -> None:
    """Warn of more cases than infections, in the anchor itself or away from it."""
    if cases > found:
        warn(
            f"The survey's {found:,.0f} infections are fewer than the {cases:,.0f} cases in its "
            "periods. Check that it counts new infections, in the same people and over those "
            "whole periods, and not the people positive on one day."
        )
    elif (above := identified > 1).any():
        warn(
            f"There are more cases than estimated infections on {name_rows(above.index[above])}, "
            f"by a factor of up to {identified.max():.2f}. Testing there is too far above the "
            "anchor's for the power law, and the estimates are too low."
        )


def above_zero(name: str, values: pd.Series, *, places: bool = False) -> pd.Series:
    """A Series by date, without its missing values. All the others must be above 0."""
    series = dated(name, values, places=places).dropna()
    if series.empty:
        raise ValueError(f"{name} has no values: check the dates or places selected.")
    checks.positive(name, series)
    return series
