r"""How far an estimate may stray from the truth, by what the British trials showed.

.. math:: \operatorname{var} \ln(\text{infections}) = 0.03 + 0.01 \, t + 0.4 \, D^2 + 1/k

The constants were fitted to England and Scotland from 2020 to 2023, with an exponent of 0.55.
"""

from collections.abc import Mapping
from types import MappingProxyType

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import ndtri

from testcorr._core import checks
from testcorr._core.checks import Values
from testcorr._core.periods import day_numbers

NOISE = 0.03
DRIFT_PER_WEEK = 0.01
DOUBT_ABOUT_EXPONENT = 0.4
#: No trial went more weeks than this from its survey, so no band does.
REACH = 52

#: By weeks from the anchor: the factor within which nine British trials in ten stayed, with all
#: cases set over PCR tests. It takes no notice of what testing did, so no band is made from it.
BAND: Mapping[int, float] = MappingProxyType({4: 1.58, 13: 1.96, 26: 2.53, 52: 4.36})
#: By weeks from the anchor: the largest factor by which testing changed in any of those trials.
LARGEST_CHANGE: Mapping[int, float] = MappingProxyType({4: 3.4, 13: 6.0, 26: 15.7, 52: 40.1})


def band_parts(weeks: Values, tests: Values, positives: Values = np.inf) -> dict[str, Values]:
    r"""The four parts of the variance of an estimate's logarithm.

    Parameters
    ----------
    weeks
        :math:`t`, the weeks from the survey's middle. Between two surveys that are :math:`L` weeks
        apart, pass :math:`t (L - t) / L`.
    tests
        The tests a day, as a multiple of those during the survey. :math:`D` is its logarithm.
    positives
        :math:`k`, the positives in the survey's own sample.

    Examples
    --------
    >>> pd.Series(band_parts(weeks=14.5, tests=0.5, positives=50)).round(3).to_dict()
    {'noise': 0.03, 'drift': 0.145, 'exponent': 0.192, 'sample': 0.02}
    """
    return {
        "noise": NOISE,
        "drift": DRIFT_PER_WEEK * np.abs(weeks),
        "exponent": DOUBT_ABOUT_EXPONENT * np.log(tests) ** 2,
        "sample": 1 / positives,
    }


def stray_factor(variance: ArrayLike, level: float = 0.9) -> Values:
    """The factor by which to divide and multiply an estimate whose logarithm has this variance.

    Examples
    --------
    >>> print(f"{stray_factor(sum(band_parts(14.5, 0.5, 50).values())):.2f}")
    2.78
    """
    return np.exp(ndtri((1 + checks.confidence_level(level)) / 2) * np.sqrt(variance))


def band_factor(table: pd.DataFrame, anchor: pd.Series) -> pd.Series:
    """Each row's factor in a checked table, for a large survey of the rows in ``anchor``."""
    starts = pd.Series(day_numbers(table.index), index=table.index)
    ends = starts + table["days"]
    first, last = starts[anchor].min(), ends[anchor].max()
    usual = table["tests"][anchor].sum() / table["days"][anchor & table["tests"].notna()].sum()
    parts = band_parts((starts + ends - first - last) / 14, table["tests"] / table["days"] / usual)
    in_reach = np.maximum(starts - last, first - ends) < 7 * REACH
    return stray_factor(sum(parts.values())).where(in_reach & (table["positives"] > 0))
