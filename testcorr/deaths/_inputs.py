"""Checks on series of cases and deaths."""

from typing import Any

import numpy as np
import pandas as pd

from testcorr._core import checks, periods
from testcorr._core.doubts import CountsWarning, warn
from testcorr._core.series import dated


def new_counts(name: str, series: pd.Series) -> pd.Series:
    """One place's counts in order. A negative one is taken from the periods before it."""
    counts = dated(name, series, numbered=True)
    if len(bad := counts.index[~np.isfinite(counts)]):
        raise ValueError(
            f"{name} is {counts[bad[0]]:g} in {name_period(bad)}, but every period needs a count. "
            "Fill in what is missing, or stop before it."
        )
    if not len(revised := counts.index[counts < 0]):
        return counts
    if counts.sum() < 0:
        raise ValueError(
            f"{name} adds up to {counts.sum():g}, because of the revision in "
            f"{name_period(revised)}. Start earlier, to take in the counts that it revises."
        )
    warn(
        CountsWarning(
            f"The count of {name} is negative on {periods.name_rows(revised)}, as when a total is "
            f"revised. {-counts[revised].sum():,.0f} in all are taken from the nearest periods "
            f"before, so the total stays at {counts.sum():,.0f}."
        )
    )
    so_far = counts.cumsum()[::-1].cummin()[::-1].clip(lower=0)
    return so_far - so_far.shift(fill_value=0)


def cases_and_deaths(cases: pd.Series, deaths: pd.Series) -> tuple[pd.Series, pd.Series]:
    """Both series, which must cover the same periods."""
    cases, deaths = new_counts("cases", cases), new_counts("deaths", deaths)
    for name, one, other in (("cases", cases, deaths), ("deaths", deaths, cases)):
        if len(alone := one.index[~one.index.isin(other.index)]):
            raise ValueError(
                f"Only {name} has {name_period(alone)}. Give cases and deaths the same index, with "
                "0 for a period that had none."
            )
    if cases.sum() == 0:
        raise ValueError("cases is 0 throughout, so there is no ratio: use periods with cases.")
    return cases, deaths


def fatality_range(fatality: Any) -> tuple[float, float]:
    """The two ends, which are equal for a single share."""
    ends = checks.positive("fatality", checks.share("fatality", fatality)).ravel()
    if len(ends) not in (1, 2) or ends[0] > ends[-1]:
        raise ValueError(
            f"fatality = {fatality!r:.60} is neither a share nor a range: pass deaths per "
            "infection, such as 0.007, or (low, high), such as (0.005, 0.01)."
        )
    return float(ends[0]), float(ends[-1])


def name_period(labels: pd.Index) -> str:
    """The first of these periods, for a message."""
    return f"the period {periods.name_rows(labels[:1]).removeprefix('period ')}"
