"""Question 2: SSI's adjustment, at the table's own usual level of testing."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from testcorr import counts, ssi
from testcorr._core import periods
from testcorr.report import words
from testcorr.report.answer import Answer
from testcorr.report.table import window_ends
from testcorr.report.usable import Usable

# SSI's law needs only tests over their reference. So a place of unknown size is given a nominal
# one, in which its usual tests are this share, and the result is turned back into cases.
_NOMINAL_SHARE = 1e-12
#: Over this change in testing, an exponent of 0.7 for 0.55 moves a comparison by over a quarter.
_FAR = 5
_ALIKE = 0.05
_BASIS = "Adjusted cases compare one time or place with another. They are not infections."


@dataclass(frozen=True, eq=False, repr=False)
class Comparing(Answer):
    """``series`` has ``raw`` and ``adjusted`` by period, and ``places`` their latest, in order."""

    question = "How does it compare?"
    series: pd.DataFrame | None = None
    places: pd.DataFrame | None = None
    #: What the series count, such as "Cases a week".
    measure: str = ""
    ranked: bool = False


def how_does_it_compare(data: Usable, exponent: float) -> Comparing:
    """Earlier periods beside the latest, and places beside each other if their sizes are known."""
    table = data.table
    tests = (table["tests"] / table["days"]).where(table["tests"] > 0)
    if tests.isna().all() or (data.daily and np.ptp(periods.day_numbers(table.index)) < 6):
        return Comparing("There is too little to compare.", "It takes a whole week with tests.")

    several = counts.has_places(table)
    if several and data.population is not None:
        share = words.rounded(
            (tests / counts.by_row(table, "population", data.population)).median()
        )
        series = _adjusted(data, data.population, share, exponent)
        level = f"{words.about(1000 * share)} tests a day for every 1,000 people"
        return _ranked(data, series, level)

    usual = (
        tests.groupby(level="place").median().fillna(1) if several else pd.Series(tests.median())
    )
    nominal = usual.map(words.rounded) / _NOMINAL_SHARE
    people = nominal if several else nominal.item()
    series = _adjusted(data, people, _NOMINAL_SHARE, exponent)
    series = series.mul(counts.by_row(series, "population", people) / 100_000, axis="index")
    if several:
        return _each_with_itself(data, series)
    return _with_earlier(data, series, usual.item())


def _adjusted(
    data: Usable, people: counts.Population, share: float, exponent: float
) -> pd.DataFrame:
    """Cases per 100,000 in each of the report's periods, which are dated by their first days."""
    found = ssi.weekly_incidence(data.table, people, exponent=exponent, reference_share=share)
    found = found.filter(["raw", "adjusted", "lower", "upper"])
    if data.daily:
        return window_ends(found, data)
    return found.set_axis(data.table.index).mul(data.table["days"] / 7, axis="index")


def _with_earlier(data: Usable, series: pd.DataFrame, usual: float) -> Comparing:
    known, unit, measure = series.dropna(subset="adjusted"), data.unit, f"Cases a {data.unit}"
    if len(known) < 2 or known["adjusted"].max() == 0:
        lacking = f"earlier {unit}" if len(known) < 2 else "case"
        return Comparing(f"There is no {lacking} to compare with.", series=series, measure=measure)
    last, earlier = known.iloc[-1], known.iloc[:-1]
    peak = earlier.loc[[earlier["adjusted"].idxmax()]].iloc[0]
    when = f"the {unit} from {words.day(peak.name)}"
    if np.isclose(last["adjusted"], peak["adjusted"], rtol=_ALIKE, atol=0):
        headline = f"Allowing for testing, the latest {unit} is about level with the peak."
        when = f"The highest before it was {when}"
    elif last["adjusted"] > peak["adjusted"]:
        headline = f"Allowing for testing, the latest {unit} is {_highest_of(len(known))} so far."
        when = f"The next highest was {when}"
    else:
        part = words.share(last["adjusted"] / peak["adjusted"])
        headline = f"Allowing for testing, the latest {unit} is at {part} of the peak."
        when = f"The peak was {when}"
    interval = f" ({words.span(last['lower'], last['upper'])})" if last.get("upper", 0) > 0 else ""
    reasons = (
        f"We adjust every {unit} to the usual level of testing in these counts, "
        f"{words.about(usual)} tests a day. The "
        f"latest, from {words.day(last.name)}, then has {words.about(last['adjusted'])} cases"
        f"{interval}, where {words.about(last['raw'])} were reported. {when}, with "
        f"{words.about(peak['adjusted'])}, where {words.about(peak['raw'])} were reported."
    )
    few, many = sorted(_tests_a_day(data, row.name) for row in (last, peak))
    if many > _FAR * few:
        reasons += f" Testing differed {words.about(many / few)}-fold, so the comparison is rough."
    return Comparing(headline, reasons, _BASIS, series, measure=measure)


