"""The reproduction number day by day, by the method of Cori and colleagues."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from testcorr._core import checks
from testcorr.growth import _daily, _gamma
from testcorr.growth._calendar import Calendar, weighted_past
from testcorr.growth._windows import PRIOR_RATE, PRIOR_SHAPE, judge


def reproduction_number(
    counts: pd.DataFrame | pd.Series,
    serial_interval: ArrayLike,
    *,
    exponent: float = 0.55,
    window: int = 7,
    level: float = 0.95,
) -> pd.DataFrame:
    r"""The cases in a window, over those that would have come if each case caused one more.

    .. math::
        \mathcal{R} = \frac{1 + \sum C_t}{0.2 + \sum \mu_t}, \qquad
        \mu_t = T_t^b \sum_k w_k \, \frac{C_{t-k}}{T_{t-k}^b}

    Each earlier day's cases :math:`C` are moved from its tests :math:`T` to today's. The 1 and the
    0.2 are EpiEstim's prior, and the interval is that of its gamma posterior.

    **On real counts that interval is far too narrow**, since it knows only Poisson noise. In
    England it held the survey's own :math:`\mathcal{R}` in under one week in ten. For a verdict,
    use :func:`change`.

    Parameters
    ----------
    counts
        A daily counts table, for one place or many. With a Series of cases alone, by date or by
        place and date, testing is taken to be steady, and the result is EpiEstim's.
    serial_interval
        :math:`w_k`, the chance of :math:`k` = 0, 1, 2, ... days. The first must be 0.
    exponent
        SSI's exponent :math:`b`.
    window
        The days over which :math:`\mathcal{R}` is taken to be constant. Whole weeks cancel the
        days of the week.
    level
        The interval's share of the posterior.

    Returns
    -------
    DataFrame
        ``estimate``, ``lower`` and ``upper``, by each window's last day. The first window starts on
        a place's second day.

    Notes
    -----
    A day without counts or tests leaves both sums, and its part in later days' :math:`\mu` is
    interpolated. A result is missing if such days make up half of a window or of its history, or
    if hardly any cases came before it. Every case is taken to have been caused by an earlier one
    in the same place, so imported cases raise the estimate. It describes infections that took
    place as long ago as their reports took to come.

    Examples
    --------
    The school outbreak in EpiEstim's documentation, on its eighth day:

    >>> from testcorr.growth import serial_interval
    >>> cases = pd.Series([1, 1, 0, 2, 5, 3, 3, 3], pd.date_range("2009-04-27", periods=8))
    >>> reproduction_number(cases, serial_interval(2.6, 1.5)).round(2)
    ... # doctest: +NORMALIZE_WHITESPACE
                estimate  lower  upper
    date
    2009-05-04      1.74   1.03   2.62
    """
    table, w = _daily.with_exposure(counts, exponent), _daily.later_days(serial_interval)
    days = np.ones(checks.whole("window", window))
    tail = (1 - checks.confidence_level(level)) / 2
    calendar = Calendar(table, margin=len(w) + len(days))
    cases, exposure = (
        calendar.by_day(table[name].to_numpy()) for name in ("positives", "exposure")
    )

    expected = exposure * weighted_past(_daily.filled(cases / exposure, calendar), w)
    shape = PRIOR_SHAPE + weighted_past(cases, days)[calendar.ends]
    rate = PRIOR_RATE + weighted_past(expected, days)[calendar.ends]
    values = {
        "estimate": shape / rate,
        "lower": _gamma.quantile(shape, tail) / rate,
        "upper": _gamma.quantile(shape, 1 - tail) / rate,
    }

    whole, sound = judge(table.index, calendar, cases, expected, w, days)
    columns = {name: np.where(sound, column, np.nan)[whole] for name, column in values.items()}
    return pd.DataFrame(columns, table.index[whole], copy=False)
