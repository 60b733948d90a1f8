"""What makes a DataFrame a counts table."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from testcorr._core import periods
from testcorr._core.doubts import DataError

COUNT_COLUMNS = ("positives", "tests", "antigen_tests")

#: What a user may confirm to the reader. A table carries it on in ``attrs["confirmed"]``.
NOT_TOTALS, NOT_SHARES = "not running totals", "not rates"


def tidy(counts: pd.DataFrame) -> pd.DataFrame:
    """A sorted copy of the count columns as floats, with each period's length."""
    if not isinstance(counts, pd.DataFrame):
        raise ValueError(
            f"counts is a {type(counts).__name__}, not a counts table: pass a DataFrame with "
            "the columns positives and tests, indexed by date. read_counts makes one from a file."
        )
    if any(list(counts.columns).count(name) != 1 for name in ("positives", "tests")):
        raise ValueError(
            "A counts table has one column named positives and one named tests, but this one has "
            f"{list(counts.columns)}. Rename them, or use read_counts."
        )
    if counts.empty:
        raise ValueError("The counts table has no rows: check the dates or places selected.")
    keys = [name for name in ("place", "date") if name in counts and name not in counts.index.names]
    if keys:
        counts = counts.set_index(keys, append="date" not in keys or "place" in counts.index.names)
    columns = {name: _numbers(counts[name]) for name in (*COUNT_COLUMNS, "days") if name in counts}
    table = pd.DataFrame(columns, index=periods.as_index(counts.index))
    table = periods.in_order(table)
    table["days"] = periods.lengths(table.index, table.get("days"))
    if "confirmed" in counts.attrs:
        table.attrs["confirmed"] = counts.attrs["confirmed"]
    return table


def _numbers(column: pd.Series) -> ArrayLike:
    if not pd.api.types.is_numeric_dtype(column):
        text = [value for value in column.dropna() if not pd.api.types.is_number(value)]
        if text:
            raise ValueError(
                f"The column {column.name} holds {text[0]!r}, which is not a number. "
                "read_counts turns text such as '1.234' into numbers safely."
            )
    return pd.to_numeric(column).to_numpy(dtype=float, na_value=np.nan)


def has_places(table: pd.DataFrame | pd.Series) -> bool:
    """Whether the table is indexed by place as well as by date."""
    return table.index.nlevels == 2


def require_daily(table: pd.DataFrame, purpose: str) -> None:
    """Refuse a checked table whose periods are longer than a day."""
    longest = table["days"].max()
    if longest > 1:
        raise DataError(
            f"{purpose} needs daily counts, but these periods are up to {longest} days long.",
            advice="Pass a table with one row for each day.",
        )


def name_share(lost: float, positives: float, what: str = "positives") -> str:
    """How many of the positives some rows hold, for a message."""
    share = lost / positives if lost else 0
    shown = "under 0.1%" if share < 0.001 else f"{share:.1%}" if share < 0.1 else f"{share:.0%}"
    return f"{shown if lost else 'none'} of the {what} ({lost:,.0f} of {positives:,.0f})"


def name_places(places: Iterable[Any]) -> str:
    """The first few places, for a message."""
    return ", ".join(repr(str(place)) for place in list(places)[:3])
