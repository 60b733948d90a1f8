"""From the positives of an antibody survey to the share of people who have been infected."""

from typing import Any, TypeAlias

import numpy as np

from testcorr._core import checks
from testcorr._core.checks import Values
from testcorr._core.doubts import warn
from testcorr._core.results import Estimate

__all__ = ["Estimate", "true_share"]

#: A known share, or the counts ``(right, checked)`` of a validation.
Accuracy: TypeAlias = float | tuple[int, int]

_DRAWS = 400_000
_FEWEST_KEPT = 400


def _rogan_gladen(positive: Values, sensitivity: Values, specificity: Values) -> Values:
    return (positive + specificity - 1) / (sensitivity + specificity - 1)


def true_share(
    positives: int,
    tested: int,
    *,
    sensitivity: Accuracy,
    specificity: Accuracy,
    level: float = 0.95,
    rng: int | np.random.Generator = 0,
) -> Estimate:
    r"""Correct the share :math:`q` who test positive for the test's errors, after Rogan and Gladen.

    .. math:: p = \frac{q + \text{Sp} - 1}{\text{Se} + \text{Sp} - 1}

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
    tail, generator = (1 - checks.confidence_level(level)) / 2, np.random.default_rng(rng)
    q, q_draws = _counted("positives", positives, "tested", tested, generator)
    se, se_draws = _accuracy("sensitivity", sensitivity, generator)
    sp, sp_draws = _accuracy("specificity", specificity, generator)
    _check_test(q, se, sp)

    estimate = float(np.clip(_rogan_gladen(q, se, sp), 0, 1))
    draws = _rogan_gladen(q_draws, se_draws, sp_draws)
    kept = draws[(draws >= 0) & (draws <= 1) & (se_draws + sp_draws > 1)]
    if len(kept) < _FEWEST_KEPT:
        warn("The interval is missing, as chance cannot reconcile this survey with this test.")
        return Estimate(estimate, np.nan, np.nan)
    lower, upper = np.quantile(kept, [tail, 1 - tail]).tolist()
    return Estimate(estimate, min(lower, estimate), max(upper, estimate))


def _counted(
    name: str, count: Any, total_name: str, total: Any, generator: np.random.Generator
) -> tuple[float, Values]:
    """A share of a sample, and draws of what it may really be."""
    y, n = checks.whole(name, count, at_least=0), checks.whole(total_name, total)
    checks.require(name, y, y <= n, f"is more than {total_name} = {n}: pass the smaller first.")
    return y / n, generator.beta(y + 1, n - y + 1, _DRAWS)


def _accuracy(name: str, given: Any, generator: np.random.Generator) -> tuple[float, Values]:
    values = checks.non_negative(name, given).ravel()
    if len(values) == 1:
        share = checks.single(name, checks.share(name, values))
        return share, share
    if len(values) != 2 or (values % 1).any():
        raise ValueError(
            f"{name} = {given!r:.60} is neither one share nor two counts: pass a share such as "
            "0.84, or the samples that a validation got right and checked, such as (103, 122)."
        )
    return _counted(f"{name}'s right", values[0], "its checked", values[1], generator)


def _check_test(positive: float, sensitivity: float, specificity: float) -> None:
    if sensitivity + specificity <= 1:
        raise ValueError(
            f"sensitivity = {sensitivity:.3g} and specificity = {specificity:.3g} add up to 1 or "
            "less, so the test is no better than a coin. Pass how often it is right, not wrong."
        )
    if positive < 1 - specificity - 1e-12:
        warn(
            f"Only {positive:.2%} were positive, but this test gives {1 - specificity:.2%} even if "
            "nobody was infected. The estimate is set to 0: either infection is too rare for the "
            "test to measure, or its specificity is higher than stated."
        )
    if positive > sensitivity:
        warn(
            f"{positive:.2%} were positive, but this test gives only {sensitivity:.2%} even if "
            "everyone was infected. The estimate is set to 1: either nearly everyone was, or the "
            "test's sensitivity is higher than stated."
        )
