"""The delay from case to death, laid over the periods of a series."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from testcorr._core import checks, periods
from testcorr._core.checks import Array
from testcorr._core.doubts import AssumptionWarning, Remedy, warn
from testcorr._core.rhythm import Timeline
from testcorr.deaths._inputs import name_period

Unit: TypeAlias = Literal["days", "periods"] | None

UNITS = (
    Remedy("read the delay in days", {"delay_in": "days"}),
    Remedy("keep it in periods", {"delay_in": "periods"}),
)


@dataclass(frozen=True)
class Delay:
    """The chance of each number of steps, and how many steps make each period of a series.

    A step is a period, or a day if the delay is in days.
    """

    chances: Array
    steps: NDArray[np.intp]  # In a browser NumPy repeats by nothing wider than 32 bits.

    @property
    def mean(self) -> float:
        """In steps."""
        return float(np.arange(len(self.chances)) @ self.chances / (self.chances.sum() or 1))

    def by_step(self, cases: pd.Series) -> Array:
        """Each period's cases shared among its steps, rising or falling as its neighbours do."""
        counts = cases.to_numpy()
        if len(counts) < 2 or self.steps.max() == 1:
            return np.repeat(counts / self.steps, self.steps)
        middles = np.cumsum(self.steps) - self.steps / 2
        growth = np.gradient(np.log((counts + 0.5) / self.steps), middles)
        period = np.repeat(np.arange(len(counts)), self.steps)
        weights = np.exp(growth[period] * (np.arange(len(period)) - middles[period]))
        return weights * (counts / self.by_period(weights))[period]

    def by_period(self, values: Array) -> Array:
        """Sum steps to periods, leaving out those that come after the last."""
        return np.add.reduceat(values[: self.steps.sum()], np.cumsum(self.steps) - self.steps)


def checked(given: ArrayLike, unit: Unit, index: pd.Index) -> Delay:
    """The delay for a series with this index."""
    chances, days = _chances(given), days_of(index)
    if unit is not None:
        checks.one_of("delay_in", unit, "days", "periods")
    if unit == "days" and not isinstance(index, pd.DatetimeIndex):
        raise ValueError(
            "delay_in='days' needs the length of a period, but these are only numbered: index "
            "the series by each period's first day."
        )
    delay = Delay(chances, days if unit == "days" else np.ones_like(days))
    if (total := chances.sum()) < 0.95 and len(chances) < delay.steps.sum():
        warn(
            AssumptionWarning(
                f"The delay adds up to only {total:.3g}, so some outcomes never become known and "
                "the fatality ratio comes out too high.",
                advice="Extend it to longer delays, or divide by its sum.",
            )
        )
    if unit is None and too_long_for_periods(delay, days):
        name = periods.name_of(pd.Series(days))
        seen = f"Each row is a {name}, so the mean delay is {delay.mean:.1f} {name}s, and not days."
        warn(AssumptionWarning(seen, *UNITS))
    return delay


def too_long_for_periods(delay: Delay, days: NDArray[np.int64]) -> bool:
    """Whether the mean is over four weeks or two longer periods, and so likelier to be in days."""
    return bool(days[0] > 1 and delay.mean > (4 if days[0] < 28 else 2))


def days_of(index: pd.Index) -> NDArray[np.intp]:
    """The days in each period, or 1 if they are only numbered. Refuses uneven steps."""
    time = Timeline(index)
    if len(before_gap := index[:-1][time.uneven[1:]]):
        raise ValueError(
            f"cases has a gap after {name_period(before_gap)}, but a delay needs evenly spaced "
            "periods. Add those that are missing, with 0 if they had no cases."
        )
    if not isinstance(index, pd.DatetimeIndex):
        return np.ones(len(index), dtype=np.intp)
    return np.append(time.steps[1:], time.period).astype(np.intp)


def _chances(given: ArrayLike) -> Array:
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
    return chances
