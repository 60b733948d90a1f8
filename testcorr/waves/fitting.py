"""Run the model under the observed testing, and fit its start and its transmission rate."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.optimize import minimize_scalar

from testcorr._core import checks
from testcorr._core.checks import Array
from testcorr._core.results import Result
from testcorr.counts import Population
from testcorr.parameters import Parameters
from testcorr.waves._doubts import best_unknowns
from testcorr.waves._wave import Immune, Wave


@dataclass(frozen=True, eq=False, repr=False)
class Fit(Result):
    """The model beside the counts.

    Attributes
    ----------
    beta
        The transmission rate in each segment.
    initial_infections
        People who are infected, and not yet found, on the first day.
    loss
        The sum of squared differences between the square roots of fitted and reported positives.
        This is what :func:`fit` minimises.
    rmse
        The root mean squared difference between the counts themselves, per period.
    converged
        Whether the optimiser found a minimum inside its limits. False from :func:`evaluate`.
    fraction_identified
        The model's reported cases over its infections, at the end of the last period.
    table
        For each period: ``tau``, the reported ``positives``, the ``fitted`` positives, the model's
        new ``infections``, and the share of the population ``infected`` by the period's end.
    immune
        The share who could not be infected on the first day. ``infected`` leaves them out.
    """

    beta: tuple[float, ...]
    initial_infections: float
    loss: float
    rmse: float
    converged: bool
    fraction_identified: float
    table: pd.DataFrame
    immune: float = 0.0

    def __repr__(self) -> str:
        immune = f"immune={self.immune:.3f}, " if self.immune >= 0.0005 else ""
        return (
            f"Fit(beta=[{', '.join(f'{beta:.3f}' for beta in self.beta)}], "
            f"initial_infections={self.initial_infections:.3g}, {immune}loss={self.loss:.4g}, "
            f"rmse={self.rmse:.3g}, converged={self.converged})"
        )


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

    Each period has its own observed :math:`\tau`. A row that cannot be used is left out of the
    loss, and the model passes through it at the testing rate of the row before.

    By default the epidemic begins on the first day: everyone is susceptible, apart from the initial
    infections, who are all in E1. If the counts fit much better without that assumption, and
    :math:`\beta` changes with it, a warning says so.

    Parameters
    ----------
    counts, population
        A counts table for one place, and its population.
    params
        The disease: ``gamma``, ``nu`` and ``rho``.
    breaks
        The dates on which :math:`\beta` changes, in order.
    antigen_weight
        As in :func:`correct`.
    immune
        The share who cannot be infected on the first day, or ``"fit"`` to estimate it. The
        estimate rests on ``rho``, and needs counts that reach past the peak.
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
    return result(wave, *best_unknowns(wave))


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
    return result(wave, x, converged=False)


def result(wave: Wave, x: Array, converged: bool) -> Fit:
    """Everything that a :class:`Fit` reports, at these unknowns."""
    infected, reported = wave.running_totals(x)
    fitted = wave.per_period(reported)
    table = wave.table[["tau", "positives"]].assign(
        fitted=fitted, infections=wave.per_period(infected), infected=infected[wave.ends]
    )
    return Fit(
        beta=tuple(x[: wave.segments].tolist()),
        initial_infections=float(np.exp(x[wave.segments]) * wave.people),
        loss=float(np.nansum((np.sqrt(fitted) - np.sqrt(wave.positives)) ** 2)),
        rmse=float(np.sqrt(np.nanmean((fitted - wave.positives) ** 2))),
        converged=converged,
        fraction_identified=float(reported[-1] / infected[-1]),
        table=table,
        immune=wave.immune_share(x),
    )
