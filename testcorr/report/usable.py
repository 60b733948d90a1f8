"""Set aside the places and rows that cannot be used, and say what went with them."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from testcorr import counts
from testcorr._core import incomplete, periods, rhythm
from testcorr._core.doubts import (
    CountsWarning,
    DataError,
    DataWarning,
    GapWarning,
    Gravity,
    Remedy,
    collected,
)
from testcorr.counts import Population, has_places
from testcorr.report import words
from testcorr.report.intake import Intake
from testcorr.report.options import as_list


@dataclass(frozen=True, eq=False)
class Usable:
    """What the three questions are asked of: whole days, or periods of a week or more."""

    table: pd.DataFrame
    population: float | pd.Series | None
    left_out: list[str]
    doubts: list[DataWarning]

    @property
    def daily(self) -> bool:
        """Whether the rows are days, which the report shows by the week."""
        return bool(self.table["days"].max() == 1)

    @property
    def unit(self) -> str:
        """What the report calls its periods."""
        return "week" if self.daily else periods.name_of(self.table["days"])


def usable(intake: Intake, population: Population | None, together: bool) -> Usable:
    """The counts that the methods can take, and each place's people."""
    table, people, left_out = _with_people(intake, population, together)
    if "cumulative" in intake.options:  # the reader has said that a first total gives no count
        blank = table[["positives", "tests"]].isna().any(axis="columns")
        table = table[~(blank & periods.first_rows(table.index))]
    with collected() as doubts:
        if together:
            table = counts.sum_places(table)
        if table["days"].min() < 7 and table["days"].max() > 1:
            table = _mixed_to_weeks(table)
        unfinished, said = _unfinished(table)
        dropped = set(periods.dates_of(table.index[unfinished]).strftime("%Y-%m-%d"))
        table = table[~unfinished]
        if people is None:
            table = counts.check(table)
        else:
            table, _ = counts.check_with_population(table, people)
    table.attrs = intake.table.attrs
    asked = as_list(intake.options.get("drop_dates"))
    of_rows = [d for d in doubts if isinstance(d, CountsWarning)]
    said += [words.plain(doubt.seen) for doubt in of_rows if not isinstance(doubt, GapWarning)]
    left_out += intake.remarks(of_rows=True) + said
    remaining = [d for d in intake.doubts if d.gravity < Gravity.REMARK]
    remaining = [d for d in remaining if not _is_mended(d, dropped | {*asked})]
    return Usable(table, people, left_out, remaining + [d for d in doubts if d not in of_rows])


def _with_people(
    intake: Intake, population: Population | None, together: bool
) -> tuple[pd.DataFrame, float | pd.Series | None, list[str]]:
    table, places = intake.table, intake.places
    if not isinstance(population, pd.Series | Mapping):
        if population is not None and len(places) > 1 and not together:
            raise DataError(
                f"There are {len(places):,} places ({words.listed(places)}), but only one "
                "population. To compare them, give each place its own.",
                Remedy("add the places up, if that is their total", {"together": True}),
            )
        return table, population, []

    people = pd.Series(population).rename(index=str)
    if not places:
        named = people if len(people) == 1 else people[people.index.isin(intake.chosen)]
        if len(named) != 1:
            raise DataError("The counts are for one place, so give one number as its population.")
        return table, named.item(), []
    lacking = [place for place in places if pd.isna(people.to_dict().get(place))]
    if len(lacking) == len(places):
        raise DataError(
            f"No population is given for {words.listed(places)}. Spell them as the counts do."
        )
    rows = table.index.get_level_values("place").isin(lacking)
    held = table["positives"][rows].sum() / max(table["positives"].sum(), 1)
    said = f"No population was given for {words.listed(lacking)}, with {words.share(held)} of the "
    people = people[people.index.isin(places)].dropna()
    return table[~rows], people.sum() if together else people, [f"{said}positives."] * bool(lacking)


def _mixed_to_weeks(table: pd.DataFrame) -> pd.DataFrame:
    """Weeks that end where the longest rows do, so that few rows lie across two of them."""
    longest = table[table["days"] == table["days"][table["days"] > 1].mode().max()]
    ending = pd.Series(periods.last_days(longest).day_of_week).mode().max()
    return counts.to_weeks(table, rhythm.WEEKDAYS[ending]) if table["days"].max() <= 7 else table


def _unfinished(table: pd.DataFrame) -> tuple[NDArray[np.bool_], list[str]]:
    """The last rows that are not all in. A date that is so in most places is dropped in all."""
    rows, dates = incomplete.last_rows(table), periods.dates_of(table.index)
    if not rows.any():
        return rows, []
    where = ""
    if has_places(table):
        reported = pd.Series(rows, dtype=float).where(table["tests"].notna().to_numpy())
        in_most = reported.groupby(dates).transform("mean").to_numpy() > 1 / 2
        where = "" if in_most.any() else f" in {words.listed(table.index[rows].unique('place'), 3)}"
        rows = rows | in_most
    named = words.listed(map(words.day, dates[rows].unique().sort_values()))
    return rows, [f"The newest counts{where}, dated {named}, look incomplete."]


def _is_mended(doubt: DataWarning, dropped: set[str]) -> bool:
    asked = (remedy.options.get("drop_dates") for remedy in doubt.remedies)
    return any(dates and set(dates) <= dropped for dates in asked)
