"""The people behind each row of a counts table."""

from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from testcorr._core import checks, periods
from testcorr._core.checks import Array
from testcorr._core.doubts import DataError, Gravity, ReadingWarning, warn
from testcorr.counts.checking import check, leave_out
from testcorr.counts.table import has_places, name_places

#: A number, or one number for each place.
Population: TypeAlias = float | pd.Series | Mapping[Any, float]


def by_row(table: pd.DataFrame, name: str, values: Population) -> Array:
    """Spread a number, or one number for each place, over the rows of a checked table."""
    if not isinstance(values, pd.Series | Mapping):
        return np.full(len(table), checks.single(name, checks.non_negative(name, values)))
    by_place = pd.Series(values)
    if not has_places(table):
        raise ValueError(f"{name} is given by place, but the table has no places: pass a number.")
    if by_place.index.has_duplicates:
        twice = by_place.index[by_place.index.duplicated()][0]
        raise ValueError(f"{name} lists {twice!r} more than once: give each place one number.")
    first = periods.first_rows(table.index)
    matched = by_place.reindex(table.index[first].get_level_values("place"))
    if matched.isna().any():
        raise DataError(
            f"The {name} is missing for {name_places(matched.index[matched.isna()])}: "
            "give it for every place, spelled as in the table, or drop those places."
        )
    return checks.non_negative(name, matched.to_numpy())[np.cumsum(first) - 1]


def check_with_population(
    counts: pd.DataFrame, population: Population
) -> tuple[pd.DataFrame, Array]:
    """The checked table, less any row with more tests a day than people, and each row's people."""
    table = check(counts)
    people = checks.positive("population", by_row(table, "population", population))
    places = periods.first_rows(table.index).sum()
    if places > 1 and not isinstance(population, pd.Series | Mapping):
        warn(
            ReadingWarning(
                f"Each of the {places} places is given the population {people[0]:,.0f}. That is "
                "wrong if it is their total, or if they differ in size.",
                advice="Use counts.sum_places first, or pass a Series by place.",
                gravity=Gravity.LASTING,
            )
        )
    daily_tests = (table["tests"] / table["days"]).to_numpy()
    too_many = daily_tests > people
    if too_many.sum() > np.sum(daily_tests > 0) / 2:
        raise DataError(
            f"A population of {people[too_many][0]:,.10g} is below the "
            f"{daily_tests[too_many][0]:,.0f} tests a day. It must be the number of people, and "
            "the tests must be each period's own, not running totals.",
            advice="Write population=5_800_000, not 5.8.",
        )
    leave_out(
        table,
        {"there are more tests a day than people": too_many},
        "",
        seen="Check the population.",
    )
    return table, people
