"""Scale test-adjusted cases so that they agree with one survey."""

from typing import Any

import pandas as pd

from testcorr.anchoring import _inputs
from testcorr.anchoring._estimates import with_band
from testcorr.anchoring._levels import levels


def carry(
    counts: pd.DataFrame,
    *,
    infections: float,
    start: Any,
    end: Any,
    exponent: float = 0.55,
    positives: float | None = None,
    level: float = 0.9,
) -> pd.DataFrame:
    r"""Estimate every period's infections from a survey of some of them.

    .. math:: \text{infections} = a \, C \, T^{-b}

    Here :math:`C` is a period's positives and :math:`T` its tests a day. The scale :math:`a` makes
    the surveyed periods, the *anchor*, add up to what the survey found.

    Parameters
    ----------
    counts
        A counts table for one place, with periods of any length.
    infections, start, end
        A survey found this many new infections in the periods whose first days lie from ``start``
        to ``end``. Dates are written like ``"2022-01-31"``. A survey that starts or ends in
        mid-period brings a warning: :func:`from_surveys` takes its real dates.
    exponent
        SSI's exponent :math:`b`. With 0, the fraction identified stays as the survey found it.
    positives
        The positives in the survey's own sample, if known. Few of them widen the band.
    level
        The share of results that the band is meant to hold.

    Returns
    -------
    DataFrame
        ``infections``, ``infections_lower``, ``infections_upper`` and ``fraction_identified`` on
        the table's index. The band is that of :func:`from_surveys`, which gives its record.

    Examples
    --------
    Two thirds of the cases from four ninths of the tests are as many infections, if :math:`b` is ½:

    >>> weeks = pd.date_range("2022-01-03", periods=2, freq="7D")
    >>> counts = pd.DataFrame({"positives": [300, 200], "tests": [9000, 4000]}, index=weeks)
    >>> result = carry(counts, infections=1000, start="2022-01-03", end="2022-01-09", exponent=0.5)
    >>> result.iloc[1].round(1).tolist()
    [1000.0, 404.3, 2473.1, 0.2]
    """
    table, b = _inputs.one_place(counts), _inputs.one_exponent(exponent)
    survey = _inputs.on_whole_periods(table, _inputs.survey(start, end, infections, positives))

    testing = (table["tests"] / table["days"]) ** b
    anchored = levels(table, table["positives"] / testing, [survey])
    return with_band(table, testing / anchored.scale, anchored, level)
