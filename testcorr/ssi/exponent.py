"""Estimate the exponent from the ups and downs of testing, with the epidemic's trend taken out."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
from scipy import sparse

from testcorr._core import checks, periods, regression
from testcorr._core.checks import Array
from testcorr._core.doubts import warn
from testcorr._core.results import Result
from testcorr.counts import check, require_daily

_WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


@dataclass(frozen=True, eq=False, repr=False)
class ExponentEstimate(Result):
    """An estimate of the exponent. Its standard error takes the chosen trend to be right."""

    exponent: float
    standard_error: float
    dispersion: float

    def __repr__(self) -> str:
        return (
            f"ExponentEstimate(exponent={self.exponent:.3f}, "
            f"standard_error={self.standard_error:.3f}, dispersion={self.dispersion:.2f})"
        )


def estimate_exponent(
    counts: pd.DataFrame,
    *,
    trend: Literal["spline", "weeks", "shared", "none"] = "spline",
    days_per_term: float = 14,
    week_start: str = "Monday",
) -> ExponentEstimate:
    r"""Fit :math:`\ln \mathrm{E}[C] = \text{trend} + b \ln T` by quasi-Poisson regression.

    :math:`C` is the positives and :math:`T` the tests. All places share one exponent.
    Days with no tests are left out, and so is any place or week that has a level of its own but
    no positives.

    The trend removes only slow changes. If tests also follow swings in infection that last a few
    days, the estimate is too high and its standard error does not show it. A warning says so when
    the estimate lies outside 0 to 1, or disagrees with what the weekly rhythm of testing alone
    gives. A smaller bias can pass unnoticed.

    Parameters
    ----------
    counts
        A counts table. The first two trends need daily counts.
    trend
        ``"spline"`` gives each place a smooth curve, and ``"weeks"`` a level for each week.
        ``"shared"`` gives each place one level and all places a common level for each date, so it
        mistakes a local outbreak that draws tests for an effect of testing. ``"none"`` gives each
        place one level, and makes that mistake with any trend.
    days_per_term
        Besides its level, the spline gets one degree of freedom for this many days.
    week_start
        The day on which the weeks of ``trend="weeks"`` begin.

    Examples
    --------
    >>> from testcorr import simulated
    >>> towns = simulated.towns(exponent=0.6)
    >>> print(f"{estimate_exponent(towns.counts).exponent:.1f}")
    0.6
    """
    checks.one_of("trend", trend, "spline", "weeks", "shared", "none")
    checks.one_of("week_start", week_start, *_WEEKDAYS)
    days_per_term = checks.single("days_per_term", checks.positive("days_per_term", days_per_term))
    checks.require(
        "days_per_term",
        days_per_term,
        days_per_term >= 2,
        "lets the trend follow every day, which leaves nothing for the tests: pass 2 or more.",
    )
    table = check(counts)
    if trend in ("spline", "weeks"):
        require_daily(table, f"Estimating the exponent with trend={trend!r}")
    table = table[table["tests"] > 0]
    positives = table["positives"].to_numpy()
    if not positives.any():
        raise ValueError("There are no positives, so no exponent can be estimated: use more days.")
    if table["days"].nunique() > 1:
        raise ValueError("The periods differ in length: pass all days, or all weeks.")

    trend_columns = _trend_columns(table.index, trend, days_per_term, week_start)
    # The trend fits a place or week with no positives exactly. Counting its rows as evidence
    # would shrink the dispersion, and with it the standard error.
    empty = abs(trend_columns).T @ positives == 0
    rows = abs(trend_columns) @ empty == 0
    table, positives, trend_columns = table[rows], positives[rows], trend_columns[rows][:, ~empty]
    freedom = len(table) - trend_columns.shape[1] - 1
    if freedom < 1:
        raise ValueError(
            f"{len(table)} rows with tests are too few for a trend with {trend_columns.shape[1]} "
            "terms and an exponent: use more days or places, or a stiffer trend."
        )
    log_tests = np.log(table["tests"].to_numpy())
    fit = _regress(positives, trend_columns, log_tests)
    if not 0 < fit.last_variance < 1e4:
        raise ValueError(
            "The tests do not vary apart from the trend, so they say nothing about the exponent: "
            "use a period in which testing goes up and down."
        )
    dispersion = float(np.sum((positives - fit.fitted) ** 2 / fit.fitted) / freedom)
    error = float(np.sqrt(dispersion * fit.last_variance))
    estimate = ExponentEstimate(float(fit.last_coefficient), error, dispersion)
    if not 0 <= estimate.exponent <= 1:
        warn(
            f"The estimate, {estimate.exponent:.2f} with a standard error of {error:.2f}, lies "
            "outside 0 to 1, where the power law has a meaning. Tests may have followed the "
            "outbreaks, or varied too little apart from the trend: do not adjust counts with it."
        )
    elif trend in ("spline", "weeks"):
        _check_against_rhythm(table, trend_columns, estimate)
    return estimate


def _regress(positives: Array, trend: sparse.csr_matrix, *columns: Array) -> regression.Regression:
    centred = [(column - column.mean())[:, None] for column in columns]
    return regression.poisson(sparse.csr_matrix(sparse.hstack([trend, *centred])), positives)


def _check_against_rhythm(
    table: pd.DataFrame, trend: sparse.csr_matrix, estimate: ExponentEstimate
) -> None:
    """The calendar sets the weekly rhythm of testing, so no outbreak drew those tests."""
    place, day = np.cumsum(periods.first_rows(table.index)), periods.day_numbers(table.index)
    positives, log_tests = table["positives"].to_numpy(), np.log(table["tests"].to_numpy())
    rhythm = pd.Series(log_tests).groupby(7 * place + day % 7).transform("mean").to_numpy()
    if np.allclose(rhythm, log_tests):
        return
    gap = _regress(positives, trend, log_tests, rhythm)
    if gap.last_coefficient**2 > 3**2 * gap.last_variance * max(estimate.dispersion, 1):
        alone = _regress(positives, trend, log_tests - rhythm, rhythm).last_coefficient
        warn(
            f"The weekly rhythm of testing alone gives an exponent of {alone:.2f}, not "
            f"{estimate.exponent:.2f}, so the standard error is too small. Tests may have followed "
            "short swings in infection, which the trend does not remove, or different people may "
            "test at weekends."
        )


def _trend_columns(
    index: pd.Index, trend: str, days_per_term: float, week_start: str
) -> sparse.csr_matrix:
    first, day = periods.first_rows(index), periods.day_numbers(index)
    place = np.cumsum(first)
    if trend == "spline":
        blocks = [
            regression.spline_columns(days, 1 + round(len(days) / days_per_term))
            for days in np.split(day, np.flatnonzero(first)[1:])
        ]
        return sparse.csr_matrix(sparse.block_diag(blocks))
    if trend == "weeks":
        # Day 0, 1 January 1970, was a Thursday.
        week = (day + _WEEKDAYS.index("Thursday") - _WEEKDAYS.index(week_start)) // 7
        return regression.group_columns(place * (np.ptp(week) + 1) + week)
    levels = regression.group_columns(place)
    if trend == "shared":
        return sparse.hstack([levels, regression.group_columns(day)[:, 1:]], format="csr")
    return levels
