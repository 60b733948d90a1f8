"""The rows that can tell of the exponent, and the columns that describe their trend."""

import numpy as np
import pandas as pd
from scipy import sparse

from testcorr._core import checks, periods, regression
from testcorr._core.checks import Array
from testcorr._core.rhythm import WEEKDAYS
from testcorr.counts import check, require_daily


class Trend:
    """The usable rows' ``positives`` and ``tests``, ready for regression."""

    def __init__(
        self, counts: pd.DataFrame, kind: str, days_per_term: float, week_start: str
    ) -> None:
        checks.one_of("trend", kind, "spline", "weeks", "shared", "none")
        checks.one_of("week_start", week_start, *WEEKDAYS)
        #: Whether the exponent comes from the differences between nearby days.
        self.local = kind in ("spline", "weeks")
        table = _rows_with_tests(counts, kind if self.local else None)
        columns = _trend_columns(table.index, kind, _checked_days(days_per_term), week_start)
        # The trend fits a place or week with no positives exactly. Counting its rows as evidence
        # would shrink the dispersion, and with it the standard error.
        empty = abs(columns).T @ table["positives"].to_numpy() == 0
        rows = abs(columns) @ empty == 0
        table, self._columns = table[rows], columns[rows][:, ~empty]
        self.index = table.index
        self.positives, self.tests = table["positives"].to_numpy(), table["tests"].to_numpy()
        self.freedom = len(table) - self._columns.shape[1] - 1
        if self.freedom < 1:
            raise ValueError(
                f"{len(table)} rows with tests are too few for a trend with "
                f"{self._columns.shape[1]} terms and an exponent: use more days or places, or a "
                "stiffer trend."
            )

    def regress_on(self, *columns: Array) -> regression.Regression:
        """Poisson regression of the positives on the trend and these columns."""
        centred = [(column - column.mean())[:, None] for column in columns]
        design = sparse.csr_matrix(sparse.hstack([self._columns, *centred]))
        fit = regression.poisson(design, self.positives)
        if len(columns) == 1 and not 0 < fit.last_variance < 1e4:
            raise ValueError(
                "The tests do not vary apart from the trend, so they say nothing about the "
                "exponent: use a period in which testing goes up and down."
            )
        return fit


def _checked_days(days_per_term: float) -> float:
    days = checks.single("days_per_term", checks.positive("days_per_term", days_per_term))
    complaint = "lets the trend follow every day, leaving nothing for the tests: pass 2 or more."
    checks.require("days_per_term", days, days >= 2, complaint)
    return days


def _rows_with_tests(counts: pd.DataFrame, daily_trend: str | None) -> pd.DataFrame:
    table = check(counts)
    if daily_trend:
        require_daily(table, f"Estimating the exponent with trend={daily_trend!r}")
    table = table[table["tests"] > 0]
    if not table["positives"].any():
        raise ValueError("There are no positives, so no exponent can be estimated: use more days.")
    if table["days"].nunique() == 1:
        return table
    if periods.name_of(table["days"]) == "period":
        raise ValueError("The periods differ in length: pass all days, or all weeks.")
    # A long month has more of both counts, which would pass for an effect of testing.
    counted = table[["positives", "tests"]].mul(table["days"].mean() / table["days"], axis="index")
    return table.assign(positives=counted["positives"], tests=counted["tests"])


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
        week = (day + WEEKDAYS.index("Thursday") - WEEKDAYS.index(week_start)) // 7
        return regression.group_columns(place * (np.ptp(week) + 1) + week)
    levels = regression.group_columns(place)
    if trend == "shared":
        return sparse.hstack([levels, regression.group_columns(day)[:, 1:]], format="csr")
    return levels
