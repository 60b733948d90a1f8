"""Scale test-adjusted cases so that they agree with one survey."""

from typing import Any

import pandas as pd

from testcorr._core import checks
from testcorr.anchoring import _inputs
from testcorr.anchoring.band import band_factor
from testcorr.ssi.power_law import check_exponent


def carry(
    counts: pd.DataFrame, *, infections: float, start: Any, end: Any, exponent: float = 0.55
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
        to ``end``. Dates are written like ``"2022-01-31"``.
    exponent
        SSI's exponent :math:`b`. With 0, the fraction identified stays as the survey found it.

    Returns
    -------
    DataFrame
        ``infections``, ``infections_lower``, ``infections_upper`` and ``fraction_identified`` on
        the table's index. More cases than infections bring a warning, and so does a faster change
        in testing than the band was tried on.

    Notes
    -----
    The band is the estimate times and over :data:`BAND`, by the distance from the anchor in either
    direction. Beyond 52 weeks there is none. It says how far nine in ten overlapping trials strayed
    in England and Scotland from 2020 to 2023, going forward from anchors of four weeks with an
    exponent of 0.55. At 52 weeks nearly all were too low. It is no promise for another place or
    exponent, and it leaves out the chance variation of small counts and any bias in the survey.

    Examples
    --------
    Two thirds of the cases from four ninths of the tests are as many infections, if :math:`b` is ½:

    >>> weeks = pd.date_range("2022-01-03", periods=2, freq="7D")
    >>> counts = pd.DataFrame({"positives": [300, 200], "tests": [9000, 4000]}, index=weeks)
    >>> result = carry(counts, infections=1000, start="2022-01-03", end="2022-01-09", exponent=0.5)
    >>> result.iloc[1].round(1).tolist()
    [1000.0, 632.9, 1580.0, 0.2]
    """
    b = checks.single("exponent", check_exponent(exponent))
    found = _inputs.surveyed_infections(infections)
    table = _inputs.one_place(counts)
    anchor = _inputs.anchor_rows(table, start, end)

    testing = (table["tests"] / table["days"]) ** b
    signal = table["positives"] / testing
    scale = found / signal[anchor].sum()
    estimate = scale * signal
    identified = (testing / scale).where(estimate.notna())

    _inputs.warn_if_above_one(identified, table["positives"][anchor].sum(), found)
    factor = band_factor(table, anchor)
    return pd.DataFrame(
        {
            "infections": estimate,
            "infections_lower": estimate / factor,
            "infections_upper": estimate * factor,
            "fraction_identified": identified,
        }
    )
