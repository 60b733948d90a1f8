"""Correct a survey's positives for the errors of its test."""

import numpy as np

from testcorr._core import checks
from testcorr._core.checks import Values
from testcorr._core.doubts import MissingResultWarning, warn
from testcorr._core.results import Estimate
from testcorr.serology._inputs import Accuracy, Share, check_survey

_DRAWS = 400_000
_FEWEST_KEPT = 400


def _rogan_gladen(q: Values, se: Values, sp: Values) -> Values:
    return (q - (1 - sp)) / (se + sp - 1)


def true_share(
    positives: int,
    tested: int,
    *,
    sensitivity: Accuracy,
    specificity: Accuracy,
    design_effect: float = 1.0,
    level: float = 0.95,
    rng: int | np.random.Generator = 0,
) -> Estimate:
    r"""Correct the share :math:`q` who test positive for the test's errors, after Rogan and Gladen.

    .. math:: p = \frac{q - (1 - \text{Sp})}{\text{Se} + \text{Sp} - 1}

    The estimate is kept from 0 to 1, with a warning. For the interval, each share that was counted
    as :math:`y` of :math:`n` is drawn from Beta(:math:`y + 1, n - y + 1`), and draws of :math:`p`
    outside 0 to 1 are dropped. So a lower end just above 0 does not rule 0 out. The interval allows
    for chance alone: not for fading antibodies, nor for who was sampled.

    Parameters
    ----------
    positives, tested
        The survey's counts of people.
    sensitivity, specificity
        How often the test is right about the infected, and about the never infected. Each is a
        known share, or the counts ``(right, checked)`` of a validation.
    design_effect
        The survey's variance over that of a simple random sample of its size. Its counts are
        divided by this for the interval. The default takes each person to have been drawn alone:
        if whole households or villages were drawn, the interval is then too narrow, and the two
        counts cannot show it. Take the value from the survey's report or :func:`design_effect`.
    level
        The share of the kept draws that the interval holds. It is widened to reach the estimate.
    rng
        A seed or generator for the draws.

    Examples
    --------
    >>> santa_clara = true_share(50, 3330, sensitivity=(103, 122), specificity=(399, 401))
    >>> print(f"{santa_clara.estimate:.1%} ({santa_clara.lower:.1%} to {santa_clara.upper:.1%})")
    1.2% (0.1% to 1.9%)
    """
    q, se, sp = check_survey(positives, tested, sensitivity, specificity, design_effect)
    estimate = float(np.clip(_rogan_gladen(q.value, se.value, sp.value), 0, 1))
    return Estimate(estimate, *_interval(estimate, (q, se, sp), level, np.random.default_rng(rng)))


def _interval(
    estimate: float, shares: tuple[Share, ...], level: float, generator: np.random.Generator
) -> tuple[float, float]:
    tail = (1 - checks.confidence_level(level)) / 2
    q, se, sp = (share.draw(generator, _DRAWS) for share in shares)
    draws = _rogan_gladen(q, se, sp)
    kept = draws[(draws >= 0) & (draws <= 1) & (se + sp > 1)]
    if len(kept) < _FEWEST_KEPT:
        seen = "The interval is missing, as chance cannot reconcile this survey with this test."
        warn(MissingResultWarning(seen))
        return np.nan, np.nan
    lower, upper = np.quantile(kept, [tail, 1 - tail]).tolist()
    return min(lower, estimate), max(upper, estimate)
