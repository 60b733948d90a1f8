"""A Series by date, checked. Every method that takes one comes through here."""

import pandas as pd

from testcorr._core import checks, periods


def dated(
    name: str, values: pd.Series, *, numbered: bool = False, places: bool = False
) -> pd.Series:
    """The values as floats in order, with no date twice. Missing values stay.

    With ``numbered``, whole numbers may stand for dates. With ``places``, the index may be
    (``place``, ``date``).
    """
    if not isinstance(values, pd.Series):
        for_a_list = f", or pass pd.Series({name}) to make a pandas Series" if numbered else ""
        raise ValueError(
            f"{name} is a {type(values).__name__}: pass a Series indexed by date. Select one "
            f"column of a table{for_a_list}."
        )
    if values.empty:
        raise ValueError(f"{name} has no values: check the dates or places selected.")
    if values.index.nlevels > 1 and not places:
        raise ValueError(
            f"{name} is indexed by place and date, but must be a Series for one place: select "
            f"one, as in {name}.loc[{values.index[0][0]!r}]."
        )
    by_number = numbered and pd.api.types.is_integer_dtype(values.index)
    index = values.index if by_number else periods.as_index(values.index)
    if len(twice := index[index.duplicated()].unique()):
        raise ValueError(
            f"{name} has repeated dates: {periods.name_rows(twice)}. Give each period one value."
        )
    return pd.Series(checks.floats(name, values.to_numpy()), index).sort_index()
