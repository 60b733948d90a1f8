"""From the share who test positive on a day to the number who are newly infected."""

import numpy as np
import pandas as pd

from testcorr._core import checks
from testcorr._core.doubts import warn
from testcorr._core.periods import day_numbers, name_rows, steps_between
from testcorr.anchoring._inputs import above_zero

#: A whole wave can rise and fall between two estimates that are further apart than this.
LONGEST_GAP = 28


def daily_infections(
    prevalence: pd.Series, population: float, *, duration: float | pd.Series, lag: int = 0
) -> pd.Series:
    r"""New infections on each day, from a survey that swabs a random sample.

    .. math:: \text{infections}(d) = N \, P(d + \text{lag}) / D(d)

    This is exact while infections are steady. It flattens a peak that is not much longer than
    :math:`D`, and weekly rounds can miss a tenth of a wave that is over within a month.

    Parameters
    ----------
    prevalence
        :math:`P`, the share who would test positive, dated at the middle of each round. Its
        logarithm is interpolated between the rounds.
    population
        :math:`N`, the people from whom the sample was drawn.
    duration
        :math:`D`, the mean days for which an infected person tests positive. A Series by date is
        joined by straight lines, and is level before its first date and after its last.
    lag
        The days by which prevalence trails the infections.

    Examples
    --------
    >>> rounds = pd.Series([0.01, 0.04], index=["2022-01-01", "2022-01-03"])
    >>> daily_infections(rounds, 1_000_000, duration=10).round().tolist()
    [1000.0, 2000.0, 4000.0]
    """
    rounds = _rounds(prevalence)
    people = checks.single("population", checks.positive("population", population))
    lag = checks.whole("lag", lag, at_least=0)

    share = np.exp(np.log(rounds).asfreq("D").interpolate()).shift(-lag, freq="D")
    return (people * share / _days_positive(duration, share.index)).rename("infections")


def _rounds(prevalence: pd.Series) -> pd.Series:
    rounds = above_zero("prevalence", prevalence)
    checks.share("prevalence", rounds)
    if (late := steps_between(rounds.index) > LONGEST_GAP).any():
        warn(
            f"The survey has no estimate for more than {LONGEST_GAP} days before "
            f"{name_rows(rounds.index[late])}. Interpolating misses any wave in between."
        )
    return rounds


def _days_positive(duration: float | pd.Series, days: pd.Index) -> checks.Values:
    if isinstance(duration, pd.Series):
        known = above_zero("duration", duration)
        return np.interp(day_numbers(days), day_numbers(known.index), known)
    return checks.single("duration", checks.positive("duration", duration))
