"""From the share who test positive on a day to the number who are newly infected."""

import numpy as np
import pandas as pd

from testcorr._core import checks
from testcorr._core.doubts import AssumptionWarning, DataError, Remedy, warn
from testcorr._core.periods import day_numbers, name_rows, steps_between
from testcorr.anchoring._inputs import above_zero

#: A whole wave can rise and fall between two estimates that are further apart than this.
LONGEST_GAP = 28

_AS_PERCENT = Remedy("read them as percentages", {"percent": True})


def daily_infections(
    prevalence: pd.Series,
    population: float,
    *,
    duration: float | pd.Series,
    lag: int = 0,
    percent: bool = False,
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
    percent
        Whether 1 in ``prevalence`` means 1%. Percentages that are taken for shares bring a warning
        if they imply an epidemic beyond any on record. Those that stay under about 0.1 may not.

    Examples
    --------
    >>> rounds = pd.Series([0.01, 0.04], index=["2022-01-01", "2022-01-03"])
    >>> daily_infections(rounds, 1_000_000, duration=10).round().tolist()
    [1000.0, 2000.0, 4000.0]
    """
    rounds = _rounds(prevalence, percent)
    people = checks.single("population", checks.positive("population", population))
    lag = checks.whole("lag", lag, at_least=0)

    share = np.exp(np.log(rounds).asfreq("D").interpolate()).shift(-lag, freq="D")
    infected = share / _days_positive(duration, share.index)
    _warn_if_incredible(share, infected, percent)
    return (people * infected).rename("infections")


def _rounds(prevalence: pd.Series, percent: bool) -> pd.Series:
    rounds = above_zero("prevalence", prevalence)
    if rounds.max() > (100 if percent else 1):
        seen = f"A prevalence of {rounds.max():,.10g} is more than everybody."
        if rounds.max() <= 100:
            raise DataError(f"{seen} The values are read as shares, from 0 to 1.", _AS_PERCENT)
        raise DataError(f"{seen} If it is a number of people, divide it by the population.")
    if (late := steps_between(rounds.index) > LONGEST_GAP).any():
        warn(
            AssumptionWarning(
                f"The survey has no estimate for more than {LONGEST_GAP} days before "
                f"{name_rows(rounds.index[late])}. Interpolating misses any wave in between."
            )
        )
    return rounds / 100 if percent else rounds


def _warn_if_incredible(share: pd.Series, infected: pd.Series, percent: bool) -> None:
    """Britain's worst was 9% positive and 1% infected in a day, and 0.9 each in 5 months."""
    in_five_months = infected.rolling(150, min_periods=1).sum().max()
    if in_five_months > 1:
        implied = f"{in_five_months:.1f} infections for every person within five months"
    elif share.max() > 0.1 and infected.max() > 0.01:
        implied = f"{infected.max():.1%} of people newly infected in one day"
    else:
        return
    seen = (
        f"A prevalence of up to {share.max():.0%} means {implied}, which is hard to believe. "
        "Check the days for which people test positive"
    )
    if percent:
        warn(AssumptionWarning(f"{seen}."))
    else:
        warn(AssumptionWarning(f"{seen}, and that the values are shares.", _AS_PERCENT))


def _days_positive(duration: float | pd.Series, days: pd.Index) -> checks.Values:
    if isinstance(duration, pd.Series):
        known = above_zero("duration", duration)
        return np.interp(day_numbers(days), day_numbers(known.index), known)
    return checks.single("duration", checks.positive("duration", duration))
