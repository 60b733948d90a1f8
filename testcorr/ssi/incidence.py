"""Weekly test-adjusted incidence, with the intervals of a quasi-Poisson model."""

from collections.abc import Iterator
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import special

from testcorr._core import checks, periods
from testcorr._core.checks import Array
from testcorr._core.doubts import warn
from testcorr._core.periods import name_rows
from testcorr.counts import Population, check_with_population, has_places
from testcorr.ssi.power_law import check_exponent, warn_if_far

PER_WEEK_PER_100_000 = 7 * 100_000
INCOMPLETE_DAYS = 2


def weekly_incidence(
    counts: pd.DataFrame,
    population: Population,
    *,
    exponent: float = 0.55,
    reference_share: float = 0.017,
    window: int = 7,
    level: float = 0.95,
    interval: Literal["t", "normal"] = "t",
    truncate: bool = False,
) -> pd.DataFrame:
    r"""Rolling incidence, adjusted to a fixed share of the population tested each day.

    In each window, the positives :math:`C_i` among :math:`T_i` tests have the mean
    :math:`\mu_i = c \, T_i^b`, and the index :math:`c` is estimated by
    :math:`\hat c = \sum C_i / \sum T_i^b`. The standard error of :math:`\ln \hat c` is
    :math:`\sqrt{\phi / \sum C_i}`, where the dispersion :math:`\phi` is not floored at 1.

    Parameters
    ----------
    counts
        A counts table, for one place or many.
    population
        A number, or a Series by place.
    exponent
        The power :math:`b` to which positives follow tests.
    reference_share
        The share of the population tested each day that the counts are adjusted to. Testing that is
        over ten times above or below it brings a warning.
    window
        The days in each window. Incidence is per week, whatever the window.
    level
        The intervals' confidence level.
    interval
        Student's ``"t"``, or ``"normal"``, which is too narrow for seven days.
    truncate
        Leave out the table's last two days as incomplete, as SSI did.

    Returns
    -------
    DataFrame
        A row for each window's *last* day, with ``raw``, ``adjusted``, ``lower`` and ``upper``
        (per 100,000 a week), the adjusted ``positivity`` (a share) and ``dispersion``. A day with
        no tests leaves the fit. A missing or unusable day leaves ``raw`` too, which then comes
        from the mean of the others. A window with no positives gets an exact Poisson upper limit.

        With weekly or longer periods each is its own window, again labelled by its last day, and
        the columns are ``raw``, ``adjusted`` and ``positivity``.

    Examples
    --------
    >>> week = pd.DataFrame(
    ...     {"positives": [3, 5, 3, 14, 12, 21, 18], "tests": [571, 399, 388, 481, 662, 625, 619]},
    ...     index=pd.date_range("2021-04-29", periods=7),
    ... )
    >>> print(f"{weekly_incidence(week, 24_864)['adjusted'].item():.1f}")
    269.8
    """
    b = checks.single("exponent", check_exponent(exponent))
    share = checks.single("reference_share", checks.share("reference_share", reference_share))
    checks.positive("reference_share", share)
    window = checks.whole("window", window)
    level = checks.confidence_level(level)
    checks.one_of("interval", interval, "t", "normal")
    if truncate not in (True, False):
        raise ValueError(f"truncate = {truncate!r} is not a switch: pass True to drop two days.")
    table, people = check_with_population(counts, population)

    positives, days = table["positives"].to_numpy(), table["days"].to_numpy()
    # Measured against the reference, a day's weight makes the fitted level the adjusted count.
    relative_tests = table["tests"].to_numpy() / days / (share * people)
    weights = np.where(relative_tests > 0, days * relative_tests**b, 0.0)
    last_days = periods.day_numbers(table.index) + days - 1
    wanted = last_days <= last_days.max() - (INCOMPLETE_DAYS if truncate else 0)

    if days.max() == 1:
        windows = _Windows(table.index, window)
        daily = _fit_windows(windows, positives, weights, level, interval)
        index, wanted = table.index, wanted & windows.complete
    else:
        if window != 7:
            raise ValueError(
                f"window = {window} needs daily counts, but these periods are up to {days.max()} "
                "days long, and each is its own window. Leave window out."
            )
        if days.min() == 1:
            warn(
                f"Some periods are days, but not those of {name_rows(table.index[days > 1])}. Each "
                "row is therefore its own window, with no interval. For rolling weeks, pass the "
                "daily rows alone, or counts.assign(days=1) if every row is really one day."
            )
        daily = {"raw": positives / days, "adjusted": _divide(positives, weights)}
        index = _by_last_day(table, days)
    if not wanted.any():
        raise ValueError(
            f"No window is complete: one needs {window + INCOMPLETE_DAYS * truncate} days of "
            "counts. Pass more days, or a shorter window."
        )

    dispersion = daily.pop("dispersion", None)
    columns = {name: values * PER_WEEK_PER_100_000 / people for name, values in daily.items()}
    columns["positivity"] = daily["adjusted"] / (share * people)
    if dispersion is not None:
        columns["dispersion"] = dispersion
    result = pd.DataFrame({name: v[wanted] for name, v in columns.items()}, index=index[wanted])
    if b > 0:
        warn_if_far(table["positives"], relative_tests)
    _explain(result)
    return result


