"""Intervals for a fitted wave's beta and initial infections, and how often they hold the truth."""

from collections.abc import Iterable
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from testcorr._core import checks, periods
from testcorr._core.checks import Array
from testcorr._core.doubts import PrecisionWarning, warn
from testcorr.counts import Population
from testcorr.parameters import Parameters
from testcorr.uncertainty._linearised import NOISES, Linearised, Noise, kinds_of_noise, linearise
from testcorr.waves.doubts import warn_if_doubtful
from testcorr.waves.wave import Immune, Wave


def fit_intervals(
    counts: pd.DataFrame,
    population: Population,
    params: Parameters = Parameters(),
    *,
    breaks: Iterable[Any] = (),
    antigen_weight: float = 0.0,
    immune: Immune = 0.0,
    under_way: bool = False,
    level: float = 0.95,
    noise: Literal["correlated", "independent"] = "correlated",
) -> pd.DataFrame:
    r"""Fit as :func:`testcorr.waves.fit` does, and put an interval around each fitted value.

    The interval is built in three steps, and takes ``params`` as known. :func:`coverage` tries it
    out.

    1. The model is made linear, by nudging each unknown. An estimate's error is then a weighted
       sum :math:`\sum_w m_w \varepsilon_w` of the periods' noise, on the square-root scale. Daily
       counts are pooled by week here, so that the weekly rhythm is not taken for noise.
    2. Noise persists: periods :math:`k` apart have the correlation :math:`a^k`. If the noise in a
       period has the size :math:`s_w`, the estimate's variance is

       .. math:: \sum_{w, w'} m_w m_{w'} \, s_w s_{w'} \, a^{|w - w'|}.

    3. A few dozen periods fix neither :math:`a` nor how the noise grows with the count. So twenty
       values of :math:`a` from 0 to nearly 1 are tried, each with noise in the counts that grows as
       their square root, in proportion to them, or halfway between. Each gives a Student's
       :math:`t` distribution for the error. These are averaged, weighted by their restricted
       likelihood, which allows for the noise that the fit has hidden. If immunity is fitted,
       :math:`a` stops at 0.95, since noise that lasts a whole wave cannot be told from it.

    Parameters
    ----------
    counts, population, params, breaks, antigen_weight, immune, under_way
        As in :func:`testcorr.waves.fit`.
    level
        How often the interval should hold the truth.
    noise
        ``"independent"`` gives the textbook interval of least squares, for comparison.

    Returns
    -------
    DataFrame
        ``estimate``, ``lower`` and ``upper`` for each beta, the initial infections and, if it
        is fitted, the share ``immune``.

    Examples
    --------
    >>> from testcorr import datasets
    >>> wave = datasets.denmark_weekly().loc["2021-11-01":"2022-05-01"]
    >>> fit_intervals(wave, 5_800_000).loc["beta"].round(2).tolist()
    [0.48, 0.4, 0.56]
    """
    checks.one_of("noise", noise, *NOISES)
    level, breaks = checks.confidence_level(level), periods.as_date_list(breaks)
    wave = Wave(counts, population, params, breaks, antigen_weight, immune, under_way)
    model = _near_best_fit(wave)
    tried = Noise(model, model.residuals, kinds_of_noise(noise, wave))
    widths = np.array([tried.half_width(errors, level) for errors in tried.standard_errors().T])

    values = model.unknowns[:, None] + widths[:, None] * [0, -1, 1]
    betas, initial, pool = np.split(values, [wave.segments, wave.segments + 1])
    names = _names(wave, breaks)
    rates = [name.replace("beta", "the transmission rate") for name in names]
    vague = [name for name, beta in zip(rates, betas, strict=False) if beta[1] < beta[0] / 2]
    if vague:
        warn(
            PrecisionWarning(
                f"The counts say little about {' and '.join(vague)}. The interval is too wide for "
                "the straight-line approximation behind it, so read it as 'poorly known' and do "
                "not rely on its ends.",
                advice="Fewer breaks or a longer series may help.",
            )
        )
    rows = [
        betas.clip(0),
        wave.people * np.exp(initial.clip(max=0)),
        1 - pool[:, [0, 2, 1]].clip(0, 1),
    ]
    return pd.DataFrame(np.vstack(rows), names, ["estimate", "lower", "upper"])


