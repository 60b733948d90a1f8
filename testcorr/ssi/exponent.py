"""Estimate the exponent from the ups and downs of testing, with the epidemic's trend taken out."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
from scipy import special

from testcorr._core import checks
from testcorr._core.results import Result
from testcorr.ssi._biases import warn_if_biased
from testcorr.ssi._trends import Trend


def estimate_exponent(
    counts: pd.DataFrame,
    *,
    trend: Literal["spline", "weeks", "shared", "none"] = "spline",
    days_per_term: float = 14,
    week_start: str = "Monday",
    level: float = 0.95,
) -> "ExponentEstimate":
    r"""Fit :math:`\ln \mathrm{E}[C] = \text{trend} + b \ln T` by quasi-Poisson regression.

    :math:`C` is the positives and :math:`T` the tests. All places share one exponent.
    Days with no tests are left out, and so is any place or week that has a level of its own but
    no positives.

    The estimate rests on the ups and downs of a few days, so three things bias it, and the
    standard error shows none of them:

    - Tests that follow short swings in infection make it too high.
    - Counts by day of report make it too high, as a backlog moves positives and tests together.
    - Tests that are dated earlier or later than their positives make it too low.

    A warning comes if the estimate is below 0 or near 1 or above, if the weekly rhythm of testing
    alone gives another, or if the positives follow a nearby day's tests more closely. A smaller
    bias can pass unnoticed, as when a third of each weekend's results are reported on Monday. So
    check that both counts are dated by the day of the swab. Of ten quarters of Denmark's counts,
    which are, one brings a warning.

    Parameters
    ----------
    counts
        A counts table. The first two trends need daily counts.
    trend
        ``"spline"`` gives each place a smooth curve, and ``"weeks"`` a level for each week.
        ``"shared"`` gives each place one level and all places a common level for each date, so it
        mistakes a local outbreak that draws tests for an effect of testing. ``"none"`` gives each
        place one level, and makes that mistake with any trend.
    days_per_term
        Besides its level, the spline gets one degree of freedom for this many days.
    week_start
        The day on which the weeks of ``trend="weeks"`` begin.
    level
        The interval's confidence level.

    Examples
    --------
    >>> from testcorr import simulated
    >>> towns = simulated.towns(exponent=0.6)
    >>> print(f"{estimate_exponent(towns.counts).exponent:.1f}")
    0.6
    """
    rows = Trend(counts, trend, days_per_term, week_start)
    fit = rows.regress_on(np.log(rows.tests))
    surprise = (rows.positives - fit.fitted) ** 2 / fit.fitted
    dispersion = float(surprise.sum() / rows.freedom)
    b, standard_error = float(fit.last_coefficient), float(np.sqrt(dispersion * fit.last_variance))
    warn_if_biased(rows, fit, dispersion)
    return ExponentEstimate(b, standard_error, dispersion, checks.confidence_level(level))


@dataclass(frozen=True, eq=False, repr=False)
class ExponentEstimate(Result):
    """An estimate of the exponent. Its error and interval take the chosen trend to be right."""

    exponent: float
    standard_error: float
    dispersion: float
    level: float = 0.95

    @property
    def estimate(self) -> float:
        """The exponent, under the name that other results use."""
        return self.exponent

    @property
    def lower(self) -> float:
        """The interval's lower end."""
        return self.exponent - float(special.ndtri((1 + self.level) / 2)) * self.standard_error

    @property
    def upper(self) -> float:
        """The interval's upper end."""
        return 2 * self.exponent - self.lower

    def __repr__(self) -> str:
        return (
            f"ExponentEstimate(exponent={self.exponent:.3f}, "
            f"standard_error={self.standard_error:.3f}, dispersion={self.dispersion:.2f})"
        )
