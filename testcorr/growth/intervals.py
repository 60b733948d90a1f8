"""The days from one case to the next, and the reproduction number that a growth rate implies."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import gammainc, gammainccinv

from testcorr._core import checks
from testcorr._core.checks import Array, Values
from testcorr._core.doubts import AssumptionWarning, warn

_LONGEST = 36_500


def serial_interval(mean: float, sd: float) -> Array:
    """The chance that 0, 1, 2, ... days pass between a case and one that it causes.

    This is the distribution of Cori and colleagues (2013): one day plus a gamma variable, each of
    whose values is shared between the two nearest whole days. That keeps the mean as it is.

    Parameters
    ----------
    mean, sd
        In days. The mean must be above 1, as no case may cause another on the same day.

    Examples
    --------
    >>> serial_interval(2.6, 1.5)[:4].round(4).tolist()
    [0.0, 0.2332, 0.3586, 0.1981]
    """
    mean = checks.single("mean", checks.positive("mean", mean))
    sd = checks.single("sd", checks.positive("sd", sd))
    checks.require("mean", mean, mean > 1, "is too short: the serial interval must exceed 1 day.")
    shape, scale = ((mean - 1) / sd) ** 2, sd**2 / (mean - 1)
    last = scale * gammainccinv(shape, 1e-12)
    checks.require(
        "sd", sd, last < _LONGEST, f"with mean = {mean:g} runs on for a century of days."
    )

    x = np.arange(-2, last + 3).clip(0)
    twice_integrated = x * gammainc(shape, x / scale) - (mean - 1) * gammainc(shape + 1, x / scale)
    chances = np.diff(twice_integrated, 2).clip(0)
    return chances / chances.sum()


def from_rate(rate: ArrayLike, serial_interval: ArrayLike) -> Values:
    r"""The reproduction number of an epidemic that grows as :math:`e^{\lambda t}`.

    .. math:: \mathcal{R} = 1 \Big/ \sum_k w_k \, e^{-\lambda k}

    The formula is that of Wallinga and Lipsitch (2007).

    Parameters
    ----------
    rate
        :math:`\lambda`, per day. For a factor :math:`f` over two weeks it is :math:`\ln(f) / 14`.
        A Series keeps its index, and a missing rate gives a missing result.
    serial_interval
        :math:`w_k`, the chance of :math:`k` = 0, 1, 2, ... days.

    Examples
    --------
    Doubling every four days, with four days to a generation:

    >>> print(f"{from_rate(np.log(2) / 4, [0, 0, 0, 0, 1]):.1f}")
    2.0
    """
    w, r = check_interval(serial_interval), checks.floats("rate", rate)
    k = np.flatnonzero(w)
    with np.errstate(over="ignore", divide="ignore"):
        number = 1 / (np.exp(-r)[..., None] ** k @ w[k])

    if (fastest := np.abs(r[np.isfinite(r)]).max(initial=0)) > np.log(2):
        warn(
            AssumptionWarning(
                f"A growth rate of {fastest:.3g} a day doubles or halves the cases in less than a "
                "day. Check that it is a rate per day, and not a factor or a percentage."
            )
        )
    return pd.Series(number, rate.index) if isinstance(rate, pd.Series) else checks.plain(number)


def check_interval(serial_interval: ArrayLike) -> Array:
    """Chances that add up to 1, but for rounding, which is taken out."""
    w = checks.non_negative("serial_interval", serial_interval)
    if w.ndim != 1 or abs(w.sum() - 1) > 0.02:
        raise ValueError(
            f"serial_interval must list the chances of 0, 1, 2, ... days, which add up to 1, but "
            f"it is {serial_interval!r:.40}, with a sum of {w.sum():.3g}. "
            "growth.serial_interval(mean, sd) makes such a list."
        )
    return w / w.sum()