def coverage(
    counts: pd.DataFrame,
    population: Population,
    params: Parameters = Parameters(),
    *,
    breaks: Iterable[Any] = (),
    antigen_weight: float = 0.0,
    immune: Immune = 0.0,
    under_way: bool = False,
    correlations: ArrayLike = (0.0, 0.5, 0.8, 0.9),
    level: float = 0.95,
    trials: int = 200,
    rng: int | np.random.Generator = 0,
) -> pd.DataFrame:
    """How often the intervals of :func:`fit_intervals` hold the truth, on simulated waves.

    The fit to the counts is taken as the truth. Each trial adds correlated noise to it, estimates
    the values again, and asks whether each interval holds the true one. In every other trial the
    noise is in proportion to the count; in the rest, to its square root. For speed, trials use
    the model's linear approximation, so they show small noise, whatever the noise in the counts.

    Returns
    -------
    DataFrame
        The share of trials covered, with a row for each (``noise``, ``correlation``) and a column
        for each fitted value. ``noise`` is the option of :func:`fit_intervals`.

    Examples
    --------
    >>> from testcorr import datasets
    >>> wave = datasets.denmark_weekly().loc["2021-11-01":"2022-05-01"]
    >>> coverage(wave, 5_800_000, correlations=[0.8])["beta"].round(1).tolist()
    [1.0, 0.6]
    """
    level, breaks = checks.confidence_level(level), periods.as_date_list(breaks)
    trials, random = checks.whole("trials", trials), np.random.default_rng(rng)
    given = np.unique(checks.share("correlations", correlations))
    if not len(given):
        raise ValueError("correlations is empty: give at least one, such as [0.8].")
    checks.require("correlations", given, given < 1, "leaves no noise to see: stay below 1.")
    wave = Wave(counts, population, params, breaks, antigen_weight, immune, under_way)
    model = _near_best_fit(wave)

    shares = {}
    for correlation in given:
        errors = _simulated_errors(model, correlation, trials, random)
        for noise in NOISES:
            kinds = kinds_of_noise(noise, wave)
            covered = [_covered(model, trial, kinds, level) for trial in errors]
            shares[noise, correlation] = np.mean(covered, axis=0)
    index = pd.MultiIndex.from_tuples(list(shares), names=["noise", "correlation"])
    return pd.DataFrame(list(shares.values()), index, _names(wave, breaks)).sort_index()


def _near_best_fit(wave: Wave) -> Linearised:
    best, converged = wave.search()
    warn_if_doubtful(wave, best, converged)
    return linearise(wave, best)


def _names(wave: Wave, breaks: pd.DatetimeIndex) -> list[str]:
    starts = [periods.dates_of(wave.table.index)[0], *breaks]
    betas = [f"beta from {start:%Y-%m-%d}" for start in starts] if len(breaks) else ["beta"]
    return [*betas, "initial_infections", *["immune"] * (wave.immune == "fit")]


def _simulated_errors(
    model: Linearised, correlation: float, trials: int, random: np.random.Generator
) -> Array:
    errors = random.normal(size=(trials, len(model.residuals)))
    for period, carried in enumerate(correlation**model.gaps, start=1):
        fresh = np.sqrt(1 - carried**2) * errors[:, period]
        errors[:, period] = carried * errors[:, period - 1] + fresh
    errors[::2] *= model.root_fitted
    return errors


def _covered(model: Linearised, errors: Array, kinds: Array, level: float) -> NDArray[np.bool_]:
    miss = np.linalg.lstsq(model.slopes, errors, rcond=None)[0]
    tried = Noise(model, errors - model.slopes @ miss, kinds)
    return tried.chance_within(np.abs(miss), tried.standard_errors()) <= level