class _Windows:
    """For each row, the rows of the same place in the ``length`` days that end on it."""

    def __init__(self, index: pd.Index, length: int) -> None:
        first, day = periods.first_rows(index), periods.day_numbers(index)
        place = np.cumsum(first) - 1
        self.complete = day - day[first][place] >= length - 1
        # Laying the places end to end, a window apart, keeps each window inside its own place.
        self._time = day + place * (np.ptp(day) + length)
        self._length = length

    def members(self, values: Array) -> Iterator[Array]:
        """Each window's last value, then the one before, and so on; zero where there is none."""
        for back in range(min(self._length, len(values))):
            end = len(values) - back
            inside = self._time[back:] - self._time[:end] < self._length
            earlier = np.zeros(len(values))
            np.copyto(earlier[back:], values[:end], where=inside)
            yield earlier

    def sum(self, values: Array | NDArray[np.bool_]) -> Array:
        """Each window's total."""
        return sum(self.members(values.astype(float)), np.zeros(len(values)))


def _fit_windows(
    windows: _Windows, positives: Array, weights: Array, level: float, interval: str
) -> dict[str, Array]:
    """Positives a day in each window, raw and adjusted, with limits and the dispersion."""
    known = np.isfinite(positives)
    positives = np.where(known, positives, 0.0)
    total, total_weight = windows.sum(positives), windows.sum(weights)
    adjusted = _divide(total, total_weight)
    freedom = np.maximum(windows.sum(weights > 0) - 1, 0)

    # The sum of (C - mu)^2 / mu, multiplied out so that it needs only sums over the window.
    squares = windows.sum(np.nan_to_num(_divide(positives**2, weights)))
    pearson = _divide(squares, adjusted) - total
    pearson[pearson < 1e-12 * total] = 0.0
    dispersion = _divide(pearson, freedom)

    tail = (1 + level) / 2
    if interval == "t":
        quantiles = special.stdtrit(np.arange(freedom.max() + 1), tail)[freedom.astype(int)]
    else:
        quantiles = special.ndtri(tail)
    spread = np.exp(quantiles * np.sqrt(_divide(dispersion, total)))
    return {
        "raw": _divide(total, windows.sum(known)),
        "adjusted": adjusted,
        "lower": np.where(total > 0, adjusted / spread, adjusted),
        "upper": np.where(total > 0, adjusted * spread, _divide(-np.log(1 - tail), total_weight)),
        "dispersion": dispersion,
    }


def _divide(top: Array | float, bottom: Array) -> Array:
    """The ratio, missing where the divisor is zero."""
    return top / np.where(bottom > 0, bottom, np.nan)


def _by_last_day(table: pd.DataFrame, days: NDArray[np.int64]) -> pd.Index:
    dates = (periods.dates_of(table.index) + pd.to_timedelta(days - 1, unit="D")).rename("date")
    if has_places(table):
        return pd.MultiIndex.from_arrays([table.index.get_level_values("place"), dates])
    return dates


def _explain(result: pd.DataFrame) -> None:
    """Say why any value is missing or not to be trusted."""
    doubts = {
        "have no usable tests, so their adjusted incidence is missing": result["adjusted"].isna(),
        "have an adjusted positivity above 100%: their testing is too far above the reference "
        "for the power law to hold": result["positivity"] > 1,
    }
    if "dispersion" in result:
        doubts |= {
            "have no positives, so their dispersion is missing and their upper limit is the exact "
            "Poisson one": result["adjusted"] == 0,
            "have only one day with tests, so their dispersion and interval are missing": (
                (result["adjusted"] > 0) & result["dispersion"].isna()
            ),
            "have a dispersion of 0, so their interval has no width and should not be trusted": (
                result["dispersion"] == 0
            ),
        }
    for doubt, rows in doubts.items():
        if rows.any():
            warn(f"The windows ending {name_rows(result.index[rows.to_numpy()])} {doubt}.")