def _highest_of(number: int) -> str:
    return f"the {'higher' if number == 2 else 'highest'} of the {number:,}"


def _tests_a_day(data: Usable, start: Any) -> float:
    rows = data.table.loc[start : start + pd.Timedelta(days=6), ["tests", "days"]].dropna()
    return float(rows["tests"].sum() / rows["days"].sum())


def _latest(data: Usable, series: pd.DataFrame) -> tuple[pd.DataFrame, str]:
    """Every place's row for the last period that most of them have, and that period in words."""
    reporting = series["adjusted"].groupby(level="date").count()
    start = reporting.index[reporting >= reporting.max() / 2][-1]
    rows = data.table[periods.dates_of(data.table.index) == start]
    end = start + pd.Timedelta(days=6) if data.daily else periods.last_days(rows).max()
    latest = pd.DataFrame(series.xs(start, level="date")).reindex(series.index.unique("place"))
    return latest.sort_values("adjusted", ascending=False, kind="stable"), words.dates(start, end)


def _ranked(data: Usable, series: pd.DataFrame, level: str) -> Comparing:
    places, when = _latest(data, series)
    measure, top = f"Cases per 100,000 a {data.unit}", surest_first(places).iloc[0]
    headline = f"Allowing for testing, {top.name} is {_highest_of(len(places))} places."
    value, chance = "", "Only daily counts give intervals, so small gaps may be chance."
    if top.get("upper", 0) > 0:
        value = f"{words.span(top['lower'], top['upper'])}, most likely "
        rivals = int((places["upper"].drop(top.name) >= top["lower"]).sum())
        chance = (
            f"Its 95% interval overlaps with {words.count(rivals, 'other')}, so the order owes "
            "something to chance."
            if rivals
            else "Its 95% interval lies above all the others."
        )
    if len(above := places.index[places["adjusted"] > top["adjusted"]]):
        headline = f"Allowing for testing, {top.name} stands out among the {len(places):,} places."
        chance += f" The figure is higher, but less sure, in {words.listed(above, 3)}."
    reasons = (
        f"We adjust all places to one level of testing, the usual one in these counts: {level}. "
        f"For {when}, {top.name} then has {value}{words.about(top['adjusted'])} cases per "
        f"100,000. {chance}"
    )
    if not top["adjusted"] > 0:
        headline, reasons = f"No place had a case in the latest {data.unit}.", ""
    return Comparing(headline, reasons, _BASIS, series, places, measure, ranked=True)


def surest_first(places: pd.DataFrame) -> pd.DataFrame:
    """By the foot of the interval, since one case can put a tiny place at the top."""
    order = places.filter(["lower", "adjusted"]).fillna(0)
    return places.loc[order.sort_values(list(order.columns), ascending=False).index]


def _each_with_itself(data: Usable, series: pd.DataFrame) -> Comparing:
    places, when = _latest(data, series)
    peaks = series["adjusted"].groupby(level="place").max()
    places["of_peak"] = places["adjusted"] / peaks.where(peaks > 0)
    typical = places["of_peak"].median()
    headline = (
        f"Allowing for testing, the typical place is at {words.share(typical)} of its own peak."
        if typical > 0
        else f"Most places had no case in the latest {data.unit}."
    )
    reasons = (
        f"That is for {when}. We adjust each place to its own usual level of testing, so compare "
        "it only with its own past. To rank the places, we would need each one's population."
    )
    return Comparing(headline, reasons, _BASIS, series, places, f"Cases a {data.unit}")
