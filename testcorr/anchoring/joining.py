"""Scale test-adjusted cases so that they agree with several surveys."""

import numpy as np
import pandas as pd

from testcorr._core.results import Estimate
from testcorr.anchoring import _inputs
from testcorr.anchoring._estimates import variance_of_total, warn_of_scale, with_band
from testcorr.anchoring._levels import Levels, levels
from testcorr.anchoring.band import stray_factor


def from_surveys(
    counts: pd.DataFrame, surveys: pd.DataFrame, *, exponent: float = 0.55, level: float = 0.9
) -> pd.DataFrame:
    r"""Estimate every period's infections from any number of surveys.

    .. math:: \text{infections} = a \, C \, T^{-b}, \qquad \ln a = (1 - u) \ln a_1 + u \ln a_2

    Each survey gives a scale, which makes its own days add up to what it found. A period that lies
    the share :math:`u` of the way from one survey's middle to the next one's mixes their scales.
    Before the first survey and after the last, that survey's scale holds.

    Parameters
    ----------
    counts
        A counts table for one place. A period counts towards a survey by the share of its days
        that the survey covers.
    surveys
        A row for each survey: the new ``infections`` that it found from the day ``start`` to the
        day ``end``, and, if known, the ``positives`` in its own sample. See the notes.
    exponent
        SSI's exponent :math:`b`.
    level
        The share of results that the band is meant to hold.

    Returns
    -------
    DataFrame
        ``infections``, ``infections_lower``, ``infections_upper`` and ``fraction_identified`` on
        the table's index. There is no band more than 52 weeks from a survey. For the sum of the
        periods and its band, use :func:`total`.

    Notes
    -----
    **A swab survey** gives a prevalence, which :func:`daily_infections` turns into infections.

    **An antibody survey** counts everyone infected so far, so its dates are not those on which
    blood was drawn. ``infections`` is the share with antibodies times the population. ``start`` is
    the epidemic's first day, or blank for the counts'. ``end`` is about 14 days before the middle
    of the sampling, as antibodies take that long to appear. It misses reinfections and antibodies
    that have faded, and the counts cannot show this.

    **Overlaps.** A survey that contains another, as a second round of antibodies contains the
    first, scales only the remaining days, with the remaining infections. Surveys of the very same
    days are averaged. Where two overlap in part, the shared days go to the shorter or earlier.

    **The band** has the four parts of :func:`band_parts`. In the weekly British trials that it was
    fitted to, it held 98%, going forward or between surveys, with all cases set over PCR tests,
    but 81% and 87% with PCR cases alone, and nearly every failure was too low. Where cases are few,
    the noise is raised to their chance variation. The band leaves out any bias in a survey, and the
    days of the week. If a sample was clustered, divide its ``positives`` by the design effect;
    without them, the sample is taken to be large. The lower end is not raised to the cases.

    Examples
    --------
    The surveys find 2 and then 8 infections for each case, so the week between them gets 4:

    >>> weeks = pd.date_range("2022-01-03", periods=3, freq="7D")
    >>> counts = pd.DataFrame({"positives": 100, "tests": 5000}, index=weeks)
    >>> surveys = pd.DataFrame(
    ...     [("2022-01-03", "2022-01-09", 200), ("2022-01-17", "2022-01-23", 800)],
    ...     columns=["start", "end", "infections"],
    ... )
    >>> from_surveys(counts, surveys)["infections"].round().tolist()
    [200.0, 400.0, 800.0]
    """
    return with_band(*_anchor(counts, surveys, exponent), level)


def _anchor(
    counts: pd.DataFrame, surveys: pd.DataFrame, exponent: float
) -> tuple[pd.DataFrame, pd.Series, Levels]:
    """The checked table, each period's fraction identified, and the levels behind it."""
    table, b = _inputs.one_place(counts), _inputs.one_exponent(exponent)
    testing = (table["tests"] / table["days"]) ** b
    anchored = levels(table, table["positives"] / testing, _inputs.surveys(surveys, table))
    return table, testing / anchored.scale, anchored


def total(
    counts: pd.DataFrame, surveys: pd.DataFrame, *, exponent: float = 0.55, level: float = 0.9
) -> Estimate:
    """The infections of :func:`from_surveys` in all the table's periods, with a band of their own.

    Adding up the periods' bands would be too cautious, since a survey fixes the sum of its days
    however they are shared out. So surveyed days bring only the noise and the sample's error. Each
    part of the band is taken to err the same way in all the other periods. If any of those is over
    52 weeks from a survey, there is no band.

    Examples
    --------
    >>> weeks = pd.date_range("2022-01-03", periods=8, freq="7D")
    >>> counts = pd.DataFrame({"positives": 100, "tests": 5000}, index=weeks)
    >>> surveys = pd.DataFrame({"start": [None], "end": ["2022-01-30"], "infections": [2000]})
    >>> total(counts, surveys)
    Estimate(4e+03, from 2.88e+03 to 5.55e+03)
    """
    table, identified, anchored = _anchor(counts, surveys, exponent)
    warn_of_scale(table, identified, anchored)
    infections = np.nan_to_num(table["positives"] / identified)
    factor = stray_factor(
        variance_of_total(infections, table["positives"].to_numpy(), anchored), level
    )
    estimate = float(infections.sum())
    return Estimate(estimate, float(estimate / factor), float(estimate * factor))
