"""Cut a counts table into rolling windows, and turn their fits into a table of incidence."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from testcorr._core import checks, periods
from testcorr._core.checks import Array
from testcorr._core.doubts import (
    ContradictionWarning,
    DataError,
    Gravity,
    MissingResultWarning,
    PrecisionWarning,
    Remedy,
    warn,
)
from testcorr._core.periods import name_rows
from testcorr.counts import Population, check_with_population, has_places
from testcorr.ssi._inputs import check_exponent, warn_if_far

PER_WEEK_PER_100_000 = 7 * 100_000
INCOMPLETE_DAYS = 2


def check_options(
    exponent: float, reference_share: float, level: float, interval: str
) -> tuple[float, float, float]:
    """The first three as single numbers."""
    b = checks.single("exponent", check_exponent(exponent))
    share = checks.single("reference_share", checks.share("reference_share", reference_share))
    checks.positive("reference_share", share)
    checks.one_of("interval", interval, "t", "normal")
    return b, share, checks.confidence_level(level)


def divide(top: Array | float, bottom: Array) -> Array:
    """The ratio, missing where the divisor is zero."""
    return top / np.where(bottom > 0, bottom, np.nan)


class Windows:
    """For each daily row, its place's rows in the ``length`` days that end on it.

    A longer period is a window of its own.
    """

    def __init__(
        self,
        counts: pd.DataFrame,
        population: Population,
        reference_share: float,
        length: int,
        truncate: bool,
    ) -> None:
        length = checks.whole("window", length)
        if truncate not in (True, False):
            raise ValueError(
                f"truncate = {truncate!r} is not a switch: pass True to drop two days."
            )
        table, self._people = check_with_population(counts, population)
        self._table, self._reference = table, reference_share * self._people
        self.positives, self.days = table["positives"].to_numpy(), table["days"].to_numpy()
        self._tests = table["tests"].to_numpy() / self.days / self._reference
        self._daily = self.days.max() == 1
        if not self._daily:
            _check_longer_periods(table, length)
        self._length = length if self._daily else 1

        first, day = periods.first_rows(table.index), periods.day_numbers(table.index)
        place, last_days = np.cumsum(first) - 1, day + self.days - 1
        self._wanted = last_days <= last_days.max() - INCOMPLETE_DAYS * truncate
        self._wanted &= day - day[first][place] >= self._length - 1
        if not self._wanted.any():
            raise ValueError(
                f"No window is complete: one needs {length + INCOMPLETE_DAYS * truncate} days of "
                "counts. Pass more days, or a shorter window."
            )
        # Laying the places end to end, a window apart, keeps each window inside its own place.
        self._time = day + place * (np.ptp(day) + self._length)

    def tests_to_the_power(self, b: float) -> Array:
        """Each row's tests a day, over the reference, to the power b. With no tests it is 0."""
        if b > 0:
            warn_if_far(self._table["positives"], self._tests)
        return np.where(self._tests > 0, self._tests**b, 0.0)

    def sum(self, values: Array | NDArray[np.bool_]) -> Array:
        """Each window's total of the values that are known."""
        known = np.where(np.isnan(values), 0.0, values)
        total = known.copy()
        for back in range(1, min(self._length, len(known))):
            inside = self._time[back:] - self._time[:-back] < self._length
            np.add(total[back:], known[:-back], out=total[back:], where=inside)
        return total

    def as_incidence(self, fits: dict[str, Array]) -> pd.DataFrame:
        """The complete windows by their last days, with counts a day as weekly incidence."""
        counted = ("raw", "adjusted", "lower", "upper") if self._daily else ("raw", "adjusted")
        columns = {name: fits[name] * PER_WEEK_PER_100_000 / self._people for name in counted}
        columns["positivity"] = fits["adjusted"] / self._reference
        if self._daily:
            columns["dispersion"] = fits["dispersion"]
        index = self._table.index if self._daily else _by_last_day(self._table, self.days)
        wanted = self._wanted
        result = pd.DataFrame({name: v[wanted] for name, v in columns.items()}, index[wanted])
        _explain(result)
        return result


def _check_longer_periods(table: pd.DataFrame, window: int) -> None:
    days = table["days"].to_numpy()
    if window != 7:
        raise DataError(
            f"A window of {window} days needs daily counts, but these periods are up to "
            f"{days.max()} days long.",
            Remedy("let each period be its own window", {"window": 7}),
        )
    if days.min() == 1:
        warn(
            MissingResultWarning(
                f"Some periods are days, but not those of {name_rows(table.index[days > 1])}. Each "
                "row is therefore its own window, with no interval.",
                advice="For rolling weeks, pass the daily rows alone, or counts.assign(days=1) if "
                "every row is really one day.",
            )
        )


def _by_last_day(table: pd.DataFrame, days: NDArray[np.int64]) -> pd.Index:
    dates = (periods.dates_of(table.index) + pd.to_timedelta(days - 1, unit="D")).rename("date")
    if has_places(table):
        return pd.MultiIndex.from_arrays([table.index.get_level_values("place"), dates])
    return dates


def _explain(result: pd.DataFrame) -> None:
    """Say why any value is missing or not to be trusted."""
    adjusted, dispersion = result["adjusted"], result.get("dispersion")
    missing = MissingResultWarning, Gravity.MISSING
    doubts = [
        (*missing, adjusted.isna(), "no usable tests, so their adjusted incidence is missing"),
        (
            ContradictionWarning,
            Gravity.SOME_ROWS,
            result["positivity"] > 1,
            "an adjusted positivity above 100%: their testing is too far above the reference for "
            "the power law to hold",
        ),
    ]
    if dispersion is not None:
        empty = "no positives, so their dispersion is missing and their upper limit is the exact"
        lone = "only one day with tests, so their dispersion and interval are missing"
        even = "a dispersion of 0, so their interval has no width and should not be trusted"
        doubts += [
            (*missing, adjusted == 0, f"{empty} Poisson one"),
            (*missing, (adjusted > 0) & dispersion.isna(), lone),
            (PrecisionWarning, Gravity.SOME_ROWS, dispersion == 0, even),
        ]
    for kind, gravity, rows, fault in doubts:
        if rows.any():
            ending = name_rows(result.index[rows.to_numpy()])
            warn(kind(f"The windows ending {ending} have {fault}.", gravity=gravity))
