"""Question 1: the latest verdict of :mod:`testcorr.growth`, and testing's part in the change."""

import re
from dataclasses import dataclass

import pandas as pd

from testcorr import counts, growth
from testcorr._core.doubts import Gravity, collected
from testcorr.report import words
from testcorr.report.answer import Answer
from testcorr.report.usable import Usable

_HEADLINES = {
    "growing": "Yes: it is growing.",
    "shrinking": "No: it is shrinking.",
    "cannot tell": "These counts cannot tell.",
}
_SEASONAL = ("month", "quarter", "half-year")
_BASIS = (
    "The band is meant to hold nine changes in ten. We say growing or shrinking only when all of "
    "it lies on one side of zero."
)
_IN_DOUBT = " A doubt below concerns these very dates, and could overturn the answer."


@dataclass(frozen=True, eq=False, repr=False)
class Growing(Answer):
    """``overall`` is a row of ``growth.latest``, and ``places`` has one for each of several."""

    question = "Is it growing?"
    overall: pd.Series | None = None
    places: pd.DataFrame | None = None


def is_it_growing(data: Usable, exponent: float) -> Growing:
    """The verdict for the place, or a count of the places' verdicts and one for their sum."""
    latest = growth.latest(data.table, exponent=exponent).dropna(subset="lower")
    if latest.empty:
        needed = "three weeks" if data.unit == "week" else f"two {data.unit}s"
        return Growing(_HEADLINES["cannot tell"], f"It takes {needed} of complete counts in a row.")
    basis = _BASIS + " The season is not allowed for." * (data.unit in _SEASONAL)
    if not counts.has_places(data.table):
        row = latest.iloc[0]
        said = _change(row) + _IN_DOUBT * _is_in_doubt(row, data)
        return Growing(_HEADLINES[row["verdict"]], said, basis, _drawable(row))

    # A place that stopped reporting has only an old verdict, which must not pass for news.
    latest = latest[latest["end"] == latest["end"].mode().max()]
    everywhere = len(data.table.index.unique("place"))
    grows, shrinks = (latest.index[latest["verdict"] == v] for v in ("growing", "shrinking"))
    headline = f"It is growing in {len(grows) or 'none'} of the {everywhere:,} places"
    headline += f", and shrinking in {len(shrinks) or 'none'}."
    fastest = latest.loc[grows, "lower"].sort_values(ascending=False).index
    reasons = [f"Growth is clearest in {words.listed(fastest[:3])}."] * bool(len(grows))
    if (unclear := everywhere - len(grows) - len(shrinks)) == everywhere:
        headline = f"These counts cannot tell, in any of the {everywhere:,} places."
    elif unclear:
        reasons += [f"In the other {unclear:,} we cannot tell."]
    overall = _together(data.table, latest, exponent)
    if pd.notna(overall["lower"]):
        who = "all the places" if len(latest) == everywhere else f"{len(latest):,} of the places"
        reasons += [_change(overall, f" in {who} together")]
    basis += " Among so many places, some verdicts will be wrong." * (everywhere > 20)
    return Growing(headline, " ".join(reasons), basis, _drawable(overall), latest)


def _together(table: pd.DataFrame, latest: pd.DataFrame, exponent: float) -> pd.Series:
    places, dates = (table.index.get_level_values(level) for level in ("place", "date"))
    compared = (dates >= latest["earlier_start"].min()) & (dates <= latest["end"].max())
    with collected():  # whatever is amiss has been said of the places themselves
        summed = counts.sum_places(table[places.isin(latest.index) & compared])
        return growth.latest(summed, exponent=exponent).iloc[0]


def _is_in_doubt(row: pd.Series, data: Usable) -> bool:
    """Whether a fault in the counts, which names its dates, lies in the stretch compared."""
    said = " ".join(doubt.seen for doubt in data.doubts if doubt.gravity <= Gravity.SOME_ROWS)
    first, last = (f"{row[end]:%Y-%m-%d}" for end in ("earlier_start", "end"))
    # A date with a place after it is of one among those that were added up.
    return any(first <= date <= last for date in re.findall(r"\d{4}-\d\d-\d\d(?! \()", said))


def _drawable(row: pd.Series) -> pd.Series | None:
    return row if pd.notna(row["adjusted"]) else None


def _change(row: pd.Series, where: str = "") -> str:
    now = words.dates(row["start"], row["end"])
    weekly = (row["end"] - row["start"]).days == 6
    before = words.dates(row["earlier_start"], row["earlier_end"])
    if pd.isna(row["adjusted"]):
        return f"There was no case{where} from {before}, so the change to {now} has no size."
    testing = words.signed(row["from_testing"])
    return (
        f"We compare {now} with {'two weeks earlier' if weekly else before}. Infections{where} "
        f"changed by between {words.signed(row['lower'])} and {words.signed(row['upper'])}, most "
        f"likely {words.signed(row['adjusted'])}. Reported cases {words.moved(row['cases'])} and "
        f"tests {words.moved(row['tests'])}"
    ) + (
        ", so testing played no part."
        if testing == "0%"
        else f": the change in testing alone would have moved cases by {testing}."
    )
