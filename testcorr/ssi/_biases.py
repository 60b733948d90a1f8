"""Signs that an estimate of the exponent is further off than its standard error says."""

from contextlib import suppress

import numpy as np
import pandas as pd
from scipy.special import kl_div

from testcorr._core import periods
from testcorr._core.doubts import AssumptionWarning, warn
from testcorr._core.regression import Regression
from testcorr._core.rhythm import Timeline
from testcorr.ssi._trends import Trend

# A sign must stand this many standard errors clear of chance.
_CLEAR = 3
_NEAR_ONE = 0.85
_BY_SWAB = "Use counts that date both positives and tests by the day of the swab."


def warn_if_biased(rows: Trend, fit: Regression, dispersion: float) -> None:
    """Warn of the first sign that shows."""
    b, error = fit.last_coefficient, np.sqrt(dispersion * fit.last_variance)
    seen = ""
    if rows.local:
        # With a handful of positives these regressions may not settle, and then show nothing.
        with suppress(ValueError):
            seen = _other_days(rows, fit)
            if 0 <= b <= 1:
                seen = seen or _rhythm(rows, b, max(dispersion, 1)) or _near_one(b, error)
    if not (seen or 0 <= b <= 1):
        seen = (
            f"The estimate, {b:.2f} with a standard error of {error:.2f}, lies outside 0 to 1, "
            "where the power law has a meaning. Tests may have followed the outbreaks, or varied "
            "too little apart from the trend: do not adjust counts with it."
        )
    if seen:
        warn(AssumptionWarning(seen))


def _other_days(rows: Trend, fit: Regression) -> str:
    """If the dates are right, a day's own tests explain its positives best."""

    def deviance(fit: Regression) -> float:
        return 2 * kl_div(rows.positives, fit.fitted).sum()

    time, log_tests = Timeline(rows.index), np.log(rows.tests)
    shifted = {days: time.at(log_tests, days) for days in (-3, -2, -1, 1, 2, 3)}
    shifted = {days: np.where(np.isnan(t), log_tests, t) for days, t in shifted.items()}
    # Only the day that best matches what the fit left over is worth a regression of its own.
    days = max(shifted, key=lambda days: (rows.positives - fit.fitted) @ shifted[days])
    best = rows.regress_on(shifted[days])
    gain = (deviance(fit) - deviance(best)) / max(deviance(best) / rows.freedom, 1)
    if gain < _CLEAR**2 or best.last_coefficient <= max(fit.last_coefficient, 0):
        return ""
    return (
        f"The positives follow the tests of {abs(days)} day{'s' * (abs(days) > 1)} "
        f"{'later' if days > 0 else 'earlier'} more closely than their own day's, so the two seem "
        f"to be dated differently. Those tests give an exponent of {best.last_coefficient:.2f}, "
        f"not {fit.last_coefficient:.2f}. {_BY_SWAB}"
    )


def _rhythm(rows: Trend, b: float, noise: float) -> str:
    """The calendar sets the weekly rhythm of testing, so no outbreak drew those tests."""
    place, day = np.cumsum(periods.first_rows(rows.index)), periods.day_numbers(rows.index)
    log_tests = np.log(rows.tests)
    rhythm = pd.Series(log_tests).groupby(7 * place + day % 7).transform("mean").to_numpy()
    if np.allclose(rhythm, log_tests):
        return ""
    gap = rows.regress_on(log_tests, rhythm)
    if gap.last_coefficient**2 <= _CLEAR**2 * gap.last_variance * noise:
        return ""
    alone = rows.regress_on(log_tests - rhythm, rhythm).last_coefficient
    return (
        f"The weekly rhythm of testing alone gives an exponent of {alone:.2f}, not {b:.2f}, so the "
        "standard error is too small. Tests may have followed short swings in infection, or "
        "different people may test at weekends, or the counts may be by day of report."
    )


def _near_one(b: float, error: float) -> str:
    if b - error < _NEAR_ONE:
        return ""
    return (
        f"The estimate, {b:.2f}, is near 1. That is right if tests are a random sample. But counts "
        "by day of report give it whatever the truth, as a backlog holds up positives and tests "
        f"alike, and the counts cannot show which it is. {_BY_SWAB}"
    )
