"""Turn the question round: which rho would make the model agree with a survey?"""

import numpy as np
import pandas as pd
from scipy import optimize, special

from testcorr._core import checks
from testcorr._core.checks import Array
from testcorr._core.doubts import MissingResultWarning, warn
from testcorr.countries._surveyed import Surveyed
from testcorr.counts import Population
from testcorr.parameters import Parameters

_OTHER_NAME = {"low": "lower", "high": "upper", "lower": "low", "upper": "high"}
_IN_WORDS = {"rho": "share reported", "low": "lower limit", "high": "upper limit"}


def implied_rho(
    counts: pd.DataFrame,
    population: Population,
    surveys: pd.DataFrame,
    params: Parameters = Parameters(),
    *,
    antigen_weight: float = 0.0,
    level: float = 0.95,
) -> pd.DataFrame:
    r"""The :math:`\rho` at which the model agrees with each survey: a calibration, not a test.

    The arguments are those of :func:`scoreboard`. The result has the survey's mean ``tau`` and
    its ``rho``, with ``lower`` and ``upper`` wherever ``surveys`` gives such limits. In both tables
    ``low`` and ``high`` are other names for those. A survey's limits are taken to be at 95%, and
    another ``level`` stretches their logarithms as if its error were log-normal.

    If voluntary testing alone would find more than the survey did, or its share is above 1, no
    :math:`\rho` agrees: the value is missing, with a warning.

    Examples
    --------
    >>> from testcorr import datasets
    >>> table = implied_rho(
    ...     datasets.survey_counts(), datasets.survey_population(), datasets.surveys()
    ... )
    >>> table.loc[["Hungary 2020", "Norway 2020"], "rho"].round(2).tolist()
    [0.06, 0.89]
    """
    surveyed = Surveyed(counts, population, surveys, params, antigen_weight)
    table = pd.DataFrame({"tau": surveyed.mean_tau()}, index=surveys.index)
    for name, shares in {"rho": surveyed.measured, **_limits(surveyed, level)}.items():
        table[name] = [_solve(surveyed, i, share) for i, share in enumerate(shares)]
        if name in _IN_WORDS and len(lost := table.index[table[name].isna() & (shares <= 1)]):
            seen = (
                f"The model cannot give the {_IN_WORDS[name]} for {', '.join(map(str, lost))}: "
                "voluntary testing alone would find more, even if symptoms brought nobody to a "
                "test. The tests may be less sensitive than assumed, or taken by the same few "
                "people."
            )
            warn(MissingResultWarning(seen))
    return table


def _solve(surveyed: Surveyed, survey: int, share: float) -> float:
    if not surveyed.model(0)[survey] <= share <= 1:
        return np.nan
    return optimize.brentq(lambda rho: surveyed.model(rho)[survey] - share, 0, 1)


def _limits(surveyed: Surveyed, level: float) -> dict[str, Array]:
    """Whichever limits the surveys give, at this level and under both of their names."""
    stretch = special.ndtri((1 + checks.confidence_level(level)) / 2) / special.ndtri(0.975)
    limits = {}
    for name, other in _OTHER_NAME.items():
        if (column := name if name in surveyed.surveys else other) in surveyed.surveys:
            shares = checks.floats(column, surveyed.surveys[column])
            checks.share(column, shares[~np.isnan(shares)])
            limits[name] = np.minimum(shares**stretch * surveyed.measured ** (1 - stretch), 1)
    return limits
