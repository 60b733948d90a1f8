"""Check the daily counts that Cori's method takes."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from testcorr._core import checks, incomplete, periods
from testcorr._core.checks import Array
from testcorr._core.doubts import (
    CountsWarning,
    DataError,
    Gravity,
    ReadingWarning,
    warn,
)
from testcorr._core.incomplete import IncompleteWarning
from testcorr._core.periods import name_rows
from testcorr._core.rhythm import once_a_week
from testcorr._core.series import dated
from testcorr.counts import check, looks_cumulative
from testcorr.growth._calendar import Calendar
from testcorr.growth.intervals import check_interval
from testcorr.ssi.power_law import check_exponent


def later_days(serial_interval: ArrayLike) -> Array:
    w = check_interval(serial_interval)
    complaint = "is the chance of 0 days, which must be 0: start the list with it."
    checks.require("serial_interval[0]", w[0], w[0] == 0, complaint)
    return w


def with_exposure(counts: pd.DataFrame | pd.Series, exponent: float) -> pd.DataFrame:
    """The checked table with tests to the power b. A day that says nothing has neither."""
    b = checks.single("exponent", check_exponent(exponent))
    if isinstance(counts, pd.Series):
        return _cases_alone(counts)
    table = check(counts)
    _require_days(table["days"].max())
    exposure = table["tests"] ** b
    says = (exposure > 0) & table["positives"].notna()
    return table.assign(positives=table["positives"].where(says), exposure=exposure.where(says))


def _cases_alone(counts: pd.Series) -> pd.DataFrame:
    cases = dated("counts", counts, numbered=True, places=True)
    _require_days(periods.usual_length(cases.index))
    usable = np.isfinite(cases.to_numpy()) & (cases.to_numpy() >= 0)
    blank = np.where(usable, 1, np.nan)
    values = cases.to_numpy() * blank
    days = np.ones(len(cases), dtype=np.int64)
    # The test for an incomplete end looks at tests, for which the cases must stand in.
    columns = {"positives": values, "tests": values, "exposure": blank, "days": days}
    table = pd.DataFrame(columns, cases.index, copy=False)
    periods.warn_of_gaps(table.index, days)
    faults = {
        "The cases are missing or negative on {}, so those days are left out.": ~usable,
        "The cases come once a week, as on {}, so the days' own counts are unknown and the "
        "estimates unsound.": once_a_week(cases.index, cases.to_numpy())[0],
    }
    for seen, rows in faults.items():
        if rows.any():
            warn(CountsWarning(seen.format(name_rows(cases.index[rows], 3))))
    if (short := incomplete.last_rows(table)).any():
        warn(
            IncompleteWarning(
                f"The last day looks incomplete: {name_rows(cases.index[short], 3)} had far fewer "
                "cases than expected. If so, the last estimates are too low."
            )
        )
    if looks_cumulative(cases):
        warn(
            ReadingWarning(
                "The cases rise from nearly every day to the next, as running totals do.",
                advice="If they are running totals, pass their differences.",
                gravity=Gravity.WRONG_COLUMN,
            )
        )
    return table


def _require_days(longest: int) -> None:
    if longest > 1:
        raise DataError(
            f"The reproduction number needs daily counts, but these periods are up to {longest} "
            "days long.",
            advice="Take the growth from growth.change, and pass its daily rate to "
            "growth.from_rate.",
        )


def filled(values: Array, calendar: Calendar) -> Array:
    """Unknown days take a straight line between their neighbours in the same place."""
    known = np.isfinite(values)
    if not known.any() or known.sum() == calendar.ends[-1] + 1 - calendar.blank:
        return values
    place = np.searchsorted(np.unique(calendar.opening), np.arange(len(values)), side="right")
    day = np.where(known, np.arange(len(values)), np.nan)
    before, after = np.fmax.accumulate(day), np.fmin.accumulate(day[::-1])[::-1]
    between = np.interp(np.arange(len(values)), day[known], values[known])
    same_place = [place[np.nan_to_num(side).astype(int)] == place for side in (before, after)]
    return np.where(same_place[0] & same_place[1], between, np.nan)
