"""Say in which windows Cori's estimate is missing or unsound."""

import numpy as np
import pandas as pd

from testcorr._core.checks import Array
from testcorr._core.doubts import (
    AssumptionWarning,
    DataError,
    Gravity,
    MissingResultWarning,
    PrecisionWarning,
    warn,
)
from testcorr._core.periods import name_rows
from testcorr._core.rhythm import Rows
from testcorr.growth._calendar import Calendar, weighted_past

#: A gamma prior with a mean and a standard deviation of 5.
PRIOR_SHAPE, PRIOR_RATE = 1.0, 0.2
#: With fewer cases in a window, the posterior's standard deviation is over about 0.3 of its mean.
_FEW = 12
#: Poisson counts have a dispersion of 1. At 2 the interval is too narrow by a factor of 1.4.
_DISPERSED = 2


def judge(
    index: pd.Index, calendar: Calendar, cases: Array, expected: Array, w: Array, days: Array
) -> tuple[Rows, Rows]:
    """The rows that end a whole window, and those of them whose counts can bear an estimate."""

    def in_window(values: Array) -> Array:
        return weighted_past(values, days)[calendar.ends]

    age = calendar.ends - calendar.opening
    whole = age >= len(days)
    if not whole.any():
        raise DataError(
            f"The first window of {len(days)} days needs {len(days) + 1} days of counts, and there "
            f"are {age.max() + 1}.",
            advice="Pass more days, or a shorter window.",
        )
    known = np.isfinite(cases) * 1.0
    counted, found, pressure = in_window(known), in_window(cases), in_window(expected)
    # The share of the serial interval that reaches days of the series, and days with counts.
    reached = np.convolve(np.cumsum(np.pad(w, (0, age.max()))), days / len(days))[age]
    informed = in_window(weighted_past(known, w)) / len(days)
    gappy = (2 * counted <= len(days)) | (2 * informed <= reached)
    last = np.append(age[1:] == 0, True)
    reasons = {
        "the place has too few days": last & ~whole,
        "half of the days, or of those before, lack counts": whole & gappy & (reached > 0),
        "hardly any cases came before": whole & (pressure < PRIOR_RATE) & ~(gappy & (reached > 0)),
    }
    for reason, rows in reasons.items():
        if rows.any():
            seen = f"There is no reproduction number on {name_rows(index[rows], 3)}, as {reason}."
            warn(MissingResultWarning(seen))
    sound = whole & ~gappy & (pressure >= PRIOR_RATE)

    # Pearson's dispersion of each window's days about R times their expected cases.
    with np.errstate(divide="ignore", invalid="ignore"):
        squares = in_window(np.where(expected > 0, cases**2 / expected, 0))
        dispersion = (squares * pressure / found - found) / (counted - 1)
    opening_cases = np.take(weighted_past(cases, np.ones(3)), calendar.opening + 2, mode="clip")
    _warn_of_doubts(
        index,
        few=sound & (found < _FEW),
        unprepared=sound & (reached < 0.95) & (opening_cases >= _FEW),
        dispersion=dispersion[sound & (found >= _FEW) & (reached >= 0.95) & (counted > 1)],
    )
    return whole, sound


def _warn_of_doubts(index: pd.Index, *, few: Rows, unprepared: Rows, dispersion: Array) -> None:
    if unprepared.any():
        warn(
            AssumptionWarning(
                f"The estimates for {name_rows(index[unprepared], 3)} may be too high. The counts "
                "start in mid-epidemic, and so lack the causes of their first cases.",
                gravity=Gravity.SOME_ROWS,
            )
        )
    if few.any():
        warn(
            PrecisionWarning(
                f"The windows that end on {name_rows(index[few], 3)} have fewer than {_FEW} cases, "
                "so chance and the prior, whose mean is 5, set much of their estimates.",
                gravity=Gravity.SOME_ROWS,
            )
        )
    if len(dispersion) and (usual := np.median(dispersion)) > _DISPERSED:
        warn(
            PrecisionWarning(
                "The interval of the reproduction number is too narrow: it allows only for chance, "
                f"and the days often stray {np.sqrt(usual):.1f} times as far as chance explains."
            )
        )
