"""The places of a table: which column holds them, and whether they are as many as they seem."""

import re
import unicodedata

import numpy as np
import pandas as pd

from testcorr._core.doubts import DataError, Gravity, Remedy
from testcorr._core.rhythm import sizes as sizes_of
from testcorr.reading.doubts import report
from testcorr.reading.request import Request
from testcorr.reading.words.vocabulary import TOTAL
from testcorr.reading.words.wording import as_text, each, listed, without_accents

NO_PLACE = "(blank)"


def index_of(
    places: pd.DataFrame, dates: pd.Series, guessed_encoding: str | None, *, stated: bool
) -> pd.Index:
    """The dates, under the one column of places if there is one."""
    by_date = pd.DatetimeIndex(dates, name="date")
    columns = {name: each(column, as_text) for name, column in places.items()}
    if not stated:
        columns = {name: column for name, column in columns.items() if column.nunique() > 1}
    if len(columns) > 1 and not by_date.has_duplicates:
        raise DataError(
            f"Several columns may hold places: {listed(columns)}.",
            *(Remedy(f"keep the places in {name!r} apart", {"place": name}) for name in columns),
            Remedy("treat all rows as one place", {"place": False}),
        )
    if len(columns) != 1:
        return by_date
    names = next(iter(columns.values()))
    distinct = list(names.unique())
    if "" in distinct:
        report(f"Rows with nothing in {names.name!r} are kept, as the place {NO_PLACE!r}.")
    if guessed_encoding and (accented := [name for name in distinct if not name.isascii()]):
        report(
            f"The file does not state its encoding, and was read as {guessed_encoding}. Check "
            f"that names such as {listed(accented[:3])} look right.",
            Remedy("confirm that they do", {"encoding": guessed_encoding}),
            advice="If not, name another with encoding=, such as 'cp1250'.",
            gravity=Gravity.REMARK,
        )
    return pd.MultiIndex.from_arrays(
        [names.replace("", NO_PLACE), by_date], names=["place", "date"]
    )


def report_twins(index: pd.Index) -> np.ndarray:
    """Report places that seem to be one place spelled in two ways, and mark their rows."""
    if index.nlevels == 1:
        return np.zeros(len(index), dtype=bool)
    names = pd.Series(index.unique("place"), dtype=object)
    bare = names.map(_without_punctuation)
    twins = set(names[bare.duplicated(keep=False)])
    plain = bare.map(without_accents)
    alike = plain.duplicated(keep=False)
    for _, group in list(names[alike].groupby(plain[alike]))[:20]:
        # Håbo and Habo are two towns, so accents count only if the names share no date.
        if index[index.isin(group, level="place")].get_level_values("date").is_unique:
            twins |= set(group)
    if twins:
        in_pairs = sorted(twins, key=lambda name: (_without_punctuation(name), name))
        report(
            f"The places {listed(in_pairs)} differ "
            "only in their capitals, punctuation, accents or width of letters, but are kept apart. "
            "If they are one place, give it one spelling."
        )
    return index.isin(list(twins), level="place")


def _without_punctuation(name: str) -> str:
    name = unicodedata.normalize("NFKC", name).casefold()
    marks = r"[\s.,'’·・。_-]"
    return re.sub(rf"(?<!\d){marks}|{marks}(?!\d)", "", name)  # but 1.1 is not 11


def total_among(sizes: pd.Series) -> str | None:
    """The label whose counts are the sum of the others', given counts by label and by date."""
    sums = sizes.groupby(level=0).sum()
    if len(sums) < 3 or not sums.max() > 0:
        return None
    # Towns, their regions and the country make three layers, each of which has the whole.
    layers = round(sums.sum() / sums.max())
    # A total may also hold a few whose place or age is unknown.
    if not (2 <= layers <= 4 and 0.998 <= layers * sums.max() / sums.sum() <= 1.05):
        return None
    own = sizes.xs(sums.idxmax())
    if layers > 2 and (own.nunique() < 3 or sums.nlargest(2).is_monotonic_increasing):
        return None  # round or equal numbers add up by accident
    others = (sizes.groupby(level=1).sum().reindex(own.index) - own) / (layers - 1)
    exact = np.isclose(own, others, rtol=0.002)
    never_less = len(own) >= 10 and (exact | (own >= others)).mean() >= 0.95
    return str(sums.idxmax()) if exact.mean() >= 0.8 or never_less else None


def report_total(
    table: pd.DataFrame, column: str = "place", request: Request | None = None
) -> None:
    """Report a place that is the sum of the others. ``column`` is the file's name for places."""
    if table.index.nlevels == 1:
        return
    places = list(table.index.unique("place"))
    totals = [place for place in places if TOTAL.fullmatch(place) and len(places) > 1]
    if totals := totals or list(filter(None, [total_among(sizes_of(table).dropna())])):
        keeping = (request or Request()).keeping
        parts = [place for place in places if place not in totals]
        remedies = [Remedy(f"keep only {totals[0]!r}", keeping({column: totals[0]}))]
        if 0 < len(parts) <= 30 and NO_PLACE not in parts:
            remedies.append(Remedy("keep only the others", keeping({column: parts})))
        seen = (
            f"The place {listed(totals)} looks like the total of the others, so a sum over places "
            "would count everything twice or more."
        )
        report(seen, *remedies, gravity=Gravity.LASTING)
