"""Run the model under the observed testing, and fit its start and its transmission rate."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.optimize import minimize_scalar

from testcorr._core import checks
from testcorr._core.checks import Array
from testcorr.counts import Population
from testcorr.parameters import Parameters
from testcorr.waves.doubts import warn_if_doubtful
from testcorr.waves.results import Fit
from testcorr.waves.wave import Immune, Wave


def fit(
    counts: pd.DataFrame,
    population: Population,
    params: Parameters = Parameters(),
    *,
    breaks: Iterable[Any] = (),
    antigen_weight: float = 0.0,
    immune: Immune = 0.0,
    under_way: bool = False,
) -> Fit:
    r"""Find the initial infections and the :math:`\beta` that best match the positives.

    .. math:: \text{loss} = \sum_w \Big( \sqrt{\hat C_w} - \sqrt{C_w} \Big)^2

    Each period has its own observed :math:`\tau`. A row that cannot be used is left out of the
    loss, and the model passes through it at the testing rate of the row before.

    By default the epidemic begins on the first day: everyone is susceptible, apart from the initial
    infections, who are all in E1. If the counts fit much better without that assumption, and
    :math:`\beta` changes with it, a warning says so. So does one if the best fit is a poor one.

    Between breaks :math:`\beta` is constant, so only immunity can end a wave. A lockdown, or
    people's own caution, ends one too, and the fit then reads it as immunity. It warns if it
    finds over half of the people immune, or over 15% where a fall in transmission fits far
    better. Silence is
    no proof: a slow change of behaviour can mimic immunity exactly, and only a survey shows it.

    Parameters
    ----------
    counts, population
        A counts table for one place, in periods of at most a quarter, and its population.
    params
        The disease: ``gamma``, ``nu`` and ``rho``.
    breaks
        The dates on which :math:`\beta` changes, in order.
    antigen_weight
        As in :func:`correct`.
    immune
        The share who cannot be infected on the first day, or ``"fit"`` to estimate it. The
        estimate rests on ``rho``, and on steady behaviour, and needs counts that reach past the
        peak.
    under_way
        Spread the initial infections over E1, E2, P and A, as in an epidemic that has been going
        for some weeks. For a series that starts mid-epidemic, use this with ``immune="fit"``.

    Examples
    --------
    >>> from testcorr import datasets
    >>> wave = datasets.denmark_weekly().loc["2021-11-01":"2022-05-01"]
    >>> print(f"{fit(wave, 5_800_000).beta[0]:.2f}")
    0.48
    """
    wave = Wave(counts, population, params, breaks, antigen_weight, immune, under_way)

    def misses(unknowns: Array) -> Array:
        return np.sqrt(wave.fitted(unknowns)) - np.sqrt(wave.positives)

    best, converged = wave.least_squares(misses)
    warn_if_doubtful(wave, best, converged)
    return wave.result(best, converged)


def evaluate(
    counts: pd.DataFrame,
    population: Population,
    params: Parameters = Parameters(),
    *,
    beta: ArrayLike,
    initial_infections: float,
    breaks: Iterable[Any] = (),
    antigen_weight: float = 0.0,
    immune: Immune = 0.0,
    under_way: bool = False,
) -> Fit:
    r"""Score values chosen by hand: as :func:`fit`, but with one given ``beta`` for each segment.

    Examples
    --------
    >>> from testcorr import datasets
    >>> wave = datasets.denmark_weekly().loc["2021-11-01":"2022-05-01"]
    >>> print(f"{evaluate(wave, 5_800_000, beta=0.48, initial_infections=7000).rmse:.0f}")
    20449
    """
    wave = Wave(counts, population, params, breaks, antigen_weight, immune, under_way)
    betas = np.ravel(params.replace(beta=beta).beta)
    if len(betas) != wave.segments:
        raise ValueError(
            f"beta holds {len(betas)} values, but {wave.segments - 1} breaks make "
            f"{wave.segments} segments: give one value for each."
        )
    name = "initial_infections"
    initial = checks.single(name, checks.positive(name, initial_infections))
    checks.require(name, initial, initial <= wave.people, "is more than the whole population.")
    x = np.append(betas, np.log(initial / wave.people))
    if wave.immune == "fit":
        pools = (initial / wave.people, 1)
        x = np.append(x, minimize_scalar(lambda s: wave.loss(np.append(x, s)), bounds=pools).x)
    else:
        possible = initial <= wave.people * (1 - wave.immune)
        checks.require(name, initial, possible, "is more than the people who are not immune.")
    return wave.result(x, converged=False)


def result(wave: Wave, x: Array, converged: bool) -> Fit:
    """Everything that a :class:`Fit` reports, at these unknowns."""
    return wave.result(x, converged)
