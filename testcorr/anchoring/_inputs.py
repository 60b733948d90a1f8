"""Check what anchoring is given."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from testcorr._core import checks, periods
from testcorr._core.doubts import AssumptionWarning, CountsWarning, DataError, warn
from testcorr._core.periods import dates_of, name_rows
from testcorr._core.series import dated
from testcorr.counts import check, has_places
from testcorr.ssi.power_law import check_exponent

_DAY_ZERO = pd.Timestamp("1970-01-01")


@dataclass(frozen=True)
class Survey:
    """New infections from a first day to a last. A sample of unknown size is infinite."""

    start: pd.Timestamp
    end: pd.Timestamp
    infections: float
    positives: float

    @property
    def days(self) -> int:
        return (self.end - self.start).days + 1

    @property
    def span(self) -> tuple[int, int]:
        return (self.start - _DAY_ZERO).days, (self.end - _DAY_ZERO).days + 1

    @property
    def error(self) -> float:
        return float(self.positives**-0.5)

    def lies_within(self, other: "Survey") -> bool:
        return other.start <= self.start and self.end <= other.end

    def __str__(self) -> str:
        return f"from {self.start:%Y-%m-%d} to {self.end:%Y-%m-%d}"


def one_exponent(exponent: float) -> float:
    return checks.single("exponent", check_exponent(exponent))


def one_place(counts: pd.DataFrame) -> pd.DataFrame:
    """The checked table, with the periods that had no tests blanked."""
    table = check(counts)
    if has_places(table) and len(places := table.index.unique("place")) > 1:
        raise DataError(
            f"The table holds {len(places)} places, but a survey anchors one.",
            advice=f"Select it, as in counts.loc[{places[0]!r}], or add them up with "
            "counts.sum_places.",
        )
    if (untested := table["tests"] == 0).any():
        rows = name_rows(table.index[untested])
        warn(CountsWarning(f"Rows are left out because there are no tests on {rows}."))
        table.loc[untested, ["positives", "tests"]] = np.nan
    return table


def survey(start: Any, end: Any, infections: Any, positives: Any) -> Survey:
    """One survey, checked."""
    start, end = _one_date("start", start), _one_date("end", end)
    if end < start:
        raise DataError(
            f"A survey ends on {end:%Y-%m-%d}, before it starts on {start:%Y-%m-%d}: swap them."
        )
    found = checks.single("infections", checks.positive("infections", infections))
    complaint = "is not a number of people. If it is a share, multiply it by the population."
    checks.require("infections", found, found > 1, complaint)
    if pd.isna(positives):
        return Survey(start, end, found, np.inf)
    sampled = checks.single("positives", checks.non_negative("positives", positives))
    complaint = "is not the number of people in the survey's sample who tested positive: 1 or more."
    checks.require("positives", sampled, sampled >= 1, complaint)
    return Survey(start, end, found, sampled)


def surveys(listed: pd.DataFrame, table: pd.DataFrame) -> list[Survey]:
    """A table of surveys, checked. One with no start began with the counts."""
    needed = ["start", "end", "infections"]
    if not isinstance(listed, pd.DataFrame) or not set(needed) <= set(listed.columns):
        has = list(listed.columns) if isinstance(listed, pd.DataFrame) else type(listed).__name__
        raise DataError(
            f"The surveys must be a table with the columns start, end and infections, not {has}.",
            advice="Pass a DataFrame with a row for each survey.",
        )
    if listed.empty:
        raise DataError("The table of surveys has no rows: at least one survey is needed.")
    if "place" in listed and listed["place"].nunique() > 1:
        raise DataError("The surveys are of several places: keep those of the counts' own place.")
    first = dates_of(table.index)[int(table["positives"].notna().argmax())]
    checked = []
    for start, end, *found in listed.reindex(columns=[*needed, "positives"]).to_numpy(object):
        blank = pd.isna(start) or start == ""
        checked.append(survey(min(first, _one_date("end", end)) if blank else start, end, *found))
    return checked


def on_whole_periods(table: pd.DataFrame, given: Survey) -> Survey:
    """The survey, moved to the periods whose first days lie within it."""
    dates = dates_of(table.index)
    inside = (given.start <= dates) & (dates <= given.end)
    if not inside.any():
        raise DataError(
            f"No period starts {given}. The table's periods start from {dates[0]:%Y-%m-%d} to "
            f"{dates[-1]:%Y-%m-%d}: give survey dates that include the first day of at least one."
        )
    ends = periods.last_days(table)
    first, last = dates[inside][0], ends[inside][-1]
    cuts_first = ((dates < given.start) & (given.start <= ends)).any()
    # The last period may be named by its first day.
    cuts_last = dates[inside][-1] < given.end < last
    moved = replace(given, start=first if cuts_first else given.start, end=max(last, given.end))
    if cuts_first or cuts_last:
        warn(
            AssumptionWarning(
                f"The survey does not fit the table's periods: its {given.days} days {given} were "
                f"set against the {moved.days} days of counts {moved}, which can put every "
                "estimate far out.",
                advice="anchoring.from_surveys takes a survey by its real dates.",
            )
        )
    return moved


def _one_date(name: str, value: Any) -> pd.Timestamp:
    try:
        (date,) = periods.as_date_list(value)
    except ValueError:
        raise DataError(
            f"A survey's {name} = {value!r:.60} is not one date: write it as year-month-day, like "
            "'2022-01-31'."
        ) from None
    return date


def above_zero(name: str, values: pd.Series, *, places: bool = False) -> pd.Series:
    """A Series by date, without its missing values. All the others must be above 0."""
    series = dated(name, values, places=places).dropna()
    if series.empty:
        raise ValueError(f"{name} has no values: check the dates or places selected.")
    checks.positive(name, series)
    return series
