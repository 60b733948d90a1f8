"""Question 3: infections from the user's surveys, else from the world's, else not at all."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from testcorr import anchoring, counts, worldwide
from testcorr._core import periods
from testcorr._core.doubts import DataError, MissingResultWarning, Remedy, collected, warn
from testcorr._core.results import Estimate
from testcorr.parameters import Parameters
from testcorr.report import words
from testcorr.report.answer import Answer
from testcorr.report.usable import Usable

Method = Literal["surveys", "worldwide"]

# The misses are those of chapters 15 and 13. A test holds these words against the library's own.
_BASIS = {
    "worldwide": "This rests on how few infections were found at such levels of testing in 43 "
    "countries, from 2020 to 2023. There it was typically out by a factor of about 3, and the band "
    "held about nine results in ten. One local survey would do far better: in Britain it left a "
    "factor of 1.4 to 1.6 three months later.",
    "surveys": "This rests on {surveys}, carried to other dates by the adjusted cases. In Britain "
    "that was typically out by a factor of 1.4 to 1.6 three months from a survey, and 2.6 to 6.1 "
    "after a year. Another survey narrows the band around its own dates.",
}
_SMALLEST_TRIED = 300_000
_A_SURVEY = "a survey that tests a random sample of people, ill or not"


@dataclass(frozen=True, eq=False, repr=False)
class Infected(Answer):
    """``rows`` is the method's own table, and ``total`` its sum, by place if there are several."""

    question = "How many were infected?"
    method: Method | None = None
    rows: pd.DataFrame | None = None
    total: Estimate | pd.DataFrame | None = None


def how_many(
    data: Usable, covid: bool, surveys: pd.DataFrame | None, params: Parameters, exponent: float
) -> Infected:
    """The best method that the user's knowledge allows."""
    method: Method
    if surveys is not None:
        method, (rows, total) = "surveys", _from_surveys(data.table, surveys, exponent)
        basis = _BASIS[method].format(surveys=words.count(len(surveys), "local survey"))
    elif covid and data.population is not None:
        rows = worldwide.correct(data.table, data.population, params)
        method, total, basis = "worldwide", worldwide.total(rows), _BASIS["worldwide"]
        if np.min(data.population) < _SMALLEST_TRIED:
            basis += " It has been tried on countries and states, and never on a town."
    else:
        rough = (
            "The population would be enough for a rough figure."
            if covid
            else "If these are all of the place's COVID-19 tests, say so and give its population, "
            "and other countries' surveys will give a rough figure."
        )
        return Infected(
            "These counts alone cannot say.",
            f"Cases and tests do not show how many infections were missed. That takes {_A_SURVEY}. "
            f"{rough}",
        )
    return Infected(*_in_words(data, rows, total), basis, method, rows, total)


def _from_surveys(
    table: pd.DataFrame, surveys: pd.DataFrame, exponent: float
) -> tuple[pd.DataFrame, Estimate | pd.DataFrame]:
    if not counts.has_places(table):
        return _one_place(table, surveys, exponent)
    places = table.index.unique("place")
    if "place" not in surveys:
        raise DataError(
            f"There are {len(places):,} places, and the surveys do not say which they are of. Keep "
            "the rows of the place that was surveyed.",
            Remedy("add the places up, if the surveys cover them all", {"together": True}),
            advice="Or give the surveys a column named place.",
        )
    own = {str(place): rows.drop(columns="place") for place, rows in surveys.groupby("place")}
    if unknown := [place for place in own if place not in places]:
        raise DataError(f"There is a survey of {words.listed(unknown)}, but there are no counts.")
    found = {p: _one_place(pd.DataFrame(table.loc[p]), own[p], exponent) for p in own}
    rows = pd.concat({place: rows for place, (rows, _) in found.items()}, names=["place"])
    totals = pd.DataFrame([vars(total) for _, total in found.values()], list(found))
    return rows.reindex(table.index), totals.reindex(places)


def _one_place(
    table: pd.DataFrame, surveys: pd.DataFrame, exponent: float
) -> tuple[pd.DataFrame, Estimate]:
    """A number with no band would mislead, so periods too far from every survey get neither."""
    with collected():
        rows = anchoring.from_surveys(table, surveys, exponent=exponent)
    banded = rows.index[rows["infections_upper"].notna()]
    near = table.loc[banded.min() : banded.max()]
    if (far := rows["infections"].notna() & rows["infections_upper"].isna()).any():
        warn(
            MissingResultWarning(
                f"No infections are given for {words.count(far.sum(), 'row')} of the counts, "
                "which lie over a year from every survey."
            )
        )
    total = anchoring.total(near, surveys, exponent=exponent)
    # The band is a factor either way, but there were no fewer infections than cases.
    cases, in_all = table["positives"], near["positives"].sum()
    rows["infections_lower"] = rows["infections_lower"].clip(
        cases.where(cases < rows["infections"])
    )
    if total.lower < in_all < total.estimate:
        total = Estimate(total.estimate, in_all, total.upper)
    return rows.mask(far, axis="index"), total


def _in_words(data: Usable, rows: pd.DataFrame, total: Any) -> tuple[str, str]:
    used = data.table[rows["infections"].notna()]
    when = words.dates(periods.dates_of(used.index).min(), periods.last_days(used).max())
    cases, where = used["positives"].sum(), ""
    people: Any = data.population
    if isinstance(total, pd.DataFrame):
        total = total.dropna(subset="estimate")
        where = f" in {words.listed(total.index) if len(total) < 3 else f'{len(total):,} places'}"
        people = people[total.index].sum() if isinstance(people, pd.Series) else people
        total = Estimate(**total.sum(skipna=False).to_dict())
    reasons = f"The best single figure is {words.about(total.estimate)}{where}"
    if cases:
        each = words.about(total.estimate / cases)
        reasons += f", or {each} infections for each of the {words.about(cases)} reported cases"
    reasons += "."
    if people is not None and total.upper > people:
        reasons += (
            f" The top of the band is above the population of {words.about(people)}: people can be "
            "infected twice, and these counts cannot rule out that nearly everyone was infected."
        )
    if pd.isna(total.upper):
        return f"The surveys are too far apart to give a total for {when}.", ""
    band = f"{words.about(total.lower)} and {words.about(total.upper)}"
    return f"Between {band} infections, from {when}.", reasons
