"""Check, align and smooth the two daily series that the case-detection bound takes."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from testcorr._core import checks, periods, regression
from testcorr._core.checks import Array
from testcorr._core.doubts import (
    CountsWarning,
    Gravity,
    PrecisionWarning,
    ReadingWarning,
    Remedy,
    warn,
)
from testcorr._core.series import dated
from testcorr.counts import looks_cumulative

_LARGEST_R = 30
# Chance moves a count of this size by about 7%.
_SMALL_COUNT = 200
_EXCESS = 0.05


def rate_per_day(removal_rate: float) -> float:
    rate = checks.single("removal_rate", checks.positive("removal_rate", removal_rate))
    checks.require(
        "removal_rate",
        rate,
        rate <= 1,
        f"is not a plausible rate per day. For {rate:g} infectious days, pass {1 / rate:.3g}.",
    )
    return rate


def daily(name: str, series: pd.Series) -> pd.Series:
    """The known values in order, one a day."""
    values = dated(name, series, numbered=True)
    known = values[np.isfinite(values)]
    if len(known) > 1 and (days := periods.usual_length(known.index)) > 1:
        raise ValueError(
            f"{name} has a value about every {days} days, but the bound needs "
            "daily values. Pass a row for each day."
        )
    return known


def shared_days(cases: pd.Series, r_eff: pd.Series) -> tuple[pd.Index, Array, Array]:
    shared = cases.index[cases.index.isin(r_eff.index)]
    if len(shared) < 2:
        raise ValueError(
            f"cases and r_eff have values on {len(shared)} shared days, and at least 2 are needed. "
            "Index both by the same dates."
        )
    days: pd.Index
    if isinstance(shared, pd.DatetimeIndex):
        days = pd.date_range(shared[0], shared[-1], name="date")
    else:
        days = pd.RangeIndex(shared[0], shared[-1] + 1, name="day")
    reported, r = cases.reindex(days).to_numpy(), r_eff.reindex(days).to_numpy()
    if np.isnan(r).any():
        raise ValueError(
            f"r_eff is missing on {name_days(days[np.isnan(r)])}, and every later day depends on "
            "it. Fill the gap, for example with interpolate(), or stop before it."
        )
    checks.require(
        "r_eff",
        r,
        (r > 0) & (r <= _LARGEST_R),
        f"is not a plausible reproduction number, which lies above 0 and below {_LARGEST_R}. "
        "Pass the cases first and r_eff second.",
    )
    usable = reported >= 0
    if not np.any(reported > 0):
        raise ValueError("cases has no count above 0, so it sets no floor: use days with reports.")
    if not usable.all():
        left_out = name_days(days[~usable])
        warn(
            CountsWarning(f"Days are left out, as their cases are missing or negative: {left_out}.")
        )
    # Cases may really rise every day, but not while the epidemic shrinks.
    if looks_cumulative(pd.Series(reported)) and np.mean(r < 1) > 0.25:
        warn(
            ReadingWarning(
                "The cases never fall, even while the reproduction number is below 1. They may be "
                "a running total.",
                advice="If so, pass cases.diff().",
                gravity=Gravity.WRONG_COLUMN,
            )
        )
    return days, np.where(usable, reported, np.nan), r


def smooth(reported: Array, degrees_of_freedom: int) -> Array:
    known = np.isfinite(reported)
    checks.require(
        "spline_df",
        degrees_of_freedom,
        degrees_of_freedom < known.sum(),
        f"must be below the {known.sum()} days with cases, or nothing is smoothed.",
    )
    columns = regression.spline_columns(np.flatnonzero(known), degrees_of_freedom)
    smooth = reported.copy()
    smooth[known] = regression.poisson(columns, reported[known]).fitted
    return smooth


def warn_of_noise(counted: Array, days: pd.Index, binding: int) -> None:
    """Warn if the binding day has few cases, or stands out from the days around it."""
    nearby = _nearest(counted, binding, 9)
    if counted[binding] < _SMALL_COUNT:
        cause = f"only {counted[binding]:,.0f} cases"
    elif len(nearby) == 9 and (excess := _above_trend(counted, nearby, binding)) > _EXCESS:
        cause = f"a count {excess:.0%} above the trend of the days around it"
    else:
        return
    warn(
        PrecisionWarning(
            "Noise may have set the floor, and put it above the truth: it rests on "
            f"{name_days(days[[binding]])}, with {cause}.",
            Remedy("smooth the cases first", {"spline_df": _usual_freedom(counted)}),
        )
    )


def warn_of_spline(
    counted: Array, smoothed: Array, days: pd.Index, binding: int, freedom: int
) -> None:
    """Warn if the spline rests on few cases at the binding day, or overshoots them."""
    day, nearby = name_days(days[[binding]]), _nearest(counted, binding, 3)
    support, fitted = counted[nearby].sum(), smoothed[nearby].sum()
    if fitted - support > max(_EXCESS * support, 2 * np.sqrt(fitted)):
        closer = min(2 * freedom, int(np.isfinite(counted).sum()) - 1)
        warn(
            PrecisionWarning(
                f"The spline may have set the floor, and put it above the truth: around {day} it "
                f"has {fitted:,.0f} cases where {support:,.0f} were reported.",
                *[Remedy("smooth less", {"spline_df": closer})] * (closer > freedom),
            )
        )
    elif support < _SMALL_COUNT:
        warn(
            PrecisionWarning(
                f"Noise may have set the floor: even smoothed, it rests on about {support:,.0f} "
                f"cases around {day}. Start when the counts are larger.",
                *[Remedy("smooth more", {"spline_df": max(2, freedom // 2)})] * (freedom > 2),
            )
        )


def _usual_freedom(counted: Array) -> int:
    return max(2, int(np.isfinite(counted).sum()) // 5)


def _nearest(counted: Array, day: int, how_many: int) -> NDArray[np.int64]:
    known = np.flatnonzero(np.isfinite(counted))
    return np.sort(known[np.argsort(np.abs(known - day), kind="stable")[:how_many]])


def _above_trend(counted: Array, nearby: NDArray[np.int64], day: int) -> float:
    trend = regression.poisson(regression.spline_columns(nearby, 3), counted[nearby]).fitted
    return float(counted[day] / trend[nearby == day].item() - 1)


def name_days(days: pd.Index) -> str:
    if isinstance(days, pd.DatetimeIndex):
        return periods.name_rows(days)
    return ", ".join(f"day {day}" for day in days[:5])
