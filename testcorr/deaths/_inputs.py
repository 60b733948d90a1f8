"""Checks on series of cases and deaths, and on the delay between them."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from testcorr._core import checks, periods
from testcorr._core.checks import Array
from testcorr._core.doubts import (
    AssumptionWarning,
    ContradictionWarning,
    Gravity,
    MissingResultWarning,
    ReadingWarning,
    warn,
)
from testcorr._core.rhythm import Timeline
from testcorr._core.series import dated
from testcorr.counts import looks_cumulative

_LONGEST_MEAN_DELAY_IN_DAYS = 60


def new_counts(name: str, series: pd.Series) -> pd.Series:
    """One place's counts in order, each known and none negative."""
    counts = dated(name, series, numbered=True)
    if len(bad := counts.index[~np.isfinite(counts) | (counts < 0)]):
        raise ValueError(
            f"{name} is {counts[bad[0]]:g} in {_name(bad)}, but every period needs a count of 0 or "
            "more. Fill in what is missing, and take a downward revision from the periods before."
        )
    return counts


def cases_and_deaths(cases: pd.Series, deaths: pd.Series) -> tuple[pd.Series, pd.Series]:
    """Both series, which must cover the same periods."""
    cases, deaths = new_counts("cases", cases), new_counts("deaths", deaths)
    for name, one, other in (("cases", cases, deaths), ("deaths", deaths, cases)):
        if len(alone := one.index[~one.index.isin(other.index)]):
            raise ValueError(
                f"Only {name} has {_name(alone)}. Give cases and deaths the same index, with 0 "
                "for a period that had none."
            )
        if _is_running_total(one):
            warn(
                ReadingWarning(
                    f"The count of {name} rises and levels off but never falls, as totals do.",
                    advice=f"If it is one, pass {name}.diff().dropna().",
                    gravity=Gravity.WRONG_COLUMN,
                )
            )
    if cases.sum() == 0:
        raise ValueError("cases is 0 throughout, so there is no ratio: use periods with cases.")
    return cases, deaths


def delay(given: ArrayLike, index: pd.Index) -> Array:
    """The chances of each delay, for a series with this index."""
    chances = checks.non_negative("delay", given)
    by_position = not isinstance(given, pd.Series) or given.index.equals(pd.RangeIndex(len(given)))
    if chances.ndim != 1 or chances.size == 0 or not by_position:
        raise ValueError(
            "delay must list the chances of a death 0, 1, 2, ... periods after its case. "
            "For a delay of exactly 14 periods, pass [0] * 14 + [1]."
        )
    # A density taken at whole days adds up to 1 only roughly.
    if (total := chances.sum()) > 1.02:
        raise ValueError(f"delay adds up to {total:.3g}, but chances add up to 1: divide by that.")
    if total < 0.95 and len(chances) < len(index):
        warn(
            AssumptionWarning(
                f"The delay adds up to only {total:.3g}, so some outcomes never become known and "
                "the fatality ratio comes out too high.",
                advice="Extend it to longer delays, or divide by its sum.",
            )
        )
    days, mean = _period_in_days(index), _mean(chances)
    if days > 1 and days * mean > _LONGEST_MEAN_DELAY_IN_DAYS:
        warn(
            AssumptionWarning(
                f"The mean delay is {mean:.1f} periods of {days} days. Is it a delay by day?"
            )
        )
    return chances


def fatality_range(fatality: Any) -> tuple[float, float]:
    """The two ends, which are equal for a single share."""
    ends = checks.positive("fatality", checks.share("fatality", fatality)).ravel()
    if len(ends) not in (1, 2) or ends[0] > ends[-1]:
        raise ValueError(
            f"fatality = {fatality!r:.60} is neither a share nor a range: pass deaths per "
            "infection, such as 0.007, or (low, high), such as (0.005, 0.01)."
        )
    return float(ends[0]), float(ends[-1])


def can_be_a_share(died: float, known: float) -> bool:
    """Whether the deaths can have come from the known outcomes. Warns if not."""
    if known == 0:
        seen = "No case is old enough for its outcome to be known, so the ratio is missing."
        warn(MissingResultWarning(seen))
    elif died > known:
        warn(
            ContradictionWarning(
                f"There are {died:,.0f} deaths but only {known:,.1f} cases with a known outcome, "
                "so the ratio is above 1 and has no interval. The delay is too long, or some who "
                "died were never cases, or nearly every case dies and chance has done the rest."
            )
        )
    return 0 < known >= died


def warn_of_late_start(deaths: pd.Series, due: pd.Series, chances: ArrayLike) -> None:
    """Warn where the first deaths come too soon to belong to the first cases."""
    early = int(np.ceil(_mean(np.asarray(chances, dtype=float))))
    seen, expected = deaths.iloc[:early].sum(), due.iloc[:early].sum() * deaths.sum() / due.sum()
    # The excess must be large enough to matter, and too large for chance.
    if seen - expected > max(0.05 * deaths.sum(), 4 * np.sqrt(expected + 1)):
        warn(
            AssumptionWarning(
                f"The first {early} periods have {seen:,.0f} deaths, where their cases explain "
                f"{expected:,.0f}. If the series starts mid-epidemic, the rest belong to earlier "
                "cases and make the ratio too high: start earlier. Otherwise the delay is too long."
            )
        )


def _period_in_days(index: pd.Index) -> int:
    """The length of a period, or 1 if they are only numbered. Refuses uneven steps."""
    time = Timeline(index)
    if len(before_gap := index[:-1][time.uneven[1:]]):
        raise ValueError(
            f"cases has a gap after {_name(before_gap)}, but a delay needs evenly spaced periods. "
            "Add those that are missing, with 0 if they had no cases."
        )
    return time.period if isinstance(index, pd.DatetimeIndex) else 1


def _is_running_total(counts: pd.Series) -> bool:
    """Steady growth alone proves nothing here, since a young outbreak's new cases grow too."""
    steps = np.diff(counts)
    if len(steps) < 14 or (counts % 1).any() or not looks_cumulative(counts):
        return False
    return bool(steps[-7:].max() < steps.max() / 2)


def _mean(chances: Array) -> float:
    return float(np.arange(len(chances)) @ chances / (chances.sum() or 1))


def _name(labels: pd.Index) -> str:
    return f"the period {periods.name_rows(labels[:1]).removeprefix('period ')}"
