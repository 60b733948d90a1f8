"""Work back from deaths to infections, allowing for the delay to death and for age."""

from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import optimize, special

from testcorr._core import checks
from testcorr._core.checks import Values
from testcorr._core.doubts import ContradictionWarning, MissingResultWarning, warn
from testcorr._core.results import Estimate
from testcorr.deaths import _delay, _doubts, _inputs
from testcorr.deaths._delay import Delay


def known_outcomes(
    cases: pd.Series, delay: ArrayLike, *, delay_in: Literal["days", "periods"] | None = None
) -> pd.Series:
    r"""The cases whose outcome falls due in each period, :math:`u(t) = \sum_j C(t - j) f(j)`.

    Parameters
    ----------
    cases
        New cases in one place, indexed by date or by number, with no period missing. A negative
        count is taken from the periods before it, with a warning.
    delay
        ``delay[j]`` is the chance :math:`f(j)` that a death comes ``j`` periods after its case.
    delay_in
        ``"periods"`` for those of ``cases``, or ``"days"``. Each period's cases are then spread
        over its days, so that a delay is shared between the neighbouring periods. Do not add a
        daily delay up by sevens yourself: that shortens it by three days, and nothing can show it.
        The default is periods, with a warning if days seem to be meant.

    Examples
    --------
    >>> known_outcomes(pd.Series([4, 8, 12, 20]), [0, 0.25, 0.5, 0.25]).tolist()
    [0.0, 1.0, 4.0, 8.0]
    """
    cases = _inputs.new_counts("cases", cases)
    return _due(cases, _delay.checked(delay, delay_in, cases.index))


def _due(cases: pd.Series, delay: Delay) -> pd.Series:
    due = np.convolve(delay.by_step(cases), delay.chances)
    return pd.Series(delay.by_period(due), cases.index, name="known_outcomes")


def fatality_ratio(
    cases: pd.Series,
    deaths: pd.Series,
    delay: ArrayLike | None = None,
    *,
    delay_in: Literal["days", "periods"] | None = None,
    level: float = 0.95,
) -> Estimate:
    r"""Deaths over the cases whose outcome is known, :math:`D/U`, after Nishiura and colleagues.

    The interval is from the binomial likelihood, as in the R package cfr, whose results for the
    Ebola outbreak of 1976 it matches when given the delay's density at whole days.
    It takes the delay as known, and while cases are growing a wrong delay matters far more than
    chance: try others. More deaths than known outcomes give a ratio above 1 with no interval, and
    a warning.

    Running totals bring a warning too. So, if a delay is given, do a series that starts
    mid-epidemic and a recent shortfall of deaths, as when they are not yet registered. The counts
    cannot show every such fault. While growth is steady, a wrong delay, a lag in reporting deaths
    and a few weeks of running totals all look like another fatality ratio, and a shortfall among a
    few dozen deaths looks like chance.

    Parameters
    ----------
    cases, deaths
        New cases and new deaths on one index, from the start of the outbreak.
    delay, delay_in
        As in :func:`known_outcomes`. Without a delay, every case counts as known.
    level
        How often the interval should hold the truth.

    Examples
    --------
    >>> cases = pd.Series([4, 8, 12, 20, 28, 40, 60, 72, 96, 160])
    >>> deaths = pd.Series([0, 0, 0, 1, 1, 2, 3, 4, 6, 8])
    >>> fatality_ratio(cases, deaths, [0, 0.25, 0.5, 0.25])
    Estimate(0.1, from 0.0669 to 0.141)
    """
    level = checks.confidence_level(level)
    cases, deaths = _inputs.cases_and_deaths(cases, deaths)
    lag = None if delay is None else _delay.checked(delay, delay_in, cases.index)
    due = cases if lag is None else _due(cases, lag)
    died, known = float(deaths.sum()), float(due.sum())

    misread = _doubts.has_running_total(cases, deaths, due)
    if not _doubts.can_be_a_share(died, known):
        return Estimate(died / known if known else np.nan, np.nan, np.nan)
    if lag is not None and not misread:
        _doubts.warn_of_timing(cases, deaths, due, lag, unit_given=delay_in is not None)
    return Estimate(died / known, *_likelihood_interval(died, known, level))


def fraction_identified(
    cases: pd.Series,
    deaths: pd.Series,
    delay: ArrayLike | None = None,
    *,
    fatality: float | tuple[float, float],
    delay_in: Literal["days", "periods"] | None = None,
    level: float = 0.95,
) -> Estimate:
    r"""The infection fatality ratio over the case fatality ratio, after Russell and colleagues.

    .. math:: K = \frac{\text{IFR}}{D/U}

    Nothing is cut off at 1. An estimate above it shows a wrong assumption, and brings a warning.

    Parameters
    ----------
    cases, deaths, delay, delay_in, level
        As in :func:`fatality_ratio`.
    fatality
        Deaths per infection: a share, or a range ``(low, high)``. The estimate uses a range's
        geometric mean. Each end of the interval pairs an end of the range with an end of the
        ratio's interval.

    Examples
    --------
    >>> cases = pd.Series([4, 8, 12, 20, 28, 40, 60, 72, 96, 160])
    >>> deaths = pd.Series([0, 0, 0, 1, 1, 2, 3, 4, 6, 8])
    >>> fraction_identified(cases, deaths, [0, 0.25, 0.5, 0.25], fatality=0.01)
    Estimate(0.1, from 0.0708 to 0.149)
    """
    low, high = _inputs.fatality_range(fatality)
    ratio = fatality_ratio(cases, deaths, delay, delay_in=delay_in, level=level)
    if ratio.estimate == 0:
        seen = "With no deaths yet, the fraction identified has a lower end and nothing else."
        warn(MissingResultWarning(seen))
        return Estimate(np.nan, low / ratio.upper, np.nan)
    identified = (low * high) ** 0.5 / ratio.estimate
    if identified > 1:
        warn(
            ContradictionWarning(
                f"The fraction identified is {identified:.0%}: more cases than infections. So the "
                "deaths per infection that were assumed are too many for these people (1% is "
                "0.01), or deaths are missing or yet to come."
            )
        )
    return Estimate(identified, low / ratio.upper, high / ratio.lower)


def fatality_at_age(age: ArrayLike) -> Values:
    r"""Levin and colleagues' infection fatality ratio for COVID-19 in 2020, before vaccines.

    .. math:: \log_{10}(\text{IFR in per cent}) = -3.27 + 0.0524 \times \text{age}

    The result is a share. A Series of ages gives a Series.

    Examples
    --------
    >>> print(f"{fatality_at_age(65):.1%}")
    1.4%
    """
    years = checks.non_negative("age", age)
    checks.require("age", years, years <= 100, "is beyond the formula: pass years, up to 100.")
    fatality = 10 ** (-3.27 + 0.0524 * years) / 100
    return pd.Series(fatality, age.index) if isinstance(age, pd.Series) else checks.plain(fatality)


def _likelihood_interval(died: float, known: float, level: float) -> tuple[float, float]:
    """The two ratios whose log-likelihood is a set amount below the best: 1.92 for 95%."""
    drop = float(f"{special.chdtri(1, 1 - level) / 2:.3g}")

    def log_likelihood(p: float) -> float:
        return float(special.xlogy(died, p) + special.xlog1py(known - died, -p))

    def end_towards(edge: float) -> float:
        floor = log_likelihood(died / known) - drop
        if log_likelihood(edge) >= floor:
            return round(edge)
        return optimize.brentq(lambda p: log_likelihood(p) - floor, died / known, edge, xtol=1e-300)

    return float(end_towards(1e-100)), float(end_towards(1 - 1e-15))
