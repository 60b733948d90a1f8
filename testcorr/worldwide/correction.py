"""Divide each period's cases by the curve, and say how far the answer may be out."""

import pandas as pd
from scipy.special import ndtri

from testcorr._core import checks
from testcorr._core.results import Estimate
from testcorr.counts import Population, has_places
from testcorr.parameters import Parameters
from testcorr.waves.correction import check_disease, observed_testing
from testcorr.worldwide._doubts import warn_of_doubts
from testcorr.worldwide.curve import fraction_identified

#: The missed infections, times and over this, held about nine survey results in ten.
BAND = 10

_PARTS = {"infections": "estimate", "infections_lower": "lower", "infections_upper": "upper"}


def correct(
    counts: pd.DataFrame,
    population: Population,
    params: Parameters = Parameters(),
    *,
    level: float = 0.9,
) -> pd.DataFrame:
    r"""Estimate each period's COVID-19 infections as its cases over :math:`K(\tau)`.

    **The band is very wide.** It runs from the cases plus a tenth of the missed infections to the
    cases plus ten times them, so where testing is scarce its top is nearly a hundred times its
    bottom. That held about nine in ten of the survey results to which the curve was fitted, with
    each country weighing the same. Most of those are totals over months, and a single period may
    be further out. Large epidemics were underestimated, and small ones overestimated.

    Parameters
    ----------
    counts
        A counts table of *all* of a place's COVID-19 tests, for one place or many, with periods
        of any length. The counts cannot show that they are only a sample, or of another disease.
    population
        A number, or a Series by place.
    params
        The disease. At the defaults it matters only above about 4 tests a day for 1,000 people.
    level
        The share of results that the band is meant to hold. The factor of ten belongs to 0.9, and
        other levels scale it as if the errors were log-normal.

    Returns
    -------
    DataFrame
        ``tau``, ``fraction_identified``, ``infections``, ``infections_lower`` and
        ``infections_upper`` on the table's index; :func:`total` adds them up. Rows that cannot be
        used are missing, with a warning. One also comes where the curve's floor supplies over a
        quarter of a place's total, where over a tenth of its days have no tests, where it has no
        cases, and where the total or the top of its band exceeds the population.

    Examples
    --------
    >>> week = pd.DataFrame({"positives": 100, "tests": 700, "days": 7}, index=["2021-01-04"])
    >>> correct(week, 1_000_000).filter(like="infections").round().to_numpy().tolist()
    [[4100.0, 500.0, 40100.0]]
    """
    table, people = observed_testing(counts, population)
    cases, tau = table["positives"], table["tau"].dropna()
    fractions = fraction_identified(tau, check_disease(params))
    identified = pd.Series(fractions, tau.index, dtype=float).reindex(table.index)

    infections = cases / identified
    missed, factor = infections - cases, _band_factor(level)
    result = pd.DataFrame(
        {
            "tau": table["tau"],
            "fraction_identified": identified,
            "infections": infections,
            "infections_lower": cases + missed / factor,
            "infections_upper": cases + missed * factor,
        }
    )
    warn_of_doubts(result, table["days"], people)
    return result


def total(corrected: pd.DataFrame) -> Estimate | pd.DataFrame:
    """Add up the result of :func:`correct`, or some of its rows, with the band.

    The curve's error is much the same in all of a place's periods and does not average out, so the
    ends of the band are simply added. Missing rows are left out.

    Returns
    -------
    Estimate or DataFrame
        ``estimate``, ``lower`` and ``upper``: as columns by place, if the table has places.

    Examples
    --------
    >>> weeks = pd.DataFrame({"positives": 100, "tests": 700}, index=["2021-01-04", "2021-01-11"])
    >>> found = total(correct(weeks, 1_000_000))
    >>> print(f"{found.estimate:,.0f} ({found.lower:,.0f} to {found.upper:,.0f})")
    8,200 (1,000 to 80,200)
    """
    if not isinstance(corrected, pd.DataFrame) or not set(_PARTS) <= set(corrected):
        raise ValueError(
            f"total needs the columns {', '.join(_PARTS)}: pass the result of worldwide.correct."
        )
    parts = corrected[list(_PARTS)].rename(columns=_PARTS)
    if has_places(parts):
        return parts.groupby(level="place").sum(min_count=1)
    return Estimate(*parts.sum(min_count=1).tolist())


def _band_factor(level: float) -> float:
    return float(BAND ** (ndtri((1 + checks.confidence_level(level)) / 2) / ndtri(0.95)))
