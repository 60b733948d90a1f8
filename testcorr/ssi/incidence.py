"""Weekly test-adjusted incidence, with the intervals of a quasi-Poisson model."""

from typing import Literal

import numpy as np
import pandas as pd
from scipy import special

from testcorr._core.checks import Array
from testcorr.counts import Population
from testcorr.ssi._windows import INCOMPLETE_DAYS as INCOMPLETE_DAYS
from testcorr.ssi._windows import PER_WEEK_PER_100_000 as PER_WEEK_PER_100_000
from testcorr.ssi._windows import Windows, check_options, divide


def _fit(windows: Windows, b: float, level: float, interval: str) -> dict[str, Array]:
    """Positives a day in each window. With the reference as the unit of tests, c is adjusted."""
    positives, weights = windows.positives, windows.days * windows.tests_to_the_power(b)
    total = windows.sum(positives)
    c = divide(total, windows.sum(weights))

    # The sum of (C - mu)^2 / mu for mu = c T^b, multiplied out so that it needs only sums.
    surprise = divide(windows.sum(divide(positives**2, weights)), c) - total
    freedom = np.maximum(windows.sum(weights > 0) - 1, 0).astype(int)
    dispersion = divide(np.where(surprise < 1e-12 * total, 0, surprise), freedom)
    standard_error = np.sqrt(divide(dispersion, total))

    tail = (1 + level) / 2
    student = special.stdtrit(np.arange(freedom.max() + 1), tail)[freedom]
    factor = np.exp((student if interval == "t" else special.ndtri(tail)) * standard_error)
    if_none_found = divide(-np.log(1 - tail), windows.sum(weights))
    return {
        "raw": divide(total, windows.sum(windows.days * np.isfinite(positives))),
        "adjusted": c,
        "lower": np.where(total > 0, c / factor, c),
        "upper": np.where(total > 0, c * factor, if_none_found),
        "dispersion": dispersion,
    }


def weekly_incidence(
    counts: pd.DataFrame,
    population: Population,
    *,
    exponent: float = 0.55,
    reference_share: float = 0.017,
    window: int = 7,
    level: float = 0.95,
    interval: Literal["t", "normal"] = "t",
    truncate: bool = False,
) -> pd.DataFrame:
    r"""Rolling incidence, adjusted to a fixed share of the population tested each day.

    In each window, the positives :math:`C_i` among :math:`T_i` tests have the mean
    :math:`\mu_i = c \, T_i^b`, and the index :math:`c` is estimated by
    :math:`\hat c = \sum C_i / \sum T_i^b`, which maximises the Poisson likelihood. SSI fitted the
    same model as a quasi-Poisson GLM (Wedderburn, 1974) with the offset :math:`b \ln T_i`.
    With :math:`n` days,

    .. math::
        \hat\phi = \frac{1}{n - 1} \sum_i \frac{(C_i - \hat\mu_i)^2}{\hat\mu_i}, \qquad
        \text{SE} = \sqrt{\hat\phi \Big/ \sum_i C_i}.

    The interval is the estimate times and over :math:`e^{q \, \text{SE}}`. The dispersion
    :math:`\hat\phi` is not floored at 1, and growth within the window adds to it.

    Parameters
    ----------
    counts
        A counts table, for one place or many.
    population
        A number, or a Series by place.
    exponent
        The power :math:`b` to which positives follow tests.
    reference_share
        The share of the population tested each day that the counts are adjusted to. Testing that is
        over ten times above or below it brings a warning.
    window
        The days in each window. Incidence is per week, whatever the window.
    level
        The intervals' confidence level.
    interval
        Where :math:`q` comes from: Student's ``"t"`` on :math:`n - 1` degrees of freedom, or
        ``"normal"``. In simulated weeks of seven days, their 95% intervals held 95% and 90%.
    truncate
        Leave out the table's last two days as incomplete, as SSI did.

    Returns
    -------
    DataFrame
        A row for each window's *last* day, with ``raw``, ``adjusted``, ``lower`` and ``upper``
        (per 100,000 a week), the adjusted ``positivity`` (a share) and ``dispersion``. A day with
        no tests leaves the fit. A missing or unusable day leaves ``raw`` too, which then comes
        from the mean of the others. A window with no positives gets an exact Poisson upper limit.

        With weekly or longer periods each is its own window, again labelled by its last day, and
        the columns are ``raw``, ``adjusted`` and ``positivity``.

    Examples
    --------
    >>> week = pd.DataFrame(
    ...     {"positives": [3, 5, 3, 14, 12, 21, 18], "tests": [571, 399, 388, 481, 662, 625, 619]},
    ...     index=pd.date_range("2021-04-29", periods=7),
    ... )
    >>> print(f"{weekly_incidence(week, 24_864)['adjusted'].item():.1f}")
    269.8
    """
    b, share, level = check_options(exponent, reference_share, level, interval)
    windows = Windows(counts, population, share, window, truncate)
    return windows.as_incidence(_fit(windows, b, level, interval))
